//! Errands: the [plans](Plan) that are under way, of kernel calls and of the machine's own caller.

use std::mem::{replace, take};

use super::binding::Action;
use super::calls::Message;
use super::frame::{Frame, NO_ROUTINE};
use super::memory::FEW_WORDS;
use super::plan::{Callee, Continuation, Ending, Request};
use super::run::Exit;
use super::sierra::Entry;
use super::{Args, Machine, Pause, Plan};
use crate::{Cause, Result};

/// Games nest two or three, so more than this is a runaway.
const MAX_NESTING: usize = 64;
/// As the floor: the last errand goes on, and no script runs.
const NO_SCRIPT: usize = usize::MAX;

pub(super) struct Errands {
    /// Each but the last waits for a routine.
    stack: Vec<Errand>,
    /// Scripts run while the frames are deeper than this.
    pub floor: usize,
}

impl Default for Errands {
    fn default() -> Self {
        Self {
            stack: Vec::new(),
            floor: NO_SCRIPT,
        }
    }
}

struct Errand {
    caller: Caller,
    outer_floor: usize,
    /// `None` while it waits for a routine.
    request: Option<Request>,
    /// The first to run is last.
    rest: Vec<Continuation>,
    /// Put by while a routine runs, so that a kernel call of no value leaves it alone.
    accumulator: u16,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Caller {
    Script { takes_value: bool },
    Outside,
}

impl Errands {
    pub fn len(&self) -> usize {
        self.stack.len()
    }

    pub fn accumulators(&self) -> impl Iterator<Item = u16> {
        self.stack.iter().map(|errand| errand.accumulator)
    }

    pub fn begin(&mut self, plan: Plan, caller: Caller) {
        let Plan { request, mut rest } = plan;
        rest.reverse();
        self.stack.push(Errand {
            caller,
            outer_floor: replace(&mut self.floor, NO_SCRIPT),
            request: Some(request),
            rest,
            accumulator: 0,
        });
    }

    fn current(&mut self) -> &mut Errand {
        self.stack.last_mut().expect("an errand is under way")
    }

    fn end(&mut self) -> Caller {
        let errand = self.stack.pop().expect("an errand is under way");
        self.floor = errand.outer_floor;
        errand.caller
    }
}

/// Whether a kernel call is over.
#[derive(PartialEq, Eq)]
pub(super) enum Progress {
    Done,
    UnderWay,
}

impl Machine {
    /// `arguments` is `argc` and the arguments. The frame's `top` must be below them already.
    #[inline]
    pub(super) fn call_kernel(
        &mut self,
        number: u16,
        arguments: std::ops::Range<u16>,
    ) -> Result<Progress> {
        let Some(action) = self.program.kernel.call(number).map(|it| it.action) else {
            let name = self.profile().kernel.name(number).map(str::to_owned);
            return Err(Cause::NoSuchKernelCall(name.unwrap_or(number.to_string())).into());
        };
        let count = arguments.len() / 2 - 1;
        let argument = |index| self.memory.word(arguments.start + 2 + 2 * index as u16);
        // Nearly every call has few arguments, and so needs no allocation.
        let (few, many): ([u16; FEW_WORDS], Vec<u16>);
        let args = Args::new(if count <= FEW_WORDS {
            few = self.memory.few_words(arguments.start + 2);
            &few[..count]
        } else {
            many = (0..count).map(argument).collect();
            &many
        });
        if self.options.strict {
            self.checks.differences.word_after_arguments = self.memory.word(arguments.end);
        }
        match action {
            Action::Value(call) => self.accumulator = call(self, args)?,
            Action::Void(call) => call(self, args)?,
            Action::Pausing { start, gives_value } => {
                return self.begin_kernel_call(start, args, gives_value);
            }
        }
        if self.options.strict {
            self.raise_noted_lapse()?;
        }
        Ok(Progress::Done)
    }

    #[inline(never)]
    fn begin_kernel_call(
        &mut self,
        start: fn(&mut Self, Args) -> Result<Plan>,
        args: Args,
        takes_value: bool,
    ) -> Result<Progress> {
        let plan = start(self, args)?;
        self.errands.begin(plan, Caller::Script { takes_value });
        Ok(Progress::UnderWay)
    }

