//! The compiler and the machine, run in this process on files in memory.

use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow, ensure};
use sc::{Diagnostic, FileSource, MemoryFiles};
use sci::{Call, Execution, Fault};
use sci_assets::vocabulary::Vocabulary;
use sci_format::debug_info::DebugInfo;
use sci_format::profile::Target;
use sci_format::resource::Resources;

use crate::{interpreter, stand_ins};

/// Names, and whether to optimise.
pub const BUILDS: [(&str, bool); 2] = [("with -z", false), ("optimised", true)];
pub const PATHS: [(&str, Execution); 2] = [
    ("plain path", Execution::Plain),
    ("fast path", Execution::Fast),
];

/// Several times what the longest test program needs, so that an endless loop fails soon.
const MAX_STEPS: u64 = 5_000_000;

/// What the runs of the compiler have left in the output directory.
#[derive(Default)]
pub struct Game {
    pub resources: Resources,
    target: Target,
    debug_info: Vec<(u16, DebugInfo)>,
    database: Vec<(String, Vec<u8>)>,
}

impl Game {
    pub fn for_target(target: Target) -> Self {
        Self {
            target,
            ..Self::default()
        }
    }

    /// As other interpreters take it.
    pub fn whole(&self) -> Result<interpreter::Game> {
        interpreter::Game::read(&self.resources, self.target)
    }

    /// Gives each diagnostic as `file:line: severity: message`.
    pub fn compile(
        &mut self,
        files: &MemoryFiles,
        sources: Vec<PathBuf>,
        options: sc::Options,
    ) -> Result<Vec<String>> {
        let mut files = files.clone();
        for (name, contents) in &self.database {
            files.insert(Path::new("out").join(name), contents.as_slice());
        }
        let vocabulary = vocabulary(&files)?;
        let request = sc::Request {
            sources,
            options,
            database_folders: vec!["out".into()],
            words: vocabulary.as_ref().map(|vocabulary| &vocabulary.words),
            ..sc::Request::default()
        };
        let tables = stand_ins::parser_tables(self.target);
        let mut settings = sc::Settings::default();
        settings.profile = self.target.profile();
        let build = sc::compile_with(&request, &settings, &files, &|_| ());
        for (id, data) in vocabulary.map_or(Ok(Vec::new()), |it| it.resources_in(tables))? {
            self.resources.put(id, data);
        }
        for (key, data) in build.resource_data() {
            self.resources.put(key, data);
        }
        let outcome = build.outcome;
        for script in &outcome.scripts {
            self.debug_info
                .push((script.number, DebugInfo::read(&script.debug_info)?));
        }
        self.database = outcome.database;
        Ok(outcome.diagnostics.iter().map(summary).collect())
    }

    /// Without debug information, the machine does not spread shared code out again.
    pub fn stripped(self) -> Self {
        Self {
            debug_info: Vec::new(),
            ..self
        }
    }

    /// Gives the output, and the lines of the fault if there was one.
    pub fn run(&self, execution: Execution, input: &str) -> Result<(String, Vec<String>)> {
        let outcome = sci::run(sci::Run {
            resources: self.resources.clone(),
            debug_info: self.debug_info.clone(),
            input: input.into(),
            options: sci::Options {
                execution,
                ..sci::Options::default()
            },
            step_limit: Some(MAX_STEPS),
            ..sci::Run::default()
        });
        ensure!(
            outcome.errors.is_empty(),
            "on standard error: {}",
            outcome.errors
        );
        Ok((
            outcome.output,
            outcome.fault.as_ref().map(fault_lines).unwrap_or_default(),
        ))
    }
}

fn vocabulary(files: &MemoryFiles) -> Result<Option<Vocabulary>> {
    let Ok(text) = files.read(Path::new("vocab.txt")) else {
        return Ok(None);
    };
    let vocabulary = Vocabulary::from_text(str::from_utf8(&text)?, None);
    vocabulary
        .map(Some)
        .map_err(|problems| anyhow!("vocab.txt: {problems:?}"))
}

fn summary(diagnostic: &Diagnostic) -> String {
    let severity = if diagnostic.is_error() {
        "error"
    } else {
        "warning"
    };
    let place = diagnostic.labels.first().map_or("nowhere".into(), |label| {
        format!(
            "{}:{}",
            label.file.path.display(),
            label.file.line_of(label.range.start)
        )
    });
    format!("{place}: {severity}: {}", diagnostic.message)
}

/// The cause, then the calls. Addresses differ between builds, and a recursion counts once.
fn fault_lines(fault: &Fault) -> Vec<String> {
    let calls = fault.backtrace().iter().map(|call| match call {
        Call::Script {
            routine,
            source: Some((file, line)),
            ..
        } => format!("{routine} at {file}:{line}"),
        other => other.to_string(),
    });
    let mut lines: Vec<_> = std::iter::once(fault.cause().to_string())
        .chain(calls)
        .collect();
    lines.dedup();
    lines
}
