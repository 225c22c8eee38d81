//! Cursors: 16 by 16 pixels in black, white, grey and transparent.
//!
//! Four bytes, of which the last says where the hot spot is, precede two masks of a word a row.
//! The first mask lets the screen through; the second paints white; both make grey.

use crate::Result;
use crate::bytes::{Reader, WriteWords};

/// The width and the height.
pub const SIZE: usize = 16;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum CursorPixel {
    #[default]
    Transparent,
    Black,
    White,
    Grey,
}

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Cursor {
    /// The hot spot is the middle rather than the top left corner.
    pub centred: bool,
    /// Indexed by row, then column.
    pub pixels: [[CursorPixel; SIZE]; SIZE],
}

impl Cursor {
    pub fn read(data: &[u8]) -> Result<Self> {
        let mut reader = Reader::new(data);
        let centred = reader.bytes(4)?[3] != 0;
        let (clear, white) = (reader.words(SIZE)?, reader.words(SIZE)?);
        let pixel = |x: usize, y: usize| match [clear[y], white[y]].map(|mask| mask << x >> 15) {
            [0, 0] => CursorPixel::Black,
            [0, _] => CursorPixel::White,
            [_, 0] => CursorPixel::Transparent,
            _ => CursorPixel::Grey,
        };
        let pixels = std::array::from_fn(|y| std::array::from_fn(|x| pixel(x, y)));
        Ok(Self { centred, pixels })
    }

    pub fn write(&self) -> Vec<u8> {
        let mut out = vec![0, 0, 0, self.centred.into()];
        for kind in [CursorPixel::Transparent, CursorPixel::White] {
            for row in &self.pixels {
                out.push_u16((row.iter()).fold(0, |mask, &p| {
                    mask << 1 | u16::from(p == kind || p == CursorPixel::Grey)
                }));
            }
        }
        out
    }

    /// The pixel that points, as `(x, y)`.
    pub fn hot_spot(&self) -> (usize, usize) {
        let offset = if self.centred { SIZE / 2 } else { 0 };
        (offset, offset)
    }
}
