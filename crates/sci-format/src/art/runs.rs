//! The run-length code of 256-colour cels. SCI1 puts each run's colours after its code, and SCI1.1
//! keeps them in a stream of their own.

use crate::Result;
use crate::bytes::Reader;

/// A code below this is a count of colours to copy.
const REPEAT: u8 = 0x80;
const SKIP: u8 = 0xc0;
/// The count of a repeat or a skip has 6 bits.
pub const MAX_RUN: usize = 0x3f;
const MIN_REPEAT: usize = 2;

/// `size` pixels, with `transparent` for those skipped.
pub fn read<'a>(
    codes: &mut Reader<'a>,
    mut colours: Option<&mut Reader<'a>>,
    size: usize,
    transparent: u8,
) -> Result<Vec<u8>> {
    let mut pixels = Vec::with_capacity(size.min(codes.remaining() * MAX_RUN));
    while pixels.len() < size {
        let code = codes.u8()?;
        let source = colours.as_deref_mut().unwrap_or(codes);
        let count = usize::from(code) & if code < REPEAT { 0x7f } else { MAX_RUN };
        let count = count.min(size - pixels.len());
        match code {
            ..REPEAT => pixels.extend(source.bytes(count)?),
            REPEAT..SKIP => pixels.resize(pixels.len() + count, source.u8()?),
            _ => pixels.resize(pixels.len() + count, transparent),
        }
    }
    Ok(pixels)
}

/// Gives each code with its colours. Runs end with their row, which Sierra's interpreter relies on.
pub fn write<'a>(
    rows: impl Iterator<Item = &'a [u8]>,
    transparent: u8,
    mut put: impl FnMut(u8, &[u8]),
) {
    for row in rows {
        let (mut copied_to, mut at) = (0, 0);
        for same in row.chunk_by(|a, b| a == b) {
            let is_clear = same[0] == transparent;
            let splits_a_copy = copied_to < at;
            if is_clear || same.len() >= MIN_REPEAT + usize::from(splits_a_copy) {
                copy(&row[copied_to..at], &mut put);
                for run in same.chunks(MAX_RUN) {
                    match is_clear {
                        true => put(SKIP | run.len() as u8, &[]),
                        false => put(REPEAT | run.len() as u8, &run[..1]),
                    }
                }
                copied_to = at + same.len();
            }
            at += same.len();
        }
        copy(&row[copied_to..], &mut put);
    }
}

fn copy(colours: &[u8], put: &mut impl FnMut(u8, &[u8])) {
    for run in colours.chunks(MAX_RUN) {
        put(run.len() as u8, run);
    }
}
