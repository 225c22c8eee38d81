//! What the accumulator and the stack are known to hold. An optimiser drops a load of what is
//! there already, and these facts put it back.

use std::collections::BTreeSet;

use sci_format::opcode::{Action, Instruction, Op, VariableKind, split_lea_mode};

use super::tree::Kind;
use super::walk::Node;
use crate::code::Slot;
use crate::decompile::game::Script;

/// The holder of a fact about the accumulator. Any other is the node that pushed a word.
pub const ACC: usize = usize::MAX;

/// These have no holder: the accumulator is not 0, and it is 0 or 1.
const IS_TRUE: (usize, Kind) = (ACC - 1, Kind::Number(1));
const IS_BOOLEAN: (usize, Kind) = (ACC - 2, Kind::Number(1));

fn is_of_acc(holder: usize) -> bool {
    holder >= IS_BOOLEAN.0
}

/// Holders, and a leaf that has the same value.
pub type Facts = Vec<(usize, Kind)>;

/// An instruction that reaches a variable or a property.
#[derive(Clone, Copy)]
pub struct Access {
    /// `None` takes its address.
    pub action: Option<Action>,
    pub slot: Slot,
    pub stack: bool,
    pub indexed: bool,
}

impl Access {
    pub fn of(script: &Script, instruction: Instruction) -> Option<Self> {
        let [first, second, _] = instruction.operands;
        let variable = |kind, number| match kind {
            VariableKind::Local if script.number == 0 => {
                Slot::Variable(VariableKind::Global, number)
            }
            _ => Slot::Variable(kind, number),
        };
        let property = |action, stack| (Some(action), Slot::Property(first), stack, false);
        let (action, slot, stack, indexed) = match instruction.op {
            Op::Variable(it) => (
                Some(it.action),
                variable(it.kind, first),
                it.stack,
                it.indexed,
            ),
            Op::Lea => {
                let (kind, indexed) = split_lea_mode(first);
                (None, variable(kind, second), false, indexed)
            }
            op @ (Op::PToA | Op::PToS) => property(Action::Load, op == Op::PToS),
            op @ (Op::AToP | Op::SToP) => property(Action::Store, op == Op::SToP),
            op @ (Op::IpToA | Op::IpToS) => property(Action::Increment, op == Op::IpToS),
            op @ (Op::DpToA | Op::DpToS) => property(Action::Decrement, op == Op::DpToS),
            _ => return None,
        };
        Some(Self {
            action,
            slot,
            stack,
            indexed,
        })
    }

    pub fn stores_acc(self) -> bool {
        self.action == Some(Action::Store) && !self.stack && !self.indexed
    }
}

/// What an instruction loads or pushes, if that is always the same.
pub fn constant(script: &Script, node: &Node, facts: &Facts) -> Option<Kind> {
    let instruction = node.instruction;
    let acc = || known(facts, ACC)?.leaf().number();
    Some(match instruction.op {
        // One byte that makes a constant from another.
        Op::Not if facts.contains(&IS_TRUE) => Kind::Number(0),
        Op::Not => Kind::Number((acc()? == 0).into()),
        Op::Bnot => Kind::Number(!acc()?),
        Op::Neg => Kind::Number(acc()?.wrapping_neg()),
        Op::Ldi | Op::Pushi => Kind::Number(instruction.operands[0]),
        Op::Push0 => Kind::Number(0),
        Op::Push1 => Kind::Number(1),
        Op::Push2 => Kind::Number(2),
        Op::SelfId | Op::PushSelf => Kind::SelfObject,
        Op::Rest => Kind::Rest(instruction.operands[0]),
        _ => Kind::Address(script.module.data_operand(node.address, instruction)?),
    })
}

pub fn reads_acc(script: &Script, instruction: Instruction) -> bool {
    use Op::{Bnot, Bnt, Bt, Neg, Not, Push, Ret, Send};
    instruction.op.is_binary()
        || matches!(
            instruction.op,
            Bnot | Neg | Not | Bt | Bnt | Push | Ret | Send
        )
        || Access::of(script, instruction).is_some_and(|it| it.indexed || it.stores_acc())
}

/// Whether the instruction is an expression whose value is left in the accumulator.
pub fn sets_acc(script: &Script, instruction: Instruction) -> bool {
    use Op::{Bnot, Class, Ldi, Lofsa, Neg, Not, SelfId};
    instruction.op.is_binary()
        || instruction.op.is_call()
        || matches!(
            instruction.op,
            Bnot | Neg | Not | Ldi | Lofsa | SelfId | Class
        )
        || Access::of(script, instruction).is_some_and(|it| !it.stack)
}

