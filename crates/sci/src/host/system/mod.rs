//! The parts of a host that reach the system: its window, speakers, clock, disk and streams.

mod options;
mod recorder;
mod save_directory;
pub(super) mod shot;
mod streams;
mod wav;
mod window;

pub use options::{HostOptions, Launch};
pub use save_directory::SaveDirectory;

use super::steps::Steps;

impl Steps {
    /// Reads the argument of `--play`: steps, or `@` and the name of a file of them.
    pub fn from_argument(argument: &str) -> Result<Self, String> {
        let read = match argument.strip_prefix('@') {
            None => Self::parse(argument, None),
            Some(path) => std::fs::read(path)
                .map_err(|error| format!("cannot read {path}: {error}"))
                .and_then(|bytes| Self::from_file(path, bytes)),
        };
        read.map_err(|message| sci_format::printable(&message).into_owned())
    }
}
