//! Where asset files come from: the disk, or memory.

use std::collections::BTreeMap;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use sci_format::code_page::CodePage;
use sci_format::text_file;

use crate::error::{AssetError, Result};

/// Far more than any file that fits a 64 KB resource needs.
const MAX_FILE_SIZE: u64 = 64 << 20;
/// Ends a cycle of symbolic links.
const MAX_FOLDER_DEPTH: usize = 8;

pub trait Files: Sync {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>>;

    /// The files in `folder`, and with `deep` in its subfolders, in order. Hidden ones are left out.
    fn list(&self, folder: &Path, deep: bool) -> io::Result<Vec<PathBuf>>;

    /// The folders in `folder`, in order.
    fn folders(&self, folder: &Path) -> Vec<PathBuf> {
        let paths = self.list(folder, true).unwrap_or_default();
        let first = |path: &PathBuf| {
            path.parent()?
                .strip_prefix(folder)
                .ok()?
                .iter()
                .next()
                .map(|it| folder.join(it))
        };
        let mut folders: Vec<PathBuf> = paths.iter().filter_map(first).collect();
        folders.dedup();
        folders
    }
}

pub struct Disk;

impl Files for Disk {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        if !path.metadata()?.is_file() {
            return Err(io::Error::other("it is not a file"));
        }
        let mut bytes = Vec::new();
        let file = std::fs::File::open(path)?;
        if file.take(MAX_FILE_SIZE).read_to_end(&mut bytes)? as u64 == MAX_FILE_SIZE {
            return Err(io::Error::other("it is too large for an asset"));
        }
        Ok(bytes)
    }

    fn list(&self, folder: &Path, deep: bool) -> io::Result<Vec<PathBuf>> {
        let mut files = Vec::new();
        walk(folder, if deep { MAX_FOLDER_DEPTH } else { 0 }, &mut files)?;
        files.sort();
        Ok(files)
    }

    fn folders(&self, folder: &Path) -> Vec<PathBuf> {
        let entries = std::fs::read_dir(Path::new(".").join(folder))
            .into_iter()
            .flatten();
        let entries = entries
            .flatten()
            .filter(|it| !it.file_type().is_ok_and(|it| it.is_file()));
        let paths = entries.map(|entry| folder.join(entry.file_name()));
        let mut folders: Vec<PathBuf> = paths.filter(|path| path.is_dir()).collect();
        folders.sort();
        folders
    }
}

fn walk(folder: &Path, depth: usize, files: &mut Vec<PathBuf>) -> io::Result<()> {
    // Joining to `.` keeps the empty path, which stands for the current folder, readable.
    for entry in std::fs::read_dir(Path::new(".").join(folder))? {
        let name = entry?.file_name();
        let path = folder.join(&name);
        if name.as_encoded_bytes().starts_with(b".") {
            continue;
        } else if !path.is_dir() {
            files.push(path);
        } else if depth > 0 {
            walk(&path, depth - 1, files)?;
        }
    }
    Ok(())
}

/// Files by path.
pub type Memory = BTreeMap<PathBuf, Vec<u8>>;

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

pub(crate) fn read(files: &dyn Files, path: &Path) -> Result<Vec<u8>> {
    files.read(path).map_err(|why| unreadable(path, why))
}

pub(crate) fn read_text(
    files: &dyn Files,
    path: &Path,
    code_page: CodePage,
) -> Result<text_file::Decoded> {
    text_file::decode_in(read(files, path)?, code_page).map_err(|why| unreadable(path, why))
}

fn unreadable(path: &Path, why: impl std::fmt::Display) -> AssetError {
    AssetError::in_file(path, format!("cannot be read: {why}"))
}

/// `relative` under `folder`, with each name as it is really spelled, where that is beyond doubt.
pub(crate) fn spelled(files: &dyn Files, folder: &Path, relative: &Path) -> PathBuf {
    let (mut path, mut parts) = (folder.to_owned(), relative.iter().peekable());
    while let Some(part) = parts.next() {
        let mut found = match parts.peek() {
            Some(_) => files.folders(&path),
            None => files.list(&path, false).unwrap_or_default(),
        };
        let name = part.to_string_lossy().to_lowercase();
        found.retain(|it| lowercase_name(it) == name);
        path = match &found[..] {
            [only] => only.clone(),
            _ => path.join(part),
        };
    }
    path
}

pub(crate) fn lowercase_name(path: &Path) -> String {
    (path.file_name().unwrap_or_default().to_string_lossy()).to_lowercase()
}
