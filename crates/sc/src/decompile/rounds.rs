//! Writes every script, compiles it and compares it with the game's, until all that stands is proven.

use std::path::PathBuf;

use sci_format::module::Module;
use sci_format::profile::Profile;
use sci_format::resource::Resources;

use super::code::Failure;
use super::game::Game;
use super::names::Names;
use super::proof::{self, RoutineId};
use super::write::{self, Attempts, HEADER, InScript, Source};
use crate::{
    Build, Diagnostic, MemoryFiles, Options, Request, Settings, Topic, Warning, compile_with,
    parallel,
};

/// A routine needs three at most, and a script that is given up may take its heirs with it.
const MAX_ROUNDS: usize = 12;

#[derive(Default)]
pub struct Progress {
    pub attempts: Attempts,
    pub source: Source,
    /// Why the script cannot be rebuilt.
    pub refusal: Option<Failure>,
    is_written: bool,
    /// What its source compiled to when it passed.
    proven: Option<Module>,
}

impl Progress {
    fn fail(&mut self, routine: Option<RoutineId>, reason: Failure) {
        let failed = match routine {
            Some(id) => self.attempts.entry(id).or_default().fail(reason),
            None => Err(reason),
        };
        (self.is_written, self.proven) = (false, None);
        self.refusal = self.refusal.take().or(failed.err());
    }
}

pub fn path_of(names: &Names, index: usize) -> PathBuf {
    format!("src/{}.sc", names.scripts[index].file).into()
}

/// `original` is the project's copy of the game.
pub fn run(
    game: &Game,
    names: &Names,
    header: &str,
    original: &Resources,
) -> Result<Vec<Progress>, String> {
    let start = |script: &super::game::Script| Progress {
        refusal: script.damage.clone(),
        ..Progress::default()
    };
    let mut all: Vec<Progress> = game.scripts.iter().map(start).collect();
    let settings = Settings {
        code_page: game.words.code_page(),
        allowed_topics: Topic::ALL.to_vec(),
        profile: Profile::of(original),
        resources: None,
    };
    for _ in 0..MAX_ROUNDS {
        write_sources(game, names, &mut all);
        let standing: Vec<usize> = (0..all.len())
            .filter(|&it| all[it].refusal.is_none())
            .collect();
        if standing.is_empty() {
            return Ok(all);
        }
        let mut files = MemoryFiles::default();
        files.insert(format!("src/{HEADER}"), header);
        (standing.iter())
            .for_each(|&it| files.insert(path_of(names, it), all[it].source.text.as_str()));
        let request = Request {
            sources: standing.iter().map(|&it| path_of(names, it)).collect(),
            options: Options {
                optimise: false,
                sierra: true,
                allowed_warnings: Warning::ALL.to_vec(),
                ..Options::default()
            },
            database_folders: Vec::new(),
            game: Some(original),
            words: Some(&game.words).filter(|it| !it.is_empty()),
        };
        let build = compile_with(&request, &settings, &files, &|_| {});
        blame_errors(names, &build.outcome.diagnostics, &mut all)?;
        prove(game, &build, &standing, &mut all);
        if standing.iter().all(|&it| all[it].proven.is_some()) {
            return Ok(all);
        }
    }
    Err("the scripts fail one after another when they are rebuilt".into())
}

fn write_sources(game: &Game, names: &Names, all: &mut [Progress]) {
    let due: Vec<usize> = (0..all.len())
        .filter(|&it| !all[it].is_written && all[it].refusal.is_none())
        .collect();
    let written = parallel::map_with(
        &due,
        || (),
        |(), &index| {
            let mut attempts = all[index].attempts.clone();
            (
                write::script(InScript { game, names, index }, &mut attempts),
                attempts,
            )
        },
    );
    for (index, (source, attempts)) in due.into_iter().zip(written) {
        let progress = &mut all[index];
        (progress.attempts, progress.is_written) = (attempts, true);
        match source {
            Ok(source) => progress.source = source,
            Err(reason) => progress.fail(None, reason),
        }
    }
}

/// An error that is no one script's ends the work, unless mending another may cure it.
fn blame_errors(
    names: &Names,
    diagnostics: &[Diagnostic],
    all: &mut [Progress],
) -> Result<(), String> {
    let (mut blamed, mut general) = (std::collections::BTreeSet::new(), None);
    for error in diagnostics.iter().filter(|it| it.is_error()) {
        let place = error.labels.iter().find_map(|label| {
            let index = (0..all.len()).find(|&it| label.file.path == path_of(names, it))?;
            let mut routines = all[index].source.routines.iter();
            Some((
                index,
                routines
                    .find(|it| it.0.contains(&label.range.start))
                    .map(|it| it.1),
            ))
        });
        match place {
            Some(place) if !blamed.insert(place) => {}
            Some((index, routine)) => all[index].fail(routine, error.message.clone()),
            None => general = general.or(Some(&error.message)),
        }
    }
    match general.filter(|_| blamed.is_empty()) {
        Some(message) => Err(format!("the decompiled source does not compile: {message}")),
        None => Ok(()),
    }
}

fn prove(game: &Game, build: &Build, standing: &[usize], all: &mut [Progress]) {
    let verdicts = parallel::map_with(
        standing,
        || (),
        |(), &index| {
            let script = &game.scripts[index];
            let rebuilt = build.module(
                build
                    .outcome
                    .scripts
                    .iter()
                    .find(|it| it.number == script.number)?,
            );
            let verdict = match all[index].proven.as_ref() == Some(&rebuilt) {
                true => Ok(Default::default()),
                false => proof::compare(script.number, &script.module, &rebuilt),
            };
            Some((verdict, rebuilt))
        },
    );
    for (&index, verdict) in standing.iter().zip(verdicts) {
        let progress = &mut all[index];
        progress.proven = None;
        match verdict {
            None => {}
            Some((Ok(failures), rebuilt)) if failures.is_empty() => progress.proven = Some(rebuilt),
            Some((Ok(failures), _)) => failures
                .into_iter()
                .for_each(|(id, reason)| progress.fail(Some(id), reason.into())),
            Some((Err(reason), _)) => progress.fail(None, reason),
        }
    }
}
