//! Calls that need resources of the later generations, and room beyond Sierra's heap.

use conformance::toolchain::{Game, PATHS};
use sci::host::{Capture, Console, HeadlessHost, MemoryFiles};
use sci::{Machine, Options};
use sci_format::message::{Message, Messages};
use sci_format::profile::Target;
use sci_format::recording::{Recording, SyncCue, write_sync};
use sci_format::resource::ResourceType;
use sci_format::song::{Channel, Part, Song, Track, device};
use sci_format::sound::{self, Event};

fn build(target: Target, sources: &[String]) -> Game {
    let mut files = sc::MemoryFiles::default();
    files.insert("test.sh", include_str!("../include/test.sh"));
    let names: Vec<_> = (0..sources.len()).map(|it| format!("s{it}.sc")).collect();
    (names.iter().zip(sources)).for_each(|(name, text)| files.insert(name, text.as_str()));
    let mut game = Game::for_target(target);
    let said = game.compile(
        &files,
        names.iter().map(Into::into).collect(),
        Default::default(),
    );
    let errors: Vec<_> = said
        .unwrap()
        .into_iter()
        .filter(|it| it.contains(": error"))
        .collect();
    assert_eq!(errors, [""; 0]);
    game
}

fn program(target: Target, text: &str) -> Game {
    build(target, &[format!("(include test.sh) {text}")])
}

fn assert_output(game: &Game, expected: &str) {
    for (name, execution) in PATHS {
        let (output, fault) = game.run(execution, "").unwrap();
        assert_eq!((output.as_str(), fault), (expected, Vec::new()), "{name}");
    }
}

#[test]
fn messages_follow_references_and_come_back() {
    let mut game = program(
        Target::Sci11,
        r#"(procedure (Main &tmp [text 30] [key 5])
            (Show (Message MsgSize 5 1 2 0 1) (Message MsgGet 5 1 2 0 1) (Message MsgGet 6 1 2 0 1))
            (Print "%d %s" (Message MsgGet 5 1 2 0 1 @text) @text)
            (Message MsgPush) (Message MsgGet 5 3 0 0 1 @text) (Message MsgPop)
            (Print "%d %s" (Message MsgNext @text) @text)
            (Message MsgGetKey @key)
            (Show [key 0] [key 1] [key 4] (Message MsgGetRefNoun 5 1 2 0 2))
            (Print "%d %s" (Message MsgNext @text) @text)
            (Show (Message MsgNext @text)))"#,
    );
    let line = |id: [u8; 4], talker, text: &str, reference: Option<[u8; 4]>| Message {
        id: id.into(),
        talker,
        text: text.into(),
        reference: reference.map(Into::into),
    };
    let messages = vec![
        line([1, 2, 0, 1], 9, "(SOFTLY) One", None),
        line([1, 2, 0, 2], 9, "", Some([3, 0, 0, 1])),
        line([1, 2, 0, 3], 7, "Three", None),
        line([3, 0, 0, 1], 8, "Two", None),
    ];
    let version = Messages::SCI11_VERSION;
    let data = Messages { version, messages }.write().unwrap();
    game.resources.put(ResourceType::Message.key(5), data);
    assert_output(&game, "13 9 0\n9 One\n8 Two\n5 3 1 3\n7 Three\n0\n");
}

