//! Conditions: code that branches on an expression's truth without always computing its value.

use sci_format::opcode::Op;

use super::{Generator, Label, Want, mirrored};
use crate::code::Ins;
use crate::parse::operator::{Logic, Operator};
use crate::source::Pos;
use crate::tree::{Expr, Kind, Slot};

/// What the accumulator must hold after a test, because the code that follows may pass it on.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Keep {
    Nothing,
    /// Zero, if the test fails.
    Zero,
    /// The test's value, either way.
    Value,
}

impl<'a> Generator<'_, 'a> {
    /// Goes to `target` if the truth of `test` is `when`, and otherwise falls through.
    pub(super) fn branch(&mut self, test: &Expr<'a>, when: bool, target: Label, keep: Keep) {
        if self.optimise
            && keep != Keep::Value
            && self.branch_without_value(test, when, target, keep)
        {
            return;
        }
        self.value(test);
        self.branch_op(if when { Op::Bt } else { Op::Bnt }, target);
    }

    fn branch_without_value(
        &mut self,
        test: &Expr<'a>,
        when: bool,
        target: Label,
        keep: Keep,
    ) -> bool {
        if let Some((argc, any)) = self.count_test(test)
            && (any || keep == Keep::Nothing)
        {
            self.branch(&argc, when == any, target, keep);
            return true;
        }
        let negated = test.negated();
        match (test.kind, negated, negated.and_then(Expr::negated)) {
            (Kind::Number(value), ..) => {
                if value == 0 && keep == Keep::Zero {
                    self.emit(Ins::new(Op::Ldi, 0, test.pos));
                }
                if (value != 0) == when {
                    self.jump(target);
                }
            }
            (_, _, Some(same)) => self.branch(same, when, target, keep),
            (_, Some(opposite), _) if keep == Keep::Nothing => {
                self.branch(opposite, !when, target, keep)
            }
            (Kind::Operation(Operator::Logic(logic), [earlier @ .., last]), ..) => {
                let after = self.label();
                let decided = if logic.decided_by() == when {
                    target
                } else {
                    after
                };
                for operand in earlier {
                    self.branch(
                        operand,
                        logic.decided_by(),
                        decided,
                        if logic == Logic::And {
                            keep
                        } else {
                            Keep::Nothing
                        },
                    );
                }
                self.branch(last, when, target, keep);
                self.place_label(after);
            }
            _ => return false,
        }
        true
    }

    /// `argc`, if the test asks only whether there are arguments, and the answer if there are.
    fn count_test(&self, test: &Expr<'a>) -> Option<(Expr<'a>, bool)> {
        let Kind::Operation(Operator::Comparison(op), &[left, right]) = test.kind else {
            return None;
        };
        let (argc, op, limit) = match left.number() {
            Some(limit) => (right, mirrored(op)?, limit),
            None => (left, op, right.number()?),
        };
        let any = match (op, limit) {
            (Op::Gt, 0) | (Op::Ge, 1) => true,
            (Op::Le, 0) | (Op::Lt, 1) => false,
            _ => return None,
        };
        (argc.loaded() == Some(Slot::ARGC) && !self.changes_argc).then_some((argc, any))
    }

    /// Leaves zero in the accumulator if the expression is false, and anything else if it is true.
    pub(super) fn truth(&mut self, expression: &Expr<'a>) {
        match (
            expression.logic(),
            expression.negated().and_then(Expr::negated),
        ) {
            (Some((logic, operands)), _) => self.short_circuit(logic, operands, Self::truth),
            (_, Some(same)) if self.optimise => self.truth(same),
            _ => self.value(expression),
        }
    }

    /// Leaves what `operand` leaves for the deciding operand.
    fn short_circuit(
        &mut self,
        logic: Logic,
        operands: &[Expr<'a>],
        operand: fn(&mut Self, &Expr<'a>),
    ) {
        let Some((last, earlier)) = operands.split_last() else {
            return;
        };
        let end = self.label();
        for expression in earlier {
            if logic == Logic::And {
                self.branch(expression, false, end, Keep::Zero);
            } else {
                operand(self, expression);
                self.branch_op(Op::Bt, end);
            }
        }
        operand(self, last);
        self.join(end, operands[0].pos);
    }

    pub(super) fn logic(&mut self, expression: &Expr<'a>, want: Want) {
        let Some((logic, operands @ [earlier @ .., last])) = expression.logic() else {
            return;
        };
        if want == Want::Effect {
            let end = self.label();
            earlier
                .iter()
                .for_each(|operand| self.branch(operand, logic.decided_by(), end, Keep::Nothing));
            self.generate(last, want);
            self.join(end, operands[0].pos);
        } else if self.sierra {
            self.short_circuit(logic, operands, Self::value);
        } else {
            self.truth(expression);
            if !self.optimise || !truth_is_boolean(expression) {
                self.op(Op::Not, expression.pos);
                self.op(Op::Not, expression.pos);
            }
        }
    }

    /// `(< a b c)`: goes to `failed`, with zero, as soon as a pair before the last fails.
    pub(super) fn comparison_chain(
        &mut self,
        op: Op,
        operands: &[Expr<'a>],
        failed: Label,
        pos: Pos,
    ) {
        self.push(&operands[0]);
        for (index, operand) in operands[1..].iter().enumerate() {
            if index > 0 {
                self.branch_op(Op::Bnt, failed);
                self.op(Op::Pprev, pos);
            }
            self.value(operand);
            self.op(op, pos);
        }
    }
}

/// Whether [`Generator::truth`] leaves only 0 or 1 for this.
fn truth_is_boolean(expression: &Expr) -> bool {
    match expression.kind {
        Kind::Number(value) => value <= 1,
        Kind::Operation(Operator::Comparison(_), _) => true,
        Kind::Operation(Operator::Logic(Logic::And), [.., last]) => truth_is_boolean(last),
        Kind::Operation(Operator::Logic(Logic::Or), operands) => {
            operands.iter().all(truth_is_boolean)
        }
        _ => expression
            .negated()
            .is_some_and(|operand| operand.negated().is_none_or(truth_is_boolean)),
    }
}
