//! A routine between translation and layout.

use super::condition::Condition;
use super::operand::{Interval, Place};
use super::ops::Op;

/// An index into a routine's blocks.
pub type BlockId = usize;

#[derive(Debug, Clone)]
pub enum End {
    /// The last step returns.
    Return,
    Jump(BlockId),
    /// To the first if the condition holds.
    Branch(Condition, BlockId, BlockId),
    /// A block for each value of the interval, and a last one for all others.
    Switch(Place, Interval, Vec<BlockId>),
}

#[derive(Debug, Clone)]
pub struct Block {
    /// The node at which it starts.
    pub node: u16,
    /// Each with the node that it comes from.
    pub steps: Vec<(Op, u16)>,
    pub end: End,
}
