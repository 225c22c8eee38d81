//! The compiler's only way to the outside world.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::io::{self, Read};
use std::path::{Component, Path, PathBuf};
use std::{fs, iter};

/// Far more than any script that fits 64 KB, and keeps a device file from filling memory.
const MAX_FILE_SIZE: u64 = 64 << 20;

pub trait FileSource: Sync {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>>;
    fn is_file(&self, path: &Path) -> bool;
    /// The names in a folder; none if it cannot be read. The empty path is the current directory.
    fn list(&self, folder: &Path) -> Vec<OsString>;
    /// Equal for any two paths to one file.
    fn identity(&self, path: &Path) -> PathBuf {
        normalise(path)
    }
}

pub struct Disk;

impl FileSource for Disk {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        let file = fs::File::open(path)?;
        let mut bytes = Vec::with_capacity(file.metadata()?.len().min(MAX_FILE_SIZE) as usize + 1);
        if file.take(MAX_FILE_SIZE + 1).read_to_end(&mut bytes)? as u64 > MAX_FILE_SIZE {
            return Err(io::Error::other("the file is larger than 64 MB"));
        }
        Ok(bytes)
    }

    fn is_file(&self, path: &Path) -> bool {
        path.is_file()
    }

    fn list(&self, folder: &Path) -> Vec<OsString> {
        let entries = fs::read_dir(Path::new(".").join(folder))
            .into_iter()
            .flatten();
        entries.flatten().map(|entry| entry.file_name()).collect()
    }

    fn identity(&self, path: &Path) -> PathBuf {
        fs::canonicalize(path).unwrap_or_else(|_| normalise(path))
    }
}

/// Files that exist only in memory, for editors and tests.
#[derive(Debug, Clone, Default)]
pub struct MemoryFiles(BTreeMap<PathBuf, Vec<u8>>);

impl MemoryFiles {
    pub fn insert(&mut self, path: impl AsRef<Path>, contents: impl Into<Vec<u8>>) {
        self.0.insert(normalise(path.as_ref()), contents.into());
    }
}

impl FileSource for MemoryFiles {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        self.0
            .get(&normalise(path))
            .cloned()
            .ok_or_else(|| io::ErrorKind::NotFound.into())
    }

    fn is_file(&self, path: &Path) -> bool {
        self.0.contains_key(&normalise(path))
    }

    fn list(&self, folder: &Path) -> Vec<OsString> {
        let folder = normalise(folder);
        let inside = self
            .0
            .keys()
            .filter_map(|path| path.strip_prefix(&folder).ok()?.iter().next());
        let mut names: Vec<OsString> = inside.map(Into::into).collect();
        names.dedup();
        names
    }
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

/// The file or folder at `relative` under `folder`, as it is really spelled.
pub fn find_ignoring_case(
    files: &dyn FileSource,
    folder: &Path,
    relative: &Path,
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
                let lower = name.to_string_lossy().to_lowercase();
                let entries = files.list(&found).into_iter();
                let matches =
                    entries.filter(|entry| entry.to_string_lossy().to_lowercase() == lower);
                found.push(matches.min_by_key(|entry| (entry != name, entry.clone()))?);
            }
            _ => found.push(part),
        }
    }
    Some(found)
}
