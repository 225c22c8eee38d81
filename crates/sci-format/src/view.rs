//! Views: loops of run-length-coded 16-colour cels.
//!
//! A view starts with its loop count, a mask of mirrored loops, two unused words and the offset of
//! each loop. A loop is its cel count, an unused word and the offset of each cel.
//!
//! A cel's header has eight bytes, of which the last is 0. That byte is read as a run of no pixels,
//! so views that lack it, as those of earlier releases do, are read too.

use std::collections::HashMap;

use crate::bytes::{Reader, WriteWords};
use crate::{FormatError, Result};

/// The loop count is one byte.
pub const MAX_LOOPS: usize = 255;
/// The mask of mirrored loops is one word.
pub const MAX_MIRRORED_LOOPS: usize = 16;
/// A run's length is half a byte.
const MAX_RUN: usize = 15;
/// 64 KB of runs hold under a million pixels. Cels may be shared, but only damage shares this much.
const MAX_VIEW_PIXELS: usize = 4 << 20;
/// What a cel costs towards that limit even if it is empty.
const CEL_OVERHEAD: usize = size_of::<Cel>();
/// The second byte of a 256-colour view.
const VGA_FLAG: u8 = 0x80;

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct View {
    pub loops: Vec<Loop>,
}

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Loop {
    /// The cels are shown flipped left to right.
    pub mirrored: bool,
    /// As stored, that is before any mirroring.
    pub cels: Vec<Cel>,
}

#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
pub struct Cel {
    pub width: u16,
    pub height: u16,
    /// How far right of an object's position the middle of the bottom row lies.
    pub offset_x: i8,
    /// How far below an object's position the bottom row lies.
    pub offset_y: i8,
    /// The colour that is not drawn.
    pub transparent: u8,
    /// `width * height` colours, row by row.
    pub pixels: Vec<u8>,
}

impl View {
    pub fn read(data: &[u8]) -> Result<Self> {
        let mut reader = Reader::new(data);
        let count = reader.u8()?;
        if reader.u8()? == VGA_FLAG {
            return Err(FormatError::new(1, "this is a 256-colour view, not SCI0's"));
        }
        let mirror_mask = reader.u16()?;
        reader.bytes(4)?;
        let mut budget = MAX_VIEW_PIXELS;
        let mut loops = Vec::new();
        for (index, offset) in reader.words(count.into())?.into_iter().enumerate() {
            loops.push(Loop {
                mirrored: index < MAX_MIRRORED_LOOPS && mirror_mask >> index & 1 != 0,
                cels: read_cels(data, offset, &mut budget)?,
            });
        }
        Ok(Self { loops })
    }

    /// Equal loops and equal cels are stored once.
    pub fn write(&self) -> Result<Vec<u8>> {
        if self.loops.len() > MAX_LOOPS {
            let cause = format!("a view holds at most {MAX_LOOPS} loops");
            return Err(FormatError::new(0, cause));
        }
        let mut out = Vec::new();
        for word in [self.loops.len() as u16, self.mirror_mask()?, 0, 0] {
            out.push_u16(word);
        }
        let table = out.len();
        out.resize(table + 2 * self.loops.len(), 0);
        let mut written_loops = HashMap::new();
        let mut written_cels = HashMap::new();
        for (index, Loop { cels, .. }) in self.loops.iter().enumerate() {
            let offset = match written_loops.get(cels) {
                Some(&offset) => offset,
                None => write_cels(&mut out, cels, &mut written_cels)?,
            };
            written_loops.insert(cels, offset);
            out.set_u16(table + 2 * index, offset);
        }
        end_offset(&out)?;
        Ok(out)
    }

    fn mirror_mask(&self) -> Result<u16> {
        let mut mask = 0;
        for (index, _) in self.loops.iter().enumerate().filter(|(_, l)| l.mirrored) {
            if index >= MAX_MIRRORED_LOOPS {
                let cause = format!("only the first {MAX_MIRRORED_LOOPS} loops can be mirrored");
                return Err(FormatError::new(2, cause));
            }
            mask |= 1 << index;
        }
        Ok(mask)
    }
}

