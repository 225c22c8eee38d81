//! Assignment in SCHIZA: to a variable, a hash entry or a byte of a string.

use super::Compiler;
use super::expression::Operand;
use super::tree::{Expression, Kind, Name, Type};
use crate::Span;
use crate::front::{Parsed, error};
use crate::runtime::program::{Instruction, Operands, Operator, Register};

/// Something to assign to, with its keys and indexes already evaluated.
enum Place {
    Variable(Register, Type),
    Entry {
        hash: Register,
        key: Register,
        kind: Type,
    },
    Byte {
        string: Box<Place>,
        index: Register,
    },
}

impl Compiler<'_> {
    pub(super) fn assign(
        &mut self,
        target: &Expression,
        operator: Option<Operator>,
        value: &Expression,
        span: Span,
    ) -> Parsed<Operand> {
        let place = self.place(target, value.has_effects)?;
        match (operator, &place) {
            (None, &Place::Variable(register, kind)) => {
                self.store(value, register, kind)?;
                Ok(self.load(&place))
            }
            (None, _) => {
                let value = self.value(value)?;
                self.code.span = span;
                self.put(&place, value);
                Ok(if matches!(place, Place::Byte { .. }) {
                    self.load(&place)
                } else {
                    value
                })
            }
            (Some(operator), _) => {
                self.code.span = span;
                let old = self.load(&place);
                let (old, right) = (self.kept(old, value.has_effects), self.value(value)?);
                self.code.span = span;
                Ok(self.update(&place, old, operator, right))
            }
        }
    }

    pub(super) fn step(
        &mut self,
        target: &Expression,
        operator: Operator,
        gives_old_value: bool,
        span: Span,
    ) -> Parsed<Operand> {
        let place = self.place(target, false)?;
        self.code.span = span;
        let old = self.load(&place);
        let old = self.kept(old, gives_old_value);
        let one = Operand::fixed(self.code.integer(1), Some(Type::Int));
        let new = self.update(&place, old, operator, one);
        Ok(if gives_old_value { old } else { new })
    }

    /// `place = old OPERATOR right`. An operation that succeeds gives the type of `old`.
    fn update(
        &mut self,
        place: &Place,
        old: Operand,
        operator: Operator,
        right: Operand,
    ) -> Operand {
        if let Place::Variable(register, _) = *place {
            self.code
                .wrapping(register, old.register, operator, right.register);
            return self.load(place);
        }
        let new = Operand::fixed(self.code.temporary(), old.kind);
        self.code
            .wrapping(new.register, old.register, operator, right.register);
        self.put(place, new);
        if matches!(place, Place::Byte { .. }) {
            self.load(place)
        } else {
            new
        }
    }

    fn place(&mut self, target: &Expression, later_effects: bool) -> Parsed<Place> {
        match &target.kind {
            Kind::Variable(text) => match self.scalar(Name {
                text,
                span: target.span,
            })? {
                Operand {
                    register,
                    kind: Some(kind),
                    ..
                } => Ok(Place::Variable(register, kind)),
                _ => error(
                    target.span,
                    format!("a proc cannot assign to its caller's `{text}`"),
                ),
            },
            Kind::Index(base, index) => Ok(match self.hash(base) {
                Some((hash, kind)) => Place::Entry {
                    hash,
                    key: self.index(index, later_effects)?,
                    kind,
                },
                None => Place::Byte {
                    string: self.place(base, later_effects || index.has_effects)?.into(),
                    index: self.index(index, later_effects)?,
                },
            }),
            _ => error(
                target.span,
                "only a variable, a hash entry or a byte of a string can be changed",
            ),
        }
    }

    fn index(&mut self, index: &Expression, later_effects: bool) -> Parsed<Register> {
        let index = self.value(index)?;
        Ok(self.kept(index, later_effects).register)
    }

    fn load(&mut self, place: &Place) -> Operand {
        if let Place::Variable(register, kind) = *place {
            return Operand {
                register,
                kind: Some(kind),
                is_variable: true,
            };
        }
        let (to, mark) = (self.code.temporary(), self.code.mark());
        let (left, right, kind) = match *place {
            Place::Entry { hash, key, kind } => (hash, key, kind),
            Place::Byte { ref string, index } => (self.load(string).register, index, Type::Int),
            Place::Variable(..) => unreachable!("a variable is not loaded"),
        };
        self.code
            .emit(Instruction::Get(Operands { to, left, right }));
        self.code.release(mark);
        Operand::fixed(to, Some(kind))
    }

    fn put(&mut self, place: &Place, value: Operand) {
        let right = value.register;
        match *place {
            Place::Variable(register, kind) => self.copy_checked(register, value, kind),
            Place::Entry { hash, key, .. } => {
                self.code.emit(Instruction::Put(Operands {
                    to: hash,
                    left: key,
                    right,
                }));
            }
            Place::Byte { ref string, index } => {
                let changed = self.load(string);
                if let Place::Entry {
                    kind: Type::String, ..
                } = **string
                {
                    // The hash lets go of the string, which can then be changed without a copy.
                    self.put(string, Operand::fixed(self.empty_string, changed.kind));
                }
                self.code.emit(Instruction::Put(Operands {
                    to: changed.register,
                    left: index,
                    right,
                }));
                self.put(string, changed);
            }
        }
    }
}
