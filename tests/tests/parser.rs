//! `sci` gives the answers that ScummVM gave. `cargo xtask parser --record` writes them afresh.

use conformance::parser::{Cases, bundled_vocabulary, run_in_sci};

const CASES: &str = include_str!("../parser/cases.txt");
const ANSWERS: &str = include_str!("../parser/scummvm.txt");

#[test]
fn the_parser_answers_as_scummvm_does() -> anyhow::Result<()> {
    let cases = Cases::read(CASES)?;
    let answers = run_in_sci(&cases.build(&bundled_vocabulary()?)?)?;
    let tally = cases.compare(ANSWERS, &answers)?;
    assert!(tally.understood > 100 && tally.matches > 1000, "{tally}");
    Ok(())
}

#[test]
fn one_match_less_is_noticed() -> anyhow::Result<()> {
    let altered = ANSWERS.replacen("| 0 ", "| ", 1);
    let error = Cases::read(CASES)?.compare(ANSWERS, &altered).err();
    assert!(error.is_some_and(|error| error.to_string().starts_with("1 sentences differ")));
    Ok(())
}
