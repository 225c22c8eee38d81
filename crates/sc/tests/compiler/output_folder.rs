//! What a build does to the files that it finds in its output folder.

use std::collections::BTreeMap;
use std::fs;
use std::process::Command;

use sci_format::resource::{ResourceId, Resources};
use sci_format::vocab::{self, class_table};

use crate::support::Folder;

const MAIN: &str = "(script# 0) (public game 0) (class Game (properties score 0) (method (play))) (instance game of Game)";
const ROOM: &str = "(script# 5) (class Room (properties exits 2) (method (enter)))";
const MOD: &str = "(script# 7) (class Cave of Room (method (drip)))";
const VOLUME: [&str; 2] = ["resource.map", "resource.001"];

/// The project `p`, and in `game` its volume alone, named as DOS names files.
fn shipped() -> Folder {
    let folder = Folder::with(&[
        ("p/src/Main.sc", MAIN),
        ("p/src/Room.sc", ROOM),
        ("p/assets/1.text", "0 \"Original\""),
        ("m.sc", MOD),
    ]);
    folder.build("p -o built --pack");
    for name in VOLUME {
        let contents = &folder.contents("built")[name];
        folder.write(&format!("game/{}", name.to_uppercase()), contents);
    }
    folder
}

fn game(folder: &Folder, path: &str) -> BTreeMap<String, Vec<u8>> {
    let game = Resources::open([folder.path(path)]).unwrap();
    let read = |id: ResourceId| (id.file_name(), game.read(id).unwrap());
    game.ids().map(read).collect()
}

fn classes(folder: &Folder, path: &str) -> Vec<u16> {
    class_table::read(&game(folder, path)[&vocab::CLASS_TABLE.file_name()]).unwrap()
}

#[test]
fn a_game_in_the_output_folder_keeps_its_numbers() {
    for options in ["", "--pack", "--game game", "--pack --game game"] {
        let folder = shipped();
        folder.build(&format!("m.sc --game game -o apart {options}"));
        for _ in 0..2 {
            folder.build(&format!("m.sc -o game {options}"));
            assert_eq!(classes(&folder, "game"), [0, 5, 7]);
            let (here, apart) = (game(&folder, "game"), game(&folder, "apart"));
            assert!(apart.iter().all(|(name, data)| here[name] == *data));
        }
    }
}

#[test]
fn a_volume_that_sc_did_not_write_is_kept_once() {
    let folder = shipped();
    folder.write("game/RESOURCE.002", "a second disk");
    let original = folder.contents("game");
    let warning = folder.build("m.sc -o game --pack");
    assert!(warning.contains("kept in game/sc-originals"), "{warning}");
    folder.write("m.sc", MOD.replace("drip", "flood"));
    assert_eq!(folder.build("m.sc -o game --pack"), "");
    assert_eq!(folder.contents("game/sc-originals"), original);

    // Another tool writes the volume anew.
    folder.write("p/assets/1.text", "0 \"Later\"");
    folder.build("p -o built --pack");
    for name in VOLUME {
        let contents = &folder.contents("built")[name];
        folder.write(&format!("game/{}", name.to_uppercase()), contents);
    }
    folder.build("m.sc -o game --pack");
    assert_eq!(folder.contents("game/sc-originals"), original);
    assert_eq!(game(&folder, "game/sc-originals-2")["text.001"], b"Later\0");
    assert_eq!(game(&folder, "game")["text.001"], b"Later\0");
}

