//! SCI1.1's pics: a header with the priority bands, one bitmap, a palette, and SCI1's commands.

use super::cel::{self, Budget, Streams};
use super::pic::{read_steps, write_steps};
use super::{Cel, Palette, Step, WHITE, even_bands};
use crate::bytes::{Reader, WriteWords};
use crate::pic::{Command, PRIORITY_TABLE_SIZE, Point, op};
use crate::profile::Art;
use crate::{FormatError, Result};

/// Every real pic starts so: the header's size, the counts of priorities and of bands, one cel, the
/// vanishing point and the viewing angle.
const START: [u8; 12] = [0x26, 0, 16, 14, 1, 0, 0xa0, 0, 0xf0, 0xd8, 0x46, 0];
const CEL_COUNT_AT: usize = 4;
const COMMANDS_OFFSET_AT: usize = 16;
const PALETTE_OFFSET_AT: usize = 28;
const BANDS_AT: usize = 40;
const CEL_AT: usize = BANDS_AT + 2 * PRIORITY_TABLE_SIZE + 4;
/// Each later part follows a tag and its size.
const TAG_SIZE: usize = 6;
const STREAMS_TAG: u16 = 0x401;
const PALETTE_TAG: u16 = 0x300;
const COMMANDS_TAG: u16 = 0x500;
/// The rows that the priority bands divide unless a pic says otherwise.
const USUAL_BANDS: (u16, u16) = (42, 190);

pub fn read(data: &[u8]) -> Result<Vec<Step>> {
    let offset_at = |at| Reader::at(data, at).u32().map(|offset| offset as usize);
    let mut reader = Reader::at(data, BANDS_AT);
    let bands = reader.words(PRIORITY_TABLE_SIZE)?;
    let bands = std::array::from_fn(|band| bands[band].try_into().unwrap_or(u8::MAX));
    let priority = Some(reader.u8()? & 15);
    let mut steps = Vec::new();
    if let palette_at @ 1.. = offset_at(PALETTE_OFFSET_AT)? {
        // A pic without a bitmap may have anything here.
        match Palette::read_at(data, palette_at) {
            Err(_) if data[CEL_COUNT_AT] == 0 => {}
            palette => steps.push(Step::Palette(palette?)),
        }
    }
    if data[CEL_COUNT_AT] != 0 {
        let cel_at = offset_at(PALETTE_OFFSET_AT + 4)?;
        let cel = Cel::read_sci11(data, cel_at, Some(WHITE), &mut Budget::default())?;
        let at = Point::default();
        steps.push(Step::Bitmap { at, cel, priority });
    }
    // There is no pen in SCI1.1. Where a converted pic still sets one, only rubbish follows.
    steps.extend(read_steps(
        Reader::at(data, offset_at(COMMANDS_OFFSET_AT)?),
        op::PEN,
    )?);
    steps.push(Step::Draw(Command::PriorityTable(bands)));
    Ok(steps)
}

/// The steps, sorted into the places that the format has for them.
struct Parts<'a> {
    palette: Option<&'a Palette>,
    bitmap: Option<&'a Cel>,
    priority: u8,
    bands: [u8; PRIORITY_TABLE_SIZE],
    commands: Vec<&'a Step>,
}

impl<'a> Parts<'a> {
    fn of(steps: &'a [Step]) -> std::result::Result<Self, &'static str> {
        let mut parts = Self {
            palette: None,
            bitmap: None,
            priority: 0,
            bands: even_bands(USUAL_BANDS.0, USUAL_BANDS.1),
            commands: Vec::new(),
        };
        for step in steps {
            match step {
                Step::Palette(_) if parts.palette.is_some() => return Err("has one palette"),
                Step::Palette(palette) => parts.palette = Some(palette),
                Step::Bitmap { at, cel, priority } => {
                    let draws = |step: &&Step| {
                        matches!(step, Step::Draw(Command::Lines(_) | Command::Fill(_)))
                    };
                    if parts.bitmap.is_some()
                        || *at != Point::default()
                        || parts.commands.iter().any(draws)
                    {
                        return Err("has one bitmap, at its top left and under all else");
                    }
                    (parts.bitmap, parts.priority) = (Some(cel), priority.unwrap_or(0));
                }
                &Step::EvenBands { top, bottom } => parts.bands = even_bands(top, bottom),
                Step::Draw(Command::PriorityTable(bands)) => parts.bands = *bands,
                Step::Draw(Command::Pen(_) | Command::Stamps(_)) => return Err("has no pen"),
                Step::Draw(_) => parts.commands.push(step),
            }
        }
        Ok(parts)
    }
}

pub fn write(steps: &[Step]) -> Result<Vec<u8>> {
    let parts =
        Parts::of(steps).map_err(|why| FormatError::new(0, format!("an SCI1.1 pic {why}")))?;
    let commands = write_steps(parts.commands)?;
    // Interpreters look for a palette wherever there is a bitmap.
    let palette = match (parts.palette, parts.bitmap) {
        (None, None) => Vec::new(),
        (palette, _) => palette.cloned().unwrap_or_default().write(Art::Vga11),
    };
    let mut cel = parts.bitmap.cloned().unwrap_or_default();
    let clear = cel
        .pixels
        .iter_mut()
        .filter(|pixel| **pixel == cel.transparent);
    clear.for_each(|pixel| *pixel = WHITE);
    cel.transparent = WHITE;
    let mut streams = Streams::default();
    let extent = streams.add(&cel)?;

    let streams_at = CEL_AT + cel::RECORD_SIZE + TAG_SIZE;
    let palette_at = streams_at + streams.size() + TAG_SIZE;
    let commands_at = palette_at + palette.len() + TAG_SIZE;
    let palette_at = if palette.is_empty() { 0 } else { palette_at };
    let mut out = START.to_vec();
    out[CEL_COUNT_AT] = parts.bitmap.is_some().into();
    for field in [commands.len(), commands_at, 0, 0, palette_at, CEL_AT, 0] {
        out.push_u32(field as u32);
    }
    parts.bands.iter().for_each(|&row| out.push_u16(row.into()));
    out.push_u32(parts.priority.into());
    streams.write_record(&cel, &extent, streams_at, &mut out);
    let streams = [streams.codes, streams.colours].concat();
    for (tag, part) in [
        (STREAMS_TAG, streams),
        (PALETTE_TAG, palette),
        (COMMANDS_TAG, commands),
    ] {
        out.push_u16(tag);
        out.push_u32(part.len() as u32);
        out.extend(part);
    }
    Ok(out)
}
