//! Running a program: from pause to pause, or to its end.

use std::mem::{replace, take};

use sci_format::profile::{Fixed, fixed};

use super::errands::Caller;
use super::plan::{Callee, Ending, Request};
use super::{Machine, Plan, Verdict, fast};
use crate::host::{HEARTBEAT_INTERVAL, Host, Stop};
use crate::{Cause, Fault, Result};

/// Why [`Machine::resume`] has returned.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Pause {
    /// A tick of the host's clock has passed. Resume when the next is due.
    Tick,
    /// The program has computed for a heartbeat, and has not waited. Resume at once.
    Busy,
    /// The host has answered a request for a line of input with
    /// [`WouldBlock`](std::io::ErrorKind::WouldBlock). It is asked again.
    Line,
    /// An observer, such as the debugger, has asked for it.
    Stopped,
    /// The program has ended, and the host is finished.
    Ended,
}

/// Why the machine's loop is left, other than by a fault.
pub(super) enum Exit {
    Paused(Pause),
    /// The last errand from outside is done.
    Returned(u16),
    Ended(Ending),
}

#[derive(Default)]
enum Phase {
    #[default]
    Unstarted,
    Running,
    /// An observer looks at the fault before the run ends with it.
    Faulted(Fault),
    Ended,
}

/// How far the run has come, and when it must next look up.
pub(super) struct Pace {
    phase: Phase,
    /// The calls and branches until the host's next heartbeat.
    pub fuel: u32,
    /// The heartbeats after which the program is stopped.
    heartbeats_left: Option<u64>,
    /// The tick at which the machine was resumed. None while it leaves waiting to the host.
    tick: Option<u64>,
}

impl Default for Pace {
    fn default() -> Self {
        Self {
            phase: Phase::default(),
            fuel: HEARTBEAT_INTERVAL,
            heartbeats_left: None,
            tick: None,
        }
    }
}

impl Pace {
    pub fn may_pause(&self) -> bool {
        self.tick.is_some()
    }

    pub fn is_tick_over(&self, host: &dyn Host) -> bool {
        self.tick.is_some_and(|tick| tick != host.ticks())
    }

    /// Counts a call or a branch.
    #[inline]
    pub fn spend_fuel(&mut self) {
        self.fuel = self.fuel.saturating_sub(1);
    }
}

impl Machine {
    /// Stops a program that makes more than about so many calls and branches. The count is a guard
    /// against endless loops, and differs between the fast and the plain path.
    pub fn limit_steps(&mut self, steps: u64) {
        self.pace.heartbeats_left = Some(steps / u64::from(HEARTBEAT_INTERVAL));
    }

    /// Runs the program to its end, through any restart or restore, and finishes the host.
    /// After a fault the frames stay as they were.
    pub fn run(&mut self) -> Result<()> {
        if matches!(self.pace.phase, Phase::Ended) {
            self.pace.phase = Phase::Unstarted;
        }
        while self.run_until_stopped()? != Pause::Ended {}
        Ok(())
    }

    /// Starts the program, or goes on with it, until the next [`Pause`]. The host is never asked to
    /// wait for more than a tick, so with one that does not sleep, nothing blocks.
    ///
    /// The end and a fault are as with [`Self::run`]. From then on this gives [`Pause::Ended`].
    pub fn resume(&mut self) -> Result<Pause> {
        self.pace.tick = Some(self.host.ticks());
        let pause = self.run_until_stopped();
        self.pace.tick = None;
        pause
    }

    /// Whether a [`Plan::pause`] would reach a caller that can do something about it.
    pub(crate) fn may_pause(&self) -> bool {
        self.pace.may_pause()
    }

    /// As [`Self::resume`], but the host does all waiting: the pause is `Stopped` or `Ended`.
    pub(crate) fn run_until_stopped(&mut self) -> Result<Pause> {
        let outcome = match replace(&mut self.pace.phase, Phase::Running) {
            Phase::Unstarted => self.start(fixed::PLAY).and_then(|()| self.play()),
            Phase::Running => self.play(),
            Phase::Faulted(fault) => return self.finish(Err(fault)),
            Phase::Ended => {
                self.pace.phase = Phase::Ended;
                return Ok(Pause::Ended);
            }
        };
        let fault = match outcome {
            Ok(Pause::Ended) => return self.finish(Ok(())),
            Ok(pause) => return Ok(pause),
            Err(fault) => fault,
        };
        let fault = match fault.cause() {
            // Any call that writes may find that its reader has gone.
            Cause::Host(Stop::Quit) => return self.finish(Ok(())),
            Cause::Host(Stop::Failed(_)) => return self.finish(Err(fault)),
            _ if fault.backtrace().is_empty() => fault.with_backtrace(self.backtrace()),
            _ => fault,
        };
        if self.observe_fault(&fault) == Verdict::Stop {
            self.pace.phase = Phase::Faulted(fault);
            return Ok(Pause::Stopped);
        }
        self.finish(Err(fault))
    }