#[test]
fn what_a_mod_replaced_comes_back_when_the_mod_drops_it() {
    let folder = shipped();
    folder.write("game/TEXT.002", b"\x83\0Loose\0");
    let before = game(&folder, "game");
    let changed = ["mod/assets/1.text", "mod/assets/2.text", "mod/Room.sc"];
    folder.write("mod/m.sc", MOD);
    folder.write(changed[0], "0 \"Changed\"");
    folder.write(changed[1], "0 \"Changed\"");
    folder.write(changed[2], ROOM.replace("(enter)", "(enter) 1"));
    folder.build("mod -o game --pack");
    assert_eq!(game(&folder, "game")["text.002"], b"Changed\0");
    (changed.iter()).for_each(|path| fs::remove_file(folder.path(path)).unwrap());
    assert_eq!(folder.build("mod -o game --pack"), "");
    let after = game(&folder, "game");
    for name in ["text.001", "text.002", "script.005"] {
        assert_eq!(after[name], before[name], "{name}");
    }
    assert_eq!(classes(&folder, "game"), [0, 5, 7]);
}

#[test]
fn another_project_does_not_destroy_the_game_that_is_there() {
    for place in ["game", "built"] {
        let folder = shipped();
        let before = game(&folder, place);
        folder.write("q/Main.sc", MAIN.replace("score", "gold"));
        folder.build(&format!("q -o {place} --pack"));
        assert_eq!(game(&folder, &format!("{place}/sc-originals")), before);
    }
}

#[test]
fn a_mod_of_one_game_is_not_written_over_another() {
    let folder = shipped();
    folder.write("q/Main.sc", MAIN.replace("score", "gold"));
    folder.build("q -o other");
    let before = folder.contents("game");
    let run = folder.sc("q --game other -o game");
    assert!(run.status == 1 && run.stderr.contains("holds another game"));
    assert_eq!(folder.contents("game"), before);
}

#[test]
fn without_classdef_numbers_start_afresh_only_if_every_script_is_built() {
    let folder = shipped();
    let forget = || {
        for name in ["built/classdef", "built/selector"] {
            fs::remove_file(folder.path(name)).unwrap();
        }
    };
    forget();
    folder.build("m.sc -o built");
    assert_eq!(classes(&folder, "built"), [0, 5, 7]);
    forget();
    folder.write("p/src/Main.sc", format!("{MAIN} (class Second)"));
    folder.build("p/src/*.sc m.sc -o built");
    assert_eq!(classes(&folder, "built"), [0, 0, 5, 7]);
}

#[test]
fn a_listing_replaces_only_a_listing_and_nothing_replaces_an_input() {
    let folder = Folder::with(&[("main.sc", MAIN), ("main.sl", "My notes.")]);
    let run = folder.sc("main.sc -l");
    assert!(run.status == 1 && run.stderr.contains("is not a listing"));
    assert_eq!(folder.contents(".").len(), 2);
    folder.write("main.sl", "Script 0: 2 bytes. Addresses are in hex.\n");
    assert_eq!(folder.build("main.sc -l"), "");
    assert!(folder.read("main.sl").contains("Game::play"));

    folder.write("classtbl", "(script# 1)");
    let run = folder.sc("classtbl");
    assert!(run.status == 1 && run.stderr.contains("this build reads it"));
    assert_eq!(folder.read("classtbl"), "(script# 1)");
}

#[test]
fn builds_at_one_time_take_turns() {
    let folder = Folder::with(&[]);
    let start = |number| {
        let name = format!("s{number}.sc");
        folder.write(&name, format!("(script# {number}) (class C{number})"));
        let mut command = Command::new(env!("CARGO_BIN_EXE_sc"));
        let command = command.current_dir(folder.path("")).env_remove("SINCLUDE");
        command.args([&name, "-o", "new/out"]).spawn().unwrap()
    };
    for mut build in Vec::from_iter((1..=8).map(start)) {
        assert!(build.wait().unwrap().success());
    }
    let mut scripts = classes(&folder, "new/out");
    scripts.sort();
    assert_eq!(scripts, Vec::from_iter(1..=8));
}

#[test]
fn the_litter_of_a_killed_build_is_removed() {
    let folder = Folder::with(&[("main.sc", MAIN)]);
    folder.build("main.sc -o out");
    let clean = folder.contents("out");
    folder.write("out/.sc-staging-Ab12Cd/script.000", "half");
    folder.build("main.sc -o out");
    assert_eq!(folder.contents("out"), clean);
}

