//! Lets one command at a time work on an output folder.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

/// Another build may remove or replace the folder while this one waits for it, but not for ever.
const MOST_ATTEMPTS: usize = 1000;

/// The system releases it however the process ends.
pub struct FolderLock {
    /// `None` on a file system that has no locks.
    file: Option<File>,
    /// The folders that were made in order to lock this one, parents first.
    created: Vec<PathBuf>,
}

impl FolderLock {
    /// Makes the folder if need be, and waits for it.
    pub fn acquire(folder: &Path) -> io::Result<Self> {
        let folder = Path::new(".").join(folder);
        let mut lock = Self {
            file: None,
            created: Vec::new(),
        };
        for _ in 0..MOST_ATTEMPTS {
            let file = match lock.create(&folder).and_then(|()| handle(&folder)) {
                Err(error) if error.kind() == io::ErrorKind::NotFound => continue,
                other => other?,
            };
            if file.lock().is_err() {
                return Ok(lock);
            }
            if is_still_there(&file, &folder) {
                lock.file = Some(file);
                return Ok(lock);
            }
        }
        Err(io::ErrorKind::NotFound.into())
    }

    fn create(&mut self, folder: &Path) -> io::Result<()> {
        let missing = Vec::from_iter(folder.ancestors().take_while(|it| !it.is_dir()));
        for folder in missing.into_iter().rev() {
            match fs::create_dir(folder) {
                Ok(()) => self.created.push(folder.into()),
                Err(_) if folder.is_dir() => {}
                Err(_) if folder.is_file() => return Err(io::ErrorKind::NotADirectory.into()),
                Err(error) => return Err(error),
            }
        }
        Ok(())
    }

    pub fn is_held(&self) -> bool {
        self.file.is_some()
    }

    /// The folder in which the first new one was made.
    pub fn made_in(&self) -> Option<&Path> {
        self.created.first()?.parent()
    }
}

impl Drop for FolderLock {
    /// Only an empty folder can be removed, so this undoes the lock's work and no build's.
    fn drop(&mut self) {
        #[cfg(not(unix))]
        if let Some(folder) = self.created.last()
            && fs::read_dir(folder).is_ok_and(|entries| entries.count() == 1)
        {
            self.file = None;
            fs::remove_file(folder.join(LOCK_NAME)).ok();
        }
        for folder in self.created.iter().rev() {
            fs::remove_dir(folder).ok();
        }
    }
}

#[cfg(unix)]
fn handle(folder: &Path) -> io::Result<File> {
    File::open(folder)
}

#[cfg(unix)]
fn is_still_there(file: &File, folder: &Path) -> bool {
    use std::os::unix::fs::MetadataExt;
    let identity = |found: fs::Metadata| (found.dev(), found.ino());
    let held = file.metadata().map(identity);
    held.is_ok_and(|held| folder.metadata().map(identity).is_ok_and(|it| it == held))
}

/// Windows locks only files.
#[cfg(not(unix))]
const LOCK_NAME: &str = ".sc-lock";

#[cfg(not(unix))]
fn handle(folder: &Path) -> io::Result<File> {
    let mut options = File::options();
    (options.create(true).truncate(false).write(true)).open(folder.join(LOCK_NAME))
}

#[cfg(not(unix))]
fn is_still_there(_: &File, folder: &Path) -> bool {
    folder.join(LOCK_NAME).exists()
}
