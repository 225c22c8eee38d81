//! What a game sees of the player, and what a listener hears.

use sci_audio::{Device, END_SIGNAL, Player, SAMPLE_RATE, SAMPLES_PER_TICK, State};
use sci_format::patch::Bank;
use sci_format::sound::{
    CUE_CHANNEL, ChannelSetup, Event, LOOP_POINT, Message, Sample, Sound, control, device,
};

const FLUTE: Message = Message::Program(73);
const FOR_EVER: u16 = 0xffff;

fn sound(length: u32, events: impl IntoIterator<Item = (u32, u8, Message)>) -> Sound {
    let events = events.into_iter().map(|(tick, channel, message)| Event {
        tick,
        channel,
        message,
    });
    let mut sound = Sound {
        length,
        events: events.collect(),
        ..Sound::default()
    };
    sound.channels[0].devices = device::ADLIB | device::SPEAKER;
    sound.channels[1].devices = device::MT32;
    sound
}

fn note(note: u8, velocity: u8) -> Message {
    Message::NoteOn { note, velocity }
}

fn cue(tick: u32, signal: u8) -> (u32, u8, Message) {
    (tick, CUE_CHANNEL, Message::Program(signal))
}

fn drone() -> Sound {
    sound(600, [(0, 0, FLUTE), (0, 0, note(69, 100))])
}

fn playing(device: Device, sound: Sound, loops: u16) -> Player {
    let mut player = Player::new(device);
    player.load(1, 1, sound);
    player.play(1, 0, loops);
    player
}

/// The tick, sound and value of each cue.
fn cues(player: &mut Player, ticks: u32) -> Vec<(u32, u16, u16)> {
    let mut found = Vec::new();
    for tick in 0..ticks {
        player.tick();
        found.extend(
            player
                .reports(true)
                .iter()
                .filter_map(|report| Some((tick, report.id, report.signal?))),
        );
    }
    found
}

fn listen(player: &mut Player, ticks: usize) -> Vec<i16> {
    let tick = |_| {
        player.tick();
        player.render()
    };
    (0..ticks).flat_map(tick).collect()
}

/// The MIDI note whose frequency is strongest.
fn pitch(samples: &[i16]) -> u8 {
    let strength = |&note: &u8| {
        let step = std::f64::consts::TAU * 440.0 * ((f64::from(note) - 69.0) / 12.0).exp2()
            / f64::from(SAMPLE_RATE);
        let (mut x, mut y) = (0.0, 0.0);
        for (index, &sample) in samples.iter().enumerate() {
            let (sin, cos) = (step * index as f64).sin_cos();
            (x, y) = (x + cos * f64::from(sample), y + sin * f64::from(sample));
        }
        f64::hypot(x, y) as u64
    };
    (40..100).max_by_key(strength).unwrap()
}

fn peak(samples: &[i16]) -> u16 {
    samples
        .iter()
        .map(|sample| sample.unsigned_abs())
        .max()
        .unwrap()
}

#[test]
fn both_devices_play_the_right_notes_at_the_right_times() {
    let tune = [60, 64, 67, 72, 55];
    let notes = (0..).step_by(10).zip(tune).flat_map(|(tick, key)| {
        [
            (tick, 0, note(key, 100)),
            (tick, 1, note(90, 127)),
            (tick + 10, 0, note(key, 0)),
        ]
    });
    let tune_sound = sound(50, [(0, 0, FLUTE)].into_iter().chain(notes));
    for device in [Device::AdLib, Device::Speaker] {
        let mut player = playing(device, tune_sound.clone(), 1);
        let heard = tune.map(|_| pitch(&listen(&mut player, 10)));
        assert_eq!(heard, tune, "{device:?}");
        assert!(
            peak(&listen(&mut player, 30)[25 * SAMPLES_PER_TICK..]) < 20,
            "{device:?}"
        );
    }
}

#[test]
fn every_built_in_instrument_is_audible() {
    for program in (0..96).step_by(8) {
        let events = [(0, 0, Message::Program(program)), (0, 0, note(60, 100))];
        let loudness = peak(&listen(
            &mut playing(Device::AdLib, sound(60, events), 1),
            15,
        ));
        assert!(
            (1000..8000).contains(&loudness),
            "program {program}: {loudness}"
        );
    }
}

#[test]
fn a_games_bank_is_used() {
    let mut bank = Bank::built_in();
    bank.instruments[73].carrier.multiple = 2;
    let mut player = playing(Device::AdLib, drone(), 1);
    player.set_bank(bank);
    assert_eq!(pitch(&listen(&mut player, 10)), 81);
}

#[test]
fn a_bend_spans_an_octave() {
    let events = [
        (0, 0, FLUTE),
        (0, 0, note(69, 100)),
        (10, 0, Message::PitchBend(0x1000)),
    ];
    let mut player = playing(Device::AdLib, sound(60, events), 1);
    assert_eq!([(); 2].map(|()| pitch(&listen(&mut player, 10))), [69, 63]);
}

#[test]
fn cues_loops_and_the_end() {
    let more = Message::Control {
        controller: control::CUMULATIVE_CUE,
        value: 2,
    };
    let events = [cue(3, 9), cue(10, LOOP_POINT), (12, 0, more)];
    let mut player = playing(Device::AdLib, sound(20, events), 2);
    assert_eq!(
        cues(&mut player, 99),
        [(3, 1, 9), (12, 1, 129), (22, 1, 131), (30, 1, END_SIGNAL)]
    );
}

