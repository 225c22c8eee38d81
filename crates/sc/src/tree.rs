//! The typed tree of one routine's body. Every name in it has been resolved to a number.

use std::ops::BitOr;

use sci_format::opcode::{Op, VariableKind};

pub use crate::code::{Callee, Slot};
use crate::code::{Ins, Link};
use crate::parse::operator::{Logic, Operator};
use crate::source::Pos;

#[derive(Debug, Clone, Copy)]
pub struct Expr<'a> {
    pub kind: Kind<'a>,
    pub pos: Pos,
    /// Its own and those of all that it contains.
    pub effects: Effects,
}

#[derive(Debug, Clone, Copy)]
pub enum Kind<'a> {
    Number(u16),
    /// Of a text, a word-string or an object of this script.
    Address(Link),
    Class(u16),
    SelfObject,
    Load(Place<'a>),
    Pointer(Place<'a>),
    Assign(Place<'a>, &'a Expr<'a>),
    /// `+=` and its kin on an indexed variable, whose index is evaluated once.
    Update(Place<'a>, Op, &'a Expr<'a>),
    Increment(Place<'a>),
    Decrement(Place<'a>),
    Operation(Operator, &'a [Expr<'a>]),
    /// Both `if` and `cond`.
    Cond(&'a Choice<'a>),
    Switch(&'a Expr<'a>, &'a Choice<'a>),
    Loop(&'a Loop<'a>),
    /// `break`, `continue` and their conditional forms. Level 1 is the innermost loop.
    Leave {
        level: usize,
        continues: bool,
        condition: Option<&'a Expr<'a>>,
    },
    Return(Option<&'a Expr<'a>>),
    Call(Callee, &'a [Expr<'a>]),
    Send(&'a Send<'a>),
    /// Only as an argument: the parameters from this one on.
    Rest(u16),
    Assembly(&'a [AssemblyLine]),
}

#[derive(Debug, Clone, Copy)]
pub struct Place<'a> {
    pub slot: Slot,
    pub index: Option<&'a Expr<'a>>,
}

#[derive(Debug, Clone, Copy)]
pub struct Choice<'a> {
    pub clauses: &'a [Clause<'a>],
    pub otherwise: &'a [Expr<'a>],
}

#[derive(Debug, Clone, Copy)]
pub struct Clause<'a> {
    /// The condition, or in a `switch` the value to compare with.
    pub test: Expr<'a>,
    pub body: &'a [Expr<'a>],
}

#[derive(Debug, Clone, Copy)]
pub struct Loop<'a> {
    pub start: &'a [Expr<'a>],
    /// `None` in a `repeat`.
    pub test: Option<Expr<'a>>,
    pub step: &'a [Expr<'a>],
    pub body: &'a [Expr<'a>],
}

#[derive(Debug, Clone, Copy)]
pub struct Send<'a> {
    pub receiver: Expr<'a>,
    /// For `super`, the class in which the search for methods starts; the receiver is then `self`.
    pub start_class: Option<u16>,
    pub messages: &'a [Message<'a>],
}

#[derive(Debug, Clone, Copy)]
pub struct Message<'a> {
    pub selector: Expr<'a>,
    pub arguments: &'a [Expr<'a>],
}

/// Labels are numbered from 0 within their block, and branches link to those numbers.
#[derive(Debug, Clone, Copy)]
pub enum AssemblyLine {
    Label(u32),
    Instruction(Ins),
}

/// What evaluating an expression may do, which decides whether it can be moved or dropped.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Effects(u8);

impl Effects {
    pub const NONE: Self = Self(0);
    /// Reads a parameter or a temporary.
    pub const READS_OWN: Self = Self(1);
    /// Reads what other routines can change.
    pub const READS_SHARED: Self = Self(2);
    pub const WRITES: Self = Self(4);
    pub const CALLS: Self = Self(8);
    /// Leaves the expression, or may never finish.
    pub const JUMPS: Self = Self(16);
    pub const MAY_FAULT: Self = Self(32);
    pub const OBSERVABLE: Self = Self(4 | 8 | 16 | 32);

    pub fn any(self, of: Self) -> bool {
        self.0 & of.0 != 0
    }

    pub fn of(expressions: &[Expr]) -> Self {
        expressions
            .iter()
            .fold(Self::NONE, |all, expression| all | expression.effects)
    }
}

impl BitOr for Effects {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl<'a> Place<'a> {
    pub fn plain(slot: Slot) -> Self {
        Self { slot, index: None }
    }

