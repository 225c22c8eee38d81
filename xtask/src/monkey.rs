//! `cargo xtask monkey`: plays a game with random input, looking for panics, hangs and faults.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use fastrand::Rng;
use sci_format::files::Disk;
use sci_format::resource::Resources;
use sci_format::vocab::{ParserTables, WordClass, Words};

/// Short enough that a failure replays in seconds, and that a game stuck in a corner starts afresh.
const INPUTS_PER_RUN: usize = 10_000;
/// A run takes seconds.
const TIME_LIMIT: Duration = Duration::from_secs(300);
const FAULT_STATUS: i32 = 1;

#[rustfmt::skip]
const DIRECTIONS: [&str; 9] = ["Up", "Down", "Left", "Right", "Home", "End", "Page_Up", "Page_Down", "KP_5"];
#[rustfmt::skip]
const KEYS: [&str; 16] = [
    "Escape", "Tab", "shift+Tab", "BackSpace", "Delete", "Insert", "space", "plus", "minus", "equal",
    "F1", "F2", "F3", "F5", "F7", "F9",
];

#[derive(clap::Args)]
pub struct Options {
    /// The game, as for sci
    #[arg(required = true, value_name = "DIR")]
    folders: Vec<PathBuf>,
    /// How many keys and clicks the game must receive in all
    #[arg(long, default_value_t = 100_000)]
    inputs: usize,
    /// The seed of the first run; each later run takes the next
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// Steps that begin each run, to get past an introduction
    #[arg(long, value_name = "FILE")]
    after: Option<PathBuf>,
}

pub fn run(options: &Options) -> Result<()> {
    let game = Resources::open_from(&Disk, &options.folders)?;
    let words = match game.has(ParserTables::of(&game).words) {
        true => Words::of_game(&game)?,
        false => Words::default(),
    };
    let read = |path: &PathBuf| {
        fs::read_to_string(path).with_context(|| format!("cannot read {}", path.display()))
    };
    let opening = options
        .after
        .as_ref()
        .map(read)
        .transpose()?
        .unwrap_or_default();
    let binaries = crate::release::build(["sci"])?;
    let (sci, scratch) = (binaries.join("sci"), binaries.with_file_name("monkey"));
    let (mut inputs, mut runs, mut failures) = (0, 0, 0);
    while inputs < options.inputs {
        let seed = options.seed + runs;
        let steps = Monkey::new(seed, &words).steps(INPUTS_PER_RUN.min(options.inputs - inputs));
        let folder = scratch.join(format!("seed{seed}"));
        let (received, failure) = play(
            &sci,
            &options.folders,
            seed,
            &format!("{opening}\n{steps}"),
            &folder,
        )?;
        println!(
            "seed {seed}: {received} inputs, {}",
            failure.as_deref().unwrap_or("no failure")
        );
        match failure {
            Some(_) => println!(
                "  replay with an empty save directory and --seed {seed} --play @{}",
                folder.join("steps").display()
            ),
            None => fs::remove_dir_all(folder)?,
        }
        ensure!(received > 0, "the game ended before it took any input");
        (inputs, runs, failures) = (
            inputs + received,
            runs + 1,
            failures + u64::from(failure.is_some()),
        );
    }
    println!("{inputs} inputs in {runs} runs, of which {failures} failed");
    ensure!(failures == 0, "random input made the game fail");
    Ok(())
}

