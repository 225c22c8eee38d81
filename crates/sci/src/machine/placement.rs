//! Where a script's data lies in its block of the heap. Before SCI1.1 a script holds code between
//! its data, which never runs from the heap and so may be left out.

use std::cell::Cell;
use std::ops::Range;

use sci_format::module::Module;

pub(super) struct Placement {
    /// Ascending and of even bounds, each with the bytes that it and those before it leave out.
    gaps: Vec<(Range<usize>, usize)>,
    /// Changes only when a saved game that has it otherwise replaces the whole heap.
    pub keeps_code: Cell<bool>,
}

impl Placement {
    pub fn new(module: &Module, keeps_code: bool) -> Self {
        let mut total = 0;
        let code = module
            .code_ranges
            .iter()
            .filter(|_| module.heap().is_none());
        let gaps = code.map(|it| it.start.next_multiple_of(2)..it.end & !1);
        let gaps = gaps.filter(|gap| !gap.is_empty()).map(|gap| {
            total += gap.len();
            (gap, total)
        });
        Self {
            gaps: gaps.collect(),
            keeps_code: keeps_code.into(),
        }
    }

    fn gaps(&self) -> &[(Range<usize>, usize)] {
        if self.keeps_code.get() {
            &[]
        } else {
            &self.gaps
        }
    }

    pub fn code_size(&self) -> usize {
        self.gaps.last().map_or(0, |it| it.1)
    }

    pub fn left_out(&self) -> usize {
        self.gaps().last().map_or(0, |it| it.1)
    }

    /// An address in code that is left out gives the place where that would be.
    #[inline]
    pub fn offset(&self, address: u16) -> u16 {
        let (gaps, at) = (self.gaps(), usize::from(address));
        match gaps[..gaps.partition_point(|it| it.0.start < at)].last() {
            Some((gap, total)) => (at.max(gap.end) - total) as u16,
            None => address,
        }
    }

    /// The inverse of [`Self::offset`].
    pub fn address(&self, offset: u16) -> usize {
        let before = self
            .gaps()
            .iter()
            .rfind(|(gap, total)| gap.end - total <= offset.into());
        usize::from(offset) + before.map_or(0, |it| it.1)
    }

    pub fn kept_bytes(&self, data: &[u8]) -> Vec<u8> {
        let (mut kept, mut start) = (Vec::new(), 0);
        for (gap, _) in self.gaps() {
            kept.extend(&data[start..gap.start]);
            start = gap.end;
        }
        kept.extend(&data[start..]);
        kept
    }
}
