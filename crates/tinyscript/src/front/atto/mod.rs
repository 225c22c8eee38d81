//! Atto, AttoPlus and AttoMinus: 26 variables, four keywords and one operator a statement.

mod listing;

use super::{Parsed, Word, error, wrapped_literal};
use crate::builder::Builder;
use crate::error::suggestion;
use crate::library::system;
use crate::limits::ATTO_STATEMENTS;
use crate::runtime::Value;
use crate::runtime::program::{Instruction, Label, Operator, Program, Register, Relation, Test};
use crate::{Diagnostic, Source, Span};
use listing::{Listing, Statement};
use std::collections::HashMap;

#[derive(Clone, Copy, PartialEq)]
pub enum Dialect {
    Plain,
    Plus,
    Minus,
}

struct Registers {
    letters: [Register; 26],
    /// What the short forms add and subtract: AttoPlus's `@`.
    step: Register,
    /// The statements run so far, which only the two variants count.
    done: Register,
}

/// The out-of-line code that stops the run for one mistake.
struct Stop<'a> {
    entry: Label,
    statement: &'a Statement,
    mistake: Diagnostic,
}

struct Compiler<'a> {
    dialect: Dialect,
    code: Builder,
    registers: Registers,
    labels: HashMap<&'a str, Label>,
    stops: Vec<Stop<'a>>,
}

pub fn compile(source: &Source, dialect: Dialect) -> Program {
    let listing = Listing::read(source, dialect);
    let mut compiler = Compiler::new(dialect);
    let labels: Vec<_> = listing
        .statements
        .iter()
        .map(|line| compiler.define_label(line))
        .collect();
    for (statement, label) in listing.statements.iter().zip(labels) {
        if let Some(label) = label {
            compiler.code.place(label);
        }
        compiler.statement(statement);
    }
    compiler.finish(source, &listing)
}

impl<'a> Compiler<'a> {
    fn new(dialect: Dialect) -> Self {
        let mut code = Builder::default();
        let letters = std::array::from_fn(|index| {
            code.register(Value::Int(match b'A' + index as u8 {
                b'R' => 99,
                b'S' => b' '.into(),
                b'T' => b'\r'.into(),
                _ => 0,
            }))
        });
        let (step, done) = (code.register(Value::Int(1)), code.register(Value::Int(0)));
        let registers = Registers {
            letters,
            step,
            done,
        };
        Compiler {
            dialect,
            code,
            registers,
            labels: HashMap::new(),
            stops: Vec::new(),
        }
    }

    /// A second label of one name stops the program before its first statement.
    fn define_label(&mut self, statement: &'a Statement) -> Option<Label> {
        let name = statement.is_label().then(|| statement.words()[0])?;
        let label = self.code.label();
        if self.labels.insert(name.text, label).is_some() {
            self.count(Operator::Add);
            let message = format!("the label `{}` already exists", name.text);
            let stop = self.stop(statement, Diagnostic::new(name.span, message));
            self.code.jump(stop);
        }
        Some(label)
    }

    fn stop(&mut self, statement: &'a Statement, mistake: Diagnostic) -> Label {
        let entry = self.code.label();
        self.stops.push(Stop {
            entry,
            statement,
            mistake,
        });
        entry
    }

    fn count(&mut self, operator: Operator) {
        let one = self.code.integer(1);
        self.code
            .wrapping(self.registers.done, self.registers.done, operator, one);
    }

    fn statement(&mut self, statement: &'a Statement) {
        self.code.span = statement.span;
        if self.dialect != Dialect::Plain {
            self.count(Operator::Add);
            let message = format!("endless loop? The limit is {ATTO_STATEMENTS} statements");
            let stop = self.stop(statement, Diagnostic::new(statement.span, message));
            let limit = self.code.integer(ATTO_STATEMENTS);
            self.code
                .branch(self.registers.done, Relation::GREATER, limit, stop);
        }
        let (mark, next) = (self.code.mark(), self.code.label());
        let words = statement.words();
        let compiled = match (words[0].text, &words[1..]) {
            (_, []) if statement.is_label() => Ok(()),
            (_, [extra, ..]) if statement.is_label() => {
                error(extra.span, "a label stands alone on its line")
            }
            ("IF", _) => self.conditional(statement, &words, next),
            ("RET", [extra, ..]) => error(extra.span, "RET takes nothing after it"),
            ("RET", []) => {
                self.code.emit(Instruction::JumpToLink { keep: true });
                error(
                    statement.span,
                    "RET before any JMP: there is nowhere to return to",
                )
            }
            _ => self.action(statement, &words, false),
        };
        if let Err(mistake) = compiled {
            let stop = self.stop(statement, mistake);
            self.code.jump(stop);
        }
        self.code.place(next);
        self.code.release(mark);
    }

