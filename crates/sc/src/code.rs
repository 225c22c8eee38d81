//! Instructions before they have addresses: what the generator, optimiser and assembler pass along.

use sci_format::opcode::{Action, Op, VariableOp};

use crate::source::Pos;
use crate::tree::{Callee, Slot};

/// What an instruction's relative operand will point at.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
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
    pub op: Op,
    pub operands: [u16; 3],
    pub link: Link,
    pub pos: Pos,
}

impl Ins {
    pub fn new(op: Op, operand: u16, pos: Pos) -> Self {
        Self {
            op,
            operands: [operand, 0, 0],
            link: Link::None,
            pos,
        }
    }

    pub fn linked(op: Op, link: Link, pos: Pos) -> Self {
        Self {
            op,
            operands: [0; 3],
            link,
            pos,
        }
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
            op,
            operands,
            link,
            pos,
        }
    }

    /// A load, store, increment or decrement. Only a variable can be `indexed`.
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

    /// The inverse of [`access`](Self::access), for what is not indexed.
    #[inline]
    pub fn direct_access(&self) -> Option<(Action, Slot, bool)> {
        let (action, stack) = match self.op {
            Op::Variable(VariableOp {
                action,
                kind,
                stack,
                indexed: false,
            }) => {
                return Some((action, Slot::Variable(kind, self.operands[0]), stack));
            }
            Op::PToA | Op::PToS => (Action::Load, self.op == Op::PToS),
            Op::AToP | Op::SToP => (Action::Store, self.op == Op::SToP),
            Op::IpToA | Op::IpToS => (Action::Increment, self.op == Op::IpToS),
            Op::DpToA | Op::DpToS => (Action::Decrement, self.op == Op::DpToS),
            _ => return None,
        };
        Some((action, Slot::Property(self.operands[0]), stack))
    }

    #[inline]
    pub fn target(&self) -> Option<usize> {
        match self.link {
            Link::Branch(target) => Some(target as usize),
            _ => None,
        }
    }

    /// Whether the next instruction runs only if something branches to it.
    #[inline]
    pub fn ends_flow(&self) -> bool {
        matches!(self.op, Op::Jmp | Op::Ret)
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
