//! Decides before each instruction whether to stop. What there is to tell is queued, and the machine
//! is paused so that it is told before the program does any more.

use std::cell::RefCell;
use std::collections::{BTreeSet, VecDeque};
use std::rc::Rc;

use sci_format::opcode::Op;

use super::points::Points;
use super::scope::{Found, Scope};
use super::trace::Trace;
use super::{Answer, Event, Reason, Value};
use crate::host::Stop;
use crate::inspect::Inspector;
use crate::inspect::calls::Calls;
use crate::inspect::catalog::Catalog;
use crate::machine::{Delivery, Observer, Verdict};
use crate::{Fault, Machine, Result};

/// The program that is being debugged.
#[derive(Clone, Copy)]
pub struct Target<'a> {
    pub machine: &'a Machine,
    pub catalog: &'a Catalog,
    pub calls: &'a Calls,
}

impl<'a> Target<'a> {
    pub fn new(machine: &'a Machine, inspector: &'a Inspector) -> Self {
        Self {
            machine,
            catalog: &inspector.catalog,
            calls: &inspector.calls,
        }
    }

    pub fn innermost(self) -> Scope<'a> {
        Scope {
            machine: self.machine,
            catalog: self.catalog,
            call: self.calls.current(),
        }
    }

    /// Frame 0 is the innermost.
    pub fn scope(self, frame: usize) -> Answer<Scope<'a>> {
        let outermost = (self.calls.stack.len().checked_sub(1)).ok_or(NOT_STOPPED)?;
        let call = self.calls.frame(frame);
        let call = call.ok_or_else(|| format!("The frames are 0 to {outermost}."))?;
        Ok(Scope {
            call,
            ..self.innermost()
        })
    }
}

pub const NOT_STOPPED: &str = "The program is not stopped.";

/// How far to run, unless something else stops the program first.
#[derive(Clone, Copy)]
pub enum Goal {
    Entry,
    Continue,
    Step {
        by_line: bool,
        /// Calls deeper than this are run through.
        depth: usize,
        times: u32,
    },
    Finish {
        depth: usize,
        value: Option<u16>,
    },
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Phase {
    /// The debugger has resumed the machine. What runs at any other time, such as a message that
    /// is sent at a stop, is not watched.
    Running,
    Paused,
    Stopped,
    Faulted,
    Ended,
}

pub struct Engine {
    pub inspector: Rc<RefCell<Inspector>>,
    pub phase: Phase,
    pub goal: Goal,
    pub points: Points,
    pub trace: Trace,
    pub events: VecDeque<Event>,
    /// Ends the run at the next instruction.
    pub ending: Option<Stop>,
    warnings_given: BTreeSet<String>,
    set_debug: Option<u16>,
    set_debug_was_called: bool,
}

impl Engine {
    pub fn new(machine: &Machine, inspector: Rc<RefCell<Inspector>>) -> Self {
        Self {
            inspector,
            phase: Phase::Paused,
            goal: Goal::Entry,
            points: Points::default(),
            trace: Trace::default(),
            events: VecDeque::new(),
            ending: None,
            warnings_given: BTreeSet::new(),
            set_debug: machine.profile().kernel.number("SetDebug"),
            set_debug_was_called: false,
        }
    }

    fn look(&mut self, target: Target, interrupted: bool) {
        let call = target.calls.current();
        if let Some(problem) = &call.script.problem
            && call.previous.is_none()
            && self.warnings_given.insert(problem.clone())
        {
            self.events.push_back(Event::Warning(problem.clone()));
        }
        let mut reasons = Vec::from_iter(self.reach_goal(target));
        self.points.check(target, &mut reasons, &mut self.events);
        reasons.extend(std::mem::take(&mut self.set_debug_was_called).then_some(Reason::SetDebug));
        reasons.extend(interrupted.then_some(Reason::Interrupt));
        let stops = |it: &Reason| {
            !matches!(
                it,
                Reason::WatchEnded {
                    was_enabled: false,
                    ..
                }
            )
        };
        if reasons.iter().any(stops) {
            (self.phase, self.goal) = (Phase::Stopped, Goal::Continue);
            self.events.push_back(Event::Stopped(reasons));
        } else {
            self.events.extend(reasons.into_iter().map(Event::Passed));
            self.prepare(target);
        }
    }

