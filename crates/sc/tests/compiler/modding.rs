//! Building one script against a game that has only its resources.

use sci_format::resource::{ResourceId, volume};

use crate::support::Folder;

const MAIN: &str = "(script# 0) (public Award 0 Punish 1) (local score lives = 3) (procedure (Award) (++ score)) (procedure (Punish) (-- lives))";
const BASE: &str = "(script# 5) (class Object (properties name {Obj} label {plain}) (method (zoom))) (class Room of Object (properties exits 0))";
const ROOM: &str = "(script# 9) (use Main) (use Base) (public hall 0) (instance hall of Room (method (zoom) (Punish) (Object zoom: lives)))";

/// A packed game in `game`, the loose build that it came from in `built`, and its source.
fn game() -> Folder {
    let folder = Folder::with(&[
        ("src/Main.sc", MAIN),
        ("src/Base.sc", BASE),
        ("src/Room.sc", ROOM),
        ("built/selector", "(selectors exits 300)"),
    ]);
    folder.build("src -o built");
    let loose = folder.contents("built");
    let packed = volume::pack(
        loose
            .iter()
            .filter_map(|(name, bytes)| Some((ResourceId::from_file_name(name)?, &bytes[2..]))),
    )
    .unwrap();
    folder.write("game/RESOURCE.MAP", packed.map);
    folder.write("game/RESOURCE.001", packed.volume);
    folder
}

#[test]
fn a_script_drops_in_and_the_game_is_untouched() {
    let folder = game();
    let before = folder.contents("game");
    assert_eq!(folder.build("src/Room.sc --game game -o out"), "");
    let (out, built) = (folder.contents("out"), folder.contents("built"));
    for name in ["script.009", "vocab.996", "vocab.997"] {
        assert_eq!(out[name], built[name], "{name}");
    }
    assert!(!out.contains_key("script.000"));
    assert_eq!(folder.contents("game"), before);
}

#[test]
fn classes_come_from_the_game_without_their_source() {
    let folder = game();
    folder.write(
        "new.sc",
        "(script# 10) (class Cave of Room (properties depth 4))",
    );
    folder.build("new.sc --game game -o out");
    let (data, script) = folder.script("out/script.010");
    assert_eq!(
        (
            script.objects[0].species(),
            &script.objects[0].selectors[5..]
        ),
        (2, &[300, 301][..])
    );
    assert!(data[script.objects[0].values[4].into()..].starts_with(b"plain\0"));
}

#[test]
fn changes_that_break_other_scripts_are_named() {
    let cases = [
        (
            "Base",
            BASE.replace("exits 0", "size 0 exits 0"),
            "makes stale: script 9",
        ),
        (
            "Main",
            MAIN.replace(" Punish 1", ""),
            "export 1 of script 0",
        ),
        (
            "Main",
            MAIN.replace("(local score", "(local first score"),
            "some have moved or gone",
        ),
        (
            "Room",
            ROOM.replace("hall 0", "hall 1"),
            "`hall` has moved from export 0 to 1",
        ),
    ];
    for (name, source, warning) in cases {
        let folder = game();
        folder.write(&format!("src/{name}.sc"), source);
        let warnings = folder.build(&format!("src/{name}.sc --game game -o out"));
        assert!(warnings.contains(warning), "{warning}: {warnings}");
    }
}

#[test]
fn additions_at_the_end_break_nothing() {
    let folder = game();
    folder.write("src/Main.sc", MAIN.replace("lives = 3", "lives = 3 extra"));
    folder.write(
        "src/Base.sc",
        format!("{BASE} (class Cave of Room (method (drip)))"),
    );
    assert_eq!(
        folder.build("src/Main.sc src/Base.sc --game game -o out"),
        ""
    );
}
