//! Keeps one copy of the code with which several paths of a script end, and sends the others there.
//!
//! The script is settled from its end, so that whatever a piece of code could share is already
//! known to stay, and so is the distance to it.

mod futures;
mod rebuild;

use std::ops::Range;

use sci_format::opcode::{Op, Shape};

use self::futures::Futures;
use self::rebuild::Stretch;
pub use self::rebuild::{Origin, Shared};
use crate::code::{Code, Ins, Link};

/// The bytes that a short branch can skip.
const REACH: u32 = 127;
const SHORT_BRANCH: u32 = 2;

/// The nearest settled instructions with one future. Neither can be the first, so 0 is none.
#[derive(Clone, Copy, Default)]
struct Nearest {
    copy: u32,
    /// By way of which a short branch may reach a copy that is far away. It goes straight there,
    /// since chains of jumps would grow with the script.
    jump: u32,
}

/// How control gets to the shared copy from the instruction before those that are dropped.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Approach {
    /// It never came this way, or the copy now comes next.
    Unchanged,
    Jump,
    /// The branch over the dropped instructions goes to the copy instead, on the opposite condition.
    Invert,
}

/// All indexes are those of the old code.
#[derive(Default)]
pub struct Sharer {
    futures: Futures,
    /// By future.
    nearest: Vec<Nearest>,
    /// By instruction: itself, or what runs in its place if it is dropped.
    stand_ins: Vec<u32>,
    /// By settled instruction: the bytes from its start to the end of the script.
    bytes: Vec<u32>,
    /// The last first.
    stretches: Vec<Stretch>,
    /// The instruction that was settled last.
    next: usize,
    routine: Range<usize>,
    shared: Shared,
}

impl Sharer {
    /// The routines that are `fixed` stay as they are.
    pub fn run(&mut self, old: &Code, fixed: &[bool]) -> &Shared {
        self.prepare(old, fixed);
        let code = &old.instructions;
        for (routine, &is_fixed) in old.routines.iter().zip(fixed).rev() {
            self.routine = routine.clone();
            let mut end = routine.end;
            while end > routine.start {
                let may_drop = !is_fixed && code[end - 1].ends_flow();
                end = match may_drop.then(|| self.best_cut(code, end)).flatten() {
                    Some((cut, approach)) => self.drop_tail(code, cut..end, approach),
                    None => self.keep(code, end - 1, is_fixed),
                };
            }
        }
        for stretch in &mut self.stretches {
            if let Link::Branch(target) = &mut stretch.last.link
                && *target as usize <= stretch.origin.index()
            {
                *target = self.stand_ins[*target as usize];
            }
        }
        self.shared.rebuild(old, fixed, &self.stretches);
        &self.shared
    }

    fn prepare(&mut self, old: &Code, fixed: &[bool]) {
        let count = old.instructions.len();
        self.futures.find(old, fixed, &mut self.shared.was_target);
        self.nearest.clear();
        self.nearest.resize(count, Nearest::default());
        self.stand_ins.clear();
        self.stand_ins.extend(0..count as u32);
        self.bytes.resize(count + 1, 0);
        self.bytes[count] = 0;
        self.stretches.clear();
        self.next = count;
    }

    /// Whether a short branch that is settled next cannot reach a settled instruction.
    fn is_far(&self, to: u32) -> bool {
        self.bytes[self.next] - self.bytes[to as usize] > REACH
    }

    /// The best place to go for the future of an instruction.
    fn copy_of(&self, index: usize) -> Option<u32> {
        let Nearest { copy, jump } = self.nearest[self.futures.of[index] as usize];
        let by_jump = || jump != 0 && self.is_far(copy) && !self.is_far(jump);
        (copy != 0).then(|| if by_jump() { jump } else { copy })
    }

    /// Whether what has just been settled is of this routine, and has the same future as `index`.
    fn comes_next(&self, index: usize) -> bool {
        self.next < self.routine.end && self.futures.of[self.next] == self.futures.of[index]
    }

