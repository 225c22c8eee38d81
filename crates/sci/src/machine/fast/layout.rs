//! From blocks to a run of operations: tables for switches, loop tests copied to the loops' ends
//! and fused with their counters, and no jump to what comes next.

use sci_format::opcode::Op as Bytecode;

use super::blocks::{Block, BlockId, End, skip_empty_blocks};
use super::condition::{Condition, mirrored};
use super::forwarding::forward_all;
use super::operand::Value;
use super::ops::Op;
use super::tables::table;
use super::thread::MAX_STRAIGHT_RUN;

/// A block of at most this many steps is copied in place of a jump to it.
const MAX_COPIED_STEPS: usize = 3;
/// The one operation for a step that adds to a counter and a test of that counter.
fn counting(step: Op, condition: Condition, target: u32) -> Option<Op> {
    let Op::Arithmetic {
        op: Bytecode::Add,
        left: Value::Place(counter),
        right: by @ (Value::Constant(_) | Value::Place(_)),
        to,
    } = step
    else {
        return None;
    };
    let is_sum = |value| value == Value::Register || value == Value::Place(counter);
    let condition = match condition {
        _ if to != Some(counter) => return None,
        Condition::Within(value, _) | Condition::Compare(_, value, _) if is_sum(value) => condition,
        Condition::Compare(op, Value::Place(limit), value) if value == counter => {
            Condition::Compare(mirrored(op)?, Value::Register, limit)
        }
        _ => return None,
    };
    Some(Op::Count {
        counter,
        by,
        condition,
        target,
    })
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

/// Makes tables, and leads jumps past empty blocks, in the blocks that the entry leads to.
fn shorten_ways(blocks: &mut Vec<Block>) {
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
            seen.resize(blocks.len(), false);
        }
    }
}

/// The operations so far, each with the node that it comes from.
struct Output {
    ops: Vec<(Op, u16)>,
    /// The index that the first will have.
    origin: u32,
    /// How many have followed the last one that never falls through.
    run: usize,
}

impl Output {
    fn next_index(&self) -> u32 {
        self.origin + self.ops.len() as u32
    }

    fn push(&mut self, (op, node): (Op, u16)) {
        let ends_run = matches!(op, Op::Jump(_) | Op::Switch(..) | Op::Return(_));
        if self.run == MAX_STRAIGHT_RUN && !ends_run {
            self.push((Op::Jump(self.next_index() + 1), node));
        }
        self.ops.push((op, node));
        self.run = if ends_run { 0 } else { self.run + 1 };
    }
}

/// Appends a block's operations. `starts` gives each block's first.
fn emit(block: &Block, next: Option<BlockId>, starts: &[u32], out: &mut Output) {
    block.steps.iter().for_each(|&step| out.push(step));
    let jump = |id: BlockId| (Op::Jump(starts[id]), block.node);
    let onward = match block.end {
        End::Return => return,
        End::Jump(target) => target,
        End::Switch(place, interval, ref targets) => {
            out.push((Op::Switch(place, interval), block.node));
            return targets.iter().for_each(|&target| out.push(jump(target)));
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
                Some(fused) => out
                    .ops
                    .last_mut()
                    .into_iter()
                    .for_each(|last| last.0 = fused),
                None => out.push((Op::Branch(condition, starts[taken]), block.node)),
            }
            onward
        }
    };
    if next != Some(onward) {
        out.push(jump(onward));
    }
}

/// The operations, each with the node that it comes from. The first is the entry, and will have
/// the index `origin`.
pub fn lay_out(mut blocks: Vec<Block>, origin: u32) -> Vec<(Op, u16)> {
    shorten_ways(&mut blocks);
    let mut blocks = forward_all(&blocks);
    // In the order of the bytecode; of the blocks at one node, in the order in which they are met.
    let mut order: Vec<BlockId> = (0..blocks.len()).collect();
    order.sort_by_key(|&id| (id != 0, blocks[id].node));
    let next = |position: usize| order.get(position + 1).copied();
    // Backward, so that a loop's step has taken in the test before the body takes in the step.
    for (position, &id) in order.iter().enumerate().rev() {
        let mut block = blocks[id].clone();
        absorb_successor(&mut block, &blocks, next(position));
        blocks[id] = block;
    }
    // The first pass finds where the blocks start; their sizes do not depend on it.
    let mut starts = vec![0; blocks.len()];
    let mut pass = || {
        let mut out = Output {
            ops: Vec::new(),
            origin,
            run: 0,
        };
        for (position, &id) in order.iter().enumerate() {
            starts[id] = out.next_index();
            emit(&blocks[id], next(position), &starts, &mut out);
        }
        out.ops
    };
    pass();
    pass()
}
