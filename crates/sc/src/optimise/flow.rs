//! Threads and inverts branches, and drops what cannot run.

use sci_format::opcode::Op;

use super::{MOST_ROUNDS, Optimiser};
use crate::code::{Ins, Link};

/// Forward chains are already short when they are met; this ends a cycle of jumps.
const MOST_HOPS: usize = 8;

impl Optimiser {
    /// Tells whether anything was dropped.
    pub(super) fn tidy_flow(&mut self, code: &mut Vec<Ins>) -> bool {
        let mut rounds = 0;
        while rounds < MOST_ROUNDS {
            self.start_pass(code);
            self.thread(code);
            self.drop_unreachable(code);
            self.shorten_branches(code);
            if !self.finish_pass(code) {
                break;
            }
            rounds += 1;
        }
        rounds > 0
    }

    /// Works from the end, so that each branch finds those ahead of it already threaded.
    fn thread(&mut self, code: &mut [Ins]) {
        for index in (0..code.len()).rev() {
            let ins = code[index];
            let returns = match ins.target() {
                Some(target) => {
                    let target = final_target(code, ins.op, target);
                    code[index].link = Link::Branch(target as u32);
                    code[target].op == Op::Ret
                        && (ins.op == Op::Jmp || code[index + 1].op == Op::Ret)
                }
                // Returning discards the stack.
                None => ins.op == Op::Toss && code[index + 1].op == Op::Ret,
            };
            if returns {
                code[index] = Ins::new(Op::Ret, 0, ins.pos);
            }
        }
    }

    fn drop_unreachable(&mut self, code: &[Ins]) {
        self.dropped.fill(true);
        self.arrivals.clear();
        self.arrivals.resize(code.len(), 0);
        self.stack.push(0);
        while let Some(mut index) = self.stack.pop() {
            while std::mem::take(&mut self.dropped[index]) {
                if let Some(target) = code[index].target() {
                    self.arrivals[target] += 1;
                    self.stack.push(target);
                }
                if code[index].ends_flow() {
                    break;
                }
                index += 1;
            }
        }
    }

    fn shorten_branches(&mut self, code: &mut [Ins]) {
        // The next two instructions that stay.
        let (mut next, mut after_next) = (code.len(), code.len());
        for index in (0..code.len()).rev() {
            if self.dropped[index] {
                continue;
            }
            let ins = code[index];
            let leads_to =
                |target: usize, after: usize, stays: usize| after < target && target <= stays;
            match ins.target() {
                Some(target) if leads_to(target, index, next) => self.dropped[index] = true,
                Some(target)
                    if ins.op != Op::Jmp
                        && leads_to(target, next, after_next)
                        && self.is_lone_jump(code, index, next) =>
                {
                    code[index] = Ins::linked(opposite(ins.op), code[next].link, ins.pos);
                    self.dropped[next] = true;
                    (next, after_next) = (after_next, after_next);
                }
                None if ins.op == Op::Ret
                    && code.get(next).is_some_and(|next| next.op == Op::Ret) =>
                {
                    // The earlier line is the one that says why the routine ends.
                    code[next].pos = ins.pos;
                    self.dropped[index] = true;
                }
                _ => {}
            }
            if !self.dropped[index] {
                (next, after_next) = (index, next);
            }
        }
    }

    /// Whether `next` is a jump that only falling through from `index` reaches.
    fn is_lone_jump(&self, code: &[Ins], index: usize, next: usize) -> bool {
        code[next].op == Op::Jmp
            && self.arrivals[index + 1..=next]
                .iter()
                .all(|&count| count == 0)
    }
}

fn opposite(op: Op) -> Op {
    if op == Op::Bt { Op::Bnt } else { Op::Bt }
}

/// Where a taken branch ends up, given that it leaves the accumulator as it found it.
fn final_target(code: &[Ins], op: Op, mut target: usize) -> usize {
    for _ in 0..MOST_HOPS {
        let there = &code[target];
        target = match there.target() {
            Some(further) if there.op == Op::Jmp || there.op == op => further,
            Some(_) if op != Op::Jmp => target + 1,
            _ => break,
        };
    }
    target
}
