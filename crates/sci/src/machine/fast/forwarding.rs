//! Reading the register in place of a variable whose value it still holds.
//!
//! A load that follows a store to the same word is slow, and loops are full of them: the counter is
//! stored at the end of a round, and is the index at the start of the next.

use rustc_hash::FxHashMap;
use sci_format::opcode::Op as Bytecode;

use super::blocks::{Block, BlockId, End};
use super::condition::{Condition, mirrored};
use super::operand::{Place, Value};
use super::ops::{Op, Receiver};

/// Only a block of at most this many steps is copied for what the register holds on one way in.
const MAX_COPIED_STEPS: usize = 32;

/// The place whose value is in the register after a step, given the one before it.
pub fn held_after(step: Op, held: Option<Place>) -> Option<Place> {
    match step {
        Op::Arithmetic { to, .. } | Op::Element { to, .. } => to,
        Op::Load(Value::Place(place)) | Op::Store(place, Value::Register) => Some(place),
        Op::Store(to, _) => {
            held.filter(|held| held.base == to.base && held.offset.abs_diff(to.offset) > 1)
        }
        _ => None,
    }
}

fn substitute<'a>(operands: impl IntoIterator<Item = &'a mut Value>, held: Option<Place>) {
    let is_held = |value: &&mut Value| Some(**value) == held.map(Value::Place);
    if let Some(operand) = operands.into_iter().find(is_held) {
        *operand = Value::Register;
    }
}

fn forward_to_step(step: &mut Op, held: Option<Place>) {
    match step {
        // A counter's step has an operation of its own.
        Op::Arithmetic {
            op: Bytecode::Add,
            left,
            right: Value::Constant(_),
            to,
        } if Some(*left) == to.map(Value::Place) => {}
        Op::Arithmetic { left, right, .. } if ![*left, *right].contains(&Value::Register) => {
            substitute([left, right], held);
        }
        Op::SetElement { index, value, .. } => substitute([index, value], held),
        Op::Element { index: value, .. }
        | Op::Store(_, value)
        | Op::Return(value)
        | Op::Send(Receiver::Value(value), ..) => substitute([value], held),
        _ => {}
    }
}

fn forward_to_condition(condition: &mut Condition, held: Option<Place>) {
    match condition {
        &mut Condition::Compare(op, Value::Place(left), right) if Some(right) == held => {
            *condition = Condition::Compare(mirrored(op).unwrap_or(op), Value::Register, left);
        }
        Condition::Within(value, _)
        | Condition::Compare(_, value, _)
        | Condition::ElementWithin(_, value, _) => substitute([value], held),
        Condition::Bits(..) => {}
    }
}

/// A block for when the register holds `held` at its start, and what it holds at the end.
fn forward(block: &Block, mut held: Option<Place>) -> (Block, Option<Place>) {
    let mut block = block.clone();
    for (step, _) in &mut block.steps {
        forward_to_step(step, held);
        held = held_after(*step, held);
    }
    if let End::Branch(condition, ..) = &mut block.end {
        forward_to_condition(condition, held);
    }
    (block, held)
}

/// The blocks that the entry leads to, with a version of each for every place that it reads or passes on.
pub fn forward_all(blocks: &[Block]) -> Vec<Block> {
    let gains = |id: BlockId, held: Option<Place>| {
        let block = &blocks[id];
        block.steps.len() <= MAX_COPIED_STEPS && forward(block, held) != forward(block, None)
    };
    let mut versions = vec![(0, None)];
    let mut ids = FxHashMap::from_iter([(versions[0], 0)]);
    let mut forwarded = Vec::new();
    while let Some(&(id, held)) = versions.get(forwarded.len()) {
        let (mut block, held) = forward(&blocks[id], held);
        for target in block.end.targets() {
            let version = (*target, held.filter(|_| gains(*target, held)));
            *target = *ids.entry(version).or_insert_with(|| {
                versions.push(version);
                versions.len() - 1
            });
        }
        forwarded.push(block);
    }
    forwarded
}
