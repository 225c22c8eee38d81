//! Priority bands: how depth follows from height on the screen.

use sci_format::pic::PRIORITY_TABLE_SIZE;

use crate::HEIGHT;

/// Priority 15 is kept for what is in front of everything.
const NEAREST: i32 = 14;
/// Sierra divides in fixed point with this scale, which decides the rounding.
const SCALE: i32 = 2000;

/// The priority of each row of a pic.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Bands {
    pub(crate) rows: [u8; HEIGHT],
    /// Whatever is lower down counts as being in this row.
    pub(crate) bottom: u8,
}

impl Bands {
    /// `count` equal bands between two rows.
    pub fn even(count: i32, top: i32, bottom: i32) -> Self {
        let last = HEIGHT as i32 - 1;
        let top = top.clamp(0, last);
        let bottom = bottom.clamp(top + 1, last + 1);
        let size = (bottom - top) * SCALE / count;
        let rows = std::array::from_fn(|y| match y as i32 - top {
            ..0 => 0,
            depth => (1 + depth * SCALE / size).min(NEAREST) as u8,
        });
        let bottom = bottom.min(last) as u8;
        Self { rows, bottom }
    }

    /// Takes the first row of each band from a pic.
    pub fn set_starts(&mut self, starts: &[u8; PRIORITY_TABLE_SIZE]) {
        for (y, row) in (0..).zip(&mut self.rows) {
            *row = starts.iter().take_while(|&&start| start <= y).count() as u8;
        }
    }

    pub fn priority_at(&self, y: i32) -> u8 {
        self.rows[y.clamp(0, self.bottom.into()) as usize]
    }

    /// The first row of a band; the last row of all if there is no such band.
    pub fn start_of(&self, priority: u8) -> i32 {
        let start = (0..self.bottom).find(|&y| self.rows[usize::from(y)] == priority);
        start.unwrap_or(self.bottom).into()
    }
}
