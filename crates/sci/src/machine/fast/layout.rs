//! From blocks to a run of operations: tables for switches, loop tests copied to the loops' ends
//! and fused with their counters, and no jump to what comes next.

use std::collections::BTreeMap;

use sci_format::opcode::Op as Bytecode;

use super::blocks::{Block, BlockId, Condition, End, Step, Value, mirrored};
use super::operand::{Interval, Place};
use super::ops::Op;

/// A table takes two dispatches, so it pays from about this many cases.
const MIN_TABLE_CASES: usize = 4;
/// A table may have this many entries for each case.
const TABLE_SPARSENESS: usize = 8;
/// A longer chain of cases becomes several tables.
const MAX_TABLE_CASES: usize = 256;
/// A block of at most this many steps is copied in place of a jump to it.
const MAX_COPIED_STEPS: usize = 3;
/// How many empty blocks a jump is followed through; they may run in a circle.
const MAX_HOPS: usize = 16;

impl End {
    fn targets(&mut self) -> Vec<&mut BlockId> {
        match self {
            Self::Return => Vec::new(),
            Self::Jump(target) => vec![target],
            Self::Branch(_, if_true, if_false) => vec![if_true, if_false],
            Self::Switch(_, _, targets) => targets.iter_mut().collect(),
        }
    }

    /// The place, the value and the two ways of a test for equality with a constant.
    fn as_case(&self) -> Option<(Place, u16, BlockId, BlockId)> {
        let &Self::Branch(Condition::Within(Some(place), interval), yes, no) = self else {
            return None;
        };
        let mut ways = [(interval, yes, no), (interval.complement(), no, yes)].into_iter();
        let (interval, equal, other) = ways.find(|way| way.0.span == 0)?;
        Some((place, interval.low, equal, other))
    }
}

fn skip_empty_blocks(blocks: &[Block], mut id: BlockId) -> BlockId {
    for _ in 0..MAX_HOPS {
        match blocks[id].end {
            End::Jump(target) if blocks[id].steps.is_empty() => id = target,
            _ => break,
        }
    }
    id
}

/// A table for the chain of cases that starts with a block's end.
fn table(blocks: &[Block], id: BlockId) -> Option<End> {
    let (place, value, equal, mut other) = blocks[id].end.as_case()?;
    let mut cases = BTreeMap::from([(value as i16, equal)]);
    for _ in 1..MAX_TABLE_CASES {
        let next = &blocks[skip_empty_blocks(blocks, other)];
        let case = next
            .end
            .as_case()
            .filter(|case| case.0 == place && next.steps.is_empty());
        let Some((_, value, equal, onward)) = case else {
            break;
        };
        cases.entry(value as i16).or_insert(equal);
        other = onward;
    }
    let (low, high) = (*cases.keys().next()?, *cases.keys().next_back()?);
    let interval = Interval::between(low as u16, high as u16);
    if cases.len() < MIN_TABLE_CASES || usize::from(interval.span) > TABLE_SPARSENESS * cases.len()
    {
        return None;
    }
    let targets = (low..=high).map(|value| *cases.get(&value).unwrap_or(&other));
    Some(End::Switch(
        place,
        interval,
        targets.chain([other]).collect(),
    ))
}

/// The one operation for a step that adds to a counter and a test of that counter.
fn counting(step: Step, condition: Condition, target: u32) -> Option<Op> {
    let Step::Arithmetic {
        op: Bytecode::Add,
        left: Value::Place(counter),
        right,
        to,
    } = step
    else {
        return None;
    };
    let is_counter = |value: Option<Place>| value.is_none_or(|place| place == counter);
    match (right, condition) {
        _ if to != Some(counter) => None,
        (Value::Constant(by), Condition::Within(value, interval)) if is_counter(value) => {
            Some(Op::StepCWithin(counter, by, interval, target))
        }
        (Value::Place(by), Condition::Within(value, interval)) if is_counter(value) => {
            Some(Op::StepPWithin(counter, by, interval, target))
        }
        (Value::Constant(by), Condition::Compare(op, value, limit)) if is_counter(value) => {
            Some(Op::step(op, counter, by, limit, target))
        }
        (Value::Constant(by), Condition::Compare(op, Some(limit), value)) if value == counter => {
            Some(Op::step(mirrored(op)?, counter, by, limit, target))
        }
        _ => None,
    }
}

/// Copies a short block in place of a jump to it, unless control may as well fall into it.
fn absorb_successor(block: &mut Block, blocks: &[Block], next: Option<BlockId>) {
    let End::Jump(target) = block.end else { return };
    let successor = &blocks[target];
    let counts = match (block.steps.last(), &successor.steps[..], &successor.end) {
        (Some(&(step, _)), [], &End::Branch(condition, ..)) => {
            counting(step, condition, 0).is_some()
        }
        _ => false,
    };
    let is_short =
        successor.steps.len() <= MAX_COPIED_STEPS && !matches!(successor.end, End::Switch(..));
    if counts || is_short && next != Some(target) {
        block.steps.extend(&successor.steps);
        block.end = successor.end.clone();
    }
}

