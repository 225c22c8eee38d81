//! The first release's own way to files, and its types, which know only SCI0. They are a thin layer
//! over [`FileSource`], [`GameAssets`] and [`UnpackedGame`](crate::UnpackedGame).
#![allow(deprecated, clippy::disallowed_types)]

use std::collections::{BTreeMap, BTreeSet};
use std::ffi::OsString;
use std::io;
use std::path::{Path, PathBuf};

use sci_format::files::{self as sources, FileSource};
use sci_format::profile::Profile;
use sci_format::resource::{ResourceError, ResourceId, ResourceKey, Resources};
use sci_format::vocab::Words;

use crate::compare::alike_in;
use crate::error::AssetError;
use crate::files::{self, Memory};
use crate::project::{
    BuildOptions, GameAssets, build_folder_in, build_project_in, build_vocabulary_in,
};
use crate::settings::ProjectSettings;
use crate::unpack::{is_unpacked, unpack_game};

#[deprecated(note = "use `sci_format::files::FileSource`")]
pub trait Files: Sync {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>>;

    /// The files in `folder`, and with `deep` in its subfolders, in order. Hidden ones are left out.
    fn list(&self, folder: &Path, deep: bool) -> io::Result<Vec<PathBuf>>;

    /// The same files, where they have a quicker way to tell their folders.
    #[doc(hidden)]
    fn as_source(&self) -> Option<&dyn FileSource> {
        None
    }
}

#[deprecated(note = "use `sci_format::files::Disk`")]
pub struct Disk;

impl Files for Disk {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        files::read_file(&sources::Disk, path)
    }

    fn list(&self, folder: &Path, deep: bool) -> io::Result<Vec<PathBuf>> {
        files::list(&sources::Disk, folder, deep)
    }

    fn as_source(&self) -> Option<&dyn FileSource> {
        Some(&sources::Disk)
    }
}

impl Files for Memory {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        (self.get(path).cloned()).ok_or_else(|| io::ErrorKind::NotFound.into())
    }

    fn list(&self, folder: &Path, deep: bool) -> io::Result<Vec<PathBuf>> {
        let inside = |path: &&PathBuf| match deep {
            true => path.starts_with(folder),
            false => path.parent() == Some(folder),
        };
        Ok(self.keys().filter(inside).cloned().collect())
    }
}

struct Adapter<'a>(&'a dyn Files);

impl FileSource for Adapter<'_> {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        self.0.read(path)
    }

    fn is_file(&self, path: &Path) -> bool {
        self.0.read(path).is_ok()
    }

    fn list(&self, folder: &Path) -> Vec<OsString> {
        self.try_list(folder).unwrap_or_default()
    }

    fn try_list(&self, folder: &Path) -> io::Result<Vec<OsString>> {
        let paths = self.0.list(folder, true)?;
        let names = paths
            .iter()
            .filter_map(|path| path.strip_prefix(folder).ok()?.iter().next());
        let mut names: Vec<OsString> = names.map(Into::into).collect();
        names.dedup();
        Ok(names)
    }
}

/// Resources are without a loose file's header.
#[derive(Debug, Default)]
pub struct Assets {
    /// Those that built.
    pub resources: BTreeMap<ResourceId, Vec<u8>>,
    /// Bundled ones that these need, for a game that has none of its own.
    pub defaults: BTreeMap<ResourceId, Vec<u8>>,
    /// The file that each resource comes from, whether or not it built.
    pub origins: BTreeMap<ResourceId, PathBuf>,
    /// The files that descriptions name, whether or not they exist.
    pub named: BTreeSet<PathBuf>,
    pub errors: Vec<AssetError>,
    /// Files whose strings may have been saved in another code page than they were read in, and
    /// words that Sierra's interpreter cannot read.
    pub code_page_warnings: Vec<AssetError>,
}

fn with_ids<T>(all: BTreeMap<ResourceKey, T>) -> BTreeMap<ResourceId, T> {
    all.into_iter()
        .filter_map(|(key, value)| Some((ResourceId::of(key)?, value)))
        .collect()
}

