//! What holds before each instruction of a routine, whichever way control comes.

use std::mem::replace;

use sci_format::flow::Node;
use sci_format::opcode::{Action, Instruction, Op, split_lea_mode};

use crate::machine::Kernel;
use crate::machine::plain::property_access;
use crate::machine::program::Image;
use crate::machine::routine::Body;

/// How far to look into a procedure for its first use of the accumulator.
const LOOKAHEAD: usize = 16;

/// Which values a later instruction may read before they are replaced.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Live {
    pub accumulator: bool,
    pub previous: bool,
}

/// Which values are constants.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Known {
    pub accumulator: Option<u16>,
    pub stack: Vec<Option<u16>>,
}

/// Each by node.
pub struct Flow {
    pub live: Vec<Live>,
    pub known: Vec<Known>,
    pub is_target: Vec<bool>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Use {
    Ignores,
    Reads,
    Replaces,
    /// Reads, then replaces.
    Changes,
}

fn accumulator_use(kernel: &Kernel, instruction: Instruction) -> Use {
    let access = |action, stack| match (action, stack) {
        (_, true) => Use::Ignores,
        (Action::Store, false) => Use::Reads,
        (_, false) => Use::Replaces,
    };
    match instruction.op {
        Op::Ldi | Op::Class | Op::SelfId | Op::Lofsa => Use::Replaces,
        Op::Lea if !split_lea_mode(instruction.operands[0]).1 => Use::Replaces,
        Op::Bt | Op::Bnt | Op::Push | Op::Ret => Use::Reads,
        Op::Bnot | Op::Neg | Op::Not | Op::Lea => Use::Changes,
        Op::Callk if (kernel.call(instruction.operands[0])).is_some_and(|it| it.gives_value()) => {
            Use::Replaces
        }
        // A routine that computes nothing returns what its caller had.
        op if op.is_binary() || op.is_call() => Use::Changes,
        Op::Variable(op) if op.indexed && op.stack => Use::Reads,
        Op::Variable(op) if op.indexed => Use::Changes,
        Op::Variable(op) => access(op.action, op.stack),
        op => property_access(op).map_or(Use::Ignores, |(action, stack)| access(action, stack)),
    }
}

/// Whether the procedure at `address` surely has no use for its caller's accumulator.
fn starts_afresh(kernel: &Kernel, image: &Image, mut address: u16) -> bool {
    for _ in 0..LOOKAHEAD {
        let Ok(instruction) = image.module.instruction_at(address) else {
            break;
        };
        match accumulator_use(kernel, instruction) {
            Use::Ignores if instruction.op != Op::Jmp => {}
            other => return other == Use::Replaces,
        }
        address = address.wrapping_add(instruction.size() as u16);
    }
    false
}

fn successors(node: &Node) -> impl Iterator<Item = usize> {
    node.successors().map(usize::from)
}

fn liveness(
    kernel: &Kernel,
    image: &Image,
    body: &Body,
    instructions: &[Instruction],
) -> Vec<Live> {
    let mut predecessors = vec![Vec::new(); body.nodes.len()];
    for (index, node) in body.nodes.iter().enumerate() {
        successors(node).for_each(|next| predecessors[next].push(index));
    }
    let mut live = vec![Live::default(); body.nodes.len()];
    let mut pending: Vec<usize> = (0..live.len()).collect();
    while let Some(index) = pending.pop() {
        let (node, instruction) = (&body.nodes[index], instructions[index]);
        let callee = (instruction.target(node.address)).filter(|_| instruction.op == Op::Call);
        let later = |of: fn(Live) -> bool| successors(node).any(|next| of(live[next]));
        let before = Live {
            accumulator: match accumulator_use(kernel, instruction) {
                Use::Ignores => later(|live| live.accumulator),
                Use::Replaces => false,
                Use::Reads | Use::Changes => {
                    !callee.is_some_and(|at| starts_afresh(kernel, image, at))
                }
            },
            previous: instruction.op == Op::Pprev
                || !instruction.op.is_comparison() && later(|live| live.previous),
        };
        if before != live[index] {
            live[index] = before;
            pending.extend(&predecessors[index]);
        }
    }
    live
}

impl Known {
    fn after(&self, kernel: &Kernel, instruction: Instruction) -> Self {
        let (popped, pushed) = instruction.stack_effect();
        let value = match instruction.op {
            Op::Pushi => Some(instruction.operands[0]),
            Op::Push0 => Some(0),
            Op::Push1 => Some(1),
            Op::Push2 => Some(2),
            Op::Push => self.accumulator,
            Op::Dup => self.stack.last().copied().flatten(),
            _ => None,
        };
        let mut stack = self.stack[..self.stack.len() - usize::from(popped)].to_vec();
        stack.extend((0..pushed).map(|_| value));
        let accumulator = match accumulator_use(kernel, instruction) {
            Use::Ignores | Use::Reads => self.accumulator,
            _ => (instruction.op == Op::Ldi).then_some(instruction.operands[0]),
        };
        Self { accumulator, stack }
    }

    /// Forgets what differs in `other`, and says whether anything did.
    fn meet(&mut self, other: &Self) -> bool {
        let mine = self.stack.iter_mut().chain([&mut self.accumulator]);
        let pairs = mine.zip(other.stack.iter().chain([&other.accumulator]));
        let differing = pairs.filter(|(mine, theirs)| **mine != **theirs);
        differing.filter_map(|(mine, _)| mine.take()).count() > 0
    }
}

fn constants(kernel: &Kernel, body: &Body, instructions: &[Instruction]) -> Vec<Known> {
    let mut known: Vec<Option<Known>> = vec![None; body.nodes.len()];
    let mut pending = vec![(usize::from(body.entry), Known::default())];
    while let Some((index, incoming)) = pending.pop() {
        let is_new = known[index].is_none();
        let here = known[index].get_or_insert_with(|| incoming.clone());
        if here.meet(&incoming) || is_new {
            let after = |next| (next, here.after(kernel, instructions[index]));
            pending.extend(successors(&body.nodes[index]).map(after));
        }
    }
    known.into_iter().map(Option::unwrap_or_default).collect()
}

impl Flow {
    /// The body's stack must balance, and `instructions` are its nodes'.
    pub fn of(kernel: &Kernel, image: &Image, body: &Body, instructions: &[Instruction]) -> Self {
        let mut is_target = vec![false; body.nodes.len()];
        let mut is_fallen_into = is_target.clone();
        for node in &body.nodes {
            // Two instructions fall into the same one if they overlap, or differ only in depth.
            let shared =
                (node.next).filter(|&next| replace(&mut is_fallen_into[usize::from(next)], true));
            for target in node.target.into_iter().chain(shared) {
                is_target[usize::from(target)] = true;
            }
        }
        Self {
            live: liveness(kernel, image, body, instructions),
            known: constants(kernel, body, instructions),
            is_target,
        }
    }
}
