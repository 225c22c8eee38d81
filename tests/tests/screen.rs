//! The kernel calls that draw, as the player sees them.

#[path = "drawing/later.rs"]
mod later;

use std::fs::{self, File};
use std::io::BufReader;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use sci::Machine;
use sci::host::HeadlessHost;
use sci::host::steps::Steps;
use sci_assets::{BuildOptions, GameAssets, build_project_in};
use sci_format::resource::{Kind, ResourceId, Resources};

/// The CRC-32 of the red, green and blue of each shot that Sierra's interpreter takes of `screen/`.
const SHOTS: [(&str, u32); 10] = [
    ("windows.png", 0x1739d7df),
    ("controls.png", 0x498b4555),
    ("texts.png", 0x32614e2e),
    ("boxes.png", 0xba0ef3cf),
    ("cast.png", 0x135d0e96),
    ("behind-window.png", 0x6fd4aaf4),
    ("window-closed.png", 0x9c2a74b7),
    ("first-menu.png", 0xe367d192),
    ("second-menu.png", 0x3ff3d630),
    ("chosen.png", 0x7bde71af),
];

const THING: &str = "(class Thing (properties type 4 message 0 modifiers 0 claimed 0 x 0 y 0))";

static ASSETS: LazyLock<GameAssets> =
    LazyLock::new(|| build_project_in(&sc::Disk, &project(), &BuildOptions::default()));

fn project() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("screen")
}

/// These scripts, with the assets of `screen/`.
fn game(scripts: &[&str]) -> Resources {
    let (mut files, mut request) = (sc::MemoryFiles::default(), sc::Request::default());
    for (index, &source) in scripts.iter().enumerate() {
        request.sources.push(format!("{index}.sc").into());
        files.insert(format!("{index}.sc"), source);
    }
    let outcome = sc::compile(&request, &files);
    assert!(outcome.succeeded(), "{:?}", outcome.diagnostics);
    let mut resources = outcome.resources();
    for (id, data) in ASSETS.resources.clone() {
        resources.put(id, data);
    }
    resources
}

fn main_script(body: &str) -> String {
    format!("(script# 0) (include system.sh) (public Main 0) {THING} (procedure (Main) {body})")
}

/// The transcript and the output, then the cause of a fault if there was one.
fn play(resources: Resources, steps: &str) -> Vec<String> {
    let (host, output) = HeadlessHost::captured();
    let host = host.with_steps(Steps::parse(steps, None).unwrap());
    let machine = Machine::new(
        resources,
        Box::new(host.with_transcript()),
        Default::default(),
    );
    let fault = machine.unwrap().run().err();
    let mut lines: Vec<_> = output.text().lines().map(String::from).collect();
    lines.extend(fault.map(|fault| fault.cause().to_string()));
    lines
}

fn checksum(shot: &Path) -> u32 {
    let mut decoder = png::Decoder::new(BufReader::new(File::open(shot).unwrap()));
    decoder.set_transformations(png::Transformations::normalize_to_color8());
    let mut pixels = vec![0; 320 * 200 * 3];
    decoder
        .read_info()
        .unwrap()
        .next_frame(&mut pixels)
        .unwrap();
    crc32fast::hash(&pixels)
}

#[test]
fn the_pages_are_those_of_sierras_interpreter() {
    let read = |name| fs::read_to_string(project().join(name)).unwrap();
    let folder = tempfile::tempdir().unwrap();
    let place = format!("shot {}/", folder.path().display()).replace('\\', "/");
    let shown = play(
        game(&[&read("pages.sc")]),
        &read("pages.steps").replace("shot ", &place),
    );
    for text in [
        "A status line",
        "Titled",
        "Chosen",
        "Entry 2",
        "iexyd",
        "Renamed",
        "Chose 202",
    ] {
        assert!(
            shown.iter().any(|line| line == text),
            "no {text} in {shown:?}"
        );
    }
    let taken = SHOTS.map(|(name, _)| (name, checksum(&folder.path().join(name))));
    assert_eq!(taken, SHOTS);
}

