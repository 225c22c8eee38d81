//! Plays the same steps in Sierra's interpreter and in `sci`, or in two builds, and compares the shots.

mod desktop;
mod picture;
mod session;

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use clap::Args;
use sci::Machine;
use sci::host::HeadlessHost;
use sci::host::steps::Steps;
use sci_format::cursor::Cursor;
use sci_format::profile::Target;
use sci_format::resource::{FileNames, Kind, ResourceId, Resources, loose};

use super::dosbox::Drive;
use super::sierra::{Sierra, files_of};
use crate::interpreter::Game;
use picture::Picture;
use session::{FRAME_SECONDS, START_SECONDS, Session};

const MAX_FRAMES: usize = 60;
/// The maps, and the volumes that have no number.
const STORES: [&str; 5] = [
    "RESOURCE.MAP",
    "RESOURCE.AUD",
    "RESOURCE.SFX",
    "RESOURCE.MSG",
    "MESSAGE.MAP",
];

#[derive(Args)]
#[group(id = "screens")]
pub struct Options {
    /// The packed game whose screens are compared [default: the project tests/screen]
    #[arg(long, value_name = "DIR")]
    pub game: Option<PathBuf>,
    /// Its steps, or @ and a file of them. Without a shot, each expect takes one
    #[arg(long, value_name = "STEPS", requires = "game")]
    play: Option<String>,
    /// Another packed build of it, which Sierra's interpreter plays in the place of sci
    #[arg(long, value_name = "DIR", requires = "game")]
    against: Option<PathBuf>,
    /// Makes each wait in DOSBox so many times as long, for a busy machine
    #[arg(long, value_name = "FACTOR", default_value_t = 1, value_parser = clap::value_parser!(u8).range(1..))]
    patience: u8,
    /// Where the shots of both go
    #[arg(long, value_name = "DIR", default_value = "target/dos-screens")]
    out: PathBuf,
}

/// Prints each shot that differs and the tally, and gives the number that differ.
pub fn compare(sierra: &Sierra, options: &Options) -> Result<usize> {
    let drive = Drive::new()?;
    let text = match &options.game {
        Some(game) => {
            copy_game(game, &drive.root())?;
            let play = options.play.as_deref().unwrap_or("wait 3; shot start.png");
            play.strip_prefix('@').map_or(Ok(play.into()), read_text)?
        }
        None => install_pages(&drive.root())?,
    };
    Steps::parse(&text, None).map_err(anyhow::Error::msg)?;
    let steps = split(&text);
    ensure!(
        steps.iter().any(|step| step.0 == "shot"),
        "the steps take no shot"
    );
    let (frames, names) = match &options.against {
        Some(other) => {
            let drive = Drive::new()?;
            copy_game(other, &drive.root())?;
            let frames = Session::start(sierra, drive, options.patience)?.film(&steps)?;
            (frames, ["against", "game"])
        }
        None => {
            let target = sierra.target;
            ensure!(
                target == Target::Sci0,
                "sci does not play {target}; name a second build with --against"
            );
            hide_pointer(&drive.root())?;
            (play_in_sci(&drive.root(), &steps)?, ["sci", "sierra"])
        }
    };

    fs::create_dir_all(&options.out)?;
    let session = Session::start(sierra, drive, options.patience)?;
    let (count, mut failures) = (frames.len(), 0);
    let mut frames = frames.into_iter();
    for (verb, rest) in &steps {
        if verb != "shot" {
            session.perform(verb, rest)?;
        } else if let Some(frames) = frames.next() {
            let shown = session.wait_for_one_of(&frames)?;
            let stem = Path::new(rest).file_stem().unwrap_or_default().display();
            let files = names.map(|name| options.out.join(format!("{stem}.{name}.png")));
            failures += usize::from(!report(rest, &frames, &shown, &files)?);
        }
    }
    let (equal, folder) = (count - failures, options.out.display());
    println!("{equal} of {count} screens are equal; they are in {folder}");
    Ok(failures)
}

fn read_text(path: impl AsRef<Path>) -> Result<String> {
    let path = path.as_ref();
    fs::read_to_string(path).with_context(|| format!("cannot read {}", path.display()))
}

/// Takes the resources as they are, so that the interpreter misses whatever a player's would.
fn copy_game(game: &Path, drive: &Path) -> Result<()> {
    let files = files_of(game)?;
    ensure!(
        files.contains_key("RESOURCE.MAP"),
        "{} has no resource.map; build it with --pack",
        game.display()
    );
    for (name, path) in files {
        let is_numbered = (name.rsplit_once('.')).is_some_and(|it| it.1.parse::<u16>().is_ok());
        let is_resource = is_numbered || FileNames::recognise(&name).is_some();
        if path.is_file() && (is_resource || STORES.contains(&name.as_str())) {
            fs::write(drive.join(name), fs::read(path)?)?;
        }
    }
    Ok(())
}

