//! A first-fit allocator. Its books are kept outside the memory, where no script can spoil them.

use std::ops::Range;

use super::memory::{HEAP_END, SIZE, STACK_END, zeroed};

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

pub struct Heap {
    /// The lowest address of the heap, which is also the limit of the stack.
    start: u16,
    /// Sorted, and never adjacent.
    free: Vec<Range<u16>>,
    /// By half the address: the size of the block that starts there, or 0.
    sizes: Box<[u16; SIZE / 2]>,
    owners: Box<[Owner; SIZE / 2]>,
    used: usize,
    count: usize,
    peak: usize,
}

impl Heap {
    pub(super) fn new() -> Self {
        Self::starting_at(STACK_END)
    }

    pub(super) fn starting_at(start: u16) -> Self {
        Self {
            start,
            free: std::iter::once(start..HEAP_END).collect(),
            sizes: zeroed(),
            owners: zeroed(),
            used: 0,
            count: 0,
            peak: 0,
        }
    }

    pub fn start(&self) -> u16 {
        self.start
    }

    pub(super) fn allocate(&mut self, size: usize, owner: Owner) -> Option<u16> {
        let size = u16::try_from(size.max(1).next_multiple_of(2)).ok()?;
        let index = (self.free.iter()).position(|range| range.end - range.start >= size)?;
        let address = self.free[index].start;
        self.free[index].start += size;
        if self.free[index].is_empty() {
            self.free.remove(index);
        }
        self.record(address, size, owner);
        Some(address)
    }

    /// Allocates at a given place, which must be free and above every other block.
    pub(super) fn append(&mut self, block: Block) -> Option<()> {
        let last = self.free.pop()?;
        let end = block.address.checked_add(block.size)?;
        let aligned = (block.address | block.size).is_multiple_of(2);
        if !aligned || block.size == 0 || block.address < last.start || end > last.end {
            return None;
        }
        let around = [last.start..block.address, end..last.end];
        (self.free).extend(around.into_iter().filter(|range| !range.is_empty()));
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
        }
    }

    /// Takes over the addresses from `start` up, which the stack gives away.
    pub(super) fn extend_down(&mut self, start: u16) {
        if start < self.start {
            self.release(start..self.start);
            self.start = start;
        }
    }

    fn release(&mut self, range: Range<u16>) {
        let index = self.free.partition_point(|free| free.start < range.start);
        let joins_below = index > 0 && self.free[index - 1].end == range.start;
        let joins_above = (self.free.get(index)).is_some_and(|free| free.start == range.end);
        match (joins_below, joins_above) {
            (true, true) => self.free[index - 1].end = self.free.remove(index).end,
            (true, false) => self.free[index - 1].end = range.end,
            (false, true) => self.free[index].start = range.start,
            (false, false) => self.free.insert(index, range),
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
        let starts = std::iter::once(self.start).chain(self.free.iter().map(|free| free.end));
        let next = |block: &Block| self.block(block.address + block.size);
        starts.flat_map(move |start| std::iter::successors(self.block(start), next))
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
        usize::from(HEAP_END - self.start) - self.used
    }

    pub fn largest_free_block(&self) -> usize {
        self.free.iter().map(|range| range.len()).max().unwrap_or(0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn freed_blocks_merge_in_any_order() {
        for order in [[0, 1, 2], [2, 1, 0], [0, 2, 1], [1, 0, 2]] {
            let mut heap = Heap::new();
            let whole = heap.free_bytes();
            let blocks = [7, 100, 2].map(|size| heap.allocate(size, Owner::Node).unwrap());
            assert_eq!(heap.used(), 110);
            order.into_iter().for_each(|at| heap.free(blocks[at]));
            assert_eq!((heap.largest_free_block(), heap.peak()), (whole, 116));
        }
    }

    #[test]
    fn the_first_gap_that_fits_is_used_and_a_second_free_is_harmless() {
        let mut heap = Heap::new();
        let [first, _] = [8, 8].map(|size| heap.allocate(size, Owner::Node).unwrap());
        heap.free(first);
        heap.free(first);
        assert_eq!(heap.allocate(10, Owner::List), Some(first + 16));
        assert_eq!(heap.allocate(4, Owner::List), Some(first));
        assert_eq!(heap.allocate(SIZE, Owner::List), None);
    }
}
