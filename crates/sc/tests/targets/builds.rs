//! The command's outputs, for each generation.

use sci_format::debug_info::{Spot, file as debug_file};
use sci_format::profile::Target;

use crate::support::Folder;

const BASE: &str = "(script# 0) (class Thing (properties x 1) (method (play) (return x)))";
const ROOM: &str = "(script# 7) (use base) (public hall 0)\n(instance hall of Thing\n\
    (method (play)\n(Abs (self y: x \"hello\"))) (method (y)))";

fn built(target: Target, options: &str) -> (Folder, String) {
    let folder = Folder::with(&[("base.sc", BASE), ("room.sc", ROOM)]);
    let run = folder.sc(&format!("*.sc -o out --target {target} {options}"));
    assert_eq!((run.status, run.stderr.as_str()), (0, ""), "{target}");
    (folder, run.stdout)
}

fn room_file(target: Target) -> &'static str {
    match target >= Target::Sci1Middle {
        true => "7.scr",
        false => "script.007",
    }
}

#[test]
fn listings_sizes_and_debug_information_fit_the_script() {
    for &target in Target::ALL {
        let (folder, table) = built(target, "-l -v");
        let listing = folder.read("out/room.sl");
        for name in ["hall", "play", "Abs", "hello"] {
            assert!(listing.contains(name), "{target}: {name}\n{listing}");
        }

        let files = folder.contents("out");
        let script = &files[room_file(target)][2..];
        let heap = files.get("7.hep").map(|file| file.len() - 2);
        assert_eq!(heap.is_some(), target == Target::Sci11);
        let row = table.lines().find(|row| row.starts_with(room_file(target)));
        let cells = row.unwrap().split_whitespace();
        let sizes: Vec<usize> = cells.filter_map(|cell| cell.parse().ok()).collect();
        assert_eq!(sizes[6], script.len() + heap.unwrap_or(0), "{target}");

        let info = debug_file::find(&files["debug.0xx"], 7).unwrap().unwrap();
        assert!(info.belongs_to(script), "{target}");
        let play = &info.routines[0];
        assert_eq!(play.name, "hall::play");
        let start = Spot::own(play.code.start);
        assert_eq!(info.position(start), Some(("room.sc", 4)), "{target}");
    }
}

#[test]
fn a_script_alone_is_built_as_its_folder_or_its_game_was() {
    for &target in Target::ALL {
        let (folder, _) = built(target, "");
        let whole = folder.contents("out");
        assert_eq!(folder.build("room.sc -o out"), "");
        folder.write("alone/room.sc", ROOM.replace("(use base)", ""));
        assert_eq!(folder.build("alone/room.sc --game out -o mod"), "");
        for name in [room_file(target), "7.hep"] {
            for output in ["out", "mod"] {
                let files = folder.contents(output);
                assert_eq!(
                    files.get(name),
                    whole.get(name),
                    "{target}: {output}/{name}"
                );
            }
        }
    }
}

#[test]
fn a_changed_class_names_the_stale_scripts() {
    for &target in Target::ALL {
        let (folder, _) = built(target, "");
        assert_eq!(folder.build("base.sc -o out"), "", "{target}");
        assert_eq!(folder.build("base.sc --game out -o same"), "", "{target}");
        folder.write("base.sc", BASE.replace("x 1", "z 0 x 1"));
        for options in ["--game out -o mod", "-o out"] {
            let warnings = folder.build(&format!("base.sc {options}"));
            let expected = "class `Thing` have changed, which makes stale";
            assert!(warnings.contains(expected), "{target}: {warnings}");
        }
    }
}

#[test]
fn a_game_refuses_another_target() {
    let (folder, _) = built(Target::Sci11, "");
    let run = folder.sc("room.sc --game out -o mod --target sci0");
    assert!(run.status == 1 && run.stderr.contains("a game for sci1.1"));
}

#[test]
fn a_later_game_has_its_words_in_vocab_900() {
    let (folder, _) = built(Target::Sci01, "");
    let wide = crate::support::words().write_wide().unwrap();
    folder.write("out/vocab.900", [&[0x86, 0], &wide[..]].concat());
    folder.write("out/vocab.902", [0x86, 0, 0, 0xff]);
    folder.write("a.sc", "(script# 3) (procedure (Ask) (Said 'open/door'))");
    assert_eq!(folder.build("a.sc --game out -o mod"), "");
    let script = folder.script("mod/script.003").0;
    assert!(script.windows(6).any(|it| it == [0, 2, 0xf2, 0, 3, 0xff]));
}
