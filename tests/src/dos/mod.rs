//! `cargo xtask dos`: compares `sci` with Sierra's own interpreter.

mod batch;
mod calls;
pub mod dosbox;
mod screens;
mod sentences;
pub mod sierra;

use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use clap::{Args, ValueEnum};
use sci_format::profile::Target;

use crate::expectation::same_output;
use crate::net::Sample;
use crate::toolchain::{BUILDS, Game};
use crate::{program, workers};
pub use batch::Job;
use sierra::Sierra;

/// How many programs share a start of DOSBox.
const BATCH: usize = 50;

#[derive(Args)]
pub struct Options {
    /// A folder with SCIV.EXE (late SCI0) or SIERRA.EXE (SCI1.1), and its drivers
    #[arg(long, value_name = "DIR")]
    interpreter: PathBuf,
    /// What to compare [default: all]
    #[arg(value_enum)]
    parts: Vec<Part>,
    /// Only the test programs whose names contain this
    #[arg(long, default_value = "")]
    filter: String,
    /// How many programs to generate. There are as many sentences, and a tenth as many programs of calls
    #[arg(long, default_value_t = 200)]
    count: usize,
    /// The seed of the first; the others follow in order
    #[arg(long, default_value_t = 0)]
    seed: u32,
    /// A built game, whose vocabulary and word-strings the sentences are for [default: the bundled]
    #[arg(long, value_name = "DIR")]
    vocabulary: Option<PathBuf>,
    /// Instead, write the interpreter's answers to tests/parser/cases.txt for `cargo test`
    #[arg(long, conflicts_with_all = ["parts", "vocabulary"])]
    record: bool,
    /// After so long, a program counts as stopped by a fault
    #[arg(long, value_name = "SECONDS", default_value_t = 60)]
    timeout: u64,
    #[command(flatten)]
    screens: screens::Options,
}

#[derive(Clone, Copy, ValueEnum)]
enum Part {
    /// The test programs, optimised and with -z
    Programs,
    /// Generated programs, optimised and with -z
    Generated,
    /// Kernel calls on generated arguments
    Calls,
    /// Generated sentences against word-strings
    Sentences,
    /// Still screens, which needs Xvfb and xdotool. With --game, the only part by default
    Screens,
}

/// A game, and how to judge what it writes in Sierra's interpreter.
pub struct Trial {
    name: String,
    job: Job,
    judge: Judge,
}

type Judge = Box<dyn Fn(&str) -> Result<()>>;

impl Trial {
    pub fn new(name: String, job: Job, expected: &str) -> Self {
        let expected = expected.to_owned();
        let judge = Box::new(move |found: &str| same_output(&expected, found));
        Self { name, job, judge }
    }

    /// A console program, optimised and with -z.
    fn of_builds(
        name: &str,
        build: impl Fn(bool) -> Result<Game>,
        input: &str,
        expected: &str,
    ) -> Result<Vec<Self>> {
        let trial = |(kind, optimise)| {
            let name = format!("{name}: {kind}");
            let game = build(optimise).context(name.clone())?;
            Ok(Self::new(
                name,
                Job::console(game.whole()?, input)?,
                expected,
            ))
        };
        BUILDS.into_iter().map(trial).collect()
    }
}

