//! Pics: lists of drawing commands for the visual, priority and control planes.
//!
//! Bytes from `$f0` up are opcodes, and each runs until the next. Lines and pen strokes have three
//! encodings each; here all points are absolute, and the writer picks the shortest that fits.

pub(crate) mod read;
pub(crate) mod write;

use crate::Result;
use crate::view::Cel;

pub const PALETTE_COUNT: usize = 4;
pub const PALETTE_SIZE: usize = 40;
/// How many textures every pen stroke can name: twice the number must stay below the opcodes.
pub const TEXTURE_COUNT: u8 = 120;
/// The pen's radius is three bits.
pub const MAX_PEN_SIZE: u8 = 7;
/// A priority table lists where each of the bands from 1 to 14 starts.
pub const PRIORITY_TABLE_SIZE: usize = 14;

/// Each entry holds two colours, a nibble each, which alternate like a chessboard: the high one
/// where `x + y` is odd.
pub type Palette = [u8; PALETTE_SIZE];

/// What all four palettes hold when a pic starts.
pub const DEFAULT_PALETTE: Palette = {
    let mut palette = [0x88; PALETTE_SIZE];
    let mut n = 0;
    while n < 7 {
        let (dark, bright) = (n as u8, n as u8 + 8);
        palette[n] = dark * 0x11;
        palette[8 + n] = bright * 0x11;
        if n > 0 {
            palette[16 + n] = dark;
            palette[24 + n] = 0xf0 | bright;
            palette[32 + n] = dark << 4 | bright;
        }
        n += 1;
    }
    palette[7] = 0x77;
    palette[31] = 0xff;
    palette[32] = 0x08;
    palette
};

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Pic {
    pub commands: Vec<Command>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Command {
    /// Draw in this palette entry, counted from the start of the palette that `DrawPic` chose, or
    /// leave the visual plane alone. Editors write entries past the last palette; those wrap around.
    Visual(Option<u8>),
    Priority(Option<u8>),
    Control(Option<u8>),
    /// Lines from each point to the next. One point alone draws nothing.
    Lines(Vec<Point>),
    /// A flood fill from each point.
    Fill(Vec<Point>),
    Pen(Pen),
    /// One mark of the pen at each point.
    Stamps(Vec<Stamp>),
    /// Pairs of an index (`palette * 40 + entry`) and its two colours.
    PaletteEntries(Vec<(u8, u8)>),
    Palette {
        number: u8,
        entries: Palette,
    },
    /// Settings for monochrome displays (extended opcodes 2 to 6), which change nothing in colour.
    Monochrome {
        opcode: u8,
        data: Vec<u8>,
    },
    /// A bitmap by its top left corner. Later than SCI0: Sierra's SCI0 interpreter lacks it.
    Cel {
        at: Point,
        cel: Cel,
    },
    /// Later than SCI0, like [`Command::Cel`].
    PriorityTable([u8; PRIORITY_TABLE_SIZE]),
}

pub type Point = crate::geometry::Point<i16>;

/// A pic starts with the default: a solid single pixel.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Pen {
    /// The radius, up to [`MAX_PEN_SIZE`].
    pub size: u8,
    /// A rectangle one pixel wider than high, rather than a disc.
    pub rectangle: bool,
    pub textured: bool,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Stamp {
    pub at: Point,
    /// Below [`TEXTURE_COUNT`]; 0 for a pen without texture.
    pub texture: u8,
}

impl Pic {
    pub fn read(data: &[u8]) -> Result<Self> {
        read::commands(data).map(|commands| Self { commands })
    }

    pub fn write(&self) -> Result<Vec<u8>> {
        write::commands(&self.commands)
    }
}

/// How the points after a command's first are stored.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Encoding {
    /// One byte: a sign and three bits for each of x and y.
    Short,
    /// Two bytes: y as sign and magnitude, then x in two's complement.
    Medium,
    /// Three bytes: the high nibbles of x and y, then their low bytes.
    Absolute,
}

pub(crate) mod op {
    pub const FIRST: u8 = 0xf0;
    pub const VISUAL: u8 = 0xf0;
    pub const NO_VISUAL: u8 = 0xf1;
    pub const PRIORITY: u8 = 0xf2;
    pub const NO_PRIORITY: u8 = 0xf3;
    pub const SHORT_STAMPS: u8 = 0xf4;
    pub const MEDIUM_LINES: u8 = 0xf5;
    pub const ABSOLUTE_LINES: u8 = 0xf6;
    pub const SHORT_LINES: u8 = 0xf7;
    pub const FILL: u8 = 0xf8;
    pub const PEN: u8 = 0xf9;
    pub const ABSOLUTE_STAMPS: u8 = 0xfa;
    pub const CONTROL: u8 = 0xfb;
    pub const NO_CONTROL: u8 = 0xfc;
    pub const MEDIUM_STAMPS: u8 = 0xfd;
    pub const EXTENDED: u8 = 0xfe;
    pub const END: u8 = 0xff;

    pub const PALETTE_ENTRIES: u8 = 0;
    pub const PALETTE: u8 = 1;
    pub const CEL: u8 = 7;
    pub const PRIORITY_TABLE: u8 = 8;

    pub const PEN_RECTANGLE: u8 = 0x10;
    pub const PEN_TEXTURED: u8 = 0x20;

    /// How many bytes follow a monochrome opcode.
    pub fn monochrome_size(opcode: u8) -> Option<usize> {
        match opcode {
            2 => Some(1 + super::PALETTE_SIZE),
            3 | 5 => Some(1),
            4 | 6 => Some(0),
            _ => None,
        }
    }
}