    /// A mistake in the action is reported only if the condition holds; otherwise `next` runs.
    fn conditional(&mut self, statement: &'a Statement, words: &[Word], next: Label) -> Parsed<()> {
        let [_, left, comparison, right, first, ..] = *words else {
            return error(
                statement.span,
                "the form is IF A < B and then JMP, PRN or an assignment, with spaces",
            );
        };
        let relation = match comparison.text {
            "<" => Relation::LESS,
            ">" => Relation::GREATER,
            "=" => Relation::EQUAL,
            "#" if self.dialect != Dialect::Minus => Relation::UNEQUAL,
            "#" => return error(comparison.span, "AttoMinus has no `#`"),
            other => return error(comparison.span, format!("`{other}` is not one of < > = #")),
        };
        if operator(first).is_ok() {
            return error(
                first.span,
                "a condition has one operator only; calculate before the IF",
            );
        }
        let test = Test {
            left: self.operand(left)?,
            relation,
            right: self.operand(right)?,
        };
        if let ("JMP", [name]) = (first.text, &words[5..])
            && let Some(&target) = self.labels.get(name.text)
        {
            self.code.emit(Instruction::BranchAndLink(test, target));
            return Ok(());
        }
        self.code
            .branch(test.left, relation.being(false), test.right, next);
        self.action(statement, &words[4..], true)
    }

    fn action(&mut self, statement: &'a Statement, words: &[Word], after_if: bool) -> Parsed<()> {
        let span = words[0].span.to(statement.span);
        match (words[0].text, &words[1..]) {
            ("JMP", [name]) => self.jump(*name),
            ("JMP", _) => error(span, "JMP takes one label"),
            ("PRN", items) => self.print(items),
            ("IF" | "RET", _) => error(words[0].span, "IF takes JMP, PRN or an assignment"),
            (_, [_]) if after_if && self.dialect == Dialect::Minus => {
                error(span, "AttoMinus has no short form after IF")
            }
            _ => self.assignment(statement, words, span),
        }
    }

    fn jump(&mut self, name: Word) -> Parsed<()> {
        let Some(&target) = self.labels.get(name.text) else {
            return error(
                name.span,
                format!("the label `{}` does not exist", name.text),
            );
        };
        let always = self.code.always();
        self.code.emit(Instruction::BranchAndLink(always, target));
        Ok(())
    }

    fn print(&mut self, items: &[Word]) -> Parsed<()> {
        let variables: Vec<_> = items
            .iter()
            .map(|&item| self.variable(item))
            .collect::<Parsed<_>>()?;
        for (letter, register) in variables {
            let write = if letter >= b'S' {
                system::write_byte
            } else {
                system::write
            };
            self.code.perform(write, &[register]);
        }
        Ok(())
    }

    fn assignment(&mut self, statement: &'a Statement, words: &[Word], span: Span) -> Parsed<()> {
        let (letter, to) = self.variable(words[0])?;
        match words[1..] {
            [Word { text: "=", .. }, value] => {
                let value = self.operand(value)?;
                match letter {
                    b'@' => self.low_byte(to, value),
                    _ => self.code.copy(to, value),
                }
            }
            _ if letter == b'@' => return error(span, "`@` takes a plain assignment only"),
            [
                sign @ Word {
                    text: "+" | "-" | "*",
                    ..
                },
            ] => self.short_form(words[0], operator(sign)?)?,
            [Word { text: "=", .. }, left, sign, right] => {
                let (left, operator, divisor) = (self.operand(left)?, operator(sign)?, right.span);
                let right = self.operand(right)?;
                if matches!(operator, Operator::Divide | Operator::Remainder) {
                    let stop = self.stop(statement, Diagnostic::new(divisor, "division by zero"));
                    self.code.jump_if(right, false, stop);
                }
                self.code.wrapping(to, left, operator, right);
            }
            [Word { text: "=", .. }, _, _, _, extra, ..] => {
                return error(
                    extra.span,
                    "an expression has one operator only; break it up",
                );
            }
            _ => return error(span, "the forms are A = B, A = B + C and A +, with spaces"),
        }
        Ok(())
    }

