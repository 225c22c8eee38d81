//! Follows a running program in terms of its source: what the debugger and the reports share.

pub mod calls;
pub mod catalog;
pub mod heap;
pub mod sources;
pub mod statements;

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use sci_format::opcode::Op;

use self::calls::Calls;
use self::catalog::Catalog;
use self::heap::HeapWatch;
use crate::machine::{Delivery, Observer, Verdict};
use crate::{Fault, Machine, Result};

/// Asks a program to stop: in the debugger, or else for good, with its reports written.
/// It may be raised from any thread.
#[derive(Debug, Clone, Default)]
pub struct Interrupt(pub(crate) Arc<AtomicBool>);

impl Interrupt {
    pub fn raise(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    pub(crate) fn take(&self) -> bool {
        self.0.load(Ordering::Relaxed) && self.0.swap(false, Ordering::Relaxed)
    }
}

/// Is told of each instruction that is sure to run.
pub trait Counter {
    fn count(&mut self, calls: &Calls);
}

pub struct Inspector {
    pub catalog: Catalog,
    pub calls: Calls,
    pub heap: HeapWatch,
    pub counters: Vec<Rc<RefCell<dyn Counter>>>,
    pub interrupt: Interrupt,
}

impl Inspector {
    pub fn new(catalog: Catalog, heap: HeapWatch) -> Self {
        Self {
            catalog,
            calls: Calls::default(),
            heap,
            counters: Vec::new(),
            interrupt: Interrupt::default(),
        }
    }

    /// Moves to the instruction that is next.
    pub fn follow(&mut self, machine: &Machine) -> Result<()> {
        self.calls.follow(machine, &self.catalog)?;
        self.heap.look(machine, &self.calls);
        Ok(())
    }
}

impl Observer for Inspector {
    fn unwind_to(&mut self, depth: usize) {
        self.calls.unwind_to(depth);
    }

    fn arrive(&mut self, machine: &mut Machine) -> Result<Verdict> {
        self.follow(machine)?;
        Ok(match self.interrupt.take() {
            true => Verdict::Quit,
            false => Verdict::Go,
        })
    }

    fn before_instruction(&mut self, _: &mut Machine) -> Result<()> {
        for counter in &self.counters {
            counter.borrow_mut().count(&self.calls);
        }
        let (op, depth) = (self.calls.current().op(), self.calls.current().depth);
        if op == Some(Op::Ret) {
            self.calls.unwind_to(depth - 1);
        }
        Ok(())
    }

    fn after_kernel_call(&mut self, _: &mut Machine, _: bool) -> Result<()> {
        Ok(())
    }

    fn before_message(&mut self, _: &mut Machine, _: &Delivery) -> Result<()> {
        Ok(())
    }

    fn after_fault(&mut self, _: &mut Machine, _: &Fault) -> Verdict {
        Verdict::Go
    }
}
