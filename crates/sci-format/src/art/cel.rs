//! A cel of any generation, and its two 256-colour formats.

use super::runs;
use crate::bytes::{Reader, WriteWords};
use crate::{FormatError, Result, view};

/// SCI1.1's record of a cel, and where it has these fields.
pub(super) const RECORD_SIZE: usize = 36;
const OFFSETS_AT: usize = 24;
/// Says that the pixels are in runs.
const HAS_RUNS: u8 = 0x0a;

#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
pub struct Cel {
    pub width: u16,
    pub height: u16,
    /// How far right of an object's position the middle of the bottom row lies.
    pub offset_x: i16,
    /// How far below an object's position the bottom row lies. Before SCI1.1 both are one byte.
    pub offset_y: i16,
    /// The colour that is not drawn.
    pub transparent: u8,
    /// `width * height` colours, row by row.
    pub pixels: Vec<u8>,
}

impl From<view::Cel> for Cel {
    fn from(cel: view::Cel) -> Self {
        Self {
            width: cel.width,
            height: cel.height,
            offset_x: cel.offset_x.into(),
            offset_y: cel.offset_y.into(),
            transparent: cel.transparent,
            pixels: cel.pixels,
        }
    }
}

/// What the cels of one resource may cost together. Cels may share their data, but only damage
/// shares this much.
pub(super) struct Budget(usize);

impl Default for Budget {
    fn default() -> Self {
        Self(8 << 20)
    }
}

impl Budget {
    pub fn spend(&mut self, cost: usize, reader: &Reader) -> Result<()> {
        let left = self.0.checked_sub(cost.saturating_add(size_of::<Cel>()));
        self.0 =
            left.ok_or_else(|| reader.error("there are more pixels than any real resource has"))?;
        Ok(())
    }
}

/// The codes and the colours of SCI1.1's cels, which follow all the records.
#[derive(Default)]
pub(super) struct Streams {
    pub codes: Vec<u8>,
    pub colours: Vec<u8>,
}

/// Where one cel lies in the [`Streams`].
#[derive(Clone)]
pub(super) struct Extent {
    codes: std::ops::Range<usize>,
    colours: std::ops::Range<usize>,
}

impl Streams {
    pub fn add(&mut self, cel: &Cel) -> Result<Extent> {
        cel.check_size()?;
        let (codes, colours) = (self.codes.len(), self.colours.len());
        runs::write(cel.rows(), cel.transparent, |code, colours| {
            self.codes.push(code);
            self.colours.extend(colours);
        });
        Ok(Extent {
            codes: codes..self.codes.len(),
            colours: colours..self.colours.len(),
        })
    }

    pub fn size(&self) -> usize {
        self.codes.len() + self.colours.len()
    }

    /// `start` is where the streams will be.
    pub fn write_record(&self, cel: &Cel, extent: &Extent, start: usize, out: &mut Vec<u8>) {
        for word in [
            cel.width,
            cel.height,
            cel.offset_x as u16,
            cel.offset_y as u16,
        ] {
            out.push_u16(word);
        }
        out.extend([cel.transparent, HAS_RUNS, 0, 0]);
        let Extent { codes, colours } = extent;
        let colours_at = start + self.codes.len() + colours.start;
        for field in [
            codes.len() + colours.len(),
            codes.len(),
            0,
            start + codes.start,
            colours_at,
            0,
        ] {
            out.push_u32(field as u32);
        }
    }
}

impl Cel {
    /// The mirror image, which also stands on the other side of the object's position.
    pub fn flipped(&self) -> Self {
        let mut cel = self.clone();
        cel.offset_x = cel.offset_x.wrapping_neg();
        (cel.pixels.chunks_mut(usize::from(self.width).max(1))).for_each(<[u8]>::reverse);
        cel
    }

    pub fn rows(&self) -> impl Iterator<Item = &[u8]> {
        self.pixels.chunks(usize::from(self.width).max(1))
    }

    fn area(&self) -> usize {
        usize::from(self.width) * usize::from(self.height)
    }

    fn check_size(&self) -> Result<()> {
        let cause = "a cel's pixels do not match its width and height";
        (self.pixels.len() == self.area())
            .then_some(())
            .ok_or_else(|| FormatError::new(0, cause))
    }

    pub(super) fn with_byte_offsets(&self) -> Result<view::Cel> {
        let cause = "before SCI1.1, a cel's offsets are from -128 to 127";
        let byte = |offset: i16| offset.try_into().map_err(|_| FormatError::new(0, cause));
        Ok(view::Cel {
            width: self.width,
            height: self.height,
            offset_x: byte(self.offset_x)?,
            offset_y: byte(self.offset_y)?,
            transparent: self.transparent,
            pixels: self.pixels.clone(),
        })
    }

    pub(super) fn read_sci1(
        reader: &mut Reader,
        has_runs: bool,
        budget: &mut Budget,
    ) -> Result<Self> {
        let start = reader.position();
        let mut cel = Self::from(view::Cel::read_header(reader)?);
        reader.u8()?;
        budget.spend(cel.area(), reader)?;
        cel.pixels = match has_runs {
            true => runs::read(reader, None, cel.area(), cel.transparent)?,
            false => reader.bytes(cel.area())?.to_vec(),
        };
        budget.spend(reader.position() - start, reader)?;
        Ok(cel)
    }

    pub(super) fn write_sci1(&self, out: &mut Vec<u8>) -> Result<()> {
        self.check_size()?;
        self.with_byte_offsets()?.write_header(out);
        out.push(0);
        runs::write(self.rows(), self.transparent, |code, colours| {
            out.push(code);
            out.extend(colours);
        });
        Ok(())
    }

    /// From the record at `at`. `transparent` overrides the record's own.
    pub(super) fn read_sci11(
        data: &[u8],
        at: usize,
        transparent: Option<u8>,
        budget: &mut Budget,
    ) -> Result<Self> {
        let mut record = Reader::at(data, at);
        let mut cel = Self {
            width: record.u16()?,
            height: record.u16()?,
            offset_x: record.u16()? as i16,
            offset_y: record.u16()? as i16,
            transparent: transparent.unwrap_or(record.u8()?),
            pixels: Vec::new(),
        };
        budget.spend(cel.area(), &record)?;
        let mut record = Reader::at(data, at + OFFSETS_AT);
        cel.pixels = match (record.u32()? as usize, record.u32()? as usize) {
            // With one stream, there are no runs.
            (0, only) | (only, 0) => Reader::at(data, only).bytes(cel.area())?.to_vec(),
            (codes_at, colours_at) => {
                let (codes, colours) = (
                    &mut Reader::at(data, codes_at),
                    &mut Reader::at(data, colours_at),
                );
                let pixels = runs::read(codes, Some(colours), cel.area(), cel.transparent)?;
                budget.spend(codes.position() - codes_at, codes)?;
                pixels
            }
        };
        Ok(cel)
    }
}
