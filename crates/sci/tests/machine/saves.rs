//! Saving, restoring and restarting.

use sci::host::{Files, MemoryFiles};

use crate::assembler::Script;
use crate::kernel::calls;
use crate::{output, run, run_with, script};

const FILE: &str = "Questsg.003";

/// A game that tries to restore slot 3. Failing that, it makes a clone, a list and a local, and saves.
fn quest(version: &str) -> [Script; 2] {
    let play = calls("CheckSaveGame Quest.name 3 version?; RestoreGame Quest.name 3 version")
        + "push1; class 1; push; callk Clone 2; sag 1; pushi #doit; push0; lag 1; send 4;"
        + &calls(
            "NewList > 2; NewNode 77 > 3; AddToEnd g2 g3; SaveGame Quest.name 3 version version?",
        );
    let replay = calls("GameIsRestarting 0?; GameIsRestarting?; FirstNode g2 > 3; NodeValue g3?")
        + "pushi #doit; push0; lag 1; send 4; show";
    let main = script(&format!("play:; {play}; ret; replay:; {replay}"));
    let main = main
        .class("Quest", 0, None, "play=play replay=replay")
        .exports(&["Quest"]);
    let other = script("doit:; +sl 0; ipToa 8; add").class("Thing", 1, None, "doit=doit");
    [main.string("version", version), other]
}

fn holding(name: &str, bytes: &[u8]) -> MemoryFiles {
    let mut files = MemoryFiles::default();
    files.write(name, bytes).unwrap();
    files
}

#[test]
fn a_game_comes_back_with_its_clones_lists_and_locals() {
    let first = run(&quest("1.0"));
    assert_eq!(first.output, "0 1 ");
    assert_eq!(first.files.list(), ["questsg.003", "questsg.dir"]);
    assert_eq!(
        run_with(&quest("1.0"), "", &first.files).output,
        "1 2 0 77 4 "
    );
}

#[test]
fn a_game_saved_in_format_1_still_opens() {
    let files = holding(FILE, include_bytes!("../fixtures/format-1.save"));
    assert_eq!(run_with(&quest("1.0"), "", &files).output, "1 2 0 77 4 ");
}

#[test]
fn a_damaged_game_or_one_of_another_build_is_refused_and_play_goes_on() {
    let saved = run(&quest("1.0")).files.read(FILE).unwrap();
    let changed = |at: usize| {
        let mut bytes = saved.clone();
        bytes[at] ^= 2;
        bytes
    };
    for (version, bytes, cause) in [
        (
            "1.1",
            saved.clone(),
            "it was saved by another build of the game",
        ),
        ("1.0", changed(200), "it is damaged: the checksum is wrong"),
        (
            "1.0",
            saved[..saved.len() / 2].into(),
            "it is damaged: the checksum is wrong",
        ),
        (
            "1.0",
            changed(4),
            "it has version 3, and this sci reads version 1",
        ),
        ("1.0", Vec::new(), "the data ends too soon"),
    ] {
        let outcome = run_with(&quest(version), "", &holding(FILE, &bytes));
        assert_eq!((&*outcome.output, outcome.fault), ("0 1 ", None));
        let warning = format!("warning: cannot restore {FILE}: {cause}");
        assert_eq!(outcome.errors.lines().next(), Some(&*warning));
    }
}

#[test]
fn damage_under_a_right_checksum_is_no_panic() {
    let saved = run(&quest("1.0")).files.read(FILE).unwrap();
    let mut refused = 0;
    // The first block's header follows the label, the version and the save directory's name.
    for at in (0..40)
        .chain(180..205)
        .chain(saved.len() - 150..saved.len() - 4)
    {
        let mut bytes = saved[..saved.len() - 4].to_vec();
        bytes[at] ^= 0x81;
        bytes.extend(crc32fast::hash(&bytes).to_le_bytes());
        let outcome = sci::run(sci::Run {
            resources: crate::game(&quest("1.0")),
            files: holding(FILE, &bytes),
            ..sci::Run::default()
        });
        refused += usize::from(outcome.errors.contains("cannot restore"));
    }
    assert!(refused > 20, "{refused}");
}

#[test]
fn the_newest_game_is_listed_first_and_none_is_lost_to_a_gap() {
    let list = "GetSaveFiles a @1 @90?; FPuts 1 @1; FPuts 1 @19; Abs g90?; Abs g91?";
    let text = format!("SaveGame a 1 a 0; {list}; SaveGame a 1 b 0; {list}");
    let script = script(&calls(&text)).string("a", "A").string("b", "B");
    assert_eq!(output(&[script]), "1 A1 0 2 BA0 1");
}

#[test]
fn a_restart_begins_with_fresh_globals() {
    let code = format!(
        "+ag 1; show; {}; lag 99; bt end; {}; end:",
        calls("GameIsRestarting?"),
        calls("RestartGame")
    );
    assert_eq!(output(&[script(&code)]), "1 0 1 1");
}
