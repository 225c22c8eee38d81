//! Measuring, wrapping and drawing text, which is bytes in the font's own code.

mod typography;

use sci_format::font::Font;

use self::typography::PLAIN;
pub use self::typography::Typography;
use crate::{Plane, Point};

/// Where text is wrapped when a script leaves the width open.
pub const DEFAULT_WIDTH: i32 = 192;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Align {
    #[default]
    Left,
    Centre,
    Right,
}

impl Align {
    /// From the number that scripts use.
    pub fn from_code(code: i16) -> Self {
        match code {
            1 => Self::Centre,
            -1 => Self::Right,
            _ => Self::Left,
        }
    }

    pub(crate) fn indent(self, spare: i32) -> i32 {
        match self {
            Self::Left => 0,
            Self::Centre => spare / 2,
            Self::Right => spare,
        }
    }
}

#[derive(Debug, Clone, Copy)]
pub struct TextStyle<'a> {
    pub font: &'a Font,
    pub colour: u8,
    /// Every other pixel is left out, as for a disabled button.
    pub dimmed: bool,
}

impl<'a> TextStyle<'a> {
    pub fn new(font: &'a Font, colour: u8) -> Self {
        Self {
            font,
            colour,
            dimmed: false,
        }
    }

    /// Draws one line from its top left corner, and returns its width. A line end is a glyph like
    /// any other: King's Quest IV keeps its numeral there.
    pub fn draw(self, plane: &mut Plane, text: &[u8], corner: Point) -> i32 {
        let mut pen = corner;
        for glyph in text.iter().filter_map(|&code| self.font.glyph(code)) {
            for (y, row) in (0..).zip(glyph.rows()) {
                for (x, _) in (0..).zip(row).filter(|&(_, &ink)| ink) {
                    if !self.dimmed || ((pen.x + x) ^ y) & 1 == 1 {
                        plane.set(pen + Point::new(x, y), self.colour);
                    }
                }
            }
            pen.x += i32::from(glyph.width);
        }
        pen.x - corner.x
    }
}

fn printable(text: &[u8]) -> impl Iterator<Item = u8> {
    (text.iter().copied()).filter(|code| !matches!(code, b'\n' | b'\r'))
}

fn advance(font: &Font, code: u8) -> i32 {
    font.glyph(code).map_or(0, |glyph| glyph.width.into())
}

/// Line heights are a word in the file, but no real one passes a byte.
pub fn line_height(font: &Font) -> i32 {
    font.line_height.min(u8::MAX.into()).into()
}

/// The width of `text` on one line.
pub fn width(font: &Font, text: &[u8]) -> i32 {
    printable(text).map(|code| advance(font, code)).sum()
}

/// The width and height of a box for `text`. A negative `limit` keeps it on one line, 0 makes the
/// box as narrow as the text allows up to [`DEFAULT_WIDTH`], and any other is the box's width.
pub fn measure(font: &Font, text: &[u8], limit: i32) -> (i32, i32) {
    PLAIN.measure(font, text, limit)
}

/// The lines of `text` in a box `limit` pixels wide.
pub fn wrap<'a>(font: &Font, text: &'a [u8], limit: i32) -> impl Iterator<Item = &'a [u8]> {
    PLAIN.lines(font, text, limit).map(|line| line.text)
}
