//! attoscript: one command a line, 32-bit variables, and a warning for every mistake.

use super::{Parsed, error, wrapped_literal};
use crate::builder::Builder;
use crate::error::suggestion;
use crate::library::system;
use crate::runtime::program::{Instruction, Label, Operator, Program, Register, Relation, Test};
use crate::{Diagnostic, Source, Span};
use std::collections::HashMap;

const COMMANDS: [(&str, &str); 14] = [
    ("decr", "NAME"),
    ("echo", "STRING-OR-NAME"),
    ("end", ""),
    ("goto", "LABEL"),
    ("if", "VALUE eq|ne|gt|lt VALUE LABEL"),
    ("incr", "NAME"),
    ("input", "NAME"),
    ("label", "LABEL"),
    ("rand", "NAME NUMBER NUMBER"),
    ("return", ""),
    ("set", "NAME VALUE"),
    ("sleep", "NUMBER"),
    ("sys", "NAME STRING"),
    ("var", "NAME"),
];

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Name,
    Number,
    String,
}

struct Token {
    kind: Kind,
    text: String,
    span: Span,
}

pub fn compile(source: &Source) -> Program {
    let lines: Vec<_> = source
        .lines()
        .map(|(start, line)| tokens(start, line))
        .collect();
    let mut compiler = Compiler {
        source,
        code: Builder::default(),
        labels: HashMap::new(),
    };
    compiler.code.tolerate_undeclared();
    let places: Vec<_> = lines
        .iter()
        .map(|line| compiler.define_label(line))
        .collect();
    for (line, label) in lines.iter().zip(places) {
        if let Some(label) = label {
            compiler.code.place(label);
        }
        let (Some(first), Some(last)) = (line.first(), line.last()) else {
            continue;
        };
        compiler.code.span = first.span.to(last.span);
        let mark = compiler.code.mark();
        if let Err(mistake) = compiler.command(Line(line)) {
            compiler.warn(mistake);
        }
        compiler.code.release(mark);
    }
    compiler.code.finish()
}

/// Splits a line at spaces. Outside strings, only letters and digits count.
fn tokens(start: usize, line: &str) -> Vec<Token> {
    let mut tokens = Vec::new();
    let mut open: Option<Token> = None;
    for (offset, c) in line.char_indices() {
        let span = Span::from(start + offset..start + offset + c.len_utf8());
        let in_string = open
            .as_ref()
            .is_some_and(|token| token.kind == Kind::String);
        match c {
            '"' if in_string => tokens.extend(open.take()),
            '"' => tokens.extend(open.replace(Token {
                kind: Kind::String,
                text: String::new(),
                span,
            })),
            _ if in_string || c.is_ascii_alphanumeric() => {
                let kind = if c.is_ascii_digit() {
                    Kind::Number
                } else {
                    Kind::Name
                };
                let token = open.get_or_insert(Token {
                    kind,
                    text: String::new(),
                    span,
                });
                token
                    .text
                    .push(if in_string { c } else { c.to_ascii_lowercase() });
                token.span.end = span.end;
            }
            ' ' => tokens.extend(open.take()),
            '#' => break,
            _ => {}
        }
    }
    tokens.extend(open);
    tokens
}

/// A command and its arguments.
#[derive(Clone, Copy)]
struct Line<'a>(&'a [Token]);

impl<'a> Line<'a> {
    fn argument(self, index: usize, kinds: &[Kind]) -> Parsed<&'a Token> {
        let command = &self.0[0];
        let (span, problem) = match self.0.get(index) {
            Some(token) if kinds.contains(&token.kind) => return Ok(token),
            Some(token) => (token.span, "wrong kind of argument"),
            None => (command.span, "missing argument"),
        };
        let (name, arguments) = COMMANDS
            .iter()
            .find(|entry| entry.0 == command.text)
            .expect("known");
        error(span, format!("{problem}: the form is `{name} {arguments}`"))
    }

    fn name(self, index: usize) -> Parsed<&'a Token> {
        self.argument(index, &[Kind::Name])
    }

    fn number(self, index: usize) -> Parsed<i64> {
        let token = self.argument(index, &[Kind::Number])?;
        let digits = token
            .text
            .split(|c: char| !c.is_ascii_digit())
            .next()
            .unwrap_or_default();
        wrapped_literal(digits, 10, token.span)
    }
}

struct Compiler<'a> {
    source: &'a Source,
    code: Builder,
    labels: HashMap<&'a str, Label>,
}

impl<'a> Compiler<'a> {
    /// The label that this line is the first to define.
    fn define_label(&mut self, line: &'a [Token]) -> Option<Label> {
        let [command, name, ..] = line else {
            return None;
        };
        let is_label = command.kind == Kind::Name && command.text == "label";
        if !is_label || name.kind != Kind::Name || self.labels.contains_key(name.text.as_str()) {
            return None;
        }
        let label = self.code.label();
        self.labels.insert(&name.text, label);
        Some(label)
    }

    fn warn(&mut self, mistake: Diagnostic) {
        self.code.span = mistake.span;
        self.code.emit(Instruction::Warn(mistake.message.into()));
    }

