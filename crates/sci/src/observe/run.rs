//! A run with the tools on, and the reports after it.

use std::cell::RefCell;
use std::rc::Rc;

use super::coverage::{Coverage, TRACEFILE};
use super::profile::{FOLDED_STACKS, Profile};
use super::{Tools, files};
use crate::debugger::Debugger;
use crate::inspect::heap::HeapWatch;
use crate::inspect::{Inspector, Interrupt};
use crate::{Cause, Fault, Machine, Result, prompt};

impl Tools {
    /// Runs a new machine to its end. However it ends, the files are written and `report` gets
    /// what there is to tell. The debugger talks on the host's console.
    pub fn run(
        &self,
        machine: &mut Machine,
        interrupt: Interrupt,
        report: &mut String,
    ) -> Result<()> {
        let catalog = files::catalog(machine.resources.clone());
        let coverage = self.coverage.as_ref().map(|_| Coverage::new(&catalog));
        let coverage = coverage.transpose()?.map(shared);
        let profile = self.profile.as_ref().map(|_| shared(Profile::default()));
        // A bad path should not show only after an hour's play.
        self.check_outputs()?;

        let mut inspector = Inspector::new(catalog, HeapWatch::new(self.heap || self.debug));
        inspector.interrupt = interrupt;
        (inspector.counters).extend(profile.clone().map(|it| it as _));
        (inspector.counters).extend(coverage.clone().map(|it| it as _));
        let inspector = shared(inspector);
        let outcome = if self.debug {
            prompt::converse(Debugger::over(&mut *machine, inspector.clone()))
        } else {
            if self.any() {
                machine.observe(inspector.clone());
            }
            machine.run()
        };

        let Inspector { heap, catalog, .. } = &*inspector.borrow();
        let cause = outcome.as_ref().err().map(Fault::cause);
        if self.heap || machine.options().strict {
            report.extend(machine.overflows().map(|it| format!("warning: {it}\n")));
        }
        if self.heap || matches!(cause, Some(Cause::OutOfHeap { .. })) {
            *report += &heap.report(machine, catalog);
        }
        let mut written = Ok(());
        if let (Some(path), Some(profile)) = (&self.profile, &profile) {
            *report += &profile.borrow().report(catalog, path);
            written = files::write(path, FOLDED_STACKS, &profile.borrow().folded_stacks());
        }
        if let (Some(path), Some(coverage)) = (&self.coverage, &coverage) {
            let (records, summary) = coverage.borrow().finish(catalog, path);
            *report += &summary;
            written = written.and(files::write(path, TRACEFILE, &records));
        }
        outcome.and(written)
    }
}

fn shared<T>(value: T) -> Rc<RefCell<T>> {
    Rc::new(RefCell::new(value))
}
