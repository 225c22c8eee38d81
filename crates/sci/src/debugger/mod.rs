//! The debugger: decides before each instruction whether to stop, and then takes commands.

mod commands;
mod expression;
mod info;
mod location;
mod points;
mod prompt;
mod scope;
mod show;
mod trace;
mod values;
mod watch;

use std::collections::BTreeSet;
use std::io::{self, ErrorKind};

use sci_format::kernel;
use sci_format::opcode::Op;

use self::points::Points;
use self::prompt::Prompt;
use self::scope::Scope;
use self::trace::Trace;
use crate::host::{Console, Stop, Stream};
use crate::machine::Delivery;
use crate::observe::calls::{Activation, Calls};
use crate::observe::catalog::Catalog;
use crate::observe::heap::HeapWatch;
use crate::{Fault, Machine, Result};

/// The result of a command, or a sentence that says why there is none.
type Answer<T = ()> = std::result::Result<T, String>;

/// The program that is being debugged.
pub struct Target<'a> {
    pub machine: &'a mut Machine,
    pub catalog: &'a Catalog,
    pub calls: &'a Calls,
    pub heap: &'a HeapWatch,
}

impl Target<'_> {
    /// Frame 0 is the innermost.
    fn scope(&self, frame: usize) -> Scope<'_> {
        Scope {
            machine: self.machine,
            catalog: self.catalog,
            call: self.calls.frame(frame).unwrap_or(self.calls.current()),
        }
    }
}

/// Text that waits to be written.
#[derive(Default)]
struct Output(String);

impl Output {
    fn line(&mut self, line: impl AsRef<str>) {
        self.0 += line.as_ref().trim_end();
        self.0.push('\n');
    }
}

/// How far to run, unless something else stops the program first.
#[derive(Clone, Copy)]
enum Goal {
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

pub struct Debugger {
    prompt: Prompt,
    out: Output,
    /// `None` while commands are taken.
    goal: Option<Goal>,
    points: Points,
    trace: Trace,
    /// The frame that commands look at.
    frame: usize,
    /// The call that was shown last, whose name need not be shown again.
    shown_call: Option<u64>,
    /// Where a bare `list` goes on.
    listed: Option<show::Listed>,
    warnings_given: BTreeSet<String>,
    set_debug: Option<u16>,
    set_debug_was_called: bool,
}

impl Debugger {
    pub fn new(console: &Console) -> Self {
        Self {
            prompt: Prompt::new(console),
            out: Output::default(),
            goal: None,
            points: Points::default(),
            trace: Trace::default(),
            frame: 0,
            shown_call: None,
            listed: None,
            warnings_given: BTreeSet::new(),
            set_debug: kernel::number("SetDebug"),
            set_debug_was_called: false,
        }
    }

    pub fn before_instruction(&mut self, target: &mut Target, interrupted: bool) -> Result<()> {
        let call = target.calls.current();
        if call.previous.is_none() {
            self.warn(&call.script.problem);
        }
        let reached = self.reach_goal(target);
        let hit = self.points.check(target, &mut self.out);
        let asked = std::mem::take(&mut self.set_debug_was_called);
        if asked {
            self.out.line("The program called SetDebug.");
        }
        if interrupted {
            self.out.line("\nInterrupted.");
        }
        if hit || asked || interrupted {
            self.shown_call = None;
        }
        if reached || hit || asked || interrupted {
            self.stop(target)?;
        }
        self.prepare(target);
        self.flush(target.machine)
    }

    /// Takes note of the instruction that is now sure to run.
    fn prepare(&mut self, target: &Target) {
        let call = target.calls.current();
        let returns_from = |depth: usize| call.op() == Some(Op::Ret) && call.depth == depth;
        match &mut self.goal {
            Some(Goal::Step { depth, .. }) if returns_from(*depth) => *depth -= 1,
            Some(Goal::Finish { depth, value }) if returns_from(*depth) => {
                value.get_or_insert(target.machine.accumulator);
            }
            _ => {}
        }
        if let Some(number) = call.kernel_call() {
            self.set_debug_was_called = Some(number) == self.set_debug;
            self.trace.before_kernel_call(target, number, &mut self.out);
        }
    }

