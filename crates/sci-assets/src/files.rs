//! Finds and reads asset files.

use std::collections::BTreeMap;
use std::io;
use std::path::{Path, PathBuf};

use sci_format::code_page::CodePage;
use sci_format::files::{FileSource, find_ignoring_case};
use sci_format::text_file;

use crate::error::{AssetError, Result};

/// Ends a cycle of symbolic links.
const MAX_FOLDER_DEPTH: usize = 8;

/// Files by path.
pub type Memory = BTreeMap<PathBuf, Vec<u8>>;

/// The files in `folder`, and with `deep` in its subfolders, in order. Hidden ones are left out.
pub(crate) fn list(files: &dyn FileSource, folder: &Path, deep: bool) -> io::Result<Vec<PathBuf>> {
    let mut paths = Vec::new();
    walk(
        files,
        folder,
        if deep { MAX_FOLDER_DEPTH } else { 0 },
        &mut paths,
    )?;
    paths.sort();
    Ok(paths)
}

fn walk(
    files: &dyn FileSource,
    folder: &Path,
    depth: usize,
    paths: &mut Vec<PathBuf>,
) -> io::Result<()> {
    for name in files.try_list(folder)? {
        let path = folder.join(&name);
        if name.as_encoded_bytes().starts_with(b".") {
            continue;
        } else if !files.is_folder(&path) {
            paths.push(path);
        } else if depth > 0 {
            walk(files, &path, depth - 1, paths)?;
        }
    }
    Ok(())
}

/// What has this lower-case `name` in `folder`, in any letter case, in order.
pub(crate) fn named(files: &dyn FileSource, folder: &Path, name: &str) -> Vec<PathBuf> {
    let mut names = files.list(folder);
    names.retain(|it| it.eq_ignore_ascii_case(name));
    names.sort();
    names.iter().map(|name| folder.join(name)).collect()
}

pub(crate) fn find(files: &dyn FileSource, folder: &Path, name: &str) -> Option<PathBuf> {
    let mut paths = named(files, folder, name).into_iter();
    paths.find(|path| !files.is_folder(path))
}

/// Reading a pipe or a device might never end.
pub(crate) fn read_file(files: &dyn FileSource, path: &Path) -> io::Result<Vec<u8>> {
    if !files.is_file(path) {
        files.size(path)?;
        return Err(io::Error::other("it is not a file"));
    }
    files.read(path)
}

pub(crate) fn read(files: &dyn FileSource, path: &Path) -> Result<Vec<u8>> {
    read_file(files, path).map_err(|why| unreadable(path, why))
}

pub(crate) fn read_text(
    files: &dyn FileSource,
    path: &Path,
    code_page: CodePage,
) -> Result<text_file::Decoded> {
    text_file::decode_in(read(files, path)?, code_page).map_err(|why| unreadable(path, why))
}

fn unreadable(path: &Path, why: impl std::fmt::Display) -> AssetError {
    AssetError::in_file(path, format!("cannot be read: {why}"))
}

/// `relative` under `folder`, as it is really spelled if it exists.
pub(crate) fn spelled(files: &dyn FileSource, folder: &Path, relative: &Path) -> PathBuf {
    let written = folder.join(relative);
    let found = find_ignoring_case(files, folder, relative).filter(|_| !files.is_file(&written));
    found.unwrap_or(written)
}

pub(crate) fn lowercase_name(path: &Path) -> String {
    (path.file_name().unwrap_or_default().to_string_lossy()).to_lowercase()
}