#[test]
fn close_cues_come_one_by_one_unless_nobody_looks() {
    let events = [cue(1, 5), cue(1, 6)];
    let mut player = playing(Device::AdLib, sound(50, events.clone()), 1);
    assert_eq!(cues(&mut player, 5), [(1, 1, 5), (2, 1, 6)]);
    let mut player = playing(Device::AdLib, sound(50, events), 1);
    (0..60).for_each(|_| player.tick());
    assert_eq!(cues(&mut player, 5), [(0, 1, END_SIGNAL)]);
}

#[test]
fn an_empty_sound_can_loop_for_ever() {
    assert_eq!(
        cues(&mut playing(Device::AdLib, sound(0, []), FOR_EVER), 99),
        []
    );
}

#[test]
fn higher_priority_interrupts_and_lower_waits() {
    let mut player = playing(Device::AdLib, sound(20, []), 1);
    cues(&mut player, 5);
    for (id, priority) in [(2, 5), (3, -1)] {
        player.load(id, id, sound(10, []));
        player.play(id, priority, 1);
    }
    let states: Vec<_> = player
        .reports(false)
        .iter()
        .filter_map(|report| report.state)
        .collect();
    assert_eq!(states, [State::Blocked, State::Playing, State::Blocked]);
    assert_eq!(
        cues(&mut player, 99),
        [
            (10, 2, END_SIGNAL),
            (26, 1, END_SIGNAL),
            (37, 3, END_SIGNAL)
        ]
    );
}

#[test]
fn a_pause_holds_the_place() {
    let mut player = playing(Device::AdLib, sound(20, []), 1);
    cues(&mut player, 5);
    assert!(!player.pause(true));
    assert_eq!(cues(&mut player, 99), []);
    assert!(player.pause(false));
    assert_eq!(cues(&mut player, 99), [(15, 1, END_SIGNAL)]);
}

#[test]
fn a_fade_grows_quiet_and_then_ends() {
    let mut player = playing(Device::Speaker, drone(), FOR_EVER);
    player.fade(1);
    let peaks = [(); 3].map(|()| peak(&listen(&mut player, 39)));
    assert!(
        peaks[0] > 2 * peaks[1] && peaks[1] > 2 * peaks[2] && peaks[2] > 0,
        "{peaks:?}"
    );
    assert_eq!(cues(&mut player, 99), [(2, 1, END_SIGNAL)]);
}

#[test]
fn muted_sound_still_runs() {
    let mut player = playing(Device::Speaker, drone(), 1);
    player.set_audible(false);
    assert_eq!(peak(&listen(&mut player, 10)), 0);
    assert_eq!(cues(&mut player, 999), [(590, 1, END_SIGNAL)]);
}

#[test]
fn a_sample_plays_for_its_own_length() {
    let data = (0..4400)
        .map(|index| if index % 20 < 10 { 200 } else { 56 })
        .collect();
    let sound = Sound {
        sample: Some(Sample { rate: 8800, data }),
        ..Sound::default()
    };
    let mut player = playing(Device::AdLib, sound, 1);
    assert_eq!(pitch(&listen(&mut player, 10)), 69);
    assert_eq!(cues(&mut player, 99), [(20, 1, END_SIGNAL)]);
}

#[test]
fn a_restored_player_goes_on_where_it_was() {
    let tune = sound(
        50,
        [(0, 0, FLUTE), cue(5, 1), (30, 0, note(69, 100)), cue(45, 2)],
    );
    let mut player = playing(Device::AdLib, tune.clone(), 1);
    cues(&mut player, 30);
    let saved = player.save();
    let mut restored = Player::new(Device::AdLib);
    assert!(
        restored
            .restore(&saved[..saved.len() - 1], |_| tune.clone())
            .is_err()
    );
    restored.restore(&saved, |_| tune.clone()).unwrap();
    assert_eq!(listen(&mut restored, 10), listen(&mut player, 10));
    assert_eq!(cues(&mut restored, 99), [(5, 1, 2), (10, 1, END_SIGNAL)]);
}

#[test]
fn drums_play_only_if_they_have_a_voice() {
    for (voices, heard) in [(0x80, false), (1, true)] {
        let mut drums = sound(60, [(0, 9, note(60, 100))]);
        drums.channels[9] = ChannelSetup {
            voices,
            devices: 0xff,
        };
        assert_eq!(
            peak(&listen(&mut playing(Device::AdLib, drums, 1), 5)) > 100,
            heard
        );
    }
}

#[test]
fn stopping_gives_the_end_cue_unless_the_sound_starts_again() {
    let mut player = playing(Device::AdLib, drone(), 1);
    player.stop(1);
    assert_eq!(cues(&mut player, 9), [(0, 1, END_SIGNAL)]);
    player.stop(1);
    player.play(1, 0, 1);
    assert_eq!(cues(&mut player, 9), []);
}

#[test]
fn the_first_format_of_saved_sounds_still_opens() {
    let words: [u16; 15] = [1, 0, 0x1234, 7, 0, 2, 3, 127, 0, 1, 40, 0, 0, 0, 9];
    let saved: Vec<u8> = [0]
        .into_iter()
        .chain(words.iter().flat_map(|word| word.to_le_bytes()))
        .collect();
    let mut player = Player::new(Device::AdLib);
    player
        .restore(&saved, |number| sound(if number == 7 { 50 } else { 0 }, []))
        .unwrap();
    assert_eq!(player.save(), saved);
    assert_eq!(
        cues(&mut player, 99),
        [(0, 0x1234, 9), (60, 0x1234, END_SIGNAL)]
    );
}