    fn reach_goal(&mut self, target: &Target) -> bool {
        let call = target.calls.current();
        match &mut self.goal {
            None => true,
            Some(Goal::Continue) => false,
            Some(Goal::Finish { depth, .. }) if call.depth >= *depth => false,
            Some(Goal::Finish { value, .. }) => {
                if let Some(value) = value {
                    let value = values::describe(target.machine, *value);
                    self.out.line(format!("Returned {value}"));
                }
                true
            }
            Some(Goal::Step { depth, .. }) if call.depth > *depth => false,
            Some(Goal::Step {
                by_line,
                depth,
                times,
            }) => {
                let steps_over = *depth != usize::MAX;
                if steps_over {
                    *depth = call.depth;
                }
                // Code without lines is stepped through on the way out, but not stepped into.
                let is_blind = steps_over && !call.script.has_lines();
                *times -= u32::from(!*by_line || is_blind || call.arrival().is_some());
                *times == 0
            }
        }
    }

    pub fn after_kernel_call(&mut self, target: &mut Target, returned: bool) -> Result<()> {
        (self.trace).after_kernel_call(target, returned, &mut self.out);
        self.flush(target.machine)
    }

    pub fn before_message(&mut self, target: &mut Target, message: &Delivery) -> Result<()> {
        self.trace.message(target, message, &mut self.out);
        self.flush(target.machine)
    }

    /// Lets the user look around. However that ends, the run ends with the fault.
    pub fn after_fault(&mut self, target: &mut Target, fault: &Fault) {
        if !target.calls.stack.is_empty() {
            self.out.line(format!("Fault: {}", fault.cause()));
            self.out
                .line("The program cannot go on, but can be inspected.");
            (self.goal, self.shown_call) = (None, None);
            _ = self.stop(target).and_then(|()| self.flush(target.machine));
        }
    }

    /// After a run without a fault.
    pub fn after_end(&mut self, machine: &mut Machine) {
        if self.goal.is_some() {
            self.out.line("The program has ended.");
            _ = self.flush(machine);
            _ = machine.host.console().flush();
        }
    }

    /// Takes commands until one lets the program run.
    fn stop(&mut self, target: &mut Target) -> Result<()> {
        let by_instruction = matches!(self.goal, Some(Goal::Step { by_line: false, .. }));
        (self.goal, self.frame, self.listed) = (None, 0, None);
        self.show_position(target, by_instruction);
        while self.goal.is_none() {
            self.flush(target.machine)?;
            let line = self.prompt.read(target)?.ok_or(Stop::Quit)?;
            if self.prompt.needs_echo() {
                self.out.line(format!("{}{line}", prompt::TEXT));
            }
            match commands::run(self, target, line.trim()) {
                Ok(commands::Then::Stay) => {}
                Ok(commands::Then::Quit) => {
                    return self.flush(target.machine).and(Err(Stop::Quit.into()));
                }
                Err(message) => self.out.line(message),
            }
        }
        Ok(())
    }

    fn selected<'a>(&self, target: &'a Target) -> &'a Activation {
        target.scope(self.frame).call
    }

    /// Gives each warning once.
    fn warn(&mut self, warning: &Option<String>) {
        if let Some(warning) = warning
            && self.warnings_given.insert(warning.clone())
        {
            self.out.line(format!("warning: {warning}"));
        }
    }

    fn flush(&mut self, machine: &mut Machine) -> Result<()> {
        if self.out.0.is_empty() {
            return Ok(());
        }
        let (text, console) = (std::mem::take(&mut self.out.0), machine.host.console());
        let written = console.write(Stream::Output, sci_format::printable(&text).as_bytes());
        Ok(written.map_err(cannot_write)?)
    }
}

fn cannot_write(error: io::Error) -> Stop {
    match error.kind() {
        ErrorKind::BrokenPipe => Stop::Quit,
        _ => Stop::Failed(format!("cannot write the output: {error}")),
    }
}

/// ` Did you mean ...?`, if a name is close to what was typed.
fn suggestion(typed: &str, names: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    match sci_format::Spelling::default()
        .ignoring_case()
        .closest(typed, names)
    {
        Some(name) => format!(" Did you mean {}?", name.as_ref()),
        None => String::new(),
    }
}

/// The first word of a text, and the rest.
fn first_word(text: &str) -> (&str, &str) {
    let (word, rest) = text.split_once(char::is_whitespace).unwrap_or((text, ""));
    (word, rest.trim())
}
