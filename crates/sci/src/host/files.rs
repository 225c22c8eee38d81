//! The files that scripts may reach: those under the save directory, and no others.

use std::collections::BTreeMap;
use std::io::{self, ErrorKind};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// Names are as in DOS: either slash, any letter case. One that leads outside is refused.
pub trait Files {
    fn read(&self, name: &str) -> io::Result<Vec<u8>>;
    /// Creates or replaces a file. It is never seen half written.
    fn write(&mut self, name: &str, bytes: &[u8]) -> io::Result<()>;
    /// Adds to a file, which is created if need be.
    fn append(&mut self, name: &str, bytes: &[u8]) -> io::Result<()>;
    fn remove(&mut self, name: &str) -> io::Result<()>;
    /// The names of the files at the top, sorted.
    fn list(&self) -> Vec<String>;
}

pub(super) fn outside(name: &str) -> io::Error {
    let message = format!("\"{name}\" is not a file under the save directory");
    io::Error::new(ErrorKind::PermissionDenied, message)
}

/// The parts of a relative name that only descends.
pub(super) fn components(name: &str) -> io::Result<Vec<&str>> {
    let parts = name.split(['/', '\\']);
    let parts: Vec<_> = parts.filter(|part| !matches!(*part, "" | ".")).collect();
    // Windows drops trailing dots and spaces, so ".. " climbs too.
    let climbs = |part: &&str| part.trim_end_matches(['.', ' ']).is_empty();
    let absolute = name.starts_with(['/', '\\']) || name.contains([':', '\0']);
    if absolute || parts.is_empty() || parts.iter().any(climbs) {
        return Err(outside(name));
    }
    Ok(parts)
}

/// Files kept in memory. Clones share them, so a test can look at what a program wrote.
#[derive(Debug, Clone, Default)]
pub struct MemoryFiles(Arc<Mutex<BTreeMap<String, Vec<u8>>>>);

impl MemoryFiles {
    fn contents(&self) -> MutexGuard<'_, BTreeMap<String, Vec<u8>>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn key(name: &str) -> io::Result<String> {
        Ok(components(name)?.join("/").to_ascii_lowercase())
    }
}

impl Files for MemoryFiles {
    fn read(&self, name: &str) -> io::Result<Vec<u8>> {
        let bytes = self.contents().get(&Self::key(name)?).cloned();
        bytes.ok_or(ErrorKind::NotFound.into())
    }

    fn write(&mut self, name: &str, bytes: &[u8]) -> io::Result<()> {
        self.contents().insert(Self::key(name)?, bytes.to_vec());
        Ok(())
    }

    fn append(&mut self, name: &str, bytes: &[u8]) -> io::Result<()> {
        self.contents()
            .entry(Self::key(name)?)
            .or_default()
            .extend(bytes);
        Ok(())
    }

    fn remove(&mut self, name: &str) -> io::Result<()> {
        let removed = self.contents().remove(&Self::key(name)?);
        removed.map(drop).ok_or(ErrorKind::NotFound.into())
    }

    fn list(&self) -> Vec<String> {
        self.contents()
            .keys()
            .filter(|name| !name.contains('/'))
            .cloned()
            .collect()
    }
}
