//! The AdLib card: notes become register writes to an emulated OPL2.

use oplon::Opl2;
use sci_format::patch::{Bank, Instrument, Operator};
use sci_format::sound::{CHANNELS, Message, NO_BEND, control};

use crate::SAMPLE_RATE;
use crate::synth::{DRUM_CHANNEL, Synth, frequency};

pub(crate) const VOICES: usize = 9;

/// The rate at which the chip runs its oscillators, in Hz.
const CHIP_RATE: f64 = 49_716.0;
/// The eight octaves that the chip spans.
const PLAYABLE: std::ops::RangeInclusive<u8> = 12..=107;
/// Sierra's driver bends by up to an octave.
const BEND_SEMITONES: f64 = 12.0;
const SILENT: u8 = 63;
/// In a later bank, the drums from this note on are the instruments from 128 on.
const FIRST_DRUM: u8 = 27;
const DRUMS_AT: usize = 128;
const VOLUME: u8 = 7;
const KEY_ON: u8 = 0x20;

mod register {
    pub const WAVEFORMS_ENABLED: u8 = 0x01;
    pub const CHARACTER: u8 = 0x20;
    pub const LEVEL: u8 = 0x40;
    pub const ATTACK_DECAY: u8 = 0x60;
    pub const SUSTAIN_RELEASE: u8 = 0x80;
    pub const PITCH_LOW: u8 = 0xa0;
    pub const PITCH_HIGH: u8 = 0xb0;
    pub const CONNECTION: u8 = 0xc0;
    pub const WAVEFORM: u8 = 0xe0;
}

#[derive(Clone, Copy)]
struct Channel {
    program: u8,
    bend: u16,
    pedal: bool,
    uses_velocity: bool,
    volume: u8,
}

const FRESH_CHANNEL: Channel = Channel {
    program: 0,
    bend: NO_BEND,
    pedal: false,
    uses_velocity: false,
    volume: 127,
};

#[derive(Clone, Copy, Default, PartialEq)]
enum Key {
    #[default]
    Up,
    Down,
    HeldByPedal,
}

#[derive(Clone, Copy, Default)]
struct Voice {
    channel: u8,
    note: u8,
    /// The note that sounds, which for a drum is another.
    pitch: u8,
    key: Key,
    /// When the key last went down or up, by [`AdLib::changes`].
    changed: u64,
}

pub(crate) struct AdLib {
    chip: Opl2,
    bank: Bank,
    /// The note of each drum. Only SCI0's driver, which ignores volumes, has no such list.
    drum_notes: Option<Vec<u8>>,
    channels: [Channel; CHANNELS],
    voices: [Voice; VOICES],
    changes: u64,
}

impl AdLib {
    pub(crate) fn new(bank: Bank) -> Self {
        let mut chip = Opl2::new(SAMPLE_RATE);
        chip.write_reg(register::WAVEFORMS_ENABLED, 0x20);
        Self {
            chip,
            bank,
            drum_notes: None,
            channels: [FRESH_CHANNEL; CHANNELS],
            voices: [Voice::default(); VOICES],
            changes: 0,
        }
    }

    pub(crate) fn later(bank: Bank, drum_notes: Vec<u8>) -> Self {
        Self {
            drum_notes: Some(drum_notes),
            ..Self::new(bank)
        }
    }

    /// The instrument and the pitch.
    fn drum(&self, note: u8) -> Option<(usize, u8)> {
        let index = usize::from(note.checked_sub(FIRST_DRUM)?);
        Some((DRUMS_AT + index, *self.drum_notes.as_ref()?.get(index)?))
    }

    fn note_on(&mut self, channel: u8, note: u8, velocity: u8) {
        let setup = self.channels[usize::from(channel)];
        let is_later = self.drum_notes.is_some();
        let (program, pitch) = match self.drum(note) {
            _ if !is_later || channel != DRUM_CHANNEL => (setup.program.into(), note),
            Some(drum) => drum,
            None => return,
        };
        let instruments = &self.bank.instruments;
        let instrument = instruments.get(program).or(instruments.first());
        let Some(mut instrument) = instrument.copied().filter(|_| PLAYABLE.contains(&pitch)) else {
            return;
        };
        if is_later {
            let share = f32::from(velocity) * f32::from(setup.volume) / (127.0 * 127.0);
            // A step of attenuation is 0.75 dB.
            let steps = (-20.0 * share.log10() / 0.75) as u8;
            let soften = |it: &mut Operator| {
                it.attenuation = it.attenuation.saturating_add(steps).min(SILENT)
            };
            soften(&mut instrument.carrier);
            if instrument.additive {
                soften(&mut instrument.modulator);
            }
        } else if setup.uses_velocity {
            instrument.carrier.attenuation = SILENT - (velocity / 2).min(SILENT);
            if instrument.additive {
                instrument.modulator.attenuation = instrument.carrier.attenuation;
            }
        }
        let index = self.choose_voice(channel, note);
        self.set_key(index, Key::Up);
        self.load(index, &instrument);
        (self.voices[index].channel, self.voices[index].note) = (channel, note);
        self.voices[index].pitch = pitch;
        self.set_key(index, Key::Down);
    }

