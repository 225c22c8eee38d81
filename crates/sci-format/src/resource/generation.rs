//! Telling the generations of SCI apart, so that a game we cannot run is named, not called damaged.

use std::fmt;

use super::volume::{self, Header};
use super::{ResourceKey, ResourceType, decompress};
use crate::bytes::Reader;

/// A generation of the engine other than the late SCI0 that these tools are for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Generation {
    EarlySci0,
    Sci01,
    Sci1,
    Sci11,
    Sci32,
}

impl fmt::Display for Generation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Generation::EarlySci0 => "early SCI0",
            Generation::Sci01 => "SCI01",
            Generation::Sci1 => "SCI1",
            Generation::Sci11 => "SCI1.1",
            Generation::Sci32 => "SCI32",
        })
    }
}

const MAIN_SCRIPT: ResourceKey = ResourceType::Script.key(0);

/// Files that only later games have, in the order in which they decide.
const TELLING_FILES: [(&str, Generation); 5] = [
    ("resmap.000", Generation::Sci32),
    ("resmap.001", Generation::Sci32),
    ("0.csc", Generation::Sci32),
    ("0.hep", Generation::Sci11),
    ("0.scr", Generation::Sci1),
];

/// The id word of the default palette, a kind of resource that came with SCI1.
const DEFAULT_PALETTE: u16 = 11 << 11 | 999;

/// SCI01 moved the words, the grammar and the suffixes to vocab.900, 901 and 902.
const SCI01_SUFFIXES: ResourceKey = ResourceType::Vocab.key(902);
const SCI0_WORDS: ResourceKey = ResourceType::Vocab.key(0);

/// For a folder without `resource.map`.
pub(super) fn of_files(has_file: impl Fn(&str) -> bool) -> Option<Generation> {
    let telling = TELLING_FILES.into_iter().find(|(name, _)| has_file(name));
    let (_, generation) = telling.filter(|_| !has_file(&MAIN_SCRIPT.to_string()))?;
    Some(generation)
}

impl Generation {
    /// What a `resource.map` tells, given which lower-case file names exist beside it.
    pub fn of_map(map: &[u8], has_file: impl Fn(&str) -> bool) -> Option<Self> {
        let Ok(entries) = volume::read_map(map) else {
            let has_palette = |entry: &[u8]| entry.starts_with(&DEFAULT_PALETTE.to_le_bytes());
            let flat_sci1 = map.ends_with(&[0xff; 6]) && map.chunks_exact(6).any(has_palette);
            return of_directory_map(map).or(flat_sci1.then_some(Generation::Sci1));
        };
        // SCI1 left only 4 bits to the volume's number, so that its volumes 1 and 2 read as 4 and 8.
        let lowest = entries
            .iter()
            .map(|entry| entry.volume)
            .filter(|&n| n != 0)
            .min();
        let narrow_volumes = entries.iter().all(|entry| entry.volume % 4 == 0)
            && lowest.is_some_and(|n| has_file(&volume::volume_name(n / 4)))
            && !entries
                .iter()
                .all(|entry| has_file(&volume::volume_name(entry.volume)));
        of_directory_map(map).or(narrow_volumes.then_some(Generation::Sci1))
    }
}

/// Later maps start with a kind and an offset for each of their directories; kind `$ff` ends the
/// list, and the first directory follows it. SCI1.1 has entries of 5 bytes, the others of 6.
fn of_directory_map(map: &[u8]) -> Option<Generation> {
    let mut reader = Reader::new(map);
    let mut offsets = Vec::new();
    while offsets.is_empty() || reader.position() < usize::from(offsets[0]) {
        let kind = reader.u8().ok()?;
        offsets.push(reader.u16().ok()?);
        if kind == 0xff {
            break;
        }
    }
    let well_formed = offsets.len() > 2
        && map[reader.position() - 3] == 0xff
        && offsets.is_sorted()
        && usize::from(*offsets.last()?) == map.len();
    let mut sizes = offsets.windows(2).map(|pair| pair[1] - pair[0]);
    match map[0] {
        _ if !well_formed => None,
        ..0x80 => Some(Generation::Sci32),
        _ if sizes.all(|size| size % 6 == 0) => Some(Generation::Sci1),
        _ => Some(Generation::Sci11),
    }
}

/// SCI01 kept SCI0's map. `main_entry` is script 0 as a volume holds it.
pub(super) fn is_sci01(has: impl Fn(ResourceKey) -> bool, main_entry: &[u8]) -> bool {
    let moved_vocabulary = has(SCI01_SUFFIXES) && !has(SCI0_WORDS);
    // Method 2 changed its meaning from Huffman to a second form of LZW.
    let later_lzw = Header::read(main_entry).is_ok_and(|header| {
        let stored = &main_entry[Header::SIZE..];
        header.method == 2 && decompress::is_later_lzw(stored, header.size.into())
    });
    moved_vocabulary || later_lzw
}
