//! Watching a program run: its heap, profile and coverage, and the debugger's view of it.
//!
//! With any of [`Tools`] the machine takes its plain path and reports to an observer. Without
//! them, none of this runs.

pub(crate) mod calls;
pub(crate) mod catalog;
mod coverage;
pub(crate) mod heap;
mod profile;
pub(crate) mod sources;
pub(crate) mod statements;

use std::cell::RefCell;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use sci_format::opcode::Op;
use sci_format::printable;
use sci_format::resource::Resources;
use signal_hook::consts::SIGINT;

use self::calls::Calls;
use self::catalog::Catalog;
use self::coverage::Coverage;
use self::heap::HeapWatch;
use self::profile::Profile;
use crate::debugger::{Debugger, Target};
use crate::machine::{self, Delivery, Verdict};
use crate::{Cause, Fault, Machine, Result, output};

/// What shells report of a process that SIGINT has ended.
const INTERRUPTED_STATUS: i32 = 130;

#[derive(Debug, Clone, Default, clap::Args)]
pub struct Tools {
    /// Stop before the first instruction, at the debugger's prompt
    #[arg(long)]
    pub debug: bool,

    /// Report the use of the heap, at its peak and at the end
    #[arg(long)]
    pub heap: bool,

    /// Report instructions and calls by method, and write folded stacks [default FILE: profile.folded]
    #[arg(long, value_name = "FILE", num_args = 0..=1, require_equals = true, default_missing_value = "profile.folded")]
    pub profile: Option<PathBuf>,

    /// Write line coverage in lcov's format
    #[arg(long, value_name = "FILE")]
    pub coverage: Option<PathBuf>,
}

impl Tools {
    pub fn any(&self) -> bool {
        self.debug || self.heap || self.profile.is_some() || self.coverage.is_some()
    }

    /// Fails, with nothing changed, if a report could not or may not be written.
    pub fn check_outputs(&self) -> Result<()> {
        for (path, kind) in [
            (&self.profile, profile::FOLDED_STACKS),
            (&self.coverage, coverage::TRACEFILE),
        ] {
            if let Some(path) = path {
                output::check(path, kind).map_err(|error| cannot_write(path, error))?;
            }
        }
        Ok(())
    }

    /// Runs a new machine to its end. However it ends, the files are written and `report` gets
    /// what there is to tell. The debugger talks on the host's console.
    pub fn run(
        &self,
        machine: &mut Machine,
        interrupt: Interrupt,
        report: &mut String,
    ) -> Result<()> {
        let observer = Rc::new(RefCell::new(Observer::new(self, machine, interrupt)?));
        if self.any() {
            machine.observe(observer.clone());
        }
        let outcome = machine.run();
        let mut observer = observer.borrow_mut();
        if let (Ok(()), Some(debugger)) = (&outcome, &mut observer.debugger) {
            debugger.after_end(machine);
        }
        let cause = outcome.as_ref().err().map(Fault::cause);
        if self.heap || machine.options().strict {
            report.extend(machine.overflows().map(|it| format!("warning: {it}\n")));
        }
        if self.heap || matches!(cause, Some(Cause::OutOfHeap { .. })) {
            *report += &observer.heap.report(machine, &observer.catalog);
        }
        let mut written = Ok(());
        if let (Some(path), Some(profile)) = (&self.profile, &observer.profile) {
            *report += &profile.report(path);
            written = write(path, profile::FOLDED_STACKS, &profile.folded_stacks());
        }
        if let (Some(path), Some(coverage)) = (&self.coverage, &observer.coverage) {
            let (records, summary) = coverage.finish(&observer.catalog, path);
            *report += &summary;
            written = written.and(write(path, coverage::TRACEFILE, &records));
        }
        outcome.and(written)
    }
}

fn cannot_write(path: &Path, error: std::io::Error) -> Fault {
    Fault::new(format!("cannot write {}: {error}", path.display()))
}

fn write(path: &Path, kind: output::Kind, text: &str) -> Result<()> {
    output::write(path, kind, text.as_bytes()).map_err(|error| cannot_write(path, error))
}

/// The listing of a built script, and warnings about what it lacks.
pub fn disassemble(resources: Resources, number: u16) -> Result<(String, String)> {
    let catalog = Catalog::new(Rc::new(resources));
    let script = catalog.script(number)?;
    let source = |file, line| {
        let source = catalog.source(&script, file);
        let fitting = source.line(line).filter(|_| source.problem.is_none());
        fitting.map(str::to_owned)
    };
    let listing = catalog.listing(&script).text(&source);
    let files = script.debug.files.iter().zip(0..);
    let stale = files.filter_map(|(_, file)| catalog.source(&script, file).problem.clone());
    let warnings = script.problem.iter().cloned().chain(stale);
    let warnings = warnings.map(|warning| format!("warning: {}\n", printable(&warning)));
    Ok((listing, warnings.collect()))
}

