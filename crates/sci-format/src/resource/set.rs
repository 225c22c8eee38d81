//! All the resources of a game, gathered from folders and read when they are asked for.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::folder::Folder;
use super::{LoadError, ResourceId, ResourceKey, ResourceType, Storage, loose, volume};
use crate::FormatError;
use crate::files::FileSource;

type Result<T> = std::result::Result<T, LoadError>;

/// Where a resource's bytes are.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Origin {
    Memory(Arc<[u8]>),
    Loose(PathBuf),
    Volume { path: Arc<Path>, offset: u32 },
}

#[derive(Debug, Clone)]
struct Entry {
    origin: Origin,
    /// None for what was put in from memory.
    folder: Option<Arc<Folder>>,
}

/// A later folder overrides an earlier one, and within a folder a loose file overrides the volumes.
///
/// Nothing is cached: each read goes to the file, and the caller keeps what it needs again.
#[derive(Debug, Clone, Default)]
pub struct Resources {
    entries: BTreeMap<ResourceKey, Entry>,
    storage: Option<Storage>,
}

impl Resources {
    /// An empty set, to be filled with [`put`](Self::put) or [`lay_over`](Self::lay_over).
    pub fn new() -> Self {
        Self::default()
    }

    pub fn open_from<P: AsRef<Path>>(
        files: &dyn FileSource,
        folders: impl IntoIterator<Item = P>,
    ) -> Result<Self> {
        let mut resources = Self::new();
        for folder in folders {
            resources.lay_over(files, folder.as_ref())?;
        }
        Ok(resources)
    }

    /// Lays a folder over what the set already holds.
    pub fn lay_over(&mut self, files: &dyn FileSource, folder: &Path) -> Result<()> {
        let (folder, origins) = Folder::scan(files, folder)?;
        if !origins.is_empty() {
            self.storage.get_or_insert(folder.storage);
        }
        let folder = Some(Arc::new(folder));
        self.entries
            .extend(origins.into_iter().map(|(key, origin)| {
                let folder = folder.clone();
                (key, Entry { origin, folder })
            }));
        Ok(())
    }

    /// That of the lowest folder that has any resources.
    pub fn storage(&self) -> Option<Storage> {
        self.storage
    }

    /// Adds or replaces a resource. `data` has no loose-file header.
    pub fn put(&mut self, key: impl Into<ResourceKey>, data: impl Into<Arc<[u8]>>) {
        let (origin, folder) = (Origin::Memory(data.into()), None);
        self.entries.insert(key.into(), Entry { origin, folder });
    }

    pub fn has(&self, key: impl Into<ResourceKey>) -> bool {
        self.entries.contains_key(&key.into())
    }

    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    /// In order of type, then number.
    pub fn keys(&self) -> impl Iterator<Item = ResourceKey> + '_ {
        self.entries.keys().copied()
    }

    /// The numbers of the resources of one type, ascending.
    pub fn numbers_of(&self, kind: ResourceType) -> impl Iterator<Item = u16> + '_ {
        let all = kind.key(0)..=kind.key(u16::MAX);
        self.entries.range(all).map(|(key, _)| key.number)
    }

    pub fn origin_of(&self, key: impl Into<ResourceKey>) -> Option<&Origin> {
        Some(&self.entries.get(&key.into())?.origin)
    }

    /// The folder that a resource comes from; none if it is missing or was put in from memory.
    pub fn home_of(&self, key: impl Into<ResourceKey>) -> Option<&Path> {
        match self.origin_of(key)? {
            Origin::Memory(_) => None,
            Origin::Loose(path) => path.parent(),
            Origin::Volume { path, .. } => path.parent(),
        }
    }

    /// A file in the folder that a resource comes from.
    pub fn file_beside(&self, key: impl Into<ResourceKey>, name: &str) -> Option<Vec<u8>> {
        let key = key.into();
        let folder = self.entries.get(&key)?.folder.as_ref()?;
        folder.files.read(&self.home_of(key)?.join(name)).ok()
    }

    /// A resource's data, decompressed and without any header.
    pub fn load(&self, key: impl Into<ResourceKey>) -> Result<Vec<u8>> {
        let key = key.into();
        let entry = self.entries.get(&key).ok_or(LoadError::Missing(key))?;
        let id = || ResourceId::of(key).ok_or(LoadError::Missing(key));
        let data = match (&entry.origin, &entry.folder) {
            (Origin::Memory(data), _) => Ok(data.to_vec()),
            (Origin::Loose(path), Some(folder)) => {
                loose::read(id()?.kind, &folder.read_file(path)?).map(<[u8]>::to_vec)
            }
            (Origin::Volume { path, offset }, Some(folder)) => {
                volume::read_entry(id()?, &folder.read_volume_entry(path, *offset)?)
                    .map_err(|error| FormatError::new(*offset as usize + error.offset, error.cause))
            }
            (_, None) => return Err(LoadError::Missing(key)),
        };
        data.map_err(|cause| self.damage(key, cause))
    }

    /// Reads a resource and decodes it, naming the resource and its file in any error.
    pub fn load_as<T>(
        &self,
        key: impl Into<ResourceKey>,
        decoder: impl FnOnce(&[u8]) -> crate::Result<T>,
    ) -> Result<T> {
        let key = key.into();
        decoder(&self.load(key)?).map_err(|cause| self.damage(key, cause))
    }

    /// Like [`load_as`](Self::load_as), for a resource that a game need not have.
    pub fn load_optional<T>(
        &self,
        key: impl Into<ResourceKey>,
        decoder: impl FnOnce(&[u8]) -> crate::Result<T>,
    ) -> Result<Option<T>> {
        let key = key.into();
        self.has(key)
            .then(|| self.load_as(key, decoder))
            .transpose()
    }

    /// The error for damage that the caller found in a resource's data.
    pub fn damage(&self, key: impl Into<ResourceKey>, cause: FormatError) -> LoadError {
        let key = key.into();
        let place = match self.origin_of(key) {
            Some(Origin::Loose(path)) => path.display().to_string(),
            Some(Origin::Volume { path, .. }) => format!("{key} in {}", path.display()),
            Some(Origin::Memory(_)) | None => key.to_string(),
        };
        LoadError::Damaged { key, place, cause }
    }
}