    fn keep(&mut self, code: &[Ins], index: usize, is_fixed: bool) -> usize {
        let mut ins = code[index];
        if let Some(target) = ins.target().filter(|&target| target > index) {
            let own = self.stand_ins[target];
            let stays = is_fixed || own as usize == target && !self.is_far(own);
            let nearer = self
                .copy_of(target)
                .filter(|&copy| !stays && !self.is_far(copy));
            ins.link = Link::Branch(nearer.unwrap_or(own));
        }
        self.settle(code, ins, Origin::of(index))
    }

    /// Settles the stretch that ends with `last`, and gives its start.
    fn settle(&mut self, code: &[Ins], last: Ins, origin: Origin) -> usize {
        let mut start = origin.index();
        let ahead = last.target().filter(|&target| target > start);
        let is_long = ahead.is_some_and(|target| self.is_far(target as u32));
        let mut bytes = self.bytes[self.next] + size(&last) + u32::from(is_long);
        self.bytes[start] = bytes;
        // A settled instruction with a stand-in has been replaced by a jump there.
        let is_jump = |at: usize| code[at].is(Op::Jmp) || self.stand_ins[at] as usize != at;
        let nearest = &mut self.nearest[self.futures.of[start] as usize];
        if !last.is(Op::Jmp) {
            nearest.copy = start as u32;
        } else if ahead.is_some_and(|target| !is_jump(target)) {
            nearest.jump = start as u32;
        }
        let before = code[self.routine.start..start].iter().rev();
        for ins in before.take_while(|ins| !ins.is_control()) {
            start -= 1;
            bytes += size(ins);
            self.bytes[start] = bytes;
            self.nearest[self.futures.of[start] as usize].copy = start as u32;
        }
        self.stretches.push(Stretch {
            start,
            last,
            origin,
        });
        self.next = start;
        start
    }

    /// From where to drop the code up to `end`, and how to go on from there, if that saves bytes.
    fn best_cut(&self, code: &[Ins], end: usize) -> Option<(usize, Approach)> {
        let start = self.routine.start;
        let is_far = |index: usize| self.copy_of(index).is_some_and(|to| self.is_far(to));
        let (mut dropped, mut most_saved, mut best) = (0, 1, None);
        for cut in (start..end).rev() {
            let ins = &code[cut];
            if cut + 1 < end && ins.ends_flow() {
                break;
            }
            dropped += size(ins) + u32::from(ins.target().is_some_and(is_far));
            let Some(copy) = self.copy_of(cut) else {
                // The jump that closes a loop has no copy, but can go along with what leads to it.
                match ins.is(Op::Jmp) && !self.shared.was_target[cut] {
                    true => continue,
                    false => break,
                }
            };
            let skips_it = |before: &Ins| {
                before
                    .target()
                    .is_some_and(|to| to >= end && self.comes_next(to))
            };
            let long = u32::from(self.is_far(copy));
            let (approach, cost) = match code[start..cut].last() {
                Some(before) if before.ends_flow() || self.comes_next(cut) => {
                    (Approach::Unchanged, 0)
                }
                Some(before) if skips_it(before) => (Approach::Invert, long),
                _ => (Approach::Jump, SHORT_BRANCH + long),
            };
            if dropped >= cost + most_saved {
                (most_saved, best) = (dropped - cost, Some((cut, approach)));
            }
        }
        best
    }

    /// Gives the end of what is still to be settled.
    fn drop_tail(&mut self, code: &[Ins], tail: Range<usize>, approach: Approach) -> usize {
        let cut = tail.start;
        for index in tail {
            self.stand_ins[index] = self.copy_of(index).unwrap_or_default();
        }
        let to_copy = Link::Branch(self.stand_ins[cut]);
        match approach {
            Approach::Unchanged => cut,
            Approach::Jump => {
                let pos = code[cut.saturating_sub(1).max(self.routine.start)].pos;
                self.settle(
                    code,
                    Ins::linked(Op::Jmp, to_copy, pos),
                    Origin::jump_for(cut),
                )
            }
            Approach::Invert => {
                self.settle(code, code[cut - 1].inverted(to_copy), Origin::of(cut - 1))
            }
        }
    }
}

/// With a branch taken to be short, and a call long.
#[inline]
fn size(ins: &Ins) -> u32 {
    let shape = Shape::of(ins.code);
    let is_plain = matches!(ins.link, Link::None);
    shape.size(is_plain & shape.can_be_short(ins.operands) | ins.target().is_some()) as u32
}
