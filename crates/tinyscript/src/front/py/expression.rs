//! Turns Python expressions into instructions.

use super::parser::{Comparison, Expression, Kind};
use crate::builder::Builder;
use crate::library::text;
use crate::runtime::Value;
use crate::runtime::program::{Instruction, Label, Operands, Register};

impl Expression {
    /// A register that holds the value. It may be a variable's own, or a new temporary.
    pub fn value(&self, code: &mut Builder) -> Register {
        match &self.kind {
            Kind::Constant(Value::Int(number)) => code.integer(*number),
            Kind::Constant(value) => code.register(value.clone()),
            Kind::Variable(name) => code.variable(name),
            _ => {
                let to = code.temporary();
                self.store(code, to);
                to
            }
        }
    }

    /// Puts the value in `to`, writing it last, since the expression may read it.
    pub fn store(&self, code: &mut Builder, to: Register) {
        let mark = code.mark();
        match &self.kind {
            Kind::Constant(_) | Kind::Variable(_) => {
                let from = self.value(code);
                code.span = self.span;
                code.copy(to, from);
            }
            Kind::Arithmetic(first, rest) => {
                let (mut left, partial) = (first.value(code), code.temporary());
                for (index, (operator, operand)) in rest.iter().enumerate() {
                    let right = operand.value(code);
                    let result = if index + 1 == rest.len() { to } else { partial };
                    code.span = self.span.to(operand.span);
                    code.exact(result, left, *operator, right);
                    left = result;
                }
            }
            Kind::Comparison(..) | Kind::Not(_) => {
                let truths = [true, false].map(|truth| Expression {
                    kind: Kind::Constant(Value::Bool(truth)),
                    span: self.span,
                });
                self.choose(code, to, &truths[0], &truths[1]);
            }
            Kind::Conditional(parts) => parts[0].choose(code, to, &parts[1], &parts[2]),
            Kind::Logic { decisive, operands } => {
                let (result, done) = (code.temporary(), code.label());
                for operand in operands {
                    operand.store(code, result);
                    code.jump_if(result, *decisive, done);
                }
                code.place(done);
                code.copy(to, result);
            }
            Kind::Index(parts) => {
                let (left, right) = (parts[0].value(code), parts[1].value(code));
                code.span = self.span;
                code.emit(Instruction::Get(Operands { to, left, right }));
            }
            Kind::Call(function, arguments) => {
                let arguments: Vec<_> = arguments
                    .iter()
                    .map(|argument| argument.value(code))
                    .collect();
                code.span = self.span;
                code.native(to, *function, &arguments);
            }
        }
        code.release(mark);
    }

    /// Puts `yes` in `to` if this expression is true, else `no`.
    fn choose(&self, code: &mut Builder, to: Register, yes: &Expression, no: &Expression) {
        let (otherwise, done) = (code.label(), code.label());
        self.branch(code, false, otherwise);
        yes.store(code, to);
        code.jump(done);
        code.place(otherwise);
        no.store(code, to);
        code.place(done);
    }

    /// Jumps to `target` if the expression's truth is `when`.
    pub fn branch(&self, code: &mut Builder, when: bool, target: Label) {
        let (mark, skip) = (code.mark(), code.label());
        // In a run of tests, each but the last can settle the result only one way.
        let exit = |is_last: bool, decisive: bool| match is_last || decisive == when {
            true => (when, target),
            false => (decisive, skip),
        };
        match &self.kind {
            Kind::Not(operand) => operand.branch(code, !when, target),
            Kind::Logic { decisive, operands } => {
                for (index, operand) in operands.iter().enumerate() {
                    let (when, target) = exit(index + 1 == operands.len(), *decisive);
                    operand.branch(code, when, target);
                }
            }
            Kind::Comparison(first, rest) => {
                let mut left = first.value(code);
                for (index, (comparison, operand)) in rest.iter().enumerate() {
                    let (when, target) = exit(index + 1 == rest.len(), false);
                    let right = operand.value(code);
                    code.span = self.span;
                    comparison.branch(code, [left, right], when, target);
                    left = right;
                }
            }
            _ => {
                let value = self.value(code);
                code.span = self.span;
                code.jump_if(value, when, target);
            }
        }
        code.place(skip);
        code.release(mark);
    }
}

impl Comparison {
    fn branch(self, code: &mut Builder, [left, right]: [Register; 2], when: bool, target: Label) {
        match self {
            Comparison::Order(relation) => code.branch(left, relation.being(when), right, target),
            Comparison::Within(expected) => {
                let found = code.temporary();
                code.native(found, text::contains, &[left, right]);
                code.jump_if(found, expected == when, target);
            }
        }
    }
}
