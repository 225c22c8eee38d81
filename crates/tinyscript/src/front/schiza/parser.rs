//! Parses SCHIZA.

use super::lexer::{self, Kind as TokenKind, Token};
use super::tree::{
    Binary, Expression, Kind, Loop, Name, Procedure, Script, Statement, Storage, Type,
};
use crate::front::{Parsed, deeper, error};
use crate::runtime::program::{Operator, Relation};
use crate::{Source, Span};

const RESERVED: [&str; 3] = ["phash", "ptr", "void"];
const KEYWORDS: [&str; 15] = [
    "break", "continue", "do", "else", "for", "hash", "if", "ihash", "int", "proc", "return",
    "shash", "string", "walk", "while",
];

pub(super) fn parse(source: &Source) -> Parsed<Script<'_>> {
    let tokens = lexer::tokens(source.text())?;
    let mut parser = Parser {
        source,
        tokens,
        at: 0,
        depth: 0,
        procedures: Vec::new(),
    };
    let mut statements = Vec::new();
    while parser.peek().kind != TokenKind::End {
        statements.push(parser.statement()?);
    }
    Ok(Script {
        statements,
        procedures: parser.procedures,
    })
}

struct Parser<'a> {
    source: &'a Source,
    tokens: Vec<Token<'a>>,
    at: usize,
    depth: usize,
    procedures: Vec<Procedure<'a>>,
}

fn storage(keyword: &str) -> Option<Storage> {
    Some(match keyword {
        "int" => Storage::Scalar(Type::Int),
        "string" => Storage::Scalar(Type::String),
        "ihash" => Storage::Hash(Type::Int),
        "hash" | "shash" => Storage::Hash(Type::String),
        _ => return None,
    })
}

fn binary_operator(text: &str) -> Option<(Binary, u8)> {
    use Binary::{Arithmetic, Comparison};
    Some(match text {
        "|" => (Arithmetic(Operator::Or), 1),
        "^" => (Arithmetic(Operator::Xor), 2),
        "&" => (Arithmetic(Operator::And), 3),
        "==" => (Comparison(Relation::EQUAL), 4),
        "!=" => (Comparison(Relation::UNEQUAL), 4),
        "<" => (Comparison(Relation::LESS), 5),
        "<=" => (Comparison(Relation::AT_MOST), 5),
        ">" => (Comparison(Relation::GREATER), 5),
        ">=" => (Comparison(Relation::AT_LEAST), 5),
        "<<" => (Arithmetic(Operator::ShiftLeft), 6),
        ">>" => (Arithmetic(Operator::ShiftRight), 6),
        "+" => (Arithmetic(Operator::Add), 7),
        "-" => (Arithmetic(Operator::Subtract), 7),
        "*" => (Arithmetic(Operator::Multiply), 8),
        "/" => (Arithmetic(Operator::Divide), 8),
        "%" => (Arithmetic(Operator::Remainder), 8),
        _ => return None,
    })
}

fn step_operator(text: &str) -> Option<Operator> {
    match text {
        "++" => Some(Operator::Add),
        "--" => Some(Operator::Subtract),
        _ => None,
    }
}

