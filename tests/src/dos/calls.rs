//! Programs that make kernel calls on generated arguments, and print a line for each.
//! They keep clear of what `sci --strict` warns that only Sierra's interpreter gets wrong.

use anyhow::{Result, ensure};
use sc::MemoryFiles;
use sci::Execution;

use super::{Job, Trial};
use crate::net::random::Random;
use crate::toolchain::Game;

/// As many as leave room in Sierra's heap.
const CALLS: usize = 400;
const FRAME: &str = include_str!("calls.sc");

pub fn trial(seed: u64) -> Result<Trial> {
    let mut maker = Maker(Random::new(seed));
    let calls = Vec::from_iter((0..CALLS).map(|_| maker.call()));
    let mut files = MemoryFiles::default();
    files.insert("calls.sc", FRAME.replace("; The calls.", &calls.join("\n")));
    let mut game = Game::default();
    let diagnostics = game.compile(&files, vec!["calls.sc".into()], Default::default())?;
    ensure!(diagnostics.is_empty(), "seed {seed}: {diagnostics:?}");
    let (ours, fault) = game.run(Execution::Fast, "")?;
    ensure!(fault.is_empty(), "seed {seed}: sci stopped: {fault:?}");
    let judge = move |theirs: &str| {
        let answers = ours
            .lines()
            .zip(theirs.lines().chain(std::iter::repeat("nothing")));
        for (call, (ours, theirs)) in calls.iter().zip(answers) {
            ensure!(
                ours == theirs,
                "{call} gives {theirs:?}, and {ours:?} in sci"
            );
        }
        Ok(())
    };
    Ok(Trial {
        name: format!("calls of seed {seed}"),
        job: Job::console(game.whole()?, "")?,
        judge: Box::new(judge),
    })
}

struct Maker(Random);

impl Maker {
    fn call(&mut self) -> String {
        match self.0.below(5) {
            0 => format!("(Number ({}))", self.arithmetic()),
            1 => self.format(),
            2 => self.string_call(),
            3 => self.list_call(),
            _ => self.file_call(),
        }
    }

    /// Of any size, each size as likely as another.
    fn number(&mut self) -> i16 {
        self.0.word() as i16 >> self.0.below(16)
    }

    fn numbers(&mut self, count: usize) -> String {
        Vec::from_iter((0..count).map(|_| self.number().to_string())).join(" ")
    }

    /// One whose sine and cosine can divide.
    fn slant(&mut self) -> i16 {
        self.number() | 1
    }

    fn text(&mut self, pieces: &[&'static str], most: usize) -> String {
        let count = self.0.below(most + 1);
        format!(
            "\"{}\"",
            String::from_iter((0..count).map(|_| self.0.one_of(pieces)))
        )
    }

    fn letters(&mut self) -> String {
        self.text(&["a", "a", "a", "b", "B", "\\e1"], 5)
    }

    fn arithmetic(&mut self) -> String {
        let (name, arguments) = match self.0.below(6) {
            0 => (self.0.one_of(&["Abs", "Sqrt"]), self.numbers(1)),
            1 => (self.0.one_of(&["SinMult", "CosMult"]), self.numbers(2)),
            2 => (
                self.0.one_of(&["SinDiv", "CosDiv"]),
                format!("{} {}", self.slant(), self.number()),
            ),
            3 => (
                "GetDistance",
                format!("{} {}", self.numbers(4), self.slant()),
            ),
            _ => (self.0.one_of(&["GetAngle", "GetDistance"]), self.numbers(4)),
        };
        format!("{name} {arguments}")
    }

    fn format(&mut self) -> String {
        let (mut pattern, mut values) = (String::new(), String::new());
        for _ in 0..self.0.between(1, 3) {
            let flags = self.0.one_of(&["", "", "-", "0", "-0"]);
            let width = self.0.one_of(&["", "", "1", "3", "6", "12"]);
            let letter = self.0.one_of(&["d", "u", "x", "c", "s"]);
            pattern += &format!("%{flags}{width}{letter}{}", self.0.one_of(&["", "|", "x1"]));
            values += " ";
            values += &match letter {
                "s" => self.letters(),
                "c" => self.0.one_of(&["0", "65", "200", "321"]).into(),
                _ => self.number().max(-i16::MAX).to_string(),
            };
        }
        format!("(Line (Format @buffer \"{pattern}\"{values}))")
    }

    fn string_call(&mut self) -> String {
        let (first, second) = (self.letters(), self.letters());
        let limit = self.0.one_of(&["", "", "-2", "0", "1", "2", "3", "4", "6"]);
        match self.0.below(6) {
            0 | 1 => format!("(Number (StrCmp {first} {second} {limit}))"),
            2 => format!("(Bytes (StrCpy (Filled) {first} {limit}))"),
            3 => format!("(Bytes (StrCat (StrCpy (Filled) {first}) {second}))"),
            4 => format!("(Number (StrAt (StrEnd (StrCpy (Filled) {first})) (StrLen {second})))"),
            _ => {
                let pieces = [
                    "-", "$", "\\20", "\\t", "0", "7", "19", "65", "f", "A", "g", "+",
                ];
                format!("(Number (ReadNumber {}))", self.text(&pieces, 5))
            }
        }
    }

    fn list_call(&mut self) -> String {
        let (value, key, other) = (self.0.below(100), self.0.below(6), self.0.below(6));
        let node = format!("(NewNode {value} {other}) {key}");
        let call = match self.0.below(8) {
            0 => format!("(Value (AddToEnd list {node}))"),
            1 => format!("(Value (AddToFront list {node}))"),
            2 => format!(
                "(Value (if (FindKey list {other}) (AddAfter list (FindKey list {other}) {node}) else 0))"
            ),
            3 => format!("(Value (FindKey list {key}))"),
            4 => "(EmptyList list)".into(),
            _ => format!("(DeleteKey list {key})"),
        };
        format!("(Walk {call})")
    }

    fn file_call(&mut self) -> String {
        match self.0.below(8) {
            0 => format!(
                "(Reopen {})",
                self.0.one_of(&["0", "1", "1", "1", "2", "3"])
            ),
            1..=3 => {
                let text = self.text(&["a", "bc", "defg", "\\n", "\\n", "\\0d", "\\1a"], 6);
                // Writing nothing ends a file, after which DOSBox still reads what it had buffered.
                format!("(Number (FPuts file {}))", text.replace("\"\"", "\"h\""))
            }
            _ => format!("(Read {})", self.0.between(1, 9)),
        }
    }
}
