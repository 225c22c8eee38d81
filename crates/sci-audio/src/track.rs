//! One sound that a game has loaded, and how far it has got.

use std::collections::VecDeque;

use sci_format::bytes::{Reader, WriteWords};
use sci_format::sound::{
    CUE_CHANNEL, ChannelSetup, Event, LOOP_POINT, Message, Sample, Sound, TICKS_PER_SECOND,
    control, device,
};

use crate::device::Device;
use crate::synth::{DRUM_CHANNEL, Synth};

/// The cue that says that a sound has ended.
pub const END_SIGNAL: u16 = 0xffff;
/// The top bit of a channel's number of voices is a flag.
const VOICE_COUNT: u8 = 0x7f;
const LOOP_FOR_EVER: u16 = 0xffff;
const FIRST_CUMULATIVE_CUE: u16 = 127;
const FADE_TICKS: u16 = 2 * TICKS_PER_SECOND as u16;
/// A cue that the game has not collected in this many ticks gives way to a later one. This is
/// longer than the cycle of a game at its slowest, so only a game that is not looking misses one.
const CUE_LIFETIME: u64 = 20;
/// Bounds the memory and the delay that a flood of cues can cause.
const MAX_WAITING_CUES: usize = 16;

/// The numbers are those of a sound object's `state` property.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum State {
    #[default]
    Stopped = 0,
    Ready = 1,
    /// Paused, or waiting for a sound of higher priority.
    Blocked = 2,
    Playing = 3,
}

#[derive(Default)]
pub(crate) struct Track {
    pub id: u16,
    pub number: u16,
    pub sound: Sound,
    pub priority: i16,
    pub loops: u16,
    pub state: State,
    /// What the game was last told.
    pub reported: Option<(State, u16)>,
    /// With the tick at which each was raised.
    cues: VecDeque<(u16, u64)>,
    position: u32,
    next_event: usize,
    cumulative_cue: u16,
    /// Ticks until a fade reaches silence; 0 if there is no fade.
    fade_left: u16,
}

impl Track {
    pub fn new(id: u16, number: u16, sound: Sound) -> Self {
        Self {
            id,
            number,
            sound,
            state: State::Ready,
            ..Self::default()
        }
    }

    /// Gives the channels of the MT-32, and its drums, to every device, if it has any.
    pub fn take_mt32_channels(&mut self) {
        let is_for_mt32 = |setup: &ChannelSetup| setup.devices & device::MT32 != 0;
        let mut melodic = self.sound.channels.iter().take(CUE_CHANNEL.into());
        if melodic.any(is_for_mt32) {
            for (number, setup) in (0..CUE_CHANNEL).zip(&mut self.sound.channels) {
                let is_played = is_for_mt32(setup) || number == DRUM_CHANNEL;
                (setup.voices, setup.devices) = (1, if is_played { u8::MAX } else { 0 });
            }
        }
    }

    pub fn rewind(&mut self) {
        (self.position, self.next_event, self.fade_left) = (0, 0, 0);
        self.cumulative_cue = FIRST_CUMULATIVE_CUE;
        self.cues.clear();
    }

    pub fn cue(&mut self, signal: u16, now: u64) {
        if self.cues.len() == MAX_WAITING_CUES {
            self.cues.pop_front();
        }
        self.cues.push_back((signal, now));
    }

    pub fn take_cue(&mut self, now: u64) -> Option<u16> {
        while self.cues.len() > 1 && self.cues[0].1 + CUE_LIFETIME < now {
            self.cues.pop_front();
        }
        self.cues.pop_front().map(|(signal, _)| signal)
    }

    pub fn start_fade(&mut self) {
        if self.fade_left == 0 {
            self.fade_left = FADE_TICKS;
        }
    }

    /// From 0 to 1.
    pub fn fade_level(&self) -> f32 {
        match self.fade_left {
            0 => 1.0,
            left => f32::from(left) / f32::from(FADE_TICKS),
        }
    }

    /// The sample that plays instead of the events, if the device can play one.
    fn sample(&self, device: Device) -> Option<&Sample> {
        self.sound
            .sample
            .as_ref()
            .filter(|_| device == Device::AdLib)
    }

    /// The sample's value, from -1 to 1, at `fraction` of the tick that was played last.
    pub fn sample_at(&self, device: Device, fraction: f64) -> f32 {
        let value = self.sample(device).and_then(|sample| {
            let ticks = f64::from(self.position.checked_sub(1)?) + fraction;
            sample
                .data
                .get((ticks * f64::from(sample.rate) / f64::from(TICKS_PER_SECOND)) as usize)
        });
        value.map_or(0.0, |&byte| f32::from(byte) / 128.0 - 1.0)
    }

    fn past_events(&self) -> &[Event] {
        &self.sound.events[..self.next_event.min(self.sound.events.len())]
    }

    fn is_for(&self, event: &Event, device: Device) -> bool {
        let setup = self.sound.channels.get(usize::from(event.channel));
        // Converters flag the drums for every device but give them no voice. They are not pitches.
        let is_drums = |setup: &&ChannelSetup| {
            event.channel == DRUM_CHANNEL && setup.voices & VOICE_COUNT == 0
        };
        setup
            .filter(|setup| !is_drums(setup))
            .is_some_and(|setup| setup.devices & device.flag() != 0)
    }

