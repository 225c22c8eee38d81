//! The heap that Sierra's interpreter would have. It holds no bytes, and goes on past its end, so
//! that it can tell by how much a run does not fit.

use std::collections::BTreeMap;
use std::ops::Range;

use sci_format::bytes::{Reader, WriteWords};
use sci_format::module::Layout;

use crate::machine::SIERRA_HEADER;
use crate::machine::free_list::FreeList;
use crate::machine::memory::{SIZE, zeroed};

/// What is free before the class table and script 0 are loaded.
const EMPTY: usize = 49_660;
const EMPTY_IN_SCI11: usize = 36_146;
const PARAGRAPH: usize = 16;
/// A free block holds its size and a link.
const SMALLEST_BLOCK: u32 = 4;

/// What the kernel keeps in Sierra's heap, and `sci` keeps outside.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Held {
    /// By their order. The first includes the bar.
    Menu(u16),
    Window(u16),
    /// By the address of the object.
    Sound(u16),
}

/// What `sci` has reclaimed, and Sierra's heap would keep for good.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Lost {
    /// By the name of their class.
    Clones(String),
    Lists,
    Nodes,
}

/// Where a block would lie.
#[derive(Clone, Copy, Default)]
struct Place {
    start: u32,
    size: u32,
}

impl Place {
    fn range(self) -> Range<u32> {
        self.start..self.start + self.size
    }
}

/// The first block that did not fit.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Shortage {
    pub wanted: usize,
    pub free: usize,
    pub largest: usize,
}

pub(crate) struct SierraHeap {
    capacity: usize,
    free: FreeList,
    /// By half the address of the block in the real heap.
    places: Box<[Place; SIZE / 2]>,
    held: BTreeMap<Held, Place>,
    /// Bytes and blocks.
    lost: BTreeMap<Lost, (usize, usize)>,
    /// The record of the cast, which is made anew in each cycle and so splits no free block.
    cast: usize,
    used: usize,
    peak: usize,
    has_overflowed: bool,
}

impl SierraHeap {
    /// The class table is the bytes of `vocab.996`.
    pub fn new(class_table: usize) -> Self {
        Self {
            capacity: EMPTY.saturating_sub(class_table.next_multiple_of(PARAGRAPH)),
            free: FreeList::new(0..u32::MAX),
            places: zeroed(),
            held: BTreeMap::new(),
            lost: BTreeMap::new(),
            cast: 0,
            used: 0,
            peak: 0,
            has_overflowed: false,
        }
    }

    /// SCI1.1 has a smaller one, as it keeps no code there.
    pub fn for_layout(mut self, layout: Layout) -> Self {
        if layout == Layout::Split {
            self.capacity = self.capacity.saturating_sub(EMPTY - EMPTY_IN_SCI11);
        }
        self
    }

    /// Empty, as after a restart. The peak is that of the whole run.
    pub fn emptied(&self) -> Self {
        Self {
            capacity: self.capacity,
            peak: self.peak,
            ..Self::new(0)
        }
    }

    /// `size` includes the header.
    #[inline]
    fn take(&mut self, size: usize) -> (Place, Option<Shortage>) {
        let wanted = size.next_multiple_of(2) as u32;
        let range = self.free.take(wanted, SMALLEST_BLOCK).unwrap_or(0..0);
        let place = Place {
            start: range.start,
            size: range.end - range.start,
        };
        self.used += range.len();
        self.peak = self.peak.max(self.used());
        let fits = range.end as usize <= self.capacity && self.used() <= self.capacity;
        (place, if fits { None } else { self.overflow(place) })
    }

    #[cold]
    fn overflow(&mut self, place: Place) -> Option<Shortage> {
        if std::mem::replace(&mut self.has_overflowed, true) {
            return None;
        }
        let wanted = place.size as usize;
        let left = (self.capacity).saturating_sub(place.start as usize + self.cast);
        Some(Shortage {
            wanted,
            free: self.capacity.saturating_sub(self.used() - wanted),
            largest: self.largest().max(left),
        })
    }

    #[inline]
    fn give_back(&mut self, place: Place) {
        if place.size != 0 {
            self.used -= place.size as usize;
            self.free.release(place.range());
        }
    }

    /// Counts `size` bytes for the real block at `address`.
    #[inline]
    pub(in crate::machine) fn charge(&mut self, address: u16, size: usize) -> Option<Shortage> {
        let (place, shortage) = self.take(size);
        self.places[usize::from(address / 2)] = place;
        shortage
    }

