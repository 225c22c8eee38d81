//! Compiled programs on the headless host: events, time and sound as a script sees them.

use sci::host::steps::Steps;
use sci::host::{HeadlessHost, Stop};
use sci::{Cause, Machine};
use sci_format::resource::{Kind, ResourceId, Resources};
use sci_format::sound::{CUE_CHANNEL, Event, Message, Sound, device};

fn compile(source: &str) -> Resources {
    let mut files = sc::MemoryFiles::default();
    files.insert("main.sc", source);
    let request = sc::Request {
        sources: vec!["main.sc".into()],
        ..sc::Request::default()
    };
    let outcome = sc::compile(&request, &files);
    assert!(outcome.succeeded(), "{:?}", outcome.diagnostics);
    outcome.resources()
}

fn compile_main(body: &str) -> Resources {
    compile(&format!(
        "(script# 0) (include system.sh) (public Main 0) (procedure (Main) {body})"
    ))
}

fn play(resources: Resources, steps: &str) -> (String, sci::Result<()>) {
    let (host, output) = HeadlessHost::captured();
    let host = Box::new(host.with_steps(Steps::parse(steps, None).unwrap()));
    let result = Machine::new(resources, host, sci::Options::default())
        .unwrap()
        .run();
    (output.text(), result)
}

fn assert_prints(resources: Resources, steps: &str, lines: &[&str]) {
    let (output, result) = play(resources, steps);
    assert_eq!(result, Ok(()));
    assert_eq!(output.lines().collect::<Vec<_>>(), lines);
}

#[test]
fn events_reach_a_program_that_never_waits() {
    let steps = "type A; key Left; key KP_5; click 7 9 right";
    let lines = [
        "4 65 3 at 160,100",
        "64 7 0 at 160,100",
        "64 0 0 at 160,100",
        "1 0 3 at 7,9",
        "2 0 3 at 7,9",
    ];
    assert_prints(compile(include_str!("playing/events.sc")), steps, &lines);
}

#[test]
fn wait_counts_from_the_last_wait() {
    let body =
        r#"(Wait 5) (while (< (GetTime) 8)) (Printf "%d %d %d" (Wait 10) (GetTime) (Wait 0))"#;
    assert_prints(compile_main(body), "wait 1", &["10 15 0"]);
}

#[test]
fn the_time_and_date_come_in_packed_fields() {
    let body = r#"(Wait 120) (Printf "%x %x %x" (GetTime 1) (GetTime 2) (GetTime 3))"#;
    assert_prints(
        compile_main(body),
        "clock 1988-09-21T13:05:08; wait 9",
        &["114a 68a5 8935"],
    );
}

