//! An account of the memory that Sierra's interpreter would need, kept beside the real one.
//! The figures were measured on version 0.000.685, and those of SCI1.1 on 1.001.113.

mod heap;
mod stack;

pub(crate) use heap::{Held, Lost, SierraHeap};
pub(super) use stack::Entry;
pub(crate) use stack::{NATIVE_STACK_SIZE, STACK_SIZE, SierraStack};

use self::heap::Shortage;
use super::{Base, Execution, Machine, Owner, SIERRA_HEADER};
use crate::{Cause, Fault, Result};

/// Of an SCI1.1 script: its entry in the list of scripts, and the header of its block.
const SCRIPT_OVERHEAD: usize = 18;

/// Whose heap and stack a program must fit.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum MemoryLimit {
    /// The larger ones of sci
    #[default]
    Sci,
    /// Those of Sierra's interpreter
    Sierra,
}

/// Where Sierra's memory first ran out.
#[derive(Default)]
pub(super) struct Overflows {
    limit: MemoryLimit,
    /// Counted only when asked for, as that takes the plain path.
    pub stack_account: Option<SierraStack>,
    heap: Option<Fault>,
    stack: Option<Fault>,
}

impl Machine {
    /// To be called before the run. Sierra's limits take the plain path.
    pub fn limit_memory(&mut self, limit: MemoryLimit) {
        self.checks.overflows.limit = limit;
        if limit == MemoryLimit::Sierra {
            self.options.execution = Execution::Plain;
            self.count_sierras_stack();
        }
    }

    /// For the plain path only.
    pub(super) fn count_sierras_stack(&mut self) {
        (self.checks.overflows.stack_account).get_or_insert_with(SierraStack::new);
    }

    pub(crate) fn sierra_stack(&self) -> Option<&SierraStack> {
        self.checks.overflows.stack_account.as_ref()
    }

    /// Where Sierra's interpreter would first have run out of heap, and of stack. The stack is
    /// counted only in strict mode and under an observer.
    pub fn overflows(&self) -> impl Iterator<Item = &Fault> {
        self.checks
            .overflows
            .heap
            .iter()
            .chain(&self.checks.overflows.stack)
    }

    /// Counts a new block of the real heap.
    #[inline]
    pub(super) fn charge(&mut self, address: u16, size: usize, owner: Owner) -> Result<()> {
        let Some(cost) = self.sierra_cost(size, owner) else {
            return Ok(());
        };
        let shortage = self.heap.sierra.charge(address, cost);
        shortage.map_or(Ok(()), |it| self.heap_overflow(it, &describe(owner)))
    }

    #[inline]
    pub(super) fn sierra_cost(&mut self, size: usize, owner: Owner) -> Option<usize> {
        match owner {
            Owner::Script(number) => {
                let image = self.program.image(number).ok()?;
                Some(match image.module.heap() {
                    Some(_) => SCRIPT_OVERHEAD + image.module.data_size(),
                    None => image.layout.heap_cost(),
                })
            }
            Owner::Clone | Owner::List | Owner::Node => Some(size + SIERRA_HEADER),
            // Sierra's kernel has these texts elsewhere.
            Owner::Kernel => None,
        }
    }

    /// A zeroed block that a script has asked for, and is to free.
    pub(crate) fn allocate_for_script(&mut self, size: usize) -> Result<u16> {
        let address = self.allocate(size, Owner::Kernel)?;
        self.memory.clear(address, size);
        if let Some(shortage) = self.heap.sierra.charge(address, size + SIERRA_HEADER) {
            self.heap_overflow(shortage, "a block of memory")
                .inspect_err(|_| self.heap.free(address))?;
        }
        Ok(address)
    }

    /// Counts something of the kernel's until it is let go of.
    pub(crate) fn hold(&mut self, held: Held, size: usize) -> Result<()> {
        let what = match held {
            Held::Menu(_) => "a menu",
            Held::Window(_) => "a window",
            Held::Sound(_) => "a sound",
        };
        let shortage = self.heap.sierra.hold(held, size);
        shortage.map_or(Ok(()), |it| self.heap_overflow(it, what))
    }

    #[cold]
    fn heap_overflow(&mut self, shortage: Shortage, what: &str) -> Result<()> {
        let Shortage {
            wanted,
            free,
            largest,
        } = shortage;
        let cause = Cause::OutOfHeap {
            wanted,
            free,
            largest,
        };
        if self.checks.overflows.limit == MemoryLimit::Sierra {
            return Err(cause.into());
        }
        if self.checks.overflows.heap.is_none() {
            let message = format!("at {what}, Sierra's interpreter would be {cause}");
            self.checks.overflows.heap = Some(Fault::new(message).with_backtrace(self.backtrace()));
        }
        Ok(())
    }

    /// The current frame is new, and has so many bytes of its own.
    #[inline]
    pub(super) fn count_entry(&mut self, bytes: usize, entry: Entry) -> Result<()> {
        let Some(stack) = &mut self.checks.overflows.stack_account else {
            return Ok(());
        };
        stack.enter(self.calls.depth, bytes, entry);
        self.check_sierras_stack()
    }

    #[inline]
    pub(super) fn count_push(&mut self) -> Result<()> {
        let Some(stack) = &mut self.checks.overflows.stack_account else {
            return Ok(());
        };
        let frame = &self.calls.frames[self.calls.depth];
        let floor = frame.base(Base::Operands) - frame.bases.rest();
        stack.push(self.calls.depth, frame.top.saturating_sub(floor).into());
        self.check_sierras_stack()
    }

    fn check_sierras_stack(&mut self) -> Result<()> {
        let why = match self.sierra_stack() {
            _ if self.checks.overflows.stack.is_some() => return Ok(()),
            Some(stack) if stack.peak() > STACK_SIZE => {
                format!("{} bytes are wanted, of {STACK_SIZE}", stack.peak())
            }
            Some(stack) if stack.native_peak() > NATIVE_STACK_SIZE => {
                "the calls nest too deeply".into()
            }
            _ => return Ok(()),
        };
        if self.checks.overflows.limit == MemoryLimit::Sierra {
            return Err(Cause::StackOverflow.into());
        }
        let message = format!("Sierra's interpreter would have a stack overflow: {why}");
        self.checks.overflows.stack = Some(Fault::new(message).with_backtrace(self.backtrace()));
        Ok(())
    }
}

fn describe(owner: Owner) -> String {
    match owner {
        Owner::Script(number) => format!("the loading of script.{number:03}"),
        Owner::Clone => "a clone".into(),
        Owner::List => "a list".into(),
        Owner::Node => "a node".into(),
        Owner::Kernel => "a text".into(),
    }
}
