//! Fonts: one-bit glyphs of any width.
//!
//! A font is an unused word, the glyph count, the line height and the offset of each glyph. A glyph
//! is its width, its height and its rows, each padded to whole bytes with the leftmost pixel on top.

use crate::bytes::{Reader, WriteWords};
use crate::{FormatError, Result};

/// Text is made of bytes.
pub const MAX_GLYPHS: usize = 256;

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Font {
    pub line_height: u16,
    /// Indexed by character code.
    pub glyphs: Vec<Glyph>,
}

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Glyph {
    /// Also how far the pen advances.
    pub width: u8,
    pub height: u8,
    /// `width * height` pixels, row by row; `true` is ink.
    pub pixels: Vec<bool>,
}

impl Font {
    pub fn read(data: &[u8]) -> Result<Self> {
        let mut reader = Reader::new(data);
        reader.u16()?;
        let count = usize::from(reader.u16()?).min(MAX_GLYPHS);
        let line_height = reader.u16()?;
        let offsets = reader.words(count)?.into_iter();
        let glyphs = offsets.map(|offset| Glyph::read(Reader::at(data, offset.into())));
        Ok(Self {
            line_height,
            glyphs: glyphs.collect::<Result<_>>()?,
        })
    }

    pub fn write(&self) -> Result<Vec<u8>> {
        if self.glyphs.len() > MAX_GLYPHS {
            let cause = format!("a font holds at most {MAX_GLYPHS} glyphs");
            return Err(FormatError::new(2, cause));
        }
        let mut out = Vec::new();
        for word in [0, self.glyphs.len() as u16, self.line_height] {
            out.push_u16(word);
        }
        let table = out.len();
        out.resize(table + 2 * self.glyphs.len(), 0);
        for (code, glyph) in self.glyphs.iter().enumerate() {
            let offset = out.len();
            glyph.write(&mut out)?;
            if out.len() > usize::from(u16::MAX) {
                return Err(FormatError::new(offset, "the font exceeds 64 KB"));
            }
            out.set_u16(table + 2 * code, offset as u16);
        }
        Ok(out)
    }

    pub fn glyph(&self, code: u8) -> Option<&Glyph> {
        self.glyphs.get(usize::from(code))
    }
}

impl Glyph {
    pub fn rows(&self) -> impl Iterator<Item = &[bool]> {
        self.pixels.chunks(usize::from(self.width).max(1))
    }

    fn read(mut reader: Reader) -> Result<Self> {
        let (width, height) = (reader.u8()?, reader.u8()?);
        let mut pixels = Vec::new();
        for _ in 0..height {
            let row = reader.bytes(usize::from(width).div_ceil(8))?;
            pixels.extend((0..usize::from(width)).map(|x| row[x / 8] & 0x80 >> (x % 8) != 0));
        }
        Ok(Self {
            width,
            height,
            pixels,
        })
    }

    fn write(&self, out: &mut Vec<u8>) -> Result<()> {
        if self.pixels.len() != usize::from(self.width) * usize::from(self.height) {
            let cause = "a glyph's pixels do not match its width and height";
            return Err(FormatError::new(out.len(), cause));
        }
        out.extend([self.width, self.height]);
        for eight in self.rows().flat_map(|row| row.chunks(8)) {
            let bits = eight.iter().enumerate();
            out.push(bits.map(|(x, &ink)| u8::from(ink) << (7 - x)).sum());
        }
        Ok(())
    }
}
