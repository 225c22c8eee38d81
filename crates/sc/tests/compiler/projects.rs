//! Which files make a project, and that building it again gives what a clean build gives.

use std::collections::BTreeSet;
use std::fs;

use sci_format::resource::{ResourceId, Resources};

use crate::support::Folder;

const MAIN: &str =
    "(script# 0) (public game 0) (class Game (method (play))) (instance game of Game)";

fn project() -> Folder {
    Folder::with(&[
        ("p/src/Main.sc", MAIN),
        (
            "p/src/Room.sc",
            "(script# 105) (include system.sh) (text# 5) (global far 40) (class Room (method (enter) (Print \"Hi\")))",
        ),
        ("p/assets/1.text", "0 \"Hall\""),
        ("p/assets/2.sound", "notes c"),
        ("p/vocab.txt", "noun: lamp"),
    ])
}

fn remove(folder: &Folder, paths: &[&str]) {
    (paths.iter()).for_each(|path| fs::remove_file(folder.path(path)).unwrap());
}

/// The files of a build, and the resources of its volume.
fn names(folder: &Folder, path: &str) -> (Vec<String>, BTreeSet<ResourceId>) {
    let (files, alone) = (folder.contents(path), format!("{path}-volume"));
    for (name, contents) in files.iter().filter(|it| it.0.starts_with("resource.")) {
        folder.write(&format!("{alone}/{name}"), contents);
    }
    let packed = Resources::open([folder.path(&alone)]).unwrap_or_default();
    (files.into_keys().collect(), packed.ids().collect())
}

#[test]
fn what_is_deleted_does_not_live_on() {
    for options in ["-l", "--pack"] {
        let folder = project();
        folder.build(&format!("p -o out {options}"));
        let gone = ["p/src/Room.sc", "p/assets/1.text", "p/assets/2.sound"];
        remove(&folder, &[&gone[..], &["p/vocab.txt"]].concat());
        assert_eq!(folder.build(&format!("p -o out {options}")), "");
        folder.build(&format!("p -o clean {options}"));
        assert_eq!(names(&folder, "out"), names(&folder, "clean"));
        let (out, clean) = (folder.contents("out"), folder.contents("clean"));
        assert_eq!(out["script.000"].len(), clean["script.000"].len());
        assert_eq!(out["debug.0xx"].len(), clean["debug.0xx"].len());
    }
}

#[test]
fn a_deleted_class_is_unknown_and_keeps_its_number() {
    let folder = project();
    folder.write("p/src/Hall.sc", "(script# 6) (instance hall of Room)");
    folder.build("p -o out");
    let (before, room) = (folder.contents("out"), folder.read("p/src/Room.sc"));
    remove(&folder, &["p/src/Room.sc"]);
    let run = folder.sc("p -o out");
    assert!(run.status == 1 && run.stderr.contains("unknown class `Room`"));
    assert_eq!(folder.contents("out"), before);

    folder.write("p/src/Hall.sc", "(script# 6)");
    folder.build("p -o out");
    folder.write("p/src/Room.sc", room);
    folder.build("p -o out");
    let room_in = |files: &std::collections::BTreeMap<_, Vec<u8>>| files["script.105"].clone();
    assert_eq!(room_in(&folder.contents("out")), room_in(&before));
}

#[test]
fn a_script_that_is_renumbered_or_unlisted_goes_from_the_volume_too() {
    let folder = project();
    folder.build("p -o out --pack");
    let has = |name| {
        names(&folder, "out")
            .1
            .iter()
            .any(|id| id.file_name() == name)
    };
    folder.write("p/src/Room.sc", "(script# 6)");
    assert_eq!(folder.build("p -o out"), "");
    assert!(has("script.006") && !has("script.105") && !has("text.005"));
    folder.write("p/game.ini", "[Script]\nn000=Main\n");
    folder.build("p -o out");
    assert!(!has("script.006") && !folder.path("out/script.006").exists());
}

#[test]
fn only_what_sc_wrote_for_the_project_is_removed() {
    let folder = project();
    folder.write("extra.sc", "(script# 50)");
    folder.write("out/text.077", b"\x83\0Mine\0");
    folder.build("p -o out");
    folder.build("extra.sc -o out");
    folder.write("out/text.001", b"\x83\0Edited\0");
    remove(&folder, &["p/assets/1.text"]);
    let warning = folder.build("p -o out");
    assert!(warning.contains("does not make: script.050\n"), "{warning}");
    let files = folder.contents("out");
    assert!(["text.077", "text.001", "script.050"].map(|it| files.contains_key(it)) == [true; 3]);

    folder.write("art/assets/9.text", "0 \"Art\"");
    remove(&folder, &["extra.sc"]);
    assert_eq!(folder.build("art -o out"), "");
    assert_eq!(folder.contents("out").len(), files.len() + 1);
    let warning = folder.build("p/src/Main.sc -o out --pack");
    assert!(warning.contains("gone: script.050\n"), "{warning}");
}

