//! The net: generated programs, on which an evaluator, both builds and both paths must agree.

mod evaluate;
mod generate;
pub(crate) mod random;
mod round_trip;
mod shrink;
mod tree;

use std::fmt::Write;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::{fs, io, panic};

use anyhow::{Context, Result, anyhow, ensure};
use sc::source::MemoryFiles;
use sci::Execution;
use sci_format::profile::Target;

use crate::expectation::{match_lines, same_output};
use crate::scummvm::ScummVm;
use crate::toolchain::{BUILDS, Game, PATHS};
use evaluate::Evaluated;
use random::Random;

/// Programs in one game. Their scripts, classes and globals stay within ScummVM's limits.
pub const BATCH: u64 = 100;
/// Every so many seeds, a program is compiled with `--sierra`.
const SIERRA_PERIOD: u64 = 4;

/// A program's headers and scripts, by file name.
#[derive(Clone, Debug, PartialEq)]
pub struct Sources {
    pub files: Vec<(String, String)>,
    pub sierra: bool,
}

/// A generated program whose result is defined.
pub struct Sample {
    pub seed: u64,
    /// The generator's own seed, for the first of its attempts that the evaluator accepted.
    attempt: u64,
    pub sources: Sources,
    pub output: String,
}

/// Where the programs run.
#[derive(Clone, Copy)]
pub enum Player<'a> {
    Sci,
    ScummVm(&'a ScummVm, Target),
}

impl Sample {
    pub fn new(seed: u64) -> Self {
        Self::first(seed, |_| true)
    }

    /// One that does not depend on whose locals an inherited method sees.
    pub fn for_dos(seed: u64) -> Self {
        Self::first(seed, |it| it.suits_dos)
    }

    fn first(seed: u64, is_wanted: fn(&Evaluated) -> bool) -> Self {
        let mut random = Random::new(seed);
        loop {
            let attempt = random.word();
            let sources = generate::generate(attempt, 0, seed.is_multiple_of(SIERRA_PERIOD));
            let evaluated = evaluate::evaluate(&sources.trees(), sources.sierra);
            if let Some(Evaluated { output, .. }) = evaluated.ok().filter(is_wanted) {
                return Sample {
                    seed,
                    attempt,
                    sources,
                    output,
                };
            }
        }
    }
}

impl Sources {
    fn trees(&self) -> Vec<(String, Vec<tree::Node>)> {
        let files = self.files.iter();
        files
            .map(|(name, text)| (name.clone(), tree::read(text)))
            .collect()
    }

    /// What the program should print, or why the language does not say.
    pub fn evaluate(&self) -> Result<String, String> {
        evaluate::evaluate(&self.trees(), self.sierra).map(|it| it.output)
    }

    pub(crate) fn build(&self, target: Target, optimise: bool) -> Result<Game> {
        let mut files = MemoryFiles::default();
        for (name, text) in &self.files {
            files.insert(name, text.as_str());
        }
        let names = self.files.iter().map(|file| &file.0);
        let sources = names
            .filter(|name| name.ends_with(".sc"))
            .map(PathBuf::from);
        let options = sc::Options {
            optimise,
            sierra: self.sierra,
            allowed_warnings: sc::Warning::ALL.to_vec(),
            ..sc::Options::default()
        };
        let mut game = Game::for_target(target);
        let errors = game.compile(&files, sources.collect(), options)?;
        ensure!(errors.is_empty(), "{}", errors.join("\n"));
        Ok(game)
    }

    /// The outermost context of an error names the stage that failed.
    pub fn check(&self, output: &str, player: Player) -> Result<()> {
        let target = match player {
            Player::Sci => Target::Sci0,
            Player::ScummVm(_, target) => target,
        };
        for (build, optimise) in BUILDS {
            let game = unless_panicking(|| self.build(target, optimise)).context(build)?;
            if let Player::ScummVm(scummvm, _) = player {
                (scummvm
                    .run(game.whole()?)
                    .and_then(|found| same_output(output, &found)))
                .with_context(|| format!("{target}, {build}, ScummVM"))?;
                continue;
            }
            let run = |game: &Game, execution| {
                unless_panicking(|| {
                    let (found, fault) = game.run(execution, "")?;
                    match_lines(&[], &fault).and_then(|()| same_output(output, &found))
                })
            };
            for (path, execution) in PATHS {
                run(&game, execution).with_context(|| format!("{build}, {path}"))?;
            }
            if optimise {
                run(&game.stripped(), Execution::Fast).context("without debug information")?;
            }
        }
        Ok(())
    }

