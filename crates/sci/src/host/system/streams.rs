//! The streams of this process.

use std::io::{self, BufRead, BufWriter, IsTerminal, Stdin};

use plain_text::Lines;

use crate::host::console::{Console, Input};

impl Input for Stdin {
    fn lock(&mut self) -> Box<dyn BufRead + '_> {
        Box::new(Stdin::lock(self))
    }

    fn is_standard(&self) -> bool {
        true
    }
}

impl Console {
    /// The streams of this process.
    pub fn standard() -> Self {
        Self {
            input: Box::new(io::stdin()),
            output: Box::new(BufWriter::new(io::stdout())),
            errors: Box::new(io::stderr()),
            interactive: io::stdout().is_terminal(),
        }
    }

    pub(crate) fn is_standard(&self) -> bool {
        self.input.is_standard()
    }

    /// A line for the debugger.
    pub(crate) fn read_command(&mut self, lines: &mut Lines) -> io::Result<Option<String>> {
        lines.read(&mut self.input.lock())
    }
}
