//! A resource in a file of its own: `$80 + kind`, the length of an optional header, then the data.

use super::Kind;
use crate::bytes::Reader;
use crate::{FormatError, Result};

/// The data of a loose file that should be of `kind`.
pub fn read(kind: Kind, file: &[u8]) -> Result<&[u8]> {
    let mut reader = Reader::new(file);
    let found = reader.u8()?;
    if Kind::from_number(found.into()) != Some(kind) {
        let expected = 0x80 | kind.number();
        let cause = format!("a {kind} file starts with ${expected:02x}, not ${found:02x}");
        return Err(FormatError::new(0, cause));
    }
    let header_length = reader.u8()?;
    reader.bytes(header_length.into())?;
    reader.bytes(reader.remaining())
}

/// The contents of the loose file for `data`.
pub fn write(kind: Kind, data: &[u8]) -> Vec<u8> {
    [&[0x80 | kind.number(), 0], data].concat()
}
