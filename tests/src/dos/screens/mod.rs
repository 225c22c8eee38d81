//! Plays the same steps in `sci` and in Sierra's interpreter, and compares the shots.

mod desktop;
mod picture;

use std::fs;
use std::path::{Path, PathBuf};
use std::thread::sleep;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail, ensure};
use clap::Args;
use sci::Machine;
use sci::host::HeadlessHost;
use sci::host::steps::Steps;
use sci_format::cursor::Cursor;
use sci_format::resource::{Kind, ResourceId, Resources, loose};

use super::dosbox::{Display, Drive};
use super::sierra::{Sierra, files_of};
use crate::interpreter::{Game, write_packed};
use desktop::Desktop;
use picture::Picture;

/// How long both get before the first step, which is time for DOSBox to start.
const START_SECONDS: f64 = 5.0;
/// DOSBox runs in real time, so a caret or a candle may be in any phase. `sci` takes a frame this
/// often in the second half of the wait before a shot, and any of them may match.
const FRAME_SECONDS: f64 = 0.05;
const MAX_FRAMES: usize = 60;
/// How long a busy machine may take to catch up, before a shot counts as different.
const PATIENCE: Duration = Duration::from_secs(3);
/// `sci` lets a game answer each input before the next.
const PAUSE_AFTER_INPUT: Duration = Duration::from_millis(400);

#[derive(Args)]
#[group(id = "screens")]
pub struct Options {
    /// The packed game whose screens are compared [default: the project tests/screen]
    #[arg(long, value_name = "DIR")]
    pub game: Option<PathBuf>,
    /// Its steps, or @ and a file of them. Without a shot, each expect takes one
    #[arg(long, value_name = "STEPS", requires = "game")]
    play: Option<String>,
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
    hide_pointer(&drive.root())?;
    let scratch = tempfile::tempdir()?;
    let mut frames = play_in_sci(&drive.root(), &steps, scratch.path())?.into_iter();

    sierra.install(&drive.root())?;
    fs::create_dir_all(&options.out)?;
    let desktop = Desktop::start()?;
    let lines = [sierra.program.into(), "pause".into()];
    let _dosbox = drive.start(&lines, Display::X11(&desktop.name))?;
    sleep(Duration::from_secs_f64(START_SECONDS));
    let (count, mut failures) = (frames.len(), 0);
    for (verb, rest) in &steps {
        if verb != "shot" {
            perform(&desktop, verb, rest).with_context(|| format!("`{verb} {rest}`"))?;
        } else if let Some(frames) = frames.next() {
            failures += usize::from(!shows_one_of(&desktop, &frames, rest, &options.out)?);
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
        if path.is_file() && (is_numbered || name == "RESOURCE.MAP") {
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
    let mut game: Game = sci_assets::build_project(&sci_assets::Disk, &project, None).resources;
    game.extend((outcome.resource_data()).map(|(id, data)| (id, data.to_vec())));
    let packed = tempfile::tempdir()?;
    write_packed(game, &packed.path().join("game"))?;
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

/// Gives the files of each shot's frames.
fn play_in_sci(game: &Path, steps: &[(String, String)], to: &Path) -> Result<Vec<Vec<PathBuf>>> {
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
    Ok(shots)
}

fn perform(desktop: &Desktop, verb: &str, rest: &str) -> Result<()> {
    match (verb, &rest.split_whitespace().collect::<Vec<_>>()[..]) {
        ("wait", _) => {
            sleep(Duration::try_from_secs_f64(rest.parse()?)?);
            return Ok(());
        }
        ("format" | "seed" | "clock" | "sound", _) => return Ok(()),
        ("key", _) => desktop.press(rest)?,
        ("type", _) => desktop.type_text(rest)?,
        ("click", [x, y, button @ ..]) => {
            desktop.click(x.parse()?, y.parse()?, button == ["right"])?
        }
        _ => bail!("this step cannot be played in DOSBox"),
    }
    sleep(PAUSE_AFTER_INPUT);
    Ok(())
}

/// Keeps the nearest pair of pictures, and reports where they differ.
fn shows_one_of(desktop: &Desktop, frames: &[PathBuf], name: &str, out: &Path) -> Result<bool> {
    let frames = frames.iter().map(|path| Picture::read(path));
    let mut frames = frames.collect::<Result<Vec<_>>>()?;
    frames.dedup();
    let (started, mut theirs) = (Instant::now(), desktop.picture()?);
    while !frames.contains(&theirs) && started.elapsed() < PATIENCE {
        sleep(Duration::from_secs_f64(FRAME_SECONDS));
        theirs = desktop.picture()?;
    }
    let nearest = frames
        .iter()
        .min_by_key(|it| it.differences(&theirs).count());
    let ours = nearest.context("a shot has no frame")?;
    let stem = Path::new(name).file_stem().unwrap_or_default().display();
    ours.write(&out.join(format!("{stem}.sci.png")))?;
    theirs.write(&out.join(format!("{stem}.sierra.png")))?;
    let (xs, ys): (Vec<_>, Vec<_>) = ours.differences(&theirs).unzip();
    if let (Some(left), Some(right), Some(top), Some(bottom)) =
        (xs.iter().min(), xs.iter().max(), ys.first(), ys.last())
    {
        let count = xs.len();
        eprintln!("{name}: {count} pixels differ, from {left},{top} to {right},{bottom}");
    }
    Ok(xs.is_empty())
}
