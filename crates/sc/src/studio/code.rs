//! The code of a routine. In Studio's syntax, parentheses only group, so each operator takes a fixed
//! number of operands.

use std::collections::HashSet;

use super::control::is_connective;
use super::cursor::{Cursor, GROUP, INDEX};
use super::declarations::File;
use super::form::Form;
use super::lex::{Kind, Token, too_deep};
use super::{MAX_NESTING, Parsed, Span, fault, literal};

/// The words before an object's properties, by their offsets from the first property.
const HEADER_FIELDS: [(&str, &str); 5] = [
    ("objectType", "-12"),
    ("objectSize", "-10"),
    ("objectLocal", "-6"),
    ("objectFunctionArea", "-4"),
    ("objectTotalProperties", "-2"),
];

/// Holds a value while the index that it is stored at is worked out. No name of Studio's has a `-`.
pub const HELD_VALUE: &str = "held-value";

pub struct Code<'a> {
    pub file: &'a File<'a>,
    pub parameters: HashSet<&'a str>,
    pub temporaries: HashSet<&'a str>,
    /// The variables whose addresses are taken, so that a call might change them.
    pub exposed: HashSet<&'a str>,
    pub holds_value: bool,
    depth: usize,
}

impl<'a> Code<'a> {
    pub fn new(file: &'a File<'a>) -> Self {
        let (parameters, temporaries, exposed) = Default::default();
        Self {
            file,
            parameters,
            temporaries,
            exposed,
            holds_value: false,
            depth: 0,
        }
    }

    pub fn statements(&mut self, mut tokens: Cursor) -> Parsed<Vec<Form>> {
        let mut code = Vec::new();
        while !tokens.is_empty() {
            code.extend(self.statement(&mut tokens)?);
        }
        Ok(code)
    }

    pub fn expression(&mut self, tokens: &mut Cursor) -> Parsed<Form> {
        let start = tokens.peek(0).map_or(0, |it| it.span.start);
        let code = self.statement(tokens)?;
        one(code, &(start..tokens.end))
    }

    fn arguments(&mut self, group: &Token) -> Parsed<Vec<Form>> {
        let (mut tokens, mut arguments) = (Cursor::inside(group), Vec::new());
        while !tokens.is_empty() {
            arguments.push(self.expression(&mut tokens)?);
        }
        Ok(arguments)
    }

    /// A group may give any number of forms.
    fn statement(&mut self, tokens: &mut Cursor) -> Parsed<Vec<Form>> {
        let Some(first) = tokens.peek(0) else {
            return tokens.expected("a value");
        };
        if self.depth == MAX_NESTING {
            return too_deep(&first.span);
        }
        self.depth += 1;
        let code = match first.kind {
            GROUP => self.group(tokens),
            Kind::Symbol => self.operation(tokens),
            Kind::Name | Kind::Braced => self.named(tokens).map(|form| vec![form]),
            Kind::Number | Kind::Text | Kind::Said => tokens.literal().map(|form| vec![form]),
            _ => tokens.expected("a value"),
        };
        self.depth -= 1;
        code
    }