#[test]
fn a_source_that_fails_is_not_taken_for_a_deleted_one() {
    let folder = project();
    folder.build("p -o out");
    let before = folder.contents("out");
    folder.write("p/src/Room.sc", "(script# UNKNOWN)");
    folder.write("p/assets/1.text", "0 bare");
    assert_eq!(folder.sc("p -o out --keep-going").status, 1);
    let mut after = folder.contents("out");
    // Script 0's debug information names the globals of the scripts that were read with it.
    after.insert("debug.0xx".into(), before["debug.0xx"].clone());
    assert_eq!(after, before);
}

#[test]
fn folders_and_files_are_found_in_any_case() {
    for assets in ["Assets", "ASSETS"] {
        let folder = Folder::with(&[
            (
                "p/Src/Main.sc",
                "(script# 0) (procedure (P) (Said '/lamp'))",
            ),
            ("p/VOCAB.TXT", "noun: lamp"),
            (&format!("p/{assets}/Texts/1.TEXT"), "0 \"Hall\""),
        ]);
        assert_eq!(folder.build("p -o out"), "");
        assert!(folder.path("out/text.001").exists());
        assert_eq!(folder.build("p/Src/Main.sc --check"), "");
    }
}

#[test]
fn an_image_that_is_named_like_an_asset_gets_a_hint() {
    let folder = Folder::with(&[
        ("p/Main.sc", MAIN),
        ("p/assets/pics/001-meadow.png", ""),
        ("p/assets/pics/002-cave.png", ""),
        ("p/assets/pics/002-cave.pic", "visual blue"),
        ("p/assets/pics/sketch.png", ""),
        ("p/assets/views/3.bmp", ""),
    ]);
    insta::assert_snapshot!(folder.build("p -o out"), @r"
    warning[project]: p/assets/pics/001-meadow.png: this is not built: the name does not say which kind of resource it is
     = call it 001-meadow.pic.png

    warning[project]: p/assets/views/3.bmp: this is not built: it is not a PNG
     = save it as 3.view.png

    2 warnings
    ");
    assert_eq!(folder.build("p -o out -A project"), "");
}

#[test]
fn game_ini_is_read_as_people_save_it() {
    for ini in [
        "[Script]\nn000=\"Main\"\nn007='My Cave'",
        "\u{feff}[ script ] ; ours\rN0 = Main ; the game\r;n001=Off\rn007=“My Cave” ; dark",
        "[Script]\r\nn000=Main.sc\r\n[View]\r\nn001=Ego\r\n[Script]\r\n\tn007=My Cave # dark\r\n\x1a",
    ] {
        let folder = Folder::with(&[
            ("p/game.ini", ini),
            ("p/src/Main.sc", "(script# MAIN)"),
            ("p/src/My Cave.sc", "(script# CAVE)"),
            ("p/src/Off.sc", "("),
        ]);
        assert_eq!(folder.build("p -o out"), "", "{ini}");
        assert!(folder.path("out/script.000").exists() && folder.path("out/script.007").exists());
    }
}

#[test]
fn one_script_of_a_companion_project_has_the_words_that_the_project_has() {
    let folder = project();
    folder.build("p -o built --pack");
    for name in ["resource.map", "resource.001"] {
        folder.write(&format!("p/{name}"), &folder.contents("built")[name]);
    }
    folder.write("p/game.ini", "[Script]\nn000=Main\nn006=Hall\n");
    folder.write("p/vocab.txt", "noun: lamp\nnoun: zork");
    folder.write(
        "p/src/Hall.sc",
        "(script# 6) (procedure (P) (Said '/zork'))",
    );
    assert_eq!(folder.build("p/src/Hall.sc -o out"), "");
    assert!(folder.path("out/vocab.000").exists());

    // With no asset of ours, the game's own words count, for the project and for one script.
    remove(&folder, &["p/assets/1.text", "p/assets/2.sound"]);
    for input in ["p", "p/src/Hall.sc"] {
        assert!(
            folder
                .sc(&format!("{input} --check"))
                .stderr
                .contains("zork")
        );
    }
}

#[cfg(unix)]
#[test]
fn the_command_that_new_suggests_runs_as_it_is_shown() {
    use std::process::Command;
    let sc = env!("CARGO_BIN_EXE_sc");
    for name in ["a;b", "a*", "say \"hi\"", "it's $HOME", "-x", "~"] {
        let folder = Folder::with(&[("ab/Main.sc", "(")]);
        let mut new = Command::new(sc);
        let new = new
            .arg(format!("--new={name}"))
            .current_dir(folder.path(""));
        let said = String::from_utf8(new.output().unwrap().stdout).unwrap();
        let advice = said.split_once("play it: ").unwrap().1;
        let script =
            format!("sc() {{ \"$0\" \"$@\"; }}; sci() {{ test -f $1/script.000; }}; {advice}");
        let mut shell = Command::new("sh");
        let shell = shell.args(["-c", &script, sc]).current_dir(folder.path(""));
        assert!(shell.status().unwrap().success(), "{advice}");
    }
}
