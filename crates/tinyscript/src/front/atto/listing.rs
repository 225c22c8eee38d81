//! An Atto program as numbered statements, and the TRC report that shows them.

use super::{Dialect, Registers};
use crate::builder::Builder;
use crate::front::Word;
use crate::library::system;
use crate::{Source, Span};
use std::fmt::Write;

/// A line without its comment and outer blanks, in upper case.
pub struct Statement {
    pub text: String,
    pub span: Span,
    /// Counted from 1. In plain Atto, a label has the number of the statement after it.
    pub number: usize,
}

impl Statement {
    pub fn is_label(&self) -> bool {
        self.text.starts_with('.')
    }

    pub(super) fn words(&self) -> Vec<Word<'_>> {
        let mut start = self.span.start;
        let locate = |text| {
            let word = Word {
                text,
                span: (start..start + str::len(text)).into(),
            };
            start = word.span.end + 1;
            word
        };
        self.text
            .split(is_blank)
            .map(locate)
            .filter(|word| !word.text.is_empty())
            .collect()
    }
}

fn is_blank(c: char) -> bool {
    c <= ' '
}

pub struct Listing {
    pub statements: Vec<Statement>,
    pub traced: bool,
}

impl Listing {
    pub fn read(source: &Source, dialect: Dialect) -> Listing {
        let mut listing = Listing {
            statements: Vec::new(),
            traced: false,
        };
        let mut number = 1;
        for (start, line) in source.lines() {
            let code = line
                .split(';')
                .next()
                .unwrap_or_default()
                .trim_end_matches(is_blank);
            let text = code.trim_start_matches(is_blank).to_ascii_uppercase();
            let end = start + code.len();
            match text.as_str() {
                "" => {}
                "TRC" => listing.traced = true,
                _ => {
                    let statement = Statement {
                        span: (end - text.len()..end).into(),
                        text,
                        number,
                    };
                    number += usize::from(dialect != Dialect::Plain || !statement.is_label());
                    listing.statements.push(statement);
                }
            }
        }
        listing
    }

    /// Emits the code that writes the report.
    pub(super) fn report(
        &self,
        source: &Source,
        dialect: Dialect,
        registers: &Registers,
        code: &mut Builder,
    ) {
        const RULE: &str = "\n----------- ";
        let mut pieces = Vec::new();
        pieces.extend((dialect == Dialect::Minus).then(|| code.bytes(" ")));
        pieces.push(code.bytes(RULE));
        if dialect != Dialect::Plain {
            pieces.extend([
                code.bytes("("),
                registers.done,
                code.bytes(" lines done) - "),
            ]);
        }
        let listed_apart = |line: &&Statement| dialect == Dialect::Plain && line.is_label();
        let (labels, statements): (Vec<_>, Vec<_>) = self.statements.iter().partition(listed_apart);
        let mut text = String::from("Code:\n");
        for statement in statements {
            _ = writeln!(text, "{} {}", statement.number, statement.text);
        }
        if !labels.is_empty() {
            _ = writeln!(text, "{RULE}Label(s):");
        }
        for label in labels {
            _ = writeln!(text, "{}\t{}", label.text, label.number);
        }
        let variables = match dialect {
            Dialect::Plain => "A..Z",
            Dialect::Plus => "A..R + S..Z (chars)",
            Dialect::Minus => "A..R (nums) + S..Z (chars)",
        };
        _ = write!(text, "{RULE}Variables ({variables}):");
        pieces.push(code.bytes(source.encode(&text)));
        for (letter, register) in ('A'..='Z').zip(registers.letters) {
            pieces.extend([code.bytes(format!("\n{letter} ")), register]);
        }
        if dialect == Dialect::Plus {
            pieces.extend([code.bytes("\n\n"), registers.step]);
        }
        pieces.push(code.bytes("\n"));
        code.perform(system::write, &pieces);
    }
}
