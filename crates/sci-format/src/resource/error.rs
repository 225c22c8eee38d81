//! Why a resource cannot be had.

use std::io;
use std::path::{Path, PathBuf};

use super::{Generation, ResourceKey};
use crate::FormatError;

#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum LoadError {
    #[error("{0} is missing")]
    Missing(ResourceKey),
    #[error("cannot read {}: {cause}", path.display())]
    Io { path: PathBuf, cause: io::Error },
    #[error("{} is damaged: {cause}", path.display())]
    DamagedMap { path: PathBuf, cause: FormatError },
    /// `place` is the resource's name, with its file if it has one.
    #[error("{place} is damaged: {cause}")]
    Damaged {
        key: ResourceKey,
        place: String,
        cause: FormatError,
    },
    #[error("{} holds an {generation} game; only late SCI0 is supported", folder.display())]
    OtherGeneration {
        folder: PathBuf,
        generation: Generation,
    },
    #[error("{} holds an SCI32 game; SCI2 and later are not supported", folder.display())]
    Sci32 { folder: PathBuf },
}

impl LoadError {
    pub(super) fn in_map(path: &Path) -> impl Fn(FormatError) -> Self {
        move |cause| Self::DamagedMap {
            path: path.to_owned(),
            cause,
        }
    }

    pub(super) fn io(path: &Path) -> impl Fn(io::Error) -> Self {
        move |cause| Self::Io {
            path: path.to_owned(),
            cause,
        }
    }
}
