//! Packed SCI0 games: `resource.map` says where each resource lies in the volumes `resource.nnn`.

use std::collections::BTreeMap;

use super::{Methods, ResourceId, decompress};
use crate::bytes::{Reader, WriteWords};
use crate::{FormatError, Result};

pub const MAP_NAME: &str = "resource.map";

/// The volume that [`pack`] fills.
pub const PACKED_VOLUME_NAME: &str = "resource.001";

/// A volume records a resource's stored size plus 4 in one word.
pub const MAX_PACKED_SIZE: usize = 0xffff - 4;

/// A map entry has 26 bits for the offset, and the rest for the volume's number.
const OFFSET_BITS: u32 = 26;
const END_OF_MAP: u16 = 0xffff;

pub fn volume_name(number: u8) -> String {
    format!("resource.{number:03}")
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct MapEntry {
    pub id: ResourceId,
    pub volume: u8,
    pub offset: u32,
}

/// The entries in file order. Where a resource is listed twice, the first entry is the newest.
pub fn read_map(map: &[u8]) -> Result<Vec<MapEntry>> {
    let mut reader = Reader::new(map);
    let mut entries = Vec::new();
    loop {
        let start = reader.position();
        let Ok(word) = reader.u16() else {
            return Err(reader.error("the map is cut short: it has no end mark"));
        };
        if word == END_OF_MAP {
            return Ok(entries);
        }
        let place = reader.u32()?;
        let id = ResourceId::from_word(word).ok_or_else(|| {
            FormatError::new(start, format!("SCI0 has no resource kind {}", word >> 11))
        })?;
        entries.push(MapEntry {
            id,
            volume: (place >> OFFSET_BITS) as u8,
            offset: place & ((1 << OFFSET_BITS) - 1),
        });
    }
}

/// What stands before each resource in a volume.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Header {
    pub id: ResourceId,
    pub stored_size: u16,
    pub size: u16,
    /// 0 is no compression, 1 is LZW and 2 is Huffman.
    pub method: u16,
}

impl Header {
    pub const SIZE: usize = 8;

    pub fn read(bytes: &[u8]) -> Result<Self> {
        let mut reader = Reader::new(bytes);
        let id = ResourceId::from_word(reader.u16()?);
        let stored_size = reader.u16()?.checked_sub(4);
        Ok(Self {
            id: id.ok_or_else(|| FormatError::new(0, "no resource starts here"))?,
            stored_size: stored_size
                .ok_or_else(|| FormatError::new(2, "the stored size is below its minimum"))?,
            size: reader.u16()?,
            method: reader.u16()?,
        })
    }
}

/// The data of resource `id`, given a volume from that resource's offset on.
pub fn read_entry(id: ResourceId, bytes: &[u8]) -> Result<Vec<u8>> {
    let header = Header::read(bytes)?;
    if header.id != id {
        let cause = format!("the map points at {} instead", header.id);
        return Err(FormatError::new(0, cause));
    }
    let stored = Reader::at(bytes, Header::SIZE).bytes(header.stored_size.into())?;
    let size = usize::from(header.size);
    let method = header.method;
    let data = decompress::expand(Methods::LzwFirst, method, stored, size)
        .ok_or_else(|| FormatError::new(6, format!("SCI0 has no compression method {method}")))?;
    data.map_err(|error| FormatError::new(Header::SIZE + error.offset, error.cause))
}

/// The contents of [`MAP_NAME`] and [`PACKED_VOLUME_NAME`].
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Packed {
    pub map: Vec<u8>,
    pub volume: Vec<u8>,
}

/// Packs resources, uncompressed and in order of their ids. Of two with one id, the later counts.
pub fn pack<D: AsRef<[u8]>>(
    resources: impl IntoIterator<Item = (ResourceId, D)>,
) -> Result<Packed> {
    let (mut map, mut volume) = (Vec::new(), Vec::new());
    for (id, data) in resources.into_iter().collect::<BTreeMap<_, _>>() {
        let (data, offset) = (data.as_ref(), volume.len());
        let refuse = |why: String| FormatError::new(offset, format!("cannot pack {id}: {why}"));
        let word = id
            .to_word()
            .ok_or_else(|| refuse(format!("numbers end at {}", ResourceId::MAX_NUMBER)))?;
        if data.len() > MAX_PACKED_SIZE {
            let size = data.len();
            return Err(refuse(format!(
                "it has {size} bytes and the limit is {MAX_PACKED_SIZE}"
            )));
        }
        if offset >> OFFSET_BITS != 0 {
            return Err(refuse("the volume is past 64 MB".into()));
        }
        map.push_u16(word);
        map.push_u32(1 << OFFSET_BITS | offset as u32);
        for field in [word, data.len() as u16 + 4, data.len() as u16, 0] {
            volume.push_u16(field);
        }
        volume.extend_from_slice(data);
    }
    map.extend([0xff; 6]);
    Ok(Packed { map, volume })
}