    /// Takes the last errand one part further.
    pub(super) fn serve(&mut self) -> Result<Option<Exit>> {
        if self.pace.is_tick_over(&*self.host) {
            return Ok(Some(Exit::Paused(Pause::Tick)));
        }
        let errand = self.errands.current();
        let Some(request) = errand.request.take() else {
            let result = replace(&mut self.accumulator, errand.accumulator);
            errand.request = Some(Request::Give(result));
            self.errands.floor = NO_SCRIPT;
            self.calls.depth -= 1;
            return Ok(None);
        };
        match request {
            Request::Give(value) => match errand.rest.pop() {
                Some(next) => {
                    let Plan { request, rest } = next(self, value)?;
                    let errand = self.errands.current();
                    errand.request = Some(request);
                    errand.rest.extend(rest.into_iter().rev());
                    Ok(None)
                }
                None => self.complete(value),
            },
            Request::Enter(callee, arguments) => self.enter_callee(callee, &arguments),
            Request::Wait(ticks) => {
                let now = if self.pace.may_pause() {
                    ticks.min(1)
                } else {
                    ticks
                };
                errand.request = Some(match ticks - now {
                    0 => Request::Give(0),
                    left => Request::Wait(left),
                });
                let stop = self.host.wait(now).err();
                stop.map(|it| Ending::of(it).map(Exit::Ended)).transpose()
            }
            Request::Pause(pause) => {
                errand.request = Some(Request::Give(0));
                Ok(Some(Exit::Paused(pause)))
            }
            Request::End(ending) => Ok(Some(Exit::Ended(ending))),
        }
    }

    fn complete(&mut self, value: u16) -> Result<Option<Exit>> {
        let Caller::Script { takes_value } = self.errands.current().caller else {
            self.errands.end();
            return Ok(Some(Exit::Returned(value)));
        };
        if takes_value {
            self.accumulator = value;
        }
        self.raise_noted_lapse()?;
        self.errands.end();
        if self.frame().operation == 0 {
            self.advance();
        }
        self.observe_end_of_kernel_call(true).map(|()| None)
    }

    /// Starts a routine for the last errand, above a frame that marks where it did so.
    fn enter_callee(&mut self, callee: Callee, arguments: &[u16]) -> Result<Option<Exit>> {
        self.raise_noted_lapse()?;
        if self.errands.len() > MAX_NESTING {
            return Err(Cause::StackOverflow.into());
        }
        let size = 2 + 2 * arguments.len();
        let argc = self.stack_room(self.frame().top, size)?;
        let words = [arguments.len() as u16].into_iter();
        for (address, word) in (argc..)
            .step_by(2)
            .zip(words.chain(arguments.iter().copied()))
        {
            self.memory.set_word(address, word);
        }
        let arguments = argc..argc + size as u16;
        self.push_frame(Frame {
            routine: NO_ROUTINE,
            top: arguments.end,
            ..Frame::default()
        })?;
        // Sierra's kernel pushes the selector too.
        self.count_entry(size + 2, Entry::Kernel)?;
        self.errands.current().accumulator = take(&mut self.accumulator);
        self.errands.floor = self.calls.depth;
        match callee {
            Callee::Method { receiver, selector } => self.deliver(&Message {
                receiver,
                class: None,
                selector,
                send_end: arguments.end,
                arguments,
                follows: false,
            })?,
            Callee::Export { script, export } => {
                let (script, routine) = self.exported_procedure(script, export)?;
                self.enter_script(routine, &script, 0, arguments)?;
            }
        }
        self.observe_entry();
        Ok(None)
    }

    /// Gives up the errands back to the last one from outside. The frames stay, for a backtrace.
    pub(super) fn abandon_errands(&mut self) -> Result<()> {
        let mut outcome = Ok(());
        while self.errands.end() != Caller::Outside {
            outcome = outcome.and(self.observe_end_of_kernel_call(false));
        }
        outcome
    }
}