    /// The slot, unless it is indexed.
    pub fn direct(&self) -> Option<Slot> {
        self.index.is_none().then_some(self.slot)
    }

    fn reading(&self) -> Effects {
        match self.direct() {
            Some(Slot::Variable(VariableKind::Temporary | VariableKind::Parameter, _)) => {
                Effects::READS_OWN
            }
            Some(_) => Effects::READS_SHARED,
            None => Effects::READS_OWN | Effects::READS_SHARED,
        }
    }
}

impl<'a> Expr<'a> {
    #[inline(always)]
    pub fn new(kind: Kind<'a>, pos: Pos) -> Self {
        let mut effects = match kind {
            Kind::Load(place) => place.reading(),
            Kind::Assign(..) => Effects::WRITES,
            Kind::Update(place, ..) | Kind::Increment(place) | Kind::Decrement(place) => {
                Effects::WRITES | place.reading()
            }
            Kind::Operation(Operator::Arithmetic(Op::Div | Op::Mod), [_, divisor])
                if divisor.number().is_none_or(|n| n == 0) =>
            {
                Effects::MAY_FAULT
            }
            Kind::Loop(_) | Kind::Leave { .. } | Kind::Return(_) => Effects::JUMPS,
            Kind::Call(..) | Kind::Send(_) => Effects::CALLS,
            Kind::Rest(_) => Effects::READS_OWN,
            Kind::Assembly(_) => Effects::OBSERVABLE,
            _ => Effects::NONE,
        };
        // Half of all nodes, for which the call would be most of the work.
        if !matches!(
            kind,
            Kind::Number(_) | Kind::Address(_) | Kind::Load(Place { index: None, .. })
        ) {
            kind.for_each_child(|child| effects = effects | child.effects);
        }
        Self { kind, pos, effects }
    }

    pub fn number(&self) -> Option<u16> {
        match self.kind {
            Kind::Number(value) => Some(value),
            _ => None,
        }
    }

    /// The variable or property that this simply reads.
    pub fn loaded(&self) -> Option<Slot> {
        match self.kind {
            Kind::Load(place) => place.direct(),
            _ => None,
        }
    }

    /// The operand of a `not`.
    pub fn negated(&self) -> Option<&'a Self> {
        match self.kind {
            Kind::Operation(Operator::Unary(Op::Not), [operand]) => Some(operand),
            _ => None,
        }
    }

    pub fn logic(&self) -> Option<(Logic, &'a [Self])> {
        match self.kind {
            Kind::Operation(Operator::Logic(logic), operands) => Some((logic, operands)),
            _ => None,
        }
    }

    pub fn is_rest(&self) -> bool {
        matches!(self.kind, Kind::Rest(_))
    }

    pub fn is_pure(&self) -> bool {
        !self.effects.any(Effects::OBSERVABLE)
    }
}

impl<'a> Kind<'a> {
    /// In the order of evaluation.
    #[inline]
    pub fn for_each_child(&self, mut visit: impl FnMut(&'a Expr<'a>)) {
        match *self {
            Self::Number(_)
            | Self::Address(_)
            | Self::Class(_)
            | Self::SelfObject
            | Self::Rest(_)
            | Self::Assembly(_) => {}
            Self::Load(place)
            | Self::Pointer(place)
            | Self::Increment(place)
            | Self::Decrement(place) => place.index.into_iter().for_each(visit),
            Self::Assign(place, value) | Self::Update(place, _, value) => {
                place.index.into_iter().chain([value]).for_each(visit)
            }
            Self::Operation(_, operands) | Self::Call(_, operands) => {
                operands.iter().for_each(visit)
            }
            Self::Cond(choice) => choice.expressions().for_each(visit),
            Self::Switch(subject, choice) => [subject]
                .into_iter()
                .chain(choice.expressions())
                .for_each(visit),
            Self::Loop(repeated) => repeated
                .start
                .iter()
                .chain(&repeated.test)
                .chain(repeated.body)
                .chain(repeated.step)
                .for_each(visit),
            Self::Leave {
                condition: operand, ..
            }
            | Self::Return(operand) => operand.into_iter().for_each(visit),
            Self::Send(send) => {
                for message in send.messages {
                    visit(&message.selector);
                    message.arguments.iter().for_each(&mut visit);
                }
                visit(&send.receiver);
            }
        }
    }
}

impl<'a> Choice<'a> {
    fn expressions(&self) -> impl Iterator<Item = &'a Expr<'a>> {
        self.clauses
            .iter()
            .flat_map(|clause| [&clause.test].into_iter().chain(clause.body))
            .chain(self.otherwise)
    }
}
