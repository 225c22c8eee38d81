//! The debugger's engine: typed commands in, events and values out. It reads and prints nothing, so
//! a prompt, an editor or a page can stand in front of it.
//!
//! ```no_run
//! # fn debug(machine: sci::Machine) -> Result<(), Box<dyn std::error::Error>> {
//! use sci::debugger::{Debugger, Event, Location, Motion, Trigger};
//!
//! let mut debugger = Debugger::new(machine, std::sync::Arc::new(sci_format::files::Disk));
//! debugger.add_breakpoint(0, &Location::Name("Buy".into()), Trigger::default())?;
//! debugger.aim(Motion::Continue)?;
//! while let Event::Stopped(_) = debugger.run()? {
//!     println!("{}", debugger.evaluate(0, "price")?.text);
//! }
//! # Ok(()) }
//! ```

mod code;
mod data;
mod engine;
mod events;
mod expression;
mod location;
mod points;
mod scope;
mod sites;
mod trace;
mod values;
mod watch;

use std::borrow::BorrowMut;
use std::cell::RefCell;
use std::rc::Rc;

use sci_format::Spelling;
use sci_format::files::SharedFiles;

pub use self::code::{Disassembly, Frame, Instruction, Outline, Position, SourceFile, SourceLine};
pub use self::data::{Assignment, ScriptInfo, Shape, Value};
use self::engine::{Engine, Goal, NOT_STOPPED, Phase, Target};
pub use self::events::{Change, Event, Reason, Traced};
pub use self::location::Location;
pub use self::points::{Point, Trigger};
use self::scope::Scope;
pub use self::trace::Subject;
pub use self::values::Style;
use crate::host::Stop;
use crate::inspect::Inspector;
pub use crate::inspect::Interrupt;
use crate::inspect::catalog::Catalog;
use crate::inspect::heap::HeapWatch;
pub use crate::inspect::sources::Source;
use crate::inspect::sources::SourceFiles;
use crate::{Fault, Machine, Pause, Result};

/// The result of a command, or a sentence for the user that says why there is none.
pub type Answer<T = ()> = std::result::Result<T, String>;

/// How far the program is to run, unless something else stops it first.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Motion {
    Continue,
    /// Into calls.
    Step {
        unit: Unit,
        count: u32,
    },
    /// Over the calls that a frame makes.
    Next {
        unit: Unit,
        count: u32,
        frame: usize,
    },
    /// Until a frame returns.
    Finish {
        frame: usize,
    },
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Unit {
    /// An instruction, in code that has no lines.
    Line,
    Instruction,
}

/// A machine, owned or borrowed, under the debugger.
///
/// Frames are numbered from the innermost, 0, and exist only while the program is stopped.
/// Breakpoints and traces may be changed at any time.
pub struct Debugger<M = Machine> {
    machine: M,
    engine: Rc<RefCell<Engine>>,
    inspector: Rc<RefCell<Inspector>>,
    /// What the run has ended with, until the events before it are taken.
    fault: Option<Fault>,
}

impl<M: BorrowMut<Machine>> Debugger<M> {
    /// The machine must not have started. Unless it is aimed elsewhere, it stops before its first
    /// instruction. Sources and debug information are read from `files`.
    pub fn new(machine: M, files: SharedFiles) -> Self {
        let resources = machine.borrow().resources.clone();
        let catalog = Catalog::new(resources, SourceFiles::new(files));
        let inspector = Inspector::new(catalog, HeapWatch::new(true));
        Self::over(machine, Rc::new(RefCell::new(inspector)))
    }

    pub(crate) fn over(mut machine: M, inspector: Rc<RefCell<Inspector>>) -> Self {
        let engine = Engine::new(machine.borrow(), inspector.clone());
        let engine = Rc::new(RefCell::new(engine));
        machine.borrow_mut().observe(engine.clone());
        Self {
            machine,
            engine,
            inspector,
            fault: None,
        }
    }

    pub fn machine(&self) -> &Machine {
        self.machine.borrow()
    }

    /// For its host, and for messages, which run unwatched. Resume it only through the debugger.
    pub fn machine_mut(&mut self) -> &mut Machine {
        self.machine.borrow_mut()
    }

    /// Stops the program at its next instruction.
    pub fn interrupt(&self) -> Interrupt {
        self.inspector.borrow().interrupt.clone()
    }

