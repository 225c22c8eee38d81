//! The paths through a routine, and the depth of the stack along them.

use std::collections::btree_map::{BTreeMap, Entry};

use crate::debug_info::{DebugInfo, Spot};
use crate::module::Module;
use crate::opcode::{Instruction, Op, VariableKind, split_lea_mode};

/// Code may be reached at several depths of the stack: a `ret` that is shared, or all that follows
/// a `break` that Sierra's compiler left without its `toss`. More than this means a leak in a loop.
const MAX_DEPTHS: usize = 8;

#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Node {
    pub address: u16,
    /// Which of the lines that share this code it stands for; see [`Spot`].
    pub piece: u32,
    /// `None` where there is no valid instruction.
    pub instruction: Option<Instruction>,
    /// The index of the node that follows, if control can pass to it.
    pub next: Option<u16>,
    /// The index of the node that this branches to.
    pub target: Option<u16>,
}

impl Node {
    pub fn spot(&self) -> Spot {
        Spot {
            address: self.address,
            piece: self.piece,
        }
    }

    pub fn successors(&self) -> impl Iterator<Item = u16> + use<> {
        self.next.into_iter().chain(self.target)
    }
}

/// The operands on the stack before an instruction.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Stack {
    /// In words, without those of `&rest`.
    pub depth: u16,
    /// The depth at which an `&rest` waits for its call.
    pub rest: Option<u16>,
}

impl Stack {
    /// None if the instruction takes more than there is, or parts an `&rest` from its call.
    pub fn after(self, instruction: Instruction) -> Option<Self> {
        let (popped, pushed) = instruction.stack_effect();
        let lowest = self.depth.checked_sub(popped)?;
        let rest = match (instruction.op, self.rest) {
            (Op::Rest, None) => Some(self.depth),
            (op, Some(at)) if op.is_call() => (lowest < at).then_some(None)?,
            (op, Some(at)) if matches!(op, Op::Ret | Op::Rest) || lowest < at => return None,
            (_, rest) => rest,
        };
        let depth = lowest.checked_add(pushed)?;
        Some(Self { depth, rest })
    }
}

/// The instructions that can be reached from a routine's entry.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Flow {
    /// In address order. An instruction has a node for each depth at which it is reached, and for
    /// each line that shares it. So a backtrace names the right line, at no cost to the run.
    pub nodes: Vec<Node>,
    pub entry: u16,
    /// By node. Unknown if it has no bound, as when a loop leaks a word in each round.
    pub stacks: Option<Vec<Stack>>,
}

impl Flow {
    pub fn of(module: &Module, debug: Option<&DebugInfo>, entry: u16) -> Self {
        let untracked = |debug| {
            let flow = walk(module, debug, entry, |_, _, stack| Some(stack))?;
            Some(Self {
                stacks: None,
                ..flow
            })
        };
        walk(module, debug, entry, |at, instruction, stack| {
            stack.after(instruction.filter(|it| it.op != Op::Link || at == entry)?)
        })
        .or_else(|| untracked(debug))
        .or_else(|| untracked(None))
        .expect("there is a node for each address at most")
    }

    /// The temporaries that the opening `link` reserves.
    pub fn linked(&self) -> u16 {
        let first = self.nodes[usize::from(self.entry)].instruction;
        let link = first.filter(|it| it.op == Op::Link);
        link.map_or(0, |link| link.operands[0])
    }

    /// The highest variable of a kind that the code names.
    pub fn highest(&self, kind: VariableKind) -> Option<u16> {
        let named = |instruction: Instruction| match instruction.op {
            Op::Variable(access) => Some((access.kind, instruction.operands[0])),
            Op::Lea => {
                let [mode, number, _] = instruction.operands;
                Some((split_lea_mode(mode).0, number))
            }
            _ => None,
        };
        let variables = self.nodes.iter().filter_map(|it| named(it.instruction?));
        // A negative number reaches down into the parameters or the caller's frame.
        let numbers = variables.filter(|&(it, number)| it == kind && number < 0x8000);
        numbers.map(|(_, number)| number).max()
    }

    /// The runs of nodes that control enters only at the first and leaves only at the last.
    pub fn blocks(&self) -> Vec<Vec<u16>> {
        let mut ways_in = vec![0u32; self.nodes.len()];
        ways_in[usize::from(self.entry)] = 2;
        for node in &self.nodes {
            let weight = if node.target.is_some() { 2 } else { 1 };
            (node.successors()).for_each(|to| ways_in[usize::from(to)] += weight);
        }
        let is_first = |index: u16| ways_in[usize::from(index)] > 1;
        let onward = |&index: &u16| {
            self.nodes[usize::from(index)]
                .next
                .filter(|&it| !is_first(it))
        };
        let firsts = (0..=u16::MAX)
            .take(self.nodes.len())
            .filter(|&it| is_first(it));
        firsts
            .map(|first| std::iter::successors(Some(first), onward).collect())
            .collect()
    }
}

/// The spots to which an instruction may fall through, and branch.
pub fn successors(
    debug: Option<&DebugInfo>,
    spot: Spot,
    instruction: Instruction,
) -> [Option<Spot>; 2] {
    let step = |is_taken, to| debug.map_or(Spot::own(to), |debug| debug.step(spot, is_taken, to));
    let next = spot.address.wrapping_add(instruction.size() as u16);
    let target = (instruction.target(spot.address)).filter(|_| instruction.op.is_branch());
    [
        instruction.op.falls_through().then(|| step(false, next)),
        target.map(|to| step(true, to)),
    ]
}

/// `after` gives the stack after an instruction; the walk fails where that does, or where the
/// depth or the nodes have no bound.
fn walk(
    module: &Module,
    debug: Option<&DebugInfo>,
    entry: u16,
    after: impl Fn(u16, Option<Instruction>, Stack) -> Option<Stack>,
) -> Option<Flow> {
    let entry = (Spot::own(entry), Stack::default());
    let mut found = BTreeMap::new();
    let mut pending = vec![entry];
    while let Some((spot, stack)) = pending.pop() {
        let same_spot = found.range((spot, Stack::default())..);
        let depths = same_spot.take_while(|((it, _), _)| *it == spot).count();
        let Entry::Vacant(vacant) = found.entry((spot, stack)) else {
            continue;
        };
        let instruction = module.instruction_at(spot.address).ok();
        let stack = after(spot.address, instruction, stack).filter(|_| depths < MAX_DEPTHS)?;
        let onward = instruction.map_or([None, None], |it| successors(debug, spot, it));
        let onward = onward.map(|it| Some((it?, stack)));
        pending.extend(onward.into_iter().flatten());
        vacant.insert((instruction, onward));
        u16::try_from(found.len() - 1).ok()?;
    }
    let keys: Vec<(Spot, Stack)> = found.keys().copied().collect();
    let index = |key| keys.partition_point(|&it| it < key) as u16;
    let nodes = found
        .into_iter()
        .map(|((spot, _), (instruction, [next, target]))| Node {
            address: spot.address,
            piece: spot.piece,
            instruction,
            next: next.map(index),
            target: target.map(index),
        });
    Some(Flow {
        nodes: nodes.collect(),
        entry: index(entry),
        stacks: Some(keys.iter().map(|key| key.1).collect()),
    })
}
