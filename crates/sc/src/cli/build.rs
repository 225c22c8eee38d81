//! One build, from the command line to the output folder.

use std::collections::BTreeSet;
use std::env;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use glob::{MatchOptions, Pattern};
use sci_format::printable;

use super::arguments::{Arguments, MessageFormat};
use super::output::Output;
use super::sizes;
use crate::project::{FrontEnd, Job, build_for};
use crate::source::{find_ignoring_case, normalise};
use crate::{Diagnostic, Disk, Options};

/// Adds the files that it reads to `read`.
pub fn run(arguments: &Arguments, read: &mut BTreeSet<PathBuf>) -> Vec<Diagnostic> {
    // The lock comes first, since a build adds to what it reads there.
    let output = (!arguments.check).then(|| Output::new(&arguments.output));
    let stage = |name: &str, contents: &[u8]| {
        if let Some(output) = &output {
            output.stage(name, contents);
        }
    };
    let front_end = FrontEnd {
        matching: &matching,
        ready: &stage,
    };
    let mut built = build_for(&job(arguments), &Disk, &front_end);
    read.append(&mut built.read);
    if let Some((output, changes)) = output.zip(built.changes) {
        match output.apply(&changes) {
            Ok(()) => built.diagnostics.extend(changes.warnings),
            Err(message) => built.diagnostics.push(Diagnostic::error(message)),
        }
    }
    if arguments.verbose
        && let Some(compiled) = &built.compiled
    {
        // A reader that has gone away, such as `head`, is no fault of the build.
        (io::stdout().write_all(printable(&sizes::table(compiled)).as_bytes())).ok();
    }
    built.diagnostics
}

pub fn job(arguments: &Arguments) -> Job {
    let absolute = |path: &Path| std::path::absolute(path).map(|path| normalise(&path)).ok();
    let source_root = absolute(Path::new("."))
        .zip(absolute(&arguments.output))
        .and_then(|(here, output)| pathdiff::diff_paths(here, output));
    Job {
        inputs: arguments.inputs.clone(),
        output: arguments.output.clone(),
        game: arguments.game.clone(),
        options: Options {
            include_folders: arguments.include_folders.clone(),
            defines: arguments.defines.clone(),
            optimise: !arguments.unoptimised,
            share_code: !arguments.no_shared_code,
            auto_name: !arguments.no_names,
            sierra: arguments.sierra,
            listings: arguments.listings && !arguments.check,
            allowed_warnings: arguments.allow.warnings(),
            source_root: source_root
                .unwrap_or_default()
                .to_string_lossy()
                .replace(std::path::MAIN_SEPARATOR, "/"),
        },
        search_folders: environment_folders(),
        target: arguments.target,
        code_page: arguments.code_page,
        allowed_topics: arguments.allow.topics(),
        pack: arguments.pack,
        keep_going: arguments.keep_going,
        labels_whole_files: arguments.message_format == MessageFormat::Json,
    }
}

/// The folders of the SINCLUDE variable, whose name DOS users write in either case.
fn environment_folders() -> Vec<PathBuf> {
    let value = env::var("SINCLUDE")
        .or_else(|_| env::var("sinclude"))
        .unwrap_or_default();
    let folders = value
        .split(';')
        .map(|folder| folder.trim().trim_matches('"'))
        .filter(|folder| !folder.is_empty());
    let spelled = |folder: PathBuf| {
        if folder.is_dir() {
            folder
        } else {
            find_ignoring_case(&Disk, Path::new(""), &folder).unwrap_or(folder)
        }
    };
    folders
        .map(|folder| spelled(folder.replace('\\', "/").into()))
        .collect()
}

pub fn matching(pattern: &Path) -> Result<Vec<PathBuf>, String> {
    let options = MatchOptions {
        case_sensitive: false,
        require_literal_leading_dot: true,
        ..MatchOptions::new()
    };
    // A folder that exists is meant as it is spelled, whatever characters its name has.
    let text = match pattern
        .parent()
        .filter(|folder| folder.is_dir())
        .zip(pattern.file_name())
    {
        Some((folder, name)) => format!(
            "{}/{}",
            Pattern::escape(&folder.to_string_lossy()),
            name.to_string_lossy()
        ),
        None => pattern.to_string_lossy().into_owned(),
    };
    let paths = glob::glob_with(&text, options).map_err(|error| {
        format!(
            "{} is not a valid pattern: {}",
            pattern.display(),
            error.msg
        )
    })?;
    let paths: Vec<PathBuf> = paths.flatten().filter(|path| path.is_file()).collect();
    if paths.is_empty() {
        Err(format!("no file matches {}", pattern.display()))
    } else {
        Ok(paths)
    }
}
