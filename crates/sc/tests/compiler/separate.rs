//! Compiling scripts apart, against `classdef` and `selector`.

use sci_format::debug_info::{Spot, file as debug_file};

use crate::support::Folder;

const BASE: &str = include_str!("fixtures/v1/base.sc");
const ROOM: &str = include_str!("fixtures/v1/room.sc");
const MAIN: &str = include_str!("fixtures/v1/main.sc");

fn built() -> Folder {
    let folder = Folder::with(&[("base.sc", BASE), ("room.sc", ROOM), ("main.sc", MAIN)]);
    assert_eq!(folder.build("*.sc -o out"), "");
    folder
}

#[test]
fn any_script_alone_gives_what_the_whole_build_gave() {
    let folder = built();
    // Script 0's debug information names only the globals of the scripts that were read with it.
    let contents = || {
        let mut files = folder.contents("out");
        let debug = files.get_mut("debug.0xx").unwrap();
        let mut entries = debug_file::read(debug).unwrap();
        assert!(entries.remove(&0).is_some() && entries.len() == 2);
        *debug = debug_file::write(&entries);
        files
    };
    let whole = contents();
    for source in ["room.sc", "base.sc", "main.sc"] {
        assert_eq!(folder.build(&format!("{source} -o out")), "");
        assert_eq!(contents(), whole, "{source}");
    }
}

#[test]
fn files_of_format_1_still_open() {
    let stored = [
        ("classdef", include_str!("fixtures/v1/classdef")),
        ("selector", include_str!("fixtures/v1/selector")),
    ];
    let folder = Folder::with(&[stored[0], stored[1], ("room.sc", ROOM), ("main.sc", MAIN)]);
    assert_eq!(folder.build("room.sc -o out"), "");
    stored
        .iter()
        .for_each(|(name, text)| assert_eq!(folder.read(&format!("out/{name}")), *text));
    assert!(
        folder
            .script("out/script.001")
            .0
            .windows(10)
            .any(|text| text == b"a  \"_\" \x01\n\0")
    );

    let info = debug_file::find(include_bytes!("fixtures/v1/debug.0xx"), 1)
        .unwrap()
        .unwrap();
    assert!(info.belongs_to(&include_bytes!("fixtures/v1/script.001")[2..]));
    assert_eq!(
        (
            info.routines[0].name.as_str(),
            info.position(Spot::own(info.routines[0].code.start))
        ),
        ("hall::enter", Some(("room.sc", 7)))
    );
}

#[test]
fn a_newer_or_damaged_database_is_refused() {
    let folder = built();
    for (text, cause) in [
        ("(format# 2)", "from a newer sc"),
        ("(classdef Door script# 2", "delete it"),
    ] {
        folder.write("out/classdef", text);
        let run = folder.sc("room.sc -o out");
        assert!(
            run.status == 1 && run.stderr.contains(cause),
            "{}",
            run.stderr
        );
    }
}

#[test]
fn a_changed_class_names_the_stale_scripts() {
    let folder = built();
    folder.write(
        "base.sc",
        BASE.replace("(method (enter))", "(method (enter)) (method (leave))"),
    );
    assert_eq!(folder.build("base.sc -o out"), "");
    folder.write(
        "base.sc",
        BASE.replace("(properties label", "(properties size 0 label"),
    );
    let warnings = folder.build("base.sc -o out");
    assert!(
        warnings.contains("class `Thing` have changed, which makes stale: room.sc (script 1)"),
        "{warnings}"
    );
}

#[test]
fn numbers_never_change() {
    let folder = built();
    let number_of = |name: &str| {
        let text = folder.read("out/classdef");
        text.split_once(&format!("(classdef {name}\n"))
            .map(|(_, rest)| rest.lines().nth(1).unwrap().trim().to_owned())
    };
    let (room, selectors) = (number_of("Room"), folder.read("out/selector"));
    folder.write(
        "other.sc",
        "(script# 2) (class Newcomer (method (aardvark)))",
    );
    assert!(
        folder
            .build("other.sc -o out")
            .contains("class `Room` is gone, which makes stale: room.sc")
    );
    assert_eq!(number_of("Newcomer").unwrap(), "class# 2");
    folder.write("base.sc", BASE.replace("script# 2", "script# 9"));
    folder.build("base.sc -o out");
    assert_eq!(number_of("Room"), room);
    assert!(
        folder
            .read("out/selector")
            .starts_with(selectors.trim_end_matches(")\n"))
    );
}

#[test]
fn globals_that_outgrow_or_shift_script_0_are_noticed() {
    let folder = built();
    folder.write("late.sc", "(script# 3) (global extra 40)");
    assert!(
        folder
            .build("late.sc -o out")
            .contains("room for 6 globals, and 41 are declared")
    );
    assert!(
        folder
            .build("main.sc -o out")
            .contains("`turns` has moved from number 6 to 41")
    );
    assert_eq!(folder.script("out/script.000").1.local_count(), 42);
}

#[test]
fn a_library_script_yields_its_number_and_then_keeps_the_new_one() {
    let main = "(script# 0) (include system.sh) (procedure (Main) (Print {x}))";
    let folder = Folder::with(&[("main.sc", main), ("mine.sc", "(script# 997)")]);
    folder.build("*.sc -o out");
    let whole = folder.contents("out");
    assert!(whole.contains_key("script.999"));
    folder.build("main.sc -o out");
    assert_eq!(folder.contents("out"), whole);
}

#[test]
fn a_used_source_that_is_ahead_of_its_build_is_noticed() {
    let folder = built();
    folder.write(
        "main.sc",
        MAIN.replace("(local turns)", "(local turns unused)"),
    );
    assert_eq!(folder.build("room.sc -o out"), "");
    folder.write(
        "main.sc",
        MAIN.replace("(local turns)", "(local score turns)"),
    );
    let warnings = folder.build("room.sc -o out");
    assert!(
        warnings.contains("`turns` is new or has moved since script 0 was built"),
        "{warnings}"
    );

    let tools = "(script# 1) (public Hello 0 Bye 1) (procedure (Hello)) (procedure (Bye))";
    let main = "(script# 0) (use tools) (procedure (Main) (Hello))";
    let folder = Folder::with(&[("main.sc", main), ("tools.sc", tools)]);
    folder.build("*.sc -o out");
    folder.write("tools.sc", tools.replace("0 Bye 1", "1 Bye 0"));
    assert!(
        folder
            .build("main.sc -o out")
            .contains("compile tools.sc too")
    );
}

#[test]
fn a_new_initial_value_makes_script_0_stale() {
    for global in ["visits 5 = 8", "visits 5 = 7 fresh 4 = 1"] {
        let folder = built();
        folder.write("room.sc", ROOM.replace("visits 5 = 7", global));
        let warnings = folder.build("room.sc -o out");
        assert!(warnings.contains("has a new initial value"), "{warnings}");
        assert_eq!(
            folder.build("main.sc -o out") + &folder.build("room.sc -o out"),
            ""
        );
    }
}

#[test]
fn a_script_number_that_changes_hands_is_noticed() {
    let folder = built();
    folder.write("renamed.sc", ROOM);
    assert_eq!(folder.build("renamed.sc -o out"), "");
    folder.write("renamed.sc", ROOM.replace("script# 1", "script# 4"));
    assert!(
        folder
            .build("renamed.sc -o out")
            .contains("renamed.sc was script 1")
    );
    folder.write(
        "other.sc",
        "(script# 4) (public Other 0) (procedure (Other))",
    );
    assert!(
        folder
            .build("other.sc -o out")
            .contains("script 4 was built from renamed.sc")
    );
}
