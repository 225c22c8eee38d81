//! `--disassemble`, `--heap`, `--profile` and `--coverage`.

use std::fs;

use insta::assert_snapshot;
use sci::observe::{Interrupt, Tools, disassemble};
use sci_format::resource::{Kind, ResourceId};
use sci_format::script::Script;

use crate::support::{Game, without_addresses, without_large_numbers};

fn run(game: &Game, tools: Tools) -> String {
    game.run(tools, "", Interrupt::default())
}

/// The numbers that open the row with a label.
fn row(report: &str, label: &str) -> Vec<i64> {
    let row = report
        .lines()
        .find(|line| line.contains(&format!("  {label}")));
    let words = row
        .unwrap()
        .split_whitespace()
        .filter(|it| !it.starts_with('('));
    words.map_while(|word| word.parse().ok()).collect()
}

#[test]
fn a_disassembly_is_the_compilers_listing() {
    let game = Game::build("game");
    for (number, name) in [(0, "out/main.sl"), (5, "out/room.sl")] {
        let listing = disassemble(game.resources(), number).unwrap();
        assert_eq!(listing, (game.read(name), String::new()));
    }
    game.edit_debug_info(|entries| _ = entries.insert(5, entries[&0]));
    let (listing, warnings) = disassemble(game.resources(), 5).unwrap();
    assert!(listing.contains("\nproc5_0\n") && listing.contains("instance door of Thing"));
    assert!(warnings.contains("belongs to another build"), "{warnings}");
    assert!(disassemble(game.resources(), 9).is_err());
}

#[test]
fn a_class_that_the_class_table_lacks_is_still_named() {
    let game = Game::build("game");
    fs::remove_file(game.path("out/vocab.996")).unwrap();
    let (listing, _) = disassemble(game.resources(), 5).unwrap();
    assert!(listing.contains("instance door of Thing"), "{listing}");
}

#[test]
fn each_block_of_the_heap_counts_with_sierras_header() {
    let game = Game::build("game");
    let report = run(
        &game,
        Tools {
            heap: true,
            ..Tools::default()
        },
    );
    let cost = |number| {
        let data = game.resources().read(ResourceId::new(Kind::Script, number));
        Script::read(&data.unwrap()).unwrap().heap_cost() as i64
    };
    let (main, room) = (cost(0), cost(5));
    assert_eq!(row(&report, "script.000  main.sc"), [main, main]);
    assert_eq!(
        row(&report, "in use"),
        [main + room + 22 + 6 + 20, main + room]
    );
    let (free, largest) = (row(&report, "free"), row(&report, "largest"));
    assert_eq!(largest, [free[0] - 2, free[1] - 22 - 6 - 20 - 2]);
    assert_snapshot!(without_large_numbers(&without_addresses(&report)));
}

#[test]
fn running_out_of_heap_gives_the_report_unasked() {
    let report = run(&Game::build("faults"), Tools::default());
    assert!(report.starts_with("error: out of heap"), "{report}");
    assert!(row(&report, "clones of Crumb")[0] > 59_000, "{report}");
    assert_eq!(row(&report, "largest"), [0]);
}

#[test]
fn the_profile_and_its_folded_stacks_agree() {
    let game = Game::build("game");
    let profile = Some(game.path("stacks"));
    let report = run(
        &game,
        Tools {
            profile,
            ..Tools::default()
        },
    );
    let stacks = game.read("stacks");
    let stacks = Vec::from_iter(stacks.lines().map(|line| line.split_once(' ').unwrap()));
    let sum = |counts: &dyn Fn(&str) -> bool| -> i64 {
        let counted = stacks.iter().filter(|it| counts(it.0));
        counted.map(|it| it.1.parse::<i64>().unwrap()).sum()
    };
    for (name, calls) in [("Main", 1), ("Sum", 2), ("Thing::grow", 6), ("Visit", 2)] {
        let line = report
            .lines()
            .find(|it| it.contains(&format!("  {name} (")));
        let cells = Vec::from_iter(line.unwrap().split_whitespace());
        let expected = [
            sum(&|it| it.ends_with(name)),
            sum(&|it| it.contains(name)),
            calls,
        ];
        assert_eq!(
            [0, 2, 3].map(|at| cells[at].parse::<i64>().unwrap()),
            expected,
            "{name}"
        );
    }
    // Two loads, `add` and `ret`, twice.
    assert_eq!(sum(&|it| it == "Main;Sum"), 8);
    assert_eq!(row(&report, "NewNode (kernel)"), [2]);
    assert_snapshot!(Vec::from_iter(stacks.iter().map(|it| it.0)).join("\n"));
}

#[test]
fn coverage_counts_each_time_a_line_is_reached() {
    let game = Game::build("game");
    let coverage = Some(game.path("lcov.info"));
    let report = run(
        &game,
        Tools {
            coverage,
            ..Tools::default()
        },
    );
    assert_snapshot!(report + &game.read("lcov.info"));
}

#[test]
fn what_cannot_be_reported_is_refused_before_the_run() {
    let game = Game::build("parser");
    let cover = |name| {
        run(
            &game,
            Tools {
                coverage: Some(game.path(name)),
                ..Tools::default()
            },
        )
    };
    assert!(cover("absent/lcov.info").starts_with("error: cannot write absent"));
    fs::remove_file(game.path("out/debug.0xx")).unwrap();
    assert!(cover("lcov.info").starts_with("error: --coverage needs"));
}
