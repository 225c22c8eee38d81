//! The step language, played against a host with no machine.

use std::fs;
use std::path::Path;

use sci::host::steps::Steps;
use sci::host::*;

const FIXTURE: &str = include_str!("fixtures/format-1.steps");

fn playing(steps: &str) -> HeadlessHost {
    HeadlessHost::captured()
        .0
        .with_steps(Steps::parse(steps, None).unwrap())
}

fn launch(options: HostOptions) -> Launch {
    let console = Console::captured(b"", &Capture::default(), &Capture::default());
    options.launch("", console, MemoryFiles::default()).unwrap()
}

fn recording(steps: &str, file: &Path) -> Launch {
    let play = Some(Steps::parse(steps, None).unwrap());
    launch(HostOptions {
        play,
        record: Some(file.into()),
        ..HostOptions::default()
    })
}

/// A game that polls without waiting and shows each key's code: its inputs, and how it ended.
fn poll_to_the_end(host: &mut dyn Host) -> (Vec<String>, Stop) {
    let mut seen = Vec::new();
    loop {
        match host.poll_input(InputKind::ANY) {
            Ok(None) => {}
            Ok(Some(Input {
                kind,
                message,
                modifiers,
                position: Point { x, y },
            })) => {
                host.text_shown(&format!("key\n{message}."));
                seen.push(format!(
                    "{} {kind:?} {message} {modifiers} {x},{y}",
                    host.ticks()
                ));
            }
            Err(stop) => return (seen, stop),
        }
    }
}

#[test]
fn steps_become_timed_input() {
    let (seen, stop) = poll_to_the_end(&mut playing(
        "wait 1; type a\\;; key ctrl+c;; click 3 4 right; # no; more",
    ));
    let expected = [
        "60 KeyDown 97 0 160,100",
        "67 KeyDown 59 0 160,100",
        "74 KeyDown 3 4 160,100",
        "95 MouseDown 0 3 3,4",
        "95 MouseUp 0 3 3,4",
    ];
    assert_eq!(seen, expected);
    assert_eq!(stop, Stop::Quit);
}

#[test]
fn expect_looks_at_the_text_since_the_last_expect() {
    let end = |steps| poll_to_the_end(&mut playing(steps)).1.to_string();
    assert_eq!(
        end("type ab; expect key  97; key c; expect 99."),
        "the run has ended"
    );
    assert_eq!(
        end("key a; expect 97; expect 97"),
        "step 3: expected \"97\", but no text was shown"
    );
    assert_eq!(
        end("type ab; expect 99"),
        "step 2: expected \"99\", but the text shown was:\n    key 97.\n    key 98."
    );
}

#[test]
fn an_expect_that_is_left_over_is_still_checked() {
    for (printed, passes) in [("Hel", false), ("Hello", true)] {
        let mut host = playing("wait 9; key a; expect Hello");
        printed
            .bytes()
            .for_each(|byte| host.write(Stream::Output, &[byte]).unwrap());
        assert_eq!(host.finish().is_ok(), passes);
    }
}

#[test]
fn steps_end_although_the_game_takes_no_input() {
    let mut host = playing("type abc");
    while host.poll_clock().is_ok() {}
    assert_eq!(host.ticks(), 108);
}

#[test]
fn a_game_that_never_polls_is_stopped_but_only_under_steps() {
    let beat = |mut host: HeadlessHost| (0..10_000).try_for_each(|_| host.heartbeat());
    assert_eq!(beat(playing("wait 1")), Err(Stop::Unresponsive));
    assert_eq!(beat(HeadlessHost::captured().0), Ok(()));
}

#[test]
fn a_speed_test_finds_a_fast_machine() {
    let (mut host, mut cycles) = (HeadlessHost::captured().0, 0);
    while host.poll_clock().unwrap() < TICKS_PER_SECOND {
        host.poll_input(InputKind::ANY).unwrap();
        host.wait(0).unwrap();
        cycles += 1;
    }
    assert!(cycles > 200, "{cycles}");
}

#[test]
fn mistakes_are_named_with_their_place() {
    for (steps, message) in [
        ("wait 1\n\n# note\njump", "f:4: unknown step `jump`"),
        ("wait soon", "f:1: `wait` needs 0 to 86400 seconds"),
        ("wait NaN", "f:1: `wait` needs"),
        ("wait -1", "f:1: `wait` needs"),
        ("key Retrun", "f:1: `Retrun` is not a key"),
        ("key hyper+a", "f:1: `hyper` is not ctrl, alt or shift"),
        ("click 320 0", "f:1: a position is"),
        ("type \u{2603}", "f:1: '\u{2603}' is not on a DOS keyboard"),
        ("expect", "f:1: `expect` needs something"),
        ("format 2", "f:1: these steps have format 2"),
        ("wait 1; seed 3", "f:1: `seed` must come before"),
    ] {
        let error = Steps::parse(steps, Some("f")).unwrap_err();
        assert!(error.starts_with(message), "{error}");
    }
}

