//! PyInterpreter's language: numbered lines and jumps around Python expressions.

mod expression;
mod lexer;
mod parser;
mod statement;
mod strings;
mod words;

use super::{Parsed, error};
use crate::builder::Builder;
use crate::library::system;
use crate::runtime::program::{Instruction, Label, Operator, Program, Register, Relation};
use crate::runtime::{Text, Value};
use crate::{Source, Span};
use parser::{Expression, Kind};
use statement::{Block, Line, Statement};
use std::collections::HashMap;

/// The revision of the original that its manual describes.
const VERSION: &str = "09.02.21";

pub(crate) fn compile(source: &Source) -> Parsed<Program> {
    let lines = source
        .lines()
        .map(|(start, text)| statement::line(source, start, text));
    let lines = lines.collect::<Parsed<Vec<_>>>()?;
    let mut compiler = Compiler::new(source, &lines);
    if let Err(unpaired) = compiler.lines(&lines) {
        // An unclosed quote or bracket hides a brace, and is then the real mistake.
        let unreadable = lines.iter().find_map(|line| match line {
            Line::Unreadable(mistake) => Some(mistake.clone()),
            _ => None,
        });
        return Err(unreadable.unwrap_or(unpaired));
    }
    compiler.code.set_lines(compiler.starts);
    Ok(compiler.code.finish())
}

/// A block whose `}` is still to come.
struct Open<'a> {
    /// `None` for the `else` part of an `if`.
    block: Option<&'a Block<'a>>,
    span: Span,
    body: Label,
    end: Label,
}

struct Compiler<'a> {
    code: Builder,
    /// Where each line starts, and then the end of the program.
    starts: Vec<Label>,
    /// The line index of each label that no statement assigns to.
    fixed_labels: HashMap<&'a str, usize>,
    open: Vec<Open<'a>>,
}

impl<'a> Compiler<'a> {
    fn new(source: &Source, lines: &[Line<'a>]) -> Self {
        let mut code = Builder::default();
        code.predeclare("pi", Value::Float(std::f64::consts::PI));
        code.predeclare("scriptpath", Text::literal(source.name().to_owned()));
        code.predeclare("version", Text::literal(VERSION.to_owned()));
        let (mut labels, mut assigned) = (HashMap::new(), Vec::new());
        for (index, line) in lines.iter().enumerate() {
            match line {
                Line::Open(Block::For { variable, .. }, _) => assigned.push(*variable),
                Line::Simple(statements) => {
                    for (statement, _) in statements {
                        match *statement {
                            Statement::Declare(name, _) | Statement::Assign(name, _) => {
                                assigned.push(name)
                            }
                            Statement::Label(name) => {
                                code.predeclare(name, Value::Int(index as i64));
                                labels.insert(name, index);
                            }
                            _ => {}
                        }
                    }
                }
                _ => {}
            }
        }
        for name in assigned {
            labels.remove(name);
        }
        let starts = (0..=lines.len()).map(|_| code.label()).collect();
        Compiler {
            code,
            starts,
            fixed_labels: labels,
            open: Vec::new(),
        }
    }

    fn lines(&mut self, lines: &'a [Line<'a>]) -> Parsed<()> {
        for (index, line) in lines.iter().enumerate() {
            self.code.place(self.starts[index]);
            let mark = self.code.mark();
            match line {
                Line::Simple(statements) => self.simple_line(index, statements),
                Line::Unreadable(mistake) => self.code.fail(mistake.clone()),
                Line::Open(block, span) => self.open(block, *span, self.starts[index + 1]),
                Line::Else(span) => self.otherwise(*span)?,
                Line::Close(span) => self.close(*span)?,
            }
            self.code.release(mark);
        }
        self.code.place(self.starts[lines.len()]);
        match self.open.last() {
            Some(open) => error(open.span, "this block has no closing `}`"),
            None => Ok(()),
        }
    }

    fn open(&mut self, block: &'a Block<'a>, span: Span, body: Label) {
        let end = self.code.label();
        match block {
            Block::If(condition) | Block::While(condition) => {
                condition.branch(&mut self.code, false, end);
            }
            Block::For { variable, from, .. } => self.declare(variable, from),
            Block::Mistake(mistake) => self.code.fail(mistake.clone()),
        }
        self.open.push(Open {
            block: Some(block),
            span,
            body,
            end,
        });
    }

    fn otherwise(&mut self, span: Span) -> Parsed<()> {
        let Some(
            open @ Open {
                block: Some(Block::If(_) | Block::Mistake(_)),
                ..
            },
        ) = self.open.last_mut()
        else {
            return error(span, "this `else` follows no `if` block");
        };
        let end = self.code.label();
        self.code.jump(end);
        self.code.place(open.end);
        (open.block, open.span, open.end) = (None, span, end);
        Ok(())
    }