    /// Takes note of the instruction that is now sure to run.
    pub fn prepare(&mut self, target: Target) {
        let call = target.calls.current();
        let returns_from = |depth: usize| call.op() == Some(Op::Ret) && call.depth == depth;
        match &mut self.goal {
            Goal::Step { depth, .. } if returns_from(*depth) => *depth -= 1,
            Goal::Finish { depth, value } if returns_from(*depth) => {
                value.get_or_insert(target.machine.accumulator);
            }
            _ => {}
        }
        if let Some(number) = call.kernel_call() {
            self.set_debug_was_called = Some(number) == self.set_debug;
            let traced = self.trace.before_kernel_call(target, number);
            self.events.extend(traced.map(Event::Traced));
        }
    }

    fn reach_goal(&mut self, target: Target) -> Option<Reason> {
        let call = target.calls.current();
        match &mut self.goal {
            Goal::Entry => Some(Reason::Entry),
            Goal::Continue => None,
            Goal::Finish { depth, .. } if call.depth >= *depth => None,
            Goal::Finish { value, .. } => {
                let result = |word| Value::new(target.machine, "result", Found::Word(word));
                Some(Reason::Finished(value.map(result)))
            }
            Goal::Step { depth, .. } if call.depth > *depth => None,
            Goal::Step {
                by_line,
                depth,
                times,
            } => {
                let steps_over = *depth != usize::MAX;
                if steps_over {
                    *depth = call.depth;
                }
                // Code without lines is stepped through on the way out, but not stepped into.
                let is_blind = steps_over && !call.script.has_lines();
                *times -= u32::from(!*by_line || is_blind || call.arrival().is_some());
                (*times == 0).then_some(Reason::Step)
            }
        }
    }

    fn is_watching(&self) -> bool {
        self.phase == Phase::Running
    }

    fn go_on(&self) -> Result<()> {
        self.ending.clone().map_or(Ok(()), |stop| Err(stop.into()))
    }
}

impl Observer for Engine {
    fn unwind_to(&mut self, depth: usize) {
        if self.is_watching() {
            self.inspector.borrow_mut().unwind_to(depth);
        }
    }

    fn arrive(&mut self, machine: &mut Machine) -> Result<Verdict> {
        if !self.is_watching() {
            return Ok(Verdict::Go);
        }
        self.go_on()?;
        let inspector = self.inspector.clone();
        let mut inspector = inspector.borrow_mut();
        inspector.follow(machine)?;
        self.look(Target::new(machine, &inspector), inspector.interrupt.take());
        Ok(match self.events.is_empty() {
            true => Verdict::Go,
            false => Verdict::Stop,
        })
    }

    fn before_instruction(&mut self, machine: &mut Machine) -> Result<()> {
        if !self.is_watching() {
            return Ok(());
        }
        self.go_on()?;
        self.inspector.borrow_mut().before_instruction(machine)
    }

    fn after_kernel_call(&mut self, machine: &mut Machine, returned: bool) -> Result<()> {
        if self.is_watching() {
            let traced = self.trace.after_kernel_call(machine, returned);
            self.events.extend(traced.map(Event::Traced));
        }
        Ok(())
    }

    fn before_message(&mut self, machine: &mut Machine, message: &Delivery) -> Result<()> {
        if self.is_watching() {
            let depth = self.inspector.borrow().calls.stack.len();
            let traced = self.trace.message(machine, depth, message);
            self.events.extend(traced.map(Event::Traced));
        }
        Ok(())
    }

    fn after_fault(&mut self, _: &mut Machine, fault: &Fault) -> Verdict {
        if !self.is_watching() || self.inspector.borrow().calls.stack.is_empty() {
            return Verdict::Go;
        }
        self.phase = Phase::Faulted;
        let reasons = vec![Reason::Fault(fault.clone())];
        self.events.push_back(Event::Stopped(reasons));
        Verdict::Stop
    }
}
