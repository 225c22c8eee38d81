//! A procedure or method, decoded: the instructions reachable from its entry, and its frame's size.

use std::cell::OnceCell;
use std::collections::btree_map::{BTreeMap, Entry};
use std::rc::Rc;

use rustc_hash::FxHashMap;
use sci_format::FormatError;
use sci_format::debug_info::{DebugInfo, Spot};
use sci_format::opcode::{Action, Instruction, Op, VariableKind, split_lea_mode};
use sci_format::script::BlockKind;

use super::program::Image;

/// A frame holds at most 127 arguments, though `&rest` can add more. A higher parameter number
/// is damage, and is not worth a padded frame.
const MAX_PADDED_PARAMETER: u16 = 255;

/// Code may be reached at several depths of the stack: a `ret` that is shared, or all that follows
/// a `break` that Sierra's compiler left without its `toss`. More than this means a leak in a loop.
const MAX_DEPTHS: u8 = 8;

pub struct Routine {
    pub image: Rc<Image>,
    pub address: u16,
    body: OnceCell<Body>,
}

impl Routine {
    pub fn new(image: Rc<Image>, address: u16) -> Self {
        Self {
            image,
            address,
            body: OnceCell::new(),
        }
    }

    pub fn body(&self) -> &Body {
        (self.body).get_or_init(|| Body::decode(&self.image, self.address))
    }
}

pub struct Node {
    pub address: u16,
    piece: u32,
    /// `None` where there is no valid instruction, which is a fault once it is reached.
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
}

/// The operands on the stack before an instruction.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Stack {
    /// In words, without those of `&rest`.
    pub depth: u16,
    /// The depth at which an `&rest` waits for its call.
    pub rest: Option<u16>,
}

pub struct Body {
    /// In address order. An instruction has a node for each depth at which it is reached, and for
    /// each line that shares it. So a backtrace names the right line, at no cost to the run.
    pub nodes: Vec<Node>,
    pub entry: u16,
    /// The bytes of `argc` and of every parameter that the code names.
    pub parameter_bytes: u16,
    /// The temporaries that the opening `link` reserves.
    pub linked: u16,
    /// The bytes of the opening `link`, or more if the code names more.
    pub temporary_bytes: usize,
    /// The most bytes that operands take; 0 if `stacks` is unknown.
    pub operand_bytes: usize,
    /// By node. Unknown if it has no bound, as when a loop leaks a word in each round.
    pub stacks: Option<Vec<Stack>>,
}

pub fn decode(image: &Image, address: u16) -> sci_format::Result<Instruction> {
    let block = image.layout.block_at(address);
    let block = block.filter(|block| block.kind == BlockKind::Code);
    let block = block.ok_or_else(|| FormatError::new(address.into(), "control leaves the code"))?;
    Instruction::decode(&image.data[..block.body.end], address.into())
}

/// The spots to which an instruction may fall through, and branch.
fn successors(
    debug: Option<&DebugInfo>,
    spot: Spot,
    instruction: Option<Instruction>,
) -> [Option<Spot>; 2] {
    let Some(instruction) = instruction else {
        return [None, None];
    };
    let step = |is_taken, to| debug.map_or(Spot::own(to), |debug| debug.step(spot, is_taken, to));
    let falls = !matches!(instruction.op, Op::Jmp | Op::Ret);
    let next = spot.address.wrapping_add(instruction.size() as u16);
    let target = (instruction.target(spot.address)).filter(|_| instruction.op.is_branch());
    [
        falls.then(|| step(false, next)),
        target.map(|to| step(true, to)),
    ]
}