    fn finish(&mut self, outcome: Result<()>) -> Result<Pause> {
        self.pace.phase = Phase::Ended;
        let outcome = outcome.and((self.program.kernel.finish)(self));
        let finished = self.host.finish().or_else(|it| Ending::of(it).map(drop));
        outcome.and(finished).map(|()| Pause::Ended)
    }

    /// Plans to send `selector` to export 0 of script 0, or to call it if it is a procedure.
    fn start(&mut self, selector: Fixed) -> Result<()> {
        let globals = self.load_script(0)?.locals();
        if replace(&mut self.loaded.globals, globals) != globals {
            // Translations hold the addresses of globals, and a saved game may have them elsewhere.
            self.code = fast::Code::new();
        }
        let plan = match self.game_object() {
            Some(game) => Plan::send(self, game, selector, &[]),
            None if self.export(0, 0)?.1.is_some() => {
                let (script, export) = (0, 0);
                Request::Enter(Callee::Export { script, export }, Vec::new()).into()
            }
            None => {
                return Err(Fault::new(
                    "script.000 has no export 0, with which a program starts: add (public Main 0)",
                ));
            }
        };
        self.errands.begin(plan, Caller::Outside);
        Ok(())
    }

    fn play(&mut self) -> Result<Pause> {
        loop {
            let (prepare, selector) = match self.drive()? {
                Exit::Paused(pause) => return Ok(pause),
                Exit::Returned(_) | Exit::Ended(Ending::Quit) => return Ok(Pause::Ended),
                Exit::Ended(Ending::Restart(prepare)) => (prepare, fixed::PLAY),
                Exit::Ended(Ending::Restore(prepare)) => (prepare, fixed::REPLAY),
            };
            prepare(self)?;
            self.start(selector)?;
        }
    }

    /// Goes on with the last errand from outside. Unless it pauses, that errand is then over.
    fn drive(&mut self) -> Result<Exit> {
        loop {
            let outcome = match self.calls.depth > self.errands.floor {
                true if self.observation.is_on() => self.run_observed(),
                true => self.run_scripts(),
                false => self.serve(),
            };
            match outcome {
                Ok(None) => {}
                Ok(Some(exit @ (Exit::Paused(_) | Exit::Returned(_)))) => return Ok(exit),
                Ok(Some(exit)) => return self.abandon_errands().map(|()| exit),
                Err(fault) => return self.abandon_errands().and(Err(fault)),
            }
        }
    }

    /// Runs until it is an errand's turn.
    fn run_scripts(&mut self) -> Result<Option<Exit>> {
        while self.calls.depth > self.errands.floor {
            if self.pace.fuel == 0 {
                return self.heartbeat();
            }
            match self.frame().operation {
                0 => self.step()?,
                _ => self.run_fast()?,
            }
        }
        Ok(None)
    }

    /// Lets the host breathe.
    #[cold]
    pub(super) fn heartbeat(&mut self) -> Result<Option<Exit>> {
        self.pace.fuel = HEARTBEAT_INTERVAL;
        if let Some(left) = &mut self.pace.heartbeats_left {
            *left = left.checked_sub(1).ok_or(Cause::StepLimit)?;
        }
        Ok(match self.host.heartbeat() {
            Ok(()) => self.may_pause().then_some(Exit::Paused(Pause::Busy)),
            Err(stop) => Some(Exit::Ended(Ending::of(stop)?)),
        })
    }

    /// Sends a message, runs the method to its end, and gives the result. The host does any
    /// waiting. After a fault the frames stay as they are, for the backtrace.
    pub fn send(&mut self, receiver: u16, selector: u16, arguments: &[u16]) -> Result<u16> {
        let callee = Callee::Method { receiver, selector };
        self.carry_out(Request::Enter(callee, arguments.to_vec()).into())
    }

    /// Calls an exported procedure, as [`Self::send`] calls a method.
    pub fn call_export(&mut self, script: u16, export: u16, arguments: &[u16]) -> Result<u16> {
        let callee = Callee::Export { script, export };
        self.carry_out(Request::Enter(callee, arguments.to_vec()).into())
    }

    /// Runs a plan to its end with no pause, on top of whatever is paused.
    pub(crate) fn carry_out(&mut self, plan: Plan) -> Result<u16> {
        let outer = (
            self.pace.tick.take(),
            take(&mut self.observation.has_arrived),
        );
        self.errands.begin(plan, Caller::Outside);
        let outcome = loop {
            break match self.drive() {
                Ok(Exit::Paused(_)) => continue,
                Ok(Exit::Returned(value)) => Ok(value),
                Ok(Exit::Ended(Ending::Quit)) => Err(Stop::Quit.into()),
                Ok(Exit::Ended(Ending::Restart(_))) => Err(Cause::Restart.into()),
                Ok(Exit::Ended(Ending::Restore(_))) => Err(Cause::Restore.into()),
                Err(fault) => Err(fault),
            };
        };
        (self.pace.tick, self.observation.has_arrived) = outer;
        outcome
    }
}
