//! Threads and inverts branches, and drops what cannot run.

use sci_format::opcode::Op;

use super::Optimiser;
use super::knowledge::Knowledge;
use crate::code::{Ins, Link};
use crate::source::Pos;

/// Forward chains are already short when they are met; this ends a cycle of jumps.
const MOST_HOPS: usize = 8;

impl Optimiser {
    /// Works from the end, so that each branch finds those ahead of it already threaded.
    pub(super) fn thread(&mut self, code: &mut [Ins]) {
        for &index in self.control.iter().rev() {
            let ins = code[index];
            if let Some(target) = ins.target() {
                let target = final_target(code, &ins, target);
                code[index].link = Link::Branch(target as u32);
                if code[target].is(Op::Ret) && (ins.is(Op::Jmp) || code[index + 1].is(Op::Ret)) {
                    let is_certain = ins.is(Op::Jmp) || code[index + 1].pos == code[target].pos;
                    let pos = if is_certain {
                        self.place_of_return(&ins, &code[target])
                    } else {
                        ins.pos
                    };
                    code[index] = Ins::new(Op::Ret, 0, pos);
                }
            }
            // Returning discards the stack.
            if ins.is(Op::Toss) && code[index + 1].is(Op::Ret) {
                code[index] = Ins::new(Op::Ret, 0, self.place_of_return(&ins, &code[index + 1]));
            }
        }
    }

    /// A path that leads to a `return` must still reach its line. The routine's end matters less.
    fn place_of_return(&self, replaced: &Ins, ret: &Ins) -> Pos {
        if Some(ret.pos) == self.end {
            replaced.pos
        } else {
            ret.pos
        }
    }

    /// Every instruction counts as dropped until a path is found to it.
    pub(super) fn drop_unreachable(&mut self, code: &[Ins]) {
        self.starts.push(0);
        while let Some(mut start) = self.starts.pop() {
            for &end in &self.control[self.control.partition_point(|&index| index < start)..] {
                if !self.dropped[start] {
                    break;
                }
                self.dropped[start..=end].fill(false);
                if let Some(target) = code[end].target() {
                    self.starts.push(target);
                    // Nothing is known where a loop comes back.
                    if target <= end {
                        self.arrivals.add(target, Knowledge::default());
                    }
                }
                if code[end].ends_flow() {
                    break;
                }
                start = end + 1;
            }
        }
    }

    pub(super) fn next_kept(&self, from: usize) -> usize {
        from + self.dropped[from..]
            .iter()
            .take_while(|&&dropped| dropped)
            .count()
    }

    /// Whether `next` is a jump that only falling through from `index` reaches.
    fn is_lone_jump(&self, code: &[Ins], index: usize, next: usize) -> bool {
        code[next].is(Op::Jmp) && (index + 1..=next).all(|at| self.arrivals.get(at).is_none())
    }

    pub(super) fn shorten_branches(&mut self, code: &mut [Ins]) {
        for position in (0..self.control.len()).rev() {
            let index = self.control[position];
            if self.dropped[index] {
                continue;
            }
            let (ins, next) = (code[index], self.next_kept(index + 1));
            let Some(&following) = code.get(next) else {
                continue;
            };
            match ins.target().map(|target| self.next_kept(target)) {
                Some(target) if target == next => self.dropped[index] = true,
                Some(target)
                    if !ins.is(Op::Jmp)
                        && self.is_lone_jump(code, index, next)
                        && target == self.next_kept(next + 1) =>
                {
                    code[index] = ins.inverted(following.link);
                    self.dropped[next] = true;
                }
                // Dropping a load has brought this branch up against another, or a return.
                Some(target) if Some(target) != ins.target() => {
                    self.unsettled |= code[target].target().is_some() || code[target].is(Op::Ret)
                }
                Some(target) => self.unsettled |= following.is(Op::Ret) && code[target].is(Op::Ret),
                None => self.dropped[index] = following.is(Op::Ret) && following.pos == ins.pos,
            }
        }
    }
}

/// Where a taken branch ends up, given that it leaves the accumulator as it found it.
fn final_target(code: &[Ins], branch: &Ins, mut target: usize) -> usize {
    for _ in 0..MOST_HOPS {
        let there = &code[target];
        target = match there.target() {
            Some(further) if there.is(Op::Jmp) || there.code == branch.code => further,
            Some(_) if !branch.is(Op::Jmp) => target + 1,
            _ => break,
        };
    }
    target
}
