//! All the resources of a game, gathered from folders and read when they are asked for.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::folder::{Folder, Form, Found};
use super::{LoadError, ResourceKey, ResourceType, SpeechKey, Storage};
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
pub(super) struct Entry {
    pub origin: Origin,
    pub form: Form,
    /// None for what was put in from memory.
    pub folder: Option<Arc<Folder>>,
}

/// A later folder overrides an earlier one, and within a folder a loose file overrides the volumes.
///
/// Nothing is cached: each read goes to the file, and the caller keeps what it needs again.
#[derive(Debug, Clone, Default)]
pub struct Resources {
    pub(super) entries: BTreeMap<ResourceKey, Entry>,
    /// Speech and its lip sync in files of their own.
    pub(super) loose_speech: BTreeMap<(SpeechKey, ResourceType), Entry>,
    /// Lowest first.
    pub(super) folders: Vec<Arc<Folder>>,
    storage: Option<Storage>,
    is_packed: bool,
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

    /// Lays a folder of any 16-bit generation over what the set already holds.
    pub fn lay_over(&mut self, files: &dyn FileSource, folder: &Path) -> Result<()> {
        let folder = Folder::open(files, folder)?;
        let found = folder.scan()?;
        self.take(folder, found);
        Ok(())
    }

    pub(super) fn take(&mut self, folder: Folder, found: Found) {
        if self.storage.is_none() && !found.resources.is_empty() {
            self.storage = Some(found.storage);
            self.is_packed = folder.file(super::volume::MAP_NAME).is_some();
        }
        let folder = Arc::new(folder);
        let entry = |(origin, form)| Entry {
            origin,
            form,
            folder: Some(folder.clone()),
        };
        let resources = found.resources.into_iter();
        (self.entries).extend(resources.map(|(key, place)| (key, entry(place))));
        let speech = found.speech.into_iter();
        (self.loose_speech).extend(speech.map(|(key, place)| (key, entry(place))));
        self.folders.push(folder);
        self.add_samples_of_top_folder();
    }

    /// That of the lowest folder that has any resources.
    pub fn storage(&self) -> Option<Storage> {
        self.storage
    }

    /// Whether a map tells the [`storage`](Self::storage), however much loose files override.
    pub(crate) fn is_packed(&self) -> bool {
        self.is_packed
    }

    /// Adds or replaces a resource. `data` has no loose-file header.
    pub fn put(&mut self, key: impl Into<ResourceKey>, data: impl Into<Arc<[u8]>>) {
        let entry = Entry {
            origin: Origin::Memory(data.into()),
            form: Form::Whole,
            folder: None,
        };
        self.entries.insert(key.into(), entry);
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

    /// A resource's data, decompressed and without any header. A sample keeps its SOL or WAV header.
    pub fn load(&self, key: impl Into<ResourceKey>) -> Result<Vec<u8>> {
        let key = key.into();
        let entry = self
            .entries
            .get(&key)
            .ok_or_else(|| self.why_missing(key))?;
        entry.read(key)?.map_err(|cause| self.damage(key, cause))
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

impl Entry {
    /// The inner error is damage, which the caller names.
    pub fn read(&self, key: ResourceKey) -> Result<crate::Result<Vec<u8>>> {
        match (&self.origin, &self.folder) {
            (Origin::Memory(data), _) => Ok(Ok(data.to_vec())),
            (Origin::Loose(path), Some(folder)) => folder.read_loose(key.kind, path),
            (Origin::Volume { path, offset }, Some(folder)) => {
                folder.read_packed(key, self.form, path, *offset)
            }
            (_, None) => Err(LoadError::Missing(key)),
        }
    }
}