#[test]
fn a_file_without_steps_is_refused() {
    let scratch = tempfile::tempdir().unwrap();
    let file = scratch.path().join("walk.steps");
    for contents in ["", "# only a note\r\n\r\n"] {
        fs::write(&file, contents).unwrap();
        let error = Steps::from_argument(&format!("@{}", file.display())).unwrap_err();
        assert!(error.ends_with("walk.steps has no steps"), "{error}");
    }
}

#[test]
fn a_recording_of_the_first_format_plays_and_records_as_it_did() {
    let scratch = tempfile::tempdir().unwrap();
    let file = scratch.path().join("again.steps");
    let Launch { mut host, seed } = recording(FIXTURE, &file);
    let expected = [
        "31 KeyDown 108 0 160,100",
        "31 KeyDown 59 3 160,100",
        "91 MouseDown 0 3 10,20",
        "92 MouseUp 0 3 10,20",
        "92 KeyDown 24064 4 10,20",
    ];
    assert_eq!(poll_to_the_end(&mut *host).0, expected);
    assert_eq!(
        (seed, host.date_time().year, host.sound().device().voices()),
        (1988, 1990, 1)
    );
    host.finish().unwrap();
    assert_eq!(fs::read_to_string(file).unwrap(), FIXTURE);
}

#[test]
fn a_recording_keeps_every_tick() {
    let scratch = tempfile::tempdir().unwrap();
    let file = scratch.path().join("recorded.steps");
    let steps: String = (0..70)
        .map(|ticks| format!("wait {}; key F2;", f64::from(ticks) / 60.0))
        .collect();
    let mut host = recording(&steps, &file).host;
    let first = poll_to_the_end(&mut *host);
    host.finish().unwrap();
    let mut replay = playing(&fs::read_to_string(file).unwrap());
    assert_eq!(poll_to_the_end(&mut replay), first);
    assert_eq!(replay.ticks(), host.ticks());
}

#[test]
fn a_shot_has_exact_colours_and_the_pointer() {
    let scratch = tempfile::tempdir().unwrap();
    let file = scratch.path().join("new").join("shot.png");
    let mut host = playing(&format!("move 0 0; shot {}", file.display()));
    host.present(&[6; WIDTH * HEIGHT]).unwrap();
    let pixels = std::array::from_fn(|index| (index == 17).then_some(9));
    host.set_cursor(Some(Cursor {
        pixels,
        hotspot: Point { x: 1, y: 1 },
    }));
    assert_eq!(host.wait(1), Err(Stop::Quit));
    let mut reader = png::Decoder::new(std::io::Cursor::new(fs::read(file).unwrap()))
        .read_info()
        .unwrap();
    let mut rgb = vec![0; WIDTH * HEIGHT * 3];
    let info = reader.next_frame(&mut rgb).unwrap();
    assert_eq!((info.width, info.height), (320, 200));
    assert_eq!(rgb[..6], [0x55, 0x55, 0xff, 0xaa, 0x55, 0]);
}

#[test]
fn a_shot_is_in_the_palette_that_was_presented() {
    let scratch = tempfile::tempdir().unwrap();
    let file = scratch.path().join("shot.png");
    let mut host = playing(&format!("shot {}", file.display()));
    let palette = Palette(std::array::from_fn(|number| [number as u8, 1, 2]));
    host.present_with(&[200; WIDTH * HEIGHT], &palette).unwrap();
    assert_eq!(host.wait(1), Err(Stop::Quit));
    let decoder = png::Decoder::new(std::io::Cursor::new(fs::read(file).unwrap()));
    let mut rgb = vec![0; WIDTH * HEIGHT * 3];
    decoder.read_info().unwrap().next_frame(&mut rgb).unwrap();
    assert_eq!(rgb[..3], [200, 1, 2]);
}

#[test]
fn recorded_audio_is_as_long_as_the_run() {
    let scratch = tempfile::tempdir().unwrap();
    let file = scratch.path().join("run.wav");
    let play = Some(Steps::parse("wait 1.5", None).unwrap());
    let mut host = launch(HostOptions {
        play,
        record_audio: Some(file.clone()),
        ..HostOptions::default()
    })
    .host;
    assert_eq!(host.wait(999), Err(Stop::Quit));
    host.finish().unwrap();
    assert_eq!(hound::WavReader::open(file).unwrap().duration(), 66_150);
}
