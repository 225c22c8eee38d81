//! Simplifies nodes as they are built, in the interpreter's own 16-bit arithmetic.

use sci_format::opcode::Op;

use super::Resolver;
use crate::diagnostic::Warning;
use crate::parse::operator::{Logic, Operator, is_commutative};
use crate::tree::{Expr, Kind, Place};

const NOT: Operator = Operator::Unary(Op::Not);

impl<'a> Resolver<'_, '_, 'a> {
    pub(super) fn operation(&mut self, operator: Operator, operands: &'a [Expr<'a>]) -> Kind<'a> {
        if let (Operator::Arithmetic(Op::Div | Op::Mod), [_, divisor]) = (operator, operands) {
            self.check_divisor(divisor);
        }
        let plain = Kind::Operation(operator, operands);
        if !self.optimise {
            return plain;
        }
        if operands.iter().all(|operand| operand.number().is_some()) {
            let sierra = self.script.program.session.options.sierra;
            return operator
                .apply(operands.iter().filter_map(Expr::number), sierra)
                .map_or(plain, Kind::Number);
        }
        let simpler = match (operator, operands) {
            (NOT, [operand]) => negation(operand),
            (Operator::Comparison(op @ (Op::Eq | Op::Ne)), [a, b]) => {
                self.comparison_with_zero(op, a, b)
            }
            (Operator::Arithmetic(op), _) if is_commutative(op) => {
                self.merge_constants(op, operands)
            }
            (Operator::Arithmetic(op), [left, right])
                if right.number() == Some((op == Op::Div).into()) && op != Op::Mod =>
            {
                Some(left.kind)
            }
            (Operator::Logic(logic), _) => self.drop_decided_operands(logic, operands),
            _ => None,
        };
        simpler.unwrap_or(plain)
    }

    fn check_divisor(&mut self, divisor: &Expr) {
        if divisor.number() == Some(0) {
            self.warn(
                Warning::DivisionByZero,
                divisor.pos,
                "this divides by zero, which stops the program",
            );
        }
    }

    fn negate(&mut self, operand: Expr<'a>) -> Expr<'a> {
        Expr::new(
            self.operation(NOT, self.arena.alloc([operand])),
            operand.pos,
        )
    }

    fn comparison_with_zero(&mut self, op: Op, a: &Expr<'a>, b: &Expr<'a>) -> Option<Kind<'a>> {
        let other = [(a, b), (b, a)]
            .into_iter()
            .find(|(zero, _)| zero.number() == Some(0))?
            .1;
        let is_zero = self.negate(*other);
        Some(if op == Op::Eq {
            is_zero.kind
        } else {
            self.negate(is_zero).kind
        })
    }

    /// Constants have no effects, so they can be gathered at the end without changing the order of anything.
    fn merge_constants(&mut self, op: Op, operands: &[Expr<'a>]) -> Option<Kind<'a>> {
        let identity = match op {
            Op::Mul => 1,
            Op::And => 0xffff,
            _ => 0,
        };
        let merged = operands
            .iter()
            .filter_map(Expr::number)
            .reduce(|a, b| op.apply(a, b).unwrap_or(0))?;
        let start = self.pending.len();
        self.pending
            .extend(operands.iter().filter(|operand| operand.number().is_none()));
        if merged != identity {
            self.pending
                .push(Expr::new(Kind::Number(merged), operands[0].pos));
        }
        Some(match self.finish_list(start) {
            [only] => only.kind,
            operands => Kind::Operation(Operator::Arithmetic(op), operands),
        })
    }

    /// Drops constants that decide nothing, and all that follows one that does.
    fn drop_decided_operands(&mut self, logic: Logic, operands: &[Expr<'a>]) -> Option<Kind<'a>> {
        operands.iter().find_map(Expr::number)?;
        let decides = |operand: &Expr| {
            operand
                .number()
                .is_some_and(|value| (value != 0) == logic.decided_by())
        };
        let last = operands
            .iter()
            .position(decides)
            .unwrap_or(operands.len() - 1);
        let start = self.pending.len();
        self.pending.extend(
            operands[..last]
                .iter()
                .filter(|operand| operand.number().is_none())
                .chain([&operands[last]]),
        );
        Some(Kind::Operation(
            Operator::Logic(logic),
            self.finish_list(start),
        ))
    }

    pub(super) fn assign(&self, place: Place<'a>, value: Expr<'a>) -> Kind<'a> {
        let stepped = match value.kind {
            Kind::Operation(Operator::Arithmetic(op), [left, right])
                if left.loaded().is_some() && left.loaded() == place.direct() =>
            {
                self.as_step(place, op, right)
            }
            _ => None,
        };
        stepped.unwrap_or_else(|| Kind::Assign(place, self.arena.alloc(value)))
    }

    pub(super) fn update(&mut self, place: Place<'a>, op: Op, value: Expr<'a>) -> Kind<'a> {
        if matches!(op, Op::Div | Op::Mod) {
            self.check_divisor(&value);
        }
        self.as_step(place, op, &value)
            .unwrap_or_else(|| Kind::Update(place, op, self.arena.alloc(value)))
    }

    fn as_step(&self, place: Place<'a>, op: Op, amount: &Expr) -> Option<Kind<'a>> {
        match (op, amount.number().filter(|_| self.optimise)? as i16) {
            (Op::Add, 1) | (Op::Sub, -1) => Some(Kind::Increment(place)),
            (Op::Add, -1) | (Op::Sub, 1) => Some(Kind::Decrement(place)),
            _ => None,
        }
    }
}

fn negation<'a>(operand: &Expr<'a>) -> Option<Kind<'a>> {
    let Kind::Operation(Operator::Comparison(op), pair @ [_, _]) = operand.kind else {
        return operand
            .negated()
            .filter(|inner| inner.negated().is_some())
            .map(|inner| inner.kind);
    };
    const OPPOSITES: [(Op, Op); 5] = [
        (Op::Eq, Op::Ne),
        (Op::Gt, Op::Le),
        (Op::Ge, Op::Lt),
        (Op::Ugt, Op::Ule),
        (Op::Uge, Op::Ult),
    ];
    let opposite = OPPOSITES
        .iter()
        .find_map(|&(a, b)| (op == a).then_some(b).or((op == b).then_some(a)))?;
    Some(Kind::Operation(Operator::Comparison(opposite), pair))
}
