//! Everything outside the machine: display, input, clock, audio, streams and files.
//!
//! Time is virtual in both hosts: a tick passes when the program waits or has polled enough, and
//! input arrives only between ticks. The window host merely holds each tick back until it is due.
//! That is why a recording replays exactly.

mod clock;
mod console;
mod files;
mod headless;
mod input;
mod keys;
mod screen;
pub mod steps;
#[cfg(feature = "cli")]
#[allow(clippy::disallowed_methods, clippy::disallowed_types)]
mod system;

use sci_format::code_page::CodePage;

pub use clock::{DateTime, TICKS_PER_SECOND};
pub use console::{Capture, Console, Stream};
pub use files::{Files, MemoryFiles};
pub use headless::HeadlessHost;
pub use input::{Action, Button, Input, InputKind, Point, key, modifier};
pub use keys::Keystroke;
pub use sci_graphics::{Palette, Rgb};
pub use screen::{CURSOR_SIZE, Cursor, CursorImage, Frame, HEIGHT, WIDTH};
#[cfg(feature = "cli")]
pub use system::{HostOptions, Launch, SaveDirectory};

/// How many backward branches and calls the machine should run between two calls of
/// [`Host::heartbeat`]: about a millisecond's worth, so that a window stays responsive.
pub const HEARTBEAT_INTERVAL: u32 = 1 << 16;

/// Why the host ends a run.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum Stop {
    /// The window was closed or the steps ran out. Not an error.
    #[error("the run has ended")]
    Quit,
    /// An `expect` failed, there is no display, or a file could not be written.
    #[error("{0}")]
    Failed(String),
    /// The game does not listen to its steps any more. Worth a backtrace.
    #[error("the game has stopped waiting and polling, so the steps cannot go on")]
    Unresponsive,
}

/// What a running program can reach of the world.
pub trait Host {
    /// Tells the game's character set, before it starts. Fails if steps type what that lacks.
    fn set_code_page(&mut self, _code_page: CodePage) -> Result<(), Stop> {
        Ok(())
    }

    /// Shows a picture. The first call opens the window, if the host has one.
    fn present(&mut self, frame: &Frame) -> Result<(), Stop>;

    /// Shows a picture in the colours of a palette. By default it is shown in the nearest of EGA's.
    fn present_with(&mut self, frame: &Frame, palette: &Palette) -> Result<(), Stop> {
        match *palette == Palette::EGA && frame.iter().all(|&number| number < 16) {
            true => self.present(frame),
            false => self.present(&screen::reduce(frame, palette)),
        }
    }

    /// Sets the pointer's shape; `None` hides it.
    fn set_cursor(&mut self, cursor: Option<Cursor>);

    /// Sets a shape of any size, in the colours of whatever picture is shown; `palette` has them as
    /// they are. By default, the part around its hot spot is shown in the nearest of EGA's.
    fn set_cursor_image(&mut self, image: CursorImage, palette: &Palette) {
        self.set_cursor(Some(image.reduced(palette)));
    }

    /// Where the pointer is, in screen coordinates.
    fn pointer(&self) -> Point;

    fn move_pointer(&mut self, to: Point);

    /// The [`modifier`] keys that are held now.
    fn modifiers(&self) -> u16;

    /// Takes the oldest input whose [`InputKind::bit`] is in `mask`. Polling lets a little time
    /// pass, so a loop around this call needs no wait of its own.
    fn poll_input(&mut self, mask: u16) -> Result<Option<Input>, Stop>;

    /// Ticks since the start. Looking lets no time pass.
    fn ticks(&self) -> u64;

    /// Ticks since the start, for a program that asks. This lets a little time pass.
    fn poll_clock(&mut self) -> Result<u64, Stop>;

    /// Returns once `ticks` more ticks have begun. Waiting for none counts as polling.
    fn wait(&mut self, ticks: u64) -> Result<(), Stop>;

    fn date_time(&self) -> DateTime;

    /// To be called every [`HEARTBEAT_INTERVAL`], however busy the program is.
    fn heartbeat(&mut self) -> Result<(), Stop>;

    /// Keeps the window alive while the machine is stopped; call it many times a second.
    /// No time passes for the game.
    fn idle(&mut self) -> Result<(), Stop> {
        Ok(())
    }

    /// The sound driver. The host runs it at every tick, whatever the program is doing.
    fn sound(&mut self) -> &mut sci_audio::Player;

    /// Reports a whole text (a message, a label, the status line) that was put on the screen.
    fn text_shown(&mut self, text: &str);

    /// Writes to standard output or standard error.
    fn write(&mut self, stream: Stream, bytes: &[u8]) -> std::io::Result<()>;

    /// A line of standard input with its line end, or nothing at the end of the input.
    fn read_line(&mut self) -> std::io::Result<Vec<u8>>;

    /// The streams themselves, for a debugger: what it writes is not the program's output.
    fn console(&mut self) -> &mut Console;

    /// The only files that a program may reach.
    fn files(&mut self) -> &mut dyn Files;

    /// To be called once when the program has ended, for any reason. Flushes what is buffered,
    /// and fails if a step that is left over does.
    fn finish(&mut self) -> Result<(), Stop>;
}

impl Stop {
    fn cannot_write(path: &std::path::Path, error: impl std::fmt::Display) -> Self {
        Self::Failed(format!("cannot write {}: {error}", path.display()))
    }
}
