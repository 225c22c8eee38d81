//! The files on which a build depends.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use sci_assets::{PROJECT_FILE, asset_files};

use super::Job;
use super::output::DATABASE;
use crate::FileSource;
use crate::source::find_ignoring_case;

/// How the names end that a build may read from a folder of sources.
const SOURCE_ENDINGS: [&str; 5] = [".sc", ".sh", "game.ini", "vocab.txt", PROJECT_FILE];

fn name(path: &Path) -> String {
    let name = path.file_name().unwrap_or_default();
    name.to_string_lossy().to_lowercase()
}

/// The job must be built again when one of these files changes, or when this set does. `read` is
/// what earlier builds have [read](super::Built::read).
pub fn watched_files(
    job: &Job,
    files: &dyn FileSource,
    read: &BTreeSet<PathBuf>,
) -> BTreeSet<PathBuf> {
    // A build reads the database, but also writes it.
    let read = read.iter().filter(|path| !DATABASE.contains(&&*name(path)));
    let mut watched: BTreeSet<PathBuf> = read.cloned().collect();
    let mut folders = BTreeSet::from_iter(job.options.include_folders.iter().cloned());
    for input in &job.inputs {
        if files.is_folder(input) {
            let input = input.strip_prefix(".").unwrap_or(input);
            folders.insert(input.into());
            folders.extend(find_ignoring_case(files, input, Path::new("src")));
            watched.extend(asset_files(files, input));
        } else {
            folders.extend(input.parent().map(Path::to_path_buf));
        }
    }
    let is_source = |path: &PathBuf| {
        let name = name(path);
        !name.starts_with('.') && SOURCE_ENDINGS.iter().any(|ending| name.ends_with(ending))
    };
    for folder in &folders {
        let folder = folder.strip_prefix(".").unwrap_or(folder);
        let paths = files.list(folder).into_iter().map(|name| folder.join(name));
        watched.extend(paths.filter(is_source));
    }
    watched
}
