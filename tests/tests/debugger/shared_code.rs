//! Code that several lines share is debugged as if each had its own.

use std::collections::BTreeSet;

use conformance::net::Sample;
use conformance::workers;
use sci::observe::{Interrupt, Tools};

use crate::support::Game;

const PROGRAMS: usize = 40;
const STEPS: usize = 1500;

const GREETINGS: &str = r#"(script# 0) (include system.sh) (public Main 0)
(procedure (Greet hour)
	(cond
		((< hour 12)
			(Printf "%s, %d\n" "Morning" hour))
		((< hour 18)
			(Printf "%s, %d\n" "Afternoon" hour))
		(else
			(Printf "%s, %d\n" "Evening" hour))
	)
)
(procedure (Leave when)
	(Printf "%s, %d\n" "Goodbye" when)
)
(procedure (Main)
	(Greet 9) (Greet 10) (Greet 20) (Leave 21)
)
"#;

fn greetings() -> Game {
    Game::of(vec![("main.sc".into(), GREETINGS.into())])
}

#[test]
fn the_listing_says_what_each_line_shares() {
    let listing = greetings().read("out/main.sl");
    insta::assert_snapshot!(
        listing[listing.find("Greet  (").unwrap()..listing.find("Main  (").unwrap()]
    );
}

#[test]
fn breakpoints_and_backtraces_keep_the_lines_apart() {
    insta::assert_snapshot!(greetings().debug(
        "break main.sc:9 ; break Printf ; continue ; backtrace ; continue ; continue ; continue ; backtrace ; continue ; backtrace"
    ));
}

#[test]
fn disassembly_says_on_whose_behalf_the_code_runs() {
    let shown = greetings().debug("break Printf ; continue ; up ; disassemble");
    assert!(
        shown.contains("Leave, in script.000\nGreet shares the end of this code, for main.sc:5"),
        "{shown}"
    );
}

#[test]
fn coverage_keeps_the_lines_apart() {
    let game = greetings();
    let tools = Tools {
        coverage: Some(game.path("lcov")),
        ..Tools::default()
    };
    game.run(tools, "", Interrupt::default());
    let counts = game.read("lcov");
    for count in ["DA:5,2", "DA:7,0", "DA:9,1", "DA:13,1"] {
        assert!(
            counts.lines().any(|line| line == count),
            "{count} in {counts}"
        );
    }
}

fn build(sample: &Sample, share_code: bool) -> Game {
    let spread = |(name, text): &(String, String)| match sample.seed % 2 {
        0 => (name.clone(), text.replace(" (", "\n(")),
        _ => (name.clone(), text.replace(") (", ")\n(")),
    };
    let options = sc::Options {
        share_code,
        sierra: sample.sources.sierra,
        ..sc::Options::default()
    };
    Game::with_options(sample.sources.files.iter().map(spread).collect(), options)
}

/// As `number: text`. A line whose code does no more than leave may lose it to another.
fn lines_that_do_something(sample: &Sample, game: &Game) -> BTreeSet<String> {
    let (mut found, mut source) = (BTreeSet::new(), String::new());
    let files = sample.sources.files.iter();
    for stem in files.filter_map(|(name, _)| name.strip_suffix(".sc")) {
        for row in game.read(&format!("out/{stem}.sl")).lines() {
            if let Some(line) = row.strip_prefix("    ; ") {
                source = line.to_owned();
            } else if row.starts_with("    ")
                && ![" jmp ", " ret"].iter().any(|it| row.contains(it))
            {
                found.insert(source.clone());
            }
        }
    }
    found
}

fn stops(game: &Game, among: &BTreeSet<String>) -> Vec<String> {
    let transcript = game.debug(&"step\n".repeat(STEPS));
    let lines = transcript.lines().filter_map(|line| line.split_once('\t'));
    let lines = lines.map(|(number, text)| format!("{number}: {}", text.trim()));
    lines.filter(|line| among.contains(line)).collect()
}

#[test]
fn generated_programs_step_through_the_same_lines() {
    let failures = workers::failures(PROGRAMS, |seed| {
        let sample = Sample::new(seed as u64);
        let games = [false, true].map(|share_code| build(&sample, share_code));
        let lines = lines_that_do_something(&sample, &games[0]);
        let [own, shared] = games.map(|game| stops(&game, &lines));
        assert!(own.len() > 10 && shared.len() > 10);
        match own.iter().zip(&shared).find(|(own, shared)| own != shared) {
            Some((own, shared)) => Err(format!("seed {seed}: {own} became {shared}")),
            None => Ok(()),
        }
    });
    assert!(failures.is_empty(), "{failures:#?}");
}
