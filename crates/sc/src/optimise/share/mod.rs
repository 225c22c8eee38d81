//! Keeps one copy of the code with which several paths of a script end, and sends the others there.
//!
//! The script is rebuilt from its end, so that whatever a piece of code could share is already
//! settled, and so is the distance to it.

mod futures;

use std::ops::Range;

use sci_format::opcode::{Op, Shape};

use self::futures::Futures;
use crate::code::{Code, Ins, Link};

/// The bytes that a short branch can skip.
const REACH: u32 = 127;
const SHORT_BRANCH: u32 = 2;
const NOWHERE: u32 = u32::MAX;

/// Where an instruction of the shared code stood before. They come in the order of the code.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Origin(u32);

impl Origin {
    pub fn of(index: usize) -> Self {
        Self(2 * index as u32 + 1)
    }

    /// A jump that takes the place of the instructions from `index` on.
    fn jump_for(index: usize) -> Self {
        Self(2 * index as u32)
    }

    pub fn index(self) -> usize {
        self.0 as usize / 2
    }

    pub fn is_new_jump(self) -> bool {
        self.0.is_multiple_of(2)
    }
}

/// An instruction of the new code, which is counted from its end. So is the target of a branch
/// forwards; one backwards has its old index, with `loops` set.
#[derive(Clone, Copy)]
struct Settled {
    ins: Ins,
    origin: Origin,
    loops: bool,
    /// From its start to the end of the script.
    bytes: u32,
    is_reached: bool,
}

/// The nearest settled instructions with one future.
#[derive(Clone, Copy)]
struct Nearest {
    copy: u32,
    /// A jump, by way of which a short branch may reach a copy that is far away.
    jump: u32,
}

#[derive(Default)]
pub struct Sharer {
    /// The result, and where each of its instructions came from.
    pub code: Code,
    pub origins: Vec<Origin>,
    futures: Futures,
    settled: Vec<Settled>,
    /// By future.
    nearest: Vec<Nearest>,
    /// By old index: the settled instruction that is it, or runs in its place.
    stand_ins: Vec<u32>,
    /// Where the settled instructions of the current routine start.
    routine_end: usize,
    new_index: Vec<u32>,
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

impl Sharer {
    /// The routines that are `fixed` stay as they are.
    pub fn run(&mut self, old: &Code, fixed: &[bool]) {
        self.prepare(old, fixed);
        let mut lengths = Vec::with_capacity(old.routines.len());
        for (routine, &is_fixed) in old.routines.iter().zip(fixed).rev() {
            self.routine_end = self.settled.len();
            let mut end = routine.end;
            while end > routine.start {
                if !is_fixed
                    && old.instructions[end - 1].ends_flow()
                    && let Some(left) = self.drop_tail(&old.instructions, routine.start..end)
                {
                    end = left;
                    continue;
                }
                end -= 1;
                self.keep(old.instructions[end], end, is_fixed);
            }
            lengths.push(self.settled.len() - self.routine_end);
        }
        self.finish(lengths.into_iter().rev(), fixed);
    }

    /// Whether a branch went to an instruction of the old code.
    pub fn was_target(&self, index: usize) -> bool {
        self.futures.is_target[index]
    }

    fn prepare(&mut self, old: &Code, fixed: &[bool]) {
        let count = old.instructions.len();
        self.futures.find(old, fixed);
        self.settled.clear();
        self.nearest.clear();
        let (copy, jump) = (NOWHERE, NOWHERE);
        self.nearest.resize(count, Nearest { copy, jump });
        self.stand_ins.resize(count, NOWHERE);
    }

    /// The bytes between what is settled next and a settled instruction.
    fn distance(&self, to: u32) -> u32 {
        self.settled[self.settled.len() - 1].bytes - self.settled[to as usize].bytes
    }

    /// The best place to go for the future of an old instruction.
    fn copy_of(&self, index: usize) -> Option<u32> {
        let Nearest { copy, jump } = self.nearest[self.futures.of[index] as usize];
        let is_near = |to| to != NOWHERE && self.distance(to) <= REACH;
        let best = if !is_near(copy) && is_near(jump) {
            jump
        } else {
            copy
        };
        (best != NOWHERE).then_some(best)
    }

    /// Whether what has just been settled is of this routine, and has the same future as `index`.
    fn comes_next(&self, index: usize) -> bool {
        let Nearest { copy, jump } = self.nearest[self.futures.of[index] as usize];
        self.settled.len() > self.routine_end
            && [copy, jump].contains(&(self.settled.len() as u32 - 1))
    }

    fn keep(&mut self, mut ins: Ins, index: usize, is_fixed: bool) {
        let target = ins.target();
        if let Some(target) = target.filter(|&target| target > index) {
            let own = self.stand_ins[target];
            let is_own = self.settled[own as usize].origin == Origin::of(target);
            let nearer = (self.copy_of(target))
                .filter(|&copy| !is_fixed && self.distance(copy) <= REACH)
                .filter(|_| !is_own || self.distance(own) > REACH);
            ins.link = Link::Branch(nearer.unwrap_or(own));
        }
        self.stand_ins[index] = self.settled.len() as u32;
        self.settle(
            ins,
            Origin::of(index),
            target.is_some_and(|target| target <= index),
        );
    }

