//! Cursors. From SCI1 on, the first two words are the hot spot. SCI1.1 uses cels instead.

use crate::Result;
use crate::bytes::{Reader, WriteWords};
use crate::cursor::{self, CursorPixel, SIZE};

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Cursor {
    /// The pixel that points, as `(x, y)`.
    pub hot_spot: (u8, u8),
    /// Indexed by row, then column.
    pub pixels: [[CursorPixel; SIZE]; SIZE],
}

impl From<cursor::Cursor> for Cursor {
    fn from(cursor: cursor::Cursor) -> Self {
        let (x, y) = cursor.hot_spot();
        Self {
            hot_spot: (x as u8, y as u8),
            pixels: cursor.pixels,
        }
    }
}

impl Cursor {
    /// Words that are no hot spot are read as SCI0's header.
    pub fn read(data: &[u8]) -> Result<Self> {
        let mut cursor = Self::from(cursor::Cursor::read(data)?);
        let mut reader = Reader::new(data);
        if let (Ok(x), Ok(y)) = (reader.u16()?.try_into(), reader.u16()?.try_into()) {
            cursor.hot_spot = (x, y);
        }
        Ok(cursor)
    }

    /// In SCI1's format.
    pub fn write(&self) -> Vec<u8> {
        let mut out = cursor::Cursor {
            centred: false,
            pixels: self.pixels,
        }
        .write();
        out.set_u16(0, self.hot_spot.0.into());
        out.set_u16(2, self.hot_spot.1.into());
        out
    }
}
