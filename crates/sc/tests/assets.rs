//! Assets on the command line: project builds, `--pack`, `--unpack` and `--watch`.

use std::collections::BTreeMap;
use std::fs;
use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc;
use std::time::Duration;

use sci_format::debug_info;
use sci_format::resource::{ResourceId, Resources};
use sci_format::script::{BlockKind, Script};
use sci_format::vocab::{self, Words};
use tempfile::TempDir;

const MAIN: &str = "(script# 0) (public game 0)
(class Game (properties) (method (play) (Said 'take/lamp')))
(instance game of Game)";

/// A folder that holds the project `p`.
struct Folder(TempDir);

impl Folder {
    fn new() -> Self {
        let folder = Self(TempDir::new().unwrap());
        folder.write("p/src/Main.sc", MAIN);
        folder.write("p/vocab.txt", "verb: take\nnoun: lamp\n");
        folder.write("p/assets/010-hall.text", "0 \"Hall\"\n");
        folder
    }

    fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        let path = self.0.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, contents).unwrap();
    }

    fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_sc"));
        command
            .args(line.split(' '))
            .current_dir(&self.0)
            .env_remove("SINCLUDE");
        command
    }

    /// Checks the exit status, and returns the diagnostics.
    fn sc(&self, line: &str, status: i32) -> String {
        let output = self.command(line).output().unwrap();
        let messages = String::from_utf8(output.stderr)
            .unwrap()
            .replace("\\\\", "/")
            .replace('\\', "/");
        assert_eq!(output.status.code(), Some(status), "{messages}");
        messages
    }

    fn files(&self, folder: &str) -> BTreeMap<String, Vec<u8>> {
        let entries = fs::read_dir(self.0.path().join(folder)).unwrap().flatten();
        entries
            .map(|entry| {
                (
                    entry.file_name().into_string().unwrap(),
                    fs::read(entry.path()).unwrap(),
                )
            })
            .collect()
    }

    fn resource(&self, folder: &str, name: &str) -> Vec<u8> {
        let game = Resources::open([self.0.path().join(folder)]).unwrap();
        game.read(ResourceId::from_file_name(name).unwrap())
            .unwrap()
    }

    /// Copies only the map and the volume.
    fn ship(&self, from: &str, to: &str) {
        for name in ["resource.map", "resource.001"] {
            self.write(&format!("{to}/{name}"), &self.files(from)[name]);
        }
    }

    fn has(&self, path: impl AsRef<Path>) -> bool {
        self.0.path().join(path).exists()
    }
}

#[test]
fn a_project_builds_its_assets_and_scripts_use_its_words() {
    let folder = Folder::new();
    assert_eq!(folder.sc("p -o out", 0), "");
    assert_eq!(folder.resource("out", "text.010"), b"Hall\0");
    assert!(
        folder.has("out/vocab.900")
            && !folder.has("out/font.000")
            && !folder.has("out/resource.map")
    );
    let group = || {
        Words::read(&folder.resource("out", "vocab.000"))
            .unwrap()
            .get("lamp")
            .unwrap()
            .group
    };
    let (first, data) = (group(), folder.resource("out", "script.000"));
    let said = Script::read(&data)
        .unwrap()
        .blocks_of(BlockKind::Saids)
        .next()
        .unwrap();
    assert_eq!(data[said][3..5], first.to_be_bytes());

    folder.write("p/vocab.txt", "noun: apple\nverb: take\nnoun: lamp\n");
    folder.sc("p -o out", 0);
    assert_eq!(group(), first);
}

