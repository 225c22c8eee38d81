//! The sixteen EGA colours, and palettes of 256.

pub const BLACK: u8 = 0;
pub const GREY: u8 = 7;
pub const WHITE: u8 = 15;
/// The last colour of a plane, be there 16 or 256.
pub(crate) const ANY_WHITE: u8 = u8::MAX;

/// Red, green and blue of each colour number.
pub const EGA_PALETTE: [[u8; 3]; 16] = [
    [0x00, 0x00, 0x00],
    [0x00, 0x00, 0xaa],
    [0x00, 0xaa, 0x00],
    [0x00, 0xaa, 0xaa],
    [0xaa, 0x00, 0x00],
    [0xaa, 0x00, 0xaa],
    [0xaa, 0x55, 0x00],
    [0xaa, 0xaa, 0xaa],
    [0x55, 0x55, 0x55],
    [0x55, 0x55, 0xff],
    [0x55, 0xff, 0x55],
    [0x55, 0xff, 0xff],
    [0xff, 0x55, 0x55],
    [0xff, 0x55, 0xff],
    [0xff, 0xff, 0x55],
    [0xff, 0xff, 0xff],
];

/// Red, green and blue.
pub type Rgb = [u8; 3];

/// What each colour number looks like.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Palette(pub [Rgb; 256]);

impl Palette {
    /// An EGA heeds four bits of a number, so its colours repeat.
    pub const EGA: Self = {
        let (mut colours, mut number) = ([[0; 3]; 256], 0);
        while number < colours.len() {
            colours[number] = EGA_PALETTE[number % EGA_PALETTE.len()];
            number += 1;
        }
        Self(colours)
    };

    pub fn colour(&self, number: u8) -> Rgb {
        self.0[usize::from(number)]
    }
}