    /// What starts with a word: a keyword, a send, a call or a variable.
    fn named(&mut self, tokens: &mut Cursor) -> Parsed<Form> {
        let is_receiver = tokens.has(1, ":");
        let word = tokens.name_token("a name")?;
        let next = tokens.peek(0);
        let (head, operands) = match word.text {
            _ if is_receiver => ("", self.send(self.variable(word), tokens)?),
            "send" => {
                let is_group = |ahead| tokens.peek(ahead).is_some_and(|it| it.kind == GROUP);
                let receiver = match is_group(0) || is_group(1) {
                    true => self.expression(tokens)?,
                    false => self.place(tokens)?,
                };
                ("", self.send(receiver, tokens)?)
            }
            "break" => ("break", Vec::new()),
            "return" => {
                let is_empty = |it: &Token| it.kind == GROUP && it.inside.is_empty();
                let is_bare = tokens.take_if(is_empty).is_some() || next.is_none();
                let value = (!is_bare).then(|| self.expression(tokens)).transpose()?;
                ("return", value.into_iter().collect())
            }
            "rest" if next.is_some_and(|it| it.kind == Kind::Name) => {
                return self.rest(word, tokens);
            }
            "not" => ("not", vec![self.expression(tokens)?]),
            "neg" => ("-", vec![self.expression(tokens)?]),
            "bnot" => ("~", vec![self.expression(tokens)?]),
            "and" | "or" => {
                let message = format!("`{}` belongs between two conditions", word.text);
                return fault(&word.span, message);
            }
            "if" | "while" | "for" | "switch" => {
                return fault(&word.span, format!("`{}` needs a `(` before it", word.text));
            }
            _ => match tokens.take_if(|it| it.kind == GROUP && self.is_call(word, it)) {
                Some(group) => {
                    let mut items = self.arguments(group)?;
                    items.insert(0, literal::unreserved(word));
                    ("", items)
                }
                None => return self.indexed(word, tokens),
            },
        };
        let span = word.span.start..tokens.end;
        Ok(match head {
            "" => Form::list(operands, &span),
            _ => Form::headed(head, operands, &span),
        })
    }

    /// SCI Studio's own compiler lets a space follow the name of a procedure. To ask about a name
    /// means reading other scripts, so only one that is spelled like a procedure is asked about.
    fn is_call(&self, name: &Token, group: &Token) -> bool {
        let is_like_one =
            name.text.starts_with(char::is_uppercase) && name.text.contains(char::is_lowercase);
        let may_be_apart = self.file.version < 2 && is_like_one && !self.is_own(name.text);
        group.touches || may_be_apart && self.file.is_procedure(name.text)
    }

    fn rest(&self, word: &Token, tokens: &mut Cursor) -> Parsed<Form> {
        let name = tokens.name_token("a parameter")?;
        if !self.parameters.contains(name.text) {
            return fault(&name.span, "`rest` needs the name of a parameter");
        }
        let items = vec![Form::word("&rest", &word.span), self.variable(name)];
        Ok(Form::between("", items, &(word.span.start..tokens.end)))
    }

    pub fn is_own(&self, name: &str) -> bool {
        self.parameters.contains(name) || self.temporaries.contains(name)
    }

    pub fn variable(&self, name: &Token) -> Form {
        let word = |text| Form::word(text, &name.span);
        if self.is_own(name.text) {
            return literal::unreserved(name);
        }
        match HEADER_FIELDS.iter().find(|field| field.0 == name.text) {
            Some(field) => Form::headed("asm", ["pToa", field.1].map(word), &name.span),
            None if name.text == "paramTotal" => word("argc"),
            None => literal::name(name),
        }
    }

    /// Whether the name is one of `string`, and if so whether that is an array or a pointer to text.
    fn string(&self, name: &Token) -> Option<bool> {
        self.file
            .strings
            .get(name.text)
            .copied()
            .filter(|_| !self.is_own(name.text))
    }

    pub fn place(&mut self, tokens: &mut Cursor) -> Parsed<Form> {
        let name = tokens.name_token("a variable")?;
        self.indexed(name, tokens)
    }

    fn indexed(&mut self, name: &Token, tokens: &mut Cursor) -> Parsed<Form> {
        let variable = match self.string(name) {
            Some(true) => self.variable(name).pointer(&name.span),
            _ => self.variable(name),
        };
        let Some(group) = tokens.take_kind(INDEX) else {
            return Ok(variable);
        };
        let mut inside = Cursor::inside(group);
        let (items, span) = (
            [variable, self.expression(&mut inside)?],
            name.span.start..tokens.end,
        );
        inside.expect_end()?;
        Ok(match self.string(name) {
            Some(_) => Form::headed("+", items, &span),
            None => Form::between("[]", items.into(), &span),
        })
    }

