//! The host with no window: it runs as fast as it can, and the same every time.

use std::io;
use std::path::Path;

use chrono::NaiveDateTime;
use sci_audio::{Device, Player, SAMPLES_PER_TICK};
use sci_format::code_page::CodePage;
use sci_format::printable;

use super::clock::{Clock, HEADLESS_START, Poll};
use super::input::Controls;
use super::steps::{Playback, Request, Steps};
use super::*;

/// Steps fail after this many heartbeats within one tick: over 250 million branches and calls,
/// which would have kept a PC of 1988 busy for hours.
const MAX_HEARTBEATS_PER_TICK: u32 = 4096;

/// Keeps what the player does.
pub(super) trait ActionLog {
    fn record(&mut self, tick: u64, action: Action) -> Result<(), Stop>;
    /// The run ends at `tick`.
    fn finish(&mut self, tick: u64) -> Result<(), Stop>;
}

/// Keeps the sound of each tick.
pub(super) trait SoundLog {
    fn write(&mut self, samples: &[i16]) -> Result<(), Stop>;
    fn finish(&mut self) -> Result<(), Stop>;
}

pub struct HeadlessHost {
    pub(super) console: Console,
    files: Box<dyn Files>,
    frame: Box<Frame>,
    palette: Palette,
    cursor: Option<CursorImage>,
    controls: Controls,
    pub(super) clock: Clock,
    pub(super) start: NaiveDateTime,
    pub(super) player: Player,
    playback: Option<Playback>,
    pub(super) recorder: Option<Box<dyn ActionLog>>,
    pub(super) wav: Option<Box<dyn SoundLog>>,
    pub(super) transcript: bool,
    heartbeats: u32,
    /// The host ended the run, rather than the program.
    stopped: bool,
}

impl HeadlessHost {
    pub fn new(console: Console, files: impl Files + 'static) -> Self {
        Self {
            console,
            files: Box::new(files),
            frame: Box::new([0; WIDTH * HEIGHT]),
            palette: Palette::EGA,
            cursor: None,
            controls: Controls::new(),
            clock: Clock::default(),
            start: HEADLESS_START,
            player: Player::new(Device::default()),
            playback: None,
            recorder: None,
            wav: None,
            transcript: false,
            heartbeats: 0,
            stopped: false,
        }
    }

    /// A host for tests: no input, files in memory, and both streams in the returned capture.
    pub fn captured() -> (Self, Capture) {
        let output = Capture::default();
        let console = Console::captured(b"", &output, &output);
        (Self::new(console, MemoryFiles::default()), output)
    }

    /// Plays the steps, and ends the run when they do.
    pub fn with_steps(mut self, steps: Steps) -> Self {
        self.start = steps.clock.unwrap_or(self.start);
        self.player = Player::new(steps.device.unwrap_or_default());
        self.playback = Some(Playback::new(steps));
        self
    }

    /// Prints all text shown to standard output.
    pub fn with_transcript(mut self) -> Self {
        self.transcript = true;
        self
    }

    pub fn push_input(&mut self, input: Input) {
        self.controls.push(input);
    }

    /// The picture last presented.
    pub fn frame(&self) -> &Frame {
        &self.frame
    }

    /// That of the picture last presented.
    pub fn palette(&self) -> &Palette {
        &self.palette
    }

    /// The picture as a player sees it, with the pointer.
    pub fn picture(&self) -> Vec<Rgb> {
        screen::with_pointer(
            &self.frame,
            &self.palette,
            self.cursor.as_ref(),
            self.controls.pointer,
        )
    }

    pub(super) fn take_input(&mut self, mask: u16) -> Option<Input> {
        self.controls.take(mask)
    }

    pub(super) fn act(&mut self, action: Action) -> Result<(), Stop> {
        if !self.controls.can(action) {
            return Ok(());
        }
        self.controls.apply(action);
        self.recorder
            .as_mut()
            .map_or(Ok(()), |recorder| recorder.record(self.clock.ticks, action))
    }

    /// Lets a tick pass, and returns its sound if it is recorded or `heard`.
    pub(super) fn tick(&mut self, heard: bool) -> Result<Option<[i16; SAMPLES_PER_TICK]>, Stop> {
        self.clock.tick();
        self.heartbeats = 0;
        self.player.tick();
        let samples = (heard || self.wav.is_some()).then(|| self.player.render());
        if let (Some(wav), Some(samples)) = (&mut self.wav, &samples) {
            wav.write(samples)?;
        }
        self.run_steps().map_err(|stop| self.stop(stop))?;
        Ok(samples)
    }

    pub(super) fn stop(&mut self, stop: Stop) -> Stop {
        self.stopped = true;
        self.playback = None;
        stop
    }

    fn run_steps(&mut self) -> Result<(), Stop> {
        while let Some(playback) = &mut self.playback {
            match playback.next(self.clock.ticks, &self.controls)? {
                Some(Request::Act(action)) => self.act(action)?,
                Some(Request::Shot(path)) => self
                    .shoot(&path)
                    .map_err(|error| Stop::cannot_write(&path, error))?,
                None => break,
            }
        }
        Ok(())
    }

