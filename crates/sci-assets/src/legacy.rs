//! The first release's own way to files, as a thin layer over [`FileSource`].
#![allow(deprecated, clippy::disallowed_types)]

use std::ffi::OsString;
use std::io;
use std::path::{Path, PathBuf};

use sci_format::code_page::CodePage;
use sci_format::files::{self as sources, FileSource};
use sci_format::vocab::Words;

use crate::files::{self, Memory};
use crate::project::{Assets, build_folder_in, build_project_in, build_vocabulary_in};
use crate::settings::ProjectSettings;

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

fn through(files: &dyn Files, build: impl FnOnce(&dyn FileSource) -> Assets) -> Assets {
    build(files.as_source().unwrap_or(&Adapter(files)))
}

type Build = fn(&dyn FileSource, &Path, Option<&Words>, CodePage) -> Assets;

fn in_own_code_page(
    files: &dyn Files,
    project: &Path,
    previous: Option<&Words>,
    build: Build,
) -> Assets {
    through(files, |files| match ProjectSettings::read(files, project) {
        Ok(settings) => build(
            files,
            project,
            previous,
            settings.code_page.unwrap_or_default(),
        ),
        Err(errors) => Assets {
            errors,
            ..Assets::default()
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
        build_folder_in(files, folder, CodePage::default())
    })
}
