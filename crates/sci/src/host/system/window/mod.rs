//! The host for people: the headless host held to real time, with a window and speakers.

mod display;
mod keyboard;
mod speakers;
mod viewport;

use std::io;
use std::time::{Duration, Instant};

use sci_audio::Player;

use self::display::Display;
use self::speakers::Speakers;
use crate::host::clock::Poll;
use crate::host::*;

const TICK: Duration = Duration::from_nanos(1_000_000_000 / TICKS_PER_SECOND);
/// Time lost beyond this is given up, or a game would race after every hitch.
const MAX_LAG: Duration = Duration::from_millis(100);

pub(super) struct WindowHost {
    inner: HeadlessHost,
    title: String,
    display: Option<Display>,
    speakers: Option<Speakers>,
    /// When the next tick is due.
    due: Instant,
    last_serviced: Instant,
}

impl WindowHost {
    pub fn new(inner: HeadlessHost, title: &str) -> Self {
        let now = Instant::now();
        Self {
            inner,
            title: title.into(),
            display: None,
            speakers: None,
            due: now + TICK,
            last_serviced: now,
        }
    }

    /// Shows the picture, and collects the player's actions until `deadline`.
    fn service(&mut self, deadline: Instant) -> Result<(), Stop> {
        // A failure stays in the buffer for the next write to find.
        let _ = self.inner.console.flush();
        match &mut self.display {
            Some(display) => display.service(self.inner.picture(), deadline)?,
            None => std::thread::sleep(deadline.saturating_duration_since(Instant::now())),
        }
        self.last_serviced = Instant::now();
        Ok(())
    }

    fn stop_if_closed(&mut self) -> Result<(), Stop> {
        match &self.display {
            Some(display) if display.is_closed() => Err(self.inner.stop(Stop::Quit)),
            _ => Ok(()),
        }
    }

    fn tick(&mut self) -> Result<(), Stop> {
        self.service(self.due)?;
        if self.due.elapsed() > MAX_LAG && !self.follows_real_time() {
            self.due = Instant::now();
        }
        self.due += TICK;
        if self.speakers.is_none() && self.inner.player.is_playing() {
            self.speakers = Some(Speakers::open());
        }
        let heard = self.speakers.as_ref().is_some_and(Speakers::work);
        if let (Some(samples), Some(speakers)) = (self.inner.tick(heard)?, &self.speakers) {
            speakers.play(&samples);
        }
        for action in self
            .display
            .as_mut()
            .map(Display::take_actions)
            .unwrap_or_default()
        {
            if action != Action::Move(self.inner.pointer()) {
                self.inner.act(action)?;
            }
        }
        self.stop_if_closed()
    }

    /// A console program may time its own work, so its clock keeps up with the real one, unless
    /// that would spoil a recording.
    fn follows_real_time(&self) -> bool {
        self.display.is_none() && self.inner.recorder.is_none()
    }

    fn catch_up(&mut self) -> Result<(), Stop> {
        while self.follows_real_time() && self.due <= Instant::now() {
            self.tick()?;
        }
        Ok(())
    }

    fn poll(&mut self, poll: Poll) -> Result<(), Stop> {
        if self.inner.clock.poll(poll) {
            self.tick()
        } else {
            Ok(())
        }
    }
}

impl Host for WindowHost {
    fn set_code_page(&mut self, code_page: CodePage) -> Result<(), Stop> {
        self.inner.set_code_page(code_page)
    }

    fn present(&mut self, frame: &Frame) -> Result<(), Stop> {
        self.present_with(frame, &Palette::EGA)
    }

    fn present_with(&mut self, frame: &Frame, palette: &Palette) -> Result<(), Stop> {
        if self.display.is_none() {
            self.display = Some(Display::open(&self.title).map_err(|stop| self.inner.stop(stop))?);
        }
        self.inner.present_with(frame, palette)
    }

    fn set_cursor(&mut self, cursor: Option<Cursor>) {
        self.inner.set_cursor(cursor);
    }

    fn set_cursor_image(&mut self, image: crate::host::CursorImage, palette: &Palette) {
        self.inner.set_cursor_image(image, palette);
    }

    fn pointer(&self) -> Point {
        self.inner.pointer()
    }

    fn move_pointer(&mut self, to: Point) {
        self.inner.move_pointer(to);
        if let Some(display) = &self.display {
            display.move_pointer(to.on_screen());
        }
    }

    fn modifiers(&self) -> u16 {
        self.inner.modifiers()
    }

    fn poll_input(&mut self, mask: u16) -> Result<Option<Input>, Stop> {
        let input = self.inner.take_input(mask);
        if input.is_none() {
            self.poll(Poll::Idle)?;
        }
        Ok(input)
    }

    fn ticks(&self) -> u64 {
        self.inner.ticks()
    }

    fn poll_clock(&mut self) -> Result<u64, Stop> {
        if self.follows_real_time() {
            self.catch_up()?
        } else {
            self.poll(Poll::Time)?
        }
        Ok(self.ticks())
    }

    fn wait(&mut self, ticks: u64) -> Result<(), Stop> {
        self.catch_up()?;
        if ticks == 0 {
            return self.poll(Poll::Idle);
        }
        (0..ticks).try_for_each(|_| self.tick())
    }

    fn date_time(&self) -> DateTime {
        self.inner.date_time()
    }

    fn heartbeat(&mut self) -> Result<(), Stop> {
        if self.last_serviced.elapsed() < MAX_LAG {
            return Ok(());
        }
        self.service(Instant::now())?;
        self.stop_if_closed()
    }

    fn idle(&mut self) -> Result<(), Stop> {
        self.service(Instant::now())?;
        self.due = Instant::now() + TICK;
        self.stop_if_closed()
    }

    fn sound(&mut self) -> &mut Player {
        self.inner.sound()
    }

    fn text_shown(&mut self, text: &str) {
        self.inner.text_shown(text);
    }

    fn write(&mut self, stream: Stream, bytes: &[u8]) -> io::Result<()> {
        self.inner.write(stream, bytes)
    }

    fn read_line(&mut self) -> io::Result<Vec<u8>> {
        self.service(Instant::now()).map_err(io::Error::other)?;
        self.inner.read_line()
    }

    fn console(&mut self) -> &mut Console {
        self.inner.console()
    }

    fn files(&mut self) -> &mut dyn Files {
        self.inner.files()
    }

    fn finish(&mut self) -> Result<(), Stop> {
        (self.display, self.speakers) = (None, None);
        self.inner.finish()
    }
}
