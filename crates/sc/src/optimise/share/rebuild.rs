//! Joins the stretches that a script keeps into its new code.

use std::ops::Range;

use crate::code::{Code, Ins, Link};

/// Where an instruction of the shared code stood before. They come in the order of the code.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Origin(u32);

impl Origin {
    pub fn of(index: usize) -> Self {
        Self(2 * index as u32 + 1)
    }

    /// A jump that takes the place of the instructions from `index` on.
    pub(super) fn jump_for(index: usize) -> Self {
        Self(2 * index as u32)
    }

    pub fn index(self) -> usize {
        self.0 as usize / 2
    }

    pub fn is_new_jump(self) -> bool {
        self.0.is_multiple_of(2)
    }
}

/// Old instructions in a row, of which only the last may branch, return or have been replaced.
#[derive(Clone, Copy)]
pub(super) struct Stretch {
    pub start: usize,
    /// A branch has the old index of what it goes to.
    pub last: Ins,
    pub origin: Origin,
}

#[derive(Default)]
pub struct Shared {
    pub code: Code,
    /// By new index.
    pub origins: Vec<Origin>,
    /// The new index of each stretch's last instruction. Only there can old and new code part ways.
    pub ends: Vec<usize>,
    /// By old index: whether a branch went there.
    pub was_target: Vec<bool>,
    /// By old index, as is the next.
    is_reached: Vec<bool>,
    new_index: Vec<u32>,
}

impl Shared {
    /// The stretches come last first. What nothing leads to any more is left out.
    pub(super) fn rebuild(&mut self, old: &Code, fixed: &[bool], stretches: &[Stretch]) {
        self.code.clear();
        self.origins.clear();
        self.ends.clear();
        self.new_index.resize(old.instructions.len(), 0);
        self.is_reached.clear();
        self.is_reached.resize(old.instructions.len(), false);
        for stretch in stretches {
            if let Some(target) = stretch
                .last
                .target()
                .filter(|&it| it <= stretch.origin.index())
            {
                self.is_reached[target] = true;
            }
        }
        let mut stretches = stretches.iter().rev().peekable();
        for (routine, &is_fixed) in old.routines.iter().zip(fixed) {
            let (start, mut falls_through) = (self.origins.len(), true);
            while let Some(stretch) = stretches.next_if(|it| it.start < routine.end) {
                let last = stretch.origin.index();
                let is_live = |&index: &usize| falls_through || is_fixed || self.is_reached[index];
                if let Some(first) = (stretch.start..last + 1).find(is_live) {
                    self.add(&old.instructions, first..last, stretch);
                    falls_through = !stretch.last.ends_flow();
                }
            }
            self.code.routines.push(start..self.origins.len());
        }
        for &end in &self.ends {
            if let Link::Branch(target) = &mut self.code.instructions[end].link {
                *target = self.new_index[*target as usize];
            }
        }
    }

    fn add(&mut self, old: &[Ins], unchanged: Range<usize>, stretch: &Stretch) {
        let new_indexes = self.new_index[unchanged.start..=unchanged.end].iter_mut();
        for (slot, index) in new_indexes.zip(self.origins.len() as u32..) {
            *slot = index;
        }
        self.code
            .instructions
            .extend_from_slice(&old[unchanged.clone()]);
        self.origins.extend(unchanged.map(Origin::of));
        self.ends.push(self.origins.len());
        self.code.instructions.push(stretch.last);
        self.origins.push(stretch.origin);
        if let Some(target) = stretch.last.target() {
            self.is_reached[target] = true;
        }
    }
}
