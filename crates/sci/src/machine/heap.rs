//! A first-fit allocator. Its books are kept outside the memory, where no script can spoil them.

use std::ops::Range;

use super::free_list::FreeList;
use super::memory::{HEAP_END, SIZE, SMALLEST_STACK_END, zeroed};
use super::sierra::SierraHeap;

/// Sierra's allocator keeps each block's size in a word before it.
pub const SIERRA_HEADER: usize = 2;

/// What a block of the heap holds.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub enum Owner {
    Script(u16),
    Clone,
    List,
    Node,
    /// Something that a kernel call hands to scripts, such as a text.
    #[default]
    Kernel,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Block {
    pub address: u16,
    pub size: u16,
    pub owner: Owner,
}

/// The bytes at negative addresses.
const UPPER_HALF: usize = 0x8000;

/// Above every address.
const NOTHING_LENT: Range<u16> = u16::MAX..u16::MAX;

pub struct Heap {
    free: FreeList,
    /// The block in which the stack goes on.
    lent: Range<u16>,
    /// What the same blocks would take of Sierra's heap.
    pub(crate) sierra: SierraHeap,
    /// Without code, blocks would lie lower than in Sierra's heap. Games depend on a late object's
    /// address being negative, so once that heap would be in its upper half, this one fills from the top.
    pub(super) lacks_code: bool,
    /// By half the address: the size of the block that starts there, or 0.
    sizes: Box<[u16; SIZE / 2]>,
    owners: Box<[Owner; SIZE / 2]>,
    used: usize,
    count: usize,
    peak: usize,
}

impl Heap {
    pub(super) fn new(sierra: SierraHeap) -> Self {
        Self {
            free: FreeList::new(SMALLEST_STACK_END.into()..HEAP_END.into()),
            lent: NOTHING_LENT,
            sierra,
            lacks_code: false,
            sizes: zeroed(),
            owners: zeroed(),
            used: 0,
            count: 0,
            peak: 0,
        }
    }

    pub(super) fn emptied(&self) -> Self {
        Self {
            lacks_code: self.lacks_code,
            ..Self::new(self.sierra.emptied())
        }
    }

    /// The lowest address of the heap.
    #[inline]
    pub fn start(&self) -> u16 {
        SMALLEST_STACK_END
    }

    #[inline]
    pub(super) fn allocate(&mut self, size: usize, owner: Owner) -> Option<u16> {
        let size = u16::try_from(size.max(1).next_multiple_of(2)).ok()?;
        let is_high = self.lacks_code && self.sierra.used() + UPPER_HALF > self.sierra.capacity();
        let range = match is_high {
            true => self.free.take_last(size.into()),
            false => self.free.take(size.into(), 1),
        };
        let address = range?.start as u16;
        self.record(address, size, owner);
        Some(address)
    }

    /// Allocates at a given place, which must be free.
    pub(super) fn claim(&mut self, block: Block) -> Option<()> {
        (block.address | block.size)
            .is_multiple_of(2)
            .then_some(())?;
        let start = u32::from(block.address);
        self.free.claim(start..start + u32::from(block.size))?;
        self.record(block.address, block.size, block.owner);
        Some(())
    }

    fn record(&mut self, address: u16, size: u16, owner: Owner) {
        self.sizes[usize::from(address / 2)] = size;
        self.owners[usize::from(address / 2)] = owner;
        self.used += usize::from(size);
        self.count += 1;
        self.peak = self.peak.max(self.needed());
    }

    /// Does nothing unless a block starts at `address`. The block's bytes stay as they are.
    pub fn free(&mut self, address: u16) {
        if let Some(block) = self.block(address) {
            self.sizes[usize::from(address / 2)] = 0;
            self.used -= usize::from(block.size);
            self.count -= 1;
            self.release(address..address + block.size);
            self.sierra.refund(address);
        }
    }

    #[inline]
    fn release(&mut self, range: Range<u16>) {
        self.free.release(range.start.into()..range.end.into());
    }

