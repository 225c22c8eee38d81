//! Writes the output directory, so that a failed build changes nothing and no file is ever half written.
//!
//! Files wait in a hidden folder beside their destination, and are renamed into place at the end.

use std::collections::HashMap;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, OnceLock, PoisonError};
use std::time::Duration;
use std::{fs, io};

use tempfile::TempDir;

use crate::{Disk, FileSource};

const STAGING_PREFIX: &str = ".sc-staging-";
/// A staging folder that is older than this was left by a build that was killed.
const ABANDONED_AFTER: Duration = Duration::from_secs(3600);
/// Renaming this many files one by one takes a noticeable part of the build.
const MANY_FILES: usize = 250;

pub struct Output {
    folder: PathBuf,
    /// What the folder holds, by lower-case name; `None` if it does not exist yet.
    existing: Option<HashMap<OsString, OsString>>,
    staging: OnceLock<io::Result<TempDir>>,
    staged: Mutex<Result<Vec<OsString>, String>>,
}

impl Output {
    pub fn new(folder: &Path) -> Self {
        let existing = folder.exists().then(|| {
            let mut names = Disk.list(folder);
            names.sort_unstable();
            names
                .into_iter()
                .map(|name| (name.to_ascii_lowercase(), name))
                .collect()
        });
        Self {
            folder: folder.into(),
            existing,
            staging: OnceLock::new(),
            staged: Mutex::new(Ok(Vec::new())),
        }
    }

    fn cannot_write(&self, name: impl AsRef<Path>, error: &io::Error) -> String {
        format!("cannot write {}: {error}", self.folder.join(name).display())
    }

    fn make_staging(&self) -> io::Result<TempDir> {
        let nearest = self
            .folder
            .ancestors()
            .find(|folder| folder.exists())
            .unwrap_or(Path::new("."));
        tempfile::Builder::new()
            .prefix(STAGING_PREFIX)
            .tempdir_in(nearest)
    }

    /// A game from DOS has SCRIPT.011, and must not be left with both spellings.
    fn spelling_of(&self, name: &str) -> Option<&OsString> {
        (self.existing.as_ref()?).get(&OsString::from(name.to_ascii_lowercase()))
    }

    pub fn has(&self, name: &str) -> bool {
        self.spelling_of(name).is_some()
    }

    /// A file as it was before this build.
    pub fn read(&self, name: &str) -> Option<Vec<u8>> {
        fs::read(self.folder.join(self.spelling_of(name)?)).ok()
    }

    /// Readies a file, from any thread. An error is kept for [`commit`](Self::commit).
    pub fn stage(&self, name: &str, contents: &[u8]) {
        let existing = self.spelling_of(name);
        let name = existing.cloned().unwrap_or_else(|| name.into());
        let written = match existing.map(|name| fs::read(self.folder.join(name))) {
            Some(Ok(old)) if old == contents => return,
            Some(Err(error)) if error.kind() == io::ErrorKind::IsADirectory => {
                Err(self.cannot_write(&name, &error))
            }
            _ => match self.staging.get_or_init(|| self.make_staging()) {
                Ok(staging) => fs::write(staging.path().join(&name), contents)
                    .map_err(|error| self.cannot_write(&name, &error)),
                Err(error) => Err(format!(
                    "cannot write to {}: {}",
                    self.folder.display(),
                    error.kind()
                )),
            },
        };
        let mut staged = self.staged.lock().unwrap_or_else(PoisonError::into_inner);
        match (&mut *staged, written) {
            (Ok(names), Ok(())) => names.push(name),
            (Ok(_), Err(cause)) => *staged = Err(cause),
            (Err(_), _) => {}
        }
    }

    /// Moves the files into place, in the order in which they were staged. Dropping discards them.
    pub fn commit(self) -> Result<(), String> {
        let names = self
            .staged
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .clone()?;
        let Some(Ok(staging)) = self.staging.get() else {
            return Ok(());
        };
        let cannot_create =
            |error: io::Error| format!("cannot create {}: {error}", self.folder.display());
        if self.existing.is_none() {
            self.folder
                .parent()
                .map_or(Ok(()), fs::create_dir_all)
                .map_err(cannot_create)?;
            if fs::rename(staging.path(), &self.folder).is_ok() {
                return Ok(());
            }
            fs::create_dir_all(&self.folder).map_err(cannot_create)?;
        }
        if names.len() >= MANY_FILES && self.replace_empty_folder(staging.path()) {
            return Ok(());
        }
        for name in names {
            fs::rename(staging.path().join(&name), self.folder.join(&name))
                .map_err(|error| self.cannot_write(&name, &error))?;
        }
        self.remove_abandoned_staging();
        Ok(())
    }

    /// Puts the staging folder in the place of an empty output directory, where the system allows it.
    fn replace_empty_folder(&self, staging: &Path) -> bool {
        let is_empty = self.existing.as_ref().is_some_and(HashMap::is_empty);
        let folder = Disk.identity(&self.folder);
        let (Some(parent), Some(name)) = (folder.parent(), staging.file_name()) else {
            return false;
        };
        let beside = parent.join(name);
        if !is_empty
            || folder == Disk.identity(Path::new("."))
            || fs::rename(staging, &beside).is_err()
        {
            return false;
        }
        let permitted = folder
            .metadata()
            .and_then(|old| fs::set_permissions(&beside, old.permissions()));
        let replaced = permitted
            .and_then(|()| fs::rename(&beside, &folder))
            .is_ok();
        if !replaced {
            fs::rename(&beside, staging).ok();
        }
        replaced
    }

    fn remove_abandoned_staging(&self) {
        let names = self.existing.iter().flat_map(HashMap::values);
        for path in names
            .filter(|name| {
                name.as_encoded_bytes()
                    .starts_with(STAGING_PREFIX.as_bytes())
            })
            .map(|name| self.folder.join(name))
        {
            let age = path
                .metadata()
                .and_then(|found| found.modified())
                .ok()
                .and_then(|time| time.elapsed().ok());
            if age.is_some_and(|age| age > ABANDONED_AFTER) {
                fs::remove_dir_all(path).ok();
            }
        }
    }
}