    /// receiver ":" {selector group | "(" selector group ")"}* [selector | "rest" parameter]
    fn send(&mut self, receiver: Form, tokens: &mut Cursor) -> Parsed<Vec<Form>> {
        tokens.expect_text(":")?;
        while tokens.take_text(":").is_some() {}
        let selector = |name: &Token, mark| {
            Form::word(format!("{}{mark}", literal::name(name).text()), &name.span)
        };
        let is_wrapped = |it: &Token| matches!(&it.inside[..], [name, group] if name.is_name() && group.kind == GROUP);
        // A property or a global keeps its name, and so must not head the list.
        let mut items = vec![match literal::is_reserved(receiver.text()) {
            true => sequence(vec![receiver.clone()], &receiver.span),
            false => receiver,
        }];
        loop {
            let (name, arguments) = match tokens.take_if(|it| it.kind == GROUP && is_wrapped(it)) {
                Some(wrapped) => (&wrapped.inside[0], Some(&wrapped.inside[1])),
                None => match tokens.take_if(|it| it.is_name() && !is_connective(it)) {
                    Some(name) => (name, tokens.take_kind(GROUP)),
                    None => break,
                },
            };
            if let Some(arguments) = arguments {
                items.push(selector(name, ':'));
                items.extend(self.arguments(arguments)?);
                continue;
            }
            items.push(match name.text {
                "rest" if items.len() > 1 && !tokens.is_empty() => self.rest(name, tokens)?,
                _ => selector(name, '?'),
            });
            break;
        }
        Ok(items)
    }

    /// What starts with a symbol.
    fn operation(&mut self, tokens: &mut Cursor) -> Parsed<Vec<Form>> {
        let Some(symbol) = tokens.take_if(|it| ![":", ",", "?"].contains(&it.text)) else {
            return tokens.expected("a value");
        };
        let start = symbol.span.start;
        let operator = match symbol.text {
            "<>" => "!=".into(),
            text if text.ends_with('u') => format!("u{}", text.trim_end_matches('u')),
            text => text.replace('%', "mod"),
        };
        let is_string = tokens.peek(0).is_some_and(|it| self.string(it).is_some());
        let operands = match symbol.text {
            "#" => {
                let name = format!("#{}", tokens.name("a selector")?.text());
                return Ok(vec![Form::word(name, &(start..tokens.end))]);
            }
            "@" if is_string => return Ok(vec![self.place(tokens)?]),
            "@" => return Ok(vec![self.place(tokens)?.pointer(&(start..tokens.end))]),
            "++" | "--" => vec![self.expression(tokens)?],
            "=" | "+=" | "-=" | "*=" | "/=" | "%=" | "&=" | "|=" | "^=" | "<<=" | ">>=" => {
                if is_string {
                    return tokens.expected("a variable, not a string,");
                }
                vec![self.place(tokens)?, self.expression(tokens)?]
            }
            _ => vec![self.expression(tokens)?, self.expression(tokens)?],
        };
        let span = start..tokens.end;
        if let ("=", [place, value]) = (symbol.text, &operands[..])
            && self.depends_on_order(place, value)
        {
            self.holds_value = true;
            let held = || Form::word(HELD_VALUE, &symbol.span);
            let steps = [[held(), value.clone()], [place.clone(), held()]];
            return Ok(steps.map(|step| Form::headed("=", step, &span)).into());
        }
        Ok(vec![Form::headed(&operator, operands, &span)])
    }
}

/// Code where one value is wanted.
fn one(mut code: Vec<Form>, span: &Span) -> Parsed<Form> {
    match code.len() {
        0 => fault(span, "expected a value in these parentheses"),
        1 => Ok(code.remove(0)),
        _ => Ok(sequence(code, span)),
    }
}

/// Sierra's syntax has one only inside a form of control.
fn sequence(mut code: Vec<Form>, span: &Span) -> Form {
    code.insert(0, Form::word("TRUE", span));
    Form::headed("if", code, span)
}
