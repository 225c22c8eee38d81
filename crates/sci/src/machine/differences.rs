//! Differences: where interpreters disagree about a call, strict mode warns and goes on.

use std::collections::BTreeSet;

use super::Machine;
use crate::host::Stream;
use crate::{Call, Fault, Result};

#[derive(Default)]
pub(super) struct Differences {
    /// Each warning that was given, with the script and address of its call.
    warned: BTreeSet<(&'static str, Option<(u16, u16)>)>,
    /// What lies on the stack behind the last argument of the running kernel call.
    pub word_after_arguments: u16,
}

impl Machine {
    /// In strict mode, warns once for each place in the program.
    #[inline]
    pub(crate) fn warn_of_difference(&mut self, message: &'static str) -> Result<()> {
        match self.options.strict {
            true => self.warn_once(message),
            false => Ok(()),
        }
    }

    /// What Sierra's kernel would take for one more argument. Known only in strict mode.
    pub(crate) fn word_after_arguments(&self) -> u16 {
        self.checks.differences.word_after_arguments
    }

    #[cold]
    fn warn_once(&mut self, message: &'static str) -> Result<()> {
        let backtrace = self.backtrace();
        let place = backtrace.iter().find_map(|call| match *call {
            Call::Script {
                script, address, ..
            } => Some((script, address)),
            Call::Kernel(_) => None,
        });
        if !self.checks.differences.warned.insert((message, place)) {
            return Ok(());
        }
        let warning = Fault::new(message).with_backtrace(backtrace);
        self.print(Stream::Error, &format!("warning: {warning}\n"))
    }
}
