//! The `vc` command.

use std::fs;
use std::path::Path;
use std::process::Command;

use sci_format::resource::Resources;
use sci_format::vocab::{self, Words};
use tempfile::TempDir;

const OWN_GRAMMAR: &str = "rule input = head(one)\nrule one = word(noun)\n";

fn project(text: impl AsRef<[u8]>) -> TempDir {
    let folder = TempDir::new().unwrap();
    fs::write(folder.path().join("vocab.txt"), text).unwrap();
    folder
}

/// The exit status, and all that was printed.
fn vc(folder: impl AsRef<Path>, arguments: &[&str]) -> (i32, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_vc"));
    let output = command
        .current_dir(&folder)
        .args(arguments)
        .output()
        .unwrap();
    let printed = String::from_utf8([output.stdout, output.stderr].concat());
    (output.status.code().unwrap(), printed.unwrap())
}

fn succeed(folder: impl AsRef<Path>, arguments: &[&str]) {
    assert_eq!(vc(folder, arguments), (0, String::new()));
}

fn group(folder: impl AsRef<Path>, spelling: &str) -> u16 {
    let words = Resources::open([folder])
        .unwrap()
        .decode(vocab::WORDS, Words::read);
    words.unwrap().get(spelling).unwrap().group
}

#[test]
fn a_rebuild_keeps_numbers_and_unpacks_to_the_same_files() {
    let folder = project("noun: door");
    let path = |name: &str| folder.path().join(name);
    succeed(&folder, &["vocab.txt", "-o", "out"]);
    let door = group(path("out"), "door");
    fs::write(
        path("vocab.txt"),
        format!("verb: open\nnoun: gate, door\n{OWN_GRAMMAR}"),
    )
    .unwrap();
    succeed(&folder, &["-oout"]);
    assert_eq!(group(path("out"), "gate"), door);
    succeed(&folder, &["--unpack", "out", "-o", "back"]);
    succeed(path("back"), &[]);
    assert_eq!(fs::read_dir(path("out")).unwrap().count(), 4);
    for name in ["vocab.000", "vocab.900", "vocab.901"] {
        let [built, rebuilt] = ["out", "back"].map(|it| fs::read(path(it).join(name)).unwrap());
        assert_eq!(built, rebuilt, "{name}");
    }
}

#[test]
fn a_mod_keeps_the_numbers_and_grammar_of_its_game() {
    let (game, folder) = (
        project(format!("7 noun: door\n{OWN_GRAMMAR}")),
        project("noun: door"),
    );
    succeed(&game, &[]);
    let (status, printed) = vc(&folder, &["--game", game.path().to_str().unwrap()]);
    assert_eq!(
        printed,
        "note: keeping the game's vocab.900 instead of the bundled one\n"
    );
    assert_eq!((status, group(&folder, "door")), (0, 7));
    assert!(!folder.path().join("vocab.900").exists());
}

#[test]
fn a_mistake_is_located_and_nothing_is_written() {
    let folder = project("noun: door\nnoun: key lamp");
    let (status, printed) = vc(&folder, &["-o", "out"]);
    assert_eq!(status, 1);
    assert!(
        printed.starts_with("vocab.txt:2:11: error: expected `,`"),
        "{printed}"
    );
    assert!(!folder.path().join("out").exists());
    assert_eq!(vc(&folder, &["--said", "door"]).0, 2);
}

#[test]
fn unpacking_never_replaces_the_authors_file() {
    let folder = project("noun: door ; precious");
    succeed(&folder, &[]);
    assert_eq!(vc(&folder, &["--unpack", "."]).0, 1);
    assert_eq!(
        fs::read(folder.path().join("vocab.txt")).unwrap(),
        b"noun: door ; precious"
    );
}

#[test]
fn utf_16_is_read() {
    let units = "\u{feff}5 noun: door\r\n".encode_utf16();
    let folder = project(Vec::from_iter(units.flat_map(u16::to_le_bytes)));
    succeed(&folder, &[]);
    assert_eq!(group(&folder, "door"), 5);
}

#[test]
fn a_sentence_is_explained() {
    let line = "put the rusty key in a box";
    let arguments = [
        "--parse",
        line,
        "--said",
        "put/key/box",
        "--said",
        "put<on",
        "--said",
        "put,",
    ];
    let expected = "put<in/key<rusty/box\n'put/key/box' matches\n'put<on' does not match\n\
                    'put,' can never match: it ends too soon\n";
    assert_eq!(
        vc(project("include english"), &arguments),
        (0, expected.into())
    );
}
