//! One sound of SCI1 or SCI1.1, and how far it has got. Each has a synthesiser of its own, so any
//! number play at once and none takes another's voices.

use std::collections::VecDeque;

use sci_format::bytes::{Reader, WriteWords};
use sci_format::recording::Recording;
use sci_format::sound::{CUE_CHANNEL, Event, LOOP_POINT, Message, control};

use crate::instruments::{Instruments, Score};
use crate::playback::{self, LOUDEST};
use crate::synth::Synth;
use crate::track::END_SIGNAL;

/// The cue that says that a fade is over.
pub const FADED_SIGNAL: u16 = 0xfe;
/// On the cue channel: the music goes back to its loop point while it is held at this value.
const HOLD_POINT: u8 = 0x52;
const MUTE: u8 = 0x4e;
/// The cue for a step of the counter is the counter plus this.
const COUNTER_CUES: u16 = 127;
const MAX_WAITING_CUES: usize = 16;
/// Notes that were released have died down after so many ticks.
const RINGING_TICKS: u16 = 120;

#[derive(Clone, Copy, Default)]
struct Fade {
    goal: u8,
    step: u8,
    interval: u8,
    wait: u8,
    stops: bool,
}

#[derive(Default)]
pub struct Piece {
    /// The resource number.
    pub number: u16,
    /// Up to [`LOUDEST`].
    pub volume: u8,
    pub repeats: bool,
    /// The mark at which it loops, or 0.
    pub hold: u8,
    /// The priority that the resource asks for.
    pub priority: Option<u8>,
    score: Score,
    recording: Option<Recording>,
    synth: Option<Box<dyn Synth>>,
    is_playing: bool,
    pauses: u16,
    position: u32,
    next_event: usize,
    counter: u16,
    /// A bit for each channel.
    muted: u16,
    fade: Option<Fade>,
    cues: VecDeque<u16>,
    ringing: u16,
}

impl Piece {
    /// A recording takes the place of the score.
    pub(crate) fn new(number: u16, score: Score, recording: Option<Recording>) -> Self {
        Self {
            number,
            volume: LOUDEST,
            recording: recording.or_else(|| score.sound.sample.as_ref().map(Recording::from)),
            score,
            ..Self::default()
        }
    }

    pub fn is_playing(&self) -> bool {
        self.is_playing
    }

    /// In ticks.
    pub fn position(&self) -> u32 {
        self.position
    }

    /// How many steps the score has counted.
    pub fn counter(&self) -> u16 {
        self.counter
    }

    /// The oldest that the game has not heard.
    pub fn take_cue(&mut self) -> Option<u16> {
        self.cues.pop_front()
    }

    /// From the start.
    pub fn play(&mut self) {
        self.stop();
        (self.position, self.next_event, self.counter) = (0, 0, 0);
        (self.hold, self.pauses, self.muted, self.is_playing) = (0, 0, 0, true);
        self.synth = None;
    }

    /// With no cue to follow.
    pub fn stop(&mut self) {
        (self.is_playing, self.fade) = (false, None);
        self.cues.clear();
        self.release_notes();
    }

    /// Pauses nest.
    pub fn pause(&mut self, pauses: bool) {
        self.pauses = self
            .pauses
            .saturating_add_signed(if pauses { 1 } else { -1 });
        if pauses {
            self.release_notes();
        }
    }

    /// Moves the volume by `step` every `interval` ticks.
    pub fn fade(&mut self, goal: u8, interval: u8, step: u8, stops: bool) {
        self.fade = Some(Fade {
            goal: goal.min(LOUDEST),
            step: step.max(1),
            interval,
            wait: 0,
            stops,
        });
    }

    /// As if the score held the message.
    pub fn send(&mut self, channel: u8, message: &Message) {
        let (channel, bit) = (channel & 15, 1 << (channel & 15));
        match *message {
            Message::Control {
                controller: MUTE,
                value,
            } => {
                self.muted = self.muted & !bit | if value == 0 { 0 } else { bit };
                if value != 0 {
                    let controller = control::ALL_NOTES_OFF;
                    self.send(
                        channel,
                        &Message::Control {
                            controller,
                            value: 0,
                        },
                    );
                }
            }
            Message::NoteOn { .. } if self.muted & bit != 0 => {}
            _ => self
                .synth
                .iter_mut()
                .for_each(|it| it.send(channel, message)),
        }
    }

    fn release_notes(&mut self) {
        self.synth.iter_mut().for_each(|it| it.release_notes());
    }

    fn cue(&mut self, signal: u16) {
        if self.cues.len() == MAX_WAITING_CUES {
            self.cues.pop_front();
        }
        self.cues.push_back(signal);
    }

    fn end(&mut self) {
        (self.is_playing, self.fade) = (false, None);
        self.release_notes();
        self.cue(END_SIGNAL);
    }

    fn is_running(&self) -> bool {
        self.is_playing && self.pauses == 0
    }

    fn past_events(&self) -> &[Event] {
        let events = &self.score.sound.events;
        &events[..self.next_event.min(events.len())]
    }

