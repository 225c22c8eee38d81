//! Which devices play each channel, and with how many voices.

use sci_format::sound::{CHANNELS, CUE_CHANNEL, ChannelSetup, Event, Message, device};

use crate::description::Arguments;
use crate::error::Result;

const NAMES: [(&str, u8); 9] = [
    ("mt32", device::MT32),
    ("fb01", device::FB01),
    ("adlib", device::ADLIB),
    ("casio", device::CASIO),
    ("tandy", device::TANDY),
    ("speaker", device::SPEAKER),
    ("amiga", device::AMIGA),
    // No known driver reads this bit, but games have it set.
    ("other", 0x80),
    ("none", 0),
];
const PERCUSSION_CHANNEL: usize = 9;
const ADLIB_VOICES: usize = 9;
const TANDY_VOICES: usize = 3;

/// What a description says of a channel.
#[derive(Default, Clone, Copy)]
pub(super) struct Wishes {
    pub voices: Option<u8>,
    pub devices: Option<u8>,
}

pub(super) fn read(arguments: &mut Arguments) -> Result<u8> {
    let first = arguments.choice(&NAMES.map(|(name, _)| name))?;
    let mut devices = NAMES
        .iter()
        .filter(|(name, _)| *name == first)
        .map(|(_, bit)| bit)
        .sum();
    while let Some((_, bit)) = NAMES.iter().find(|(name, _)| arguments.take(name)) {
        devices |= bit;
    }
    Ok(devices)
}

pub(super) fn names(devices: u8) -> String {
    let set = NAMES
        .iter()
        .filter(|&&(_, bit)| devices & bit != 0 || devices == bit);
    set.map(|(name, _)| *name).collect::<Vec<_>>().join(" ")
}

/// The most notes that each channel sounds at once.
pub(super) fn polyphony(events: &[Event]) -> [u8; CHANNELS] {
    let (mut sounding, mut most) = ([0u128; CHANNELS], [0; CHANNELS]);
    for moment in events.chunk_by(|a, b| a.tick == b.tick) {
        for event in moment {
            let channel = usize::from(event.channel);
            match event.message {
                Message::NoteOn {
                    note,
                    velocity: 1..,
                } => {
                    sounding[channel] |= 1 << note;
                    most[channel] = most[channel].max(1);
                }
                Message::NoteOn { note, .. } | Message::NoteOff { note, .. } => {
                    sounding[channel] &= !(1 << note)
                }
                _ => {}
            }
        }
        most =
            std::array::from_fn(|channel| most[channel].max(sounding[channel].count_ones() as u8));
    }
    most
}

/// Grants the wishes, and shares out the devices' voices among the other channels.
pub(super) fn setups(
    polyphony: [u8; CHANNELS],
    wishes: &[Wishes; CHANNELS],
) -> [ChannelSetup; CHANNELS] {
    let mut setups = [ChannelSetup::default(); CHANNELS];
    let mut melodic_before = 0;
    for channel in (0..CUE_CHANNEL.into()).filter(|&channel| polyphony[channel] > 0) {
        setups[channel].devices = device::MT32 | device::CASIO;
        if channel != PERCUSSION_CHANNEL {
            let limits = [
                (device::SPEAKER, 1),
                (device::TANDY, TANDY_VOICES),
                (device::ADLIB | device::FB01, ADLIB_VOICES),
            ];
            let with_room = limits.iter().filter(|(_, limit)| melodic_before < *limit);
            setups[channel].devices |= with_room.map(|(bits, _)| bits).sum::<u8>();
            melodic_before += 1;
        }
    }
    for ((setup, wish), notes) in setups.iter_mut().zip(wishes).zip(polyphony) {
        setup.devices = wish.devices.unwrap_or(setup.devices);
        setup.voices = wish
            .voices
            .unwrap_or(if on_adlib(setup) { notes } else { 0 });
    }
    while setups
        .iter()
        .filter(|setup| on_adlib(setup))
        .map(|setup| usize::from(setup.voices))
        .sum::<usize>()
        > ADLIB_VOICES
    {
        let open = setups
            .iter_mut()
            .zip(wishes)
            .filter(|(setup, wish)| wish.voices.is_none() && setup.voices > 1);
        match open.max_by_key(|(setup, _)| setup.voices) {
            Some((richest, _)) => richest.voices -= 1,
            None => break,
        }
    }
    setups
}

fn on_adlib(setup: &ChannelSetup) -> bool {
    setup.devices & device::ADLIB != 0
}
