//! `switch`, in whichever of three shapes takes the fewest bytes.

use sci_format::opcode::Op;

use super::{Generator, Want};
use crate::parse::operator::Operator;
use crate::tree::{Choice, Clause, Expr, Kind, Place};

impl<'a> Generator<'_, 'a> {
    pub(super) fn switch(&mut self, subject: &Expr<'a>, choice: &Choice<'a>, want: Want) {
        if choice.clauses.is_empty() {
            self.generate(subject, Want::Effect);
            return self.cond(choice, want, subject.pos);
        }
        let cases: Option<Vec<u16>> = choice
            .clauses
            .iter()
            .map(|clause| clause.test.number())
            .collect();
        let Some(cases) = cases.filter(|_| self.optimise) else {
            return self.switch_on_stack(subject, choice, want);
        };
        let variable = match subject.kind {
            Kind::Load(place)
            | Kind::Assign(place, _)
            | Kind::Increment(place)
            | Kind::Decrement(place) => place.direct(),
            _ => None,
        };
        // Bytes, apart from the subject's value and the branches, which all shapes have.
        let on_stack = 4 * cases.len() + usize::from(subject.loaded().is_none())
            - if cases[0] == 0 { 3 } else { 0 };
        let compared = variable.map_or(usize::MAX, |_| {
            cases
                .iter()
                .map(|&case| comparison_size(case))
                .sum::<usize>()
                - 2
        });
        // In a loop speed counts for more, and interpreters are quicker with comparisons.
        let counted = if self.loops.is_empty() {
            countdown_size(&cases) + if self.most_temporaries == 0 { 2 } else { 0 }
        } else {
            usize::MAX
        };
        let temporaries = self.temporaries;
        let tests = match variable {
            Some(slot) if compared <= on_stack.min(counted) => {
                self.comparisons(subject, Place::plain(slot), choice, &cases)
            }
            _ if counted < on_stack => self.countdown(subject, choice, &cases),
            _ => return self.switch_on_stack(subject, choice, want),
        };
        // The counter is free again for the subject, which runs before it is set, and for the bodies.
        self.temporaries = temporaries;
        let clauses: Vec<Clause> = tests
            .into_iter()
            .zip(choice.clauses)
            .map(|(test, clause)| Clause { test, ..*clause })
            .collect();
        self.cond(
            &Choice {
                clauses: self.arena.alloc_slice_copy(&clauses),
                ..*choice
            },
            want,
            subject.pos,
        );
    }

    fn equals(&self, left: Expr<'a>, value: u16) -> Expr<'a> {
        let operation = match value {
            0 => Kind::Operation(Operator::Unary(Op::Not), self.arena.alloc([left])),
            _ => Kind::Operation(
                Operator::Comparison(Op::Eq),
                self.arena
                    .alloc([left, Expr::new(Kind::Number(value), left.pos)]),
            ),
        };
        Expr::new(operation, left.pos)
    }

    /// Reads the subject's variable again for each case. The optimiser drops the first such load.
    fn comparisons(
        &mut self,
        subject: &Expr<'a>,
        variable: Place<'a>,
        choice: &Choice<'a>,
        cases: &[u16],
    ) -> Vec<Expr<'a>> {
        self.value(subject);
        let load = |clause: &Clause| Expr::new(Kind::Load(variable), clause.test.pos);
        (choice.clauses.iter().zip(cases))
            .map(|(clause, &case)| self.equals(load(clause), case))
            .collect()
    }

    /// Keeps the subject in a temporary, and counts it down to zero through consecutive cases.
    fn countdown(
        &mut self,
        subject: &Expr<'a>,
        choice: &Choice<'a>,
        cases: &[u16],
    ) -> Vec<Expr<'a>> {
        let counter = self.new_temporary();
        let start = match cases[0] {
            0 | 1 => *subject,
            first => {
                let operands = self.arena.alloc([
                    *subject,
                    Expr::new(Kind::Number(first.wrapping_neg()), subject.pos),
                ]);
                Expr::new(
                    Kind::Operation(Operator::Arithmetic(Op::Add), operands),
                    subject.pos,
                )
            }
        };
        let pos = choice.clauses[0].test.pos;
        let assigned = Expr::new(Kind::Assign(counter, self.arena.alloc(start)), pos);
        let first = match cases[0] {
            1 => {
                self.generate(&assigned, Want::Effect);
                Expr::new(Kind::Decrement(counter), pos)
            }
            _ => assigned,
        };
        let (mut tests, mut taken_off) = (vec![self.equals(first, 0)], cases[0]);
        for (clause, &case) in choice.clauses.iter().zip(cases).skip(1) {
            tests.push(match case.wrapping_sub(taken_off) {
                1 => {
                    taken_off = case;
                    self.equals(Expr::new(Kind::Decrement(counter), clause.test.pos), 0)
                }
                left => self.equals(Expr::new(Kind::Load(counter), clause.test.pos), left),
            });
        }
        tests
    }

    /// Keeps the subject on the stack. Optimised, the last comparison consumes it.
    fn switch_on_stack(&mut self, subject: &Expr<'a>, choice: &Choice<'a>, want: Want) {
        let (tidy, end) = (self.label(), self.label());
        let count = choice.clauses.len();
        let first = &choice.clauses[0];
        let starts_at_zero = self.optimise
            && count > 1
            && first.test.number() == Some(0)
            && !self.passes_value_on(first.body, want);
        if starts_at_zero {
            self.value(subject);
            self.op(Op::Push, subject.pos);
        } else {
            self.push(subject);
        }
        for (index, clause) in choice.clauses.iter().enumerate() {
            let (next, later) = (self.label(), count - index - 1);
            let consumes = self.optimise && later == 0;
            if index == 0 && starts_at_zero {
                self.last_pos = clause.test.pos;
                self.branch_op(Op::Bt, next);
            } else {
                if !consumes {
                    self.op(Op::Dup, clause.test.pos);
                }
                self.value(&clause.test);
                self.op(Op::Eq, clause.test.pos);
                self.branch_op(Op::Bnt, next);
            }
            self.sequence(clause.body, want);
            if self.optimise && later == 1 {
                self.join(tidy, subject.pos);
                self.op(Op::Toss, self.last_pos);
                self.depth += 1;
            }
            self.jump(if self.optimise && later <= 1 {
                end
            } else {
                tidy
            });
            self.place_label(next);
        }
        self.sequence(choice.otherwise, want);
        if !self.optimise {
            self.join(tidy, subject.pos);
            self.op(Op::Toss, self.last_pos);
        }
        self.join(end, subject.pos);
    }
}

/// The bytes that compare a variable with a case, if the case fits one byte.
fn comparison_size(case: u16) -> usize {
    match case {
        0 => 2,
        1 | 2 => 4,
        _ => 5,
    }
}

fn countdown_size(cases: &[u16]) -> usize {
    let mut taken_off = cases[0];
    let later = cases[1..]
        .iter()
        .map(|&case| match case.wrapping_sub(taken_off) {
            1 => {
                taken_off = case;
                2
            }
            left => comparison_size(left),
        });
    let start = match cases[0] {
        0 => 2,
        1 => 4,
        _ => 5,
    };
    start + later.sum::<usize>()
}
