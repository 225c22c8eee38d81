//! A resource as a volume of any generation holds it: a header, then the stored bytes.

use super::{Headers, ResourceKey, ResourceType, Storage, decompress, map};
use crate::bytes::{Reader, WriteWords};
use crate::{FormatError, Result};

#[derive(Debug, Clone, Copy)]
pub struct Header {
    pub key: ResourceKey,
    pub stored_size: u16,
    pub size: u16,
    pub method: u16,
}

impl Headers {
    pub(super) fn size(self) -> usize {
        if self == Self::Short { 8 } else { 9 }
    }

    /// What the field of the stored size counts besides the stored bytes.
    fn surplus(self) -> u16 {
        if self == Self::LongWithExactSize {
            0
        } else {
            4
        }
    }

    /// The size of the largest resource that a volume can hold.
    pub fn max_size(self) -> usize {
        (u16::MAX - self.surplus()).into()
    }
}

impl Header {
    pub fn read(headers: Headers, bytes: &[u8]) -> Result<Self> {
        let mut reader = Reader::new(bytes);
        let key = if headers == Headers::Short {
            map::key_of_word(reader.u16()?)
        } else {
            let (kind, number) = (reader.u8()?, reader.u16()?);
            ResourceType::from_number(kind.into()).map(|kind| kind.key(number))
        };
        let too_small = reader.error("the stored size is below its minimum");
        let stored_size = reader.u16()?.checked_sub(headers.surplus());
        Ok(Self {
            key: key.ok_or_else(|| FormatError::new(0, "no resource starts here"))?,
            stored_size: stored_size.ok_or(too_small)?,
            size: reader.u16()?,
            method: reader.u16()?,
        })
    }

    pub fn write(&self, headers: Headers, out: &mut Vec<u8>) {
        if headers == Headers::Short {
            map::write_key(self.key, out);
        } else {
            out.push(0x80 | self.key.kind.number());
            out.push_u16(self.key.number);
        }
        for field in [self.stored_size + headers.surplus(), self.size, self.method] {
            out.push_u16(field);
        }
    }
}

/// The data of a resource, given a volume from its offset on.
pub fn read(storage: Storage, key: ResourceKey, bytes: &[u8]) -> Result<Vec<u8>> {
    let header = Header::read(storage.headers, bytes)?;
    if header.key != key {
        let cause = format!("the map points at {} instead", header.key);
        return Err(FormatError::new(0, cause));
    }
    let (start, method) = (storage.headers.size(), header.method);
    let stored = Reader::at(bytes, start).bytes(header.stored_size.into())?;
    let data = decompress::expand(storage.methods, method, stored, header.size.into());
    let data = data.ok_or_else(|| {
        let engine = if storage == Storage::SCI0 {
            "SCI0"
        } else {
            "SCI"
        };
        FormatError::new(
            start - 2,
            format!("{engine} has no compression method {method}"),
        )
    })?;
    data.map_err(|error| error.after(start))
}
