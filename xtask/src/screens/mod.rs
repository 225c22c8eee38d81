//! `cargo xtask screens`: plays the same steps in `sci` and in ScummVM, and compares the shots.

mod cards;
mod frames;
pub mod gallery;

use std::fs::{self, File};
use std::io::BufReader;
use std::path::{self, Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use sci_format::cursor::Cursor;
use sci_format::resource::{Kind, ResourceId, Resources, loose};
use sci_graphics::{HEIGHT, Point, Rect, WIDTH};

/// ScummVM runs in real time, so a caret or a candle may be in any phase when its shot is taken.
/// `sci` therefore takes a shot this often during the wait before, and the nearest counts.
const FRAME_SECONDS: f64 = 0.05;
const MAX_FRAMES: usize = 60;

#[derive(clap::Args)]
pub struct Options {
    /// The game, as for sci
    #[arg(required = true, value_name = "DIR")]
    folders: Vec<PathBuf>,
    /// Steps, or @ and a file of them. Start with a wait of 6 seconds, for ScummVM
    #[arg(long, value_name = "STEPS")]
    play: String,
    /// A program that takes folders and --play, and plays the steps in ScummVM
    #[arg(long, value_name = "FILE")]
    runner: PathBuf,
    #[command(flatten)]
    places: Places,
}

#[derive(clap::Args)]
struct Places {
    /// Where the shots go
    #[arg(long, value_name = "DIR", default_value = "target/screens")]
    out: PathBuf,
    /// Use the sc and sci in this folder, instead of building them
    #[arg(long, value_name = "DIR")]
    binaries: Option<PathBuf>,
}

impl Places {
    fn binary(&self, name: &str) -> Result<PathBuf> {
        let folder = match &self.binaries {
            Some(folder) => path::absolute(folder)?,
            None => crate::release::build([name])?,
        };
        Ok(folder.join(name))
    }
}

/// Both players, and the folder that gets a subfolder of shots for each.
struct Players<'a> {
    sci: &'a Path,
    runner: &'a Path,
    scratch: &'a Path,
    /// Whether the frames of windows and menus may differ as they are known to.
    excuses_frames: bool,
}

pub fn run(options: &Options) -> Result<()> {
    let (sci, scratch) = (&options.places.binary("sci")?, &options.places.out);
    let steps = match options.play.strip_prefix('@') {
        Some(file) => fs::read_to_string(file).with_context(|| format!("cannot read {file}"))?,
        None => options.play.clone(),
    };
    let runner = &options.runner;
    Players {
        sci,
        runner,
        scratch,
        excuses_frames: true,
    }
    .compare(&options.folders, &steps)
}

impl Players<'_> {
    fn compare(&self, game: &[PathBuf], steps: &str) -> Result<()> {
        let lines = steps
            .lines()
            .filter(|line| !line.trim_start().starts_with('#'));
        let steps: Vec<_> = (lines.flat_map(|line| line.split(';')).map(str::trim))
            .filter(|step| !step.is_empty() && !step.starts_with("expect "))
            .collect();
        let mut game: Vec<_> = game.iter().map(path::absolute).collect::<Result<_, _>>()?;
        game.push(self.hide_pointer(&game)?);
        let (ours, theirs) = (
            fresh(self.scratch, "sci-shots")?,
            fresh(self.scratch, "scummvm-shots")?,
        );

        let (with_frames, shots) = add_frames(&steps);
        ensure!(!shots.is_empty(), "the steps take no shot");
        fs::write(ours.join("steps"), with_frames.join("\n"))?;
        let mut sci = Command::new(self.sci);
        sci.args(&game)
            .args(["--save-dir", "saves", "--play", "@steps"]);
        succeed(sci.current_dir(&ours))?;
        let mut runner = Command::new(path::absolute(self.runner)?);
        runner.args(&game).args(["--play", &steps.join(";")]);
        succeed(runner.current_dir(&theirs))?;

        let mut equal = 0;
        for shot in &shots {
            let wrong = shot.nearest_frame(&ours, &theirs, self.excuses_frames)?;
            match wrong
                .iter()
                .map(|&at| Rect::sized(at, 1, 1))
                .reduce(Rect::hull)
            {
                None => equal += 1,
                Some(Rect {
                    left,
                    top,
                    right,
                    bottom,
                }) => {
                    let (name, count) = (shot.name, wrong.len());
                    println!(
                        "{name}: {count} pixels differ, from {left},{top} to {right},{bottom}"
                    );
                }
            }
        }
        let (count, folder) = (shots.len(), self.scratch.display());
        println!("{equal} of {count} shots are equal; they are in {folder}");
        ensure!(equal == count, "sci and ScummVM show different screens");
        Ok(())
    }

    /// A folder that replaces each of the game's cursors by an invisible one.
    fn hide_pointer(&self, game: &[PathBuf]) -> Result<PathBuf> {
        let folder = fresh(self.scratch, "no-pointer")?;
        for number in Resources::open(game)?.numbers(Kind::Cursor) {
            write_resource(&folder, Kind::Cursor, number, &Cursor::default().write())?;
        }
        Ok(folder)
    }
}