/// What holds before each node, on every path.
pub fn before_each(script: &Script, nodes: &[Node]) -> Vec<Facts> {
    let mut known: Vec<Option<Facts>> = vec![None; nodes.len()];
    known[0] = Some(Facts::new());
    let mut pending = BTreeSet::from([0]);
    while let Some(index) = pending.pop_first() {
        let node = &nodes[index];
        let after = after(
            script,
            node,
            index,
            known[index].clone().unwrap_or_default(),
        );
        for (to, if_false) in [(node.next, Op::Bt), (node.target, Op::Bnt)] {
            let Some(to) = to else { continue };
            let is_held =
                |fact: &&(usize, Kind)| is_of_acc(fact.0) || nodes[to].stack.contains(&fact.0);
            let mut facts: Facts = after.iter().filter(is_held).cloned().collect();
            let learnt = match node.instruction.op {
                op if op == if_false => vec![(ACC, Kind::Number(0))],
                Op::Bt | Op::Bnt if facts.contains(&IS_BOOLEAN) => {
                    vec![(ACC, Kind::Number(1)), IS_TRUE]
                }
                Op::Bt | Op::Bnt => vec![IS_TRUE],
                _ => Vec::new(),
            };
            facts.retain(|fact| !learnt.contains(fact));
            facts.extend(learnt);
            if let Some(old) = &known[to] {
                facts.retain(|fact| old.contains(fact));
                if old.iter().all(|fact| facts.contains(fact)) {
                    continue;
                }
            }
            known[to] = Some(facts);
            pending.insert(to);
        }
    }
    known.into_iter().map(Option::unwrap_or_default).collect()
}

fn after(script: &Script, node: &Node, index: usize, mut facts: Facts) -> Facts {
    /// Older facts about one holder are of no use, and would make long runs slow.
    const MOST_OF_ACC: usize = 8;
    let (instruction, op) = (node.instruction, node.instruction.op);
    let access = Access::of(script, instruction);
    let sets = sets_acc(script, instruction);
    let (holder, constant) = (
        if sets { ACC } else { index },
        constant(script, node, &facts),
    );
    facts.retain(|(holder, source)| {
        let is_changed = |slot: Slot| {
            let changes = |it: Access| it.action.is_some_and(|action| action != Action::Load);
            op.is_call() || access.is_some_and(|it| changes(it) && (it.indexed || it.slot == slot))
        };
        let is_replaced = is_of_acc(*holder) && sets && !access.is_some_and(Access::stores_acc);
        !is_replaced && !matches!(*source, Kind::Load(slot) if is_changed(slot))
    });
    let copied = match op {
        Op::Push => Some(ACC),
        Op::Dup => node.stack.last().copied(),
        _ => None,
    };
    let copies = facts
        .iter()
        .filter(|it| Some(it.0) == copied && !matches!(it.1, Kind::Register(_)));
    let copies: Facts = copies.map(|fact| (index, fact.1.clone())).collect();
    facts.extend(copies);
    let pushed = (op == Op::Push).then_some((ACC, Kind::Register(index)));
    let direct = access.filter(|it| !it.indexed && it.action.is_some());
    let is_true = sets && matches!(constant, Some(Kind::Number(1..)));
    let is_boolean = op == Op::Not || op.is_comparison();
    facts.extend(
        is_true
            .then_some(IS_TRUE)
            .into_iter()
            .chain(is_boolean.then_some(IS_BOOLEAN)),
    );
    let source = constant.or(direct.map(|it| Kind::Load(it.slot)));
    facts.extend(pushed.or(source.map(|source| (holder, source))));
    if facts.iter().filter(|fact| fact.0 == ACC).count() > MOST_OF_ACC {
        let oldest = facts
            .iter()
            .position(|it| it.0 == ACC && !it.1.clone().leaf().is_constant());
        oldest.map(|at| facts.remove(at));
    }
    facts
}

/// The best leaf for what a holder holds: a constant, else a variable, else a register.
pub fn known(facts: &Facts, holder: usize) -> Option<Kind> {
    let rank = |kind: &&Kind| match kind {
        Kind::Register(_) => 0,
        Kind::Load(_) => 1,
        _ => 2,
    };
    let held = facts.iter().filter(|fact| fact.0 == holder);
    held.map(|fact| &fact.1).max_by_key(rank).cloned()
}
