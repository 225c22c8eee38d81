//! The save directory on a disk.

use std::fs;
use std::io::{self, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use crate::host::files::{Files, components, outside};
use crate::output;

/// Files are read whole. This is far beyond any saved game, and keeps memory bounded.
const MAX_FILE_SIZE: u64 = 64 << 20;

/// A real directory, which is created when the first file is written.
#[derive(Debug, Clone)]
pub struct SaveDirectory {
    root: PathBuf,
}

impl SaveDirectory {
    /// Removes what a run that was killed while saving has left there.
    pub fn new(root: impl Into<PathBuf>) -> Self {
        let root = Path::new(".").join(root.into());
        output::remove_litter(&root);
        remove_unfinished_games(&root);
        Self { root }
    }

    fn resolve(&self, name: &str) -> io::Result<PathBuf> {
        let mut path = self.root.clone();
        for part in components(name)? {
            path = entry_in_any_case(&path, part);
            if path.is_symlink() && !path.canonicalize()?.starts_with(self.root.canonicalize()?) {
                return Err(outside(name));
            }
        }
        if path.exists() && !path.is_file() {
            return Err(outside(name));
        }
        Ok(path)
    }

    fn resolve_for_writing(&self, name: &str) -> io::Result<PathBuf> {
        let path = self.resolve(name)?;
        fs::create_dir_all(&self.root)?;
        Ok(path)
    }
}

fn entry_in_any_case(folder: &Path, name: &str) -> PathBuf {
    let exact = folder.join(name);
    if exact.symlink_metadata().is_ok() {
        return exact;
    }
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    let matches = entries.filter(|entry| entry.file_name().eq_ignore_ascii_case(name));
    matches.map(|entry| entry.path()).min().unwrap_or(exact)
}

/// Release 0.1.0 wrote a saved game under a name that any program might use, so its start must tell.
fn remove_unfinished_games(folder: &Path) {
    const OLD_ENOUGH: Duration = Duration::from_secs(60);
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        let (name, path) = (entry.file_name(), entry.path());
        let age = || entry.metadata().ok()?.modified().ok()?.elapsed().ok();
        if (name.to_str()).is_some_and(|name| name.len() == 10 && name.starts_with(".tmp"))
            && age().is_some_and(|age| age > OLD_ENOUGH)
            && path.is_file()
            && fs::read(&path).is_ok_and(|bytes| bytes.starts_with(b"SCSV"))
        {
            fs::remove_file(path).ok();
        }
    }
}

impl Files for SaveDirectory {
    fn read(&self, name: &str) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        let file = fs::File::open(self.resolve(name)?)?;
        if file.metadata()?.len() > MAX_FILE_SIZE {
            return Err(ErrorKind::FileTooLarge.into());
        }
        file.take(MAX_FILE_SIZE).read_to_end(&mut bytes)?;
        Ok(bytes)
    }

    fn write(&mut self, name: &str, bytes: &[u8]) -> io::Result<()> {
        output::write_atomically(&self.resolve_for_writing(name)?, bytes)
    }

    fn append(&mut self, name: &str, bytes: &[u8]) -> io::Result<()> {
        let path = self.resolve_for_writing(name)?;
        let mut file = fs::File::options().create(true).append(true).open(path)?;
        file.write_all(bytes)
    }

    fn remove(&mut self, name: &str) -> io::Result<()> {
        fs::remove_file(self.resolve(name)?)
    }

    fn list(&self) -> Vec<String> {
        let entries = fs::read_dir(&self.root).into_iter().flatten().flatten();
        let files = entries.filter(|entry| entry.path().is_file());
        let mut names: Vec<_> = files
            .filter_map(|entry| entry.file_name().into_string().ok())
            .filter(|name| !output::is_partial(name))
            .collect();
        names.sort();
        names
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::host::MemoryFiles;

    #[test]
    fn both_kinds_behave_alike() {
        let scratch = tempfile::tempdir().unwrap();
        let mut on_disk = SaveDirectory::new(scratch.path().join("saves"));
        for files in [&mut on_disk as &mut dyn Files, &mut MemoryFiles::default()] {
            files.write("notes.txt", b"one").unwrap();
            files.append(".\\NOTES.TXT", b" two").unwrap();
            assert_eq!(files.read("Notes.txt").unwrap(), b"one two");
            assert_eq!(files.list(), ["notes.txt"]);
            for name in ["../x", "a\\..\\..\\x", "/x", "c:x", "", ".", ".. /x"] {
                let error = files.write(name, b"").unwrap_err();
                assert_eq!(error.kind(), ErrorKind::PermissionDenied, "{name}");
            }
            files.remove("notes.txt").unwrap();
            assert_eq!(
                files.read("notes.txt").unwrap_err().kind(),
                ErrorKind::NotFound
            );
        }
        assert_eq!(fs::read_dir(scratch.path()).unwrap().count(), 1);
    }

    #[cfg(unix)]
    #[test]
    fn links_do_not_lead_outside() {
        let scratch = tempfile::tempdir().unwrap();
        let (root, secret) = (scratch.path().join("saves"), scratch.path().join("secret"));
        fs::create_dir(&root).unwrap();
        fs::write(&secret, "kept").unwrap();
        std::os::unix::fs::symlink(&secret, root.join("link")).unwrap();
        std::os::unix::fs::symlink(scratch.path(), root.join("up")).unwrap();
        std::os::unix::fs::symlink(scratch.path().join("new"), root.join("dangling")).unwrap();
        let mut files = SaveDirectory::new(root);
        for name in ["link", "LINK", "up/secret", "dangling"] {
            assert!(
                files.read(name).is_err() && files.append(name, b"x").is_err(),
                "{name}"
            );
        }
        assert_eq!(fs::read(secret).unwrap(), b"kept");
    }
}
