//! Sentences against word-strings, in Sierra's interpreter and in `sci`.

use std::fs;
use std::path::Path;
use std::time::Duration;

use anyhow::{Context, Result};
use sci_format::resource::Resources;

use super::{Job, Sierra, Trial, batch};
use crate::net::random::Random;
use crate::parser::{self, Cases, Judge};

/// How many sentences one program tries.
pub const SET: usize = 100;
/// With more, a set would be taken for a program that does not end.
const MAX_WORD_STRINGS: usize = 400;

pub fn trial(vocabulary: Option<&Path>, seed: u64) -> Result<Trial> {
    let game = match vocabulary {
        Some(folder) => Resources::open([folder])?,
        None => parser::bundled_vocabulary()?,
    };
    let mut cases = parser::generate(&game, seed, SET)?.suited_to(Judge::Sierra, &game)?;
    let mut random = Random::new(seed);
    while cases.word_strings.len() > MAX_WORD_STRINGS {
        (cases.word_strings).swap_remove(random.below(cases.word_strings.len()));
    }
    let program = cases.build(&game)?;
    let ours = parser::run_in_sci(&program)?;
    Ok(Trial {
        name: format!("sentences of seed {seed}"),
        job: Job::game(&program)?,
        judge: Box::new(move |theirs| cases.compare(Judge::Sierra, theirs, &ours).map(drop)),
    })
}

pub fn record(sierra: &Sierra, patience: Duration) -> Result<()> {
    let game = parser::bundled_vocabulary()?;
    let cases = Cases::read(parser::CASES)?.suited_to(Judge::Sierra, &game)?;
    let job = Job::game(&cases.build(&game)?)?;
    let answers = (batch::run_all(sierra, &[&job], patience)?.pop()).context("no answers")??;
    let file = Path::new(env!("CARGO_MANIFEST_DIR")).join("parser/sierra.txt");
    Ok(fs::write(file, answers)?)
}
