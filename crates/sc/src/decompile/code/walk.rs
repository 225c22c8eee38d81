//! Spreads a routine out, so that each word on the stack has one instruction that pushed it.
//!
//! Paths that push different words and then share the code that takes them get a copy of it each.

use rustc_hash::FxHashMap;
use sci_format::opcode::{Instruction, Op};

use super::Failure;
use crate::decompile::game::Routine;

const MAX_STACK: u16 = 1000;
const MAX_PASSES: usize = 40;
/// How many times its own size a routine may grow to.
const MAX_SPREAD: usize = 12;

pub struct Node {
    pub address: u16,
    pub instruction: Instruction,
    /// The nodes that pushed the words which may yet be read, and any `&rest` among them.
    pub stack: Vec<usize>,
    pub next: Option<usize>,
    pub target: Option<usize>,
    pub sources: Vec<usize>,
}

impl Node {
    pub fn successors(&self) -> impl Iterator<Item = usize> + use<> {
        self.next.into_iter().chain(self.target)
    }
}

pub fn is_rest(nodes: &[Node], origin: usize) -> bool {
    nodes[origin].instruction.op == Op::Rest
}

/// Where the top `words` of a stack start, or 0 if it has fewer.
pub fn start_of(nodes: &[Node], stack: &[usize], words: u16) -> usize {
    let Some(skipped) = words.checked_sub(1) else {
        return stack.len();
    };
    let mut places = (0..stack.len())
        .rev()
        .filter(|&at| !is_rest(nodes, stack[at]));
    places.nth(skipped.into()).unwrap_or(0)
}

/// The first is the entry.
pub fn nodes(routine: &Routine) -> Result<Vec<Node>, Failure> {
    let needed = needed_words(routine)?;
    let node = |address: u16, stack| Node {
        address,
        instruction: routine.code[&address],
        stack,
        next: None,
        target: None,
        sources: Vec::new(),
    };
    let mut nodes = vec![node(routine.entry, Vec::new())];
    let mut known = FxHashMap::from_iter([((routine.entry, Vec::new()), 0)]);
    let mut index = 0;
    while let Some(current) = nodes.get(index) {
        if nodes.len() > MAX_SPREAD * routine.code.len() {
            return Err("its paths leave too many different stacks".into());
        }
        let stack = stack_after(&nodes, index)?;
        let [next, target] = onward(routine, current.address).map(|address| {
            let address = address?;
            let stack = stack[start_of(&nodes, &stack, needed[&address])..].to_vec();
            let found = *known.entry((address, stack)).or_insert_with_key(|key| {
                nodes.push(node(address, key.1.clone()));
                nodes.len() - 1
            });
            nodes[found].sources.push(index);
            Some(found)
        });
        (nodes[index].next, nodes[index].target) = (next, target);
        index += 1;
    }
    Ok(nodes)
}

fn stack_after(nodes: &[Node], index: usize) -> Result<Vec<usize>, Failure> {
    let Node {
        instruction, stack, ..
    } = &nodes[index];
    let (popped, pushed) = match instruction.op {
        Op::Dup | Op::Rest => (0, 1),
        _ => instruction.stack_effect(),
    };
    let words = stack.iter().filter(|&&it| !is_rest(nodes, it)).count();
    if instruction.op != Op::Toss && words < instruction.stack_effect().0.into() {
        return Err("it takes more from the stack than it put there".into());
    }
    let (kept, taken) = stack.split_at(start_of(nodes, stack, popped));
    let astray = if instruction.op.is_call() {
        kept
    } else {
        taken
    };
    if astray.iter().any(|&it| is_rest(nodes, it)) {
        return Err("another call comes between `&rest` and its own".into());
    }
    Ok([kept, &[index][..pushed.into()]].concat())
}

/// The addresses that follow an instruction, past the jumps and the branches that it decides.
fn onward(routine: &Routine, address: u16) -> [Option<u16>; 2] {
    let instruction = routine.code[&address];
    let truths = match instruction.op {
        Op::Bt => [Some(false), Some(true)],
        Op::Bnt => [Some(true), Some(false)],
        Op::Ldi => [Some(instruction.operands[0] != 0), None],
        _ => [None, None],
    };
    let follow = |mut address: u16, truth: Option<bool>| {
        for _ in 0..MAX_PASSES {
            let way = match (routine.code[&address].op, truth) {
                (Op::Jmp, _) => true,
                (op @ (Op::Bt | Op::Bnt), Some(truth)) => truth == (op == Op::Bt),
                _ => break,
            };
            address = routine.successors(address)[usize::from(way)].unwrap_or(address);
        }
        address
    };
    let direct = routine.successors(address);
    [0, 1].map(|way| Some(follow(direct[way]?, truths[way])))
}

/// How many words from the top may be read from each address on. The rest can be forgotten, such
/// as what Sierra's compiler leaves behind when a `break` leaves a `switch`.
fn needed_words(routine: &Routine) -> Result<FxHashMap<u16, u16>, Failure> {
    let mut needed = FxHashMap::from_iter(routine.code.keys().map(|&address| (address, 0u16)));
    for _ in 0..MAX_PASSES {
        let mut has_changed = false;
        for (&address, instruction) in routine.code.iter().rev() {
            let onward = routine.successors(address).into_iter().flatten();
            let after = onward.map(|it| needed[&it]).max().unwrap_or(0);
            let (popped, pushed) = instruction.stack_effect();
            let before = match instruction.op {
                Op::Toss if after == 0 => 0,
                _ => (after.saturating_sub(pushed) + popped).min(MAX_STACK),
            };
            has_changed |= needed.insert(address, before) != Some(before);
        }
        if !has_changed {
            return Ok(needed);
        }
    }
    Err("its stack does not balance".into())
}