    /// The smallest part of the program for which `fails` holds, given what it should print.
    pub fn shrink(&self, fails: impl Fn(&Sources, &str) -> bool) -> Sources {
        shrink::shrink(self, &|smaller| {
            smaller
                .evaluate()
                .is_ok_and(|output| fails(smaller, &output))
        })
    }

    /// The smallest part that fails at the same stage, and with the same error if that is a build.
    pub fn shrink_failure(&self, failure: &anyhow::Error, player: Player) -> Sources {
        let kind = |error: &anyhow::Error| {
            let cause = error.root_cause().to_string();
            let message = cause
                .lines()
                .next()
                .and_then(|line| line.split_once(": error: "));
            (error.to_string(), message.map(|parts| parts.1.to_owned()))
        };
        self.shrink(|smaller, output| {
            (smaller.check(output, player)).is_err_and(|error| kind(&error) == kind(failure))
        })
    }

    /// Writes a folder that can be moved to `programs/` as it is.
    pub fn save(&self, folder: &Path) -> io::Result<()> {
        let mut comments = String::from(if self.sierra {
            "; options: --sierra\n"
        } else {
            ""
        });
        for line in self.evaluate().unwrap_or_default().lines() {
            comments += &format!("; => {line}\n");
        }
        fs::create_dir_all(folder)?;
        for (name, forms) in self.trees() {
            let mut text = tree::print(&forms);
            if name.ends_with(".sc") {
                text += &std::mem::take(&mut comments);
            }
            fs::write(folder.join(name), text)?;
        }
        Ok(())
    }
}

fn unless_panicking<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    panic::catch_unwind(panic::AssertUnwindSafe(work)).unwrap_or_else(|_| Err(anyhow!("a panic")))
}

/// Checks the programs of these seeds in as few games as their options allow. Starting ScummVM
/// takes far longer than running a program does.
pub fn check_together(seeds: Range<u64>, player: Player) -> Result<()> {
    let samples: Vec<_> = seeds.map(Sample::new).collect();
    for sierra in [false, true] {
        let chosen = samples.iter().filter(|it| it.sources.sierra == sierra);
        let (sources, output) = combine(chosen, sierra)?;
        if !output.is_empty() {
            sources.check(&output, player)?;
        }
    }
    Ok(())
}

/// Halves a batch that fails for as long as one half fails by itself.
pub fn narrow_batch(mut seeds: Range<u64>, player: Player) -> Range<u64> {
    while seeds.end - seeds.start > 1 {
        let middle = seeds.start.midpoint(seeds.end);
        let mut halves = [seeds.start..middle, middle..seeds.end].into_iter();
        match halves.find(|half| check_together(half.clone(), player).is_err()) {
            Some(half) => seeds = half,
            None => break,
        }
    }
    seeds
}

/// One program whose script 0 runs each of the samples.
fn combine<'a>(
    samples: impl Iterator<Item = &'a Sample>,
    sierra: bool,
) -> Result<(Sources, String)> {
    let (mut files, mut output) = (Vec::new(), String::new());
    let (mut externs, mut calls) = (String::new(), String::new());
    for (slot, sample) in (1..).zip(samples) {
        files.extend(generate::generate(sample.attempt, slot, sierra).files);
        write!(externs, " Run{slot} {} 0", generate::first_script(slot))?;
        write!(calls, " (Run{slot})")?;
        output += &sample.output;
    }
    let main = format!("(script# 0) (public Main 0) (extern{externs}) (procedure (Main){calls})");
    files.push(("main.sc".to_owned(), main));
    Ok((Sources { files, sierra }, output))
}