#[test]
fn what_only_scummvm_draws_is_drawn_too() {
    let read = |name| fs::read_to_string(project().join(name)).unwrap();
    let folder = tempfile::tempdir().unwrap();
    let place = format!("shot {}/", folder.path().display()).replace('\\', "/");
    let steps = read("pages.steps") + "key space; wait 1; shot extras.png";
    let shown = play(game(&[&read("pages.sc")]), &steps.replace("shot ", &place));
    assert!(shown.iter().any(|line| line == "In colour"), "{shown:?}");
    assert_eq!(checksum(&folder.path().join("extras.png")), 0x9888abb1);
}

#[test]
fn the_cast_answers_as_in_sierras_interpreter() {
    let shown = play(game(&[include_str!("drawing/cast.sc")]), "wait 1000");
    assert_eq!(
        shown,
        [
            "signals -616",
            "scenes -19048",
            "cels 16014",
            "empty texts -25192"
        ]
    );
}

#[test]
fn a_transition_and_a_shake_take_the_game_s_time() {
    let timed = |call| format!("(Wait 0) {call} (Printf {{%d }} (Wait 0))");
    let calls = [
        "(DrawPic 1 8) (Animate)",
        "(DrawPic 1 100) (Animate)",
        "(ShakeScreen 2)",
    ];
    assert_eq!(
        play(game(&[&main_script(&calls.map(timed).concat())]), "wait 5"),
        ["37 0 12 "]
    );
}

#[test]
fn a_room_class_that_passes_no_palette_gets_the_older_rules() {
    let main =
        main_script("(NewWindow 30 40 60 90 0 0) (LocalToGlobal Thing) (Printf {%d} (Thing y?))");
    let tops = ["1 0 0", "1 0 1 0"].map(|arguments| {
        let room =
            format!("(script# 994) (class Rm (properties) (method (draw) (DrawPic {arguments})))");
        play(game(&[&main, &room]), "wait 1").concat()
    });
    assert_eq!(tops, ["30", "40"]);
}

#[test]
fn menus_come_back_with_a_saved_game_and_go_with_a_restart() {
    let script = "(script# 0) (include system.sh) (public game 0)
        (class Game (properties)
            (method (play)
                (Printf {%d } (GetMenu $101 113))
                (if (GameIsRestarting) (return))
                (AddMenu {File} {Item=5})
                (SaveGame {test} 0 {first} {1})
                (SetMenu $101 113 6)
                (RestoreGame {test} 0 {1}))
            (method (replay) (Printf {%d } (GetMenu $101 113)) (RestartGame)))
        (instance game of Game)";
    assert_eq!(play(game(&[script]), "wait 1"), ["0 5 0 "]);
}

#[test]
fn a_click_in_menus_that_the_keyboard_opened_chooses() {
    let body = "(AddMenu {File} {One:Two}) (Thing message: 27) (Printf {%x} (MenuSelect Thing))";
    let shown = play(game(&[&main_script(body)]), "click 20 22; wait 1");
    assert_eq!(shown, ["One", "Two", "102"]);
}

#[test]
fn a_missing_or_damaged_resource_is_named() {
    for (call, name) in [
        ("(DrawCel 7 0 0 0 0)", "view.007"),
        ("(DrawPic 2)", "pic.002"),
    ] {
        let mut resources = game(&[&main_script(call)]);
        resources.insert(ResourceId::new(Kind::Pic, 2), [0xf6, 0]);
        let fault = play(resources, "wait 1").concat();
        assert!(fault.contains(name), "{fault}");
    }
}

#[test]
fn wild_arguments_do_no_harm() {
    let shown = play(game(&[include_str!("drawing/wild.sc")]), "wait 1000");
    assert_eq!(shown.last().unwrap(), "500 rounds");
}
