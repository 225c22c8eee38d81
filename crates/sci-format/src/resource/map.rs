//! `resource.map` and `message.map` in each layout: where the resources lie in the volumes.

use std::ops::Range;

use super::{MapLayout, ResourceKey, ResourceType};
use crate::bytes::{Reader, WriteWords};
use crate::{FormatError, Result};

/// A flat map and a short header keep the number in the low bits of a word, and the type above.
const NUMBER_BITS: u32 = 11;
const END_OF_FLAT_MAP: [u8; 6] = [0xff; 6];
const END_OF_DIRECTORIES: u8 = 0xff;
/// Real maps have this between the list of directories and the first of them.
const DIRECTORY_MAP_VERSION: u32 = 5020;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Place {
    pub key: ResourceKey,
    pub volume: u8,
    pub offset: u32,
}

pub struct Directory {
    /// With `$80` added, before SCI2.
    pub kind: u8,
    pub entries: Range<usize>,
}

pub fn key_of_word(word: u16) -> Option<ResourceKey> {
    let kind = ResourceType::from_number(word >> NUMBER_BITS)?;
    Some(kind.key(word & ((1 << NUMBER_BITS) - 1)))
}

fn word_of_key(key: ResourceKey) -> u16 {
    u16::from(key.kind.number()) << NUMBER_BITS | key.number
}

impl MapLayout {
    pub(super) fn is_flat(self) -> bool {
        matches!(self, Self::Flat | Self::FlatWithFewVolumes)
    }

    /// The highest number that a resource can have.
    pub fn max_number(self) -> u16 {
        if self.is_flat() {
            (1 << NUMBER_BITS) - 1
        } else {
            u16::MAX
        }
    }

    pub(super) fn offset_bits(self) -> u32 {
        match self {
            Self::Flat => 26,
            Self::FlatWithFewVolumes | Self::Directories => 28,
            // 24 are stored, as every offset is even.
            Self::DirectoriesOfOneVolume => 25,
        }
    }

    fn entry_size(self) -> usize {
        if self == Self::DirectoriesOfOneVolume {
            5
        } else {
            6
        }
    }

    fn read_place(self, key: ResourceKey, reader: &mut Reader) -> Result<Place> {
        let (volume, offset) = if self == Self::DirectoriesOfOneVolume {
            (0, 2 * reader.u24()?)
        } else {
            let (both, bits) = (reader.u32()?, self.offset_bits());
            ((both >> bits) as u8, both & ((1 << bits) - 1))
        };
        Ok(Place {
            key,
            volume,
            offset,
        })
    }

    fn write_place(self, place: &Place, out: &mut Vec<u8>) {
        if self == Self::DirectoriesOfOneVolume {
            out.extend(&(place.offset / 2).to_le_bytes()[..3]);
        } else {
            out.push_u32(u32::from(place.volume) << self.offset_bits() | place.offset);
        }
    }
}

/// None unless the map starts with a type and an offset for each directory, and then an end mark
/// whose offset is the map's size.
pub fn directories(map: &[u8]) -> Option<Vec<Directory>> {
    let mut reader = Reader::new(map);
    let mut directories = Vec::new();
    let (mut kind, first) = (reader.u8().ok()?, usize::from(reader.u16().ok()?));
    let mut start = first;
    while kind != END_OF_DIRECTORIES {
        let (next_kind, end) = (reader.u8().ok()?, usize::from(reader.u16().ok()?));
        if kind & 0x7f > 0x20 || end < start || reader.position() > first {
            return None;
        }
        let entries = start..end;
        directories.push(Directory { kind, entries });
        (kind, start) = (next_kind, end);
    }
    (start == map.len() && !directories.is_empty()).then_some(directories)
}

/// The entries in file order, without those of types that nothing reads.
pub fn read(map: &[u8], layout: MapLayout) -> Result<Vec<Place>> {
    if layout.is_flat() {
        return read_flat(map, layout);
    }
    let cause = "the list of directories does not fit the map's size";
    let mut places = Vec::new();
    for Directory { kind, entries } in directories(map).ok_or(FormatError::new(0, cause))? {
        let mut reader = Reader::at(map, entries.start);
        if entries.len() % layout.entry_size() != 0 {
            return Err(reader.error("a directory ends within an entry"));
        }
        while let Some(kind) = ResourceType::from_number(kind.into())
            && reader.position() < entries.end
        {
            places.push(layout.read_place(kind.key(reader.u16()?), &mut reader)?);
        }
    }
    Ok(places)
}

fn read_flat(map: &[u8], layout: MapLayout) -> Result<Vec<Place>> {
    let mut reader = Reader::new(map);
    let mut places = Vec::new();
    loop {
        let start = reader.position();
        let word = match reader.u16() {
            Ok(u16::MAX) => return Ok(places),
            Ok(word) => word,
            Err(_) => return Err(reader.error("the map is cut short: it has no end mark")),
        };
        let key = key_of_word(word).ok_or_else(|| {
            let cause = format!("there is no resource type {}", word >> NUMBER_BITS);
            FormatError::new(start, cause)
        })?;
        places.push(layout.read_place(key, &mut reader)?);
    }
}

/// The places are in order of their keys, and their numbers and offsets fit the layout.
pub fn write(places: &[Place], layout: MapLayout) -> Result<Vec<u8>> {
    let mut out = Vec::new();
    if layout.is_flat() {
        for place in places {
            write_key(place.key, &mut out);
            layout.write_place(place, &mut out);
        }
        out.extend(END_OF_FLAT_MAP);
        return Ok(out);
    }
    let same_type = |a: &Place, b: &Place| a.key.kind == b.key.kind;
    let mut directories: Vec<Vec<Place>> = places.chunk_by(same_type).map(Vec::from).collect();
    // Readers tell the size of an entry from the directories' sizes, so one must not fit 6 bytes.
    if layout.entry_size() == 5
        && directories.iter().all(|places| places.len() % 6 == 0)
        && let Some(first) = directories.first_mut()
    {
        first.insert(0, first[0]);
    }
    let too_many = |_| FormatError::new(0, "cannot pack so many resources: the map is past 64 KB");
    let mut start = 3 * (directories.len() + 1) + size_of_val(&DIRECTORY_MAP_VERSION);
    for places in &directories {
        out.push(0x80 | places[0].key.kind.number());
        out.push_u16(start.try_into().map_err(too_many)?);
        start += places.len() * layout.entry_size();
    }
    out.push(END_OF_DIRECTORIES);
    out.push_u16(start.try_into().map_err(too_many)?);
    out.push_u32(DIRECTORY_MAP_VERSION);
    for place in directories.iter().flatten() {
        out.push_u16(place.key.number);
        layout.write_place(place, &mut out);
    }
    Ok(out)
}

/// As one word.
pub fn write_key(key: ResourceKey, out: &mut Vec<u8>) {
    out.push_u16(word_of_key(key));
}
