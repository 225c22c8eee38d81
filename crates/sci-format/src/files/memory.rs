//! Files that exist only in memory.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{FileSource, SharedFiles, normalise, range_of};

/// Files that exist only in memory, for editors, the browser and tests. A clone shares their bytes.
#[derive(Debug, Clone, Default)]
pub struct MemoryFiles(BTreeMap<PathBuf, Arc<Vec<u8>>>);

impl MemoryFiles {
    pub fn insert(&mut self, path: impl AsRef<Path>, contents: impl Into<Vec<u8>>) {
        let contents = Arc::new(contents.into());
        self.0.insert(normalise(path.as_ref()), contents);
    }

    pub fn remove(&mut self, path: impl AsRef<Path>) {
        self.0.remove(&normalise(path.as_ref()));
    }

    fn contents(&self, path: &Path) -> io::Result<&[u8]> {
        let contents = self.0.get(&normalise(path));
        Ok(contents.ok_or(io::ErrorKind::NotFound)?)
    }
}

impl<P: AsRef<Path>, C: Into<Vec<u8>>> FromIterator<(P, C)> for MemoryFiles {
    fn from_iter<I: IntoIterator<Item = (P, C)>>(all: I) -> Self {
        let mut files = Self::default();
        (all.into_iter()).for_each(|(path, contents)| files.insert(path, contents));
        files
    }
}

impl FileSource for MemoryFiles {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        Ok(self.contents(path)?.to_vec())
    }

    fn is_file(&self, path: &Path) -> bool {
        self.contents(path).is_ok()
    }

    fn list(&self, folder: &Path) -> Vec<OsString> {
        let folder = normalise(folder);
        let inside = (self.0.range(folder.clone()..))
            .map_while(|(path, _)| path.strip_prefix(&folder).ok())
            .filter_map(|rest| rest.iter().next());
        let mut names: Vec<OsString> = inside.map(Into::into).collect();
        names.dedup();
        names
    }

    fn size(&self, path: &Path) -> io::Result<u64> {
        Ok(self.contents(path)?.len() as u64)
    }

    fn read_range(&self, path: &Path, offset: u64, length: usize) -> io::Result<Vec<u8>> {
        Ok(range_of(self.contents(path)?, offset, length).to_vec())
    }

    fn share(&self) -> Option<SharedFiles> {
        Some(Arc::new(self.clone()))
    }
}
