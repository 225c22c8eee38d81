//! The plain path: one instruction at a time. It defines what every instruction does.

use std::ops::Range;

use sci_format::flow::Node;
use sci_format::opcode::{Action, Instruction, Op, VariableKind, VariableOp, split_lea_mode};

use super::Machine;
use super::errands::Progress;
use super::frame::{Base, NO_ROUTINE};
use super::memory::{STACK_START, element};
use super::routine::Routine;
use super::sierra::Entry;
use crate::{Cause, Fault, Result};

impl Machine {
    /// Runs the current frame's next instruction. A call only starts its routine.
    pub(crate) fn step(&mut self) -> Result<()> {
        let routine = self.program.routine(self.frame().routine).clone();
        let node = &routine.body().nodes[usize::from(self.frame().node)];
        let instruction = match node.instruction {
            Some(instruction) => instruction,
            None => (routine.image.module.instruction_at(node.address))
                .map_err(|error| routine.image.damaged(error.to_string()))?,
        };
        let taken = match instruction.op {
            Op::Jmp => true,
            Op::Bt => self.accumulator != 0,
            Op::Bnt => self.accumulator == 0,
            Op::Ret => {
                self.calls.depth -= 1;
                return self.go_on_in_caller();
            }
            op if op.is_call() => return self.call(&routine, node, instruction),
            _ => {
                self.operate(&routine, node, instruction)?;
                false
            }
        };
        match node.target.filter(|_| taken) {
            Some(target) => {
                self.frame_mut().node = target;
                self.pace.spend_fuel();
            }
            None => self.advance(),
        }
        Ok(())
    }

    /// Moves on from an instruction that is done.
    pub(super) fn advance(&mut self) {
        let frame = &mut self.calls.frames[self.calls.depth];
        if frame.routine != NO_ROUTINE {
            let nodes = &self.program.routine(frame.routine).body().nodes;
            frame.node = nodes[usize::from(frame.node)].next.unwrap_or(frame.node);
            frame.operation = std::mem::take(&mut frame.resumes_at);
        }
    }

    pub(super) fn damaged(&self, cause: &str) -> Fault {
        let routine = self.program.routine(self.frame().routine);
        routine.image.damaged(cause)
    }

    /// Grows the stack, and gives the address of the new part.
    fn grow(&mut self, bytes: usize) -> Result<u16> {
        self.reserve_operands(bytes)?;
        let top = self.frame().top;
        self.frame_mut().top += bytes as u16;
        self.count_push()?;
        Ok(top)
    }

    /// Shrinks the stack, and gives the part that it lost.
    fn shrink(&mut self, bytes: u16) -> Result<Range<u16>> {
        let end = self.frame().top;
        let start = end.checked_sub(bytes).filter(|&start| start >= STACK_START);
        let start = start.ok_or_else(|| self.damaged("the stack underflows"))?;
        if start + self.frame().bases.rest() < self.frame().base(Base::Operands) {
            self.tolerate(|| "more is popped than was pushed".into())?;
        }
        self.frame_mut().top = start;
        Ok(start..end)
    }

    fn push(&mut self, value: u16) -> Result<()> {
        let address = self.grow(2)?;
        self.memory.set_word(address, value);
        Ok(())
    }

    fn pop(&mut self) -> Result<u16> {
        let address = self.shrink(2)?.start;
        Ok(self.memory.word(address))
    }

    /// Any instruction but a branch, a call or a return.
    fn operate(&mut self, routine: &Routine, node: &Node, instruction: Instruction) -> Result<()> {
        let [first, second, _] = instruction.operands;
        let (accumulator, frame) = (self.accumulator, *self.frame());
        let in_script = || {
            let datum = routine.image.module.data_operand(node.address, instruction);
            frame
                .base(Base::Script)
                .wrapping_add(routine.image.placement.offset(datum.unwrap_or(0)))
        };
        match instruction.op {
            Op::Bnot => self.accumulator = !accumulator,
            Op::Neg => self.accumulator = accumulator.wrapping_neg(),
            Op::Not => self.accumulator = (accumulator == 0).into(),
            Op::Ldi => self.accumulator = first,
            Op::SelfId => self.accumulator = frame.base(Base::Object),
            Op::Lofsa => self.accumulator = in_script(),
            Op::Class => self.accumulator = self.class_address(first, &routine.image)?,
            Op::Lea => {
                let (kind, indexed) = split_lea_mode(first);
                let index = if indexed { accumulator } else { 0 };
                self.accumulator = element(self.variables(kind), second.wrapping_add(index));
            }
            Op::Push => self.push(accumulator)?,
            Op::Pushi => self.push(first)?,
            Op::Push0 => self.push(0)?,
            Op::Push1 => self.push(1)?,
            Op::Push2 => self.push(2)?,
            Op::PushSelf => self.push(frame.base(Base::Object))?,
            Op::Pprev => self.push(frame.previous)?,
            Op::Lofss => self.push(in_script())?,
            Op::Dup => self.push(self.memory.word(frame.top - 2))?,
            Op::Toss => drop(self.pop()?),
            // The opening `link` was done on entry.
            Op::Link if node.address == routine.address => {}
            Op::Link => {
                let start = self.grow(2 * usize::from(first))?;
                self.memory.reserve(start, 2 * usize::from(first));
            }
            Op::Rest => self.push_rest(first, routine.body().operand_bytes)?,
            Op::Variable(access) => self.access_variable(routine, access, first)?,
            op => match property_access(op) {
                Some((action, stack)) => self.access_property(action, stack, first)?,
                None => self.apply(op)?,
            },
        }
        Ok(())
    }

