//! `cargo xtask decompile`: decompiles games, builds them again, and plays both with the same random input.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Result, ensure};
use sci_format::files::Disk;
use sci_format::resource::Resources;
use sci_format::vocab::Words;

use crate::monkey::Monkey;

const STEPS_PER_SHOT: usize = 50;
const SHOWN_LINES: usize = 6;

#[derive(clap::Args)]
pub struct Options {
    /// Built games
    #[arg(required = true, value_name = "GAME")]
    games: Vec<PathBuf>,
    /// How many keys and clicks each game is offered
    #[arg(long, default_value_t = 10_000)]
    inputs: usize,
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// A folder with sc and sci, instead of a release build of them
    #[arg(long, value_name = "DIR")]
    binaries: Option<PathBuf>,
}

/// What a player could tell two runs apart by.
#[derive(PartialEq)]
struct Run {
    status: Option<i32>,
    transcript: Vec<u8>,
    shots: Vec<Vec<u8>>,
}

pub fn run(options: &Options) -> Result<()> {
    let binaries = match &options.binaries {
        Some(folder) => fs::canonicalize(folder)?,
        None => crate::release::build(["sc", "sci"])?,
    };
    let mut differing = 0;
    for game in &options.games {
        println!("{}", game.display());
        differing += usize::from(!plays_alike(&fs::canonicalize(game)?, &binaries, options)?);
    }
    ensure!(differing == 0, "{differing} played differently");
    Ok(())
}

fn plays_alike(game: &Path, binaries: &Path, options: &Options) -> Result<bool> {
    let scratch = tempfile::tempdir()?;
    let [project, out] = ["project", "out"].map(|name| scratch.path().join(name));
    let sc = || Command::new(binaries.join("sc"));
    let status = sc()
        .arg("--decompile")
        .arg(game)
        .arg("-o")
        .arg(&project)
        .status()?;
    ensure!(status.success(), "it does not decompile");
    let built = sc().arg(&project).arg("-o").arg(&out).output()?;
    ensure!(
        built.status.success(),
        "{}",
        String::from_utf8_lossy(&built.stderr)
    );

    let words = Words::of_game(&Resources::open_from(&Disk, [game])?).unwrap_or_default();
    let steps = Monkey::new(options.seed, &words).steps(options.inputs);
    let steps: Vec<&str> = steps.lines().collect();
    let with_shot =
        |(index, steps): (usize, &[&str])| format!("{}\nshot {index}.png\n", steps.join("\n"));
    let steps: String = steps
        .chunks(STEPS_PER_SHOT)
        .enumerate()
        .map(with_shot)
        .collect();
    let [original, rebuilt] =
        [&[game][..], &[game, &out]].map(|folders| play(binaries, folders, &steps));
    let (original, rebuilt) = (original?, rebuilt?);
    let lines = original.transcript.split(|&byte| byte == b'\n').count() - 1;
    println!(
        "{} shots, {lines} lines of text and status {}: {}",
        original.shots.len(),
        original.status.unwrap_or(-1),
        if original == rebuilt {
            "the same"
        } else {
            "DIFFERENT"
        }
    );
    let [old, new] = [&original, &rebuilt].map(|it| String::from_utf8_lossy(&it.transcript));
    for (old, new) in old
        .lines()
        .zip(new.lines())
        .filter(|it| it.0 != it.1)
        .take(SHOWN_LINES)
    {
        println!("  {old:?} became {new:?}");
    }
    let shots = original.shots.iter().zip(&rebuilt.shots);
    for (index, _) in shots
        .enumerate()
        .filter(|(_, it)| it.0 != it.1)
        .take(SHOWN_LINES)
    {
        println!("  shot {index} differs");
    }
    Ok(original == rebuilt)
}

fn play(binaries: &Path, folders: &[&Path], steps: &str) -> Result<Run> {
    let folder = tempfile::tempdir()?;
    fs::write(folder.path().join("steps"), steps)?;
    let output = Command::new(binaries.join("sci"))
        .current_dir(folder.path())
        .args(folders)
        .args(["--play", "@steps", "--transcript", "--save-dir", "saves"])
        .output()?;
    let shot = |index| fs::read(folder.path().join(format!("{index}.png"))).ok();
    Ok(Run {
        status: output.status.code(),
        transcript: output.stdout,
        shots: (0..).map_while(shot).collect(),
    })
}