#[test]
fn two_scripts_cannot_share_a_text_when_compiled_apart() {
    let script = |number, text| format!("(script# {number}) {text} (procedure (P) (P \"Hi\"))");
    let folder = Folder::with(&[
        ("a.sc", &script(1, "(text# 9)")),
        ("b.sc", &script(2, "(text# 9)")),
    ]);
    folder.build("a.sc -o out");
    let before = folder.contents("out");
    let run = folder.sc("b.sc -o out");
    assert!(run.status == 1 && run.stderr.contains("a.sc and b.sc both write text.009"));
    assert_eq!(folder.contents("out"), before);

    folder.write("renamed.sc", script(1, "(text# 9)"));
    folder.build("renamed.sc -o out");
    folder.write("renamed.sc", script(1, ""));
    folder.build("renamed.sc -o out");
    assert!(!folder.path("out/text.009").exists());
    assert_eq!(folder.build("b.sc -o out"), "");
}

#[test]
fn a_record_of_version_1_still_opens_and_a_newer_is_refused() {
    let record = include_str!("fixtures/v1/sc-files.json");
    let folder = Folder::with(&[("p/Main.sc", MAIN), ("out/sc-files.json", record)]);
    folder.write("out/text.001", b"\x83\0Gone\0");
    folder.write("out/text.002", b"\x83\0Gone\0");
    folder.write("out/sc-originals/text.002", b"\x83\0Theirs\0");
    assert_eq!(folder.build("p -o out"), "");
    let game = game(&folder, "out");
    assert!(!game.contains_key("text.001") && game["text.002"] == b"Theirs\0");

    for (text, cause) in [
        (record.replace("\"version\": 1", "\"version\": 2"), "newer"),
        (record.replace("sc-originals", "../p"), "delete it"),
        (record[..40].into(), "delete it"),
    ] {
        folder.write("out/sc-files.json", text);
        let run = folder.sc("p -o out");
        assert!(run.status == 1 && run.stderr.contains(cause), "{cause}");
    }
}

#[test]
fn a_folder_that_has_no_record_is_recognised() {
    let folder = shipped();
    folder.write("p/assets/2.text", "0 \"Unproven\"");
    folder.build("p -o built --pack -l");
    for path in ["built/sc-files.json", "p/src/Room.sc", "p/assets/2.text"] {
        fs::remove_file(folder.path(path)).unwrap();
    }
    folder.write("p/src/Main.sc", MAIN.replace("(play)", "(play) 1"));
    // The same text, stored in another way.
    folder.write("built/text.001", b"\x83\x01?Original\0");
    let warning = folder.build("p -o built --pack");
    assert!(warning.contains("does not make: text.002\n"), "{warning}");
    let (files, game) = (folder.contents("built"), game(&folder, "built"));
    assert!(!files.contains_key("sc-originals") && !files.contains_key("Room.sl"));
    assert!(!game.contains_key("script.005") && game.contains_key("text.002"));
    fs::remove_file(folder.path("p/assets/1.text")).unwrap();
    assert_eq!(folder.build("p -o built"), "");
    assert!(!self::game(&folder, "built").contains_key("text.001"));
}

#[cfg(target_os = "linux")]
#[test]
fn many_threads_fit_a_small_address_space() {
    let folder = Folder::with(&[]);
    folder.build("--new g");
    let status = Command::new("sh")
        .args(["-c", "ulimit -v 4000000 && exec \"$0\" g -o out"])
        .arg(env!("CARGO_BIN_EXE_sc"))
        .env("RAYON_NUM_THREADS", "64")
        .current_dir(folder.path(""))
        .status();
    assert!(status.unwrap().success() && folder.path("out/script.000").exists());
}
