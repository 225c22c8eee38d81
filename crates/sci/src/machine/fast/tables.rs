//! Turning a chain of tests for constants, as a `switch` compiles to, into a table.

use std::collections::BTreeMap;

use sci_format::opcode::Op as Bytecode;

use super::blocks::{Block, BlockId, End, skip_empty_blocks};
use super::condition::Condition;
use super::forwarding::held_after;
use super::operand::{Interval, Place, Value};
use super::ops::Op;

/// Fewer tests than this are as quick as a table.
const MIN_CASES: usize = 4;
/// A longer chain becomes several tables.
const MAX_CASES: usize = 256;
/// A table may have this many entries for each case.
const SPARSENESS: usize = 8;

/// A test for equality with a constant.
struct Case {
    tested: Value,
    constant: u16,
    equal: BlockId,
    other: BlockId,
}

fn as_case(end: &End) -> Option<Case> {
    let &End::Branch(Condition::Within(tested, interval), yes, no) = end else {
        return None;
    };
    let mut ways = [(interval, yes, no), (interval.complement(), no, yes)].into_iter();
    let (interval, equal, other) = ways.find(|way| way.0.span == 0)?;
    let constant = interval.low;
    Some(Case {
        tested,
        constant,
        equal,
        other,
    })
}

fn addition(place: Place, amount: u16) -> Op {
    Op::Arithmetic {
        op: Bytecode::Add,
        left: Value::Place(place),
        right: Value::Constant(amount),
        to: Some(place),
    }
}

/// A way out of the chain, and what a `switch` that counts down has added to its subject by then.
type Way = (BlockId, Option<u16>);

/// The subject of the chain that starts with a block's end, the ways by value, and the last way.
fn chain(blocks: &[Block], id: BlockId) -> Option<(Place, BTreeMap<i16, Way>, Way)> {
    let first = as_case(&blocks[id].end)?;
    let subject = match first.tested {
        Value::Place(place) => place,
        _ => held_after(blocks[id].steps.last()?.0, None)?,
    };
    let mut cases = BTreeMap::from([(first.constant as i16, (first.equal, None))]);
    let mut last: Way = (first.other, None);
    for _ in 1..MAX_CASES {
        let block = &blocks[skip_empty_blocks(blocks, last.0)];
        let added = match block.steps[..] {
            [] => last.1,
            [
                (
                    step @ Op::Arithmetic {
                        right: Value::Constant(amount),
                        ..
                    },
                    _,
                ),
            ] if step == addition(subject, amount) => {
                Some(amount.wrapping_add(last.1.unwrap_or(0)))
            }
            _ => break,
        };
        let tests_subject = |case: &Case| match case.tested {
            Value::Place(place) => place == subject,
            _ => added.is_some(),
        };
        let Some(case) = as_case(&block.end).filter(tests_subject) else {
            break;
        };
        let value = case.constant.wrapping_sub(added.unwrap_or(0));
        cases.entry(value as i16).or_insert((case.equal, added));
        last = (case.other, added);
    }
    Some((subject, cases, last))
}

/// A table for the chain that starts with a block's end, if that pays. It may add blocks.
pub fn table(blocks: &mut Vec<Block>, id: BlockId) -> Option<End> {
    let (subject, cases, last) = chain(blocks, id)?;
    let (low, high) = (*cases.keys().next()?, *cases.keys().next_back()?);
    let interval = Interval::between(low as u16, high as u16);
    if cases.len() < MIN_CASES || usize::from(interval.span) > SPARSENESS * cases.len() {
        return None;
    }
    let mut landing = |(target, added): Way| {
        let Some(amount) = added else { return target };
        let node = blocks[target].node;
        let (steps, end) = (vec![(addition(subject, amount), node)], End::Jump(target));
        blocks.push(Block { node, steps, end });
        blocks.len() - 1
    };
    let other = landing(last);
    let targets = (low..=high).map(|value| cases.get(&value).map_or(other, |&way| landing(way)));
    Some(End::Switch(
        subject,
        interval,
        targets.chain([other]).collect(),
    ))
}
