//! Finds which pushes are selectors, by following the stack along each path of a routine.

use std::collections::{BTreeMap, BTreeSet};

use super::Listing;
use crate::debug_info::Spot;
use crate::flow;
use crate::opcode::{Action, Instruction, Op, VariableOp};

/// Far more than a frame can hold; damaged code must not make the copies at branches costly.
const DEEPEST_STACK: usize = 1024;

/// The instruction that pushed a word, and the word if it is a constant.
type Pushed = (Spot, Option<u16>);

/// The selectors that each instruction pushes or sends.
pub type Selectors = BTreeMap<Spot, Vec<u16>>;

#[derive(Clone, Default)]
struct State {
    stack: Vec<Pushed>,
    accumulator: Option<u16>,
}

impl Listing<'_> {
    /// `code` is the routine's own. Its paths may go on in that of others.
    pub(super) fn selectors_in(&self, code: &[(u16, Instruction)]) -> Selectors {
        let (mut found, mut visited) = (Selectors::new(), BTreeSet::new());
        for &(start, _) in code {
            let mut pending = vec![(Spot::own(start), State::default())];
            while let Some((spot, mut state)) = pending.pop() {
                let Ok(instruction) = Instruction::decode(self.module.code(), spot.address.into())
                else {
                    continue;
                };
                if !visited.insert(spot) {
                    continue;
                }
                state.run(spot, instruction, &mut found);
                let [next, target] = flow::successors(self.debug, spot, instruction);
                pending.extend(target.map(|to| (to, state.clone())));
                pending.extend(next.map(|to| (to, state)));
            }
        }
        found
    }
}

impl State {
    fn run(&mut self, spot: Spot, instruction: Instruction, found: &mut Selectors) {
        let Self { stack, accumulator } = self;
        let Instruction { op, operands, .. } = instruction;
        let (popped, pushed) = instruction.stack_effect();
        let words = stack.split_off(stack.len().saturating_sub(popped.into()));
        match op {
            Op::Send | Op::SelfSend | Op::Super => {
                let mut rest = words.as_slice();
                while let [(pushed_at, selector), (_, Some(count)), after @ ..] = rest {
                    found.insert(*pushed_at, Vec::from_iter(*selector));
                    found.entry(spot).or_default().extend(selector);
                    rest = after.get(usize::from(*count)..).unwrap_or_default();
                }
            }
            Op::Pushi => stack.push((spot, Some(operands[0]))),
            Op::Push0 | Op::Push1 | Op::Push2 => {
                stack.push((spot, Some((op.code() - Op::Push0.code()).into())))
            }
            Op::Push => stack.push((spot, *accumulator)),
            Op::Dup => {
                stack.extend(&words);
                stack.push((spot, words.last().and_then(|top| top.1)));
            }
            _ if pushed > 0 => stack.push((spot, None)),
            _ => {}
        }
        if stack.len() > DEEPEST_STACK {
            stack.clear();
        }
        match op {
            Op::Ldi => *accumulator = Some(operands[0]),
            // A selector or a count is pushed from the accumulator only where it is known to be a constant.
            Op::Call
            | Op::Callk
            | Op::Callb
            | Op::Calle
            | Op::Send
            | Op::SelfSend
            | Op::Super
            | Op::PToA
            | Op::Variable(VariableOp {
                action: Action::Load,
                stack: false,
                ..
            }) => *accumulator = None,
            _ => {}
        }
    }
}