    /// Whether it has notes, and all are for other devices.
    pub fn is_mute_on(&self, device: Device) -> bool {
        let events = self.sound.events.iter();
        let mut notes =
            (events.filter(|it| matches!(it.message, Message::NoteOn { .. }))).peekable();
        self.sample(device).is_none()
            && notes.peek().is_some()
            && !notes.any(|note| self.is_for(note, device))
    }

    fn forward(&self, event: &Event, device: Device, synth: &mut dyn Synth) {
        if self.is_for(event, device) {
            synth.send(event.channel, &event.message);
        }
    }

    /// Tells the synthesiser all that it would know had it played the sound up to here.
    pub fn take_over(&self, device: Device, synth: &mut dyn Synth) {
        synth.reset();
        for event in self.past_events() {
            if !matches!(event.message, Message::NoteOn { .. }) {
                self.forward(event, device, synth);
            }
        }
    }

    pub fn interrupt(&mut self) {
        self.state = State::Blocked;
        let restarts = self
            .past_events()
            .iter()
            .rev()
            .find_map(|event| match event.message {
                Message::Control {
                    controller: control::RESTART_ON_PAUSE,
                    value,
                } => Some(value != 0),
                _ => None,
            });
        if restarts == Some(true) {
            (self.position, self.next_event) = (0, 0);
        }
    }

    /// Plays one tick. False if the sound has ended.
    pub fn tick(&mut self, now: u64, device: Device, synth: &mut dyn Synth) -> bool {
        if self.fade_left == 1 {
            self.loops = 0;
            return false;
        }
        self.fade_left = self.fade_left.saturating_sub(1);
        self.play_due_events(now, device, synth);
        if self.position >= self.length(device) {
            if self.loops != LOOP_FOR_EVER {
                self.loops = self.loops.saturating_sub(1);
            }
            if self.loops == 0 {
                return false;
            }
            synth.release_notes();
            (self.next_event, self.position) = self.loop_point();
            self.play_due_events(now, device, synth);
        }
        self.position = self.position.saturating_add(1);
        true
    }

    fn length(&self, device: Device) -> u32 {
        self.sample(device).map_or(self.sound.length, |sample| {
            (sample.data.len() as u32 * TICKS_PER_SECOND).div_ceil(sample.rate.max(1).into())
        })
    }

    /// The event and the tick at which a repeat starts.
    fn loop_point(&self) -> (usize, u32) {
        let events = self.past_events();
        let is_mark = |event: &Event| {
            event.channel == CUE_CHANNEL && event.message == Message::Program(LOOP_POINT)
        };
        events
            .iter()
            .rposition(is_mark)
            .map_or((0, 0), |index| (index, events[index].tick))
    }

    fn play_due_events(&mut self, now: u64, device: Device, synth: &mut dyn Synth) {
        if self.sample(device).is_some() {
            return;
        }
        while let Some(event) = self
            .sound
            .events
            .get(self.next_event)
            .filter(|event| event.tick <= self.position)
        {
            match event.message {
                Message::Program(0 | LOOP_POINT) if event.channel == CUE_CHANNEL => {}
                Message::Program(signal) if event.channel == CUE_CHANNEL => {
                    self.cue(signal.into(), now)
                }
                Message::Control {
                    controller: control::CUMULATIVE_CUE,
                    value,
                } => {
                    self.cumulative_cue = self.cumulative_cue.wrapping_add(value.into());
                    self.cue(self.cumulative_cue, now);
                }
                _ => self.forward(event, device, synth),
            }
            self.next_event += 1;
        }
    }

    pub fn save(&self, out: &mut Vec<u8>) {
        let words = [
            self.id,
            self.number,
            self.priority as u16,
            self.loops,
            self.state as u16,
        ];
        let words =
            words
                .into_iter()
                .chain([self.cumulative_cue, self.fade_left, self.cues.len() as u16]);
        words.for_each(|word| out.push_u16(word));
        out.push_u32(self.position);
        out.push_u32(self.next_event as u32);
        self.cues
            .iter()
            .for_each(|&(signal, _)| out.push_u16(signal));
    }

    pub fn restore(
        reader: &mut Reader,
        now: u64,
        load: &mut dyn FnMut(u16) -> Sound,
    ) -> sci_format::Result<Self> {
        let (id, number, priority, loops) = (
            reader.u16()?,
            reader.u16()?,
            reader.u16()? as i16,
            reader.u16()?,
        );
        let states = [State::Stopped, State::Ready, State::Blocked, State::Playing];
        let state = states.get(usize::from(reader.u16()?));
        let state = *state.ok_or_else(|| reader.error("a sound has an unknown state"))?;
        let (cumulative_cue, fade_left, cues) =
            (reader.u16()?, reader.u16()?.min(FADE_TICKS), reader.u16()?);
        let (position, next_event) = (reader.u32()?, reader.u32()? as usize);
        let cues = reader
            .words(cues.into())?
            .into_iter()
            .take(MAX_WAITING_CUES)
            .map(|signal| (signal, now))
            .collect();
        let (sound, reported) = (load(number), None);
        Ok(Self {
            id,
            number,
            sound,
            priority,
            loops,
            state,
            reported,
            cues,
            position,
            next_event,
            cumulative_cue,
            fade_left,
        })
    }
}
