//! Keeps the address of a disposed clone from being used again while a variable still holds it.
//!
//! The later class libraries dispose of whatever such a variable names, if that is an object. In
//! Sierra's heap it seldom is, but only by the luck of that heap's layout.

use std::collections::BTreeSet;

use sci_format::kernel::KernelTable;

use super::Machine;
use super::memory::SIZE;

/// So many clones are disposed of between two searches.
const INTERVAL: usize = 64;

#[derive(Default)]
pub(super) struct Retired {
    pub blocks: BTreeSet<u16>,
    /// How many the last search left.
    kept: usize,
}

impl Machine {
    /// Frees the block of a clone that has stopped running, now or later.
    #[inline]
    pub(super) fn retire(&mut self, block: u16) {
        if self.profile().kernel == KernelTable::Sci0 {
            return self.heap.free(block);
        }
        let retired = &mut self.loaded.retired;
        retired.blocks.insert(block);
        if retired.blocks.len() >= retired.kept + INTERVAL {
            self.free_forgotten();
        }
    }

    #[cold]
    fn free_forgotten(&mut self) {
        let mut is_held = vec![false; SIZE];
        let retired = &self.loaded.retired.blocks;
        for block in self
            .heap
            .blocks()
            .filter(|it| !retired.contains(&it.address))
        {
            for &word in self
                .memory
                .bytes(block.address, block.size.into())
                .as_chunks()
                .0
            {
                is_held[usize::from(u16::from_le_bytes(word))] = true;
            }
        }
        let header = self.object_fields().header_size;
        self.free_retired(|block| !is_held[usize::from(block) + header]);
    }

    pub(super) fn free_retired(&mut self, is_freed: impl Fn(u16) -> bool) {
        let blocks = std::mem::take(&mut self.loaded.retired.blocks).into_iter();
        let (freed, blocks): (BTreeSet<_>, BTreeSet<_>) = blocks.partition(|&it| is_freed(it));
        freed.into_iter().for_each(|block| self.heap.free(block));
        let kept = blocks.len();
        self.loaded.retired = Retired { blocks, kept };
    }
}
