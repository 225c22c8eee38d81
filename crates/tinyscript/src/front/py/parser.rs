//! Parses the subset of Python's expressions.

use super::lexer::{self, Kind as TokenKind, Token};
use super::strings;
use crate::Span;
use crate::error::{Fault, suggestion};
use crate::front::{Parsed, deeper, error};
use crate::library::{builtins, check_arity, math, text};
use crate::runtime::Value;
use crate::runtime::program::{Function, Operator, Relation};

pub struct Expression {
    pub kind: Kind,
    pub span: Span,
}

/// Runs of operators are lists, so that a long one does not make a deep tree.
pub enum Kind {
    Constant(Value),
    Variable(String),
    /// Applied from left to right.
    Arithmetic(Box<Expression>, Vec<(Operator, Expression)>),
    Comparison(Box<Expression>, Vec<(Comparison, Expression)>),
    /// The first operand whose truth is `decisive`, or the last: `or` if true, `and` if false.
    Logic {
        decisive: bool,
        operands: Vec<Expression>,
    },
    Not(Box<Expression>),
    /// The condition, then the values for true and for false.
    Conditional(Box<[Expression; 3]>),
    Index(Box<[Expression; 2]>),
    Call(Function, Vec<Expression>),
}

#[derive(Clone, Copy)]
pub enum Comparison {
    Order(Relation),
    /// `in` if true, `not in` if false.
    Within(bool),
}

impl Expression {
    pub fn call(function: Function, arguments: Vec<Expression>, span: Span) -> Expression {
        Expression {
            kind: Kind::Call(function, arguments),
            span,
        }
    }

    /// The text of all the pieces as one string.
    pub fn joined(mut pieces: Vec<Expression>, span: Span) -> Expression {
        match pieces[..] {
            [
                Expression {
                    kind: Kind::Constant(Value::Text(_)),
                    ..
                },
            ] => Expression {
                span,
                ..pieces.remove(0)
            },
            _ => Expression::call(text::join, pieces, span),
        }
    }
}

pub(super) fn parse(source: &str, span: Span) -> Parsed<Expression> {
    parse_at(source, span, 0)
}

/// Parses an expression that is already `depth` levels deep.
pub(super) fn parse_at(source: &str, span: Span, depth: usize) -> Parsed<Expression> {
    let mut parser = Parser {
        source,
        tokens: lexer::tokens(source, span)?,
        at: 0,
        depth,
    };
    let expression = parser.expression()?;
    match parser.peek().kind {
        TokenKind::End => Ok(expression),
        _ => parser.unexpected("an operator"),
    }
}

struct Parser<'a> {
    source: &'a str,
    tokens: Vec<Token<'a>>,
    at: usize,
    depth: usize,
}

fn binary_operator(text: &str) -> Option<(Operator, u8)> {
    Some(match text {
        "|" => (Operator::Or, 1),
        "^" => (Operator::Xor, 2),
        "&" => (Operator::And, 3),
        "<<" => (Operator::ShiftLeft, 4),
        ">>" => (Operator::ShiftRight, 4),
        "+" => (Operator::Add, 5),
        "-" => (Operator::Subtract, 5),
        "*" => (Operator::Multiply, 6),
        "/" => (Operator::Divide, 6),
        "//" => (Operator::FloorDivide, 6),
        "%" => (Operator::Remainder, 6),
        _ => return None,
    })
}

