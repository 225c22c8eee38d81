//! The host with no window: a virtual clock, and the same run every time.

use std::collections::VecDeque;
use std::io;

use super::*;

/// A program that polls without waiting sees a tick go by after this many polls.
const POLLS_PER_TICK: u32 = 32;

pub struct HeadlessHost {
    console: Console,
    files: Box<dyn Files>,
    frame: Box<Frame>,
    cursor: Option<Cursor>,
    pointer: Point,
    inputs: VecDeque<Input>,
    ticks: u64,
    polls: u32,
    shown: Vec<String>,
}

impl HeadlessHost {
    pub fn new(console: Console, files: impl Files + 'static) -> Self {
        Self {
            console,
            files: Box::new(files),
            frame: Box::new([0; WIDTH * HEIGHT]),
            cursor: None,
            pointer: Point { x: 160, y: 100 },
            inputs: VecDeque::new(),
            ticks: 0,
            polls: 0,
            shown: Vec::new(),
        }
    }

    /// A host for tests: no input, files in memory, and both streams in the returned capture.
    pub fn captured() -> (Self, Capture) {
        let output = Capture::default();
        let console = Console::captured(b"", &output, &output);
        (Self::new(console, MemoryFiles::default()), output)
    }

    pub fn push_input(&mut self, input: Input) {
        self.inputs.push_back(input);
    }

    /// The picture last presented.
    pub fn frame(&self) -> &Frame {
        &self.frame
    }
}

impl Host for HeadlessHost {
    fn present(&mut self, frame: &Frame) -> Result<(), Stop> {
        *self.frame = *frame;
        Ok(())
    }

    fn set_cursor(&mut self, cursor: Option<Cursor>) {
        self.cursor = cursor;
    }

    fn pointer(&self) -> Point {
        self.pointer
    }

    fn move_pointer(&mut self, to: Point) {
        self.pointer = to;
    }

    fn modifiers(&self) -> u16 {
        0
    }

    fn poll_input(&mut self, mask: u16) -> Result<Option<Input>, Stop> {
        self.poll_clock()?;
        let index = self
            .inputs
            .iter()
            .position(|input| input.kind.bit() & mask != 0);
        Ok(index.and_then(|index| self.inputs.remove(index)))
    }

    fn ticks(&self) -> u64 {
        self.ticks
    }

    fn poll_clock(&mut self) -> Result<u64, Stop> {
        self.polls += 1;
        if self.polls == POLLS_PER_TICK {
            self.wait(1)?;
        }
        Ok(self.ticks)
    }

    fn wait(&mut self, ticks: u64) -> Result<(), Stop> {
        if ticks > 0 {
            self.polls = 0;
        }
        self.ticks += ticks;
        Ok(())
    }

    fn date_time(&self) -> DateTime {
        let seconds = self.ticks / TICKS_PER_SECOND + 12 * 3600;
        DateTime {
            year: 1990,
            month: 1,
            day: 1,
            hour: (seconds / 3600 % 24) as u8,
            minute: (seconds / 60 % 60) as u8,
            second: (seconds % 60) as u8,
        }
    }

    fn heartbeat(&mut self) -> Result<(), Stop> {
        Ok(())
    }

    fn text_shown(&mut self, text: &str) {
        self.shown.push(text.to_owned());
    }

    fn write(&mut self, stream: Stream, bytes: &[u8]) -> io::Result<()> {
        self.console.write(stream, bytes)
    }

    fn read_line(&mut self) -> io::Result<Vec<u8>> {
        self.console.read_line()
    }

    fn files(&mut self) -> &mut dyn Files {
        &mut *self.files
    }

    fn finish(&mut self) -> Result<(), Stop> {
        let flushed = self.console.flush();
        flushed.map_err(|error| Stop::Failed(format!("cannot write the output: {error}")))
    }
}