    fn settle(&mut self, ins: Ins, origin: Origin, loops: bool) {
        let is_long = !loops
            && ins
                .target()
                .is_some_and(|to| self.distance(to as u32) > REACH);
        let after = self.settled.last().map_or(0, |next| next.bytes);
        let nearest = &mut self.nearest[self.futures.of[origin.index()] as usize];
        if !ins.is(Op::Jmp) {
            nearest.copy = self.settled.len() as u32;
        } else if !loops {
            nearest.jump = self.settled.len() as u32;
        }
        self.settled.push(Settled {
            ins,
            origin,
            loops,
            bytes: after + size(&ins) + u32::from(is_long),
            is_reached: false,
        });
    }

    /// Where to cut `unsettled`, and how to get from there to the shared copy, if that saves bytes.
    fn best_cut(&self, old: &[Ins], unsettled: Range<usize>) -> Option<(usize, Approach)> {
        let Range { start, end } = unsettled;
        let is_far = |index: usize| {
            self.copy_of(index)
                .is_some_and(|to| self.distance(to) > REACH)
        };
        let (mut dropped, mut most_saved, mut best) = (0, 1, None);
        for (cut, ins) in old[..end].iter().enumerate().skip(start).rev() {
            if cut + 1 < end && ins.ends_flow() {
                break;
            }
            dropped += size(ins) + u32::from(ins.target().is_some_and(is_far));
            if self.copy_of(cut).is_none() {
                // The jump that closes a loop has no copy, but can go along with what leads to it.
                match ins.is(Op::Jmp) && !self.futures.is_target[cut] {
                    true => continue,
                    false => break,
                }
            }
            let skips_it = |before: &Ins| {
                before
                    .target()
                    .is_some_and(|to| to >= end && self.comes_next(to))
            };
            let (approach, cost) = match old[start..cut].last() {
                Some(before) if before.ends_flow() || self.comes_next(cut) => {
                    (Approach::Unchanged, 0)
                }
                Some(before) if skips_it(before) => (Approach::Invert, u32::from(is_far(cut))),
                _ => (Approach::Jump, SHORT_BRANCH + u32::from(is_far(cut))),
            };
            if dropped >= cost + most_saved {
                (most_saved, best) = (dropped - cost, Some((cut, approach)));
            }
        }
        best
    }

    /// Drops the end of `unsettled` if it can, and gives the end of what is left.
    fn drop_tail(&mut self, old: &[Ins], unsettled: Range<usize>) -> Option<usize> {
        let Range { start, end } = unsettled;
        let (cut, approach) = self.best_cut(old, unsettled)?;
        for index in cut..end {
            self.stand_ins[index] = self.copy_of(index).unwrap_or(NOWHERE);
        }
        Some(match approach {
            Approach::Unchanged => cut,
            Approach::Jump => {
                let pos = old[cut.saturating_sub(1).max(start)].pos;
                let jump = Ins::linked(Op::Jmp, Link::Branch(self.stand_ins[cut]), pos);
                self.settle(jump, Origin::jump_for(cut), false);
                cut
            }
            Approach::Invert => {
                let branch = old[cut - 1].inverted(Link::Branch(self.stand_ins[cut]));
                self.stand_ins[cut - 1] = self.settled.len() as u32;
                self.settle(branch, Origin::of(cut - 1), false);
                cut - 1
            }
        })
    }

    /// Turns the settled instructions round, without those to which nothing leads any more.
    fn finish(&mut self, lengths: impl Iterator<Item = usize>, fixed: &[bool]) {
        for position in 0..self.settled.len() {
            if let Settled {
                loops: true, ins, ..
            } = self.settled[position]
                && let Some(old_target) = ins.target()
            {
                let target = self.stand_ins[old_target];
                self.settled[position].ins.link = Link::Branch(target);
                self.settled[target as usize].is_reached = true;
            }
        }
        self.code.clear();
        self.origins.clear();
        self.new_index.resize(self.settled.len(), 0);
        let mut end = self.settled.len();
        for (length, &is_fixed) in lengths.zip(fixed) {
            let (start, mut falls_through) = (self.origins.len(), true);
            for position in (end - length..end).rev() {
                let Settled {
                    ins,
                    origin,
                    is_reached,
                    ..
                } = self.settled[position];
                if falls_through || is_reached || is_fixed {
                    self.new_index[position] = self.origins.len() as u32;
                    self.code.instructions.push(ins);
                    self.origins.push(origin);
                    falls_through = !ins.ends_flow();
                    if let Some(target) = ins.target() {
                        self.settled[target].is_reached = true;
                    }
                }
            }
            self.code.routines.push(start..self.origins.len());
            end -= length;
        }
        for ins in &mut self.code.instructions {
            if let Link::Branch(target) = &mut ins.link {
                *target = self.new_index[*target as usize];
            }
        }
    }
}

/// With a branch taken to be short, and a call long.
fn size(ins: &Ins) -> u32 {
    let shape = Shape::of(ins.code);
    let short = match ins.link {
        Link::None => shape.can_be_short(ins.operands),
        link => matches!(link, Link::Branch(_)),
    };
    shape.size(short) as u32
}