#[test]
fn a_failed_build_changes_no_file() {
    let folder = Folder::new();
    folder.sc("p -o out --pack", 0);
    let before = folder.files("out");
    folder.write("p/assets/010-hall.text", "0 \"Changed\"\n");
    folder.write("p/assets/1.pic", "; é\nvisual  gren\n");
    folder.write("p/assets/2.view.png", "GIF89a and more");
    insta::assert_snapshot!(folder.sc("p -o out --pack", 1), @r#"
    error: `gren` is not a colour
      --> p/assets/1.pic:2:9
      |
    2 | visual  gren
      |         ^^^^
      |
      = did you mean `green`?
    
    error: p/assets/2.view.png: not a readable PNG: Invalid PNG signature.

    2 errors
    "#);
    assert_eq!(folder.files("out"), before);
    folder.sc("p -o out --keep-going", 1);
    assert_eq!(folder.resource("out", "text.010"), b"Changed\0");
}

#[test]
fn no_script_is_written_against_a_broken_vocabulary() {
    let folder = Folder::new();
    folder.write("p/vocab.txt", "verb: take\nnuon: lamp\n");
    let messages = folder.sc("p -o out --keep-going", 1);
    assert!(
        messages.contains("p/vocab.txt:2:1") && !messages.contains("warning"),
        "{messages}"
    );
    assert!(!folder.has("out"));
}

#[test]
fn text_in_a_legacy_code_page_keeps_its_bytes_with_a_warning() {
    let folder = Folder::new();
    folder.write("p/assets/1.text", b"; caf\xe9\n0 \"caf\xe9\"");
    let messages = folder.sc("p -o out", 0);
    assert!(
        messages.starts_with("warning[code-page]") && messages.contains("1.text:2:3"),
        "{messages}"
    );
    assert_eq!(folder.resource("out", "text.001"), b"caf\xe9\0");
    assert_eq!(folder.sc("p -o out -A code-page", 0), "");
}

#[test]
fn check_and_json_cover_assets() {
    let folder = Folder::new();
    folder.sc("p -o out --check --pack", 0);
    assert!(!folder.has("out"));
    folder.write("p/assets/1.text", "0 \"é\" bare");
    folder.write("p/assets/2.mid", "");
    let place = |line: &str| {
        let message: serde_json::Value = serde_json::from_str(line).unwrap();
        format!(
            "{}:{}:{}-{}",
            message["file"].as_str().unwrap(),
            message["line"],
            message["column"],
            message["end_column"]
        )
    };
    let places: Vec<_> = folder
        .sc("p --check --message-format json", 1)
        .lines()
        .map(place)
        .collect();
    assert_eq!(places, ["p/assets/1.text:1:7-11", "p/assets/2.mid:1:1-1"]);
}

#[test]
fn an_asset_cannot_replace_what_the_compiler_writes() {
    let folder = Folder::new();
    folder.write("p/assets/script.000", b"\x82\0\0\0");
    assert!(
        folder
            .sc("p -o out", 1)
            .contains("p/assets/script.000: the compiler writes script.000 too")
    );
}

#[test]
fn a_games_own_resources_win_over_bundled_ones() {
    let folder = Folder::new();
    folder.write("p/assets/1.sound", "notes c");
    folder.sc("p -o out", 0);
    assert!(folder.has("out/patch.003"));
    folder.write("p/patch.003", b"\x89\0own");
    folder.sc("p -o again --pack", 0);
    assert_eq!(folder.resource("again", "patch.003"), b"own");
}

#[test]
fn the_adventure_library_brings_its_font_and_cursor() {
    let folder = Folder::new();
    folder.write(
        "Main.sc",
        "(script# 0) (include adventure.sh) (public game 0) (instance game of Game)",
    );
    folder.sc("Main.sc -o out", 0);
    assert!(folder.has("out/font.000") && folder.has("out/cursor.999"));
}

#[test]
fn a_packed_game_has_what_scummvm_needs() {
    let folder = Folder::new();
    folder.write("p/assets/999.view", "|1|");
    folder.sc("p -o out --pack", 0);
    let first = folder.files("out");
    folder.sc("p -o out --pack", 0);
    assert_eq!(folder.files("out"), first);
    assert!(
        !folder.has("out/view.998"),
        "one view must be in the volume alone"
    );
    folder.ship("out", "shipped");
    for name in [
        "view.998",
        "font.000",
        "vocab.000",
        "vocab.900",
        "vocab.999",
        "patch.003",
        "text.010",
    ] {
        assert!(!folder.resource("shipped", name).is_empty());
    }
    let loose = folder.resource("out", "script.000");
    assert!(
        debug_info::file::find(&first["debug.0xx"], 0)
            .unwrap()
            .unwrap()
            .belongs_to(&loose)
    );
    let script = Script::read(&loose).unwrap();
    let names = script
        .objects
        .iter()
        .map(|object| script.object_name(&loose, object).unwrap());
    assert_eq!(names.collect::<Vec<_>>(), [&b"Game"[..], b"game", b"Rm"]);
    let data = folder.resource("shipped", "script.000");
    let script = Script::read(&data).unwrap();
    let name = |object| script.object_name(&data, object).unwrap();
    assert_eq!(
        name(script.object_at(script.exports[0]).unwrap()),
        b"sci-fanmade"
    );
    assert_eq!(name(script.objects.last().unwrap()), b"Rm");
    assert!(
        script
            .objects
            .iter()
            .all(|object| script.relocations.contains(&(object.address + 6)))
    );
}

#[test]
fn a_packed_mod_holds_the_base_game() {
    let folder = Folder::new();
    folder.sc("p -o out --pack", 0);
    folder.ship("out", "base");
    let base = folder.files("base");
    folder.write("mod/assets/11.text", "0 \"New\"");
    assert!(folder.sc("mod -o modded --pack", 1).contains("no script 0"));
    folder.sc("mod --game base -o modded --pack", 0);
    folder.ship("modded", "shipped");
    assert_eq!(
        [
            folder.resource("shipped", "text.010"),
            folder.resource("shipped", "text.011")
        ],
        [&b"Hall\0"[..], b"New\0"]
    );
    assert_eq!(
        folder.resource("shipped", "script.000"),
        folder.resource("base", "script.000")
    );
    assert_eq!(folder.files("base"), base);
}

#[test]
fn a_mod_of_a_packed_game_uses_the_library_that_the_game_has() {
    let folder = Folder::new();
    folder.sc("--new g", 0);
    folder.sc("g -o out --pack", 0);
    folder.ship("out", "shipped");
    assert_eq!(folder.sc("g/src/Meadow.sc --game shipped -o mod", 0), "");
    let mut scripts = folder.files("mod");
    scripts.retain(|name, _| name.starts_with("script."));
    let [(name, data)] = &Vec::from_iter(scripts)[..] else {
        panic!("the mod is one script");
    };
    assert_eq!(*data, folder.files("out")[name]);
}

#[test]
fn one_script_of_a_project_has_the_projects_words() {
    let folder = Folder::new();
    assert_eq!(folder.sc("p/src/Main.sc --check", 0), "");
    folder.sc("p -o out", 0);
    folder.write("p/vocab.txt", "verb: take\nnoun: lamp\nnoun: zork\n");
    folder.write("p/src/Main.sc", MAIN.replace("lamp", "zork"));
    assert_eq!(folder.sc("p/src/Main.sc -o out", 0), "");
    let words = Words::read(&folder.resource("out", "vocab.000")).unwrap();
    assert!(words.get("zork").is_some());
}

#[test]
fn an_unpacked_game_builds_again_and_edits_are_not_overwritten() {
    let folder = Folder::new();
    folder.sc("p -o out", 0);
    folder.write("out/game.ini", "[Text]\nn010=Great Hall\n");
    folder.sc("--unpack out -o files", 0);
    folder.sc("files -o again", 0);
    for name in ["text.010", &vocab::WORDS.file_name()] {
        assert_eq!(folder.resource("again", name), folder.resource("out", name));
    }
    folder.write("files/assets/texts/010-great-hall.text", "edited");
    assert!(
        folder
            .sc("--unpack out -o files", 1)
            .contains("would overwrite files/assets/texts/010-great-hall.text;")
    );
    assert!(
        folder
            .sc("--unpack p -o files", 1)
            .contains("p is not a built game")
    );
    folder.sc("--unpack out p", 2);
}

/// Stops the process however the test ends.
struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        self.0.kill().and_then(|()| self.0.wait()).ok();
    }
}