pub fn run(options: &Options) -> Result<()> {
    let sierra = Sierra::open(&options.interpreter)?;
    let target = sierra.target;
    let needs_sci = |part: &Part| matches!(part, Part::Calls | Part::Sentences);
    ensure!(
        target == Target::Sci0 || !(options.record || options.parts.iter().any(needs_sci)),
        "calls and sentences are compared for sci0, and this interpreter is for {target}"
    );
    if options.record {
        return sentences::record(&sierra, Duration::from_secs(options.timeout));
    }
    let parts = match &options.parts[..] {
        [] if options.screens.game.is_some() => &[Part::Screens],
        [] if target == Target::Sci0 => Part::value_variants(),
        [] => &[Part::Programs, Part::Generated],
        chosen => chosen,
    };
    let check = Check { sierra, options };
    let mut failures = 0;
    for part in parts {
        failures += match part {
            Part::Screens => screens::compare(&check.sierra, &options.screens)?,
            Part::Programs => check.programs()?,
            Part::Generated => check.all("generated programs", options.count, |index| {
                let sample = Sample::for_dos(u64::from(options.seed) + index as u64);
                let build = |optimise| sample.sources.build(target, optimise);
                Trial::of_builds(&format!("seed {}", sample.seed), build, "", &sample.output)
            }),
            Part::Calls => check.all(
                "programs of kernel calls",
                options.count.div_ceil(10),
                |index| Ok(vec![calls::trial(u64::from(options.seed) + index as u64)?]),
            ),
            Part::Sentences => check.sentences()?,
        };
    }
    ensure!(failures == 0, "Sierra's interpreter disagrees");
    Ok(())
}

/// Each check prints its failures and its tally, and gives the number of failures.
struct Check<'a> {
    sierra: Sierra,
    options: &'a Options,
}

impl Check<'_> {
    fn programs(&self) -> Result<usize> {
        let (filter, target) = (&self.options.filter, self.sierra.target);
        let mut programs = program::all()?;
        programs.retain(|program| program.name.contains(filter) && program.suits_dos(target));
        ensure!(
            !programs.is_empty(),
            "no program for DOS has `{filter}` in its name"
        );
        Ok(self.all("test programs", programs.len(), |index| {
            let program = &programs[index];
            let (input, output) = (&program.expectation.input, &program.expectation.output);
            Trial::of_builds(
                &program.name,
                |optimise| program.build(target, optimise),
                input,
                output,
            )
        }))
    }

    fn sentences(&self) -> Result<usize> {
        let Options {
            count,
            seed,
            vocabulary,
            ..
        } = self.options;
        Ok(self.all(
            "sets of sentences",
            count.div_ceil(sentences::SET),
            |index| {
                Ok(vec![sentences::trial(
                    vocabulary.as_deref(),
                    u64::from(*seed) + index as u64,
                )?])
            },
        ))
    }

    fn all(
        &self,
        what: &str,
        count: usize,
        trials: impl Fn(usize) -> Result<Vec<Trial>> + Sync,
    ) -> usize {
        let failures = workers::failures(count.div_ceil(BATCH), |batch| {
            let indexes = batch * BATCH..count.min((batch + 1) * BATCH);
            let trials: Result<Vec<_>> = indexes.map(&trials).collect();
            let failures = trials.and_then(|trials| self.failures(&trials));
            let failures = failures.unwrap_or_else(|error| vec![error]);
            failures.iter().for_each(|failure| eprintln!("{failure:#}"));
            if failures.is_empty() {
                Ok(())
            } else {
                Err(failures.len())
            }
        });
        let failures = failures.iter().sum();
        match failures {
            0 => println!("{count} {what} agree"),
            _ => println!("{failures} failures among {count} {what}"),
        }
        failures
    }

    /// The first failure of each group of trials.
    fn failures(&self, groups: &[Vec<Trial>]) -> Result<Vec<anyhow::Error>> {
        let jobs = Vec::from_iter(groups.iter().flatten().map(|trial| &trial.job));
        let patience = Duration::from_secs(self.options.timeout);
        let mut results = batch::run_all(&self.sierra, &jobs, patience)?.into_iter();
        let failure = |(trial, result): (&Trial, Result<String>)| {
            let error = result.and_then(|found| (trial.judge)(&found)).err()?;
            Some(error.context(trial.name.clone()))
        };
        let first = |group: &Vec<Trial>| {
            let all = Vec::from_iter(group.iter().zip(&mut results).filter_map(failure));
            all.into_iter().next()
        };
        Ok(groups.iter().filter_map(first).collect())
    }
}
