//! Groups, and the forms of control that they may be.

use super::code::Code;
use super::cursor::{Cursor, GROUP};
use super::form::{Form, Shape};
use super::lex::{Kind, Token};
use super::{Parsed, fault};

impl Code<'_> {
    /// "(" statement* ")", or a form of control.
    pub fn group(&mut self, tokens: &mut Cursor) -> Parsed<Vec<Form>> {
        let group = tokens.expect(GROUP, "`(`")?;
        let (mut inside, span) = (Cursor::inside(group), &group.span);
        let keyword = inside.peek(0).filter(|_| !inside.has(1, ":"));
        let keyword = keyword.map_or("", |it| it.text);
        if ["if", "while", "do", "for", "switch", "asm"].contains(&keyword) {
            inside.take();
        }
        let items = match keyword {
            "if" | "while" => {
                let mut items = vec![self.test(&mut inside)?];
                items.extend(self.statements(inside)?);
                if keyword == "if"
                    && let Some((other, inside)) = tokens.take_form("else")
                {
                    items.push(Form::word("else", &other.inside[0].span));
                    items.extend(self.statements(inside)?);
                }
                items
            }
            "do" => {
                let mut items = self.statements(inside)?;
                let start = tokens.expect_text("while")?.span.start;
                let test = self.test(tokens)?;
                let test = Form::headed("not", [test], &(start..tokens.end));
                items.push(Form::headed("breakif", [test], &(start..tokens.end)));
                let end = tokens.end;
                items.push(Form {
                    span: end..end,
                    shape: Shape::LineEnds(1),
                });
                return Ok(vec![Form::headed("repeat", items, &(span.start..end))]);
            }
            "for" => {
                let mut items = vec![self.loop_part(&mut inside)?, self.test(&mut inside)?];
                items.push(self.loop_part(&mut inside)?);
                items.extend(self.statements(inside)?);
                items
            }
            "switch" => self.switch(inside)?,
            "asm" => self.assembly(inside)?,
            "else" => return fault(span, "`else` belongs right after an `if`"),
            "case" => return fault(span, "`case` belongs directly in a `switch`"),
            "var" => return fault(span, "`var` belongs at the start of a routine"),
            "method" | "procedure" | "instance" | "class" if !self.is_own(keyword) => {
                return fault(span, format!("`{keyword}` cannot stand inside a routine"));
            }
            _ if group.inside.iter().any(is_connective) => return Ok(vec![self.condition(group)?]),
            _ => {
                let mut code = self.statements(inside)?;
                if let [
                    Form {
                        span: own,
                        shape: Shape::List("()", _),
                    },
                ] = &mut code[..]
                {
                    *own = span.clone();
                }
                return Ok(code);
            }
        };
        Ok(vec![Form::headed(
            keyword,
            items,
            &(span.start..tokens.end),
        )])
    }

    fn loop_part(&mut self, tokens: &mut Cursor) -> Parsed<Form> {
        let group = tokens.expect(GROUP, "code in parentheses")?;
        Ok(Form::list(
            self.statements(Cursor::inside(group))?,
            &group.span,
        ))
    }

    fn test(&mut self, tokens: &mut Cursor) -> Parsed<Form> {
        self.condition(tokens.expect(GROUP, "a condition in parentheses")?)
    }

    /// `and` binds tighter than `or`.
    fn condition(&mut self, group: &Token) -> Parsed<Form> {
        let mut alternatives = vec![Vec::new()];
        self.terms(group, &mut alternatives)?;
        let join = |operator, mut forms: Vec<Form>| match &forms[..] {
            [first, .., last] => {
                let span = first.span.start..last.span.end;
                Form::headed(operator, forms, &span)
            }
            _ => forms.remove(0),
        };
        let alternatives = alternatives.into_iter().map(|terms| join("and", terms));
        Ok(join("or", alternatives.collect()))
    }

    /// Adds to the last alternative, and starts another at each `or`.
    fn terms(&mut self, group: &Token, alternatives: &mut Vec<Vec<Form>>) -> Parsed<()> {
        let mut tokens = Cursor::inside(group);
        loop {
            // Before version 2, parentheses among `and` and `or` count for nothing.
            match tokens.take_if(|it| self.file.version < 2 && has_connectives(it)) {
                Some(inner) => self.terms(inner, alternatives)?,
                None => {
                    let term = self.expression(&mut tokens)?;
                    alternatives
                        .last_mut()
                        .expect("there is a first")
                        .push(term);
                }
            }
            match tokens.take_if(is_connective) {
                Some(word) if word.text == "or" => alternatives.push(Vec::new()),
                Some(_) => {}
                None if tokens.is_empty() => return Ok(()),
                None => return tokens.expected("`and`, `or` or `)`"),
            }
        }
    }

    /// value {"(" "case" value statement* ")" | "(" "default" statement* ")"}*
    fn switch(&mut self, mut tokens: Cursor) -> Parsed<Vec<Form>> {
        let mut items = vec![self.expression(&mut tokens)?];
        while !tokens.is_empty() {
            let (label, clause, inside) =
                if let Some((clause, inside)) = tokens.take_form("default") {
                    (Form::word("else", &clause.inside[0].span), clause, inside)
                } else if let Some((clause, mut inside)) = tokens.take_form("case") {
                    (self.label(&mut inside)?, clause, inside)
                } else {
                    return tokens.expected("`(case` or `(default`");
                };
            let code = [label].into_iter().chain(self.statements(inside)?);
            items.push(Form::list(code.collect(), &clause.span));
        }
        Ok(items)
    }

    /// `k(code)` is a call only if `k` is a procedure.
    fn label(&mut self, tokens: &mut Cursor) -> Parsed<Form> {
        let looks_called = tokens
            .peek(1)
            .is_some_and(|it| it.kind == GROUP && it.touches);
        let is_value = |it: &Token| {
            it.kind == Kind::Name
                && !["not", "neg", "bnot", "send"].contains(&it.text)
                && !self.file.is_procedure(it.text)
        };
        match tokens.take_if(|it| looks_called && is_value(it)) {
            Some(name) => Ok(self.variable(name)),
            None => self.expression(tokens),
        }
    }

    /// The two syntaxes differ only in the operands.
    fn assembly(&mut self, mut tokens: Cursor) -> Parsed<Vec<Form>> {
        let mut items = Vec::new();
        while let Some(first) = tokens.peek(0) {
            let is_prefixed = ["&", "+", "-"].contains(&first.text);
            let is_marked = tokens.has(1, ":") || tokens.has(1, "?");
            items.push(if is_prefixed || is_marked {
                let parts = [tokens.take(), tokens.take()].into_iter().flatten();
                let text: String = parts.map(|it| it.text).collect();
                Form::word(text, &(first.span.start..tokens.end))
            } else if tokens.take_text(",").is_some() {
                Form::word(",", &first.span)
            } else if first.is_name() {
                self.place(&mut tokens)?
            } else {
                self.expression(&mut tokens)?
            });
        }
        Ok(items)
    }
}

pub fn is_connective(token: &Token) -> bool {
    token.text == "and" || token.text == "or"
}

fn has_connectives(group: &Token) -> bool {
    match &group.inside[..] {
        _ if group.kind != GROUP => false,
        [inner] => has_connectives(inner),
        tokens => tokens.iter().any(is_connective),
    }
}
