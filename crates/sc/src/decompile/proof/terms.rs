//! Symbolic values. Equal numbers mean equal values, whatever the program's input.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use sci_format::opcode::Op;

use crate::code::Slot;

pub type Value = usize;

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum Term {
    Number(u16),
    /// By its place among the script's instances.
    Instance(usize),
    Class(u16),
    Text(Vec<u8>),
    Said(Vec<u8>),
    SelfObject,
    Pointer(Slot),
    /// The parameters from this one on, as one entry of the stack.
    Rest(u16),
    Unknown {
        serial: usize,
        is_true: bool,
    },
    Element(Slot, Value),
    Unary(Op, Value),
    Binary(Op, Value, Value),
}

#[derive(Default)]
pub struct Terms(IndexSet<Term, FxBuildHasher>);

impl Terms {
    pub fn of(&mut self, term: Term) -> Value {
        self.0.insert_full(term).0
    }

    pub fn unknown(&mut self, is_true: bool) -> Value {
        let serial = self.0.len();
        self.of(Term::Unknown { serial, is_true })
    }

    pub fn number(&self, value: Value) -> Option<u16> {
        match self.0[value] {
            Term::Number(number) => Some(number),
            _ => None,
        }
    }

    pub fn is_rest(&self, value: Value) -> bool {
        matches!(self.0[value], Term::Rest(_))
    }

    pub fn is_constant(&self, value: Value) -> bool {
        use Term::{Binary, Element, Unary, Unknown};
        !matches!(
            self.0[value],
            Unknown { .. } | Element(..) | Unary(..) | Binary(..)
        )
    }

    pub fn is_boolean(&self, value: Value) -> bool {
        matches!(self.0[value], Term::Binary(op, ..) if op.is_comparison())
    }

    pub fn truth(&self, value: Value) -> Option<bool> {
        match self.0[value] {
            Term::Number(number) => Some(number != 0),
            Term::Unknown { is_true, .. } => is_true.then_some(true),
            _ => None,
        }
    }

    /// What a branch on this value really tests, and how many times that is negated.
    pub fn tested(&self, mut value: Value) -> (Value, usize) {
        let mut negations = 0;
        while let Term::Unary(Op::Not, inner) = self.0[value] {
            (value, negations) = (inner, negations + 1);
        }
        (value, negations)
    }

    pub fn unary(&mut self, op: Op, operand: Value) -> Value {
        match (op, self.truth(operand), &self.0[operand]) {
            (Op::Bnot, _, &Term::Number(bits)) => self.of(Term::Number(!bits)),
            (Op::Neg, _, &Term::Number(it)) => self.of(Term::Number(it.wrapping_neg())),
            (Op::Not, Some(truth), _) => self.of(Term::Number((!truth).into())),
            (Op::Not, _, &Term::Unary(Op::Not, inner))
                if self.is_boolean(inner) || matches!(self.0[inner], Term::Unary(Op::Not, _)) =>
            {
                inner
            }
            _ => self.of(Term::Unary(op, operand)),
        }
    }

    /// Each comparison and each commutative operation has one spelling.
    pub fn binary(&mut self, op: Op, left: Value, right: Value) -> Value {
        let opposite = match op {
            Op::Ne => Some(Op::Eq),
            Op::Ge => Some(Op::Lt),
            Op::Le => Some(Op::Gt),
            Op::Uge => Some(Op::Ult),
            Op::Ule => Some(Op::Ugt),
            _ => None,
        };
        if let Some(opposite) = opposite {
            let value = self.binary(opposite, left, right);
            return self.unary(Op::Not, value);
        }
        match (op, self.number(left), self.number(right)) {
            (Op::Or, Some(a), Some(b)) => self.of(Term::Number(a | b)),
            (Op::Or, _, Some(0)) => left,
            (Op::Or, Some(0), _) => right,
            (Op::Gt, ..) => self.binary(Op::Lt, right, left),
            (Op::Ugt, ..) => self.binary(Op::Ult, right, left),
            (Op::Eq, _, Some(0)) => self.unary(Op::Not, left),
            (Op::Eq, Some(0), _) => self.unary(Op::Not, right),
            (Op::Sub, _, Some(amount)) => {
                let negative = self.of(Term::Number(amount.wrapping_neg()));
                self.binary(Op::Add, left, negative)
            }
            (Op::Add | Op::Mul | Op::And | Op::Or | Op::Xor | Op::Eq, ..) => {
                self.of(Term::Binary(op, left.min(right), left.max(right)))
            }
            _ => self.of(Term::Binary(op, left, right)),
        }
    }
}
