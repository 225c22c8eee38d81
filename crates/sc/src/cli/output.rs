//! Writes the output directory, so that a failed build changes nothing and no file is ever half written.
//!
//! Files wait in a hidden folder beside their destination, and are renamed into place at the end.

use std::collections::{BTreeSet, HashMap};
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::Duration;
use std::{fs, io};

use indexmap::IndexMap;
use sci_format::debug_info::checksum;
use tempfile::TempDir;

use super::lock::FolderLock;
use crate::project::output::{Changes, OutputFolder, Product, RECORD_NAME, Scope};
use crate::{Diagnostic, Disk, FileSource};

const STAGING_PREFIX: &str = ".sc-staging-";
/// Where no lock tells, a staging folder that is older than this was left by a build that was killed.
const ABANDONED_AFTER: Duration = Duration::from_secs(3600);
/// Renaming this many files one by one takes a noticeable part of the build.
const MANY_FILES: usize = 250;

/// Has the folder to itself until it is dropped: another for the same folder waits.
pub struct Output {
    folder: PathBuf,
    /// What the folder holds, by lower-case name.
    existing: HashMap<OsString, OsString>,
    staging: OnceLock<io::Result<TempDir>>,
    staged: Mutex<Staged>,
    /// Last, so that it outlives the staging folder.
    lock: io::Result<FolderLock>,
}

#[derive(Default)]
struct Staged {
    /// The checksum of each file, and whether it differs from the folder's.
    files: IndexMap<OsString, (u32, bool)>,
    error: Option<String>,
}

impl Output {
    pub fn new(folder: &Path) -> Self {
        let lock = FolderLock::acquire(folder);
        let mut names = Disk.list(folder);
        if let Ok(lock) = &lock {
            remove_abandoned_staging(folder, &mut names, lock.is_held());
            if let Some(parent) = lock.made_in() {
                remove_abandoned_staging(parent, &mut Disk.list(parent), false);
            }
        }
        names.sort_unstable();
        let keyed = |name: OsString| (name.to_ascii_lowercase(), name);
        Self {
            folder: folder.into(),
            existing: names.into_iter().map(keyed).collect(),
            staging: OnceLock::new(),
            staged: Mutex::default(),
            lock,
        }
    }

    fn cannot_write(&self, name: impl AsRef<Path>, error: &io::Error) -> String {
        format!("cannot write {}: {error}", self.folder.join(name).display())
    }

    fn staging(&self) -> Result<&Path, String> {
        let make = || match &self.lock {
            Ok(_) => (tempfile::Builder::new().prefix(STAGING_PREFIX)).tempdir_in(&self.folder),
            Err(error) => Err(error.kind().into()),
        };
        match self.staging.get_or_init(make) {
            Ok(staging) => Ok(staging.path()),
            Err(error) => Err(format!(
                "cannot write to {}: {}",
                self.folder.display(),
                error.kind()
            )),
        }
    }

    fn staged(&self) -> MutexGuard<'_, Staged> {
        self.staged.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// A game from DOS has SCRIPT.011, and must not be left with both spellings.
    fn spelling_of(&self, name: &str) -> Option<&OsString> {
        (self.existing).get(&OsString::from(name.to_ascii_lowercase()))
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
        let sum = checksum(contents);
        if (self.staged().files.get(&name)).is_some_and(|staged| staged.0 == sum) {
            return;
        }
        let differs = match existing.map(|name| fs::read(self.folder.join(name))) {
            Some(Ok(old)) if old == contents => Ok(false),
            Some(Err(error)) if error.kind() == io::ErrorKind::IsADirectory => {
                Err(self.cannot_write(&name, &error))
            }
            _ => self.write_staged(&name, contents).map(|_| true),
        };
        let mut staged = self.staged();
        match differs {
            Ok(differs) => _ = staged.files.insert(name, (sum, differs)),
            Err(cause) => _ = staged.error.get_or_insert(cause),
        }
    }

    fn write_staged(&self, name: impl AsRef<Path>, contents: &[u8]) -> Result<PathBuf, String> {
        let path = self.staging()?.join(&name);
        fs::write(&path, contents).map_err(|error| self.cannot_write(name, &error))?;
        Ok(path)
    }

    /// Moves the files into place, in the order in which they were staged. Dropping discards them.
    pub fn commit(self) -> Result<(), String> {
        self.move_staged()
    }