#[test]
fn a_wait_that_outlasts_the_steps_ends_the_run() {
    assert_prints(
        compile_main(r#"(Print "a") (Wait 600) (Print "b")"#),
        "wait 1; expect a",
        &["a"],
    );
}

#[test]
fn a_failed_expect_fails_the_run() {
    let fault = play(compile_main(r#"(Print "a")"#), "wait 1; expect b")
        .1
        .unwrap_err();
    assert!(matches!(fault.cause(), Cause::Host(Stop::Failed(_))));
    assert_eq!(
        fault.to_string(),
        "step 2: expected \"b\", but the text shown was:\n    a"
    );
}

fn with_sounds(source: &str) -> Resources {
    let cue = |tick, signal| Event {
        tick,
        channel: CUE_CHANNEL,
        message: Message::Program(signal),
    };
    let mut resources = compile(source);
    for (number, length, events) in [(1, 60, vec![cue(10, 7), cue(20, 8)]), (2, 15, vec![])] {
        let sound = Sound {
            length,
            events,
            ..Sound::default()
        };
        resources.insert(ResourceId::new(Kind::Sound, number), sound.write().unwrap());
    }
    resources
}

#[test]
fn sound_objects_follow_the_driver_through_restart_and_restore() {
    let lines = [
        "9 voices",
        "7 at 10, 8 at 20, 7 at 70, 8 at 80, -1 at 120, state 0 loop 0",
        "states 2 3",
        "-1 at 15, state 0 loop 0",
        "7 at 10, 8 at 20, -1 at 60, state 0 loop 0",
        "paused 0, state 2, signal 0, paused 1",
        "7 at 10, 8 at 20, 7 at 70, 8 at 80, -1 at 119, state 0 loop 0",
        "stopped: state 0, signal -1, has a handle 1",
        "-1 at 0, state 0 loop 0",
        "volume 12, on 1 0",
        "restarted: signal 0, volume 9",
        "8 at 5, -1 at 45, state 0 loop 0",
    ];
    assert_prints(
        with_sounds(include_str!("playing/sound.sc")),
        "wait 60",
        &lines,
    );
}

const TUNE: &str = "(script# 0) (include system.sh) (public Main 0)
    (class Tune (properties state 0 number 1 priority 0 loop 1 handle 0 signal 0))
    (instance other of Tune (properties number 2))";

#[test]
fn sound_calls_answer_as_sierras_interpreter_does() {
    let body = r#"
        (Printf "%d %d %d %d\n" (DoSound SoundOn 5) (DoSound SoundOn) (DoSound ChangeVolume 40) (DoSound ChangeVolume))
        (DoSound InitSound Tune) (DoSound PlaySound Tune)
        (DoSound InitSound other) (DoSound PlaySound other)
        (DoSound StopSound (Tune handle?))
        (Printf "%d %d %d\n" (Tune state?) (Tune signal?) (other state?))
        (DoSound KillSound (other handle?))
        (Printf "%d %d %d\n" (other state?) (other signal?) (== other (other handle?)))"#;
    let game = with_sounds(&format!("{TUNE} (procedure (Main) {body})"));
    assert_prints(game, "wait 1", &["1 5 12 40", "0 -1 3", "0 -1 0"]);
}

#[test]
fn an_object_serves_as_its_handle_with_a_warning_in_strict_mode() {
    let body = r#"(DoSound InitSound Tune) (DoSound PlaySound Tune) (DoSound StopSound Tune)
        (Printf "signal %d" (Tune signal?))"#;
    let game = with_sounds(&format!("{TUNE} (procedure (Main) {body})"));
    assert_prints(game.clone(), "wait 1", &["signal -1"]);
    let (host, output) = HeadlessHost::captured();
    let options = sci::Options {
        strict: true,
        ..sci::Options::default()
    };
    let mut machine = Machine::new(game, Box::new(host), options).unwrap();
    assert_eq!(machine.run(), Ok(()));
    assert!(output.text().contains("takes the sound's `handle`"));
}

/// Plays twice a note of ten ticks, in a sound that begins with these bytes.
fn play_note(start: [u8; 3]) -> String {
    let once = r#"(DoSound InitSound Tune) (DoSound PlaySound Tune) (Wait 0) (Wait 20)
        (Printf "%d\n" (Tune signal?)) (Tune signal: 0)"#;
    let mut game = compile(&format!("{TUNE} (procedure (Main) {once} {once})"));
    let events = [0, 0x90, 60, 64, 10, 0x90, 60, 0, 0, 0xfc];
    let sound = [&start[..], &[0; 30], &events].concat();
    game.insert(ResourceId::new(Kind::Sound, 1), sound);
    play(game, "wait 2").0
}

#[test]
fn a_sound_that_announces_a_sample_and_has_none_plays_to_its_end() {
    assert_eq!(play_note([2, 1, device::ADLIB]), "-1\n-1\n");
}

#[test]
fn a_sound_for_other_devices_is_noted_once() {
    let note = "note: sound.001 has no channel for this sound device, and plays in silence";
    assert_eq!(play_note([0, 1, device::MT32]), format!("{note}\n-1\n-1\n"));
}

#[test]
fn a_damaged_sound_or_bank_is_named() {
    for id in [
        ResourceId::new(Kind::Sound, 1),
        ResourceId::new(Kind::Patch, 3),
    ] {
        let mut resources = with_sounds(include_str!("playing/sound.sc"));
        resources.insert(id, vec![0; 9]);
        let fault = play(resources, "wait 60").1.unwrap_err().to_string();
        assert!(
            fault.contains(&id.file_name()) && fault.contains("damaged"),
            "{fault}"
        );
    }
}
