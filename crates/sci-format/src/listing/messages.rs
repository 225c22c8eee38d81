//! Finds which pushes are selectors, by following the stack through a routine.

use std::collections::BTreeMap;

use crate::opcode::{Action, Instruction, Op, VariableOp};

/// Far more than a frame can hold; damaged code must not make the copies at branches costly.
const DEEPEST_STACK: usize = 1024;

/// The address of the instruction that pushed a word, and the word if it is a constant.
type Pushed = (u16, Option<u16>);

/// By address, the selectors that each instruction pushes or sends.
pub fn selectors_in(code: &[(u16, Instruction)]) -> BTreeMap<u16, Vec<u16>> {
    let mut found: BTreeMap<u16, Vec<u16>> = BTreeMap::new();
    let mut at_labels: BTreeMap<u16, Vec<Pushed>> = BTreeMap::new();
    let (mut stack, mut accumulator): (Vec<Pushed>, _) = (Vec::new(), None);
    for &(address, instruction) in code {
        if let Some(saved) = at_labels.remove(&address) {
            stack = saved;
        }
        let Instruction { op, operands, .. } = instruction;
        let frame = op
            .operands()
            .len()
            .checked_sub(1)
            .map_or(0, |last| usize::from(operands[last] / 2));
        let mut pop = |words: usize| stack.split_off(stack.len().saturating_sub(words));
        match op {
            Op::Send | Op::SelfSend | Op::Super => {
                let words = pop(frame);
                let mut rest = words.as_slice();
                while let [(pushed_at, selector), (_, Some(count)), after @ ..] = rest {
                    [*pushed_at, address]
                        .into_iter()
                        .for_each(|at| found.entry(at).or_default().extend(selector));
                    rest = after.get(usize::from(*count)..).unwrap_or_default();
                }
            }
            Op::Call | Op::Callk | Op::Callb | Op::Calle => drop(pop(frame + 1)),
            Op::Variable(VariableOp {
                action: Action::Store,
                stack,
                indexed,
                ..
            }) => drop(pop((stack || indexed).into())),
            _ if op.is_binary() || matches!(op, Op::Toss | Op::SToP) => drop(pop(1)),
            Op::Pushi => stack.push((address, Some(operands[0]))),
            Op::Push0 | Op::Push1 | Op::Push2 => {
                stack.push((address, Some((op.code() - Op::Push0.code()).into())))
            }
            Op::Push => stack.push((address, accumulator)),
            Op::Dup => stack.push((address, stack.last().and_then(|top| top.1))),
            Op::Variable(VariableOp { stack: true, .. })
            | Op::PToS
            | Op::IpToS
            | Op::DpToS
            | Op::Lofss
            | Op::Pprev
            | Op::PushSelf => stack.push((address, None)),
            _ => {}
        }
        if stack.len() > DEEPEST_STACK {
            stack.clear();
        }
        match op {
            Op::Ldi => accumulator = Some(operands[0]),
            Op::Bt | Op::Bnt | Op::Jmp => {
                drop(at_labels.insert(instruction.target(address).unwrap_or(0), stack.clone()))
            }
            // A selector or a count is pushed from the accumulator only where it is known to be a constant.
            Op::Call
            | Op::Callk
            | Op::Callb
            | Op::Calle
            | Op::Send
            | Op::SelfSend
            | Op::Super
            | Op::PToA => accumulator = None,
            Op::Variable(VariableOp {
                action: Action::Load,
                stack: false,
                ..
            }) => accumulator = None,
            _ => {}
        }
    }
    found
}
