//! Sorts a script's instructions by their future: all that runs from one until its routine returns.

use rustc_hash::FxHashMap;
use sci_format::opcode::Op;

use crate::code::{Code, Ins, Link};

/// ScummVM tells a game's version by finding this kernel call within the methods of its `Rm`.
const DRAW_PIC: u16 = 8;

/// Named by the index of the last instruction that has it.
pub type Future = u32;

/// An instruction, and the futures that follow it; for a branch, on true and on false.
#[derive(PartialEq, Eq, Hash)]
struct Key(u8, [u16; 3], Link, [Future; 2]);

#[derive(Default)]
pub struct Futures {
    /// By instruction.
    pub of: Vec<Future>,
    /// Leaves out what stands just before the last holder of a future, which is found by its index.
    known: FxHashMap<Key, Future>,
}

impl Futures {
    /// Each instruction of a `fixed` routine has a future of its own. Also marks where branches go.
    pub fn find(&mut self, code: &Code, fixed: &[bool], is_target: &mut Vec<bool>) {
        self.of.clear();
        self.of.extend(0..code.instructions.len() as Future);
        is_target.clear();
        is_target.resize(code.instructions.len(), false);
        self.known.clear();
        let mut returning = None;
        let routines = code.routines.iter().zip(fixed).rev();
        for (routine, _) in routines.filter(|(_, is_fixed)| !**is_fixed) {
            // What leads to the last holder of a future can have no later twin.
            let mut may_have_twin = true;
            for (index, ins) in routine
                .clone()
                .zip(&code.instructions[routine.clone()])
                .rev()
            {
                if !(may_have_twin | ins.is_control()) {
                    continue;
                }
                if let Some(target) = ins.target() {
                    is_target[target] = true;
                }
                let future = match ins.target() {
                    Some(target) if ins.is(Op::Jmp) => self.ahead(index, target),
                    _ if ins.is(Op::Ret) => *returning.get_or_insert(index as Future),
                    _ if may_have_twin && can_be_shared(ins) => {
                        self.look_up(&code.instructions, index)
                    }
                    _ => index as Future,
                };
                self.of[index] = future;
                may_have_twin = future as usize != index;
            }
        }
    }

    /// Where a loop comes back the future is not known yet, and is taken to be like no other.
    fn ahead(&self, index: usize, target: usize) -> Future {
        if target > index {
            self.of[target]
        } else {
            target as Future
        }
    }

    fn key(&self, code: &[Ins], index: usize) -> Key {
        let (ins, next) = (&code[index], self.of[index + 1]);
        let branch = |ways| Key(Op::Bt.code(), [0; 3], Link::None, ways);
        match ins.target() {
            None => Key(ins.code, ins.operands, ins.link, [next; 2]),
            Some(target) if ins.is(Op::Bt) => branch([self.ahead(index, target), next]),
            Some(target) => branch([next, self.ahead(index, target)]),
        }
    }

    fn look_up(&mut self, code: &[Ins], index: usize) -> Future {
        let key = self.key(code, index);
        for before in key.3.map(|next| (next as usize).saturating_sub(1)) {
            if before > index && !code[before].ends_flow() && self.key(code, before) == key {
                return self.of[before];
            }
        }
        *self.known.entry(key).or_insert(index as Future)
    }
}

/// A `link` must stay first in its routine, for interpreters and debuggers to find it.
fn can_be_shared(ins: &Ins) -> bool {
    !(ins.is(Op::Link) || ins.is(Op::Callk) && ins.operands[0] == DRAW_PIC)
}