    fn short_form(&mut self, target: Word, operator: Operator) -> Parsed<()> {
        let (letter, to) = self.variable(target)?;
        let (left, right) = match (self.dialect, operator) {
            (Dialect::Plus, _) if letter >= b'U' => {
                return error(target.span, "AttoPlus has no short forms for U to Z");
            }
            (Dialect::Minus, Operator::Multiply) => return Ok(()),
            (Dialect::Minus, _) => (to, self.registers.step),
            (_, Operator::Multiply) => (self.operand(target)?, self.operand(target)?),
            _ => (self.operand(target)?, self.registers.step),
        };
        self.code.wrapping(to, left, operator, right);
        Ok(())
    }

    fn variable(&self, word: Word) -> Parsed<(u8, Register)> {
        match *word.text.as_bytes() {
            [letter @ b'A'..=b'Z'] => {
                Ok((letter, self.registers.letters[usize::from(letter - b'A')]))
            }
            [b'@'] if self.dialect == Dialect::Plus => Ok((b'@', self.registers.step)),
            [b'@'] => error(word.span, "only AttoPlus has `@`"),
            _ => {
                let hint = match word.text.contains(['=', '+', '-', '*', '/', '%']) {
                    true => "; put spaces between all elements".to_owned(),
                    false => suggestion(word.text, ["JMP", "PRN", "RET", "TRC"]),
                };
                error(
                    word.span,
                    format!("`{}` is not a variable from A to Z{hint}", word.text),
                )
            }
        }
    }

    fn operand(&mut self, word: Word) -> Parsed<Register> {
        let unsigned = word.text.trim_start_matches(['-', '+']);
        if unsigned.starts_with(|c: char| c.is_ascii_digit()) {
            return Ok(self
                .code
                .integer(wrapped_literal(word.text, 10, word.span)?));
        }
        let (letter, variable) = self.variable(word)?;
        if letter < b'R' {
            return Ok(variable);
        }
        let value = self.code.temporary();
        match (letter, self.dialect) {
            (b'R', Dialect::Plus) => self.code.native(value, system::random_below, &[variable]),
            (b'R', _) => {
                let zero = self.code.integer(0);
                self.code.native(value, system::random, &[zero, variable]);
            }
            _ => self.low_byte(value, variable),
        }
        Ok(value)
    }

    fn low_byte(&mut self, to: Register, from: Register) {
        let mask = self.code.integer(0xff);
        self.code.wrapping(to, from, Operator::And, mask);
    }

    /// Emits the report and the stops. Atto writes its errors to the program's own output too.
    fn finish(mut self, source: &Source, listing: &Listing) -> Program {
        let (report, always) = (self.code.label(), self.code.always());
        if listing.traced {
            self.code.emit(Instruction::BranchAndLink(always, report));
        }
        self.code.emit(Instruction::Halt);
        self.code.place(report);
        listing.report(source, self.dialect, &self.registers, &mut self.code);
        self.code.emit(Instruction::JumpToLink { keep: false });

        for Stop {
            entry,
            statement,
            mistake,
        } in std::mem::take(&mut self.stops)
        {
            self.code.place(entry);
            let (Statement { number, text, .. }, message) = (statement, &mistake.message);
            let complaint = self.code.bytes(source.encode(&match self.dialect {
                Dialect::Plain => format!("ERROR: {message}\n{number} {text}\n"),
                _ => format!("ERROR [in line {number}] {message}\n"),
            }));
            self.code.perform(system::write, &[complaint]);
            if listing.traced && self.dialect != Dialect::Plain {
                // The statement that failed is not done.
                self.count(Operator::Subtract);
                self.code.emit(Instruction::BranchAndLink(always, report));
            }
            self.code.fail(mistake);
        }
        self.code.finish()
    }
}

fn operator(word: Word) -> Parsed<Operator> {
    match word.text {
        "+" => Ok(Operator::Add),
        "-" => Ok(Operator::Subtract),
        "*" => Ok(Operator::Multiply),
        "/" => Ok(Operator::Divide),
        "%" => Ok(Operator::Remainder),
        other => error(word.span, format!("`{other}` is not one of + - * / %")),
    }
}
