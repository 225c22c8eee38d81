//! The first release's view of resources, whose types cannot grow beyond SCI0's ten kinds.
//! It is a thin layer over [`ResourceKey`], [`LoadError`] and the methods that take them.

mod id;
mod refusal;

use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

pub use id::{Kind, ResourceId};

use super::folder::Folder;
use super::{Generation, LoadError, Origin, ResourceKey, ResourceType, Resources};
use crate::FormatError;
#[allow(clippy::disallowed_types)]
use crate::files::Disk;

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

impl From<Kind> for ResourceType {
    fn from(kind: Kind) -> Self {
        Self::ALL[usize::from(kind.number())]
    }
}

impl From<ResourceId> for ResourceKey {
    fn from(id: ResourceId) -> Self {
        Self::new(id.kind.into(), id.number)
    }
}

impl ResourceId {
    /// None for a type that SCI0 lacks.
    pub fn of(key: ResourceKey) -> Option<Self> {
        let kind = Kind::from_number(key.kind.number().into())?;
        Some(Self::new(kind, key.number))
    }
}

impl From<LoadError> for ResourceError {
    fn from(error: LoadError) -> Self {
        let unnamed = |key: ResourceKey, cause: String| Self::Io {
            path: key.to_string().into(),
            cause: io::Error::other(cause),
        };
        match error {
            LoadError::Missing(key) => match ResourceId::of(key) {
                Some(id) => Self::Missing(id),
                None => unnamed(key, "it is missing".into()),
            },
            LoadError::Damaged { key, place, cause } => match ResourceId::of(key) {
                Some(id) => Self::Damaged { id, place, cause },
                None => unnamed(key, format!("it is damaged: {cause}")),
            },
            LoadError::Io { path, cause } => Self::Io { path, cause },
            LoadError::DamagedMap { path, cause } => Self::DamagedMap { path, cause },
            LoadError::OtherGeneration { folder, generation } => {
                Self::OtherGeneration { folder, generation }
            }
            LoadError::Sci32 { folder } => {
                let generation = Generation::Sci32;
                Self::OtherGeneration { folder, generation }
            }
        }
    }
}

impl Resources {
    #[allow(clippy::disallowed_methods)]
    pub fn open<P: AsRef<Path>>(folders: impl IntoIterator<Item = P>) -> Result<Self> {
        let mut resources = Self::new();
        for folder in folders {
            resources.add_folder(folder.as_ref())?;
        }
        Ok(resources)
    }

    /// Lays a folder on the disk over what the set already holds. A game later than SCI0 is refused.
    pub fn add_folder(&mut self, folder: &Path) -> Result<()> {
        let mut folder = Folder::open(&Disk, folder)?;
        refusal::refuse_later_games(&folder)?;
        folder.keep_only(refusal::means_something_to_sci0);
        let found = folder.scan()?;
        refusal::refuse_sci01(&folder, &found)?;
        self.take(folder, found);
        Ok(())
    }

    /// Adds or replaces a resource. `data` has no loose-file header.
    pub fn insert(&mut self, id: ResourceId, data: impl Into<Arc<[u8]>>) {
        self.put(id, data);
    }

    pub fn contains(&self, id: ResourceId) -> bool {
        self.has(id)
    }

    /// In order of kind, then number.
    pub fn ids(&self) -> impl Iterator<Item = ResourceId> + '_ {
        self.keys().filter_map(ResourceId::of)
    }

    /// The numbers of the resources of one kind, ascending.
    pub fn numbers(&self, kind: Kind) -> impl Iterator<Item = u16> + '_ {
        self.numbers_of(kind.into())
    }

    pub fn origin(&self, id: ResourceId) -> Option<&Origin> {
        self.origin_of(id)
    }

    /// The folder that a resource comes from; none if it is missing or was inserted.
    pub fn folder_of(&self, id: ResourceId) -> Option<&Path> {
        self.home_of(id)
    }

    /// A resource's data, decompressed and without any header.
    pub fn read(&self, id: ResourceId) -> Result<Vec<u8>> {
        Ok(self.load(id)?)
    }

    /// Reads a resource and decodes it, naming the resource and its file in any error.
    pub fn decode<T>(
        &self,
        id: ResourceId,
        decoder: impl FnOnce(&[u8]) -> crate::Result<T>,
    ) -> Result<T> {
        Ok(self.load_as(id, decoder)?)
    }

    /// Like [`decode`](Self::decode), for a resource that a game need not have.
    pub fn decode_optional<T>(
        &self,
        id: ResourceId,
        decoder: impl FnOnce(&[u8]) -> crate::Result<T>,
    ) -> Result<Option<T>> {
        Ok(self.load_optional(id, decoder)?)
    }

    /// The error for damage that the caller found in a resource's data.
    pub fn damaged(&self, id: ResourceId, cause: FormatError) -> ResourceError {
        self.damage(id, cause).into()
    }
}
