//! All the resources of a game, gathered from folders and read when they are asked for.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::generation::{self, MAIN_SCRIPT};
use super::volume::{self, Header};
use super::{Generation, Kind, ResourceId, loose};
use crate::FormatError;

/// Far above any real resource or map (both stay under 64 KB); it bounds what a stray file costs.
const MAX_FILE_SIZE: u64 = 1 << 20;

#[derive(Debug, thiserror::Error)]
pub enum ResourceError {
    #[error("{0} is missing")]
    Missing(ResourceId),
    #[error("cannot read {}: {cause}", path.display())]
    Io { path: PathBuf, cause: io::Error },
    #[error("{} is damaged: {cause}", path.display())]
    DamagedMap { path: PathBuf, cause: FormatError },
    /// `place` is the resource's name, with its file if it has one.
    #[error("{place} is damaged: {cause}")]
    Damaged {
        id: ResourceId,
        place: String,
        cause: FormatError,
    },
    #[error("{} holds an {generation} game; only late SCI0 is supported", folder.display())]
    OtherGeneration {
        folder: PathBuf,
        generation: Generation,
    },
}

type Result<T> = std::result::Result<T, ResourceError>;

/// Where a resource's bytes are.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Origin {
    Memory(Arc<[u8]>),
    Loose(PathBuf),
    Volume { path: Arc<Path>, offset: u32 },
}

/// A later folder overrides an earlier one, and within a folder a loose file overrides the volumes.
///
/// Nothing is cached: each read goes to the file, and the caller keeps what it needs again.
#[derive(Debug, Clone, Default)]
pub struct Resources {
    origins: BTreeMap<ResourceId, Origin>,
}

impl Resources {
    /// An empty set, to be filled with [`insert`](Self::insert) or [`add_folder`](Self::add_folder).
    pub fn new() -> Self {
        Self::default()
    }

    pub fn open<P: AsRef<Path>>(folders: impl IntoIterator<Item = P>) -> Result<Self> {
        let mut resources = Self::new();
        for folder in folders {
            resources.add_folder(folder.as_ref())?;
        }
        Ok(resources)
    }

    /// Lays a folder over what the set already holds. A game later than SCI0 is refused.
    pub fn add_folder(&mut self, folder: &Path) -> Result<()> {
        let files = files_by_lowercase_name(folder)?;
        let has_file = |name: &str| files.contains_key(name);
        let mut found = Self::new();
        if let Some(path) = files.get(volume::MAP_NAME) {
            let map = read_file(path)?;
            refuse(folder, Generation::of_map(&map, has_file))?;
            found.add_map(&map, path, &files)?;
        } else {
            refuse(folder, generation::of_files(has_file))?;
        }
        let main_entry = match found.origin(MAIN_SCRIPT) {
            Some(Origin::Volume { path, offset }) => read_volume_entry(path, *offset).ok(),
            _ => None,
        };
        for (name, path) in files {
            if let Some(id) = ResourceId::from_file_name(&name).filter(|_| path.is_file()) {
                found.origins.insert(id, Origin::Loose(path));
            }
        }
        let is_sci01 = main_entry.is_some_and(|entry| generation::is_sci01(&found, &entry));
        refuse(folder, is_sci01.then_some(Generation::Sci01))?;
        self.origins.append(&mut found.origins);
        Ok(())
    }

    /// Refuses an early SCI0 game, whose files can be read but whose scripts mean something else.
    pub fn require_late_sci0(&self) -> Result<()> {
        let folder = self.folder_of(MAIN_SCRIPT).unwrap_or(Path::new("."));
        let is_early = generation::is_early_sci0(self);
        refuse(folder, is_early.then_some(Generation::EarlySci0))
    }

    fn add_map(
        &mut self,
        map: &[u8],
        path: &Path,
        files: &BTreeMap<String, PathBuf>,
    ) -> Result<()> {
        let entries = volume::read_map(map).map_err(|cause| {
            let path = path.to_owned();
            ResourceError::DamagedMap { path, cause }
        })?;
        let mut volumes: BTreeMap<u8, (bool, Arc<Path>)> = BTreeMap::new();
        let mut chosen: BTreeMap<ResourceId, (bool, Origin)> = BTreeMap::new();
        for entry in entries {
            let (present, path) = volumes.entry(entry.volume).or_insert_with(|| {
                let name = volume::volume_name(entry.volume);
                match files.get(&name) {
                    Some(found) => (true, found.as_path().into()),
                    None => (false, path.with_file_name(name).into()),
                }
            });
            // Floppy games repeat a resource on several disks: take the first copy that is here.
            if chosen
                .get(&entry.id)
                .is_none_or(|(had, _)| *present && !had)
            {
                let (path, offset) = (path.clone(), entry.offset);
                chosen.insert(entry.id, (*present, Origin::Volume { path, offset }));
            }
        }
        let origins = chosen.into_iter().map(|(id, (_, origin))| (id, origin));
        self.origins.extend(origins);
        Ok(())
    }

    /// Adds or replaces a resource. `data` has no loose-file header.
    pub fn insert(&mut self, id: ResourceId, data: impl Into<Arc<[u8]>>) {
        self.origins.insert(id, Origin::Memory(data.into()));
    }