/// Asks a program to stop: at the debugger's prompt, or else for good, with its reports written.
#[derive(Debug, Clone, Default)]
pub struct Interrupt(Arc<AtomicBool>);

impl Interrupt {
    /// Raised by Ctrl-C. A second one, before the first is heeded, ends the process.
    pub fn from_signal() -> Result<Self> {
        let raised = Arc::<AtomicBool>::default();
        signal_hook::flag::register_conditional_shutdown(
            SIGINT,
            INTERRUPTED_STATUS,
            raised.clone(),
        )
        .and_then(|_| signal_hook::flag::register(SIGINT, raised.clone()))
        .map_err(|error| Fault::new(format!("cannot catch Ctrl-C: {error}")))?;
        Ok(Self(raised))
    }

    pub fn raise(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    fn take(&self) -> bool {
        self.0.load(Ordering::Relaxed) && self.0.swap(false, Ordering::Relaxed)
    }
}

pub(crate) struct Observer {
    catalog: Catalog,
    calls: Calls,
    interrupt: Interrupt,
    heap: HeapWatch,
    profile: Option<Profile>,
    coverage: Option<Coverage>,
    debugger: Option<Debugger>,
}

impl Observer {
    fn new(tools: &Tools, machine: &mut Machine, interrupt: Interrupt) -> Result<Self> {
        let catalog = Catalog::new(machine.resources.clone());
        let coverage = tools.coverage.as_ref().map(|_| Coverage::new(&catalog));
        let coverage = coverage.transpose()?;
        // A bad path should not show only after an hour's play.
        tools.check_outputs()?;
        Ok(Self {
            catalog,
            calls: Calls::default(),
            interrupt,
            heap: HeapWatch::new(tools.heap || tools.debug),
            profile: tools.profile.as_ref().map(|_| Profile::default()),
            coverage,
            debugger: tools.debug.then(|| Debugger::new(machine.host.console())),
        })
    }

    fn debugging<'a>(
        &'a mut self,
        machine: &'a mut Machine,
    ) -> Option<(&'a mut Debugger, Target<'a>)> {
        let target = Target {
            machine,
            catalog: &self.catalog,
            calls: &self.calls,
            heap: &self.heap,
        };
        Some((self.debugger.as_mut()?, target))
    }
}

impl machine::Observer for Observer {
    fn unwind_to(&mut self, depth: usize) {
        self.calls.unwind_to(depth);
    }

    fn arrive(&mut self, machine: &mut Machine) -> Result<Verdict> {
        self.calls.follow(machine, &self.catalog)?;
        self.heap.look(machine, &self.calls);
        let interrupted = self.interrupt.take();
        if let Some((debugger, mut target)) = self.debugging(machine) {
            debugger.before_instruction(&mut target, interrupted)?;
        } else if interrupted {
            return Ok(Verdict::Quit);
        }
        Ok(Verdict::Go)
    }

    fn before_instruction(&mut self, _: &mut Machine) -> Result<()> {
        if let Some(profile) = &mut self.profile {
            profile.count(&self.calls);
        }
        if let Some(coverage) = &mut self.coverage {
            coverage.count(self.calls.current());
        }
        let (op, depth) = (self.calls.current().op(), self.calls.current().depth);
        if op == Some(Op::Ret) {
            self.calls.unwind_to(depth - 1);
        }
        Ok(())
    }

    fn after_kernel_call(&mut self, machine: &mut Machine, returned: bool) -> Result<()> {
        match self.debugging(machine) {
            Some((debugger, mut target)) => debugger.after_kernel_call(&mut target, returned),
            None => Ok(()),
        }
    }

    fn before_message(&mut self, machine: &mut Machine, message: &Delivery) -> Result<()> {
        match self.debugging(machine) {
            Some((debugger, mut target)) => debugger.before_message(&mut target, message),
            None => Ok(()),
        }
    }

    fn after_fault(&mut self, machine: &mut Machine, fault: &Fault) -> Verdict {
        if let Some((debugger, mut target)) = self.debugging(machine) {
            debugger.after_fault(&mut target, fault);
        }
        Verdict::Go
    }
}
