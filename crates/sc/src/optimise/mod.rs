//! Shrinks the instructions of one routine. Every pass takes time in proportion to its length.

mod flow;
mod hoist;
mod knowledge;
mod polish;
pub mod share;
mod values;

use sci_format::opcode::Op;

use crate::code::{Ins, Link};
use crate::source::Pos;

/// Later rounds find almost nothing, and a bound keeps the time linear.
const MOST_ROUNDS: usize = 4;

/// Holds the passes' working space from one routine to the next.
#[derive(Default)]
pub struct Optimiser {
    /// Instructions to drop at the end of a round. A branch to one goes to the next that stays.
    dropped: Vec<bool>,
    /// The indexes of the branches, returns and tosses, which are all that most passes look at.
    control: Vec<usize>,
    arrivals: knowledge::Arrivals,
    /// Where the search for reachable code has yet to go.
    starts: Vec<usize>,
    new_index: Vec<u32>,
    /// By instruction: how many branches go there.
    entrances: Vec<u32>,
    /// By instruction: whether what the accumulator holds before it may be read.
    needed: Vec<bool>,
    /// The parenthesis that closes the routine.
    end: Option<Pos>,
    /// Whether this round has done something that may give the next one more to do.
    unsettled: bool,
}

impl Optimiser {
    pub fn run(&mut self, code: &mut Vec<Ins>) {
        self.end = code.last().map(|ret| ret.pos);
        for round in 1.. {
            self.start_round(code);
            self.thread(code);
            self.drop_unreachable(code);
            self.reuse_values(code);
            self.shorten_branches(code);
            if !self.unsettled || round == MOST_ROUNDS {
                break;
            }
            self.finish_round(code);
        }
        self.hoist(code);
        self.polish(code);
        self.finish_round(code);
    }

    fn start_round(&mut self, code: &[Ins]) {
        self.unsettled = false;
        self.dropped.clear();
        self.dropped.resize(code.len(), true);
        self.arrivals.reset(code.len());
        self.control.resize(code.len(), 0);
        let mut count = 0;
        for (index, ins) in code.iter().enumerate() {
            self.control[count] = index;
            count += usize::from(ins.is_control() | ins.is(Op::Toss));
        }
        self.control.truncate(count);
    }

    fn finish_round(&mut self, code: &mut Vec<Ins>) {
        if !self.dropped.contains(&true) {
            return;
        }
        self.new_index.resize(code.len(), 0);
        let mut kept = 0;
        for (new_index, &dropped) in self.new_index.iter_mut().zip(&self.dropped) {
            *new_index = kept;
            kept += u32::from(!dropped);
        }
        for &index in &self.control {
            if let Link::Branch(target) = &mut code[index].link {
                *target = self.new_index[*target as usize];
            }
        }
        // A dropped instruction is overwritten by the next that stays.
        for (index, &new_index) in self.new_index.iter().enumerate() {
            code[new_index as usize] = code[index];
        }
        code.truncate(kept as usize);
    }
}
