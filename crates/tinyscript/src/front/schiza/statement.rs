//! Turns SCHIZA statements into instructions.
//!
//! Throughout, `may_be_last` says that an expression statement has to keep its value, since the
//! proc might run off its end before another one.

use super::tree::{Expression, Loop, Name, Statement, Storage, Type};
use super::{Compiler, Exits, Variable};
use crate::Span;
use crate::front::{Parsed, error};
use crate::library::bytes;
use crate::runtime::Value;
use crate::runtime::program::{Instruction, Walk};
use std::collections::HashMap;

impl<'a> Compiler<'a> {
    pub(super) fn statement(
        &mut self,
        statement: &'a Statement<'a>,
        may_be_last: bool,
    ) -> Parsed<()> {
        let mark = self.code.mark();
        match statement {
            // The registers of local variables stay taken until their block ends.
            Statement::Declare(storage, variables) => {
                return variables
                    .iter()
                    .try_for_each(|(name, value)| self.declare(*storage, *name, value.as_ref()));
            }
            Statement::Expression(expression) => {
                self.expression_statement(expression, may_be_last)?
            }
            Statement::Block(statements) => self.scoped(|this| {
                statements
                    .iter()
                    .try_for_each(|statement| this.statement(statement, may_be_last))
            })?,
            Statement::If { arms, otherwise } => {
                self.conditional(arms, otherwise.as_deref(), may_be_last)?
            }
            Statement::Loop(parts) => self.scoped(|this| this.repeat(parts, may_be_last))?,
            Statement::Walk(hash, body) => {
                self.scoped(|this| this.walk(*hash, body, may_be_last))?
            }
            Statement::Leave {
                continues,
                levels,
                span,
            } => self.leave(*continues, *levels, *span)?,
            Statement::Return(_, span) if self.last_value.is_none() => {
                return error(*span, "`return` outside a proc");
            }
            Statement::Return(value, _) => {
                let value = value.as_ref().map(|value| self.value(value)).transpose()?;
                self.code.emit(Instruction::Return(
                    value.map_or(self.void, |value| value.register),
                ));
            }
        }
        self.code.release(mark);
        Ok(())
    }

    fn scoped(&mut self, compile: impl FnOnce(&mut Self) -> Parsed<()>) -> Parsed<()> {
        let mark = self.code.mark();
        self.scopes.push(HashMap::new());
        compile(self)?;
        self.scopes.pop();
        self.code.release(mark);
        Ok(())
    }

    /// The statement under an `if` or a loop is a block even without braces.
    fn body(&mut self, statement: &'a Statement<'a>, may_be_last: bool) -> Parsed<()> {
        self.scoped(|this| this.statement(statement, may_be_last))
    }

    fn expression_statement(&mut self, expression: &Expression, may_be_last: bool) -> Parsed<()> {
        let Some(last_value) = self.last_value.filter(|_| may_be_last) else {
            return self.effect(expression);
        };
        if expression.has_effects {
            // A second reference from the pass before would make every change copy the string.
            let zero = self.code.integer(0);
            self.code.copy(last_value, zero);
        }
        let value = self.value(expression)?;
        self.code.copy(last_value, value.register);
        Ok(())
    }

    fn declare(
        &mut self,
        storage: Storage,
        name: Name<'a>,
        value: Option<&Expression>,
    ) -> Parsed<()> {
        let is_global = self.scopes.len() == 1;
        let register = if is_global {
            self.code.register(Value::Int(0))
        } else {
            self.code.temporary()
        };
        let (variable, mark) = (Variable { register, storage }, self.code.mark());
        match (storage, value) {
            (_, None) => self.reset(variable),
            (Storage::Scalar(kind), Some(value)) => self.store(value, register, kind)?,
            (Storage::Hash(_), Some(value)) => {
                return error(value.span, "a hash starts empty and takes no value");
            }
        }
        self.code.release(mark);
        self.bind(name, variable)
    }

