//! The running calls, with what the machine's frames do not keep: how each came to where it is.

use std::rc::Rc;

use sci_format::debug_info::{Routine, Spot};
use sci_format::opcode::{Instruction, Op};

use super::catalog::{Catalog, Script};
use super::statements::Arrival;
use crate::{Machine, Result};

pub struct Activation {
    /// The index among the machine's frames, which also mark calls from the kernel.
    pub depth: usize,
    /// No two calls of a run have the same.
    pub serial: u64,
    pub script: Rc<Script>,
    pub entry: u16,
    /// Of the instruction that is running, or is about to.
    pub spot: Spot,
    pub instruction: Option<Instruction>,
    /// Of the instruction that ran before it in this call.
    pub previous: Option<Spot>,
    /// Whether this is the call's first instruction, but for a `link`.
    pub is_at_start: bool,
}

impl Activation {
    pub fn op(&self) -> Option<Op> {
        self.instruction.map(|instruction| instruction.op)
    }

    pub fn kernel_call(&self) -> Option<u16> {
        let call = self.instruction.filter(|it| it.op == Op::Callk);
        call.map(|call| call.operands[0])
    }

    pub fn arrival(&self) -> Option<Arrival> {
        (self.script.statements()).arrival(self.previous, self.spot)
    }

    pub fn routine(&self) -> Option<&Routine> {
        self.script.routine_at(self.entry)
    }
}

#[derive(Default)]
pub struct Calls {
    /// The outermost first.
    pub stack: Vec<Activation>,
    begun: u64,
}

impl Calls {
    pub fn current(&self) -> &Activation {
        self.stack.last().expect("an instruction is running")
    }

    /// Frame 0 is the innermost.
    pub fn frame(&self, number: usize) -> Option<&Activation> {
        self.stack.iter().rev().nth(number)
    }

    /// The instruction to which a change that has just been noticed is due.
    pub fn last_instruction(&self) -> (&Rc<Script>, Spot) {
        let current = self.current();
        match (current.previous, self.frame(1)) {
            (None, Some(caller)) => (&caller.script, caller.spot),
            (previous, _) => (&current.script, previous.unwrap_or(current.spot)),
        }
    }

    pub fn unwind_to(&mut self, depth: usize) {
        while self.stack.pop_if(|call| call.depth > depth).is_some() {}
    }

    /// Moves to the instruction that the machine is about to run.
    pub fn follow(&mut self, machine: &Machine, catalog: &Catalog) -> Result<()> {
        let depth = machine.frames().len() - 1;
        let position = machine.position(&machine.frames()[depth]);
        let (routine, node) = position.expect("an instruction is about to run");
        let is_link = node.instruction.is_some_and(|it| it.op == Op::Link);
        if let Some(call) = self.stack.last_mut().filter(|call| call.depth == depth) {
            call.is_at_start = call.previous.is_none() && call.op() == Some(Op::Link);
            call.previous = Some(call.spot);
            (call.spot, call.instruction) = (node.spot(), node.instruction);
            return Ok(());
        }
        self.begun += 1;
        self.stack.push(Activation {
            depth,
            serial: self.begun,
            script: catalog.script(routine.image.number)?,
            entry: routine.address,
            spot: node.spot(),
            instruction: node.instruction,
            previous: None,
            is_at_start: !is_link,
        });
        Ok(())
    }
}
