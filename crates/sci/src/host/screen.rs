//! The picture that a host shows.

pub const WIDTH: usize = 320;
pub const HEIGHT: usize = 200;
pub const CURSOR_SIZE: usize = 16;

/// EGA colour numbers, 0 to 15, row by row.
pub type Frame = [u8; WIDTH * HEIGHT];

/// The shape of the pointer.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Cursor {
    /// EGA colour numbers row by row, `None` where the screen shows through.
    pub pixels: [Option<u8>; CURSOR_SIZE * CURSOR_SIZE],
    /// The pixel that points.
    pub hotspot: super::Point,
}