impl Loop {
    /// The cels as they appear on the screen.
    pub fn shown_cels(&self) -> Vec<Cel> {
        if self.mirrored {
            self.cels.iter().map(Cel::flipped).collect()
        } else {
            self.cels.clone()
        }
    }
}

impl Cel {
    /// The mirror image, which also stands on the other side of the object's position.
    pub fn flipped(&self) -> Self {
        let mut cel = self.clone();
        cel.offset_x = cel.offset_x.wrapping_neg();
        for row in cel.pixels.chunks_mut(usize::from(self.width).max(1)) {
            row.reverse();
        }
        cel
    }

    pub fn rows(&self) -> impl Iterator<Item = &[u8]> {
        self.pixels.chunks(usize::from(self.width).max(1))
    }

    pub(crate) fn read_runs(&mut self, reader: &mut Reader) -> Result<()> {
        let size = usize::from(self.width) * usize::from(self.height);
        if size > reader.remaining() * MAX_RUN {
            let (width, height) = (self.width, self.height);
            return Err(reader.error(format!("too little data for a cel of {width}x{height}")));
        }
        self.pixels = Vec::with_capacity(size);
        while self.pixels.len() < size {
            let run = reader.u8()?;
            let end = size.min(self.pixels.len() + usize::from(run >> 4));
            self.pixels.resize(end, run & 15);
        }
        Ok(())
    }

    pub(crate) fn read_header(reader: &mut Reader) -> Result<Self> {
        Ok(Self {
            width: reader.u16()?,
            height: reader.u16()?,
            offset_x: reader.u8()? as i8,
            offset_y: reader.u8()? as i8,
            transparent: reader.u8()?,
            pixels: Vec::new(),
        })
    }

    pub(crate) fn write_header(&self, out: &mut Vec<u8>) {
        out.push_u16(self.width);
        out.push_u16(self.height);
        out.extend([self.offset_x as u8, self.offset_y as u8, self.transparent]);
    }

    /// Runs end with their row, which Sierra's interpreter relies on.
    pub(crate) fn write_runs(&self, out: &mut Vec<u8>) -> Result<()> {
        let error = |cause| Err(FormatError::new(out.len(), cause));
        if self.pixels.len() != usize::from(self.width) * usize::from(self.height) {
            return error("a cel's pixels do not match its width and height");
        }
        if self.pixels.iter().any(|&colour| colour > 15) {
            return error("a cel has a colour above 15");
        }
        let runs = self.rows().flat_map(|row| row.chunk_by(|a, b| a == b));
        for run in runs.flat_map(|run| run.chunks(MAX_RUN)) {
            out.push((run.len() as u8) << 4 | run[0]);
        }
        Ok(())
    }
}

fn read_cels(data: &[u8], offset: u16, budget: &mut usize) -> Result<Vec<Cel>> {
    let mut table = Reader::at(data, offset.into());
    let count = table.u16()?;
    table.u16()?;
    let mut cels = Vec::new();
    for offset in table.words(count.into())? {
        let mut reader = Reader::at(data, offset.into());
        let mut cel = Cel::read_header(&mut reader)?;
        cel.read_runs(&mut reader)?;
        let cost = cel
            .pixels
            .len()
            .max(reader.position() - usize::from(offset))
            + CEL_OVERHEAD;
        *budget = (budget.checked_sub(cost))
            .ok_or_else(|| reader.error("the view has more pixels than any real one"))?;
        cels.push(cel);
    }
    Ok(cels)
}

fn write_cels<'a>(
    out: &mut Vec<u8>,
    cels: &'a [Cel],
    written: &mut HashMap<&'a Cel, u16>,
) -> Result<u16> {
    let start = end_offset(out)?;
    out.push_u16(cels.len() as u16);
    out.push_u16(0);
    let table = out.len();
    out.resize(table + 2 * cels.len(), 0);
    for (index, cel) in cels.iter().enumerate() {
        if !written.contains_key(cel) {
            written.insert(cel, end_offset(out)?);
            cel.write_header(out);
            out.push(0);
            cel.write_runs(out)?;
        }
        out.set_u16(table + 2 * index, written[cel]);
    }
    Ok(start)
}

pub(crate) fn end_offset(out: &[u8]) -> Result<u16> {
    u16::try_from(out.len()).map_err(|_| FormatError::new(out.len(), "the view exceeds 64 KB"))
}