impl<'a> Parser<'a> {
    fn peek(&self) -> Token<'a> {
        self.tokens[self.at]
    }

    fn is_second(&self, text: &str) -> bool {
        self.tokens
            .get(self.at + 1)
            .is_some_and(|token| token.text == text)
    }

    fn eat(&mut self, text: &str) -> bool {
        let found = self.peek().text == text;
        self.at += usize::from(found);
        found
    }

    fn expect(&mut self, text: &str) -> Parsed<()> {
        if self.eat(text) {
            Ok(())
        } else {
            self.unexpected(&format!("`{text}`"))
        }
    }

    fn unexpected<T>(&self, expected: &str) -> Parsed<T> {
        let Token { kind, text, span } = self.peek();
        error(
            span,
            match (kind, text) {
                (TokenKind::End, _) => format!("expected {expected} before the expression ends"),
                (_, "," | "[") => "lists and tuples are not part of this language".to_owned(),
                (_, ".") => "attributes and methods are not part of this language".to_owned(),
                (_, "None" | "is" | "lambda" | "for") => {
                    format!("`{text}` is not part of this language")
                }
                _ => format!("expected {expected}, found `{text}`"),
            },
        )
    }

    /// An expression that started at `start` and ends with the token just taken.
    fn node(&self, start: Span, kind: Kind) -> Expression {
        Expression {
            kind,
            span: start.to(self.tokens[self.at - 1].span),
        }
    }

    fn nested<T>(&mut self, rule: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let outer = self.depth;
        self.depth = deeper(outer, self.peek().span)?;
        let parsed = rule(self);
        self.depth = outer;
        parsed
    }

    /// `logic [if logic else expression]`
    fn expression(&mut self) -> Parsed<Expression> {
        self.nested(|parser| {
            let start = parser.peek().span;
            let value = parser.logic(true)?;
            if !parser.eat("if") {
                return Ok(value);
            }
            let condition = parser.logic(true)?;
            parser.expect("else")?;
            let parts = Box::new([condition, value, parser.expression()?]);
            Ok(parser.node(start, Kind::Conditional(parts)))
        })
    }

    /// A run of `or` if `decisive`, else a run of `and`.
    fn logic(&mut self, decisive: bool) -> Parsed<Expression> {
        let start = self.peek().span;
        let mut operands = Vec::new();
        while operands.is_empty() || self.eat(if decisive { "or" } else { "and" }) {
            operands.push(if decisive {
                self.logic(false)?
            } else {
                self.negation()?
            });
        }
        Ok(match operands.len() {
            1 => operands.remove(0),
            _ => self.node(start, Kind::Logic { decisive, operands }),
        })
    }

    /// `not negation | arithmetic {comparison arithmetic}`
    fn negation(&mut self) -> Parsed<Expression> {
        let start = self.peek().span;
        if self.eat("not") {
            let operand = self.nested(Self::negation)?;
            return Ok(self.node(start, Kind::Not(operand.into())));
        }
        let first = self.arithmetic(0)?;
        let mut rest = Vec::new();
        while let Some(comparison) = self.comparison() {
            rest.push((comparison, self.arithmetic(0)?));
        }
        Ok(if rest.is_empty() {
            first
        } else {
            self.node(start, Kind::Comparison(first.into(), rest))
        })
    }

    fn comparison(&mut self) -> Option<Comparison> {
        let (comparison, tokens) = match self.peek().text {
            "<" => (Comparison::Order(Relation::LESS), 1),
            "<=" => (Comparison::Order(Relation::AT_MOST), 1),
            ">" => (Comparison::Order(Relation::GREATER), 1),
            ">=" => (Comparison::Order(Relation::AT_LEAST), 1),
            "==" => (Comparison::Order(Relation::EQUAL), 1),
            "!=" => (Comparison::Order(Relation::UNEQUAL), 1),
            "in" => (Comparison::Within(true), 1),
            "not" if self.is_second("in") => (Comparison::Within(false), 2),
            _ => return None,
        };
        self.at += tokens;
        Some(comparison)
    }

    /// `unary {operator unary}`, for the operators that bind tighter than `floor`.
    fn arithmetic(&mut self, floor: u8) -> Parsed<Expression> {
        let start = self.peek().span;
        let first = self.unary()?;
        let mut rest = Vec::new();
        while let Some((operator, precedence)) = binary_operator(self.peek().text)
            && precedence > floor
        {
            self.at += 1;
            rest.push((operator, self.arithmetic(precedence)?));
        }
        Ok(if rest.is_empty() {
            first
        } else {
            self.node(start, Kind::Arithmetic(first.into(), rest))
        })
    }

    /// `(- | + | ~) unary | indexed [** unary]`
    fn unary(&mut self) -> Parsed<Expression> {
        let Token {
            text, span: start, ..
        } = self.peek();
        let function: Function = match text {
            "-" => builtins::negate,
            "+" => builtins::plus,
            "~" => builtins::invert,
            _ => {
                let base = self.indexed()?;
                if !self.eat("**") {
                    return Ok(base);
                }
                let exponent = vec![(Operator::Power, self.nested(Self::unary)?)];
                return Ok(self.node(start, Kind::Arithmetic(base.into(), exponent)));
            }
        };
        self.at += 1;
        let operand = self.nested(Self::unary)?;
        Ok(self.node(
            start,
            match operand.kind {
                // A literal is never the lowest integer, so it can be negated.
                Kind::Constant(Value::Int(number)) if text == "-" => {
                    Kind::Constant(Value::Int(-number))
                }
                _ => Kind::Call(function, vec![operand]),
            },
        ))
    }

    /// `atom {[index] | [start:stop:step]}`
    fn indexed(&mut self) -> Parsed<Expression> {
        let (start, outer) = (self.peek().span, self.depth);
        let mut value = self.atom()?;
        while self.eat("[") {
            self.depth = deeper(self.depth, self.peek().span)?;
            let first = if self.peek().text == ":" {
                self.omitted()
            } else {
                self.expression()?
            };
            let kind = match self.peek().text {
                ":" => Kind::Call(
                    text::slice,
                    vec![value, first, self.bound()?, self.bound()?],
                ),
                _ => Kind::Index(Box::new([value, first])),
            };
            self.expect("]")?;
            value = self.node(start, kind);
        }
        self.depth = outer;
        Ok(value)
    }

    /// `[: [expression]]`
    fn bound(&mut self) -> Parsed<Expression> {
        let given = self.eat(":") && !matches!(self.peek().text, ":" | "]");
        if given {
            self.expression()
        } else {
            Ok(self.omitted())
        }
    }

    fn omitted(&self) -> Expression {
        Expression {
            kind: Kind::Constant(Value::Void),
            span: self.peek().span,
        }
    }

    fn atom(&mut self) -> Parsed<Expression> {
        let Token { kind, text, span } = self.peek();
        let constant = match (kind, text) {
            (TokenKind::Number, _) => number(text, span)?,
            (_, "True" | "False") => Value::Bool(text == "True"),
            (TokenKind::String, _) => return self.strings(),
            (TokenKind::Word, _) if lexer::is_name(text) => return self.named(),
            (_, "(") => {
                self.at += 1;
                let inner = self.expression()?;
                self.expect(")")?;
                return Ok(inner);
            }
            _ => return self.unexpected("a value"),
        };
        self.at += 1;
        Ok(self.node(span, Kind::Constant(constant)))
    }

    /// Adjacent literals are one string.
    fn strings(&mut self) -> Parsed<Expression> {
        let start = self.peek().span;
        let mut pieces = Vec::new();
        while self.peek().kind == TokenKind::String {
            strings::literal(self.source, self.peek().span, self.depth, &mut pieces)?;
            self.at += 1;
        }
        Ok(Expression::joined(
            pieces,
            start.to(self.tokens[self.at - 1].span),
        ))
    }

    /// `variable | math.constant | [math.]function(arguments)`
    fn named(&mut self) -> Parsed<Expression> {
        let Token {
            text, span: start, ..
        } = self.peek();
        self.at += 1;
        let mut name = text.to_owned();
        if text == "math" && self.eat(".") {
            if self.peek().kind != TokenKind::Word {
                return self.unexpected("a name");
            }
            name = format!("math.{}", self.peek().text);
            self.at += 1;
        }
        let span = start.to(self.tokens[self.at - 1].span);
        let kind = if self.eat("(") {
            self.call(&name, span)?
        } else if let Some(&(_, value)) = math::CONSTANTS.iter().find(|entry| entry.0 == name) {
            Kind::Constant(Value::Float(value))
        } else if name != text {
            return error(span, format!("`{name}` is not a constant of `math`"));
        } else {
            Kind::Variable(name)
        };
        Ok(self.node(start, kind))
    }

    fn call(&mut self, name: &str, span: Span) -> Parsed<Kind> {
        let functions = || builtins::FUNCTIONS.iter().chain(math::FUNCTIONS);
        let Some(entry) = functions().find(|entry| entry.name == name) else {
            let in_math = format!("math.{name}");
            let hint = match functions().any(|entry| entry.name == in_math) {
                true => format!("; did you mean `{in_math}`?"),
                false => suggestion(name, functions().map(|entry| entry.name)),
            };
            return error(span, format!("there is no function `{name}`{hint}"));
        };
        let mut arguments = match name {
            "math.fsum" | "math.prod" => self.sole_list()?,
            "math.dist" => self.two_points(span)?,
            "min" | "max" if self.peek().text == "[" => self.sole_list()?,
            _ => self.list(")")?,
        };
        check_arity(name, &entry.arity, arguments.len()).or_else(|message| error(span, message))?;
        self.keyword_arguments(name, &mut arguments)?;
        self.expect(")")?;
        Ok(Kind::Call(entry.function, arguments))
    }

    /// Expressions between commas, up to `close` or a keyword argument.
    fn list(&mut self, close: &str) -> Parsed<Vec<Expression>> {
        let mut items = Vec::new();
        while self.peek().text != close && !self.is_second("=") {
            items.push(self.expression()?);
            if !self.eat(",") {
                break;
            }
        }
        Ok(items)
    }

    /// The items of a list or tuple, which exist only written out as a function's argument.
    fn sole_list(&mut self) -> Parsed<Vec<Expression>> {
        let close = match self.peek().text {
            "[" => "]",
            "(" => ")",
            _ => return self.unexpected("a list such as `[1, 2]`"),
        };
        self.at += 1;
        let items = self.list(close)?;
        self.expect(close)?;
        Ok(items)
    }

    fn two_points(&mut self, span: Span) -> Parsed<Vec<Expression>> {
        let mut first = self.sole_list()?;
        self.expect(",")?;
        let mut second = self.sole_list()?;
        if first.len() != second.len() {
            return error(
                span,
                "the two points must have the same number of coordinates",
            );
        }
        first.append(&mut second);
        Ok(first)
    }

    fn keyword_arguments(&mut self, function: &str, arguments: &mut Vec<Expression>) -> Parsed<()> {
        let positional = arguments.len();
        while self.is_second("=") {
            let Token { text, span, .. } = self.peek();
            let position = match (function, text) {
                ("round", "ndigits") | ("int", "base") if positional == 1 => 1,
                ("math.isclose", "rel_tol") => 2,
                ("math.isclose", "abs_tol") => 3,
                _ => return error(span, format!("`{function}` cannot take `{text}=` here")),
            };
            self.at += 2;
            arguments.resize_with(arguments.len().max(position + 1), || self.omitted());
            arguments[position] = self.expression()?;
            if !self.eat(",") {
                break;
            }
        }
        Ok(())
    }
}

fn number(text: &str, span: Span) -> Parsed<Value> {
    let is_hex = matches!(text.as_bytes(), [b'0', b'x' | b'X', ..]);
    if !is_hex && text.contains(['.', 'e', 'E']) {
        let float = builtins::parse_float(text).map(Value::Float);
        return float.map_or_else(|| error(span, format!("`{text}` is not a number")), Ok);
    }
    builtins::parse_integer(text, 0).or_else(|fault| match fault {
        Fault::Program(message) => error(span, message),
        Fault::Io(_) => unreachable!("reading a number does no I/O"),
    })
}
