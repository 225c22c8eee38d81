//! Methods 3 and 4 take a 256-colour view or pic apart, so that its run codes and its colours
//! compress separately. This puts the parts together again.

use crate::bytes::{Reader, WriteWords};
use crate::{FormatError, Result};

/// A cel's header without its last byte, which is 0.
const CEL_HEADER_SIZE: usize = 7;
const COLOURS_SIZE: usize = 4 * 256;

/// How many colours follow a run code.
fn colours_after(code: u8) -> usize {
    match code {
        ..0x80 => code.into(),
        0x80..0xc0 => 1,
        _ => 0,
    }
}

/// The codes of a cel that is `size` bytes long with its colours.
fn take_codes<'a>(codes: &mut Reader<'a>, size: usize) -> Result<&'a [u8]> {
    let mut ahead = codes.clone();
    let mut counted = 0;
    while counted < size {
        counted += 1 + colours_after(ahead.u8()?);
    }
    codes.bytes(ahead.position() - codes.position())
}

fn cel(header: &[u8], codes: &[u8], colours: &mut Reader) -> Result<Vec<u8>> {
    let mut cel = [header, &[0]].concat();
    for &code in codes {
        cel.push(code);
        cel.extend(colours.bytes(colours_after(code))?);
    }
    Ok(cel)
}

/// A table that maps each colour to itself and a time stamp are left out of the parts.
fn palette(colours: &[u8]) -> Vec<u8> {
    let table = (0..=u8::MAX).chain([0; 4]);
    table.chain(colours.iter().copied()).collect()
}

/// The parts: the sizes of the cel's data, of all before its command and of its colours; its
/// header; the palette; the commands before it and after it; its colours; its codes.
pub fn pic(parts: &[u8], size: usize) -> Result<Vec<u8>> {
    let mut reader = Reader::new(parts);
    let (cel_size, cel_at, colours_size) = (reader.u16()?, reader.u16()?, reader.u16()?);
    let header = reader.bytes(CEL_HEADER_SIZE)?;
    let mut out = [vec![0xfe, 2], palette(reader.bytes(COLOURS_SIZE)?)].concat();
    let mut command = vec![0xfe, 1, 0, 0, 0];
    command.push_u16(cel_size.wrapping_add(CEL_HEADER_SIZE as u16 + 1));
    let cel_end = usize::from(cel_at) + command.len() + CEL_HEADER_SIZE + 1 + usize::from(cel_size);
    let (Some(before), Some(after)) = (
        usize::from(cel_at).checked_sub(out.len()),
        size.checked_sub(cel_end),
    ) else {
        return Err(FormatError::new(0, "the bitmap lies outside the pic"));
    };
    let (before, after) = (reader.bytes(before)?, reader.bytes(after)?);
    let colours = &mut Reader::new(reader.bytes(colours_size.into())?);
    let cel = cel(header, take_codes(&mut reader, cel_size.into())?, colours)?;
    out.extend([before, &command, &cel].concat());
    out.resize(cel_end, 0);
    out.extend(after);
    Ok(out)
}

/// The parts: where the cels' sizes are; the counts of all loops and of those not mirrored; three
/// words of the view's header; the count of all cels, and of each loop's; the cels' headers; the
/// palette; the cels' sizes; their codes; their colours.
pub fn view(parts: &[u8], size: usize) -> Result<Vec<u8>> {
    let mut reader = Reader::new(parts);
    let mut tail = Reader::at(parts, usize::from(reader.u16()?) + 2);
    let (loop_count, stored_loops) = (reader.u8()?, reader.u8()?);
    let header_words = reader.words(3)?;
    let (mirror_mask, has_palette) = (header_words[0], header_words[2] != 0);
    let sizes = tail.words(reader.u16()?.into())?;
    let mut cel_counts = Reader::new(reader.bytes(stored_loops.into())?);

    let codes = sizes.iter().map(|&size| take_codes(&mut tail, size.into()));
    let codes: Vec<&[u8]> = codes.collect::<Result<_>>()?;
    let mut cels = Vec::new();
    for codes in codes {
        cels.push(cel(reader.bytes(CEL_HEADER_SIZE)?, codes, &mut tail)?);
    }

    let mut out = vec![loop_count, 0x80];
    header_words.iter().for_each(|&word| out.push_u16(word));
    let table = out.len();
    out.resize(table + 2 * usize::from(loop_count), 0);
    let (mut cels, mut loop_at) = (&cels[..], 0);
    for index in 0..loop_count {
        // A mirrored loop shares the one before it.
        if mirror_mask.unbounded_shr(index.into()) & 1 == 0 {
            loop_at = out.len() as u16;
            let own = cels.split_off(..usize::from(cel_counts.u8()?));
            append_loop(
                &mut out,
                own.ok_or_else(|| reader.error("a loop lacks cels"))?,
            );
        }
        out.set_u16(table + 2 * usize::from(index), loop_at);
    }
    if has_palette {
        out.extend(b"PAL");
        out.extend(palette(reader.bytes(COLOURS_SIZE)?));
    }
    out.resize(size, 0);
    Ok(out)
}

fn append_loop(out: &mut Vec<u8>, cels: &[Vec<u8>]) {
    out.push_u32(cels.len() as u32);
    let mut cel_at = out.len() + 2 * cels.len();
    for cel in cels {
        out.push_u16(cel_at as u16);
        cel_at += cel.len();
    }
    out.extend(cels.concat());
}