    fn command(&mut self, line: Line) -> Parsed<()> {
        let command = &line.0[0];
        if command.kind == Kind::String {
            return error(command.span, "expected a command, found a string");
        }
        match command.text.as_str() {
            "end" => self.code.emit(Instruction::Halt),
            "var" => self.declare(line.name(1)?),
            "set" => {
                let (to, from) = (self.variable(line)?, self.value(line, 2)?);
                self.code.copy(to, from);
            }
            "incr" => self.step(line, Operator::Add)?,
            "decr" => self.step(line, Operator::Subtract)?,
            "echo" => self.echo(line)?,
            "sleep" => {
                let seconds = self.code.integer(line.number(1)?.max(0));
                self.code.perform(system::sleep, &[seconds]);
            }
            "rand" => self.random(line)?,
            "input" => {
                let to = self.variable(line)?;
                self.code.native(to, system::read_integer, &[to]);
            }
            "sys" => {
                let to = self.variable(line)?;
                let pieces = self.interpolate(&line.argument(2, &[Kind::String])?.text);
                self.code.native(to, system::shell, &pieces);
            }
            "label" => _ = line.name(1)?,
            "goto" => {
                let always = self.code.always();
                self.jump(always, line.name(1)?);
            }
            "if" => self.conditional(line)?,
            "return" => {
                self.code.emit(Instruction::JumpToLink { keep: false });
                self.warn(Diagnostic::new(
                    command.span,
                    "there is no jump to return from",
                ));
            }
            unknown => {
                let hint = suggestion(unknown, COMMANDS.map(|(name, _)| name));
                return error(command.span, format!("unknown command `{unknown}`{hint}"));
            }
        }
        Ok(())
    }

    /// The variable that the first argument names.
    fn variable(&mut self, line: Line) -> Parsed<Register> {
        Ok(self.code.variable(&line.name(1)?.text))
    }

    fn value(&mut self, line: Line, index: usize) -> Parsed<Register> {
        let token = line.argument(index, &[Kind::Name, Kind::Number])?;
        Ok(match token.kind {
            Kind::Name => self.code.variable(&token.text),
            _ => self.code.integer(line.number(index)?),
        })
    }

    fn declare(&mut self, name: &Token) {
        let (to, from) = (self.code.variable(&name.text), self.code.integer(0));
        let (again, done) = (self.code.label(), self.code.label());
        self.code.emit(Instruction::JumpIfDeclared(to, again));
        self.code.emit(Instruction::Declare { to, from });
        self.code.jump(done);
        self.code.place(again);
        self.warn(Diagnostic::new(
            name.span,
            format!("`{}` is already declared", name.text),
        ));
        self.code.place(done);
    }

    fn step(&mut self, line: Line, operator: Operator) -> Parsed<()> {
        let (variable, one) = (self.variable(line)?, self.code.integer(1));
        self.code.wrapping(variable, variable, operator, one);
        Ok(())
    }

    fn echo(&mut self, line: Line) -> Parsed<()> {
        let token = line.argument(1, &[Kind::String, Kind::Name, Kind::Number])?;
        let mut pieces = match token.kind {
            Kind::String => self.interpolate(&token.text),
            Kind::Name => self.interpolate(&format!("{0}: ${0}$", token.text)),
            Kind::Number => return Ok(()),
        };
        pieces.push(self.code.bytes("\n"));
        self.code.perform(system::write, &pieces);
        Ok(())
    }

    /// The constant pieces of a string and the `$variables$` between them.
    fn interpolate(&mut self, text: &str) -> Vec<Register> {
        let mut pieces: Vec<_> = text.split('$').collect();
        if pieces.len().is_multiple_of(2) {
            // An unclosed `$` swallows the rest.
            pieces.pop();
        }
        let register = |(index, piece): (usize, &str)| match index % 2 {
            0 => self.code.bytes(self.source.encode(piece)),
            _ => self.code.variable(piece),
        };
        pieces.into_iter().enumerate().map(register).collect()
    }

    fn random(&mut self, line: Line) -> Parsed<()> {
        let (to, low, high) = (self.variable(line)?, line.number(2)?, line.number(3)?);
        if low >= high {
            return error(
                line.0[2].span,
                "the first bound of `rand` must be below the second",
            );
        }
        let bounds = [low, high].map(|bound| self.code.integer(bound));
        self.code.native(to, system::random, &bounds);
        Ok(())
    }

    fn conditional(&mut self, line: Line) -> Parsed<()> {
        let (left, operator, right) = (self.value(line, 1)?, line.name(2)?, self.value(line, 3)?);
        let relation = match operator.text.as_str() {
            "eq" => Relation::EQUAL,
            "ne" => Relation::UNEQUAL,
            "gt" => Relation::GREATER,
            "lt" => Relation::LESS,
            other => {
                return error(
                    operator.span,
                    format!("unknown operator `{other}`: use eq, ne, gt or lt"),
                );
            }
        };
        self.jump(
            Test {
                relation,
                left,
                right,
            },
            line.name(4)?,
        );
        Ok(())
    }

    fn jump(&mut self, test: Test, name: &Token) {
        if let Some(&target) = self.labels.get(name.text.as_str()) {
            return self.code.emit(Instruction::BranchAndLink(test, target));
        }
        let untaken = self.code.label();
        self.code
            .branch(test.left, test.relation.being(false), test.right, untaken);
        self.warn(Diagnostic::new(
            name.span,
            format!("unknown label `{}`", name.text),
        ));
        self.code.place(untaken);
    }
}
