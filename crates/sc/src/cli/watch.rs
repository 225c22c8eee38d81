//! `--watch`: builds again whenever something that a build reads has changed.
//!
//! Looking at the files a few times a second works on every file system, shared and mounted ones
//! too, and with editors that save by renaming.

use std::collections::{BTreeMap, BTreeSet};
use std::io::{self, Write};
use std::path::PathBuf;
use std::thread::sleep;
use std::time::{Duration, SystemTime};

use super::arguments::{Arguments, MessageFormat};
use crate::project::{Job, watched_files};
use crate::{Diagnostic, Disk};

/// Short enough to feel immediate, long enough for an editor to finish saving.
const INTERVAL: Duration = Duration::from_millis(150);

/// The time and the size of each file that exists.
type Stamps = BTreeMap<PathBuf, (Option<SystemTime>, u64)>;

/// `build` adds the files that it reads to the set. Ends only when the process is stopped.
pub fn run(arguments: &Arguments, build: impl Fn(&mut BTreeSet<PathBuf>) -> Vec<Diagnostic>) -> ! {
    let (job, mut read) = (super::build::job(arguments), BTreeSet::new());
    loop {
        let before = stamps(&job, &read);
        let diagnostics = build(&mut read);
        super::print(&diagnostics, arguments.message_format);
        announce(&diagnostics, arguments.message_format);
        // What changed while the build ran keeps its old stamp, and so starts the next one.
        let mut seen = stamps(&job, &read);
        seen.retain(|path, _| read.contains(path));
        seen.extend(before);
        wait_for_change(&seen, || stamps(&job, &read));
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

fn stamps(job: &Job, read: &BTreeSet<PathBuf>) -> Stamps {
    let files = watched_files(job, &Disk, read);
    let stamp = |path: PathBuf| {
        let found = path.metadata().ok()?;
        Some((path, (found.modified().ok(), found.len())))
    };
    files.into_iter().filter_map(stamp).collect()
}