const SOUND: &str = "(class Sound of Object
        (properties nodePtr 0 handle 0 number 1 vol 127 priority 0 loop 1 signal 0 dataInc 0))
    (instance other of Sound)
    (procedure (Listen sound ticks &tmp tick)
        (for ((= tick 1)) (<= tick ticks) ((++ tick))
            (Wait 1) (DoSound UpdateCues sound)
            (if (sound signal?) (Printf \"%d:%d \" tick (sound signal?)) (sound signal: 0)))
        (Print \"%d\" (!= (sound handle?) 0)))";

/// Twenty ticks, with a cue at 5, a step of the counter at 10 and a mark to hold at 15.
fn song(device: u8) -> Vec<u8> {
    let part = |number: u8, messages: Vec<(u32, sound::Message)>| {
        let event = |(tick, message)| Event {
            tick,
            channel: number,
            message,
        };
        let events = messages.into_iter().map(event).collect();
        Channel::Part(Part {
            number,
            events,
            length: 20,
            ..Part::default()
        })
    };
    let control = |controller| sound::Message::Control {
        controller,
        value: 1,
    };
    let note = sound::Message::NoteOn {
        note: 60,
        velocity: 127,
    };
    let cues = vec![
        (5, sound::Message::Program(3)),
        (10, control(0x60)),
        (15, control(0x52)),
    ];
    let song = Song {
        priority: None,
        tracks: vec![Track {
            device,
            channels: vec![0, 1],
        }],
        channels: vec![part(1, vec![(0, note)]), part(15, cues)],
    };
    song.write().unwrap()
}

#[test]
fn songs_play_at_once_and_cue_hold_pause_and_fade_in_both_numberings() {
    let main = "(procedure (Main)
        (DoSound PlaySound Sound) (DoSound PlaySound other) (Listen Sound 25) (Listen other 3)
        (DoSound PlaySound Sound) (DoSound HoldSound Sound 1) (Listen Sound 30)
        (DoSound PauseSound Sound 1) (Listen Sound 30) (DoSound PauseSound Sound 0)
        (DoSound FadeSound Sound 0 0 100 1) (Listen Sound 5) (Show (Sound vol?)))";
    for target in [Target::Sci1Early, Target::Sci11] {
        let mut game = program(target, &format!("{SOUND} {main}"));
        game.resources
            .put(ResourceType::Sound.key(1), song(device::ADLIB));
        let expected =
            "6:3 11:128 21:-1 0\n1:3 2:128 3:-1 0\n6:3 11:128 21:3 26:129 1\n1\n3:-1 0\n0\n";
        assert_output(&game, expected);
    }
}

/// The machine after its run, and what it wrote to both streams.
fn run(game: &Game, files: &MemoryFiles, keeps_code: bool) -> (Machine, String) {
    let written = Capture::default();
    let host = HeadlessHost::new(Console::captured(b"", &written, &written), files.clone());
    let mut machine =
        Machine::new(game.resources.clone(), Box::new(host), Options::default()).unwrap();
    if !keeps_code {
        machine.keep_code_out_of_heap();
    }
    let fault = machine.run().err().map(|it| it.cause().to_string());
    (machine, written.text() + &fault.unwrap_or_default())
}

#[test]
fn a_song_for_another_device_is_heard_and_a_note_says_so() {
    let main = "(procedure (Main) (DoSound PlaySound Sound) (Wait 3))";
    let mut game = program(Target::Sci11, &format!("{SOUND} {main}"));
    game.resources
        .put(ResourceType::Sound.key(1), song(device::MT32));
    let (mut machine, written) = run(&game, &MemoryFiles::default(), false);
    assert!(
        written.starts_with("note: sound.001 has no track for"),
        "{written}"
    );
    assert!(
        machine
            .host
            .sound()
            .render()
            .iter()
            .any(|&level| level > 500)
    );
}

#[test]
fn a_sample_tells_its_length_and_place_and_a_sync_its_cues() {
    let mut game = program(
        Target::Sci11,
        "(class Sync of Object (properties syncTime 0 syncCue 0))
        (procedure (Next) (DoSync NextSync Sync) (Show (Sync syncTime?) (Sync syncCue?)))
        (procedure (Main)
            (Show (DoAudio Play 8) (DoAudio Loc) (DoAudio Play 7))
            (Wait 10) (DoAudio Pause) (Wait 10) (DoAudio Resume) (Show (DoAudio Loc))
            (Wait 21) (Show (DoAudio Loc))
            (DoSync StartSync Sync 7) (Next) (Next))",
    );
    let recording = Recording {
        rate: 6000,
        has_16_bits: true,
        levels: vec![9000; 3000],
    };
    game.resources
        .put(ResourceType::Audio.key(7), recording.write().unwrap());
    let sync = write_sync(&[SyncCue { tick: 4, cue: 2 }]).unwrap();
    game.resources.put(ResourceType::Sync.key(7), sync);
    assert_output(&game, "0 -1 30\n10\n-1\n4 2\n-1 -1\n");
}

#[test]
fn code_takes_no_room_in_the_heap() {
    let long = "(StrLen text) ".repeat(4000);
    let ballast = |number| {
        format!(
            "(script# {number}) (public Long{number} 0) (local text = \"abc\")
            (procedure (Long{number}) {long} (+ (StrLen text) (StrLen \"de\")))"
        )
    };
    let main = "(include test.sh) (extern A 1 0 B 2 0 C 3 0) (procedure (Main) (Show (A) (B) (C)))";
    let game = build(
        Target::Sci0,
        &[main.into(), ballast(1), ballast(2), ballast(3)],
    );
    assert_output(&game, "5 5 5\n");
    let files = MemoryFiles::default();
    assert!(run(&game, &files, true).1.starts_with("out of heap"));
    assert_eq!(run(&game, &files, false).0.overflows().count(), 1);
}

#[test]
fn a_saved_game_restores_in_every_generation_wherever_its_code_was() {
    let source = r#"(script# 0) (include system.sh) (public game 0) (local kept)
        (class Game of Object (properties label "first"))
        (instance game of Game
            (method (play)
                (if (CheckSaveGame "g" 0) (Print label) (self show:) (RestoreGame "g" 0))
                (= kept (Clone self #label "second"))
                (SaveGame "g" 0 "here" ""))
            (method (show) (Print "%s %s" label "third"))
            (method (replay) (kept show:)))"#;
    for &target in Target::ALL {
        let game = build(target, &[source.into()]);
        for kept_code in [true, false] {
            let files = MemoryFiles::default();
            assert_eq!(run(&game, &files, kept_code).1, "");
            let expected = "first\nfirst third\nsecond third\n";
            assert_eq!(run(&game, &files, false).1, expected, "{target}");
        }
    }
}
