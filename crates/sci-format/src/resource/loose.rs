//! A resource in a file of its own: `$80 + kind`, the length of an optional header, then the data.

use super::{Headers, Kind, ResourceType, Storage};
use crate::bytes::Reader;
use crate::{FormatError, Result, signature};

/// SCI1.1 skips this much of a view or a pic, and as many bytes more as byte 3 says.
const LONG_HEADER_SIZE: usize = 26;
/// The same for a palette. Some editors give a pic this header too.
const MEDIUM_HEADER_SIZE: usize = 4;
/// In place of a length, the second byte of those headers has this bit.
const NO_LENGTH: u8 = 0x80;

/// The data of a loose file that should be of `kind`.
pub fn read(kind: Kind, file: &[u8]) -> Result<&[u8]> {
    check_type(kind.into(), file)?;
    after_plain_header(file)
}

/// The contents of the loose file for `data`.
pub fn write(kind: Kind, data: &[u8]) -> Vec<u8> {
    [&[0x80 | kind.number(), 0], data].concat()
}

/// Like [`read`], for any generation. The header's form is told from the file alone.
pub fn data_of(kind: ResourceType, file: &[u8]) -> Result<&[u8]> {
    if kind == ResourceType::Audio && has_sample_header(file) {
        return Ok(file);
    }
    check_type(kind, file)?;
    let plain = after_plain_header(file);
    let (Some(size), [_, second, _, extra, ..]) = (sci11_header_size(kind), file) else {
        return plain;
    };
    let long = after(file, size + usize::from(*extra));
    let medium = after(file, MEDIUM_HEADER_SIZE);
    let readings = match second & NO_LENGTH {
        0 => [plain, long, medium],
        _ => [long, medium, plain],
    };
    let mut possible = readings.iter().flatten();
    match possible.find(|data| starts_like(kind, data)) {
        Some(data) => Ok(data),
        None => readings[0].clone(),
    }
}

/// Like [`write`], for any generation. [`Storage::file_names`] gives the file's name.
pub fn file_of(storage: Storage, kind: ResourceType, data: &[u8]) -> Vec<u8> {
    if kind == ResourceType::Audio && has_sample_header(data) {
        return data.to_vec();
    }
    let mut header = vec![0x80 | kind.number(), 0];
    if let (Headers::LongWithExactSize, Some(size)) = (storage.headers, sci11_header_size(kind)) {
        header[1] = NO_LENGTH;
        header.resize(size, 0);
    }
    [&header, data].concat()
}

fn check_type(kind: ResourceType, file: &[u8]) -> Result<()> {
    let found = Reader::new(file).u8()?;
    if ResourceType::from_number(found.into()) == Some(kind) {
        return Ok(());
    }
    let expected = 0x80 | kind.number();
    let cause = format!("a {kind} file starts with ${expected:02x}, not ${found:02x}");
    Err(FormatError::new(0, cause))
}

fn after_plain_header(file: &[u8]) -> Result<&[u8]> {
    let mut reader = Reader::at(file, 1);
    let length = reader.u8()?;
    reader.bytes(length.into())?;
    reader.bytes(reader.remaining())
}

fn after(file: &[u8], size: usize) -> Result<&[u8]> {
    let mut reader = Reader::new(file);
    reader.bytes(size)?;
    reader.bytes(reader.remaining())
}

fn sci11_header_size(kind: ResourceType) -> Option<usize> {
    match kind {
        ResourceType::View | ResourceType::Pic => Some(LONG_HEADER_SIZE),
        ResourceType::Palette => Some(MEDIUM_HEADER_SIZE),
        _ => None,
    }
}

/// A sample's own header says how to play it, so it counts as data.
fn has_sample_header(file: &[u8]) -> bool {
    file.starts_with(b"RIFF") || file.get(2..6) == Some(b"SOL\0")
}

/// Earlier views have no mark to know them by.
fn starts_like(kind: ResourceType, data: &[u8]) -> bool {
    match kind {
        ResourceType::View => signature::is_sci11_view(data),
        ResourceType::Pic => matches!(data, [0xf0..=0xff, ..]) || signature::is_sci11_pic(data),
        _ => signature::is_sci1_palette(data) || signature::is_sci11_palette(data),
    }
}