/// The nodes, the index of the entry, and the stack at each. `after` gives the stack after an
/// instruction; the walk fails where that does, or where the depth or the nodes have no bound.
fn walk(
    image: &Image,
    debug: Option<&DebugInfo>,
    entry: u16,
    after: impl Fn(u16, Option<Instruction>, Stack) -> Option<Stack>,
) -> Option<(Vec<Node>, u16, Vec<Stack>)> {
    let entry = (Spot::own(entry), Stack::default());
    let (mut found, mut depths) = (BTreeMap::new(), FxHashMap::<Spot, u8>::default());
    let mut pending = vec![entry];
    while let Some((spot, stack)) = pending.pop() {
        let Entry::Vacant(vacant) = found.entry((spot, stack)) else {
            continue;
        };
        let instruction = decode(image, spot.address).ok();
        let depths = depths.entry(spot).or_default();
        *depths += 1;
        let stack = after(spot.address, instruction, stack).filter(|_| *depths <= MAX_DEPTHS)?;
        let onward = successors(debug, spot, instruction).map(|it| Some((it?, stack)));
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
    Some((
        nodes.collect(),
        index(entry),
        keys.iter().map(|key| key.1).collect(),
    ))
}

/// The highest variable of a kind that the code names.
fn highest(nodes: &[Node], kind: VariableKind) -> Option<u16> {
    let named = |instruction: Instruction| match instruction.op {
        Op::Variable(access) => Some((access.kind, instruction.operands[0])),
        Op::Lea => {
            let [mode, number, _] = instruction.operands;
            Some((split_lea_mode(mode).0, number))
        }
        _ => None,
    };
    let variables = nodes.iter().filter_map(|node| named(node.instruction?));
    // A negative number reaches down into the parameters or the caller's frame.
    let numbers = variables.filter(|&(it, number)| it == kind && number < 0x8000);
    numbers.map(|(_, number)| number).max()
}

/// The words that an instruction pops and then pushes, leaving `&rest` aside.
pub fn stack_effect(instruction: Instruction) -> (u16, u16) {
    let frame_words = || instruction.operands[instruction.op.operands().len() - 1] / 2;
    match instruction.op {
        op if op.is_binary() => (1, 0),
        Op::Toss | Op::SToP => (1, 0),
        Op::Dup => (1, 2),
        Op::Push | Op::Pushi | Op::Push0 | Op::Push1 | Op::Push2 | Op::PushSelf => (0, 1),
        Op::Pprev | Op::PToS | Op::IpToS | Op::DpToS | Op::Lofss => (0, 1),
        Op::Call | Op::Callk | Op::Callb | Op::Calle => (frame_words() + 1, 0),
        Op::Send | Op::SelfSend | Op::Super => (frame_words(), 0),
        Op::Variable(access) if access.action == Action::Store => {
            ((access.stack || access.indexed).into(), 0)
        }
        Op::Variable(access) => (0, access.stack.into()),
        _ => (0, 0),
    }
}

pub fn is_call(op: Op) -> bool {
    use Op::*;
    matches!(op, Call | Callk | Callb | Calle | Send | SelfSend | Super)
}

impl Stack {
    fn after(self, instruction: Instruction) -> Option<Self> {
        let (popped, pushed) = stack_effect(instruction);
        let lowest = self.depth.checked_sub(popped)?;
        let rest = match (instruction.op, self.rest) {
            (Op::Rest, None) => Some(self.depth),
            (op, Some(at)) if is_call(op) => (lowest < at).then_some(None)?,
            (op, Some(at)) if matches!(op, Op::Ret | Op::Rest) || lowest < at => return None,
            (_, rest) => rest,
        };
        let depth = lowest.checked_add(pushed)?;
        Some(Self { depth, rest })
    }
}

impl Body {
    fn decode(image: &Image, address: u16) -> Self {
        let debug = image.debug.as_ref();
        let tracked = walk(image, debug, address, |at, instruction, stack| {
            stack.after(instruction.filter(|it| it.op != Op::Link || at == address)?)
        });
        let is_tracked = tracked.is_some();
        let (nodes, entry, stacks) = tracked
            .or_else(|| walk(image, debug, address, |_, _, stack| Some(stack)))
            .or_else(|| walk(image, None, address, |_, _, stack| Some(stack)))
            .expect("there is a node for each address at most");
        let link = nodes[usize::from(entry)]
            .instruction
            .filter(|it| it.op == Op::Link);
        let linked = link.map_or(0, |link| link.operands[0]);
        let named = highest(&nodes, VariableKind::Temporary).map_or(0, |number| number + 1);
        let parameters = highest(&nodes, VariableKind::Parameter).unwrap_or(0);
        let stacks = (is_tracked && parameters <= MAX_PADDED_PARAMETER).then_some(stacks);
        let deepest = stacks.iter().flatten().map(|stack| stack.depth).max();
        Self {
            entry,
            parameter_bytes: 2 * (parameters.min(MAX_PADDED_PARAMETER) + 1),
            linked,
            temporary_bytes: 2 * usize::from(linked.max(named)),
            operand_bytes: 2 * usize::from(deepest.unwrap_or(0)),
            nodes,
            stacks,
        }
    }
}
