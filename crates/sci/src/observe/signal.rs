//! Ctrl-C.

use signal_hook::consts::SIGINT;
use signal_hook::flag;

use crate::inspect::Interrupt;
use crate::{Fault, Result};

/// What shells report of a process that SIGINT has ended.
const INTERRUPTED_STATUS: i32 = 130;

impl Interrupt {
    /// Raised by Ctrl-C. A second one, before the first is heeded, ends the process.
    pub fn from_signal() -> Result<Self> {
        let raised = Self::default();
        flag::register_conditional_shutdown(SIGINT, INTERRUPTED_STATUS, raised.0.clone())
            .and_then(|_| flag::register(SIGINT, raised.0.clone()))
            .map_err(|error| Fault::new(format!("cannot catch Ctrl-C: {error}")))?;
        Ok(raised)
    }
}
