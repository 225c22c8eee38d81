//! Conditionals, loops and the jumps out of them.

use super::declare::number;
use super::value::{Exit, FALSE, Flow, Value, required, undefined};
use super::{Evaluator, Frame};
use crate::net::tree::Node;

impl<'a> Evaluator<'a> {
    /// `None` if the name is not that of a control form.
    pub(super) fn control(
        &mut self,
        name: &str,
        operands: &'a [Node],
        frame: &Frame<'a>,
    ) -> Option<Flow<'a>> {
        Some(match (name, operands) {
            ("if", [test, code @ ..]) => self.conditional(test, code, frame),
            ("cond", clauses) => self.cond(clauses, frame),
            ("switch", [subject, cases @ ..]) => self.switch(subject, cases, frame),
            ("switchto", [subject, cases @ ..]) => self.switch_to(subject, cases, frame),
            ("for", [start, test, step, code @ ..]) => {
                let (start, step) = (start.list()?, step.list()?);
                (self.body(start, Value::Unspecified, frame))
                    .and_then(|_| self.iterate(Some(test), step, code, frame))
            }
            ("while", [test, code @ ..]) => self.iterate(Some(test), &[], code, frame),
            ("repeat", code) => self.iterate(None, &[], code, frame),
            ("break" | "continue", level) => jump(name, level),
            ("breakif" | "contif", [test, level @ ..]) => {
                match self.value(test, frame).and_then(Value::is_true) {
                    Ok(true) => jump(name, level),
                    not_taken => not_taken.map(|_| Value::Unspecified),
                }
            }
            ("return", [result]) => {
                (self.value(result, frame)).and_then(|it| Err(Exit::Return(it)))
            }
            ("return", []) => Err(Exit::Return(Value::Unspecified)),
            _ => return None,
        })
    }

    /// `before` is the value of the expression evaluated just before the body.
    pub(super) fn body(
        &mut self,
        code: &'a [Node],
        before: Value<'a>,
        frame: &Frame<'a>,
    ) -> Flow<'a> {
        let mut last = None;
        for node in code {
            if let Some(("return", [])) = node.form() {
                return Err(Exit::Return(last.unwrap_or(before)));
            }
            last = Some(self.value(node, frame)?);
        }
        Ok(last.unwrap_or(Value::Unspecified))
    }

    fn conditional(&mut self, test: &'a Node, code: &'a [Node], frame: &Frame<'a>) -> Flow<'a> {
        let test = self.value(test, frame)?;
        let mut branches = code.splitn(2, |node| node.is("else"));
        match branches.nth(if test.is_true()? { 0 } else { 1 }) {
            Some(branch) => self.body(branch, test, frame),
            None => Ok(FALSE),
        }
    }

    fn cond(&mut self, clauses: &'a [Node], frame: &Frame<'a>) -> Flow<'a> {
        for clause in clauses {
            let (test, code) = split_clause(clause)?;
            if test.is("else") {
                return self.body(code, Value::Unspecified, frame);
            }
            let test = self.value(test, frame)?;
            if test.is_true()? {
                return self.body(code, test, frame);
            }
        }
        Ok(FALSE)
    }

    fn switch(&mut self, subject: &'a Node, cases: &'a [Node], frame: &Frame<'a>) -> Flow<'a> {
        let subject = self.value(subject, frame)?;
        for case in cases {
            let (label, code) = split_clause(case)?;
            if label.is("else") || subject.equals(self.value(label, frame)?)? {
                return self.body(code, Value::Unspecified, frame);
            }
        }
        Ok(FALSE)
    }

    fn switch_to(&mut self, subject: &'a Node, cases: &'a [Node], frame: &Frame<'a>) -> Flow<'a> {
        let subject = self.value(subject, frame)?.number()?;
        match cases.get(subject as usize) {
            Some(case) => self.body(required(case.list(), "case")?, Value::Unspecified, frame),
            None => Ok(FALSE),
        }
    }

    fn iterate(
        &mut self,
        test: Option<&'a Node>,
        step: &'a [Node],
        code: &'a [Node],
        frame: &Frame<'a>,
    ) -> Flow<'a> {
        loop {
            self.step()?;
            if let Some(test) = test
                && !without_jumps(self.value(test, frame))?.is_true()?
            {
                return Ok(FALSE);
            }
            match self.body(code, Value::Unspecified, frame) {
                Ok(_) | Err(Exit::Continue(1)) => {}
                Err(Exit::Break(1)) => return Ok(Value::Unspecified),
                Err(Exit::Break(level)) => return Err(Exit::Break(level - 1)),
                Err(Exit::Continue(level)) => return Err(Exit::Continue(level - 1)),
                other => return other,
            }
            without_jumps(self.body(step, Value::Unspecified, frame))?;
        }
    }
}

fn split_clause(clause: &Node) -> Flow<'_, (&Node, &[Node])> {
    required(clause.list().and_then(<[Node]>::split_first), "clause")
}

fn jump<'a>(name: &str, level: &'a [Node]) -> Flow<'a> {
    let level = level.first().map_or(Ok(1), number)?;
    match level {
        ..1 => undefined("a level below 1"),
        _ if name.starts_with("break") => Err(Exit::Break(level)),
        _ => Err(Exit::Continue(level)),
    }
}

pub(super) fn without_jumps(result: Flow<'_>) -> Flow<'_> {
    match result {
        Err(Exit::Break(_) | Exit::Continue(_)) => undefined("a jump outside the body of a loop"),
        other => other,
    }
}