fn with_keys<T>(all: BTreeMap<ResourceId, T>) -> BTreeMap<ResourceKey, T> {
    all.into_iter()
        .map(|(id, value)| (id.into(), value))
        .collect()
}

impl Assets {
    fn of(assets: GameAssets) -> Self {
        Self {
            resources: with_ids(assets.resources),
            defaults: with_ids(assets.defaults),
            origins: with_ids(assets.origins),
            named: assets.named,
            errors: assets.errors,
            code_page_warnings: assets.code_page_warnings,
        }
    }

    fn widened(self) -> GameAssets {
        GameAssets {
            resources: with_keys(self.resources),
            defaults: with_keys(self.defaults),
            origins: with_keys(self.origins),
            named: self.named,
            errors: self.errors,
            code_page_warnings: self.code_page_warnings,
            ..GameAssets::default()
        }
    }

    /// Adds the assets of another project of the same game.
    pub fn merge(&mut self, other: Self) {
        let mut all = std::mem::take(self).widened();
        all.merge(other.widened());
        *self = Self::of(all);
    }
}

fn through(files: &dyn Files, build: impl FnOnce(&dyn FileSource) -> GameAssets) -> Assets {
    Assets::of(build(files.as_source().unwrap_or(&Adapter(files))))
}

type Build = fn(&dyn FileSource, &Path, &BuildOptions) -> GameAssets;

fn in_own_code_page(
    files: &dyn Files,
    project: &Path,
    previous: Option<&Words>,
    build: Build,
) -> Assets {
    through(files, |files| match ProjectSettings::read(files, project) {
        Ok(settings) => {
            let options = BuildOptions {
                code_page: settings.code_page.unwrap_or_default(),
                previous_words: previous.cloned(),
                ..BuildOptions::default()
            };
            build(files, project, &options)
        }
        Err(errors) => GameAssets {
            errors,
            ..GameAssets::default()
        },
    })
}

/// Builds `vocab.txt` and `assets/` of `project`. Word groups keep their numbers in `previous`.
#[deprecated(note = "use `build_project_in`")]
pub fn build_project(files: &dyn Files, project: &Path, previous: Option<&Words>) -> Assets {
    in_own_code_page(files, project, previous, build_project_in)
}

/// Builds only `vocab.txt` of `project`, if it has one.
#[deprecated(note = "use `build_vocabulary_in`")]
pub fn build_vocabulary(files: &dyn Files, project: &Path, previous: Option<&Words>) -> Assets {
    in_own_code_page(files, project, previous, build_vocabulary_in)
}

/// Builds the files in `folder` and below it. A folder that does not exist has none.
#[deprecated(note = "use `build_folder_in`")]
pub fn build_folder(files: &dyn Files, folder: &Path) -> Assets {
    through(files, |files| {
        build_folder_in(files, folder, &BuildOptions::default())
    })
}

#[derive(Debug, Default)]
pub struct Unpacked {
    /// By their path in the project.
    pub files: Memory,
    /// The resources that their text form cannot hold, and why. They are copied as they are.
    pub copied: Vec<(ResourceId, String)>,
    /// The resources that could not even be read.
    pub errors: Vec<ResourceError>,
}

/// [`unpack_game`] for SCI0.
pub fn unpack(game: &Resources, names: &BTreeMap<ResourceId, String>) -> Unpacked {
    let unpacked = unpack_game(game, &Profile::default(), &with_keys(names.clone()), None);
    let copied = unpacked.copied.into_iter();
    Unpacked {
        files: unpacked.files,
        copied: copied
            .filter_map(|(key, why)| Some((ResourceId::of(key)?, why)))
            .collect(),
        errors: unpacked.errors.into_iter().map(Into::into).collect(),
    }
}

/// [`is_unpacked`] for SCI0.
pub fn is_asset(id: ResourceId) -> bool {
    is_unpacked(id.into())
}

/// [`alike_in`] for SCI0.
pub fn alike(id: ResourceId, a: &[u8], b: &[u8]) -> bool {
    alike_in(&Profile::default(), id.into(), a, b)
}