    fn close(&mut self, span: Span) -> Parsed<()> {
        let Some(open) = self.open.pop() else {
            return error(span, "this `}` closes no block");
        };
        match open.block {
            Some(Block::While(condition)) => condition.branch(&mut self.code, true, open.body),
            Some(Block::For {
                variable,
                bound,
                step,
                ..
            }) => {
                self.next_pass(variable, bound, step.as_ref(), &open);
            }
            _ => {}
        }
        self.code.place(open.end);
        Ok(())
    }

    /// Steps a `for` loop's variable, and repeats the body while it is short of the bound.
    fn next_pass(
        &mut self,
        variable: &str,
        bound: &Expression,
        step: Option<&Expression>,
        open: &Open,
    ) {
        let code = &mut self.code;
        let (variable, zero) = (code.variable(variable), code.integer(0));
        let mut amount = step.map_or(code.integer(1), |step| step.value(code));
        code.span = open.span;
        if amount == variable {
            amount = code.temporary();
            code.copy(amount, variable);
        }
        code.exact(variable, variable, Operator::Add, amount);
        let bound = bound.value(code);
        code.span = open.span;
        let relation = match step.map(|step| &step.kind) {
            None | Some(Kind::Constant(Value::Int(0..))) => Relation::LESS,
            Some(Kind::Constant(Value::Int(..=-1))) => Relation::GREATER,
            _ => {
                let downward = code.label();
                code.branch(amount, Relation::LESS, zero, downward);
                code.branch(variable, Relation::LESS, bound, open.body);
                code.jump(open.end);
                code.place(downward);
                Relation::GREATER
            }
        };
        code.branch(variable, relation, bound, open.body);
    }

    /// A jump only changes the current line number, so the rest of its line still runs. Where
    /// that can be seen, the number is kept in a register and the jump is made at the line's end.
    fn simple_line(&mut self, index: usize, statements: &[(Statement, Span)]) {
        let jumps = |(statement, _): &(Statement, Span)| {
            matches!(
                statement,
                Statement::Goto { .. } | Statement::Gosub(_) | Statement::Return
            )
        };
        let this_line = self.code.integer(index as i64);
        let pending = statements
            .iter()
            .rev()
            .skip(1)
            .any(jumps)
            .then(|| self.code.temporary());
        if let Some(pending) = pending {
            self.code.copy(pending, this_line);
        }
        for (statement, span) in statements {
            self.code.span = *span;
            self.statement(statement, this_line, pending);
        }
        if let Some(pending) = pending {
            self.code.emit(Instruction::JumpPastLine(pending));
        }
    }

    fn statement(&mut self, statement: &Statement, this_line: Register, pending: Option<Register>) {
        let code = &mut self.code;
        match statement {
            Statement::Declare(name, value) => self.declare(name, value),
            Statement::Assign(name, value) => {
                let to = code.variable(name);
                value.store(code, to);
            }
            Statement::Label(_) => {}
            Statement::Goto { condition, target } => self.goto(condition.as_ref(), target, pending),
            Statement::Gosub(target) => {
                code.emit(Instruction::Push(pending.unwrap_or(this_line)));
                self.goto(None, target, pending);
            }
            Statement::Return => {
                let line = pending.unwrap_or_else(|| code.temporary());
                code.emit(Instruction::Pop(line));
                if pending.is_none() {
                    code.emit(Instruction::JumpPastLine(line));
                }
            }
            Statement::Exit => code.emit(Instruction::Halt),
            Statement::Print(value) => {
                let mut pieces = Vec::from_iter(value.as_ref().map(|value| value.value(code)));
                pieces.push(code.bytes("\n"));
                code.perform(system::write, &pieces);
            }
            Statement::Sleep(seconds) => {
                let seconds = seconds.value(code);
                code.perform(system::sleep, &[seconds]);
            }
            Statement::Mistake(mistake) => code.fail(mistake.clone()),
        }
    }

    fn declare(&mut self, name: &str, value: &Expression) {
        let (from, to) = (value.value(&mut self.code), self.code.variable(name));
        self.code.span = value.span;
        self.code.emit(Instruction::Declare { to, from });
    }

    fn goto(
        &mut self,
        condition: Option<&Expression>,
        target: &Expression,
        pending: Option<Register>,
    ) {
        let known = self.known_target(target).filter(|_| pending.is_none());
        let code = &mut self.code;
        match (known, condition) {
            (Some(label), Some(condition)) => condition.branch(code, true, label),
            (Some(label), None) => code.jump(label),
            (None, _) => {
                let skip = code.label();
                if let Some(condition) = condition {
                    condition.branch(code, false, skip);
                }
                let line = target.value(code);
                code.span = target.span;
                match pending {
                    Some(pending) => code.copy(pending, line),
                    None => code.emit(Instruction::JumpPastLine(line)),
                }
                code.place(skip);
            }
        }
    }

    fn known_target(&self, target: &Expression) -> Option<Label> {
        let index = match &target.kind {
            Kind::Constant(Value::Int(index)) => usize::try_from(*index).ok()?,
            Kind::Variable(name) => *self.fixed_labels.get(name.as_str())?,
            _ => return None,
        };
        self.starts.get(index.checked_add(1)?).copied()
    }
}