    /// Harmless if the block is not counted.
    #[inline]
    pub(in crate::machine) fn refund(&mut self, address: u16) {
        let place = std::mem::take(&mut self.places[usize::from(address / 2)]);
        self.give_back(place);
    }

    pub(in crate::machine) fn hold(&mut self, held: Held, size: usize) -> Option<Shortage> {
        self.let_go(held);
        let (place, shortage) = self.take(size);
        self.held.insert(held, place);
        shortage
    }

    /// Goes on counting the real block at `address`, which is about to be freed.
    pub(in crate::machine) fn lose(&mut self, address: u16, what: Lost) {
        let place = std::mem::take(&mut self.places[usize::from(address / 2)]);
        let (bytes, blocks) = self.lost.entry(what).or_default();
        (*bytes, *blocks) = (*bytes + place.size as usize, *blocks + 1);
        // Far past the end, places no longer matter, and would run out.
        if place.start as usize > 2 * SIZE {
            self.free.release(place.range());
        }
    }

    pub fn lost(&self) -> impl Iterator<Item = (&Lost, &(usize, usize))> {
        self.lost.iter()
    }

    pub fn let_go(&mut self, held: Held) {
        let place = self.held.remove(&held).unwrap_or_default();
        self.give_back(place);
    }

    pub fn set_cast(&mut self, bytes: usize) {
        self.cast = bytes;
        self.peak = self.peak.max(self.used());
    }

    pub fn cast(&self) -> usize {
        self.cast
    }

    /// What the real block at `address` costs.
    pub fn cost(&self, address: u16) -> usize {
        self.places[usize::from(address / 2)].size as usize
    }

    pub fn held(&self) -> impl Iterator<Item = (Held, usize)> {
        (self.held.iter()).map(|(&held, place)| (held, place.size as usize))
    }

    pub fn capacity(&self) -> usize {
        self.capacity
    }

    pub fn used(&self) -> usize {
        self.used + self.cast
    }

    pub fn peak(&self) -> usize {
        self.peak
    }

    /// Whether Sierra's interpreter would have stopped by now.
    pub fn has_overflowed(&self) -> bool {
        self.has_overflowed
    }

    pub fn free_bytes(&self) -> usize {
        self.capacity.saturating_sub(self.used())
    }

    fn largest(&self) -> usize {
        let within = |it: &Range<u32>| match it.end {
            u32::MAX => (self.capacity).saturating_sub(it.start as usize + self.cast),
            _ => (it.start as usize..self.capacity.min(it.end as usize)).len(),
        };
        let sizes = self.free.ranges().iter().map(within);
        sizes.max().unwrap_or(0).min(self.free_bytes())
    }

    /// The most that one block can hold.
    pub fn largest_free_block(&self) -> usize {
        self.largest().saturating_sub(SIERRA_HEADER)
    }

    /// Whether it has overflowed; then, for each block, its kind, its key, its start and its size.
    pub fn write(&self) -> Vec<u8> {
        let mut out = vec![self.has_overflowed.into()];
        let blocks = (0..=u16::MAX).step_by(2).zip(self.places.iter());
        let blocks = blocks.map(|(address, place)| (0, address, place));
        let held = self.held.iter().map(|(held, place)| match *held {
            Held::Menu(key) => (1, key, place),
            Held::Window(key) => (2, key, place),
            Held::Sound(key) => (3, key, place),
        });
        for (kind, key, place) in blocks.chain(held).filter(|it| it.2.size != 0) {
            out.push_u16(kind);
            out.push_u16(key);
            out.push_u32(place.start);
            out.push_u32(place.size);
        }
        out
    }

    /// Fills an empty heap.
    pub fn read(&mut self, data: &[u8]) -> sci_format::Result<()> {
        let mut reader = Reader::new(data);
        self.has_overflowed = reader.u8()? != 0;
        while reader.remaining() > 0 {
            let (kind, key) = (reader.u16()?, reader.u16()?);
            let (start, size) = (reader.u32()?, reader.u32()?);
            let end = start.checked_add(size).filter(|&end| end < u32::MAX / 2);
            end.and_then(|end| self.free.claim(start..end))
                .ok_or_else(|| reader.error("two blocks overlap"))?;
            self.used += size as usize;
            let slot = match kind {
                0 => &mut self.places[usize::from(key / 2)],
                1 => self.held.entry(Held::Menu(key)).or_default(),
                2 => self.held.entry(Held::Window(key)).or_default(),
                3 => self.held.entry(Held::Sound(key)).or_default(),
                _ => return Err(reader.error("a block is of no known kind")),
            };
            *slot = Place { start, size };
        }
        self.peak = self.peak.max(self.used);
        Ok(())
    }
}
