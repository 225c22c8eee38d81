//! Calls and sends.
//!
//! `&rest` leaves a count that the very next call takes, and interpreters disagree about which
//! message of a send it belongs to. So what would run between it and its own call is evaluated
//! beforehand, and a message that has it is sent alone.

use sci_format::opcode::Op;

use super::Generator;
use crate::code::{Ins, MAX_FRAME_WORDS};
use crate::source::Pos;
use crate::tree::{Callee, Effects, Expr, Kind, Message, Send};

fn fixed_count(arguments: &[Expr]) -> usize {
    arguments
        .iter()
        .filter(|argument| !argument.is_rest())
        .count()
}

fn has_rest(arguments: &[Expr]) -> bool {
    arguments.iter().any(Expr::is_rest)
}

/// Whether something that follows a `&rest` would take or lose its count.
fn disturbs_rest(operands: &[Expr]) -> bool {
    let rest = operands.iter().position(Expr::is_rest);
    rest.is_some_and(|rest| Effects::of(&operands[rest..]).any(Effects::CALLS | Effects::JUMPS))
}

/// How many of the first messages one instruction can send.
fn batch_length(messages: &[Message]) -> usize {
    let mut words = 0;
    let fits = |message: &&Message| {
        words += 2 + message.arguments.len();
        words <= MAX_FRAME_WORDS && !has_rest(message.arguments)
    };
    messages.iter().take_while(fits).count().max(1)
}

impl<'a> Generator<'_, 'a> {
    pub(super) fn call(&mut self, callee: Callee, mut arguments: &'a [Expr<'a>], pos: Pos) {
        let temporaries = self.temporaries;
        if disturbs_rest(arguments) {
            arguments = self.evaluate_early(arguments, Effects::NONE);
        }
        self.arguments(arguments, pos);
        self.emit(Ins::call(callee, 2 * fixed_count(arguments) as u16, pos));
        self.temporaries = temporaries;
    }

    fn arguments(&mut self, arguments: &[Expr<'a>], pos: Pos) {
        self.push_number(fixed_count(arguments) as u16, pos);
        arguments.iter().for_each(|argument| self.push(argument));
    }

    /// Evaluates, in order, each operand whose value or effects cannot wait until it is pushed.
    /// `meanwhile` is what else happens between now and then.
    fn evaluate_early(&mut self, operands: &[Expr<'a>], meanwhile: Effects) -> &'a [Expr<'a>] {
        let last_call = operands
            .iter()
            .rposition(|operand| operand.effects.any(Effects::CALLS | Effects::JUMPS));
        let early = if meanwhile == Effects::NONE {
            last_call.map_or(0, |last| last + 1)
        } else {
            operands.len()
        };
        let replaced = self.arena.alloc_slice_copy(operands);
        for (index, operand) in operands[..early].iter().enumerate() {
            if !operand.is_rest()
                && !self.is_unaffected(operand, Effects::of(&operands[index..early]) | meanwhile)
            {
                replaced[index] = self.spill(operand);
            }
        }
        replaced
    }

    pub(super) fn send(&mut self, send: &Send<'a>, pos: Pos) {
        let is_split = batch_length(send.messages) < send.messages.len();
        if !is_split && !has_rest(send.messages[0].arguments) {
            return self.send_batch(send, pos);
        }
        let operands = send
            .messages
            .iter()
            .flat_map(|message| [&message.selector].into_iter().chain(message.arguments));
        let operands: Vec<Expr> = operands.chain([&send.receiver]).copied().collect();
        if !is_split && !disturbs_rest(&operands) {
            return self.send_batch(send, pos);
        }
        let temporaries = self.temporaries;
        let mut operands = self.evaluate_early(
            &operands,
            if is_split {
                Effects::CALLS
            } else {
                Effects::NONE
            },
        );
        let mut messages =
            &*self
                .arena
                .alloc_slice_fill_iter(send.messages.iter().map(|message| {
                    let own;
                    (own, operands) = operands.split_at(1 + message.arguments.len());
                    Message {
                        selector: own[0],
                        arguments: &own[1..],
                    }
                }));
        while !messages.is_empty() {
            let batch;
            (batch, messages) = messages.split_at(batch_length(messages));
            self.send_batch(
                &Send {
                    receiver: operands[0],
                    messages: batch,
                    ..*send
                },
                pos,
            );
        }
        self.temporaries = temporaries;
    }

    fn send_batch(&mut self, send: &Send<'a>, pos: Pos) {
        let depth = self.depth;
        for Message {
            selector,
            arguments,
        } in send.messages
        {
            match selector.number() {
                Some(number) => self.push_number(number, selector.pos),
                None => self.push(selector),
            }
            self.arguments(arguments, selector.pos);
        }
        let frame = 2 * (self.depth - depth) as u16;
        match (send.start_class, send.receiver.kind) {
            (Some(class), _) => self.emit(Ins::with_operands(Op::Super, [class, frame, 0], pos)),
            (None, Kind::SelfObject) if self.optimise => {
                self.emit(Ins::new(Op::SelfSend, frame, pos))
            }
            _ => {
                self.value(&send.receiver);
                self.emit(Ins::new(Op::Send, frame, pos));
            }
        }
    }
}
