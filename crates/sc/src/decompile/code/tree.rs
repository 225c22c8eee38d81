//! Expressions, from single instructions up to whole routines.

use sci_format::opcode::{Op, VariableKind};

use crate::code::Slot;

/// Passes recurse, so deeper code stays assembly. Each case of a `switch` counts as two levels.
pub const MAX_DEPTH: usize = 1200;

/// A value that the bytecode keeps on the stack. One that no expression absorbs becomes a temporary.
pub type Register = usize;
/// The machine's `prev`, the only register that is set more than once.
pub const PREVIOUS: Register = usize::MAX;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Callee {
    /// By code address.
    Local(u16),
    Kernel(u16),
    Export(u16, u16),
}

/// An index, where there is one, is the last part.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Kind {
    Number(u16),
    Address(u16),
    SelfObject,
    Rest(u16),
    Class(u16),
    /// What the accumulator held when the statement began.
    Acc,
    Register(Register),
    /// A statement that sets a register, and leaves the accumulator alone.
    Set(Register),
    /// Sets a register, and gives the value.
    Keep(Register),
    Load(Slot),
    Store(Slot),
    /// By `Add` or `Sub`.
    Step(Slot, Op),
    Pointer(Slot),
    Op(Op),
    And,
    Or,
    Call(Callee),
    /// Each message's selector and arguments, then the receiver.
    Send {
        start_class: Option<u16>,
        lengths: Vec<usize>,
    },
    /// A test and two blocks. It `is_free` if nothing reads the test's value, which may then be negated.
    If {
        is_free: bool,
    },
    Block,
    /// The subject, a label and a block for each case, and a last block.
    Switch,
    /// A test, and blocks for the body, the step and the start. The number is its label.
    Loop(usize),
    /// Statements that a `Break` may leave.
    Once(usize),
    Break(usize),
    Continue(usize),
    Return,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Expr {
    pub kind: Kind,
    /// In the order of evaluation.
    pub parts: Vec<Expr>,
}

impl Kind {
    pub fn of(self, parts: impl Into<Vec<Expr>>) -> Expr {
        Expr {
            kind: self,
            parts: parts.into(),
        }
    }

    pub fn leaf(self) -> Expr {
        self.of([])
    }
}

impl Expr {
    pub fn choice(test: Self, then: Vec<Self>, otherwise: Vec<Self>, is_free: bool) -> Self {
        Kind::If { is_free }.of([test, Kind::Block.of(then), Kind::Block.of(otherwise)])
    }

    /// `kind` is `And` or `Or`.
    pub fn joined(kind: Kind, left: Self, right: Self) -> Self {
        let operands = |it: Self| if it.kind == kind { it.parts } else { vec![it] };
        let mut parts = operands(left);
        parts.extend(operands(right));
        kind.of(parts)
    }

    /// True where this is false.
    pub fn negated(mut self) -> Self {
        use Op::{Eq, Ge, Gt, Le, Lt, Ne, Uge, Ugt, Ule, Ult};
        const OPPOSITES: [(Op, Op); 5] = [(Eq, Ne), (Gt, Le), (Ge, Lt), (Ugt, Ule), (Uge, Ult)];
        let is_negation = |it: &Self| it.kind == Kind::Op(Op::Not);
        match self.kind {
            Kind::Op(Op::Not) => return self.parts.remove(0),
            Kind::Op(op) if self.parts.len() == 2 && !self.mentions(PREVIOUS) => {
                let pairs = OPPOSITES.iter().flat_map(|&(a, b)| [(a, b), (b, a)]);
                if let Some((_, opposite)) = { pairs }.find(|pair| pair.0 == op) {
                    return Kind::Op(opposite).of(self.parts);
                }
            }
            Kind::And | Kind::Or if self.parts.iter().any(is_negation) => {
                let dual = if self.kind == Kind::And {
                    Kind::Or
                } else {
                    Kind::And
                };
                return dual.of(Vec::from_iter(self.parts.into_iter().map(Self::negated)));
            }
            _ => {}
        }
        Kind::Op(Op::Not).of([self])
    }

    fn mentions(&self, register: Register) -> bool {
        self.has(&|it| *it == Kind::Keep(register) || *it == Kind::Register(register))
    }

    pub fn take(&mut self) -> Self {
        std::mem::replace(self, Kind::Block.leaf())
    }

    pub fn number(&self) -> Option<u16> {
        match self.kind {
            Kind::Number(value) => Some(value),
            _ => None,
        }
    }

    /// The variable or property, if this reads one without an index.
    pub fn loaded(&self) -> Option<Slot> {
        match self.kind {
            Kind::Load(slot) if self.parts.is_empty() => Some(slot),
            _ => None,
        }
    }

    /// The variable or property, if this changes one without an index.
    pub fn changed(&self) -> Option<Slot> {
        match (&self.kind, self.parts.len()) {
            (Kind::Store(slot), 1) | (Kind::Step(slot, _), 0) => Some(*slot),
            _ => None,
        }
    }

    /// Whether this is `(-- temp)`, by which our optimiser goes through a switch's cases.
    pub fn counts_down(&self) -> bool {
        matches!(
            self.kind,
            Kind::Step(Slot::Variable(VariableKind::Temporary, _), Op::Sub)
        )
    }

    pub fn is_constant(&self) -> bool {
        use Kind::{Address, Number, Rest, SelfObject};
        matches!(self.kind, Number(_) | Address(_) | SelfObject | Rest(_))
    }

    pub fn is_pure(&self) -> bool {
        use Kind::{Acc, And, Load, Op, Or, Pointer, Register};
        let is_plain = matches!(
            self.kind,
            Acc | Register(_) | Load(_) | Pointer(_) | Op(_) | And | Or
        );
        self.is_constant() || is_plain && self.parts.iter().all(Self::is_pure)
    }

    pub fn is_jump(&self) -> bool {
        matches!(self.kind, Kind::Break(_) | Kind::Continue(_) | Kind::Return)
    }

    pub fn has(&self, is_wanted: &dyn Fn(&Kind) -> bool) -> bool {
        is_wanted(&self.kind) || self.parts.iter().any(|part| part.has(is_wanted))
    }

    pub fn count(&self, is_wanted: &dyn Fn(&Kind) -> bool) -> usize {
        let inside: usize = self.parts.iter().map(|part| part.count(is_wanted)).sum();
        inside + usize::from(is_wanted(&self.kind))
    }

    pub fn visit(&self, see: &mut dyn FnMut(&Self)) {
        see(self);
        self.parts.iter().for_each(|part| part.visit(see));
    }

    /// Replaces every leaf of one kind.
    pub fn replace(&mut self, old: &Kind, new: &Self) {
        match self.kind == *old {
            true => *self = new.clone(),
            false => self.parts.iter_mut().for_each(|it| it.replace(old, new)),
        }
    }

    pub fn depth(&self) -> usize {
        1 + self.parts.iter().map(Self::depth).max().unwrap_or(0)
    }
}

pub fn size(statements: &[Expr]) -> usize {
    statements.iter().map(|it| it.count(&|_| true)).sum()
}
