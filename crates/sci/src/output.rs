//! The files that a run writes for its user. One replaces only a file of its own kind, and only whole.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};

use sci_format::resource::{ResourceId, volume};
use tempfile::NamedTempFile;

/// How the name starts of a file that is being written, and is to be renamed.
const PARTIAL_PREFIX: &str = ".sci-partial-";
/// Enough of a file to tell its kind by.
const MOST_READ: u64 = 64 << 20;

/// A kind of output.
#[derive(Clone, Copy)]
pub struct Kind {
    /// With its article.
    pub name: &'static str,
    pub recognises: fn(&Path, &[u8]) -> bool,
}

/// What is at the path of an output.
enum Place {
    Free,
    /// A terminal, a pipe or a device, which is written as it is.
    Stream,
    /// A file that may be replaced, with any links followed.
    File(PathBuf),
}

fn refusal(why: impl Into<String>) -> io::Error {
    io::Error::other(why.into() + "; give another name, or delete it first")
}

fn is_name_of_resource(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let name = name.to_ascii_lowercase();
    ResourceId::from_file_name(&name).is_some()
        || name == volume::MAP_NAME
        || (0..u8::MAX).any(|number| name == volume::volume_name(number))
}

fn look(path: &Path, kind: Kind) -> io::Result<Place> {
    if is_name_of_resource(path) {
        return Err(io::Error::other("that name belongs to a game's resources"));
    }
    let found = match path.metadata() {
        Err(error) if error.kind() == ErrorKind::NotFound => return Ok(Place::Free),
        found => found?,
    };
    if found.is_dir() {
        return Err(ErrorKind::IsADirectory.into());
    }
    if !found.is_file() || path.starts_with("/dev/fd") || path.parent() == Some(Path::new("/dev")) {
        return Ok(Place::Stream);
    }
    let mut contents = Vec::new();
    // Opening for writing too finds a file that is protected.
    let file = File::options().read(true).write(true).open(path)?;
    file.take(MOST_READ).read_to_end(&mut contents)?;
    match contents.is_empty() || (kind.recognises)(path, &contents) {
        true => Ok(Place::File(path.canonicalize()?)),
        false => Err(refusal(format!("the file there is not {}", kind.name))),
    }
}

/// Finds out before a run, and with nothing changed, whether an output could be written after it.
pub fn check(path: &Path, kind: Kind) -> io::Result<()> {
    match look(path, kind)? {
        Place::Stream => Ok(()),
        Place::Free => partial_beside(path).map(drop),
        Place::File(path) => partial_beside(&path).map(drop),
    }
}

pub fn write(path: &Path, kind: Kind, bytes: &[u8]) -> io::Result<()> {
    let path = match look(path, kind)? {
        Place::Stream => return File::options().append(true).open(path)?.write_all(bytes),
        Place::Free => path.into(),
        Place::File(path) => path,
    };
    remove_litter(folder_of(&path));
    write_atomically(&path, bytes)
}

/// Writes beside `path` and then renames, so that a crash leaves the old file or the new.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let mut partial = partial_beside(path)?;
    partial.write_all(bytes)?;
    put_in_place(partial, path)
}

fn put_in_place(partial: NamedTempFile, path: &Path) -> io::Result<()> {
    if let Ok(old) = path.metadata() {
        // Not every file system has permissions.
        partial.as_file().set_permissions(old.permissions()).ok();
    }
    if partial.as_file().metadata()?.len() > 0 {
        partial.as_file().sync_data()?;
    }
    partial.persist(path)?;
    Ok(())
}

/// An output that grows as the run goes on. A new one grows in its place, so that a run that is
/// killed leaves what it has done; one that replaces another takes its place at the end.
pub struct Growing(Option<(NamedTempFile, PathBuf)>);

impl Growing {
    pub fn create(path: &Path, kind: Kind) -> io::Result<(Self, File)> {
        match look(path, kind)? {
            Place::Stream => Ok((Self(None), File::options().append(true).open(path)?)),
            Place::Free => Ok((Self(None), File::create(path)?)),
            Place::File(path) => {
                remove_litter(folder_of(&path));
                let partial = partial_beside(&path)?;
                let file = partial.as_file().try_clone()?;
                Ok((Self(Some((partial, path))), file))
            }
        }
    }

    pub fn finish(&mut self) -> io::Result<()> {
        (self.0.take()).map_or(Ok(()), |(partial, path)| put_in_place(partial, &path))
    }
}

fn folder_of(path: &Path) -> &Path {
    let parent = path.parent().filter(|it| !it.as_os_str().is_empty());
    parent.unwrap_or(Path::new("."))
}

/// It is locked for as long as its writer lives, which tells it from litter.
fn partial_beside(path: &Path) -> io::Result<NamedTempFile> {
    let mut builder = tempfile::Builder::new();
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    loop {
        let partial = builder.prefix(PARTIAL_PREFIX).tempfile_in(folder_of(path));
        let partial = partial.map_err(|error| io::Error::from(error.kind()))?;
        // Another run may have taken it for litter before it was locked.
        if partial.as_file().lock().is_err() || partial.path().exists() {
            return Ok(partial);
        }
    }
}

pub fn is_partial(name: &str) -> bool {
    name.starts_with(PARTIAL_PREFIX)
}

/// Removes what runs that were killed while writing have left in a folder.
pub fn remove_litter(folder: &Path) {
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        if entry.file_name().to_str().is_some_and(is_partial)
            && entry.file_type().is_ok_and(|it| it.is_file())
            && let Ok(file) = File::options().write(true).open(entry.path())
            && file.try_lock().is_ok()
        {
            fs::remove_file(entry.path()).ok();
        }
    }
}
