//! Finds the resources of one folder, without reading them.

use std::collections::BTreeMap;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::generation;
use super::volume::{self, Header};
use super::{FileNames, Generation, LoadError, Origin, ResourceKey, ResourceType, Storage};
use crate::files::{FileSource, MemoryFiles, SharedFiles};

type Result<T> = std::result::Result<T, LoadError>;

/// Far above any real resource or map (both stay under 64 KB); it bounds what a stray file costs.
const MAX_FILE_SIZE: usize = 1 << 20;

/// By lower-case name.
type Listing = BTreeMap<String, PathBuf>;

pub(super) struct Folder {
    pub files: SharedFiles,
    pub storage: Storage,
}

impl std::fmt::Debug for Folder {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.storage.fmt(f)
    }
}

impl Folder {
    /// A loose file overrides the volumes. A game later than SCI0 is refused.
    pub fn scan(
        files: &dyn FileSource,
        folder: &Path,
    ) -> Result<(Self, BTreeMap<ResourceKey, Origin>)> {
        let listing = list(files, folder)?;
        let files = match files.share() {
            Some(files) => files,
            None => copy_game_files(files, &listing)?,
        };
        let storage = Storage::SCI0;
        let found = Self { files, storage };
        let has_file = |name: &str| listing.contains_key(name);
        let mut origins = BTreeMap::new();
        if let Some(path) = listing.get(volume::MAP_NAME) {
            let map = found.read_file(path)?;
            refuse(folder, Generation::of_map(&map, has_file))?;
            origins = mapped(&map, path, &listing)?;
        } else {
            refuse(folder, generation::of_files(has_file))?;
        }
        let main_entry = match origins.get(&ResourceType::Script.key(0)) {
            Some(Origin::Volume { path, offset }) => found.read_volume_entry(path, *offset).ok(),
            _ => None,
        };
        for (name, path) in listing {
            if let Some((key, FileNames::TypeFirst)) = FileNames::recognise(&name)
                && key.kind <= ResourceType::Patch
                && found.files.is_file(&path)
            {
                origins.insert(key, Origin::Loose(path));
            }
        }
        let has = |key| origins.contains_key(&key);
        let is_sci01 = main_entry.is_some_and(|entry| generation::is_sci01(has, &entry));
        refuse(folder, is_sci01.then_some(Generation::Sci01))?;
        Ok((found, origins))
    }

    pub fn read_file(&self, path: &Path) -> Result<Vec<u8>> {
        let read = || {
            let bytes = self.files.read_range(path, 0, MAX_FILE_SIZE + 1)?;
            if bytes.len() > MAX_FILE_SIZE {
                let size = self.files.size(path)?.max(bytes.len() as u64);
                let cause = format!("{size} bytes are too many for an SCI0 file of this kind");
                return Err(io::Error::other(cause));
            }
            Ok(bytes)
        };
        read().map_err(LoadError::io(path))
    }

    /// An entry's header and stored bytes, or as much of them as the volume has.
    pub fn read_volume_entry(&self, path: &Path, offset: u32) -> Result<Vec<u8>> {
        let read = |length| self.files.read_range(path, offset.into(), length);
        let entry = read(Header::SIZE).and_then(|bytes| match Header::read(&bytes) {
            Ok(header) => read(Header::SIZE + usize::from(header.stored_size)),
            Err(_) => Ok(bytes),
        });
        entry.map_err(LoadError::io(path))
    }
}

fn refuse(folder: &Path, generation: Option<Generation>) -> Result<()> {
    generation.map_or(Ok(()), |generation| {
        let folder = folder.to_owned();
        Err(LoadError::OtherGeneration { folder, generation })
    })
}

/// Of two names that differ only in case the lower-case one wins, as that is what our tools write.
fn list(files: &dyn FileSource, folder: &Path) -> Result<Listing> {
    let mut names = files.try_list(folder).map_err(LoadError::io(folder))?;
    names.sort();
    let named =
        |name: &std::ffi::OsString| Some((name.to_str()?.to_ascii_lowercase(), folder.join(name)));
    Ok(names.iter().filter_map(named).collect())
}

fn copy_game_files(files: &dyn FileSource, listing: &Listing) -> Result<SharedFiles> {
    let mut copies = MemoryFiles::default();
    for (name, path) in listing {
        let is_of_game = ["resource.", "debug."]
            .iter()
            .any(|it| name.starts_with(it))
            || FileNames::recognise(name).is_some();
        if is_of_game && files.is_file(path) {
            copies.insert(path, files.read(path).map_err(LoadError::io(path))?);
        }
    }
    Ok(Arc::new(copies))
}

fn mapped(map: &[u8], path: &Path, listing: &Listing) -> Result<BTreeMap<ResourceKey, Origin>> {
    let entries = volume::read_map(map).map_err(|cause| {
        let path = path.to_owned();
        LoadError::DamagedMap { path, cause }
    })?;
    let mut volumes: BTreeMap<u8, (bool, Arc<Path>)> = BTreeMap::new();
    let mut chosen: BTreeMap<ResourceKey, (bool, Origin)> = BTreeMap::new();
    for entry in entries {
        let (present, path) = volumes.entry(entry.volume).or_insert_with(|| {
            let name = volume::volume_name(entry.volume);
            match listing.get(&name) {
                Some(found) => (true, found.as_path().into()),
                None => (false, path.with_file_name(name).into()),
            }
        });
        // Floppy games repeat a resource on several disks: take the first copy that is here.
        let key = entry.id.into();
        if chosen.get(&key).is_none_or(|(had, _)| *present && !had) {
            let (path, offset) = (path.clone(), entry.offset);
            chosen.insert(key, (*present, Origin::Volume { path, offset }));
        }
    }
    let origins = chosen.into_iter().map(|(key, (_, origin))| (key, origin));
    Ok(origins.collect())
}
