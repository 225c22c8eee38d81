//! Frees the clones, lists and nodes that a game has dropped without disposing of them.
//!
//! Words have no types, so any word that equals the address of such a thing keeps it.

use super::frame::Base;
use super::memory::{SIZE, STACK_START};
use super::sierra::Lost;
use super::{Block, Machine, Owner};

/// Nothing is reclaimed unasked below this use, and well before the end, so that what survives
/// leaves the top of the heap in one piece.
pub(super) const CROWDED: usize = 32 << 10;
/// The growth of the heap between two searches.
const INTERVAL: usize = 4 << 10;

impl Machine {
    /// A game that fits Sierra's heap needs no help.
    #[cold]
    pub(super) fn reclaim_if_outgrown(&mut self, in_hand: &[u16]) {
        if self.heap.sierra.has_overflowed() {
            self.reclaim(in_hand);
        }
    }

    /// `in_hand` are values that the caller holds, and that may be nowhere in memory.
    #[cold]
    pub(super) fn reclaim(&mut self, in_hand: &[u16]) {
        self.free_retired(|_| true);
        let mut candidates: Vec<Option<Block>> = vec![None; SIZE / 2];
        let mut unsearched = vec![STACK_START..self.heap.start(), self.heap.lent_to_stack()];
        for block in self.heap.blocks() {
            match self.handle_of(block) {
                Some(handle) => candidates[usize::from(handle / 2)] = Some(block),
                None => unsearched.push(block.address..block.address + block.size),
            }
        }
        let receivers = self.calls.frames.iter().map(|it| it.base(Base::Object));
        let waiting = self.calls.pending_sends.iter().map(|it| it.receiver);
        let mut words: Vec<u16> = receivers
            .chain(waiting)
            .chain(self.errands.accumulators())
            .collect();
        words.extend(in_hand.iter().chain([&self.accumulator]));
        while !(words.is_empty() && unsearched.is_empty()) {
            let addresses = unsearched.drain(..).flat_map(|range| range.step_by(2));
            words.extend(addresses.map(|address| self.memory.word(address)));
            // A sound's handle is one more than its object.
            let reached = words
                .drain(..)
                .filter_map(|word| candidates[usize::from(word / 2)].take());
            unsearched.extend(reached.map(|block| block.address..block.address + block.size));
        }
        candidates
            .into_iter()
            .flatten()
            .for_each(|block| self.free_lost(block));
        self.loaded.crowded = CROWDED.max(self.heap.used() + INTERVAL);
    }

    /// The value by which scripts know a block that can be reclaimed.
    fn handle_of(&self, block: Block) -> Option<u16> {
        match block.owner {
            Owner::Clone => Some(block.address + self.object_fields().header_size as u16)
                .filter(|&it| self.is_object(it)),
            Owner::List | Owner::Node => Some(block.address),
            Owner::Script(_) | Owner::Kernel => None,
        }
    }

    fn free_lost(&mut self, block: Block) {
        let lost = match block.owner {
            Owner::List => Lost::Lists,
            Owner::Node => Lost::Nodes,
            _ => {
                let fields = self.object_fields();
                let object = block.address + fields.header_size as u16;
                self.loaded.shapes[usize::from(object)] = 0;
                Lost::Clones(
                    self.object_name(self.memory.word(object + 2 * fields.class_number as u16)),
                )
            }
        };
        self.heap.sierra.lose(block.address, lost);
        self.heap.free(block.address);
    }
}
