//! The record of a running routine.
//!
//! On the stack a frame is `argc`, the parameters, the temporaries, then the operands. All else
//! is kept here, out of the scripts' reach.

use std::ops::Range;

use super::memory::{Bytes, word};
use super::program::RoutineId;

/// The addresses from which a routine counts.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Default)]
#[repr(u8)]
pub enum Base {
    /// Always 0.
    #[default]
    Absolute,
    /// The script's first byte.
    Script,
    Locals,
    /// `self`, or 0 in a procedure that no method has called.
    Object,
    /// `argc`.
    Parameters,
    /// Also the end of the parameters.
    Temporaries,
    /// The end of the temporaries, plus the bytes of an `&rest` that waits for its call.
    Operands,
}

/// The routine of a frame that only marks where the kernel has called into scripts.
pub const NO_ROUTINE: RoutineId = RoutineId::MAX;

#[derive(Debug, Clone, Copy, Default)]
pub struct Frame {
    pub(super) bases: Bases,
    /// The index of the instruction that is running, or is about to.
    pub(super) node: u16,
    pub routine: RoutineId,
    /// On the fast path, the index of the next operation; `node` and `top` are then stale. Else 0.
    pub(super) operation: u32,
    /// Where the fast path goes on after leaving one instruction to the plain path. Else 0.
    pub(super) resumes_at: u32,
    /// Above the top operand.
    pub(super) top: u16,
    /// The right operand of the last comparison.
    pub(super) previous: u16,
}

impl Frame {
    pub fn base(&self, base: Base) -> u16 {
        self.bases.get(base)
    }
}

#[derive(Debug, Clone, Copy, Default)]
#[repr(C)]
pub(super) struct Bases {
    addresses: [u16; 7],
    /// The bytes that `&rest` has pushed for the next call.
    pub rest: u16,
}

impl Bases {
    /// In the order of [`Base`].
    #[inline(always)]
    pub fn new([script, locals, object]: [u16; 3], stack: [u16; 3]) -> Self {
        let addresses = [0, script, locals, object, stack[0], stack[1], stack[2]];
        Self { addresses, rest: 0 }
    }

    #[inline(always)]
    pub fn get(&self, base: Base) -> u16 {
        self.addresses[base as usize]
    }

    /// The parameters from number `first` up to `argc`, as far as the frame holds them.
    #[inline(always)]
    pub fn parameters_from(&self, first: u16, memory: &Bytes) -> Range<u16> {
        let argc = self.get(Base::Parameters);
        let within = |words: usize| {
            (usize::from(argc) + 2 * words).min(self.get(Base::Temporaries).into()) as u16
        };
        let end = within(usize::from(word(memory, argc)) + 1);
        within(first.into()).min(end)..end
    }

    #[inline(always)]
    pub fn add_rest(&mut self, bytes: u16) {
        self.rest += bytes;
        self.addresses[Base::Operands as usize] += bytes;
    }

    /// Ends the wait of an `&rest`.
    #[inline(always)]
    pub fn drop_rest(&mut self) {
        self.addresses[Base::Operands as usize] -= std::mem::take(&mut self.rest);
    }
}
