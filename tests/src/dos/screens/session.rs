//! A game in Sierra's interpreter on a virtual display, played in real time.

use std::thread::sleep;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail, ensure};
use sci_format::profile::Art;

use super::desktop::Desktop;
use super::picture::Picture;
use crate::dos::batch::ENDED;
use crate::dos::dosbox::{Display, DosBox, Drive};
use crate::dos::sierra::Sierra;

/// How long a game gets before the first step, which is time for DOSBox to start.
pub const START_SECONDS: f64 = 5.0;
/// DOSBox runs in real time, so a caret or a candle may be in any phase. A shot is therefore
/// compared with frames that were taken this often, and any of them may match.
pub const FRAME_SECONDS: f64 = 0.05;
/// How long a shot of another build is filmed.
const FILM_SECONDS: f64 = 1.0;
/// How long the game may take to catch up, before a shot counts as different.
const CATCH_UP_SECONDS: f64 = 3.0;
/// `sci` lets a game answer each input before the next.
const INPUT_SECONDS: f64 = 0.4;

/// The fields end in this order.
pub struct Session {
    _dosbox: DosBox,
    desktop: Desktop,
    drive: Drive,
    is_ega: bool,
    /// What every wait is multiplied by.
    patience: f64,
}

impl Session {
    /// The drive holds the game.
    pub fn start(sierra: &Sierra, drive: Drive, patience: u8) -> Result<Self> {
        sierra.install(&drive.root())?;
        let desktop = Desktop::start()?;
        let lines = [
            sierra.program.into(),
            format!("echo . > {ENDED}"),
            "pause".into(),
        ];
        let session = Self {
            _dosbox: drive.start(&lines, Display::X11(&desktop.name))?,
            desktop,
            drive,
            is_ega: sierra.target.profile().art == Art::Ega,
            patience: patience.into(),
        };
        session.wait(START_SECONDS)?;
        Ok(session)
    }

    fn wait(&self, seconds: f64) -> Result<()> {
        sleep(Duration::try_from_secs_f64(seconds * self.patience)?);
        Ok(())
    }

    fn picture(&self) -> Result<Picture> {
        // Two builds that fail alike would otherwise show equal screens.
        ensure!(
            !self.drive.root().join(ENDED).exists(),
            "the interpreter ended before a shot"
        );
        let picture = self.desktop.picture()?;
        Ok(if self.is_ega {
            picture.in_ega_colours()
        } else {
            picture
        })
    }

    pub fn perform(&self, verb: &str, rest: &str) -> Result<()> {
        let desktop = &self.desktop;
        let perform = || {
            match (verb, &rest.split_whitespace().collect::<Vec<_>>()[..]) {
                ("wait", _) => return self.wait(rest.parse()?),
                ("format" | "seed" | "clock" | "sound", _) => return Ok(()),
                ("key", _) => desktop.press(rest)?,
                ("type", _) => desktop.type_text(rest)?,
                ("move", [x, y]) => desktop.point_at(x.parse()?, y.parse()?)?,
                ("click", [x, y, button @ ..]) => {
                    desktop.click(x.parse()?, y.parse()?, button == ["right"])?
                }
                _ => bail!("this step cannot be played in DOSBox"),
            }
            self.wait(INPUT_SECONDS)
        };
        perform().with_context(|| format!("`{verb} {rest}`"))
    }

    /// Plays the steps, and gives each shot's frames.
    pub fn film(&self, steps: &[(String, String)]) -> Result<Vec<Vec<Picture>>> {
        let mut shots = Vec::new();
        for (verb, rest) in steps {
            if verb != "shot" {
                self.perform(verb, rest)?;
                continue;
            }
            let mut frames = Vec::new();
            for _ in 0..(FILM_SECONDS / FRAME_SECONDS) as usize {
                frames.push(self.picture()?);
                frames.dedup();
                self.wait(FRAME_SECONDS)?;
            }
            shots.push(frames);
        }
        Ok(shots)
    }

    /// Gives the screen as soon as it is one of the frames, or when time is up.
    pub fn wait_for_one_of(&self, frames: &[Picture]) -> Result<Picture> {
        let started = Instant::now();
        loop {
            let shown = self.picture()?;
            let is_late = started.elapsed().as_secs_f64() > CATCH_UP_SECONDS * self.patience;
            if is_late || frames.contains(&shown) {
                return Ok(shown);
            }
            sleep(Duration::from_secs_f64(FRAME_SECONDS));
        }
    }
}
