//! What keeps the first release's way of opening a folder to SCI0.

use crate::resource::folder::{Folder, Found};
use crate::resource::{
    FileNames, Generation, LoadError, Methods, ResourceKey, ResourceType, generation, volume,
};

/// SCI01 moved the words, the grammar and the suffixes to vocab.900, 901 and 902.
const SCI01_SUFFIXES: ResourceKey = ResourceType::Vocab.key(902);
const SCI0_WORDS: ResourceKey = ResourceType::Vocab.key(0);

fn refuse(folder: &Folder, generation: Option<Generation>) -> Result<(), LoadError> {
    generation.map_or(Ok(()), |generation| {
        let folder = folder.path.clone();
        Err(LoadError::OtherGeneration { folder, generation })
    })
}

/// Those that the map or the names of the files give away.
pub fn refuse_later_games(folder: &Folder) -> Result<(), LoadError> {
    let has_file = |name: &str| folder.file(name).is_some();
    let Some(path) = folder.file(volume::MAP_NAME) else {
        return refuse(folder, generation::of_files(has_file));
    };
    let map = folder.read_file(path)?;
    refuse(folder, Generation::of_map(&map, has_file))?;
    volume::read_map(&map).map_err(LoadError::in_map(path))?;
    Ok(())
}

/// Takes a lower-case name.
pub fn means_something_to_sci0(name: &str) -> bool {
    match FileNames::recognise(name) {
        Some((key, style)) => style == FileNames::TypeFirst && key.kind <= ResourceType::Patch,
        None => name.starts_with("resource."),
    }
}

/// SCI01 kept SCI0's map.
pub fn refuse_sci01(folder: &Folder, found: &Found) -> Result<(), LoadError> {
    let has = |key| found.resources.contains_key(&key);
    let moved_vocabulary = has(SCI01_SUFFIXES) && !has(SCI0_WORDS);
    let is_packed = folder.file(volume::MAP_NAME).is_some();
    let is_sci01 = is_packed && (moved_vocabulary || found.storage.methods != Methods::LzwFirst);
    refuse(folder, is_sci01.then_some(Generation::Sci01))
}
