//! Accounting for the memory that a program's data holds.

use crate::error::{Outcome, fault};
use crate::limits::MEMORY_BYTES;
use std::cell::Cell;

thread_local! {
    // Values cannot leave their thread, and `Drop` has no other way to find the total.
    static IN_USE: Cell<usize> = const { Cell::new(0) };
    /// All that has ever been charged, by which tests see needless copies without a clock.
    #[cfg(test)]
    pub static EVER_CHARGED: Cell<usize> = const { Cell::new(0) };
}

/// A share of the memory limit, given back when it is dropped.
#[derive(Debug, Default)]
pub struct Charge(usize);

impl Charge {
    pub fn new(bytes: usize) -> Outcome<Charge> {
        let mut charge = Charge(0);
        charge.grow(bytes)?;
        Ok(charge)
    }

    pub fn grow(&mut self, bytes: usize) -> Outcome<()> {
        let total = IN_USE.get() + bytes;
        if total > MEMORY_BYTES {
            let limit = MEMORY_BYTES >> 20;
            return fault(format!(
                "strings, hashes and calls exceed the memory limit of {limit} MiB"
            ));
        }
        IN_USE.set(total);
        #[cfg(test)]
        EVER_CHARGED.set(EVER_CHARGED.get() + bytes);
        self.0 += bytes;
        Ok(())
    }

    pub fn set(&mut self, bytes: usize) -> Outcome<()> {
        self.shrink(self.0.saturating_sub(bytes));
        self.grow(bytes - self.0)
    }

    pub fn shrink(&mut self, bytes: usize) {
        IN_USE.set(IN_USE.get() - bytes);
        self.0 -= bytes;
    }
}

impl Drop for Charge {
    fn drop(&mut self) {
        self.shrink(self.0);
    }
}