    /// Makes the synthesiser, and tells it all that it would know had it played up to here.
    pub(crate) fn prepare(&mut self, instruments: &Instruments) {
        if self.is_playing && self.synth.is_none() && !self.score.sound.events.is_empty() {
            let mut synth = instruments.for_score(&self.score);
            let settings = self.past_events().iter();
            for event in settings.filter(|it| !matches!(it.message, Message::NoteOn { .. })) {
                synth.send(event.channel, &event.message);
            }
            self.synth = Some(synth);
        }
    }

    pub(crate) fn tick(&mut self) {
        self.ringing = self.ringing.saturating_sub(1);
        if self.is_running() {
            self.go_on_fading();
        }
        if !self.is_running() {
            return;
        }
        self.ringing = RINGING_TICKS;
        let is_held = self.play_due_events();
        let length = (self.recording.as_ref()).map_or(self.score.sound.length, playback::length);
        if is_held || self.position >= length {
            if !is_held && !self.repeats {
                return self.end();
            }
            self.release_notes();
            let is_mark = |it: &Event| {
                it.channel == CUE_CHANNEL && it.message == Message::Program(LOOP_POINT)
            };
            let mark = self.past_events().iter().rfind(|it| is_mark(it));
            self.position = mark.map_or(0, |it| it.tick);
            self.next_event = self
                .past_events()
                .partition_point(|it| it.tick < self.position);
            self.play_due_events();
        }
        self.position = self.position.saturating_add(1);
    }

    fn go_on_fading(&mut self) {
        let Some(fade) = &mut self.fade else { return };
        if fade.wait > 0 {
            fade.wait -= 1;
        } else if self.volume != fade.goal {
            fade.wait = fade.interval;
            let reach = (
                self.volume.saturating_sub(fade.step),
                self.volume.saturating_add(fade.step),
            );
            self.volume = fade.goal.clamp(reach.0, reach.1);
        } else if fade.stops {
            self.end();
        } else {
            self.fade = None;
            self.cue(FADED_SIGNAL);
        }
    }

    /// Stops short, and says so, at the mark at which it is held.
    fn play_due_events(&mut self) -> bool {
        while let Some(event) = self
            .score
            .sound
            .events
            .get(self.next_event)
            .filter(|it| it.tick <= self.position)
        {
            let Event {
                tick,
                channel,
                message,
            } = event.clone();
            self.next_event += 1;
            match message {
                _ if channel != CUE_CHANNEL => self.send(channel, &message),
                // Every channel opens with a program, which is no cue.
                Message::Program(signal @ 1..LOOP_POINT) if tick > 0 => self.cue(signal.into()),
                Message::Control {
                    controller: control::CUMULATIVE_CUE,
                    ..
                } => {
                    self.counter = self.counter.wrapping_add(1);
                    self.cue(self.counter.wrapping_add(COUNTER_CUES));
                }
                Message::Control {
                    controller: HOLD_POINT,
                    value: mark @ 1..,
                } if mark == self.hold => return true,
                _ => {}
            }
        }
        false
    }

    pub(crate) fn mix(&mut self, out: &mut [f32]) {
        let gain = f32::from(self.volume) / f32::from(LOUDEST);
        if let Some(recording) = self.recording.as_ref().filter(|_| self.is_running()) {
            playback::mix(recording, self.position, gain, out);
        }
        if let Some(synth) = self.synth.as_mut().filter(|_| self.ringing > 0) {
            out.iter_mut()
                .for_each(|sum| *sum += synth.sample() * gain * gain);
        }
    }

    /// The place is kept as a time, since another device's score has other events.
    pub(crate) fn save(&self, out: &mut Vec<u8>) {
        let fade = self.fade.unwrap_or_default();
        out.extend([
            self.volume,
            self.hold,
            fade.goal,
            fade.step,
            fade.interval,
            fade.wait,
        ]);
        out.extend([self.repeats, self.is_playing, fade.stops].map(u8::from));
        out.push_u32(self.position);
        let words = [
            self.pauses,
            self.counter,
            self.muted,
            self.cues.len() as u16,
        ];
        words
            .iter()
            .chain(&self.cues)
            .for_each(|&word| out.push_u16(word));
    }

    pub(crate) fn restore(&mut self, reader: &mut Reader) -> sci_format::Result<()> {
        (self.volume, self.hold) = (reader.u8()?.min(LOUDEST), reader.u8()?);
        let (goal, step, interval, wait) = (reader.u8()?, reader.u8()?, reader.u8()?, reader.u8()?);
        (self.repeats, self.is_playing) = (reader.u8()? != 0, reader.u8()? != 0);
        let stops = reader.u8()? != 0;
        self.fade = (step != 0).then_some(Fade {
            goal,
            step,
            interval,
            wait,
            stops,
        });
        self.position = reader.u32()?;
        self.next_event = (self.score.sound.events).partition_point(|it| it.tick < self.position);
        (self.pauses, self.counter, self.muted) = (reader.u16()?, reader.u16()?, reader.u16()?);
        let count = reader.u16()?;
        self.cues = reader
            .words(count.into())?
            .into_iter()
            .take(MAX_WAITING_CUES)
            .collect();
        Ok(())
    }
}
