//! SCI1.1's views: a header, a record for each loop and each cel, a palette, and two streams.

use std::collections::HashMap;

use super::cel::{self, Budget, Streams};
use super::{Cel, Loop, Palette, View};
use crate::bytes::{Reader, WriteWords};
use crate::profile::Art;
use crate::{FormatError, Result};

const HEADER_SIZE: usize = 18;
const PALETTE_OFFSET_AT: usize = 8;
const FIXED_SIZE: u8 = 1;
const LOOP_RECORD_SIZE: usize = 16;
const CELS_OFFSET_AT: usize = 12;
const NOT_MIRRORED: u8 = 0xff;
/// What every real loop has between its cel count and its cels' offset.
const LOOP_FILLER: [u8; 9] = [0xff, 0xff, 0xff, 0xff, 3, 0, 0, 0, 0];

pub fn read(data: &[u8]) -> Result<View> {
    let mut reader = Reader::new(data);
    let loops_at = usize::from(reader.u16()?) + 2;
    let (count, flags) = (reader.u8()?, reader.u8()?);
    let mut reader = Reader::at(data, PALETTE_OFFSET_AT);
    let palette_at = reader.u32()? as usize;
    let (loop_size, cel_size) = (usize::from(reader.u8()?), usize::from(reader.u8()?));
    if loop_size < LOOP_RECORD_SIZE || cel_size < 32 {
        return Err(reader.error("the records of loops or of cels are too short"));
    }
    let records = Reader::at(data, loops_at).bytes(loop_size * usize::from(count))?;
    let records: Vec<&[u8]> = records.chunks(loop_size).collect();
    let (mut view, budget) = (View::default(), &mut Budget::default());
    for (index, &record) in records.iter().enumerate() {
        // A loop may mirror a loop that mirrors another, and is then flipped only once.
        let chain =
            std::iter::successors(Some(record), |it| records.get(usize::from(it[0])).copied());
        let original = chain.take(records.len()).find(|it| it[0] == NOT_MIRRORED);
        let original = original.ok_or_else(|| {
            FormatError::new(
                loops_at + index * loop_size,
                "a loop mirrors no loop that has cels",
            )
        })?;
        let cels_at = Reader::at(original, CELS_OFFSET_AT).u32()? as usize;
        let cels = (0..usize::from(original[2])).map(|number| {
            Cel::read_sci11(
                data,
                cels_at.saturating_add(number * cel_size),
                None,
                budget,
            )
        });
        view.loops.push(Loop {
            mirrored: record[0] != NOT_MIRRORED,
            cels: cels.collect::<Result<_>>()?,
        });
    }
    view.palette = (palette_at != 0)
        .then(|| Palette::read_at(data, palette_at))
        .transpose()?;
    view.has_fixed_size = flags == FIXED_SIZE;
    Ok(view)
}

/// Equal cels share their runs.
pub fn write(view: &View) -> Result<Vec<u8>> {
    let cels_at = HEADER_SIZE + LOOP_RECORD_SIZE * view.loops.len();
    let (mut loop_records, mut cels) = (Vec::new(), Vec::new());
    for each in &view.loops {
        let is_original =
            |other: &Loop| each.mirrored && !other.mirrored && other.cels == each.cels;
        let original = view.loops.iter().position(is_original);
        let count = u8::try_from(each.cels.len());
        let count = count.map_err(|_| FormatError::new(0, "a loop holds at most 255 cels"))?;
        loop_records.extend(original.map_or([NOT_MIRRORED, 0, count], |it| [it as u8, 1, count]));
        loop_records.extend(LOOP_FILLER);
        loop_records.push_u32((cels_at + cel::RECORD_SIZE * cels.len()) as u32);
        if original.is_none() {
            cels.extend(each.shown_cels());
        }
    }
    let (mut streams, mut extents) = (Streams::default(), HashMap::new());
    for cel in &cels {
        if !extents.contains_key(cel) {
            extents.insert(cel, streams.add(cel)?);
        }
    }
    let palette = view
        .palette
        .as_ref()
        .map(|it| it.write(Art::Vga11))
        .unwrap_or_default();
    let palette_at = cels_at + cel::RECORD_SIZE * cels.len();

    let mut out = Vec::new();
    out.push_u16(HEADER_SIZE as u16 - 2);
    out.extend([
        view.loops.len() as u8,
        u8::from(view.has_fixed_size) * FIXED_SIZE,
        1,
        0,
    ]);
    out.push_u16(cels.len() as u16);
    out.push_u32(if palette.is_empty() {
        0
    } else {
        palette_at as u32
    });
    out.extend([LOOP_RECORD_SIZE as u8, cel::RECORD_SIZE as u8, 0, 0, 0, 0]);
    out.extend(loop_records);
    for cel in &cels {
        streams.write_record(cel, &extents[cel], palette_at + palette.len(), &mut out);
    }
    Ok([out, palette, streams.codes, streams.colours].concat())
}