    fn apply(&mut self, op: Op) -> Result<()> {
        let (left, right) = (self.pop()?, self.accumulator);
        if op.is_comparison() {
            self.frame_mut().previous = right;
        }
        self.accumulator = op.apply(left, right).ok_or(Cause::DivisionByZero)?;
        Ok(())
    }

    fn push_rest(&mut self, first: u16, operand_bytes: usize) -> Result<()> {
        let frame = *self.frame();
        let rest = frame.bases.parameters_from(first, &self.memory.bytes);
        let pushed = usize::from(frame.top.saturating_sub(frame.base(Base::Operands)));
        self.reserve_operands(rest.len() + operand_bytes.saturating_sub(pushed))?;
        let top = self.grow(rest.len())?;
        self.memory.copy(rest.start, top, rest.len());
        self.frame_mut().bases.add_rest(rest.len() as u16);
        Ok(())
    }

    fn variables(&self, kind: VariableKind) -> u16 {
        match kind {
            VariableKind::Global => self.loaded.globals,
            VariableKind::Local => self.frame().base(Base::Locals),
            VariableKind::Temporary => self.frame().base(Base::Temporaries),
            VariableKind::Parameter => self.frame().base(Base::Parameters),
        }
    }

    fn access_variable(&mut self, routine: &Routine, op: VariableOp, number: u16) -> Result<()> {
        let index = number.wrapping_add(if op.indexed { self.accumulator } else { 0 });
        let address = element(self.variables(op.kind), index);
        if self.options.strict {
            self.check_variable(routine, op, index, address)?;
        }
        // The operands that lie beyond the parameters are none of the program's business.
        let absent =
            op.kind == VariableKind::Parameter && address >= self.frame().base(Base::Temporaries);
        let address = (!absent).then_some(address);
        if op.indexed && op.action == Action::Store && !op.stack {
            self.accumulator = self.pop()?;
        }
        self.access(address, op.action, op.stack)
    }

    fn access_property(&mut self, action: Action, stack: bool, offset: u16) -> Result<()> {
        let object = self.frame().base(Base::Object);
        if self.options.strict {
            self.check_property(object, offset)?;
        }
        self.access(Some(object.wrapping_add(offset)), action, stack)
    }

    fn access(&mut self, address: Option<u16>, action: Action, stack: bool) -> Result<()> {
        let old = address.map_or(0, |address| self.memory.word(address));
        let value = match action {
            Action::Load => old,
            Action::Store if stack => self.pop()?,
            Action::Store => self.accumulator,
            Action::Increment => old.wrapping_add(1),
            Action::Decrement => old.wrapping_sub(1),
        };
        if let Some(address) = address.filter(|_| action != Action::Load) {
            self.memory.set_word(address, value);
        }
        match (action, stack) {
            (Action::Store, _) => {}
            (_, true) => self.push(value)?,
            (_, false) => self.accumulator = value,
        }
        Ok(())
    }

    /// Pops the frame of a call or send, and counts `&rest` in the word at `argc_offset`.
    fn pop_frame(&mut self, bytes: u16, argc_offset: u16) -> Result<Range<u16>> {
        let rest = self.frame().bases.rest();
        self.frame_mut().bases.drop_rest();
        let frame = self.shrink((bytes & !1) + rest)?;
        if rest > 0 {
            let argc = frame.start + argc_offset;
            (self.memory).set_word(argc, self.memory.word(argc).wrapping_add(rest / 2));
        }
        Ok(frame)
    }

    fn call(&mut self, routine: &Routine, node: &Node, instruction: Instruction) -> Result<()> {
        let [first, second, third] = instruction.operands;
        let frame = *self.frame();
        let object = frame.base(Base::Object);
        let (script, export, bytes) = match instruction.op {
            Op::Call => {
                let arguments = self.pop_frame(second + 2, 0)?;
                let address = instruction.target(node.address).unwrap_or(0);
                let callee = self.program.routine_at(&routine.image, address);
                let bases = [Base::Script, Base::Locals, Base::Object];
                return self.enter(
                    callee,
                    bases.map(|base| frame.base(base)),
                    arguments,
                    Entry::Call,
                );
            }
            Op::Callk => {
                let arguments = self.pop_frame(second + 2, 0)?;
                if self.call_kernel(first, arguments)? == Progress::Done {
                    self.advance();
                }
                return Ok(());
            }
            Op::Callb => (0, first, second),
            Op::Calle => (first, second, third),
            Op::Super => {
                let messages = self.pop_frame(second, 2)?;
                let class = self.program.class(first, &routine.image)?;
                return self.send_messages(object, Some(class), messages, false);
            }
            op => {
                let messages = self.pop_frame(first, 2)?;
                let receiver = if op == Op::Send {
                    self.accumulator
                } else {
                    object
                };
                return self.send_messages(receiver, None, messages, false);
            }
        };
        let arguments = self.pop_frame(bytes + 2, 0)?;
        let (script, callee) = self.exported_procedure(script, export)?;
        self.enter_script(callee, &script, object, arguments)
    }
}

/// What an instruction does to a property, and whether it uses the stack.
pub(super) fn property_access(op: Op) -> Option<(Action, bool)> {
    Some(match op {
        Op::PToA => (Action::Load, false),
        Op::PToS => (Action::Load, true),
        Op::AToP => (Action::Store, false),
        Op::SToP => (Action::Store, true),
        Op::IpToA => (Action::Increment, false),
        Op::IpToS => (Action::Increment, true),
        Op::DpToA => (Action::Decrement, false),
        Op::DpToS => (Action::Decrement, true),
        _ => return None,
    })
}