/// How many inputs were given before the run ended, and what went wrong.
fn play(
    sci: &Path,
    game: &[PathBuf],
    seed: u64,
    steps: &str,
    folder: &Path,
) -> Result<(usize, Option<String>)> {
    if folder.exists() {
        fs::remove_dir_all(folder)?;
    }
    fs::create_dir_all(folder)?;
    let [steps_file, record, errors] = ["steps", "record", "errors"].map(|name| folder.join(name));
    fs::write(&steps_file, steps)?;
    let mut command = Command::new(sci);
    command.args(game).args([
        "--seed",
        &seed.to_string(),
        "--play",
        &format!("@{}", steps_file.display()),
    ]);
    command
        .arg("--record")
        .arg(&record)
        .arg("--save-dir")
        .arg(folder.join("saves"));
    let mut child = command
        .stdin(Stdio::null())
        .stdout(Stdio::null())
        .stderr(File::create(&errors)?)
        .spawn()?;

    let started = Instant::now();
    while child.try_wait()?.is_none() && started.elapsed() < TIME_LIMIT {
        std::thread::sleep(Duration::from_millis(50));
    }
    let kind = match child.try_wait()? {
        Some(status) if status.success() => None,
        Some(status) if status.code() == Some(FAULT_STATUS) => Some("fault"),
        Some(_) => Some("crash"),
        None => child.kill().and(child.wait()).map(|_| Some("hang"))?,
    };
    let errors = String::from_utf8_lossy(&fs::read(errors)?).into_owned();
    let record = fs::read_to_string(record).unwrap_or_default();
    let received = record
        .lines()
        .filter(|line| line.starts_with("press ") || line.starts_with("down "))
        .count();
    Ok((
        received,
        kind.map(|kind| format!("{kind}\n{}", errors.trim_end())),
    ))
}

pub struct Monkey<'a> {
    random: Rng,
    words: &'a Words,
}

impl<'a> Monkey<'a> {
    pub fn new(seed: u64, words: &'a Words) -> Self {
        Self {
            random: Rng::with_seed(seed),
            words,
        }
    }

    /// Steps that give at least this many keys and clicks.
    pub fn steps(&mut self, inputs: usize) -> String {
        let (mut steps, mut given) = (String::new(), 0);
        while given < inputs {
            let (step, count) = self.step();
            steps += &step;
            steps.push('\n');
            given += count;
        }
        steps + "wait 1\n"
    }

    /// Mostly what a player does: walk, dismiss messages and type commands.
    fn step(&mut self) -> (String, usize) {
        let random = &mut self.random;
        let (x, y, pause) = (random.u16(..320), random.u16(..200), random.u8(..8));
        let step = match random.u8(..100) {
            0..25 => format!(
                "key {}; wait {pause}",
                DIRECTIONS[random.usize(..DIRECTIONS.len())]
            ),
            25..45 => format!("click {x} {y}; wait {pause}"),
            45..49 => format!("click {x} {y} right"),
            49..52 => format!(
                "move {x} {}; down; wait 0.2; move {y} {}; wait 0.2; up",
                y / 20,
                x / 4
            ),
            52..77 => "key Return".into(),
            77..87 => format!("key {}", KEYS[random.usize(..KEYS.len())]),
            87..90 => format!(
                "key {}{}",
                ["", "ctrl+", "alt+"][random.usize(..3)],
                random.alphanumeric()
            ),
            _ => {
                let sentence = self.sentence();
                return (format!("type {sentence}; key Return"), sentence.len() + 1);
            }
        };
        (step, 1)
    }

    fn sentence(&mut self) -> String {
        let classes = [
            WordClass::IMPERATIVE_VERB,
            WordClass::NOUN,
            WordClass::PREPOSITION,
            WordClass(u16::MAX),
        ];
        let length = [1, 2, 2, 2, 4][self.random.usize(..5)];
        let words: Vec<_> = classes[..length]
            .iter()
            .map(|&class| self.word(class))
            .collect();
        words.join(" ")
    }

    fn word(&mut self, class: WordClass) -> &'a str {
        let typable = |spelling: &str| {
            !spelling.is_empty() && spelling.bytes().all(|byte| byte.is_ascii_alphanumeric())
        };
        let fitting = self
            .words
            .iter()
            .filter(|&(spelling, word)| word.class.intersects(class) && typable(spelling));
        let spellings: Vec<_> = fitting.map(|(spelling, _)| spelling).collect();
        self.random.choice(spellings).unwrap_or("look")
    }
}
