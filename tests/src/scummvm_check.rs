//! `cargo xtask scummvm`: the test programs and generated ones, built for each generation.

use std::ops::Range;

use anyhow::{Context, Result, ensure};
use clap::Args;
use sci_format::profile::Target;

use crate::net::{self, BATCH, Player};
use crate::program::{self, Program};
use crate::scummvm::ScummVm;
use crate::workers;

/// A sample has every program for these, and for one of the others.
const MAIN_TARGETS: [Target; 2] = [Target::Sci0, Target::Sci11];

#[derive(Args)]
pub struct Options {
    /// Only the test programs whose names contain this
    filter: Option<String>,
    /// A generation to build every program for [default: sci0, sci1.1, and the others in turn]
    #[arg(long = "target", value_name = "NAME")]
    targets: Vec<Target>,
    /// Build every program for all eight
    #[arg(long, conflicts_with = "targets")]
    all_targets: bool,
    /// How many programs to generate for each target [default: 100, or none with a filter]
    #[arg(long, value_name = "COUNT")]
    generated: Option<u64>,
}

enum Trial<'a> {
    Written(&'a Program),
    Generated(Range<u64>),
}

pub fn run(options: &Options, scummvm: &ScummVm) -> Result<()> {
    let filter = options.filter.as_deref().unwrap_or_default();
    let mut programs = program::all()?;
    programs.retain(|program| program.name.contains(filter));
    let is_sample = options.targets.is_empty() && !options.all_targets;
    let targets = if options.targets.is_empty() {
        Target::ALL
    } else {
        &options.targets
    };
    let generated = (options.generated).unwrap_or(if filter.is_empty() { BATCH } else { 0 });
    let others = Vec::from_iter(Target::ALL.iter().filter(|it| !MAIN_TARGETS.contains(it)));

    let (mut tried, mut failed) = (0, 0);
    for &target in targets {
        let is_due = |index: usize| {
            !is_sample || MAIN_TARGETS.contains(&target) || *others[index % others.len()] == target
        };
        let due =
            (programs.iter().enumerate()).filter(|it| is_due(it.0) && it.1.suits_scummvm(target));
        let mut trials = Vec::from_iter(due.map(|it| Trial::Written(it.1)));
        let written = trials.len();
        let firsts = (0..generated).step_by(BATCH as usize);
        trials.extend(firsts.map(|first| Trial::Generated(first..generated.min(first + BATCH))));
        let failures = workers::failures(trials.len(), |index| {
            (trials[index].check(scummvm, target)).map_err(|failure| eprintln!("{failure:#}\n"))
        });
        match failures.len() {
            0 => println!("{target}: {written} test programs and {generated} generated ones agree"),
            count => println!("{target}: {count} failures"),
        }
        tried += trials.len();
        failed += failures.len();
    }
    ensure!(
        tried > 0,
        "no program for ScummVM has `{filter}` in its name"
    );
    ensure!(failed == 0, "ScummVM disagrees {failed} times");
    Ok(())
}

impl Trial<'_> {
    fn check(&self, scummvm: &ScummVm, target: Target) -> Result<()> {
        match self {
            Self::Written(program) => program.check_in(scummvm, target),
            Self::Generated(seeds) => {
                let checked = net::check_together(seeds.clone(), Player::ScummVm(scummvm, target));
                checked.with_context(|| {
                    let count = seeds.end - seeds.start;
                    let options = format!("--seed {} --scummvm --target {target}", seeds.start);
                    format!("generated programs (`cargo xtask net {count} {options}` finds which)")
                })
            }
        }
    }
}