    pub fn is_stopped(&self) -> bool {
        matches!(self.engine.borrow().phase, Phase::Stopped | Phase::Faulted)
    }

    /// Says how far the program is to run from here. After a stop the motion is `Continue`.
    pub fn aim(&mut self, motion: Motion) -> Answer {
        let step = |frame, unit, depth, times| match times {
            0 => Err(String::from("0 is not a count.")),
            _ => Ok(Goal::Step {
                by_line: self.unit_in(frame, unit)? == Unit::Line,
                depth,
                times,
            }),
        };
        let depth = |frame| self.in_frame(frame, |scope| Ok(scope.call.depth));
        let goal = match motion {
            Motion::Continue => Goal::Continue,
            Motion::Step { unit, count } => step(0, unit, usize::MAX, count)?,
            Motion::Next { unit, count, frame } => step(frame, unit, depth(frame)?, count)?,
            Motion::Finish { frame } => {
                let depth = depth(frame)?;
                if frame + 1 == self.frame_count() {
                    return Err("The outermost frame has no caller to return to.".into());
                }
                Goal::Finish { depth, value: None }
            }
        };
        self.engine().goal = goal;
        Ok(())
    }

    /// The unit by which a step from a frame goes, when `wanted` is asked for.
    pub fn unit_in(&self, frame: usize, wanted: Unit) -> Answer<Unit> {
        self.in_frame(frame, |scope| match scope.call.script.has_lines() {
            true => Ok(wanted),
            false => Ok(Unit::Instruction),
        })
    }

    /// Gives the next event, running the program if none waits. Like [`Machine::resume`], this
    /// never blocks for more than a tick. A fault is the error once, after its stop.
    pub fn resume(&mut self) -> Result<Event> {
        self.next_event(Machine::resume)
    }

    /// As [`Self::resume`], but the host does all waiting, so no event is `Paused`.
    pub fn run(&mut self) -> Result<Event> {
        self.next_event(Machine::run_until_stopped)
    }

    /// Makes the program end, once it is resumed, before its next instruction.
    pub fn quit(&mut self) {
        self.end_with(Stop::Quit);
    }

    pub(crate) fn end_with(&mut self, stop: Stop) {
        self.engine().ending.get_or_insert(stop);
    }

    fn next_event(&mut self, run: fn(&mut Machine) -> Result<Pause>) -> Result<Event> {
        loop {
            let mut engine = self.engine();
            if let Some(event) = engine.events.pop_front() {
                return Ok(event);
            }
            match engine.phase {
                Phase::Ended => break,
                Phase::Stopped if engine.ending.is_none() => {
                    engine.prepare(Target::new(self.machine(), &self.inspector.borrow()));
                    engine.phase = Phase::Paused;
                    continue;
                }
                _ => engine.phase = Phase::Running,
            }
            drop(engine);
            let pause = run(self.machine_mut());
            self.fault = pause.as_ref().err().cloned();
            let mut engine = self.engine();
            match pause {
                Ok(Pause::Ended) | Err(_) => engine.phase = Phase::Ended,
                Ok(Pause::Stopped) => {}
                Ok(pause) => engine.events.push_back(Event::Paused(pause)),
            }
            if engine.phase == Phase::Running {
                engine.phase = Phase::Paused;
            }
        }
        self.fault.take().map_or(Ok(Event::Ended), Err)
    }

    fn engine(&self) -> std::cell::RefMut<'_, Engine> {
        RefCell::borrow_mut(&self.engine)
    }

    fn with_target<T>(&self, look: impl FnOnce(Target) -> T) -> T {
        look(Target::new(self.machine(), &self.inspector.borrow()))
    }

    fn in_frame<T>(&self, frame: usize, look: impl FnOnce(&Scope) -> Answer<T>) -> Answer<T> {
        match self.is_stopped() {
            true => self.with_target(|target| look(&target.scope(frame)?)),
            false => Err(NOT_STOPPED.into()),
        }
    }
}

/// ` Did you mean ...?`, if a name is close to what was typed.
pub(crate) fn suggestion(typed: &str, names: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let closest = Spelling::default().ignoring_case().closest(typed, names);
    closest.map_or_else(String::new, |it| format!(" Did you mean {}?", it.as_ref()))
}
