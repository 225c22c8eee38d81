//! Turns SCHIZA expressions into instructions.

use super::tree::{Binary, Expression, Kind, Name, Storage, Type};
use super::{CallersWalk, Compiler, outside_walk};
use crate::error::suggestion;
use crate::front::{Parsed, error};
use crate::library::{bytes, check_arity};
use crate::runtime::program::{Call, Instruction, Label, Operands, Operator, Register};
use crate::{Diagnostic, Span};

/// Where a value is.
#[derive(Clone, Copy)]
pub(super) struct Operand {
    pub register: Register,
    /// Its type, if that is known before the run.
    pub kind: Option<Type>,
    /// The register is a variable's own, so a later assignment would change it.
    pub is_variable: bool,
}

impl Operand {
    pub fn fixed(register: Register, kind: Option<Type>) -> Operand {
        Operand {
            register,
            kind,
            is_variable: false,
        }
    }

    /// The type of `self OPERATOR right`, if the operation succeeds.
    pub fn result_type(self, operator: Operator, right: Operand) -> Option<Type> {
        if operator == Operator::Add {
            self.kind.or(right.kind)
        } else {
            Some(Type::Int)
        }
    }
}

/// A variable that the last instruction may write straight to, if the result has its type.
type Destination = Option<(Register, Type)>;

