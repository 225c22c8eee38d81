//! Palettes of 256 colours.
//!
//! SCI1's is a table of 256 bytes and a time stamp, which nothing reads, and then every colour
//! with its usage. SCI1.1's is a header of 37 bytes and a range of the colours.

use crate::bytes::{Reader, WriteWords};
use crate::profile::Art;
use crate::{FormatError, Result, signature};

const SCI1_HEADER_SIZE: usize = 256 + 4;
const SCI11_HEADER_SIZE: usize = 37;
/// Where SCI1.1's header has these fields.
const PALETTE_COUNT_AT: usize = 10;
const SIZE_AT: usize = 13;
const FIRST_AT: usize = 25;
const COUNT_AT: usize = 29;
const SHARED_USAGE_AT: usize = 31;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Colour {
    pub rgb: [u8; 3],
    /// 0 for a slot that the palette leaves alone.
    pub usage: u8,
}

impl Colour {
    /// The usage of an ordinary colour.
    pub const USED: u8 = 1;
    /// With this bit of the usage, a near colour will not do in its place.
    pub const EXACT: u8 = 2;

    pub fn used(rgb: [u8; 3]) -> Self {
        Self {
            rgb,
            usage: Self::USED,
        }
    }

    pub fn is_used(self) -> bool {
        self.usage != 0
    }

    fn read(reader: &mut Reader, usage: Option<u8>) -> Result<Self> {
        let usage = usage.map_or_else(|| reader.u8(), Ok)?;
        let rgb = [reader.u8()?, reader.u8()?, reader.u8()?];
        Ok(Self { rgb, usage })
    }

    fn bytes(&self) -> [u8; 4] {
        [self.usage, self.rgb[0], self.rgb[1], self.rgb[2]]
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Palette {
    pub colours: Box<[Colour; 256]>,
}

impl Default for Palette {
    fn default() -> Self {
        Self {
            colours: Box::new([Colour::default(); 256]),
        }
    }
}

impl Palette {
    /// Reads either format. More may follow the palette.
    pub fn read(data: &[u8]) -> Result<Self> {
        if signature::is_sci1_palette(data) {
            return Self::read_sci1(&mut Reader::new(data));
        }
        let mut reader = Reader::new(data);
        let header = reader.bytes(SCI11_HEADER_SIZE)?;
        let first = usize::from(header[FIRST_AT]);
        let count = usize::from(Reader::at(header, COUNT_AT).u16()?);
        let usage = match header[SHARED_USAGE_AT + 1] {
            0 => None,
            1 => Some(header[SHARED_USAGE_AT] & Colour::EXACT | Colour::USED),
            form => {
                return Err(FormatError::new(
                    SHARED_USAGE_AT + 1,
                    format!("a palette has no form {form}"),
                ));
            }
        };
        let mut palette = Self::default();
        let slots = palette.colours.get_mut(first..first + count);
        for slot in slots.ok_or_else(|| FormatError::new(COUNT_AT, "the colours go on past 255"))? {
            *slot = Colour::read(&mut reader, usage)?;
        }
        Ok(palette)
    }

    pub(super) fn read_at(data: &[u8], offset: usize) -> Result<Self> {
        Self::read(data.get(offset..).unwrap_or_default()).map_err(|error| error.after(offset))
    }

    pub(super) fn read_sci1(reader: &mut Reader) -> Result<Self> {
        reader.bytes(SCI1_HEADER_SIZE)?;
        let mut palette = Self::default();
        for slot in palette.colours.iter_mut() {
            *slot = Colour::read(reader, None)?;
        }
        Ok(palette)
    }

    /// SCI1's games in 16 colours keep a palette too, in the format of those in 256.
    pub fn write(&self, art: Art) -> Vec<u8> {
        if art != Art::Vga11 {
            let header = (0..=u8::MAX).chain([0; 4]);
            return header
                .chain(self.colours.iter().flat_map(Colour::bytes))
                .collect();
        }
        let is_set = |colour: &Colour| *colour != Colour::default();
        let first = self.colours.iter().position(is_set).unwrap_or(0);
        let last = self.colours.iter().rposition(is_set).unwrap_or(0);
        let mut out = vec![0; SCI11_HEADER_SIZE];
        out.extend(self.colours[first..=last].iter().flat_map(Colour::bytes));
        out[0] = SIZE_AT as u8 + 1;
        out[PALETTE_COUNT_AT] = 1;
        let size = out.len() - SIZE_AT - 2;
        out.set_u16(SIZE_AT, size as u16);
        out[FIRST_AT] = first as u8;
        out.set_u16(COUNT_AT, (last + 1 - first) as u16);
        out[SHARED_USAGE_AT] = Colour::USED | Colour::EXACT;
        out
    }
}
