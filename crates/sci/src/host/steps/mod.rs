//! The step language of `--play` and `--record`.

mod parse;
mod run;

use std::path::PathBuf;

use chrono::NaiveDateTime;
use sci_audio::Device;

pub(super) use run::{Playback, Request};

use super::{Action, InputKind};

/// The newest version of the language, which recordings name in their `format` step.
pub(super) const FORMAT: u32 = 1;
pub(super) const CLOCK_FORMAT: &str = "%Y-%m-%dT%H:%M:%S";
pub(super) const DEVICES: [(&str, Device); 2] =
    [("adlib", Device::AdLib), ("speaker", Device::Speaker)];

/// Steps that have been read, and the conditions that they ask for.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Steps {
    pub(super) seed: Option<u64>,
    pub(super) clock: Option<NaiveDateTime>,
    pub(super) device: Option<Device>,
    steps: Vec<Step>,
    /// Each character outside ASCII that is typed, and where first.
    letters: Vec<(char, String)>,
    /// The name and bytes of a file that is not Unicode, to be read again in the game's code page.
    eight_bit: Option<(String, Vec<u8>)>,
}

/// `key`, `type` and `click` are each read as several of these.
#[derive(Debug, Clone, PartialEq)]
enum Step {
    Wait(u64),
    Act(Action),
    /// Gives the game time to take the input of this kind, and to answer it.
    Settle(InputKind),
    Shot(PathBuf),
    Expect {
        text: String,
        place: String,
    },
}

pub(super) fn parse_device(name: &str) -> Result<Device, String> {
    let found = DEVICES.iter().find(|(known, _)| *known == name);
    found
        .map(|&(_, device)| device)
        .ok_or_else(|| format!("`{name}` is not adlib or speaker"))
}

/// Text is compared without regard to how it is spaced or wrapped.
fn single_spaced(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}