/// Builds `tests/screen`, and gives its steps.
fn install_pages(drive: &Path) -> Result<String> {
    let project = Path::new(env!("CARGO_MANIFEST_DIR")).join("screen");
    let request = sc::Request {
        sources: vec![project.join("pages.sc")],
        ..sc::Request::default()
    };
    let outcome = sc::compile(&request, &sc::Disk);
    ensure!(outcome.succeeded(), "tests/screen does not build");
    let options = sci_assets::BuildOptions::default();
    let mut resources = sci_assets::build_project_in(&sc::Disk, &project, &options).resources;
    resources.extend((outcome.resource_data()).map(|(id, data)| (id.into(), data.to_vec())));
    let packed = tempfile::tempdir()?;
    let target = Target::Sci0;
    let game = Game { target, resources };
    game.write_packed(&packed.path().join("game"))?;
    copy_game(&packed.path().join("game"), drive)?;
    read_text(project.join("pages.steps"))
}

fn hide_pointer(drive: &Path) -> Result<()> {
    let invisible = loose::write(Kind::Cursor, &Cursor::default().write());
    for number in Resources::open([drive])?.numbers(Kind::Cursor) {
        let name = ResourceId::new(Kind::Cursor, number).file_name();
        fs::write(drive.join(name.to_uppercase()), &invisible)?;
    }
    Ok(())
}

/// Each step's verb and the rest of it.
fn split(text: &str) -> Vec<(String, String)> {
    let lines = text.lines().filter(|it| !it.trim_start().starts_with('#'));
    let steps = lines.flat_map(|line| line.split(';')).map(str::trim);
    let steps: Vec<_> = (steps.filter(|step| !step.is_empty()))
        .map(|step| step.split_once(' ').unwrap_or((step, "")))
        .collect();
    let has_shots = steps.iter().any(|step| step.0 == "shot");
    let mut expects = 1..;
    let owned = |(verb, rest): (&str, &str)| match verb {
        "expect" if has_shots => None,
        "expect" => Some(("shot".into(), format!("expect-{:02}", expects.next()?))),
        _ => Some((verb.into(), rest.trim().into())),
    };
    steps.into_iter().filter_map(owned).collect()
}

/// Gives each shot's frames.
fn play_in_sci(game: &Path, steps: &[(String, String)]) -> Result<Vec<Vec<Picture>>> {
    let scratch = tempfile::tempdir()?;
    let to = scratch.path();
    let (mut lines, mut shots) = (vec![format!("wait {START_SECONDS}")], Vec::new());
    for (verb, rest) in steps {
        if verb != "shot" {
            lines.push(format!("{verb} {rest}"));
            continue;
        }
        let seconds = (lines.last()).and_then(|last| last.strip_prefix("wait ")?.parse().ok());
        let seconds: f64 = seconds.inspect(|_| drop(lines.pop())).unwrap_or(0.0);
        let count = ((seconds / 2.0 / FRAME_SECONDS) as usize).min(MAX_FRAMES);
        let mut wait = seconds - count as f64 * FRAME_SECONDS;
        let file = |index| to.join(format!("{}-{index}.png", shots.len()));
        let frames: Vec<_> = (0..=count).map(file).collect();
        for frame in &frames {
            lines.push(format!("wait {wait:.3}\nshot {}", frame.display()));
            wait = FRAME_SECONDS;
        }
        shots.push(frames);
    }
    let steps = Steps::parse(&lines.join("\n"), None).map_err(anyhow::Error::msg)?;
    let host = Box::new(HeadlessHost::captured().0.with_steps(steps));
    let machine = Machine::new(Resources::open([game])?, host, sci::Options::default());
    if let Err(fault) = machine.and_then(|mut machine| machine.run()) {
        bail!("in sci: {fault}");
    }
    let read = |paths: &Vec<PathBuf>| {
        let mut frames = paths
            .iter()
            .map(|path| Picture::read(path))
            .collect::<Result<Vec<_>>>()?;
        frames.dedup();
        Ok(frames)
    };
    shots.iter().map(read).collect()
}

/// Keeps the nearest frame and the picture in `files`, and says where they differ, if they do.
fn report(name: &str, frames: &[Picture], theirs: &Picture, files: &[PathBuf; 2]) -> Result<bool> {
    let nearest = frames
        .iter()
        .min_by_key(|it| it.differences(theirs).count());
    let ours = nearest.context("a shot has no frame")?;
    ours.write(&files[0])?;
    theirs.write(&files[1])?;
    let (xs, ys): (Vec<_>, Vec<_>) = ours.differences(theirs).unzip();
    if let (Some(left), Some(right), Some(top), Some(bottom)) =
        (xs.iter().min(), xs.iter().max(), ys.first(), ys.last())
    {
        let count = xs.len();
        eprintln!("{name}: {count} pixels differ, from {left},{top} to {right},{bottom}");
    }
    Ok(xs.is_empty())
}
