//! What there is to play on, and which of a later sound's scores suits that best.

use sci_format::patch::Bank;
use sci_format::song::{Song, device};
use sci_format::sound::{Message, Sound};

use crate::adlib::AdLib;
use crate::device::Device;
use crate::midi::{Midi, SoundFont};
use crate::programs::Programs;
use crate::synth::Synth;

/// A later bank: 190 instruments, and then the note of each drum.
const LATER_INSTRUMENTS: usize = 190;
const LATER_BANK_SIZE: usize = 5382;
const INSTRUMENT_SIZE: usize = 28;
/// The smallest that [`Bank::read`] takes.
const GROUP_SIZE: usize = 48 * INSTRUMENT_SIZE;

#[derive(Default)]
pub(crate) struct Instruments {
    pub device: Device,
    pub bank: Option<Bank>,
    drum_notes: Vec<u8>,
    pub font: Option<SoundFont>,
    pub table: Option<Programs>,
    pub mt32: Option<Programs>,
}

/// One device's part of a later sound.
#[derive(Default)]
pub(crate) struct Score {
    pub sound: Sound,
    /// `None` if the sound has no track at all.
    pub device: Option<u8>,
}

fn has_notes(sound: &Sound) -> bool {
    (sound.events.iter()).any(|it| matches!(it.message, Message::NoteOn { .. }))
}

impl Instruments {
    pub fn of(device: Device) -> Self {
        Self {
            device,
            ..Self::default()
        }
    }

    pub fn read_bank(&mut self, data: &[u8]) -> sci_format::Result<()> {
        if data.len() != LATER_BANK_SIZE {
            return Bank::read(data).map(|bank| self.bank = Some(bank));
        }
        let (records, drum_notes) = data.split_at(LATER_INSTRUMENTS * INSTRUMENT_SIZE);
        let mut instruments = Vec::new();
        for group in records.chunks(GROUP_SIZE) {
            let mut group = group.to_vec();
            group.resize(GROUP_SIZE, 0);
            instruments.extend(Bank::read(&group)?.instruments);
        }
        instruments.truncate(LATER_INSTRUMENTS);
        (self.bank, self.drum_notes) = (Some(Bank { instruments }), drum_notes.to_vec());
        Ok(())
    }

    /// SCI0's one score. Only a game that sets up an MT-32 is taken to number its programs so.
    pub fn for_sci0(&self) -> Box<dyn Synth> {
        match &self.font {
            Some(font) => {
                let programs = self.table.as_ref().or(self.mt32.as_ref()).cloned();
                Box::new(Midi::new(
                    font,
                    programs.unwrap_or_else(Programs::general_midi),
                ))
            }
            None => (self.device).synth(self.bank.clone().unwrap_or_else(Bank::built_in)),
        }
    }

    /// The devices whose scores sound as they were meant to, the best first.
    fn native_devices(&self) -> &'static [u8] {
        match (&self.font, self.device) {
            (Some(_), _) => &[device::GENERAL_MIDI, device::MT32, device::ADLIB],
            (None, Device::AdLib) => &[device::ADLIB],
            (None, Device::Speaker) => &[device::SPEAKER],
        }
    }

    pub fn choose(&self, song: &Song) -> Score {
        let wanted = (self.native_devices().iter()).chain(&[device::GENERAL_MIDI, device::ADLIB]);
        let devices = wanted
            .copied()
            .chain(song.tracks.iter().map(|it| it.device));
        let mut scores = devices.filter_map(|device| {
            let (sound, device) = (song.for_device(device)?, Some(device));
            Some(Score { sound, device })
        });
        let is_heard = |score: &Score| has_notes(&score.sound) || score.sound.sample.is_some();
        match scores.next() {
            Some(first) if !is_heard(&first) => scores.find(is_heard).unwrap_or(first),
            first => first.unwrap_or_default(),
        }
    }

    /// Whether the notes were written for something that is not there.
    pub fn is_makeshift(&self, score: &Score) -> bool {
        has_notes(&score.sound)
            && score
                .device
                .is_some_and(|it| !self.native_devices().contains(&it))
    }

    pub fn for_score(&self, score: &Score) -> Box<dyn Synth> {
        match (score.device, &self.font, &self.bank) {
            (Some(device @ (device::GENERAL_MIDI | device::MT32)), Some(font), _) => {
                let programs = self.table.clone().unwrap_or_else(|| match device {
                    device::MT32 => {
                        (self.mt32.clone()).unwrap_or_else(|| Programs::from_mt32_setup(&[]))
                    }
                    _ => Programs::general_midi(),
                });
                Box::new(Midi::new(font, programs))
            }
            _ if self.device == Device::Speaker => self.device.synth(Bank::built_in()),
            (Some(device::ADLIB), _, Some(bank)) => {
                Box::new(AdLib::later(bank.clone(), self.drum_notes.clone()))
            }
            _ => Box::new(AdLib::later(Bank::built_in(), Vec::new())),
        }
    }
}
