//! Bounds-checked little-endian reading, and the matching writes.

use byteorder::{ByteOrder, LittleEndian};

use crate::{FormatError, Result};

/// A position in a resource. Reading past the end is an error that names the position.
#[derive(Debug, Clone)]
pub struct Reader<'a> {
    data: &'a [u8],
    position: usize,
}

impl<'a> Reader<'a> {
    pub fn new(data: &'a [u8]) -> Self {
        Self::at(data, 0)
    }

    pub fn at(data: &'a [u8], position: usize) -> Self {
        Self { data, position }
    }

    pub fn position(&self) -> usize {
        self.position
    }

    pub fn remaining(&self) -> usize {
        self.data.len().saturating_sub(self.position)
    }

    pub fn peek(&self) -> Option<u8> {
        self.data.get(self.position).copied()
    }

    pub fn error(&self, cause: impl Into<String>) -> FormatError {
        FormatError::new(self.position, cause)
    }

    pub fn bytes(&mut self, count: usize) -> Result<&'a [u8]> {
        let rest = self.data.get(self.position..);
        let taken = rest.and_then(|rest| rest.get(..count));
        let taken = taken.ok_or_else(|| self.error("the data ends too soon"))?;
        self.position += count;
        Ok(taken)
    }

    pub fn u8(&mut self) -> Result<u8> {
        Ok(self.bytes(1)?[0])
    }

    pub fn u16(&mut self) -> Result<u16> {
        self.bytes(2).map(LittleEndian::read_u16)
    }

    pub(crate) fn u24(&mut self) -> Result<u32> {
        self.bytes(3).map(LittleEndian::read_u24)
    }

    pub fn u32(&mut self) -> Result<u32> {
        self.bytes(4).map(LittleEndian::read_u32)
    }

    pub fn words(&mut self, count: usize) -> Result<Vec<u16>> {
        let bytes = self.bytes(count.saturating_mul(2))?;
        Ok(bytes.chunks_exact(2).map(LittleEndian::read_u16).collect())
    }

    /// The bytes up to the next NUL, which is consumed.
    pub fn c_string(&mut self) -> Result<&'a [u8]> {
        let rest = self.data.get(self.position..).unwrap_or_default();
        let length = rest.iter().position(|&byte| byte == 0);
        let length = length.ok_or_else(|| self.error("a string has no end"))?;
        self.position += length + 1;
        Ok(&rest[..length])
    }
}

/// Little-endian writes to a growing resource.
pub trait WriteWords {
    fn push_u16(&mut self, word: u16);
    fn push_u32(&mut self, value: u32);
    /// Overwrites a word written earlier.
    fn set_u16(&mut self, offset: usize, word: u16);
}

impl WriteWords for Vec<u8> {
    #[inline]
    fn push_u16(&mut self, word: u16) {
        self.extend_from_slice(&word.to_le_bytes());
    }

    fn push_u32(&mut self, value: u32) {
        self.extend_from_slice(&value.to_le_bytes());
    }

    fn set_u16(&mut self, offset: usize, word: u16) {
        LittleEndian::write_u16(&mut self[offset..], word);
    }
}
