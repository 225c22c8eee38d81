//! Translating calls and sends.

use sci_format::opcode::{Instruction, Op as Bytecode};

use super::operand::{Place, Value};
use super::ops::{Arguments, Op, Part, Receiver, Unary};
use super::translate::Translator;
use crate::machine::Inline;
use crate::machine::program::{Member, ShapeId};

/// A message whose argument count is a constant.
#[derive(Clone, Copy)]
struct Message {
    /// Of the selector.
    depth: usize,
    selector: Option<u16>,
    arguments: Arguments,
}

impl Translator<'_> {
    pub(super) fn rest(&mut self, first: u16) {
        self.spill(|_, _| true);
        self.emit(Op::Rest {
            first,
            offset: Place::slot(self.stack.len()).offset,
            room: self.body.operand_bytes as u16,
        });
    }

    fn constant_at(&self, depth: usize) -> Option<u16> {
        match self.stack[depth] {
            Value::Constant(value) => Some(value),
            _ => self.flow.known[usize::from(self.node)].stack[depth],
        }
    }

    /// Those whose `argc` is at `depth`.
    fn arguments(&self, depth: usize, count: usize) -> Arguments {
        Arguments {
            offset: Place::slot(depth).offset,
            bytes: (2 * count + 2) as u16,
            has_rest: self.has_rest(),
        }
    }

    fn has_rest(&self) -> bool {
        self.stacks[usize::from(self.node)].rest.is_some()
    }

    /// Stores all that a callee may read or change, and drops the frame from `start` on. The
    /// operation itself supplies the constants at the depths that are `implied`.
    fn hand_over(&mut self, start: usize, implied: impl Fn(usize) -> bool) {
        self.spill(|depth, value| match value {
            Value::Constant(_) | Value::AddressOf(_) if depth < start => false,
            _ => !implied(depth),
        });
        self.stack.truncate(start);
    }

    pub(super) fn call(&mut self, instruction: Instruction, target: u16) {
        let [first, second, _] = instruction.operands;
        let words = usize::from(instruction.stack_effect().0);
        let start = self.stack.len() - words;
        if matches!(
            instruction.op,
            Bytecode::Send | Bytecode::SelfSend | Bytecode::Super
        ) {
            return self
                .send(instruction, start)
                .unwrap_or_else(|| self.plain());
        }
        let arguments = self.arguments(start, words - 1);
        let export = |script, export| Op::CallExport {
            script,
            export,
            arguments,
        };
        let op = match instruction.op {
            Bytecode::Callk if self.inline_kernel_call(first, start) => return,
            Bytecode::Callk => Op::Kernel {
                number: first,
                arguments,
                is_direct: (self.program.kernel.call(first)).is_some_and(|it| it.is_direct),
            },
            _ if self.constant_at(start) != Some(words as u16 - 1) => return self.plain(),
            Bytecode::Call => Op::Call(self.program.routine_at(self.image, target), arguments),
            Bytecode::Callb => export(0, first),
            _ => export(first, second),
        };
        self.hand_over(start, |depth| depth == start);
        self.load(self.accumulator);
        self.emit(op);
    }

    /// Translates one of the smallest kernel calls, and says whether this was one.
    fn inline_kernel_call(&mut self, number: u16, start: usize) -> bool {
        let inline = self.program.kernel.call(number).and_then(|it| it.inline);
        let Some(inline) = inline.filter(|_| !self.has_rest()) else {
            return false;
        };
        let op = match (inline, self.stack.len() - start - 1) {
            (Inline::Abs, 1) => Op::Unary(Unary::Abs),
            (Inline::IsObject, 1) => Op::Unary(Unary::IsObject),
            (Inline::Field(offset), 1) => Op::Unary(Unary::NodeField(offset)),
            (Inline::Byte, 2) => Op::Unary(Unary::Byte),
            (Inline::Byte, 3) => {
                self.spill_variables_below(start);
                let value = self.pop();
                Op::SetByte(self.in_memory(value, 0))
            }
            _ => return false,
        };
        let mut operand = self.pop();
        if self.stack.len() > start + 1 {
            let string = self.pop();
            self.arithmetic(Bytecode::Add, string, operand);
            operand = self.accumulator;
        }
        self.stack.truncate(start);
        self.transform(operand, op);
        true
    }

    fn spill_variables_below(&mut self, start: usize) {
        self.spill(|depth, value| depth < start && matches!(value, Value::Place(_)));
    }

    /// `None` unless the counts are constants that add up.
    fn messages(&self, mut depth: usize) -> Option<Vec<Message>> {
        let mut messages = Vec::new();
        while depth + 2 <= self.stack.len() {
            let count = usize::from(self.constant_at(depth + 1)?);
            messages.push(Message {
                depth,
                selector: self.constant_at(depth),
                arguments: self.arguments(depth + 1, count),
            });
            depth += 2 + count;
        }
        (depth == self.stack.len()).then_some(messages)
    }

    /// `None`, with nothing emitted, for a send that is left to the plain path.
    fn send(&mut self, instruction: Instruction, start: usize) -> Option<()> {
        let class = match instruction.op {
            Bytecode::Super => Some(
                self.program
                    .class(instruction.operands[0], self.image)
                    .ok()?,
            ),
            _ => None,
        };
        let to_self = instruction.op != Bytecode::Send;
        let rest = self.stacks[usize::from(self.node)].rest;
        let messages = self.messages(start)?;
        if class.is_some_and(|class| !messages.iter().all(|it| self.names_method(class, it))) {
            return None;
        }
        match messages[..] {
            [] => return None,
            [_] if rest.is_some_and(|at| usize::from(at) < start + 2) => return None,
            [message] => self.send_one(message, to_self, class),
            _ if rest.is_some() => return None,
            ref messages => self.send_several(messages, to_self, class)?,
        }
        self.accumulator = Value::Register;
        Some(())
    }

    /// A property sent to `super` belongs to the class, which only the plain path looks for.
    fn names_method(&mut self, class: ShapeId, message: &Message) -> bool {
        let member = (message.selector).map(|selector| self.program.member(class, selector));
        matches!(member, Some(Ok(Some(Member::Method(_)))))
    }

    fn send_one(&mut self, message: Message, to_self: bool, class: Option<ShapeId>) {
        let Message {
            depth,
            selector,
            arguments,
        } = message;
        self.hand_over(depth, |at| {
            at == depth + 1 || at == depth && selector.is_some()
        });
        let receiver = if to_self {
            self.load(self.accumulator);
            class.map_or(Receiver::Current, Receiver::Super)
        } else {
            Receiver::Value(self.accumulator)
        };
        self.emit(Op::Send(receiver, selector, arguments));
    }

    /// The receiver waits in the first selector's slot.
    fn send_several(
        &mut self,
        all: &[Message],
        to_self: bool,
        class: Option<ShapeId>,
    ) -> Option<()> {
        let selectors: Vec<u16> = all.iter().map(|it| it.selector).collect::<Option<_>>()?;
        let (start, end) = (all[0].depth, Place::slot(self.stack.len()).offset);
        self.hand_over(start, |at| {
            all.iter().any(|it| at == it.depth || at == it.depth + 1)
        });
        self.load(self.accumulator);
        let receiver = Place::slot(start);
        self.write(
            receiver,
            if to_self {
                Value::AddressOf(Place::SELF)
            } else {
                Value::Register
            },
        );
        for (message, selector) in all.iter().zip(selectors) {
            self.emit(Op::SendPart(Part {
                receiver,
                class: class.unwrap_or(0),
                selector,
                arguments: message.arguments,
                end,
                follows: message.depth != start,
            }));
        }
        Some(())
    }
}
