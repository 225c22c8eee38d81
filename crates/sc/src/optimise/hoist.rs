//! Pushes once, before a branch, the constants with which both of its ways begin.

use sci_format::opcode::Op;

use super::Optimiser;
use crate::code::Ins;

impl Optimiser {
    /// Also leaves `entrances` counted.
    pub(super) fn hoist(&mut self, code: &mut [Ins]) {
        self.entrances.clear();
        self.entrances.resize(code.len(), 0);
        for &index in &self.control {
            if let Some(target) = code[index].target().filter(|_| !self.dropped[index]) {
                let target = self.next_kept(target);
                self.entrances[target] += 1;
            }
        }
        for position in 0..self.control.len() {
            while let Some((next, other)) = self.common_start(code, self.control[position]) {
                let branch = std::mem::replace(&mut self.control[position], next);
                code.swap(branch, next);
                code[branch].pos = code[next].pos;
                self.dropped[other] = true;
                let onward = self.next_kept(other);
                self.entrances[onward] += 1;
            }
        }
    }

    /// The first instruction of each way, if they push the same and only this branch leads to them.
    fn common_start(&self, code: &[Ins], branch: usize) -> Option<(usize, usize)> {
        let target = code[branch].target()?;
        if target <= branch || self.dropped[branch] || code[branch].is(Op::Jmp) {
            return None;
        }
        let (next, other) = (self.sole_next(branch)?, self.next_kept(target));
        let (one, two) = (&code[next], &code[other]);
        let is_same = (one.code, one.operands, one.link) == (two.code, two.operands, two.link);
        let is_constant = [
            Op::Pushi,
            Op::Push0,
            Op::Push1,
            Op::Push2,
            Op::PushSelf,
            Op::Lofss,
        ];
        let is_fallen_into = || {
            let before = (0..other).rfind(|&index| !self.dropped[index]);
            before.is_some_and(|before| !code[before].ends_flow())
        };
        (is_same
            && is_constant.iter().any(|&op| one.is(op))
            && self.entrances[other] == 1
            && !is_fallen_into())
        .then_some((next, other))
    }

    /// The instruction after `index`, if nothing else leads to it.
    pub(super) fn sole_next(&self, index: usize) -> Option<usize> {
        let next = self.next_kept(index + 1);
        (*self.entrances.get(next)? == 0).then_some(next)
    }
}
