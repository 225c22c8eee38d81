//! Plays steps against the clock.

use std::collections::VecDeque;
use std::path::PathBuf;

use sci_format::code_page::CodePage;

use super::{Step, Steps, single_spaced};
use crate::host::input::Controls;
use crate::host::{Action, Stop};

/// How long a step waits for a game to take its input: two cycles at the slowest game speed.
/// A game that is not listening finds the input later, as it would a person's.
const PATIENCE: u64 = 30;
/// The ticks that a game gets to answer input that it has taken.
const TIME_TO_ANSWER: u64 = 2;
/// A failed `expect` quotes the latest texts: as many as fit a terminal.
const MAX_QUOTED_TEXTS: usize = 20;

/// What the steps need the host to do.
pub enum Request {
    Act(Action),
    Shot(PathBuf),
}

pub struct Playback {
    /// As they were read, until the game's code page is known.
    written: Option<Steps>,
    steps: VecDeque<Step>,
    /// The tick at which the next step begins.
    due: u64,
    expects_left: usize,
    /// The texts shown since the last `expect`.
    shown: Vec<String>,
    /// Standard output since its last line end.
    printed: Vec<u8>,
}

impl Playback {
    pub fn new(steps: Steps) -> Self {
        let expects_left = steps
            .steps
            .iter()
            .filter(|step| matches!(step, Step::Expect { .. }))
            .count();
        Self {
            steps: steps.steps.clone().into(),
            written: Some(steps),
            due: 0,
            expects_left,
            shown: Vec::new(),
            printed: Vec::new(),
        }
    }

    /// To be called before the first step.
    pub fn set_code_page(&mut self, code_page: CodePage) -> Result<(), String> {
        if let Some(written) = self.written.take() {
            self.steps = written.in_code_page(code_page)?.steps.into();
        }
        Ok(())
    }

    pub fn text_shown(&mut self, text: &str) {
        if self.expects_left > 0 {
            let text = single_spaced(text);
            if !text.is_empty() && self.shown.last() != Some(&text) {
                self.shown.push(text);
            }
        }
    }

    /// What a console program prints is what it shows.
    pub fn text_printed(&mut self, bytes: &[u8]) {
        for line in bytes.split_inclusive(|&byte| byte == b'\n') {
            if self.expects_left > 0 {
                self.printed.extend(line);
                if line.ends_with(b"\n") {
                    self.end_printed_line();
                }
            }
        }
    }

    fn end_printed_line(&mut self) {
        let line = std::mem::take(&mut self.printed);
        self.text_shown(&String::from_utf8_lossy(&line));
    }

    /// The next thing to do at tick `now`, if any. [`Stop::Quit`] when the steps have run out.
    pub fn next(&mut self, now: u64, controls: &Controls) -> Result<Option<Request>, Stop> {
        while self.due <= now {
            match self.steps.pop_front().ok_or(Stop::Quit)? {
                Step::Wait(ticks) => self.due += ticks,
                Step::Act(action) => return Ok(Some(Request::Act(action))),
                Step::Shot(path) => return Ok(Some(Request::Shot(path))),
                Step::Expect { text, place } => self.expect(&text, &place)?,
                Step::Settle(kind) if controls.is_waiting(kind) && now < self.due + PATIENCE => {
                    self.steps.push_front(Step::Settle(kind));
                    break;
                }
                Step::Settle(_) => self.due = now + TIME_TO_ANSWER,
            }
        }
        Ok(None)
    }

    /// The program has ended, so only the steps that look at the result still mean anything.
    pub fn keep_only_checks(&mut self) {
        self.steps
            .retain(|step| matches!(step, Step::Shot(_) | Step::Expect { .. }));
        self.due = 0;
    }

    fn expect(&mut self, text: &str, place: &str) -> Result<(), Stop> {
        self.end_printed_line();
        self.expects_left -= 1;
        let shown = std::mem::take(&mut self.shown);
        if shown.join(" ").contains(text) {
            return Ok(());
        }
        let mut message = format!("{place}: expected \"{text}\", but ");
        message += if shown.is_empty() {
            "no text was shown"
        } else {
            "the text shown was:"
        };
        let left_out = shown.len().saturating_sub(MAX_QUOTED_TEXTS);
        if left_out > 0 {
            message += &format!("\n    ({left_out} earlier texts)");
        }
        message.extend(shown[left_out..].iter().map(|text| format!("\n    {text}")));
        Err(Stop::Failed(message))
    }
}
