//! The one way to files, so that the cores run the same over a disk, an editor's buffers or a page.

mod disk;
mod memory;

use std::collections::HashMap;
use std::ffi::{OsStr, OsString};
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;
use std::{io, iter};

#[allow(clippy::disallowed_types)]
pub use disk::Disk;
pub use memory::MemoryFiles;

/// A source of files that can be kept.
pub type SharedFiles = Arc<dyn FileSource + Send>;

pub trait FileSource: Sync {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>>;
    fn is_file(&self, path: &Path) -> bool;
    /// The names in a folder; none if it cannot be read. The empty path is the current directory.
    fn list(&self, folder: &Path) -> Vec<OsString>;

    /// Equal for any two paths to one file.
    fn identity(&self, path: &Path) -> PathBuf {
        normalise(path)
    }

    /// An empty folder need not count as one.
    fn is_folder(&self, path: &Path) -> bool {
        !self.is_file(path) && !self.list(path).is_empty()
    }

    /// Like [`list`](Self::list), but says why a folder cannot be read.
    fn try_list(&self, folder: &Path) -> io::Result<Vec<OsString>> {
        Ok(self.list(folder))
    }

    /// In bytes.
    fn size(&self, path: &Path) -> io::Result<u64> {
        Ok(self.read(path)?.len() as u64)
    }

    /// `length` bytes from `offset` on, or as many as the file has.
    fn read_range(&self, path: &Path, offset: u64, length: usize) -> io::Result<Vec<u8>> {
        Ok(range_of(&self.read(path)?, offset, length).to_vec())
    }

    /// The same files, for a reader that outlives this borrow. Without it, such a reader takes
    /// copies of the files that it may need.
    fn share(&self) -> Option<SharedFiles> {
        None
    }
}

fn range_of(bytes: &[u8], offset: u64, length: usize) -> &[u8] {
    let rest = usize::try_from(offset).ok().and_then(|at| bytes.get(at..));
    let rest = rest.unwrap_or_default();
    &rest[..length.min(rest.len())]
}

/// Drops each `.`, and each `..` with the name before it.
pub fn normalise(path: &Path) -> PathBuf {
    let mut parts: Vec<Component> = Vec::new();
    for part in path.components() {
        match (part, parts.last()) {
            (Component::CurDir, _) => {}
            (Component::ParentDir, Some(Component::Normal(_))) => drop(parts.pop()),
            _ => parts.push(part),
        }
    }
    parts.into_iter().collect()
}

/// A folder's names, to be found in any letter case.
pub struct FolderIndex(HashMap<String, Vec<OsString>>);

impl FolderIndex {
    pub fn of(files: &dyn FileSource, folder: &Path) -> Self {
        let mut names: HashMap<String, Vec<OsString>> = HashMap::new();
        for name in files.list(folder) {
            names
                .entry(name.to_string_lossy().to_lowercase())
                .or_default()
                .push(name);
        }
        Self(names)
    }

    fn spelling_of(&self, name: &OsStr) -> Option<&OsString> {
        let alike = self.0.get(&name.to_string_lossy().to_lowercase())?;
        alike.iter().min_by_key(|&entry| (entry != name, entry))
    }
}

/// The file or folder at `relative` under `folder`, as it is really spelled.
pub fn find_ignoring_case(
    files: &dyn FileSource,
    folder: &Path,
    relative: &Path,
) -> Option<PathBuf> {
    find_in_indexes(files, folder, relative, |folder| {
        Arc::new(FolderIndex::of(files, folder))
    })
}

/// As [`find_ignoring_case`], for a caller that keeps each folder's `index` from search to search.
pub fn find_in_indexes(
    files: &dyn FileSource,
    folder: &Path,
    relative: &Path,
    index: impl Fn(&Path) -> Arc<FolderIndex>,
) -> Option<PathBuf> {
    let whole = folder.join(relative);
    let mut found = PathBuf::new();
    let folder_parts = if relative.has_root() {
        0
    } else {
        folder.components().count()
    };
    for (part, given) in whole
        .components()
        .zip(iter::repeat_n(true, folder_parts).chain(iter::repeat(false)))
    {
        match part {
            Component::CurDir => {}
            Component::Normal(name) if !given && !files.is_file(&found.join(name)) => {
                let index = index(&found);
                found.push(index.spelling_of(name)?);
            }
            _ => found.push(part),
        }
    }
    Some(found)
}
