//! Follows what the accumulator and the top of the stack hold, to avoid fetching it again.

use sci_format::opcode::{Action, Instruction, Op};

use super::Optimiser;
use crate::code::{Ins, Link};
use crate::tree::Slot;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Constant {
    Number(u16),
    Address(Link),
    Class(u16),
    SelfObject,
    /// The operands of a `lea` without an index.
    Pointer(u16, u16),
}

/// All that is known of one word.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
struct Word {
    constant: Option<Constant>,
    /// A variable or property that holds the same.
    slot: Option<Slot>,
    /// It is 0 or 1.
    boolean: bool,
}

#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Knowledge {
    accumulator: Word,
    top: Word,
}

impl Word {
    const BOOLEAN: Self = Self {
        constant: None,
        slot: None,
        boolean: true,
    };

    fn of(constant: Constant) -> Self {
        Self {
            constant: Some(constant),
            slot: None,
            boolean: matches!(constant, Constant::Number(0 | 1)),
        }
    }

    fn in_slot(slot: Slot) -> Self {
        Self {
            slot: Some(slot),
            ..Self::default()
        }
    }

    fn same_as(self, other: Self) -> bool {
        self.constant.is_some() && self.constant == other.constant
            || self.slot.is_some() && self.slot == other.slot
    }

    fn common(self, other: Self) -> Self {
        Self {
            constant: self.constant.filter(|_| self.constant == other.constant),
            slot: self.slot.filter(|_| self.slot == other.slot),
            boolean: self.boolean && other.boolean,
        }
    }
}

impl Knowledge {
    fn common(self, other: Self) -> Self {
        Self {
            accumulator: self.accumulator.common(other.accumulator),
            top: self.top.common(other.top),
        }
    }

    /// After a test of the accumulator has come out as `truth`.
    fn given(mut self, truth: bool) -> Self {
        if !truth || self.accumulator.boolean {
            self.accumulator = Word {
                slot: self.accumulator.slot,
                ..Word::of(Constant::Number(truth.into()))
            };
        }
        self
    }

    fn truth(&self) -> Option<bool> {
        self.accumulator
            .constant
            .map(|constant| constant != Constant::Number(0))
    }

    /// After an instruction that neither fetches nor branches.
    fn after(self, ins: &Ins) -> Self {
        let Self { accumulator, top } = self;
        let unknown = Word::default();
        let stale = |slot: Slot, word: Word| Word {
            slot: word.slot.filter(|&held| held != slot),
            ..word
        };
        let (accumulator, top) = match (ins.op, ins.direct_access()) {
            (_, Some((Action::Store, slot, false))) => (
                Word {
                    slot: Some(slot),
                    ..accumulator
                },
                stale(slot, top),
            ),
            (_, Some((Action::Increment | Action::Decrement, slot, false))) => {
                (Word::in_slot(slot), stale(slot, top))
            }
            (_, Some((Action::Increment | Action::Decrement, slot, true))) => {
                (stale(slot, accumulator), Word::in_slot(slot))
            }
            (Op::Push, _) => (accumulator, accumulator),
            (Op::Dup, _) => (accumulator, top),
            (Op::Toss | Op::Pprev | Op::Rest, _) => (accumulator, unknown),
            (Op::Not, _) => (Word::BOOLEAN, top),
            (Op::Neg | Op::Bnot | Op::Lea, _) => (unknown, top),
            (op, _) if op.is_comparison() => (Word::BOOLEAN, unknown),
            _ => (unknown, unknown),
        };
        Self { accumulator, top }
    }
}

/// What an instruction fetches without any other effect, and whether it goes to the stack.
#[inline]
fn fetched(ins: &Ins) -> Option<(Word, bool)> {
    const INDEXED: u16 = 0x10;
    let [first, second, _] = ins.operands;
    let (constant, stack) = match ins.op {
        Op::Ldi | Op::Pushi => (Constant::Number(first), ins.op == Op::Pushi),
        Op::Push0 => (Constant::Number(0), true),
        Op::Push1 => (Constant::Number(1), true),
        Op::Push2 => (Constant::Number(2), true),
        Op::Lofsa | Op::Lofss => (Constant::Address(ins.link), ins.op == Op::Lofss),
        Op::SelfId | Op::PushSelf => (Constant::SelfObject, ins.op == Op::PushSelf),
        Op::Class => (Constant::Class(first), false),
        Op::Lea if first & INDEXED == 0 => (Constant::Pointer(first, second), false),
        _ => {
            let (action, slot, stack) = ins.direct_access()?;
            return (action == Action::Load).then(|| (Word::in_slot(slot), stack));
        }
    };
    Some((Word::of(constant), stack))
}

impl Optimiser {
    /// One forward pass; nothing is assumed where a loop comes back. Tells whether any branch may now be idle.
    pub(super) fn reuse_values(&mut self, code: &mut Vec<Ins>) -> bool {
        self.start_pass(code);
        self.knowledge.clear();
        self.knowledge.resize(code.len(), None);
        for (index, ins) in code.iter().enumerate() {
            if let Some(target) = ins.target().filter(|&target| target <= index) {
                self.knowledge[target] = Some(Knowledge::default());
            }
        }
        let mut known = Some(Knowledge::default());
        let mut decided = false;
        for (index, ins) in code.iter_mut().enumerate() {
            let before = match (known, self.knowledge[index]) {
                (Some(fallen), Some(branched)) => fallen.common(branched),
                (fallen, branched) => fallen.or(branched).unwrap_or_default(),
            };
            known = match (ins.target(), fetched(ins)) {
                (Some(target), _) => {
                    let certain = before.truth().filter(|_| ins.op != Op::Jmp);
                    decided |= certain.is_some();
                    self.branch(ins, index, target, before, certain)
                }
                (_, Some((word, stack))) => Some(self.fetch(ins, index, word, stack, before)),
                _ if ins.op == Op::Ret => None,
                _ => Some(before.after(ins)),
            };
        }
        self.finish_pass(code) || decided
    }

    fn branch(
        &mut self,
        ins: &mut Ins,
        index: usize,
        target: usize,
        before: Knowledge,
        certain: Option<bool>,
    ) -> Option<Knowledge> {
        let taken_if = ins.op == Op::Bt;
        match certain {
            Some(truth) if truth == taken_if => ins.op = Op::Jmp,
            Some(_) => {
                self.dropped[index] = true;
                return Some(before);
            }
            None => {}
        }
        let there = if ins.op == Op::Jmp {
            before
        } else {
            before.given(taken_if)
        };
        self.knowledge[target] =
            Some(self.knowledge[target].map_or(there, |other| other.common(there)));
        (ins.op != Op::Jmp).then(|| before.given(!taken_if))
    }

    fn fetch(
        &mut self,
        ins: &mut Ins,
        index: usize,
        word: Word,
        stack: bool,
        before: Knowledge,
    ) -> Knowledge {
        let in_accumulator = before.accumulator.same_as(word);
        if !stack {
            self.dropped[index] = in_accumulator;
            return if in_accumulator {
                before
            } else {
                Knowledge {
                    accumulator: word,
                    ..before
                }
            };
        }
        let on_top = before.top.same_as(word);
        if (in_accumulator || on_top) && Instruction::shortest(ins.op, ins.operands).size() > 1 {
            *ins = Ins::new(if in_accumulator { Op::Push } else { Op::Dup }, 0, ins.pos);
        }
        Knowledge {
            top: word,
            ..before
        }
    }
}
