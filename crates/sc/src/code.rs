//! Instructions before they have addresses: what the generator, optimiser and assembler pass along.

use std::ops::Range;

use sci_format::opcode::{Action, Op, VariableKind, VariableOp};

use crate::source::Pos;

/// A variable or a property.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Slot {
    Variable(VariableKind, u16),
    /// The offset in bytes.
    Property(u16),
}

impl Slot {
    pub const ARGC: Self = Self::Variable(VariableKind::Parameter, 0);
}

#[derive(Debug, Clone, Copy)]
pub enum Callee {
    Routine(u32),
    Kernel(u16),
    Export { script: u16, slot: u16 },
}

/// What an instruction's relative operand will point at.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Link {
    None,
    /// The index of an instruction of the same routine; while it is generated, a label.
    Branch(u32),
    Routine(u32),
    Object(u32),
    Text(u32),
    Said(u32),
}

#[derive(Debug, Clone, Copy)]
pub struct Ins {
    /// The [`Op::code`]. The passes look it up in tables, which is much quicker than matching on it.
    pub code: u8,
    /// `push0`, `push1` and `push2` keep their value here too.
    pub operands: [u16; 3],
    pub link: Link,
    pub pos: Pos,
}

impl Ins {
    #[inline]
    pub fn with_operands(op: Op, operands: [u16; 3], pos: Pos) -> Self {
        Self {
            code: op.code(),
            operands,
            link: Link::None,
            pos,
        }
    }

    #[inline]
    pub fn new(op: Op, operand: u16, pos: Pos) -> Self {
        Self::with_operands(op, [operand, 0, 0], pos)
    }

    #[inline]
    pub fn linked(op: Op, link: Link, pos: Pos) -> Self {
        Self {
            link,
            ..Self::new(op, 0, pos)
        }
    }

    /// In as few bytes as will do.
    #[inline]
    pub fn push_number(value: u16, pos: Pos) -> Self {
        let code = if value <= 2 {
            Op::Push0.code() + value as u8
        } else {
            Op::Pushi.code()
        };
        Self {
            code,
            ..Self::new(Op::Pushi, value, pos)
        }
    }

    #[inline]
    pub fn is(&self, op: Op) -> bool {
        self.code == op.code()
    }

    /// `frame` is in bytes.
    pub fn call(callee: Callee, frame: u16, pos: Pos) -> Self {
        let (op, operands, link) = match callee {
            Callee::Routine(routine) => (Op::Call, [0, frame, 0], Link::Routine(routine)),
            Callee::Kernel(number) => (Op::Callk, [number, frame, 0], Link::None),
            Callee::Export { script: 0, slot } => (Op::Callb, [slot, frame, 0], Link::None),
            Callee::Export { script, slot } => (Op::Calle, [script, slot, frame], Link::None),
        };
        Self {
            link,
            ..Self::with_operands(op, operands, pos)
        }
    }

    /// A load, store, increment or decrement. Only a variable can be `indexed`.
    #[inline]
    pub fn access(action: Action, slot: Slot, stack: bool, indexed: bool, pos: Pos) -> Self {
        match slot {
            Slot::Variable(kind, number) => Self::new(
                Op::Variable(VariableOp {
                    action,
                    kind,
                    stack,
                    indexed,
                }),
                number,
                pos,
            ),
            Slot::Property(offset) => Self::new(
                PROPERTY_OPS[action as usize][usize::from(stack)],
                offset,
                pos,
            ),
        }
    }

    #[inline]
    pub fn target(&self) -> Option<usize> {
        match self.link {
            Link::Branch(target) => Some(target as usize),
            _ => None,
        }
    }

    /// Of a conditional branch: the one that is taken where this is not.
    pub fn inverted(&self, link: Link) -> Self {
        let opposite = if self.is(Op::Bt) { Op::Bnt } else { Op::Bt };
        Self::linked(opposite, link, self.pos)
    }

    /// Whether it branches or returns.
    #[inline]
    pub fn is_control(&self) -> bool {
        self.target().is_some() | self.is(Op::Ret)
    }

    /// Whether the next instruction runs only if something branches to it.
    #[inline]
    pub fn ends_flow(&self) -> bool {
        self.is(Op::Jmp) | self.is(Op::Ret)
    }
}

/// The instructions of all routines, one after another, with branches to indexes among them all.
#[derive(Default)]
pub struct Code {
    pub instructions: Vec<Ins>,
    pub routines: Vec<Range<usize>>,
}

impl Code {
    pub fn clear(&mut self) {
        self.instructions.clear();
        self.routines.clear();
    }

    pub fn append(&mut self, routine: &[Ins]) {
        let start = self.instructions.len();
        self.instructions
            .extend(routine.iter().map(|&ins| match ins.link {
                Link::Branch(target) => Ins {
                    link: Link::Branch(start as u32 + target),
                    ..ins
                },
                _ => ins,
            }));
        self.routines.push(start..self.instructions.len());
    }
}

/// By action, then for the accumulator and for the stack.
const PROPERTY_OPS: [[Op; 2]; 4] = [
    [Op::PToA, Op::PToS],
    [Op::AToP, Op::SToP],
    [Op::IpToA, Op::IpToS],
    [Op::DpToA, Op::DpToS],
];

/// One byte holds the size of a frame, which for a message includes its selector and its count.
pub const MAX_FRAME_WORDS: usize = 127;