struct Shot<'a> {
    name: &'a str,
    /// What `sci` showed just before.
    frames: Vec<String>,
}

impl Shot<'_> {
    /// Keeps that frame under the shot's name, and returns the pixels in which it differs.
    fn nearest_frame(
        &self,
        ours: &Path,
        theirs: &Path,
        excuses_frames: bool,
    ) -> Result<Vec<Point>> {
        let (wanted, kept) = (read_png(&theirs.join(self.name))?, ours.join(self.name));
        let differences_of = |file: &Path| -> Result<_> {
            let shown = read_png(file)?;
            let mut wrong = differences(&shown, &wanted);
            wrong.retain(|&at| !(excuses_frames && frames::is_on_frame(at, [&shown, &wanted])));
            Ok(wrong)
        };
        let mut least = differences_of(&kept)?;
        for frame in self.frames.iter().map(|name| ours.join(name)) {
            if !least.is_empty() {
                let wrong = differences_of(&frame)?;
                if wrong.len() < least.len() {
                    least = wrong;
                    fs::copy(&frame, &kept)?;
                }
            }
            fs::remove_file(frame)?;
        }
        Ok(least)
    }
}

/// Cuts the end of each wait that precedes a shot into frames.
fn add_frames<'a>(steps: &[&'a str]) -> (Vec<String>, Vec<Shot<'a>>) {
    let (mut out, mut shots) = (Vec::<String>::new(), Vec::new());
    for step in steps {
        if let Some(name) = step.strip_prefix("shot ") {
            let seconds = (out.last()).and_then(|last| last.strip_prefix("wait ")?.parse().ok());
            let seconds: f64 = seconds.inspect(|_| drop(out.pop())).unwrap_or(0.0);
            // The first half is left out, lest a game that has not yet reacted pass for one that has.
            let count = ((seconds / 2.0 / FRAME_SECONDS) as usize).min(MAX_FRAMES);
            out.push(format!(
                "wait {:.3}",
                seconds - count as f64 * FRAME_SECONDS
            ));
            let frames: Vec<_> = (0..count)
                .map(|index| format!("{name}.{index}.png"))
                .collect();
            out.extend(
                frames
                    .iter()
                    .map(|frame| format!("shot {frame}; wait {FRAME_SECONDS}")),
            );
            shots.push(Shot { name, frames });
        }
        out.push(step.to_string());
    }
    (out, shots)
}

fn differences(ours: &[u8], theirs: &[u8]) -> Vec<Point> {
    let pixels = ours.chunks(3).zip(theirs.chunks(3)).enumerate();
    (pixels.filter(|(_, (a, b))| a != b))
        .map(|(at, _)| Point::new((at % WIDTH) as i32, (at / WIDTH) as i32))
        .collect()
}

/// Red, green and blue of each pixel of a shot.
fn read_png(path: &Path) -> Result<Vec<u8>> {
    let read = || -> Result<_> {
        let mut decoder = png::Decoder::new(BufReader::new(File::open(path)?));
        decoder.set_transformations(png::Transformations::normalize_to_color8());
        let mut pixels = vec![0; 3 * WIDTH * HEIGHT];
        let size = decoder.read_info()?.next_frame(&mut pixels)?.buffer_size();
        ensure!(size == pixels.len(), "it is not a screen in colour");
        Ok(pixels)
    };
    read().with_context(|| format!("cannot read {}", path.display()))
}

/// An empty folder.
fn fresh(parent: &Path, name: &str) -> Result<PathBuf> {
    let folder = path::absolute(parent.join(name))?;
    if folder.exists() {
        fs::remove_dir_all(&folder)?;
    }
    fs::create_dir_all(&folder)?;
    Ok(folder)
}

fn write_resource(folder: &Path, kind: Kind, number: u16, data: &[u8]) -> Result<()> {
    let name = ResourceId::new(kind, number).file_name();
    Ok(fs::write(folder.join(name), loose::write(kind, data))?)
}

fn succeed(command: &mut Command) -> Result<()> {
    let program = command.get_program().display().to_string();
    let status = (command.status()).with_context(|| format!("cannot start {program}"))?;
    ensure!(status.success(), "{program} ended with {status}");
    Ok(())
}