    pub(super) fn lent_to_stack(&self) -> Range<u16> {
        self.lent.clone()
    }

    /// Whether the stack has room from `start`, which is in it, up to `end`.
    #[inline(always)]
    pub(super) fn stack_holds(&self, start: u16, end: usize) -> bool {
        end <= self.start().into() || (start >= self.lent.start && end <= self.lent.end.into())
    }

    /// Lends up to `size` bytes, in place of any that it has lent.
    pub(super) fn lend_to_stack(&mut self, size: u16) -> Range<u16> {
        self.take_back_from_stack(0);
        let size = usize::from(size).min(self.largest_free_block()) as u32;
        if let Some(range) = (size > 0).then(|| self.free.take(size & !1, 1)).flatten() {
            self.lent = range.start as u16..range.end as u16;
        }
        self.lent_to_stack()
    }

    /// Takes back what is lent from `address` up.
    pub(super) fn take_back_from_stack(&mut self, address: u16) {
        let start = address.max(self.lent.start);
        if start < self.lent.end {
            self.release(start..self.lent.end);
            self.lent = match self.lent.start..start {
                kept if kept.is_empty() => NOTHING_LENT,
                kept => kept,
            };
        }
    }

    /// The block that starts at `address`.
    #[inline]
    pub fn block(&self, address: u16) -> Option<Block> {
        let index = usize::from(address / 2);
        (address.is_multiple_of(2) && self.sizes[index] != 0).then(|| Block {
            address,
            size: self.sizes[index],
            owner: self.owners[index],
        })
    }

    #[inline]
    pub fn holds(&self, address: u16, owner: Owner) -> bool {
        self.block(address).is_some_and(|it| it.owner == owner)
    }

    /// In address order.
    pub fn blocks(&self) -> impl Iterator<Item = Block> + '_ {
        let gap_ends = self.free.ranges().iter().map(|free| free.end as u16);
        let mut starts: Vec<_> = gap_ends.chain([self.start(), self.lent.end]).collect();
        starts.sort_unstable();
        let next = |block: &Block| self.block(block.address + block.size);
        starts
            .into_iter()
            .flat_map(move |start| std::iter::successors(self.block(start), next))
    }

    pub fn used(&self) -> usize {
        self.used
    }

    /// What is in use, as Sierra's interpreter would need it.
    pub fn needed(&self) -> usize {
        self.used + SIERRA_HEADER * self.count
    }

    /// The most that was ever [needed](Self::needed).
    pub fn peak(&self) -> usize {
        self.peak
    }

    pub fn free_bytes(&self) -> usize {
        usize::from(HEAP_END - self.start()) - self.used - self.lent.len()
    }

    pub fn largest_free_block(&self) -> usize {
        self.free
            .ranges()
            .iter()
            .map(|range| range.len())
            .max()
            .unwrap_or(0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn freed_blocks_merge_in_any_order() {
        for order in [[0, 1, 2], [2, 1, 0], [0, 2, 1], [1, 0, 2]] {
            let mut heap = Heap::new(SierraHeap::new(0));
            let whole = heap.free_bytes();
            let blocks = [7, 100, 2].map(|size| heap.allocate(size, Owner::Node).unwrap());
            assert_eq!(heap.used(), 110);
            order.into_iter().for_each(|at| heap.free(blocks[at]));
            assert_eq!((heap.largest_free_block(), heap.peak()), (whole, 116));
        }
    }

    #[test]
    fn the_first_gap_that_fits_is_used_and_a_second_free_is_harmless() {
        let mut heap = Heap::new(SierraHeap::new(0));
        let [first, _] = [8, 8].map(|size| heap.allocate(size, Owner::Node).unwrap());
        heap.free(first);
        heap.free(first);
        assert_eq!(heap.allocate(10, Owner::List), Some(first + 16));
        assert_eq!(heap.allocate(4, Owner::List), Some(first));
        assert_eq!(heap.allocate(SIZE, Owner::List), None);
    }
}
