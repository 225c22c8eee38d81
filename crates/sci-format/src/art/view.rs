//! A view of any generation, and SCI1's formats.
//!
//! Those keep SCI0's tables of loops and cels. The second byte has `$80` for 256 colours, and the
//! fourth word is the offset of a palette, or in 16 colours of the colour mappings.

use std::collections::HashMap;

use super::cel::Budget;
use super::{Cel, Palette, view11};
use crate::bytes::{Reader, WriteWords};
use crate::profile::Art;
use crate::view::{self, MAX_LOOPS, MAX_MIRRORED_LOOPS};
use crate::{FormatError, Result, signature};

const HAS_256_COLOURS: u8 = 0x80;
const HAS_NO_RUNS: u8 = 0x40;
const EXTRA_AT: usize = 6;
/// Some views without a palette have this in place of its offset.
const NO_OFFSET: usize = 0x100;

/// Eight tables from a stored colour to the two that are shown, a nibble each. An object's
/// `palette` chooses one. Only SCI1's interpreter for 16 colours heeds them.
pub type ColourMappings = [[u8; 16]; 8];

#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct View {
    pub loops: Vec<Loop>,
    /// The colours that drawing the view adds to the screen's.
    pub palette: Option<Palette>,
    pub mappings: Option<ColourMappings>,
    /// SCI1.1 does not scale the view.
    pub has_fixed_size: bool,
}

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Loop {
    /// The cels are shown flipped left to right.
    pub mirrored: bool,
    /// As stored, that is before any mirroring.
    pub cels: Vec<Cel>,
}

impl Loop {
    /// The cels as they appear on the screen.
    pub fn shown_cels(&self) -> Vec<Cel> {
        let shown = |cel: &Cel| {
            if self.mirrored {
                cel.flipped()
            } else {
                cel.clone()
            }
        };
        self.cels.iter().map(shown).collect()
    }
}

impl From<view::View> for View {
    fn from(view: view::View) -> Self {
        let loops = view
            .loops
            .into_iter()
            .map(|view::Loop { mirrored, cels }| Loop {
                mirrored,
                cels: cels.into_iter().map(Cel::from).collect(),
            });
        Self::new(loops.collect())
    }
}

impl View {
    pub fn new(loops: Vec<Loop>) -> Self {
        Self {
            loops,
            ..Self::default()
        }
    }

    /// The format of a view in a game whose art is `usual`.
    pub fn format_of(data: &[u8], usual: Art) -> Art {
        match data {
            _ if signature::is_sci11_view(data) => Art::Vga11,
            [_, flags, ..] if flags & !HAS_NO_RUNS == HAS_256_COLOURS => Art::Vga,
            _ => usual,
        }
    }

    pub fn read(data: &[u8], usual: Art) -> Result<Self> {
        match Self::format_of(data, usual) {
            Art::Ega => Self::read_ega(data),
            Art::Vga => Self::read_vga(data),
            Art::Vga11 => view11::read(data),
        }
    }

    /// What the format has no room for is left out: a palette, mappings or the fixed size.
    pub fn write(&self, art: Art) -> Result<Vec<u8>> {
        if self.loops.len() > MAX_LOOPS {
            let cause = format!("a view holds at most {MAX_LOOPS} loops");
            return Err(FormatError::new(0, cause));
        }
        match art {
            Art::Ega => self.write_ega(),
            Art::Vga => self.write_vga(),
            Art::Vga11 => view11::write(self),
        }
    }

    fn read_ega(data: &[u8]) -> Result<Self> {
        let mut view = Self::from(view::View::read(data)?);
        let tables = extra_offset(data)?.and_then(|at| data.get(at..));
        view.mappings = tables.and_then(|tables| tables.as_chunks().0.first_chunk().copied());
        Ok(view)
    }

    fn write_ega(&self) -> Result<Vec<u8>> {
        let loops = self.loops.iter().map(|Loop { mirrored, cels }| {
            let cels = cels
                .iter()
                .map(Cel::with_byte_offsets)
                .collect::<Result<_>>()?;
            Ok(view::Loop {
                mirrored: *mirrored,
                cels,
            })
        });
        let loops = loops.collect::<Result<_>>()?;
        let extra = self.mappings.map(|tables| tables.concat());
        with_extra(view::View { loops }.write()?, extra)
    }

    fn read_vga(data: &[u8]) -> Result<Self> {
        let mut reader = Reader::new(data);
        let (count, has_runs) = (reader.u8()?, reader.u8()? & HAS_NO_RUNS == 0);
        let mirror_mask = reader.words(3)?[0];
        let (mut view, budget) = (Self::default(), &mut Budget::default());
        for (offset, index) in reader.words(count.into())?.into_iter().zip(0..) {
            let mut table = Reader::at(data, offset.into());
            let count = table.words(2)?[0];
            let read = |at: u16| Cel::read_sci1(&mut Reader::at(data, at.into()), has_runs, budget);
            view.loops.push(Loop {
                mirrored: mirror_mask.unbounded_shr(index) & 1 != 0,
                cels: table
                    .words(count.into())?
                    .into_iter()
                    .map(read)
                    .collect::<Result<_>>()?,
            });
        }
        view.palette = extra_offset(data)?
            .map(|at| Palette::read_at(data, at))
            .transpose()?;
        Ok(view)
    }

    /// Equal loops are stored once.
    fn write_vga(&self) -> Result<Vec<u8>> {
        let mut out = vec![self.loops.len() as u8, HAS_256_COLOURS, 0, 0, 0, 0, 0, 0];
        let table = out.len();
        out.resize(table + 2 * self.loops.len(), 0);
        let (mut mirror_mask, mut written) = (0, HashMap::new());
        for (index, each) in self.loops.iter().enumerate() {
            let cels = if index < MAX_MIRRORED_LOOPS {
                mirror_mask |= u16::from(each.mirrored) << index;
                each.cels.clone()
            } else {
                each.shown_cels()
            };
            let offset = match written.get(&cels) {
                Some(&offset) => offset,
                None => write_loop(&cels, &mut out)?,
            };
            written.insert(cels, offset);
            out.set_u16(table + 2 * index, offset);
        }
        out.set_u16(2, mirror_mask);
        with_extra(out, self.palette.as_ref().map(|it| it.write(Art::Vga)))
    }
}

fn extra_offset(data: &[u8]) -> Result<Option<usize>> {
    let offset = usize::from(Reader::at(data, EXTRA_AT).u16()?);
    Ok((offset != 0 && offset != NO_OFFSET).then_some(offset))
}

fn with_extra(mut out: Vec<u8>, extra: Option<Vec<u8>>) -> Result<Vec<u8>> {
    if let Some(extra) = extra {
        out.extend((out.len() == NO_OFFSET).then_some(0));
        let offset = view::end_offset(&out)?;
        out.set_u16(EXTRA_AT, offset);
        out.extend(extra);
    }
    view::end_offset(&out)?;
    Ok(out)
}

fn write_loop(cels: &[Cel], out: &mut Vec<u8>) -> Result<u16> {
    let start = view::end_offset(out)?;
    out.push_u32(cels.len() as u32);
    let table = out.len();
    out.resize(table + 2 * cels.len(), 0);
    for (index, cel) in cels.iter().enumerate() {
        let offset = view::end_offset(out)?;
        out.set_u16(table + 2 * index, offset);
        cel.write_sci1(out)?;
    }
    Ok(start)
}
