//! Works out how a folder keeps its resources. Games mix the features, so each is told alone.

use std::path::Path;

use super::decompress;
use super::entry::Header;
use super::folder::{Folder, Volumes};
use super::map::{self, Place};
use super::{FileNames, Headers, MapLayout, Methods, ResourceKey, ResourceType, Storage};
use crate::Result;

/// How many entries, spread over the map, are looked up in the volumes to decide a feature.
const SAMPLE_SIZE: usize = 24;

fn sample(places: &[Place]) -> impl Iterator<Item = &Place> {
    places
        .iter()
        .step_by(places.len().div_ceil(SAMPLE_SIZE).max(1))
}

/// For a folder without a map, given its loose files.
pub fn of_loose_files(files: &[(ResourceKey, FileNames, &Path)]) -> Storage {
    let has = |kind| files.iter().any(|(key, ..)| key.kind == kind);
    let count = |style| files.iter().filter(|file| file.1 == style).count();
    if has(ResourceType::Heap) {
        Storage::SCI11
    } else if count(FileNames::NumberFirst) > count(FileNames::TypeFirst) {
        Storage::SCI1_LATE
    } else {
        Storage::SCI0
    }
}

pub struct Detector<'a> {
    pub folder: &'a Folder,
    pub volumes: Volumes,
}

impl Detector<'_> {
    pub fn of_map(&self, map: &[u8]) -> Result<(Storage, Vec<Place>)> {
        let (layout, places) = self.layout(map)?;
        let mut storage = Storage {
            map: layout,
            ..Storage::SCI1_LATE
        };
        if layout.is_flat() {
            storage.headers = Headers::Short;
        } else if self.has_exact_sizes(layout, &places) {
            storage.headers = Headers::LongWithExactSize;
        }
        if layout == MapLayout::Flat {
            storage.file_names = FileNames::TypeFirst;
            storage.methods = self.methods(&places);
        }
        Ok((storage, places))
    }

    /// Where the map can be read in two ways, the volumes decide.
    fn layout(&self, map: &[u8]) -> Result<(MapLayout, Vec<Place>)> {
        // A map of directories that is damaged should be reported as one.
        let is_of_directories = map::directories(map).is_some()
            || matches!(map, [0x80, _, _, 0x81..=0x91, _, _, 0x82..=0x91, ..])
                && !map.ends_with(&[0xff; 4]);
        let (usual, other, headers) = match is_of_directories {
            true => (
                MapLayout::Directories,
                MapLayout::DirectoriesOfOneVolume,
                Headers::Long,
            ),
            false => (
                MapLayout::Flat,
                MapLayout::FlatWithFewVolumes,
                Headers::Short,
            ),
        };
        let first = match map::read(map, usual) {
            Ok(places) => places,
            Err(error) => return Ok((other, map::read(map, other).map_err(|_| error)?)),
        };
        // No volume is so large that 4 bits for its number would leave a mark in the other 2.
        let could_be_other = is_of_directories || first.iter().all(|place| place.volume % 4 == 0);
        let found = |places: &[Place]| {
            let headers = sample(places).filter_map(|place| self.header(headers, place));
            headers.count()
        };
        Ok(match could_be_other.then(|| map::read(map, other)) {
            Some(Ok(second)) if second != first && found(&second) > found(&first) => {
                (other, second)
            }
            _ => (usual, first),
        })
    }

    /// None unless it names the resource that the map expects.
    fn header(&self, headers: Headers, place: &Place) -> Option<Header> {
        let path = self.folder.file(&self.volumes.name(place.volume))?;
        let bytes = self
            .folder
            .read_range(path, place.offset, headers.size())
            .ok()?;
        // Read as exact, a stored size has no minimum.
        let headers = if headers == Headers::Long {
            Headers::LongWithExactSize
        } else {
            headers
        };
        Header::read(headers, &bytes)
            .ok()
            .filter(|header| header.key == place.key)
    }

    /// Some SCI1.1 games keep SCI1's map.
    fn has_exact_sizes(&self, layout: MapLayout, places: &[Place]) -> bool {
        let headers = sample(places).filter_map(|place| self.header(Headers::Long, place));
        let mut verdicts = headers.filter_map(|header| match header.method {
            0 => Some(header.stored_size == header.size),
            18..=20 => Some(true),
            _ => None,
        });
        verdicts.next().unwrap_or_else(|| {
            let has_heap = places.iter().any(|it| it.key.kind == ResourceType::Heap);
            has_heap || layout == MapLayout::DirectoriesOfOneVolume
        })
    }

    fn methods(&self, places: &[Place]) -> Methods {
        let main = places
            .iter()
            .filter(|it| it.key == ResourceType::Script.key(0));
        let shown = main
            .chain(sample(places))
            .find_map(|place| self.methods_shown_by(place));
        let has_later_type = || places.iter().any(|it| it.key.kind > ResourceType::Patch);
        shown.unwrap_or_else(|| {
            if has_later_type() {
                Methods::HuffmanFirst
            } else {
                Methods::LzwFirst
            }
        })
    }

    /// Only pics are ever packed with Huffman's method, and data of one method soon fails in another.
    fn methods_shown_by(&self, place: &Place) -> Option<Methods> {
        let header = self.header(Headers::Short, place)?;
        let expands = |test: fn(&[u8], usize) -> bool| {
            let path = self.folder.file(&self.volumes.name(place.volume))?;
            let start = place.offset + Headers::Short.size() as u32;
            let stored = self
                .folder
                .read_range(path, start, header.stored_size.into());
            Some(test(&stored.ok()?, header.size.into()))
        };
        let is_later = match (header.method, header.key.kind) {
            (1, ResourceType::Pic) => expands(|data, size| {
                decompress::lzw(data, size).is_err() && decompress::huffman(data, size).is_ok()
            })?,
            (1, _) => false,
            (2, _) => expands(decompress::is_later_lzw)?,
            (3, ResourceType::View) | (4, ResourceType::Pic) => true,
            _ => return None,
        };
        Some(if is_later {
            Methods::HuffmanFirst
        } else {
            Methods::LzwFirst
        })
    }
}
