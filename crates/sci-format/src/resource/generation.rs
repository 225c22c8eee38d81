//! Telling the generations of SCI apart, so that a game we cannot run is named, not called damaged.

use std::fmt;

use super::{ResourceKey, ResourceType, map, volume};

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

pub(super) fn of_directory_map(map: &[u8]) -> Option<Generation> {
    let directories = map::directories(map)?;
    let has_entries_of_6 = directories.iter().all(|it| it.entries.len() % 6 == 0);
    Some(match map[0] {
        ..0x80 => Generation::Sci32,
        _ if has_entries_of_6 => Generation::Sci1,
        _ => Generation::Sci11,
    })
}
