//! The checks that are too long for `cargo test`, or need ScummVM or DOSBox. `cargo xtask` runs them.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Result, ensure};
use clap::{Args, Parser};
use conformance::net::{self, BATCH, Player, Sample};
use conformance::parser::Judge;
use conformance::scummvm::ScummVm;
use conformance::{dos, kernel_use, parser, scummvm_check, workers};
use sci_format::profile::Target;
use sci_format::resource::Resources;

/// Failures tend to share a cause, and shrinking is slow.
const FAILURES_TO_SHRINK: usize = 3;

#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Run the test programs and generated ones in ScummVM, for each target, optimised and with -z
    Scummvm {
        #[command(flatten)]
        options: scummvm_check::Options,
        #[command(flatten)]
        runner: Runner,
    },
    /// Compare sci with Sierra's interpreter, which runs in DOSBox
    Dos(dos::Options),
    /// List the kernel calls that source uses, and say which sci lacks
    Kernel(kernel_use::Options),
    /// Try sentences against word-strings in sci and in ScummVM, and compare the answers
    Parser {
        /// A built game, for its vocabulary and word-strings [default: the bundled vocabulary]
        game: Option<PathBuf>,
        /// How many sentences
        #[arg(long, default_value_t = 1000, value_parser = clap::value_parser!(u16).range(1..30_000))]
        sentences: u16,
        #[arg(long, default_value_t = 0)]
        seed: u64,
        /// Instead, write ScummVM's answers to tests/parser/cases.txt for `cargo test`
        #[arg(long, conflicts_with_all = ["game", "sentences", "seed"])]
        record: bool,
        #[command(flatten)]
        runner: Runner,
    },
    /// Check generated programs against the evaluator, and shrink those that fail
    Net {
        /// How many programs
        #[arg(default_value_t = 10_000)]
        count: u64,
        /// The seed of the first; the others follow in order
        #[arg(long, default_value_t = 0)]
        seed: u32,
        /// Run them in ScummVM instead of sci
        #[arg(long)]
        scummvm: bool,
        /// Check them after decompiling and compiling again
        #[arg(long, conflicts_with = "scummvm")]
        decompile: bool,
        /// The generation to build them for
        #[arg(
            long,
            value_name = "NAME",
            default_value = "sci0",
            requires = "scummvm"
        )]
        target: Target,
        /// Write the programs here instead of checking them
        #[arg(long, value_name = "DIR")]
        save: Option<PathBuf>,
        #[command(flatten)]
        runner: Runner,
    },
}

#[derive(Args)]
struct Runner {
    /// A program that runs a folder of resources in ScummVM and prints the files it wrote
    /// [default: start ScummVM directly]
    #[arg(long, value_name = "FILE")]
    runner: Option<PathBuf>,
}

fn workspace() -> &'static Path {
    let manifest = Path::new(env!("CARGO_MANIFEST_DIR"));
    manifest.parent().unwrap_or(manifest)
}

impl Runner {
    fn open(self) -> Result<ScummVm> {
        ScummVm::new(self.runner)
    }
}

fn main() -> ExitCode {
    match run(Task::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}

fn run(task: Task) -> Result<()> {
    match task {
        Task::Parser {
            record: true,
            runner,
            ..
        } => record_parser(&runner.open()?),
        Task::Parser {
            game,
            sentences,
            seed,
            runner,
            ..
        } => check_parser(game, seed, sentences.into(), &runner.open()?),
        Task::Kernel(options) => kernel_use::run(&options),
        Task::Dos(options) => dos::run(&options),
        Task::Scummvm { options, runner } => scummvm_check::run(&options, &runner.open()?),
        Task::Net {
            count,
            seed,
            scummvm,
            decompile,
            target,
            save,
            runner,
        } => {
            let mut seeds = u64::from(seed)..count.saturating_add(seed.into());
            match save {
                Some(folder) => Ok(seeds.try_for_each(|seed| {
                    Sample::new(seed)
                        .sources
                        .save(&folder.join(format!("seed{seed}")))
                })?),
                None if decompile => check_round_trips(seeds),
                None if scummvm => check_batches(seeds, Player::ScummVm(&runner.open()?, target)),
                None => check_samples(seeds, Player::Sci),
            }
        }
    }
}

fn check_round_trips(seeds: Range<u64>) -> Result<()> {
    let (mut proven, mut assembly) = (0, 0);
    for seed in seeds {
        let counts = Sample::new(seed)
            .check_round_trip()
            .map_err(|it| it.context(format!("seed {seed}")))?;
        (proven, assembly) = (proven + counts[0], assembly + counts[1]);
        if counts[1] > 0 {
            println!("seed {seed}: {} as asm", counts[1]);
        }
    }
    println!("all print the same; {proven} routines structured, {assembly} as asm");
    Ok(())
}

fn check_parser(
    game: Option<PathBuf>,
    seed: u64,
    sentences: usize,
    scummvm: &ScummVm,
) -> Result<()> {
    let game = match game {
        Some(folder) => Resources::open([folder])?,
        None => parser::bundled_vocabulary()?,
    };
    let cases = parser::generate(&game, seed, sentences)?.suited_to(Judge::ScummVm, &game)?;
    let program = cases.build(&game)?;
    println!(
        "{}",
        cases.compare(
            Judge::ScummVm,
            &scummvm.run_game(&program)?,
            &parser::run_in_sci(&program)?
        )?
    );
    Ok(())
}

fn record_parser(scummvm: &ScummVm) -> Result<()> {
    let folder = workspace().join("tests/parser");
    let game = parser::bundled_vocabulary()?;
    let cases = parser::Cases::read(parser::CASES)?.suited_to(Judge::ScummVm, &game)?;
    let answers = scummvm.run_game(&cases.build(&game)?)?;
    Ok(std::fs::write(folder.join("scummvm.txt"), answers)?)
}

fn check_samples(seeds: Range<u64>, player: Player) -> Result<()> {
    let count = seeds.end - seeds.start;
    let failures = workers::failures(count as usize, |index| {
        let sample = Sample::new(seeds.start + index as u64);
        (sample.sources.check(&sample.output, player)).map_err(|failure| (sample.seed, failure))
    });
    for (seed, failure) in failures.iter().take(FAILURES_TO_SHRINK) {
        eprintln!("seed {seed}: {failure:#}");
        let folder = workspace().join(format!("target/net/seed{seed}"));
        if folder.exists() {
            std::fs::remove_dir_all(&folder)?;
        }
        Sample::new(*seed)
            .sources
            .shrink_failure(failure, player)
            .save(&folder)?;
        eprintln!("shrunk to {}\n", folder.display());
    }
    ensure!(
        failures.is_empty(),
        "{} of {count} programs disagree",
        failures.len()
    );
    println!("{count} programs agree");
    Ok(())
}

fn check_batches(seeds: Range<u64>, player: Player) -> Result<()> {
    let count = seeds.end - seeds.start;
    let failures = workers::failures(count.div_ceil(BATCH) as usize, |index| {
        let first = seeds.start + index as u64 * BATCH;
        let batch = first..seeds.end.min(first + BATCH);
        net::check_together(batch.clone(), player).map_err(|failure| (batch, failure))
    });
    for (batch, failure) in &failures {
        eprintln!("seeds {batch:?} together: {failure:#}");
    }
    if let Some((batch, _)) = failures.first() {
        check_samples(net::narrow_batch(batch.clone(), player), player)?;
    }
    ensure!(
        failures.is_empty(),
        "a batch fails although each of its programs passes alone"
    );
    println!("{count} programs agree in ScummVM");
    Ok(())
}