    /// Where there is no disk, a screenshot goes among the program's files.
    fn shoot(&mut self, path: &Path) -> io::Result<()> {
        let png = screen::to_png(&self.picture())?;
        #[cfg(feature = "cli")]
        return super::system::shot::write(path, &png);
        #[cfg(not(feature = "cli"))]
        self.files.write(&path.to_string_lossy(), &png)
    }

    fn poll(&mut self, poll: Poll) -> Result<(), Stop> {
        if self.clock.poll(poll) {
            self.wait(1)
        } else {
            Ok(())
        }
    }
}

impl Host for HeadlessHost {
    fn set_code_page(&mut self, code_page: CodePage) -> Result<(), Stop> {
        self.controls.code_page = code_page;
        let playback = self.playback.as_mut();
        playback.map_or(Ok(()), |it| {
            it.set_code_page(code_page).map_err(Stop::Failed)
        })
    }

    fn present(&mut self, frame: &Frame) -> Result<(), Stop> {
        self.present_with(frame, &Palette::EGA)
    }

    fn present_with(&mut self, frame: &Frame, palette: &Palette) -> Result<(), Stop> {
        self.frame.copy_from_slice(frame);
        self.palette.clone_from(palette);
        Ok(())
    }

    fn set_cursor(&mut self, cursor: Option<Cursor>) {
        self.cursor = cursor.map(CursorImage::from);
    }

    fn set_cursor_image(&mut self, image: CursorImage, _: &Palette) {
        self.cursor = Some(image);
    }

    fn pointer(&self) -> Point {
        self.controls.pointer
    }

    fn move_pointer(&mut self, to: Point) {
        self.controls.pointer = to.on_screen();
    }

    fn modifiers(&self) -> u16 {
        self.controls.held
    }

    fn poll_input(&mut self, mask: u16) -> Result<Option<Input>, Stop> {
        let input = self.take_input(mask);
        if input.is_none() {
            self.poll(Poll::Idle)?;
        }
        Ok(input)
    }

    fn ticks(&self) -> u64 {
        self.clock.ticks
    }

    fn poll_clock(&mut self) -> Result<u64, Stop> {
        self.poll(Poll::Time)?;
        Ok(self.clock.ticks)
    }

    fn wait(&mut self, ticks: u64) -> Result<(), Stop> {
        if ticks == 0 {
            return self.poll(Poll::Idle);
        }
        (0..ticks).try_for_each(|_| self.tick(false).map(drop))
    }

    fn date_time(&self) -> DateTime {
        DateTime::after(self.start, self.clock.ticks)
    }

    fn heartbeat(&mut self) -> Result<(), Stop> {
        self.heartbeats = self.heartbeats.saturating_add(1);
        if self.playback.is_some() && self.heartbeats > MAX_HEARTBEATS_PER_TICK {
            return Err(self.stop(Stop::Unresponsive));
        }
        Ok(())
    }

    fn sound(&mut self) -> &mut Player {
        &mut self.player
    }

    fn text_shown(&mut self, text: &str) {
        if let Some(playback) = &mut self.playback {
            playback.text_shown(text);
        }
        if self.transcript && !text.trim().is_empty() {
            let line = text.trim_end().replace("\r\n", "\n").replace('\r', "\n") + "\n";
            let line = printable(&line);
            // Output that cannot be written stays in the buffer, and `finish` reports it.
            self.transcript = self.console.write(Stream::Output, line.as_bytes()).is_ok();
        }
    }

    fn write(&mut self, stream: Stream, bytes: &[u8]) -> io::Result<()> {
        if let (Some(playback), Stream::Output) = (&mut self.playback, stream) {
            playback.text_printed(bytes);
        }
        self.console.write(stream, bytes)
    }

    fn read_line(&mut self) -> io::Result<Vec<u8>> {
        self.console.read_line()
    }

    fn console(&mut self) -> &mut Console {
        &mut self.console
    }

    fn files(&mut self) -> &mut dyn Files {
        &mut *self.files
    }

    fn finish(&mut self) -> Result<(), Stop> {
        self.playback
            .iter_mut()
            .for_each(Playback::keep_only_checks);
        let checked = self.run_steps().or_else(|stop| {
            if stop == Stop::Quit {
                Ok(())
            } else {
                Err(stop)
            }
        });
        self.playback = None;
        // A program that ended by itself needs the rest of this tick to do so in a replay.
        let end = self.clock.ticks + u64::from(!self.stopped);
        let recorded = self
            .recorder
            .as_mut()
            .map_or(Ok(()), |recorder| recorder.finish(end));
        let heard = self.wav.as_mut().map_or(Ok(()), |wav| wav.finish());
        let flushed = match self.console.flush() {
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
                Err(Stop::Failed(format!("cannot write the output: {error}")))
            }
            _ => Ok(()),
        };
        checked.and(recorded).and(heard).and(flushed)
    }
}