    /// Gives a variable the value that it starts with.
    pub(super) fn reset(&mut self, Variable { register, storage }: Variable) {
        let (Storage::Scalar(kind) | Storage::Hash(kind)) = storage;
        let initial = self.initial(kind);
        match storage {
            Storage::Scalar(_) => self.code.copy(register, initial),
            Storage::Hash(_) => self.code.native(register, bytes::new_hash, &[initial]),
        }
    }

    fn conditional(
        &mut self,
        arms: &'a [(Expression<'a>, Statement<'a>)],
        otherwise: Option<&'a Statement<'a>>,
        may_be_last: bool,
    ) -> Parsed<()> {
        let end = self.code.label();
        for (index, (condition, body)) in arms.iter().enumerate() {
            let next = self.code.label();
            self.branch(condition, false, next)?;
            self.body(body, may_be_last)?;
            if otherwise.is_some() || index + 1 < arms.len() {
                self.code.jump(end);
            }
            self.code.place(next);
        }
        if let Some(body) = otherwise {
            self.body(body, may_be_last)?;
        }
        self.code.place(end);
        Ok(())
    }

    /// The test comes after the body, so that a pass takes one jump.
    fn repeat(&mut self, parts: &'a Loop<'a>, may_be_last: bool) -> Parsed<()> {
        let [test, next, end] = [(); 3].map(|()| self.code.label());
        if let Some(start) = &parts.start {
            self.statement(start, false)?;
        }
        if parts.tests_first {
            self.code.jump(test);
        }
        let top = self.code.here();
        self.loop_body(&parts.body, Exits { end, next }, may_be_last)?;
        self.code.place(next);
        if let Some(step) = &parts.step {
            self.effect(step)?;
        }
        self.code.place(test);
        match &parts.condition {
            Some(condition) => self.branch(condition, true, top)?,
            None => self.code.jump(top),
        }
        self.code.place(end);
        Ok(())
    }

    fn loop_body(
        &mut self,
        body: &'a Statement<'a>,
        exits: Exits,
        may_be_last: bool,
    ) -> Parsed<()> {
        self.loops.push(exits);
        self.body(body, may_be_last)?;
        self.loops.pop();
        Ok(())
    }

    fn walk(&mut self, name: Name, body: &'a Statement<'a>, may_be_last: bool) -> Parsed<()> {
        let Variable {
            register: hash,
            storage: Storage::Hash(kind),
        } = self.variable(name)?
        else {
            return error(name.span, format!("`{}` is not a hash", name.text));
        };
        let [next, end, key, value] = [(); 4].map(|()| self.code.temporary());
        for (text, register, kind) in [("$key", key, Type::String), ("$val", value, kind)] {
            self.bind(
                Name { text, ..name },
                Variable {
                    register,
                    storage: Storage::Scalar(kind),
                },
            )?;
        }
        let walk = Box::new(Walk {
            hash,
            next,
            end,
            key,
            value,
        });
        self.code.span = name.span;
        self.code.emit(Instruction::BeginWalk(walk.clone()));
        let exits = Exits {
            next: self.code.here(),
            end: self.code.label(),
        };
        self.code.emit(Instruction::Walk(walk, exits.end));
        self.loop_body(body, exits, may_be_last)?;
        self.code.jump(exits.next);
        self.code.place(exits.end);
        Ok(())
    }

    fn leave(&mut self, continues: bool, levels: i64, span: Span) -> Parsed<()> {
        let outward = usize::try_from(levels - 1).ok();
        let Some(exits) = outward.and_then(|outward| self.loops.iter().rev().nth(outward)) else {
            return error(
                span,
                match self.loops.len() {
                    0 => "this is not inside a loop".to_owned(),
                    1 => "the level must be 1, since this is inside one loop".to_owned(),
                    depth => format!(
                        "the level must be from 1 to {depth}, the number of loops around this"
                    ),
                },
            );
        };
        self.code
            .jump(if continues { exits.next } else { exits.end });
        Ok(())
    }
}
