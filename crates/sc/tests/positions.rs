//! What a build gives Sierra's interpreter: `vocab.994`, whole cel headers and a font for faults.

use std::fs;
use std::process::Command;

use sci_format::bytes::Reader;
use sci_format::resource::{ResourceId, Resources};
use sci_format::view::View;
use tempfile::TempDir;

const MAIN: &str = "(script# 0) (public game 0)
(class Game (properties) (method (play)))
(instance game of Game)";
const THING: &str = "(script# 1) (class Thing (properties x 0 y 0 signal 0 view 0 underBits 0))";
const MOVED: &str = "(script# 1) (class Thing (properties y 0 x 0 signal 0 view 0 underBits 0))";
const OTHER: &str = "(script# 2) (class Other (properties y 0 x 0 signal 0 view 0 underBits 0))";

struct Folder(TempDir);

impl Folder {
    fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(TempDir::new().unwrap());
        folder.write("main.sc", MAIN);
        (files.iter()).for_each(|(name, text)| folder.write(name, text));
        folder
    }

    fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        let path = self.0.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, contents).unwrap();
    }

    /// Checks the exit status, and gives the diagnostics.
    fn sc(&self, line: &str, status: i32) -> String {
        let mut command = Command::new(env!("CARGO_BIN_EXE_sc"));
        let output = command.args(line.split(' ')).current_dir(&self.0).output();
        let output = output.unwrap();
        let messages = String::from_utf8(output.stderr).unwrap();
        assert_eq!(output.status.code(), Some(status), "{messages}");
        messages
    }

    fn resource(&self, folder: &str, name: &str) -> Option<Vec<u8>> {
        let game = Resources::open([self.0.path().join(folder)]).unwrap();
        game.read(ResourceId::from_file_name(name).unwrap()).ok()
    }

    fn table(&self, folder: &str) -> Vec<u16> {
        let data = self.resource(folder, "vocab.994").unwrap();
        Reader::new(&data).words(data.len() / 2).unwrap()
    }
}

/// A loose `vocab.994` that suits `THING`, and that `sc` would not write.
fn own_table() -> Vec<u8> {
    let words = [4, 5, 6, 7].into_iter().chain([8; 43]).chain([2]);
    let words = words.flat_map(u16::to_le_bytes);
    [0x86, 0].into_iter().chain(words).collect()
}

#[test]
fn a_new_game_has_what_played_in_sierras_interpreter() {
    let folder = Folder::with(&[]);
    folder.sc("--new p", 0);
    assert_eq!(folder.sc("p -o out --pack", 0), "");
    let table = folder.table("out");
    let actor = [
        5, 4, 17, 13, 14, 15, 16, 21, 7, 25, 27, 20, 33, 18, 38, 35, 36, 34, 32,
    ];
    assert_eq!(table[..19], actor);
    assert_eq!(table[19..30], [4, 6, 7, 10, 11, 13, 14, 15, 17, 16, 12]);
    assert_eq!(table[34..], [8, 7, 4, 5, 6, 9, 4, 6, 5, 10, 11, 5, 4, 6]);
    assert!(folder.resource("out", "font.999").is_some());

    let mut view = folder.resource("out", "view.002").unwrap();
    assert_eq!(view[16..25], [13, 0, 5, 0, 0, 0, 15, 0, 0x1f]);
    let whole = View::read(&view).unwrap();
    view.remove(23);
    assert_eq!(View::read(&view).unwrap(), whole, "a header of seven bytes");
}

#[test]
fn a_packed_game_without_actors_can_start_too() {
    let folder = Folder::with(&[]);
    folder.sc("main.sc -o out", 0);
    assert_eq!(folder.resource("out", "vocab.994"), None);
    folder.sc("main.sc -o out --pack", 0);
    assert_eq!(folder.table("out").len(), 48);
    for name in ["font.999", "cursor.999"] {
        assert!(folder.resource("out", name).is_some(), "{name}");
    }
}

#[test]
fn the_table_follows_a_class_that_is_built_again() {
    let folder = Folder::with(&[("thing.sc", THING)]);
    folder.sc("main.sc thing.sc -o out --pack", 0);
    assert_eq!(folder.table("out")[..4], [4, 5, 6, 7]);
    folder.write("thing.sc", MOVED);
    assert_eq!(folder.sc("thing.sc -o out", 0), "");
    assert_eq!(folder.table("out")[..4], [5, 4, 6, 7]);
    folder.sc("main.sc -o out --pack", 0);
    assert_eq!(folder.table("out")[..4], [5, 4, 6, 7]);
}

#[test]
fn classes_that_disagree_cannot_be_packed() {
    let folder = Folder::with(&[("thing.sc", THING), ("other.sc", OTHER)]);
    let cause = "`x` is at position 5 in `Other` (other.sc), and at 4 in `Thing` (thing.sc)";
    let messages = folder.sc("*.sc -o out --pack", 1);
    assert_eq!(messages.matches("error:").count(), 1, "{messages}");
    assert!(messages.contains(cause), "{messages}");
    assert!(!folder.0.path().join("out").exists());
    assert!(folder.sc("*.sc -o out", 0).contains(cause));
    assert_eq!(folder.sc("*.sc -o out -A project", 0), "");
}

#[test]
fn a_rectangle_or_a_point_out_of_order_draws_a_warning() {
    let source = THING.replace("x 0", "nsLeft 0 nsTop 0 nsRight 0 nsBottom 0 x 0");
    let messages = Folder::with(&[("thing.sc", &source)]).sc("*.sc -o out --pack", 0);
    let cause = "`nsLeft` is at position 4 in `Thing` (thing.sc), and must be at 6";
    assert!(messages.contains(cause), "{messages}");

    let source = "(script# 1) (class Key (properties type 0 message 0 modifiers 0 x 0 y 0))";
    let messages = Folder::with(&[("key.sc", source)]).sc("*.sc -o out", 0);
    let cause = "`x` is at position 7 in `Key` (key.sc), and must be at 9";
    assert!(messages.contains(cause), "{messages}");
}

#[test]
fn a_subclass_may_use_the_name_of_an_actors_property() {
    let folder = Folder::with(&[]);
    folder.sc("--new p", 0);
    let classes = "(script# 50) (include game.sh)
        (class Vane of Prop (properties heading 0 xStep 0 number 0))
        (class Leap of Motion (properties xStep 0 yStep 0 signal 0 illegalBits 0))
        (class Runner of Actor (properties xLast 0))";
    folder.write("p/src/Vane.sc", classes);
    assert_eq!(folder.sc("p -o out --pack", 0), "");
    let table = folder.table("out");
    assert_eq!([table[15], table[45]], [35, 5]);
    assert_eq!(table[32..34], [18, 19], "the steps of a jump");
}

#[test]
fn a_games_own_table_is_kept_and_checked() {
    let folder = Folder::with(&[("thing.sc", THING)]);
    folder.write("game/VOCAB.994", own_table());
    assert_eq!(folder.sc("*.sc -o game --pack", 0), "");
    assert_eq!(
        folder.resource("game", "vocab.994").unwrap(),
        own_table()[2..]
    );

    folder.write("thing.sc", MOVED);
    let messages = folder.sc("thing.sc --game game -o mod", 0);
    assert!(
        messages.contains("the game's vocab.994 says 4"),
        "{messages}"
    );
    assert_eq!(folder.resource("mod", "vocab.994"), None);
    folder.sc("thing.sc --game game -o mod --pack", 0);
    assert_eq!(
        folder.resource("mod", "vocab.994").unwrap(),
        own_table()[2..]
    );
}