    pub fn contains(&self, id: ResourceId) -> bool {
        self.origins.contains_key(&id)
    }

    pub fn is_empty(&self) -> bool {
        self.origins.is_empty()
    }

    /// In order of kind, then number.
    pub fn ids(&self) -> impl Iterator<Item = ResourceId> + '_ {
        self.origins.keys().copied()
    }

    /// The numbers of the resources of one kind, ascending.
    pub fn numbers(&self, kind: Kind) -> impl Iterator<Item = u16> + '_ {
        let all = ResourceId::new(kind, 0)..=ResourceId::new(kind, u16::MAX);
        self.origins.range(all).map(|(id, _)| id.number)
    }

    pub fn origin(&self, id: ResourceId) -> Option<&Origin> {
        self.origins.get(&id)
    }

    /// The folder that a resource comes from; none if it is missing or was inserted.
    pub fn folder_of(&self, id: ResourceId) -> Option<&Path> {
        match self.origin(id)? {
            Origin::Memory(_) => None,
            Origin::Loose(path) => path.parent(),
            Origin::Volume { path, .. } => path.parent(),
        }
    }

    /// A resource's data, decompressed and without any header.
    pub fn read(&self, id: ResourceId) -> Result<Vec<u8>> {
        let data = match self.origin(id).ok_or(ResourceError::Missing(id))? {
            Origin::Memory(data) => Ok(data.to_vec()),
            Origin::Loose(path) => loose::read(id.kind, &read_file(path)?).map(<[u8]>::to_vec),
            Origin::Volume { path, offset } => {
                let bytes = read_volume_entry(path, *offset).map_err(io_error(path))?;
                volume::read_entry(id, &bytes)
                    .map_err(|error| FormatError::new(*offset as usize + error.offset, error.cause))
            }
        };
        data.map_err(|cause| self.damaged(id, cause))
    }

    /// Reads a resource and decodes it, naming the resource and its file in any error.
    pub fn decode<T>(
        &self,
        id: ResourceId,
        decoder: impl FnOnce(&[u8]) -> crate::Result<T>,
    ) -> Result<T> {
        decoder(&self.read(id)?).map_err(|cause| self.damaged(id, cause))
    }

    /// Like [`decode`](Self::decode), for a resource that a game need not have.
    pub fn decode_optional<T>(
        &self,
        id: ResourceId,
        decoder: impl FnOnce(&[u8]) -> crate::Result<T>,
    ) -> Result<Option<T>> {
        let present = self.contains(id);
        present.then(|| self.decode(id, decoder)).transpose()
    }

    /// The error for damage that the caller found in a resource's data.
    pub fn damaged(&self, id: ResourceId, cause: FormatError) -> ResourceError {
        let place = match self.origin(id) {
            Some(Origin::Loose(path)) => path.display().to_string(),
            Some(Origin::Volume { path, .. }) => format!("{id} in {}", path.display()),
            Some(Origin::Memory(_)) | None => id.to_string(),
        };
        ResourceError::Damaged { id, place, cause }
    }
}

fn refuse(folder: &Path, generation: Option<Generation>) -> Result<()> {
    generation.map_or(Ok(()), |generation| {
        let folder = folder.to_owned();
        Err(ResourceError::OtherGeneration { folder, generation })
    })
}

fn io_error(path: &Path) -> impl Fn(io::Error) -> ResourceError {
    move |cause| ResourceError::Io {
        path: path.to_owned(),
        cause,
    }
}

/// Of two names that differ only in case the lower-case one wins, as that is what our tools write.
fn files_by_lowercase_name(folder: &Path) -> Result<BTreeMap<String, PathBuf>> {
    let entries = fs::read_dir(folder).map_err(io_error(folder))?;
    let names = entries.map(|entry| entry.map(|entry| entry.file_name()));
    let mut names = names
        .collect::<io::Result<Vec<_>>>()
        .map_err(io_error(folder))?;
    names.sort();
    let named = |name| {
        Some((
            std::ffi::OsStr::to_str(name)?.to_ascii_lowercase(),
            folder.join(name),
        ))
    };
    Ok(names.iter().filter_map(|name| named(name)).collect())
}

fn read_file(path: &Path) -> Result<Vec<u8>> {
    let read = || {
        let file = File::open(path)?;
        let size = file.metadata()?.len();
        if size > MAX_FILE_SIZE {
            let cause = format!("{size} bytes are too many for an SCI0 file of this kind");
            return Err(io::Error::other(cause));
        }
        let mut bytes = Vec::with_capacity(size as usize);
        file.take(MAX_FILE_SIZE).read_to_end(&mut bytes)?;
        Ok(bytes)
    };
    read().map_err(io_error(path))
}

/// An entry's header and stored bytes, or as much of them as the volume has.
fn read_volume_entry(path: &Path, offset: u32) -> io::Result<Vec<u8>> {
    let mut file = File::open(path)?;
    file.seek(SeekFrom::Start(offset.into()))?;
    let mut bytes = Vec::new();
    (&file).take(Header::SIZE as u64).read_to_end(&mut bytes)?;
    if let Ok(header) = Header::read(&bytes) {
        bytes.reserve(header.stored_size.into());
        file.take(header.stored_size.into())
            .read_to_end(&mut bytes)?;
    }
    Ok(bytes)
}