#[test]
fn watching_follows_edits_new_files_and_failures() {
    let folder = Folder::new();
    let mut sc = Running(
        folder
            .command("p -o out --watch")
            .stderr(Stdio::piped())
            .spawn()
            .unwrap(),
    );
    let (lines, (sender, builds)) = (
        BufReader::new(sc.0.stderr.take().unwrap()).lines(),
        mpsc::channel(),
    );
    std::thread::spawn(move || {
        lines
            .map_while(Result::ok)
            .filter(|line| line.contains("Watching"))
            .try_for_each(|line| sender.send(line))
    });
    // The limit only keeps a broken watcher from hanging the tests.
    let next_build_succeeds = || {
        builds
            .recv_timeout(Duration::from_secs(120))
            .unwrap()
            .starts_with("Built")
    };
    assert!(next_build_succeeds());
    folder.write("p/assets/more/11.text", "0 \"New\"");
    assert!(next_build_succeeds());
    assert_eq!(folder.resource("out", "text.011"), b"New\0");
    folder.write("p/src/Other.sc", "(script# 1) (include missing.sh)");
    assert!(!next_build_succeeds());
    folder.write("p/src/missing.sh", "");
    assert!(next_build_succeeds());
    assert!(folder.has("out/script.001"));
}

#[test]
fn a_later_project_gives_its_scripts_headers_and_comes_back_from_unpacking() {
    let folder = Folder::new();
    let script = "(script# 0) (include 10.shm) (include verbs.sh) (include 10.shp) (public game 0)
        (class Game (properties) (method (play) (return (+ N_DOOR V_LOOK [P_Default10 1]))))
        (instance game of Game)";
    folder.write("p/src/Main.sc", script);
    folder.write("p/sc-project.txt", "target sci1.1");
    folder.write("p/assets/verbs.names", "verb V_LOOK");
    folder.write("p/assets/10.polygons", "barred 1,2 3,4 5,6");
    folder.write("p/assets/0.view", "|12|");
    let message = "noun N_DOOR\nmessage N_DOOR V_LOOK\nline 99 \"Shut.\"";
    folder.write("p/assets/10.message", message);
    assert_eq!(folder.sc("p -o out", 0), "");
    let built = folder.files("out");
    assert!(built["10.msg"].ends_with(b"Shut.\0") && built.contains_key("0.hep"));
    assert_eq!(folder.sc("p/src/Main.sc -o alone", 0), "");
    assert_eq!(folder.files("alone")["0.scr"], built["0.scr"]);

    assert_eq!(folder.sc("--unpack out -o mod", 0), "");
    assert_eq!(folder.sc("mod -o again", 0), "");
    for name in ["10.msg", "0.v56", "999.pal", "900.voc", "10.tex"] {
        assert_eq!(folder.files("again")[name], built[name], "{name}");
    }
    folder.write("p/assets/10.message", message.replace("99", "NOBODY"));
    let messages = folder.sc("p -o out", 1);
    assert!(
        messages.contains("no talker `NOBODY`") && messages.contains("1 error"),
        "{messages}"
    );
}
