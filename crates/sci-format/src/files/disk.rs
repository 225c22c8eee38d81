//! The machine's own files.
#![allow(clippy::disallowed_methods, clippy::disallowed_types)]

use std::ffi::OsString;
use std::fs;
use std::io::{self, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{FileSource, SharedFiles, normalise};

/// Far more than any script that fits 64 KB, and keeps a device file from filling memory.
const MAX_FILE_SIZE: u64 = 64 << 20;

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

    fn is_folder(&self, path: &Path) -> bool {
        Path::new(".").join(path).is_dir()
    }

    fn try_list(&self, folder: &Path) -> io::Result<Vec<OsString>> {
        let entries = fs::read_dir(Path::new(".").join(folder))?;
        entries.map(|entry| Ok(entry?.file_name())).collect()
    }

    fn size(&self, path: &Path) -> io::Result<u64> {
        Ok(fs::metadata(path)?.len())
    }

    fn read_range(&self, path: &Path, offset: u64, length: usize) -> io::Result<Vec<u8>> {
        let mut file = fs::File::open(path)?;
        file.seek(SeekFrom::Start(offset))?;
        // A length from a damaged file must not decide what is reserved.
        let mut bytes = Vec::with_capacity(length.min(1 << 16));
        file.take(length as u64).read_to_end(&mut bytes)?;
        Ok(bytes)
    }

    fn share(&self) -> Option<SharedFiles> {
        Some(Arc::new(Disk))
    }
}