    /// The voice that already has this note, else the one longest free, else the oldest note.
    fn choose_voice(&self, channel: u8, note: u8) -> usize {
        let rank = |&index: &usize| {
            let voice = &self.voices[index];
            (
                (voice.channel, voice.note) != (channel, note),
                voice.key != Key::Up,
                voice.changed,
            )
        };
        (0..VOICES).min_by_key(rank).unwrap_or(0)
    }

    fn load(&mut self, voice: usize, instrument: &Instrument) {
        let voice = voice as u8;
        let slot = voice / 3 * 8 + voice % 3;
        self.load_operator(slot, &instrument.modulator);
        self.load_operator(slot + 3, &instrument.carrier);
        let connection = instrument.feedback << 1 | u8::from(instrument.additive);
        self.chip
            .write_reg(register::CONNECTION + voice, connection);
    }

    fn load_operator(&mut self, slot: u8, op: &Operator) {
        let switches = [op.tremolo, op.vibrato, op.holds, op.rate_scaling];
        let switches = switches
            .iter()
            .fold(0, |bits, &on| bits << 1 | u8::from(on));
        for (register, value) in [
            (register::CHARACTER, switches << 4 | op.multiple),
            (register::LEVEL, op.level_scaling << 6 | op.attenuation),
            (register::ATTACK_DECAY, op.attack << 4 | op.decay),
            (register::SUSTAIN_RELEASE, op.sustain << 4 | op.release),
            (register::WAVEFORM, op.waveform),
        ] {
            self.chip.write_reg(register + slot, value);
        }
    }

    fn set_key(&mut self, index: usize, key: Key) {
        self.changes += 1;
        (self.voices[index].key, self.voices[index].changed) = (key, self.changes);
        self.tune(index);
    }

    fn tune(&mut self, index: usize) {
        let voice = self.voices[index];
        let bend =
            f64::from(self.channels[usize::from(voice.channel)].bend) / f64::from(NO_BEND) - 1.0;
        let note = f64::from(voice.pitch) + bend * BEND_SEMITONES;
        let octave = (note / 12.0 - 1.0).clamp(0.0, 7.0) as u8;
        let number = frequency(note) * f64::from(1 << (20 - octave)) / CHIP_RATE;
        let [low, high] = (number.round() as u16).min(0x3ff).to_le_bytes();
        let key = if voice.key == Key::Up { 0 } else { KEY_ON };
        self.chip.write_reg(register::PITCH_LOW + index as u8, low);
        self.chip
            .write_reg(register::PITCH_HIGH + index as u8, key | octave << 2 | high);
    }

    fn set_keys(&mut self, key: Key, chosen: impl Fn(&Voice) -> bool) {
        for index in 0..VOICES {
            if self.voices[index].key != Key::Up && chosen(&self.voices[index]) {
                self.set_key(index, key);
            }
        }
    }

    fn control(&mut self, channel: u8, controller: u8, value: u8) {
        let setup = &mut self.channels[usize::from(channel)];
        match controller {
            control::USE_VELOCITY => setup.uses_velocity = value != 0,
            VOLUME => setup.volume = value,
            control::HOLD_PEDAL => {
                setup.pedal = value != 0;
                if value == 0 {
                    self.set_keys(Key::Up, |voice| {
                        voice.channel == channel && voice.key == Key::HeldByPedal
                    });
                }
            }
            control::ALL_NOTES_OFF => self.set_keys(Key::Up, |voice| voice.channel == channel),
            _ => {}
        }
    }
}

impl Synth for AdLib {
    fn send(&mut self, channel: u8, message: &Message) {
        let setup = &mut self.channels[usize::from(channel)];
        match *message {
            Message::NoteOn {
                note,
                velocity: velocity @ 1..,
            } => self.note_on(channel, note, velocity),
            Message::NoteOn { note, .. } | Message::NoteOff { note, .. } => {
                let key = if setup.pedal {
                    Key::HeldByPedal
                } else {
                    Key::Up
                };
                self.set_keys(key, |voice| (voice.channel, voice.note) == (channel, note));
            }
            Message::Control { controller, value } => self.control(channel, controller, value),
            Message::Program(program) => setup.program = program,
            Message::PitchBend(bend) => {
                setup.bend = bend;
                for index in 0..VOICES {
                    if self.voices[index].channel == channel && self.voices[index].key != Key::Up {
                        self.tune(index);
                    }
                }
            }
            _ => {}
        }
    }

    fn release_notes(&mut self) {
        self.set_keys(Key::Up, |_| true);
    }

    fn reset(&mut self) {
        self.release_notes();
        self.channels = [FRESH_CHANNEL; CHANNELS];
    }

    fn sample(&mut self) -> f32 {
        self.chip.render_frame().0 as f32 / f32::from(i16::MAX)
    }
}