/// The blocks that the entry leads to, in the order of the bytecode.
fn reachable(blocks: &mut [Block]) -> Vec<BlockId> {
    let mut seen = vec![false; blocks.len()];
    let mut pending = vec![0];
    while let Some(id) = pending.pop() {
        if !std::mem::replace(&mut seen[id], true) {
            let mut end = table(blocks, id).unwrap_or_else(|| blocks[id].end.clone());
            for target in end.targets() {
                *target = skip_empty_blocks(blocks, *target);
                pending.push(*target);
            }
            blocks[id].end = end;
        }
    }
    let mut order: Vec<_> = (0..blocks.len()).filter(|&id| seen[id]).collect();
    order.sort_by_key(|&id| (id != 0, blocks[id].node));
    order
}

fn lower(step: Step) -> Op {
    match step {
        Step::Arithmetic {
            op: Bytecode::Add,
            left: Value::Place(place),
            right: Value::Constant(amount),
            to,
        } if to == Some(place) => Op::AddTo(place, amount),
        Step::Arithmetic {
            op,
            left,
            right,
            to,
        } => Op::arithmetic(op, left, right, to),
        Step::Element { array, index, to } => match (index, to) {
            (Some(index), None) => Op::ElementP(array, index),
            (Some(index), Some(to)) => Op::ElementPTo(array, index, to),
            (None, None) => Op::ElementR(array),
            (None, Some(to)) => Op::ElementRTo(array, to),
        },
        Step::Other(op) => op,
    }
}

fn branch(condition: Condition, target: u32) -> Op {
    match condition {
        Condition::Within(Some(place), interval) => Op::IfWithinP(place, interval, target),
        Condition::Within(None, interval) => Op::IfWithinR(interval, target),
        Condition::Compare(op, left, right) => Op::compare(op, left, right, target),
        Condition::Bits(place, mask, true) => Op::IfAnyBit(place, mask, target),
        Condition::Bits(place, mask, false) => Op::IfNoBit(place, mask, target),
        Condition::ElementWithin(array, index, interval) => {
            Op::IfElementWithin(array, index, interval, target)
        }
    }
}

/// Appends a block's operations. `starts` gives each block's first.
fn emit(block: &Block, next: Option<BlockId>, starts: &[u32], out: &mut Vec<(Op, u16)>) {
    out.extend(block.steps.iter().map(|&(step, node)| (lower(step), node)));
    let jump = |id: BlockId| (Op::Jump(starts[id]), block.node);
    let onward = match block.end {
        End::Return => return,
        End::Jump(target) => target,
        End::Switch(place, interval, ref targets) => {
            out.push((Op::Switch(place, interval), block.node));
            return out.extend(targets.iter().copied().map(jump));
        }
        End::Branch(condition, if_true, if_false) => {
            // Of two ways that both need a jump, the one back is the loop.
            let inverted = next == Some(if_true)
                || next != Some(if_false) && starts[if_false] < starts[if_true];
            let (condition, taken, onward) = match inverted {
                true => (condition.negated(), if_false, if_true),
                false => (condition, if_true, if_false),
            };
            let last = block.steps.last();
            match last.and_then(|&(step, _)| counting(step, condition, starts[taken])) {
                Some(fused) => out.last_mut().into_iter().for_each(|last| last.0 = fused),
                None => out.push((branch(condition, starts[taken]), block.node)),
            }
            onward
        }
    };
    out.extend((next != Some(onward)).then(|| jump(onward)));
}

/// The operations, each with the node that it comes from. The first is the entry, and will have
/// the index `origin`.
pub fn lay_out(mut blocks: Vec<Block>, origin: u32) -> Vec<(Op, u16)> {
    let order = reachable(&mut blocks);
    let next = |position: usize| order.get(position + 1).copied();
    // Backward, so that a loop's step has taken in the test before the body takes in the step.
    for (position, &id) in order.iter().enumerate().rev() {
        let mut block = blocks[id].clone();
        absorb_successor(&mut block, &blocks, next(position));
        blocks[id] = block;
    }
    // The first pass finds where the blocks start; their sizes do not depend on it.
    let (mut starts, mut out) = (vec![0; blocks.len()], Vec::new());
    for _ in 0..2 {
        out.clear();
        for (position, &id) in order.iter().enumerate() {
            starts[id] = origin + out.len() as u32;
            emit(&blocks[id], next(position), &starts, &mut out);
        }
    }
    out
}