    fn move_staged(&self) -> Result<(), String> {
        let staged = std::mem::take(&mut *self.staged());
        staged.error.map_or(Ok(()), Err)?;
        let changed = staged.files.iter().filter(|(_, (_, differs))| *differs);
        if changed.clone().count() >= MANY_FILES && self.replace_empty_folder(self.staging()?) {
            return Ok(());
        }
        for (name, _) in changed {
            fs::rename(self.staging()?.join(name), self.folder.join(name))
                .map_err(|error| self.cannot_write(name, &error))?;
        }
        Ok(())
    }

    /// Writes files that serve the whole game, and keeps the originals of those that `sc` did not
    /// write. Gives the warnings that say so.
    pub fn replace(self, files: Vec<(String, Vec<u8>)>) -> Result<Vec<Diagnostic>, String> {
        let product = |(name, contents)| Product {
            name,
            contents,
            source: None,
        };
        let products = files.into_iter().map(product).collect();
        let (stale, inputs) = (BTreeSet::new(), BTreeSet::new());
        let changes = OutputFolder::open(&Disk, &self.folder)?
            .changes(products, &Scope::default(), &stale, &inputs)
            .map_err(|error| error.message)?;
        self.apply(&changes)?;
        Ok(changes.warnings)
    }

    /// Of what was staged before, only the files that `changes` has are written.
    pub(crate) fn apply(self, changes: &Changes) -> Result<(), String> {
        let early = std::mem::take(&mut *self.staged());
        early.error.map_or(Ok(()), Err)?;
        let mut early = early.files;
        if self.existing.is_empty() {
            self.stage(RECORD_NAME, &changes.record);
        }
        for (name, contents) in &changes.writes {
            let spelled = self.spelling_of(name).cloned();
            let staged = early.swap_remove_entry(&spelled.unwrap_or_else(|| name.into()));
            self.staged().files.extend(staged);
            self.stage(name, contents);
        }
        for name in early.keys() {
            fs::remove_file(self.staging()?.join(name)).ok();
        }
        self.staged().error.clone().map_or(Ok(()), Err)?;
        if self.existing.is_empty() {
            return self.move_staged();
        }
        self.keep_originals(&changes.originals_folder, &changes.originals)?;
        self.write_record(changes.interim_record.as_ref().unwrap_or(&changes.record))?;
        self.move_staged()?;
        for name in changes
            .removals
            .iter()
            .filter_map(|it| self.spelling_of(it))
        {
            let path = self.folder.join(name);
            (fs::remove_file(&path))
                .map_err(|error| format!("cannot remove {}: {error}", path.display()))?;
        }
        self.write_record(&changes.record)
    }

    fn write_record(&self, contents: &[u8]) -> Result<(), String> {
        let name = self.spelling_of(RECORD_NAME).cloned();
        let name = name.unwrap_or_else(|| RECORD_NAME.into());
        let path = self.folder.join(&name);
        if fs::read(&path).is_ok_and(|old| old == contents) {
            return Ok(());
        }
        fs::rename(self.write_staged(&name, contents)?, path)
            .map_err(|error| self.cannot_write(name, &error))
    }

    /// They reach the disk before anything replaces them.
    fn keep_originals(&self, place: &str, files: &[(String, Vec<u8>)]) -> Result<(), String> {
        for (name, contents) in files {
            let staged = self.write_staged("original", contents)?;
            let path = Path::new(place).join(name);
            fs::create_dir_all(self.folder.join(place))
                .and_then(|()| fs::File::options().write(true).open(&staged)?.sync_all())
                .and_then(|()| fs::rename(&staged, self.folder.join(&path)))
                .map_err(|error| self.cannot_write(path, &error))?;
        }
        Ok(())
    }

    /// Puts the staging folder in the place of an empty output directory, where the system allows it.
    fn replace_empty_folder(&self, staging: &Path) -> bool {
        let folder = Disk.identity(&self.folder);
        let (Some(parent), Some(name)) = (folder.parent(), staging.file_name()) else {
            return false;
        };
        let beside = parent.join(name);
        if !self.existing.is_empty()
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
}

/// `names` are what the folder holds, before and after.
fn remove_abandoned_staging(folder: &Path, names: &mut Vec<OsString>, is_locked: bool) {
    let remove = |path: PathBuf| {
        let age = || path.metadata().ok()?.modified().ok()?.elapsed().ok();
        (is_locked || age().is_some_and(|age| age > ABANDONED_AFTER))
            && fs::remove_dir_all(&path).is_ok()
    };
    let is_staging =
        |name: &OsString| (name.as_encoded_bytes()).starts_with(STAGING_PREFIX.as_bytes());
    names.retain(|name| !(is_staging(name) && remove(folder.join(name))));
}
