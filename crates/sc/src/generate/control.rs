//! Sequences, conditionals and loops.

use sci_format::opcode::Op;

use super::condition::Keep;
use super::{Generator, OpenLoop, Want};
use crate::code::Ins;
use crate::parse::operator::Operator;
use crate::source::Pos;
use crate::tree::{Choice, Expr, Kind, Loop};

impl<'a> Generator<'_, 'a> {
    pub(super) fn sequence(&mut self, expressions: &[Expr<'a>], want: Want) {
        for (index, expression) in expressions.iter().enumerate() {
            let passed_on = self.passes_value_on(&expressions[index + 1..], want);
            self.generate(
                expression,
                if passed_on { Want::Value } else { Want::Effect },
            );
        }
    }

    /// Whether a sequence hands on the value that it finds in the accumulator, instead of making one.
    pub(super) fn passes_value_on(&self, expressions: &[Expr], want: Want) -> bool {
        match expressions.first().map(|first| first.kind) {
            None => want == Want::Value,
            Some(Kind::Return(None) | Kind::Assembly(_)) => true,
            Some(Kind::Leave {
                level,
                continues: false,
                condition: None,
            }) => self.loops[self.loops.len() - level].want == Want::Value,
            Some(_) => false,
        }
    }

    pub(super) fn cond(&mut self, choice: &Choice<'a>, want: Want, pos: Pos) {
        let end = self.label();
        if choice.clauses.is_empty() && self.passes_value_on(choice.otherwise, want) {
            self.emit(Ins::new(Op::Ldi, 0, pos));
        }
        for (index, clause) in choice.clauses.iter().enumerate() {
            let is_last = index + 1 == choice.clauses.len();
            let keep = match self.passes_value_on(clause.body, want) {
                true => Keep::Value,
                false if is_last && self.passes_value_on(choice.otherwise, want) => Keep::Zero,
                false => Keep::Nothing,
            };
            let next = self.label();
            self.branch(&clause.test, false, next, keep);
            self.sequence(clause.body, want);
            if !is_last || !choice.otherwise.is_empty() {
                self.jump(end);
            }
            self.place_label(next);
        }
        self.sequence(choice.otherwise, want);
        self.join(
            end,
            choice.clauses.first().map_or(pos, |first| first.test.pos),
        );
    }

    /// Optimised, the test stands at the bottom, so that each turn takes one branch and not two.
    pub(super) fn repeat(&mut self, repeated: &Loop<'a>, want: Want, pos: Pos) {
        let [top, next_turn, test, end] = [(); 4].map(|()| self.label());
        self.sequence(repeated.start, Want::Effect);
        self.last_pos = pos;
        self.loops.push(OpenLoop {
            next_turn,
            end,
            depth: self.depth,
            want,
        });
        let keep = match self.passes_value_on(repeated.body, Want::Effect) {
            true => Keep::Value,
            false if want == Want::Value => Keep::Zero,
            false => Keep::Nothing,
        };
        let (at_top, at_bottom) = if self.optimise {
            (None, repeated.test)
        } else {
            (repeated.test, None)
        };
        if at_bottom.is_some() && (keep == Keep::Value || !surely_entered(repeated)) {
            self.jump(test);
        }
        self.place_label(top);
        at_top
            .iter()
            .for_each(|condition| self.branch(condition, false, end, keep));
        self.sequence(repeated.body, Want::Effect);
        self.place_label(next_turn);
        self.sequence(repeated.step, Want::Effect);
        self.place_label(test);
        match &at_bottom {
            Some(condition) => self.branch(condition, true, top, keep),
            None => self.jump(top),
        }
        self.loops.pop();
        self.join(end, repeated.test.map_or(self.last_pos, |test| test.pos));
    }

    pub(super) fn leave(
        &mut self,
        level: usize,
        continues: bool,
        condition: Option<&Expr<'a>>,
        want: Want,
        pos: Pos,
    ) {
        let open = &self.loops[self.loops.len() - level];
        let target = if continues { open.next_turn } else { open.end };
        let (depth, left_behind) = (self.depth, self.depth - open.depth);
        let keep = match want {
            _ if !continues && open.want == Want::Value => Keep::Value,
            Want::Value => Keep::Zero,
            Want::Effect => Keep::Nothing,
        };
        let stay = self.label();
        match condition {
            Some(condition) if left_behind == 0 => {
                return self.branch(condition, true, target, keep);
            }
            Some(condition) => self.branch(condition, false, stay, keep),
            None => {}
        }
        self.last_pos = pos;
        (0..left_behind).for_each(|_| self.op(Op::Toss, pos));
        self.jump(target);
        self.depth = depth;
        self.place_label(stay);
    }
}

/// Whether the initialisation gives the tested variable a constant that passes the test.
fn surely_entered(repeated: &Loop) -> bool {
    let Some(Kind::Operation(Operator::Comparison(op), [variable, limit])) =
        repeated.test.map(|test| test.kind)
    else {
        return false;
    };
    let mut constants = repeated
        .start
        .iter()
        .rev()
        .map_while(|expression| match expression.kind {
            Kind::Assign(place, value) => Some((place.direct()?, value.number()?)),
            _ => None,
        });
    let start = constants.find(|(slot, _)| Some(*slot) == variable.loaded());
    start
        .zip(limit.number())
        .is_some_and(|((_, start), limit)| op.apply(start, limit) == Some(1))
}
