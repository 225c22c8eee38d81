//! The free parts of a heap, from which blocks are taken first fit.

use std::ops::Range;

/// Sorted, and never adjacent.
#[derive(Clone)]
pub(super) struct FreeList(Vec<Range<u32>>);

impl FreeList {
    pub fn new(whole: Range<u32>) -> Self {
        Self(vec![whole])
    }

    pub fn ranges(&self) -> &[Range<u32>] {
        &self.0
    }

    /// The start of the first range that is large enough; all of it, if less than `least` would be left.
    #[inline]
    pub fn take(&mut self, size: u32, least: u32) -> Option<Range<u32>> {
        let index = self.0.iter().position(|it| it.end - it.start >= size)?;
        let range = &mut self.0[index];
        if range.end - range.start - size < least {
            return Some(self.0.remove(index));
        }
        range.start += size;
        Some(range.start - size..range.start)
    }

    /// The end of the last range that is large enough.
    #[inline]
    pub fn take_last(&mut self, size: u32) -> Option<Range<u32>> {
        let index = self.0.iter().rposition(|it| it.end - it.start >= size)?;
        let range = &mut self.0[index];
        if range.end - range.start == size {
            return Some(self.0.remove(index));
        }
        range.end -= size;
        Some(range.end..range.end + size)
    }

    /// Takes given addresses, if they are free.
    pub fn claim(&mut self, wanted: Range<u32>) -> Option<()> {
        let index = self.0.partition_point(|free| free.end < wanted.end);
        let free = self.0.get(index)?;
        (free.start <= wanted.start && !wanted.is_empty()).then_some(())?;
        let around = [free.start..wanted.start, wanted.end..free.end];
        (self.0).splice(
            index..=index,
            around.into_iter().filter(|it| !it.is_empty()),
        );
        Some(())
    }

    #[inline]
    pub fn release(&mut self, range: Range<u32>) {
        let index = self.0.partition_point(|free| free.start < range.start);
        let joins_below = index > 0 && self.0[index - 1].end == range.start;
        let joins_above = (self.0.get(index)).is_some_and(|free| free.start == range.end);
        match (joins_below, joins_above) {
            (true, true) => self.0[index - 1].end = self.0.remove(index).end,
            (true, false) => self.0[index - 1].end = range.end,
            (false, true) => self.0[index].start = range.start,
            (false, false) => self.0.insert(index, range),
        }
    }
}
