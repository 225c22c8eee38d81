//! `sci` gives the answers that other interpreters gave. `cargo xtask dos --record` and
//! `cargo xtask parser --record` write them afresh.

use anyhow::Result;
use conformance::parser::{CASES, Cases, Judge, Tally, bundled_vocabulary, run_in_sci};

const SIERRAS: &str = include_str!("../parser/sierra.txt");
const SCUMMVMS: &str = include_str!("../parser/scummvm.txt");

fn compare(judge: Judge, theirs: &str) -> Result<Tally> {
    let game = bundled_vocabulary()?;
    let cases = Cases::read(CASES)?.suited_to(judge, &game)?;
    cases.compare(judge, theirs, &run_in_sci(&cases.build(&game)?)?)
}

#[test]
fn the_parser_answers_as_sierras_does() -> Result<()> {
    let tally = compare(Judge::Sierra, SIERRAS)?;
    assert!(tally.understood > 100 && tally.matches > 1000, "{tally}");
    Ok(())
}

#[test]
fn the_parser_answers_as_scummvm_does() -> Result<()> {
    let tally = compare(Judge::ScummVm, SCUMMVMS)?;
    assert!(tally.understood > 100 && tally.matches > 1000, "{tally}");
    Ok(())
}

#[test]
fn one_match_less_is_noticed() {
    for (judge, answers) in [(Judge::Sierra, SIERRAS), (Judge::ScummVm, SCUMMVMS)] {
        let error = compare(judge, &answers.replacen("| 0 ", "| ", 1)).err();
        assert!(error.is_some_and(|error| error.to_string().starts_with("1 sentences differ")));
    }
}