impl Compiler<'_> {
    pub(super) fn value(&mut self, expression: &Expression) -> Parsed<Operand> {
        self.evaluate(expression, None)
    }

    /// Evaluates for the effects alone.
    pub(super) fn effect(&mut self, expression: &Expression) -> Parsed<()> {
        match &expression.kind {
            Kind::Step {
                target, operator, ..
            } => self.step(target, *operator, false, expression.span),
            _ => self.value(expression),
        }
        .map(drop)
    }

    /// Puts a value in a variable of type `kind`.
    pub(super) fn store(
        &mut self,
        expression: &Expression,
        to: Register,
        kind: Type,
    ) -> Parsed<()> {
        let value = self.evaluate(expression, Some((to, kind)))?;
        self.code.span = expression.span;
        self.copy_checked(to, value, kind);
        Ok(())
    }

    pub(super) fn copy_checked(&mut self, to: Register, value: Operand, kind: Type) {
        if value.kind != Some(kind) {
            let model = self.initial(kind);
            self.code
                .native(to, bytes::checked, &[value.register, model]);
        } else if value.register != to {
            self.code.copy(to, value.register);
        }
    }

    /// Keeps a value as it is now, if what is evaluated `later` could change its variable.
    pub(super) fn kept(&mut self, value: Operand, later_effects: bool) -> Operand {
        if !(value.is_variable && later_effects) {
            return value;
        }
        let copy = self.code.temporary();
        self.code.copy(copy, value.register);
        Operand::fixed(copy, value.kind)
    }

    fn result(&mut self, kind: Option<Type>, destination: Destination) -> Operand {
        match destination {
            Some((register, wanted)) if kind == Some(wanted) => Operand::fixed(register, kind),
            _ => Operand::fixed(self.code.temporary(), kind),
        }
    }

    fn evaluate(&mut self, expression: &Expression, destination: Destination) -> Parsed<Operand> {
        let span = expression.span;
        Ok(match &expression.kind {
            Kind::Int(number) => Operand::fixed(self.code.integer(*number), Some(Type::Int)),
            Kind::String(bytes) => Operand::fixed(self.code.bytes(&bytes[..]), Some(Type::String)),
            Kind::Variable(text) => self.scalar(Name { text, span })?,
            Kind::Index(base, index) => self.element(base, index, destination, span)?,
            Kind::Call(name, arguments) => self.call(*name, arguments, span)?,
            Kind::Prefix(constant, operator, operand) => {
                let (constant, value) = (
                    self.code.integer(*constant),
                    self.typed(operand, Type::Int)?,
                );
                let result = self.result(Some(Type::Int), destination);
                self.code
                    .wrapping(result.register, constant, *operator, value.register);
                result
            }
            Kind::Not(_) | Kind::Logic { .. } => {
                let yes = self.code.label();
                self.branch(expression, true, yes)?;
                self.truth(yes, destination)
            }
            Kind::Binary(first, rest) => self.binary(first, rest, destination)?,
            Kind::Assign {
                target,
                operator,
                value,
            } => self.assign(target, *operator, value, span)?,
            Kind::Step {
                target,
                operator,
                gives_old_value,
            } => self.step(target, *operator, *gives_old_value, span)?,
        })
    }

    /// A value that has been checked to have type `kind`.
    fn typed(&mut self, expression: &Expression, kind: Type) -> Parsed<Operand> {
        let value = self.value(expression)?;
        if value.kind == Some(kind) {
            return Ok(value);
        }
        let checked = self.code.temporary();
        self.code.span = expression.span;
        self.copy_checked(checked, value, kind);
        Ok(Operand::fixed(checked, Some(kind)))
    }

    pub(super) fn scalar(&mut self, name: Name) -> Parsed<Operand> {
        let in_procedure = self.last_value.is_some();
        if matches!(name.text, "$key" | "$val") && in_procedure && self.find(name.text).is_none() {
            return Ok(self.callers_magic(name));
        }
        let variable = self.variable(name)?;
        match variable.storage {
            Storage::Scalar(kind) => Ok(Operand {
                register: variable.register,
                kind: Some(kind),
                is_variable: true,
            }),
            Storage::Hash(_) => error(
                name.span,
                format!("`{}` is a hash and needs a key", name.text),
            ),
        }
    }

    fn callers_magic(&mut self, name: Name) -> Operand {
        let (
            CallersWalk {
                running,
                key,
                value,
            },
            walking,
        ) = (self.callers_walk, self.code.label());
        self.code.jump_if(running, true, walking);
        self.code
            .fail(Diagnostic::new(name.span, outside_walk(name.text)));
        self.code.place(walking);
        Operand::fixed(if name.text == "$key" { key } else { value }, None)
    }

    /// The register and entry type of the hash that `expression` names, if it names one.
    pub(super) fn hash(&self, expression: &Expression) -> Option<(Register, Type)> {
        let Kind::Variable(name) = expression.kind else {
            return None;
        };
        let variable = self.find(name)?;
        let Storage::Hash(kind) = variable.storage else {
            return None;
        };
        Some((variable.register, kind))
    }

    fn element(
        &mut self,
        base: &Expression,
        index: &Expression,
        destination: Destination,
        span: Span,
    ) -> Parsed<Operand> {
        let hash = self.hash(base);
        let result = self.result(Some(hash.map_or(Type::Int, |it| it.1)), destination);
        let mark = self.code.mark();
        let left = match hash {
            Some((hash, _)) => hash,
            None => {
                let string = self.value(base)?;
                self.kept(string, index.has_effects).register
            }
        };
        let right = self.value(index)?.register;
        self.code.span = span;
        self.code.emit(Instruction::Get(Operands {
            to: result.register,
            left,
            right,
        }));
        self.code.release(mark);
        Ok(result)
    }

    /// 0 where the code falls through, and 1 where it jumps to `yes`.
    fn truth(&mut self, yes: Label, destination: Destination) -> Operand {
        let (result, done) = (self.result(Some(Type::Int), destination), self.code.label());
        let (zero, one) = (self.code.integer(0), self.code.integer(1));
        self.code.copy(result.register, zero);
        self.code.jump(done);
        self.code.place(yes);
        self.code.copy(result.register, one);
        self.code.place(done);
        result
    }

    fn binary(
        &mut self,
        first: &Expression,
        rest: &[(Binary, Expression)],
        destination: Destination,
    ) -> Parsed<Operand> {
        let mut left = self.value(first)?;
        let partial = self.code.temporary();
        for (index, (operator, operand)) in rest.iter().enumerate() {
            let mark = self.code.mark();
            left = self.kept(left, operand.has_effects);
            let right = self.value(operand)?;
            let kind = match *operator {
                Binary::Arithmetic(operator) => left.result_type(operator, right),
                Binary::Comparison(_) => Some(Type::Int),
            };
            let to = match destination {
                Some((register, wanted)) if index + 1 == rest.len() && kind == Some(wanted) => {
                    register
                }
                _ => partial,
            };
            self.code.span = first.span.to(operand.span);
            match *operator {
                Binary::Arithmetic(operator) => {
                    self.code
                        .wrapping(to, left.register, operator, right.register)
                }
                Binary::Comparison(relation) => {
                    let yes = self.code.label();
                    self.code
                        .branch(left.register, relation, right.register, yes);
                    self.truth(yes, Some((to, Type::Int)));
                }
            }
            left = Operand::fixed(to, kind);
            self.code.release(mark);
        }
        Ok(left)
    }

    /// Jumps to `target` if the expression's truth is `when`.
    pub(super) fn branch(
        &mut self,
        expression: &Expression,
        when: bool,
        target: Label,
    ) -> Parsed<()> {
        let mark = self.code.mark();
        if let Kind::Binary(first, rest) = &expression.kind
            && let [earlier @ .., (Binary::Comparison(relation), last)] = &rest[..]
        {
            let left = self.binary(first, earlier, None)?;
            let (left, right) = (self.kept(left, last.has_effects), self.value(last)?);
            self.code.span = expression.span;
            self.code
                .branch(left.register, relation.being(when), right.register, target);
        } else if let Kind::Logic { decisive, operands } = &expression.kind {
            let skip = self.code.label();
            for (index, operand) in operands.iter().enumerate() {
                match index + 1 == operands.len() || *decisive == when {
                    true => self.branch(operand, when, target)?,
                    false => self.branch(operand, *decisive, skip)?,
                }
            }
            self.code.place(skip);
        } else if let Kind::Not(operand) = &expression.kind {
            self.branch(operand, !when, target)?;
        } else {
            let value = self.value(expression)?;
            self.code.jump_if(value.register, when, target);
        }
        self.code.release(mark);
        Ok(())
    }

    /// Evaluates from left to right, checking each argument that has one of `types`.
    fn arguments(
        &mut self,
        arguments: &[Expression],
        types: &[(Type, Name)],
    ) -> Parsed<Vec<Register>> {
        let last_effect = arguments.iter().rposition(|argument| argument.has_effects);
        let mut registers = Vec::new();
        for (index, argument) in arguments.iter().enumerate() {
            let value = match types.get(index) {
                Some(&(kind, _)) => self.typed(argument, kind)?,
                None => self.value(argument)?,
            };
            registers.push(self.kept(value, Some(index) < last_effect).register);
        }
        Ok(registers)
    }

    fn call(&mut self, name: Name, arguments: &[Expression], span: Span) -> Parsed<Operand> {
        let takes = |arity| {
            check_arity(name.text, &arity, arguments.len()).or_else(|message| error(span, message))
        };
        let (to, mark) = (self.code.temporary(), self.code.mark());
        let mut kind = None;
        if let Some(&(callee, procedure)) = self.procedures.get(name.text) {
            takes(procedure.parameters.len()..=procedure.parameters.len())?;
            let arguments = self.arguments(arguments, &procedure.parameters)?;
            self.code.span = span;
            self.call_procedure(Call {
                callee,
                arguments,
                to,
            });
        } else if let Some(entry) = bytes::FUNCTIONS
            .iter()
            .find(|entry| entry.name == name.text)
        {
            takes(entry.arity.clone())?;
            let arguments = self.arguments(arguments, &[])?;
            self.code.span = span;
            self.code.native(to, entry.function, &arguments);
            kind = matches!(name.text, "atoi" | "strlen").then_some(Type::Int);
        } else {
            let builtins = bytes::FUNCTIONS.iter().map(|entry| entry.name);
            let hint = suggestion(name.text, builtins.chain(self.procedures.keys().copied()));
            return error(name.span, format!("there is no proc `{}`{hint}", name.text));
        }
        self.code.release(mark);
        Ok(Operand::fixed(to, kind))
    }

    /// During a walk, lends its `$key` and `$val` to the proc.
    fn call_procedure(&mut self, call: Call<usize>) {
        let mut saved = Vec::new();
        if let (Some(own_key), Some(own_value)) = (self.find("$key"), self.find("$val")) {
            let (
                CallersWalk {
                    running,
                    key,
                    value,
                },
                yes,
            ) = (self.callers_walk, self.code.integer(1));
            for (shared, own) in [
                (running, yes),
                (key, own_key.register),
                (value, own_value.register),
            ] {
                let outer = self.code.temporary();
                self.code.copy(outer, shared);
                self.code.copy(shared, own);
                saved.push((shared, outer));
            }
        }
        self.code.emit(Instruction::Call(Box::new(call)));
        for (shared, outer) in saved {
            self.code.copy(shared, outer);
        }
    }
}
