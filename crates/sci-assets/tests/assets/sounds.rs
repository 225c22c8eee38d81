//! Sounds from MIDI and WAV files.

use sci_format::sound::{Message, Sound, device};

use crate::{built, errors};

/// A file of format 1 with 96 pulses a beat.
fn midi(tracks: &[&[u8]]) -> Vec<u8> {
    let mut file = [b"MThd\0\0\0\x06\0\x01\0", &[tracks.len() as u8, 0, 96][..]].concat();
    for track in tracks {
        file.extend(
            [
                b"MTrk",
                &(track.len() as u32 + 4).to_be_bytes(),
                *track,
                b"\0\xff\x2f\0",
            ]
            .concat(),
        );
    }
    file
}

#[test]
fn tempo_changes_and_markers_reach_the_sixty_hertz_clock() {
    // After one beat of half a second, a beat lasts a second.
    let conductor =
        b"\x60\xff\x51\x03\x0f\x42\x40\0\xff\x06\x04Loop\x60\xff\x06\x05cue 7\0\xff\x06\x05verse";
    let melody = b"\x60\x92\x3c\x40\x30\x82\x3c\0";
    let sound = Sound::read(&built(&[("3-tune.MID", &midi(&[melody, conductor]))])).unwrap();
    let events: Vec<_> = sound.events[1..]
        .iter()
        .map(|event| (event.tick, event.channel, event.message.clone()))
        .collect();
    let expected = [
        (30, 15, Message::Program(127)),
        (
            30,
            2,
            Message::NoteOn {
                note: 60,
                velocity: 64,
            },
        ),
        (
            60,
            2,
            Message::NoteOff {
                note: 60,
                velocity: 0,
            },
        ),
        (90, 15, Message::Program(7)),
    ];
    assert_eq!(events, expected);
    assert_eq!((sound.length, sound.channels[2].voices), (90, 1));
    assert_ne!(sound.channels[2].devices & device::SPEAKER, 0);
}

#[test]
fn adlib_is_never_asked_for_more_than_nine_voices() {
    let text = "channel 1 voices 4\nnotes c\nchannel 2\nnotes c+d+e+f+g\nchannel 3\nnotes c+d+e\nchannel 4\nnotes c";
    let sound = Sound::read(&built(&[("1.sound", text.as_bytes())])).unwrap();
    assert_eq!(
        sound.channels.map(|setup| setup.voices)[..5],
        [4, 2, 2, 1, 0]
    );
}

#[test]
fn a_stereo_wav_becomes_eight_bit_mono() {
    let spec = hound::WavSpec {
        channels: 2,
        sample_rate: 11025,
        bits_per_sample: 16,
        sample_format: hound::SampleFormat::Int,
    };
    let mut file = std::io::Cursor::new(Vec::new());
    let mut writer = hound::WavWriter::new(&mut file, spec).unwrap();
    for level in [0, 0, i16::MAX, i16::MAX, i16::MIN, 0] {
        writer.write_sample(level).unwrap();
    }
    writer.finalize().unwrap();
    let sound = Sound::read(&built(&[
        ("1.sound", b"sample a.wav"),
        ("a.wav", file.get_ref()),
    ]))
    .unwrap();
    let sample = sound.sample.unwrap();
    assert_eq!((sample.rate, sample.data), (11025, vec![0x80, 0xff, 0x40]));
}

#[test]
fn bad_midi_files() {
    let files: [(&str, &[u8]); 3] = [
        ("1.mid", b"not music"),
        ("2.mid", &midi(&[b"\x60\xff\x06\x07cue 200"])),
        ("3.mid", &midi(&[b"\0\x9f\x3c\x40"])),
    ];
    insta::assert_snapshot!(errors(&files), @r#"
    assets/1.mid: not a readable MIDI file: invalid midi: not a midi file
    assets/2.mid: the marker `cue 200` at 0.50 seconds: cues run from 1 to 126
    assets/3.mid: channel 16 has notes, but it carries the cues (move them to another channel)
    "#);
}
