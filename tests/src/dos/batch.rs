//! Runs games in Sierra's interpreter, many in one start of DOSBox, and collects what they wrote.

use std::fs;
use std::path::{Path, PathBuf};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Result, anyhow};
use sci_format::cp437;
use sci_format::profile::Target;
use sci_format::resource::Resources;

use super::dosbox::{Display, Drive};
use super::sierra::Sierra;
use crate::interpreter::Game;
use crate::launcher::{Launcher, with_launcher};

const INPUT: &str = "STDIN.TXT";
const OUTPUT: &str = "STDOUT.TXT";
/// DOS writes this when the interpreter has ended.
pub const ENDED: &str = "ENDED.TXT";
const POLL: Duration = Duration::from_millis(20);

/// A game that ends by itself.
pub struct Job {
    game: Game,
    input: String,
    /// The file that holds the result.
    result: &'static str,
}

impl Job {
    /// A program that reads standard input and writes to standard output.
    pub fn console(program: Game, input: &str) -> Result<Self> {
        Ok(Self {
            game: with_launcher(program, Launcher::Dos)?,
            input: input.into(),
            result: OUTPUT,
        })
    }

    /// A program with its own game object, which writes `output.txt`.
    pub fn game(resources: &Resources) -> Result<Self> {
        Ok(Self {
            game: Game::read(resources, Target::Sci0)?,
            input: String::new(),
            result: "OUTPUT.TXT",
        })
    }

    fn install(&self, sierra: &Sierra, folder: &Path) -> Result<()> {
        self.game.clone().write_packed(folder)?;
        fs::write(folder.join(INPUT), cp437::encode_lossy(&self.input))?;
        sierra.install(folder)
    }
}

/// The result of each job. After a fault the interpreter waits for a key, so a job that takes
/// longer than `patience` has failed, and the rest get a new DOSBox.
pub fn run_all(sierra: &Sierra, jobs: &[&Job], patience: Duration) -> Result<Vec<Result<String>>> {
    let drive = Drive::new()?;
    let folder = |index: usize| drive.root().join(index.to_string());
    for (index, job) in jobs.iter().enumerate() {
        job.install(sierra, &folder(index))?;
    }
    let mut results = Vec::new();
    while results.len() < jobs.len() {
        let commands = (results.len()..jobs.len()).flat_map(|index| {
            let start = format!("{} < {INPUT} > {OUTPUT}", sierra.program);
            [format!("cd \\{index}"), start, format!("echo . > {ENDED}")]
        });
        let mut dosbox = drive.start(&Vec::from_iter(commands), Display::None)?;
        let mut started = Instant::now();
        while let Some(job) = jobs.get(results.len()) {
            let (folder, has_ended) = (folder(results.len()), dosbox.has_ended()?);
            if folder.join(ENDED).exists() {
                results.push(read_text(folder.join(job.result)));
                started = Instant::now();
            } else if has_ended || started.elapsed() > patience {
                results.push(Err(anyhow!("the interpreter met a fault, or did not end")));
                break;
            } else {
                thread::sleep(POLL);
            }
        }
    }
    Ok(results)
}

fn read_text(path: PathBuf) -> Result<String> {
    let bytes = fs::read(path).map_err(|error| anyhow!("the game wrote nothing: {error}"))?;
    Ok(cp437::decode(&bytes))
}
