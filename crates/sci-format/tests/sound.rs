//! Sounds and AdLib banks: known bytes, round trips and damage.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use sci_format::patch::Bank;
use sci_format::sound::{ChannelSetup, Event, Message, Sample, Sound};

fn with_header(events: &[u8]) -> Vec<u8> {
    [&[0, 1, 0x24][..], &[0; 30], events].concat()
}

#[test]
fn delays_and_running_status() {
    let bytes = with_header(&[
        5, 0x91, 60, 100, 0xf8, 0xf8, 10, 60, 0, 0, 0xe1, 1, 0x40, 3, 0xfc,
    ]);
    let sound = Sound::read(&bytes).unwrap();
    let event = |tick, message| Event {
        tick,
        channel: 1,
        message,
    };
    let expected = [
        event(
            5,
            Message::NoteOn {
                note: 60,
                velocity: 100,
            },
        ),
        event(
            495,
            Message::NoteOn {
                note: 60,
                velocity: 0,
            },
        ),
        event(495, Message::PitchBend(0x2001)),
    ];
    assert_eq!(sound.events, expected);
    assert_eq!(sound.length, 498);
    assert_eq!(
        sound.channels[0],
        ChannelSetup {
            voices: 1,
            devices: 0x24
        }
    );
    assert_eq!(sound.write().unwrap(), bytes);
}

#[test]
fn the_end_needs_no_delay() {
    assert_eq!(
        Sound::read(&with_header(&[7, 0xc0, 1, 0xfc]))
            .unwrap()
            .length,
        7
    );
}

#[test]
fn damage_is_named() {
    let cause = |events: &[u8]| Sound::read(&with_header(events)).unwrap_err().cause;
    assert_eq!(cause(&[0, 60, 0]), "the first event has no status");
    assert_eq!(cause(&[0, 0x90, 60]), "the data ends too soon");
    assert_eq!(cause(&[0, 0xf3]), "$f3 is not a kind of event");
}

#[test]
fn a_sound_too_long_to_store_is_refused() {
    assert!(
        Sound {
            length: u32::MAX,
            ..Sound::default()
        }
        .write()
        .is_err()
    );
}

#[test]
fn the_built_in_bank_survives_a_file() {
    let bytes = Bank::built_in().write().unwrap();
    assert_eq!(bytes.len(), 2690);
    assert_eq!(Bank::read(&bytes).unwrap(), Bank::built_in());
    assert_eq!(Bank::read(&bytes[..1344]).unwrap().instruments.len(), 48);
}

fn any_sound() -> impl Strategy<Value = Sound> {
    let event = (0..600u32, 0..16u8, 0..6, 0..128u8, 0..128u8);
    let sample =
        (1..=u16::MAX, vec(any::<u8>(), 0..20)).prop_map(|(rate, data)| Sample { rate, data });
    (vec(event, 0..30), proptest::option::of(sample)).prop_map(|(events, sample)| {
        let mut sound = Sound {
            sample,
            ..Sound::default()
        };
        for (delay, channel, kind, a, b) in events {
            sound.length += delay;
            let (channel, message) = match kind {
                0 => (
                    channel,
                    Message::NoteOn {
                        note: a,
                        velocity: b,
                    },
                ),
                1 => (
                    channel,
                    Message::NoteOff {
                        note: a,
                        velocity: b,
                    },
                ),
                2 => (
                    channel,
                    Message::Control {
                        controller: a,
                        value: b,
                    },
                ),
                3 => (channel, Message::Program(a)),
                4 => (
                    channel,
                    Message::PitchBend(u16::from(a) << 7 | u16::from(b)),
                ),
                _ => (0, Message::SystemExclusive(vec![a, b])),
            };
            sound.events.push(Event {
                tick: sound.length,
                channel,
                message,
            });
        }
        sound
    })
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1988), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn sounds_round_trip(sound in any_sound()) {
        prop_assert_eq!(Sound::read(&sound.write().unwrap()).unwrap(), sound);
    }

    #[test]
    fn a_damaged_sound_is_refused_or_well_formed(sound in any_sound(), hits in vec(any::<(usize, u8)>(), 1..6), cut in 0..4usize) {
        let mut bytes = sound.write().unwrap();
        bytes.truncate(bytes.len() - cut);
        let size = bytes.len();
        hits.iter().for_each(|&(at, byte)| bytes[at % size] = byte);
        if let Ok(read) = Sound::read(&bytes) {
            prop_assert_eq!(Sound::read(&read.write().unwrap()).unwrap(), read);
        }
    }

    #[test]
    fn a_damaged_bank_is_refused_or_well_formed(bytes in vec(any::<u8>(), 2689..2692)) {
        match Bank::read(&bytes) {
            Ok(bank) => prop_assert_eq!(Bank::read(&bank.write().unwrap()).unwrap(), bank),
            Err(_) => prop_assert_ne!(bytes.len(), 2690),
        }
    }
}