impl<'a> Parser<'a> {
    fn peek(&self) -> Token<'a> {
        self.tokens[self.at]
    }

    /// Takes a token that is known not to be the end.
    fn advance(&mut self) -> Token<'a> {
        self.at += 1;
        self.tokens[self.at - 1]
    }

    fn eat(&mut self, text: &str) -> bool {
        let found = self.peek().text == text;
        self.at += usize::from(found);
        found
    }

    fn expect(&mut self, text: &str) -> Parsed<()> {
        match self.eat(text) {
            true => Ok(()),
            // What comes next may be lines further down.
            false if text == ";" => error(self.tokens[self.at - 1].span, "expected `;` after this"),
            false => self.unexpected(&format!("`{text}`")),
        }
    }

    fn unexpected<T>(&self, expected: &str) -> Parsed<T> {
        let Token { kind, text, span } = self.peek();
        error(
            span,
            match kind {
                TokenKind::End => format!("expected {expected} before the program ends"),
                TokenKind::String => format!("expected {expected}, found a string"),
                _ if RESERVED.contains(&text) => {
                    format!("`{text}` is reserved and has no meaning yet")
                }
                _ => format!("expected {expected}, found `{text}`"),
            },
        )
    }

    fn nested<T>(&mut self, rule: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let outer = self.depth;
        self.depth = deeper(outer, self.peek().span)?;
        let parsed = rule(self);
        self.depth = outer;
        parsed
    }

    fn name(&mut self, expected: &str) -> Parsed<Name<'a>> {
        let Token { kind, text, span } = self.peek();
        if kind != TokenKind::Word || KEYWORDS.contains(&text) || RESERVED.contains(&text) {
            return self.unexpected(expected);
        }
        self.at += 1;
        Ok(Name { text, span })
    }

    fn new_name(&mut self) -> Parsed<Name<'a>> {
        let name = self.name("a name")?;
        if name.text.starts_with('$') {
            return error(
                name.span,
                "names that start with `$` are magic and cannot be declared",
            );
        }
        Ok(name)
    }

    /// `( [item {, item}] )`
    fn list<T>(&mut self, item: fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        self.expect("(")?;
        let mut items = Vec::new();
        while if items.is_empty() {
            self.peek().text != ")"
        } else {
            self.eat(",")
        } {
            items.push(item(self)?);
        }
        self.expect(")")?;
        Ok(items)
    }

    fn statement(&mut self) -> Parsed<Statement<'a>> {
        let rule = match self.peek().text {
            "{" => return self.block().map(Statement::Block),
            ";" => |_: &mut Self| Ok(Statement::Block(Vec::new())),
            "if" => Self::conditional,
            "while" => Self::while_loop,
            "do" => Self::do_loop,
            "for" => Self::for_loop,
            "walk" => Self::walk,
            "break" | "continue" => Self::leave,
            "return" => Self::return_statement,
            "proc" => Self::procedure,
            _ => return self.simple(),
        };
        self.at += 1;
        self.nested(rule)
    }

    /// `{ {statement} }`
    fn block(&mut self) -> Parsed<Vec<Statement<'a>>> {
        let brace = self.peek().span;
        self.expect("{")?;
        self.nested(|parser| {
            let mut statements = Vec::new();
            while !parser.eat("}") {
                if parser.peek().kind == TokenKind::End {
                    return error(brace, "this `{` is not closed");
                }
                statements.push(parser.statement()?);
            }
            Ok(statements)
        })
    }

    /// `type name [= expression] {, name [= expression]} ; | expression ;`
    fn simple(&mut self) -> Parsed<Statement<'a>> {
        let statement = match storage(self.peek().text) {
            None => Statement::Expression(self.expression()?),
            Some(storage) => {
                self.at += 1;
                let mut variables = Vec::new();
                while variables.is_empty() || self.eat(",") {
                    let name = self.new_name()?;
                    variables.push((name, self.eat("=").then(|| self.expression()).transpose()?));
                }
                Statement::Declare(storage, variables)
            }
        };
        self.expect(";")?;
        Ok(statement)
    }

    /// `( expression )`
    fn condition(&mut self) -> Parsed<Expression<'a>> {
        self.expect("(")?;
        let condition = self.expression()?;
        self.expect(")")?;
        Ok(condition)
    }

    /// `[expression] end`
    fn optional(&mut self, end: &str) -> Parsed<Option<Expression<'a>>> {
        let expression = (self.peek().text != end)
            .then(|| self.expression())
            .transpose()?;
        self.expect(end)?;
        Ok(expression)
    }

    /// `if condition statement {else if condition statement} [else statement]`
    fn conditional(&mut self) -> Parsed<Statement<'a>> {
        let mut arms = Vec::new();
        loop {
            arms.push((self.condition()?, self.statement()?));
            if !self.eat("else") {
                return Ok(Statement::If {
                    arms,
                    otherwise: None,
                });
            }
            if !self.eat("if") {
                return Ok(Statement::If {
                    arms,
                    otherwise: Some(self.statement()?.into()),
                });
            }
        }
    }

    /// `while condition statement`
    fn while_loop(&mut self) -> Parsed<Statement<'a>> {
        let (condition, body) = (Some(self.condition()?), self.statement()?);
        Ok(Statement::Loop(
            Loop {
                start: None,
                condition,
                step: None,
                body,
                tests_first: true,
            }
            .into(),
        ))
    }

    /// `do statement while condition ;`
    fn do_loop(&mut self) -> Parsed<Statement<'a>> {
        let body = self.statement()?;
        self.expect("while")?;
        let condition = Some(self.condition()?);
        self.expect(";")?;
        Ok(Statement::Loop(
            Loop {
                start: None,
                condition,
                step: None,
                body,
                tests_first: false,
            }
            .into(),
        ))
    }

    /// `for ( (simple | ;) [expression] ; [expression] ) statement`
    fn for_loop(&mut self) -> Parsed<Statement<'a>> {
        self.expect("(")?;
        let start = if self.eat(";") {
            None
        } else {
            Some(self.simple()?)
        };
        let (condition, step, body) = (self.optional(";")?, self.optional(")")?, self.statement()?);
        Ok(Statement::Loop(
            Loop {
                start,
                condition,
                step,
                body,
                tests_first: true,
            }
            .into(),
        ))
    }

    /// `walk name statement`
    fn walk(&mut self) -> Parsed<Statement<'a>> {
        let bracketed = self.eat("(");
        let hash = self.name("the name of a hash")?;
        if bracketed {
            self.expect(")")?;
        }
        Ok(Statement::Walk(hash, self.statement()?.into()))
    }

    /// `(break | continue) [number] ;`
    fn leave(&mut self) -> Parsed<Statement<'a>> {
        let keyword = self.tokens[self.at - 1];
        let levels = match self.peek().kind {
            TokenKind::Number => lexer::number(self.advance())?,
            _ => 1,
        };
        let span = self.since(keyword.span);
        self.expect(";")?;
        Ok(Statement::Leave {
            continues: keyword.text == "continue",
            levels,
            span,
        })
    }

    /// `return [expression] ;`
    fn return_statement(&mut self) -> Parsed<Statement<'a>> {
        let keyword = self.tokens[self.at - 1].span;
        Ok(Statement::Return(self.optional(";")?, keyword))
    }

    /// `proc name ( [type name {, type name}] ) block`
    fn procedure(&mut self) -> Parsed<Statement<'a>> {
        let name = self.new_name()?;
        let parameters = self.list(|parser| match storage(parser.peek().text) {
            Some(Storage::Scalar(kind)) => {
                parser.at += 1;
                Ok((kind, parser.new_name()?))
            }
            _ => parser.unexpected("`int` or `string`"),
        })?;
        let body = self.block()?;
        self.procedures.push(Procedure {
            name,
            parameters,
            body,
        });
        Ok(Statement::Block(Vec::new()))
    }

    /// From `start` to the end of the token just taken.
    fn since(&self, start: Span) -> Span {
        start.to(self.tokens[self.at - 1].span)
    }

    fn node(&self, start: Span, kind: Kind<'a>) -> Expression<'a> {
        Expression::new(kind, self.since(start))
    }

    /// `logic [(= | += | ...) expression]`
    fn expression(&mut self) -> Parsed<Expression<'a>> {
        self.nested(|parser| {
            let start = parser.peek().span;
            let target = parser.logic(true)?;
            let operator = match parser
                .peek()
                .text
                .strip_suffix('=')
                .map(|text| (text, binary_operator(text)))
            {
                Some(("", _)) => None,
                Some((_, Some((Binary::Arithmetic(operator), _)))) => Some(operator),
                _ => return Ok(target),
            };
            parser.at += 1;
            let value = parser.expression()?.into();
            Ok(parser.node(
                start,
                Kind::Assign {
                    target: target.into(),
                    operator,
                    value,
                },
            ))
        })
    }

    /// A run of `||` if `decisive`, else a run of `&&`.
    fn logic(&mut self, decisive: bool) -> Parsed<Expression<'a>> {
        let start = self.peek().span;
        let mut operands = Vec::new();
        while operands.is_empty() || self.eat(if decisive { "||" } else { "&&" }) {
            operands.push(if decisive {
                self.logic(false)?
            } else {
                self.binary(0)?
            });
        }
        Ok(match operands.len() {
            1 => operands.remove(0),
            _ => self.node(start, Kind::Logic { decisive, operands }),
        })
    }

    /// `prefixed {operator prefixed}`, for the operators that bind tighter than `floor`.
    fn binary(&mut self, floor: u8) -> Parsed<Expression<'a>> {
        let start = self.peek().span;
        let first = self.prefixed()?;
        let mut rest = Vec::new();
        while let Some((operator, precedence)) = binary_operator(self.peek().text)
            && precedence > floor
        {
            self.at += 1;
            rest.push((operator, self.binary(precedence)?));
        }
        Ok(if rest.is_empty() {
            first
        } else {
            self.node(start, Kind::Binary(first.into(), rest))
        })
    }

    /// `(- | + | ~ | ! | ++ | --) prefixed | suffixed`
    fn prefixed(&mut self) -> Parsed<Expression<'a>> {
        if !matches!(self.peek().text, "-" | "+" | "~" | "!" | "++" | "--") {
            return self.suffixed();
        }
        let Token { text, span, .. } = self.advance();
        let operand = Box::new(self.nested(Self::prefixed)?);
        Ok(self.node(
            span,
            match (text, step_operator(text), &operand.kind) {
                (_, Some(operator), _) => Kind::Step {
                    target: operand,
                    operator,
                    gives_old_value: false,
                },
                ("-", _, &Kind::Int(number)) => Kind::Int((number as i32).wrapping_neg().into()),
                ("-", ..) => Kind::Prefix(0, Operator::Subtract, operand),
                ("+", ..) => Kind::Prefix(0, Operator::Add, operand),
                ("~", ..) => Kind::Prefix(-1, Operator::Xor, operand),
                _ => Kind::Not(operand),
            },
        ))
    }

    /// `value {[expression] | ++ | --}`
    fn suffixed(&mut self) -> Parsed<Expression<'a>> {
        let (start, outer) = (self.peek().span, self.depth);
        let mut value = self.value()?;
        while matches!(self.peek().text, "[" | "++" | "--") {
            self.depth = deeper(self.depth, self.peek().span)?;
            let kind = match step_operator(self.advance().text) {
                Some(operator) => Kind::Step {
                    target: value.into(),
                    operator,
                    gives_old_value: true,
                },
                None => {
                    let index = self.expression()?;
                    self.expect("]")?;
                    Kind::Index(value.into(), index.into())
                }
            };
            value = self.node(start, kind);
        }
        self.depth = outer;
        Ok(value)
    }

    /// `number | string {string} | ( expression ) | name [arguments | {word}]`
    fn value(&mut self) -> Parsed<Expression<'a>> {
        let Token { kind, text, span } = self.peek();
        let kind = match kind {
            TokenKind::Number => Kind::Int(lexer::number(self.advance())?),
            TokenKind::String => Kind::String(self.strings()),
            _ if text == "(" => return self.condition(),
            _ => {
                let name = self.name("a value")?;
                match self.peek().text {
                    "(" => Kind::Call(name, self.list(Self::expression)?),
                    "{" => Kind::Index(
                        self.node(span, Kind::Variable(text)).into(),
                        self.key()?.into(),
                    ),
                    _ => Kind::Variable(text),
                }
            }
        };
        Ok(self.node(span, kind))
    }

    fn strings(&mut self) -> Vec<u8> {
        let mut bytes = Vec::new();
        while self.peek().kind == TokenKind::String {
            let text = self.advance().text;
            bytes.extend(lexer::unescape(
                &self.source.encode(&text[1..text.len() - 1]),
            ));
        }
        bytes
    }

    /// `{ word }`
    fn key(&mut self) -> Parsed<Expression<'a>> {
        let start = self.advance().span;
        let key = match self.peek().kind {
            TokenKind::Word | TokenKind::Number => self.advance().text.into(),
            TokenKind::String => self.strings(),
            _ => return self.unexpected("a word as the key"),
        };
        self.expect("}")?;
        Ok(self.node(start, Kind::String(key)))
    }
}
