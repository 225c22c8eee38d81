//! `--watch`: builds again whenever something that a build reads has changed.
//!
//! Looking at the files a few times a second works on every file system, shared and mounted ones
//! too, and with editors that save by renaming.

use std::collections::{BTreeMap, BTreeSet};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::thread::sleep;
use std::time::{Duration, SystemTime};

use sci_assets::{Disk, Files, asset_folders};

use super::arguments::{Arguments, MessageFormat};
use crate::Diagnostic;
use crate::source::find_ignoring_case;

/// Short enough to feel immediate, long enough for an editor to finish saving.
const INTERVAL: Duration = Duration::from_millis(150);
/// How the names end that a build may read from a folder of sources.
const SOURCE_ENDINGS: [&str; 5] = [
    ".sc",
    ".sh",
    "game.ini",
    "vocab.txt",
    sci_assets::PROJECT_FILE,
];
/// A build reads these, but also writes them.
const DATABASE: [&str; 2] = ["classdef", "selector"];

/// The time and the size of each file that exists.
type Stamps = BTreeMap<PathBuf, (Option<SystemTime>, u64)>;

/// `build` adds the files that it reads to the set. Ends only when the process is stopped.
pub fn run(arguments: &Arguments, build: impl Fn(&mut BTreeSet<PathBuf>) -> Vec<Diagnostic>) -> ! {
    let mut read = BTreeSet::new();
    loop {
        let before = stamps(arguments, &read);
        let diagnostics = build(&mut read);
        super::print(&diagnostics, arguments.message_format);
        announce(&diagnostics, arguments.message_format);
        // What changed while the build ran keeps its old stamp, and so starts the next one.
        let mut seen = stamps(arguments, &read);
        seen.retain(|path, _| read.contains(path));
        seen.extend(before);
        wait_for_change(&seen, || stamps(arguments, &read));
    }
}

/// Returns once the files differ from `seen` and have come to rest.
fn wait_for_change(seen: &Stamps, look: impl Fn() -> Stamps) {
    let mut last = seen.clone();
    loop {
        sleep(INTERVAL);
        let now = look();
        if now != *seen && now == last {
            return;
        }
        last = now;
    }
}

fn announce(diagnostics: &[Diagnostic], format: MessageFormat) {
    let errors = diagnostics
        .iter()
        .filter(|diagnostic| diagnostic.is_error())
        .count();
    let line = match (format, errors) {
        (MessageFormat::Json, _) => {
            serde_json::json!({"version": 1, "event": "finished", "errors": errors}).to_string()
        }
        (_, 0) => "Built. Watching for changes; Ctrl-C stops.".into(),
        _ => "The build failed. Watching for changes; Ctrl-C stops.".into(),
    };
    writeln!(io::stderr(), "{line}").ok();
}

fn stamps(arguments: &Arguments, read: &BTreeSet<PathBuf>) -> Stamps {
    let list = |folder: &Path, deep| {
        Disk.list(folder.strip_prefix(".").unwrap_or(folder), deep)
            .unwrap_or_default()
    };
    let name = |path: &Path| {
        path.file_name()
            .unwrap_or_default()
            .to_string_lossy()
            .to_lowercase()
    };
    let mut folders = BTreeSet::from_iter(arguments.include_folders.iter().cloned());
    let mut files: Vec<PathBuf> = read
        .iter()
        .filter(|path| !DATABASE.contains(&&*name(path)))
        .cloned()
        .collect();
    for input in &arguments.inputs {
        if input.is_dir() {
            let sources = find_ignoring_case(&crate::Disk, input, Path::new("src"));
            folders.extend([input.clone()].into_iter().chain(sources));
            let assets = asset_folders(&Disk, input);
            files.extend(assets.iter().flat_map(|folder| list(folder, true)));
        } else {
            folders.extend(input.parent().map(Path::to_path_buf));
        }
    }
    let is_source = |path: &PathBuf| {
        SOURCE_ENDINGS
            .iter()
            .any(|ending| name(path).ends_with(ending))
    };
    files.extend(
        folders
            .iter()
            .flat_map(|folder| list(folder, false))
            .filter(is_source),
    );
    let stamp = |path: PathBuf| {
        let found = path.metadata().ok()?;
        Some((path, (found.modified().ok(), found.len())))
    };
    files.into_iter().filter_map(stamp).collect()
}
