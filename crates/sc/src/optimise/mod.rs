//! Shrinks the instructions of one routine. Every pass takes time in proportion to its length.

mod flow;
mod values;

use crate::code::{Ins, Link};

/// Later rounds find almost nothing, and a bound keeps the time linear.
const MOST_ROUNDS: usize = 4;

/// Holds the passes' working space from one routine to the next.
#[derive(Default)]
pub struct Optimiser {
    /// Instructions to drop at the end of a pass. A branch to one goes to the next that stays.
    dropped: Vec<bool>,
    /// How many branches go to each instruction.
    arrivals: Vec<u32>,
    new_index: Vec<u32>,
    stack: Vec<usize>,
    knowledge: Vec<Option<values::Knowledge>>,
}

impl Optimiser {
    pub fn run(&mut self, code: &mut Vec<Ins>) {
        self.tidy_flow(code);
        for _ in 0..MOST_ROUNDS {
            if !self.reuse_values(code) || !self.tidy_flow(code) {
                break;
            }
        }
    }

    fn start_pass(&mut self, code: &[Ins]) {
        self.dropped.clear();
        self.dropped.resize(code.len(), false);
    }

    /// Tells whether anything was dropped.
    fn finish_pass(&mut self, code: &mut Vec<Ins>) -> bool {
        if !self.dropped.contains(&true) {
            return false;
        }
        let mut kept = 0;
        self.new_index.clear();
        self.new_index.extend(self.dropped.iter().map(|&dropped| {
            kept += u32::from(!dropped);
            kept - u32::from(!dropped)
        }));
        let mut dropped = self.dropped.iter();
        code.retain_mut(|ins| {
            if let Link::Branch(target) = &mut ins.link {
                *target = self.new_index[*target as usize];
            }
            dropped.next() == Some(&false)
        });
        true
    }
}
