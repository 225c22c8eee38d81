//! Warnings for resources that a project names and lacks.

use crate::support::Folder;

const MAIN: &str = "(script# 0)
(class Place (properties picture -1 north 0 east 0) (method (newRoom)))
(class Thing (properties view 0 loop 0 cel 0))
(class Tune (properties number 0 loop 0 handle 0))
(class Ticket (properties number 0))";

const ROOM: &str = "(script# 1)
(instance hall of Place (properties picture 1 north 1 east 0))
(instance cellar of Place (properties picture 7 east 8)
    (method (doit) (= north 9) (self newRoom: 10) (DrawPic 11) (DrawPic 1)))
(instance ghost of Thing (properties view 12) (method (doit it) (it view: 13) (it view: -1)))
(instance song of Tune (properties number 14))
(instance ticket of Ticket (properties number 15) (method (doit it) (it number: 16)))";

fn project() -> Folder {
    let folder = Folder::with(&[("game/src/main.sc", MAIN), ("game/src/room.sc", ROOM)]);
    folder.write("game/pic.001", [0x81, 0, 0xff]);
    folder
}

#[test]
fn each_kind_is_named() {
    let text = project().build("game -o out");
    let heading = "warning[missing-resource]: the game has no ";
    let missing: Vec<&str> = text
        .lines()
        .filter_map(|line| line.strip_prefix(heading))
        .collect();
    assert_eq!(
        missing,
        [
            "pic 7",
            "script 8",
            "script 9",
            "script 10",
            "pic 11",
            "view 12",
            "view 13",
            "sound 14"
        ],
        "{text}"
    );
}

#[test]
fn either_name_silences_them() {
    assert_eq!(project().build("game -o out -A missing-resource"), "");
    assert_eq!(project().build("game -o out -A project"), "");
    assert_ne!(project().build("game -o out -A sierra-interpreter"), "");
}

#[test]
fn a_part_of_a_game_cannot_tell() {
    assert_eq!(
        project().build("game/src/main.sc game/src/room.sc -o out"),
        ""
    );
}

#[test]
fn nor_can_sources_without_their_game() {
    let folder = project();
    assert_eq!(folder.build("game/src -o out"), "");
    std::fs::remove_file(folder.path("game/pic.001")).unwrap();
    folder.write("game/game.ini", "[Game]");
    assert_eq!(folder.build("game -o other"), "");
}
