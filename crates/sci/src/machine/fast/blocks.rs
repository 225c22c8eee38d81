//! A routine between translation and layout.

use super::condition::Condition;
use super::operand::{Interval, Place};
use super::ops::Op;

/// An index into a routine's blocks.
pub type BlockId = usize;

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum End {
    /// The last step returns.
    Return,
    Jump(BlockId),
    /// To the first if the condition holds.
    Branch(Condition, BlockId, BlockId),
    /// A block for each value of the interval, and a last one for all others.
    Switch(Place, Interval, Vec<BlockId>),
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Block {
    /// The node at which it starts.
    pub node: u16,
    /// Each with the node that it comes from.
    pub steps: Vec<(Op, u16)>,
    pub end: End,
}

impl End {
    pub fn targets(&mut self) -> Vec<&mut BlockId> {
        match self {
            Self::Return => Vec::new(),
            Self::Jump(target) => vec![target],
            Self::Branch(_, if_true, if_false) => vec![if_true, if_false],
            Self::Switch(_, _, targets) => targets.iter_mut().collect(),
        }
    }
}

/// How many empty blocks a jump is followed through; they may run in a circle.
const MAX_HOPS: usize = 16;

pub fn skip_empty_blocks(blocks: &[Block], mut id: BlockId) -> BlockId {
    for _ in 0..MAX_HOPS {
        match blocks[id].end {
            End::Jump(target) if blocks[id].steps.is_empty() => id = target,
            _ => break,
        }
    }
    id
}
