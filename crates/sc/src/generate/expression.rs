//! Values: into the accumulator, onto the stack, or only for their effects.

use sci_format::opcode::{Action, Op};

use super::{Generator, Want};
use crate::code::Ins;
use crate::parse::operator::{Operator, is_commutative};
use crate::source::Pos;
use crate::tree::{Effects, Expr, Kind};

impl<'a> Generator<'_, 'a> {
    pub(super) fn value(&mut self, expression: &Expr<'a>) {
        self.generate(expression, Want::Value);
    }

    pub(super) fn generate(&mut self, expression: &Expr<'a>, want: Want) {
        let pos = expression.pos;
        let want = if self.optimise { want } else { Want::Value };
        if want == Want::Effect && expression.is_pure() {
            return;
        }
        match expression.kind {
            Kind::Number(value) => self.emit(Ins::new(Op::Ldi, value, pos)),
            Kind::Address(link) => self.emit(Ins::linked(Op::Lofsa, link, pos)),
            Kind::Class(number) => self.emit(Ins::new(Op::Class, number, pos)),
            Kind::SelfObject => self.op(Op::SelfId, pos),
            Kind::Load(place) => self.access(Action::Load, place, false, pos),
            Kind::Increment(place) => self.access(Action::Increment, place, false, pos),
            Kind::Decrement(place) => self.access(Action::Decrement, place, false, pos),
            Kind::Pointer(place) => self.pointer(place, pos),
            Kind::Assign(place, value) => self.assign(place, value, pos),
            Kind::Update(place, op, value) => self.update(place, op, value, pos),
            Kind::Operation(Operator::Logic(_), _) => self.logic(expression, want),
            Kind::Operation(operator, operands) => self.operation(operator, operands, pos),
            Kind::Cond(choice) => self.cond(choice, want, pos),
            Kind::Switch(subject, choice) => self.switch(subject, choice, want),
            Kind::Loop(repeated) => self.repeat(repeated, want, pos),
            Kind::Leave {
                level,
                continues,
                condition,
            } => self.leave(level, continues, condition, want, pos),
            Kind::Return(value) => {
                value.into_iter().for_each(|value| self.value(value));
                self.op(Op::Ret, pos);
            }
            Kind::Call(callee, arguments) => self.call(callee, arguments, pos),
            Kind::Send(send) => self.send(send, pos),
            Kind::Rest(first) => self.emit(Ins::new(Op::Rest, first, pos)),
            Kind::Assembly(lines) => self.assembly(lines),
        }
    }

    pub(super) fn push(&mut self, expression: &Expr<'a>) {
        let pos = expression.pos;
        match expression.kind {
            Kind::Rest(_) => self.value(expression),
            Kind::Number(value) if self.optimise => self.push_number(value, pos),
            Kind::Address(link) if self.optimise => self.emit(Ins::linked(Op::Lofss, link, pos)),
            Kind::SelfObject if self.optimise => self.op(Op::PushSelf, pos),
            Kind::Load(place) if self.optimise => self.access(Action::Load, place, true, pos),
            Kind::Increment(place) if self.optimise => {
                self.access(Action::Increment, place, true, pos)
            }
            Kind::Decrement(place) if self.optimise => {
                self.access(Action::Decrement, place, true, pos)
            }
            _ => {
                self.value(expression);
                self.op(Op::Push, self.last_pos);
            }
        }
    }

    pub(super) fn push_number(&mut self, value: u16, pos: Pos) {
        self.emit(match self.optimise {
            true => Ins::push_number(value, pos),
            false => Ins::new(Op::Pushi, value, pos),
        });
    }

    fn operation(&mut self, operator: Operator, operands: &[Expr<'a>], pos: Pos) {
        match (operator, operands) {
            (Operator::Unary(op), [operand]) => {
                if op == Op::Not {
                    self.truth(operand)
                } else {
                    self.value(operand)
                }
                self.op(op, pos);
            }
            (Operator::Comparison(op), [_, _, _, ..]) => {
                let end = self.label();
                self.comparison_chain(op, operands, end, pos);
                self.place_label(end);
            }
            (Operator::Arithmetic(op) | Operator::Comparison(op), _) => {
                self.left_to_right(op, operands, pos)
            }
            _ => unreachable!("the operands were counted when the tree was built"),
        }
    }

    /// A constant is cheaper to push than to load, and a computed value the other way round.
    fn left_to_right(&mut self, op: Op, operands: &[Expr<'a>], pos: Pos) {
        let [first, second, more @ ..] = operands else {
            return self.value(&operands[0]);
        };
        let last = more.last().unwrap_or(second);
        let early = match (last.number(), op) {
            _ if !self.optimise => None,
            (Some(amount), Op::Sub) if !is_pushed_directly(first) => Some((
                Op::Add,
                Expr::new(Kind::Number(amount.wrapping_neg()), last.pos),
            )),
            (Some(_), _) => mirrored(op).map(|op| (op, *last)),
            (None, _)
                if more.is_empty()
                    && is_pushed_directly(second)
                    && !is_pushed_directly(first)
                    && self.can_swap(first, second) =>
            {
                mirrored(op).map(|op| (op, *last))
            }
            _ => None,
        };
        if let Some((mirror, early)) = early {
            self.push(&Expr { pos, ..early });
            self.left_to_right(op, &operands[..operands.len() - 1], pos);
            return self.op(mirror, pos);
        }
        self.push(first);
        for (index, operand) in operands[1..].iter().enumerate() {
            if index > 0 {
                self.op(Op::Push, pos);
            }
            self.value(operand);
            self.op(op, pos);
        }
    }

    /// Whether it makes no difference when `moved` is evaluated, before `other` or after it.
    pub(super) fn can_swap(&self, other: &Expr, moved: &Expr) -> bool {
        other.effects == Effects::NONE || self.is_unaffected(moved, other.effects)
    }

    pub(super) fn is_unaffected(&self, expression: &Expr, by: Effects) -> bool {
        let reads = |what: Effects| expression.effects.any(what);
        let exposed =
            reads(Effects::READS_SHARED) || self.own_address_taken && reads(Effects::READS_OWN);
        let changed = reads(Effects::READS_SHARED | Effects::READS_OWN) && by.any(Effects::WRITES)
            || exposed && by.any(Effects::CALLS);
        expression.is_pure() && !changed
    }
}

fn is_pushed_directly(expression: &Expr) -> bool {
    matches!(
        expression.kind,
        Kind::Number(_)
            | Kind::Address(_)
            | Kind::SelfObject
            | Kind::Load(_)
            | Kind::Increment(_)
            | Kind::Decrement(_)
    )
}

/// The operator that gives the same result with its operands exchanged.
pub fn mirrored(op: Op) -> Option<Op> {
    Some(match op {
        Op::Gt => Op::Lt,
        Op::Lt => Op::Gt,
        Op::Ge => Op::Le,
        Op::Le => Op::Ge,
        Op::Ugt => Op::Ult,
        Op::Ult => Op::Ugt,
        Op::Uge => Op::Ule,
        Op::Ule => Op::Uge,
        Op::Eq | Op::Ne => op,
        _ => return is_commutative(op).then_some(op),
    })
}
