//! The debugger's prompt: lines become the engine's commands, and its events become text.

mod commands;
mod events;
mod info;
mod input;
mod points;
mod show;

use std::collections::BTreeSet;
use std::io::{self, ErrorKind};

use self::input::Input;
use crate::debugger::{Debugger, Event, Motion, Reason, SourceLine, Unit};
use crate::host::{Stop, Stream};
use crate::{Machine, Result};

/// Text that waits to be written.
#[derive(Default)]
struct Output(String);

impl Output {
    fn line(&mut self, line: impl AsRef<str>) {
        self.0 += line.as_ref().trim_end();
        self.0.push('\n');
    }
}

struct Prompt<'a> {
    debugger: Debugger<&'a mut Machine>,
    input: Input,
    out: Output,
    /// `None` while commands are taken.
    motion: Option<Motion>,
    /// The frame that commands look at.
    frame: usize,
    /// The call that was shown last, whose name need not be shown again.
    shown_call: Option<u64>,
    /// Where a bare `list` goes on.
    listed: Option<SourceLine>,
    warnings_given: BTreeSet<String>,
}

/// Runs the program to its end, talking on the host's console.
pub fn converse(mut debugger: Debugger<&mut Machine>) -> Result<()> {
    let mut prompt = Prompt {
        input: Input::new(debugger.machine_mut().host.console()),
        debugger,
        out: Output::default(),
        motion: None,
        frame: 0,
        shown_call: None,
        listed: None,
        warnings_given: BTreeSet::new(),
    };
    let outcome = prompt.follow();
    if outcome.is_ok() && prompt.motion.is_some() {
        prompt.out.line("The program has ended.");
    }
    _ = prompt.flush();
    _ = prompt.debugger.machine_mut().host.console().flush();
    outcome
}

impl Prompt<'_> {
    fn follow(&mut self) -> Result<()> {
        loop {
            let talked = match self.debugger.run()? {
                Event::Ended => return Ok(()),
                Event::Stopped(reasons) => self.stop(&reasons),
                event => {
                    events::tell(&event, &mut self.out);
                    self.flush()
                }
            };
            if let Err(stop) = talked {
                self.debugger.end_with(stop);
            }
        }
    }

    /// Takes commands until one lets the program run.
    fn stop(&mut self, reasons: &[Reason]) -> std::result::Result<(), Stop> {
        (reasons.iter()).for_each(|it| events::tell_reason(it, &mut self.out));
        if !reasons.iter().all(events::is_expected) {
            self.shown_call = None;
        }
        let by_instruction = !matches!(reasons, [Reason::Fault(_)]) && self.steps_by_instruction();
        (self.motion, self.frame, self.listed) = (None, 0, None);
        _ = self.show_position(by_instruction);
        while self.motion.is_none() {
            self.flush()?;
            let line = self.input.read(&mut self.debugger)?.ok_or(Stop::Quit)?;
            if self.input.needs_echo() {
                self.out.line(format!("{}{line}", input::TEXT));
            }
            match commands::run(self, line.trim()) {
                Ok(commands::Then::Stay) => {}
                Ok(commands::Then::Quit) => return self.flush().and(Err(Stop::Quit)),
                Err(message) => self.out.line(message),
            }
        }
        self.flush()
    }

    fn steps_by_instruction(&self) -> bool {
        matches!(
            self.motion,
            Some(
                Motion::Step {
                    unit: Unit::Instruction,
                    ..
                } | Motion::Next {
                    unit: Unit::Instruction,
                    ..
                }
            )
        )
    }

    fn flush(&mut self) -> std::result::Result<(), Stop> {
        if self.out.0.is_empty() {
            return Ok(());
        }
        let text = std::mem::take(&mut self.out.0);
        let console = self.debugger.machine_mut().host.console();
        let written = console.write(Stream::Output, sci_format::printable(&text).as_bytes());
        written.map_err(cannot_write)
    }
}

fn cannot_write(error: io::Error) -> Stop {
    match error.kind() {
        ErrorKind::BrokenPipe => Stop::Quit,
        _ => Stop::Failed(format!("cannot write the output: {error}")),
    }
}

/// The first word of a text, and the rest.
fn first_word(text: &str) -> (&str, &str) {
    let (word, rest) = text.split_once(char::is_whitespace).unwrap_or((text, ""));
    (word, rest.trim())
}
