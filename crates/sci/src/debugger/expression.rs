//! Reads the expressions of `print`, `set`, `watch` and conditions: Script's own forms, and
//! operators in between their operands, as other debuggers have them.

use sci_format::opcode::Op;

use super::Answer;

/// More than anyone types, and few enough that the deepest tree fits the native stack.
const MAX_TOKENS: usize = 200;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Operator {
    Or,
    And,
    Machine(Op),
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Expression {
    Number(u16),
    /// Outside ASCII, so its number depends on the game.
    Letter(char),
    Name(String),
    Selector(String),
    Element(Box<Expression>, Box<Expression>),
    Property(Box<Expression>, String),
    Address(Box<Expression>),
    Binary(Operator, Box<Expression>, Box<Expression>),
}

impl Expression {
    pub fn name(&self) -> Option<&str> {
        match self {
            Self::Name(name) => Some(name),
            _ => None,
        }
    }
}

/// From the loosest to the tightest.
const OPERATORS: &[&[(&str, Operator)]] = {
    use Operator::{And, Machine as M, Or};
    &[
        &[("or", Or), ("||", Or)],
        &[("and", And), ("&&", And)],
        &[
            ("==", M(Op::Eq)),
            ("!=", M(Op::Ne)),
            ("<", M(Op::Lt)),
            ("<=", M(Op::Le)),
            (">", M(Op::Gt)),
            (">=", M(Op::Ge)),
            ("u<", M(Op::Ult)),
            ("u<=", M(Op::Ule)),
            ("u>", M(Op::Ugt)),
            ("u>=", M(Op::Uge)),
        ],
        &[("|", M(Op::Or)), ("^", M(Op::Xor))],
        &[("&", M(Op::And))],
        &[("<<", M(Op::Shl)), (">>", M(Op::Shr))],
        &[("+", M(Op::Add)), ("-", M(Op::Sub))],
        &[("*", M(Op::Mul)), ("/", M(Op::Div)), ("mod", M(Op::Mod))],
    ]
};

/// An operator and its level.
fn operator(token: &str) -> Option<(Operator, usize)> {
    let mut levels = OPERATORS.iter().zip(0..);
    levels.find_map(|(all, level)| Some((all.iter().find(|it| it.0 == token)?.1, level)))
}

/// A minus sign is no delimiter, since names may hold one.
fn is_delimiter(character: char) -> bool {
    character.is_whitespace() || "()[]@.:?,=!<>|&^~+*/".contains(character)
}

fn token_length(text: &str) -> usize {
    let symbols = OPERATORS.iter().copied().flatten().map(|it| it.0);
    let symbols = symbols.filter(|it| it.ends_with(is_delimiter) && text.starts_with(it));
    let characters = |count| text.chars().take(count).map(char::len_utf8).sum();
    match symbols.map(str::len).max() {
        Some(length) => length,
        None if text.starts_with('`') || text.starts_with("::") => characters(2),
        None if text.starts_with('-') && !text.starts_with("-info-") => 1,
        None => (text.find(is_delimiter).unwrap_or(text.len())).max(characters(1)),
    }
}

struct Reader<'a> {
    rest: &'a str,
    taken: usize,
}

pub fn parse(text: &str) -> Answer<Expression> {
    let mut reader = Reader::new(text);
    let expression = reader.expression(0)?;
    match reader.peek() {
        "" => Ok(expression),
        token => Err(format!("{token} was not expected there.")),
    }
}

/// `place = value`, `place value` or `(= place value)`. Also gives the place as it was written.
pub fn parse_assignment(text: &str) -> Answer<(&str, Expression, Expression)> {
    let inner = text.strip_prefix("(= ").and_then(|it| it.strip_suffix(')'));
    let text = inner.unwrap_or(text);
    let mut reader = Reader::new(text);
    let place = reader.operand()?;
    let written = text[..text.len() - reader.rest.len()].trim();
    reader.accept("=");
    Ok((written, place, parse(reader.rest)?))
}

fn binary(operator: Operator, left: Expression, right: Expression) -> Expression {
    Expression::Binary(operator, left.into(), right.into())
}

impl<'a> Reader<'a> {
    fn new(rest: &'a str) -> Self {
        Self { rest, taken: 0 }
    }

    /// Empty at the end.
    fn peek(&self) -> &'a str {
        let rest = self.rest.trim_start();
        &rest[..token_length(rest)]
    }

    fn take(&mut self) -> &'a str {
        let token = self.peek();
        self.rest = &self.rest.trim_start()[token.len()..];
        self.taken += 1;
        token
    }

    fn accept(&mut self, token: &str) -> bool {
        self.peek() == token && self.take() == token
    }

    fn expect(&mut self, token: &str) -> Answer {
        match self.take() {
            found if found == token => Ok(()),
            "" => Err(format!("A {token} is missing.")),
            found => Err(format!("{token} was expected, not {found}.")),
        }
    }

    fn check_length(&self) -> Answer {
        match self.taken > MAX_TOKENS {
            true => Err(format!(
                "An expression may have {MAX_TOKENS} parts at most."
            )),
            false => Ok(()),
        }
    }

    /// operand (operator operand)*, with operators of `level` or tighter.
    fn expression(&mut self, level: usize) -> Answer<Expression> {
        let first = self.operand()?;
        self.continuation(first, level)
    }

    fn continuation(&mut self, mut left: Expression, level: usize) -> Answer<Expression> {
        while let Some((operator, its)) = operator(self.peek()).filter(|it| it.1 >= level) {
            self.take();
            left = binary(operator, left, self.expression(its + 1)?);
        }
        Ok(left)
    }

    /// primary (.name | ::name | [expression])*
    fn operand(&mut self) -> Answer<Expression> {
        let mut operand = self.primary()?;
        loop {
            self.check_length()?;
            // After a space, a bracket begins another operand.
            operand = if self.rest.starts_with('[') && self.accept("[") {
                let index = self.expression(0)?;
                self.expect("]")?;
                Expression::Element(operand.into(), index.into())
            } else if self.accept(".") || self.accept("::") {
                Expression::Property(operand.into(), self.name()?)
            } else {
                return Ok(operand);
            };
        }
    }

    fn name(&mut self) -> Answer<String> {
        match self.take() {
            token if token.is_empty() || token.starts_with(is_delimiter) => {
                Err("The name of a property is missing.".into())
            }
            token => Ok(token.into()),
        }
    }

    fn primary(&mut self) -> Answer<Expression> {
        self.check_length()?;
        let with = |op, number, operand| {
            binary(Operator::Machine(op), Expression::Number(number), operand)
        };
        Ok(match self.take() {
            "" => return Err("An expression is missing.".into()),
            "(" => self.parenthesis()?,
            "[" => {
                let (array, index) = (self.operand()?, self.expression(0)?);
                self.expect("]")?;
                Expression::Element(array.into(), index.into())
            }
            "@" => Expression::Address(self.operand()?.into()),
            "-" => with(Op::Sub, 0, self.operand()?),
            "~" => with(Op::Xor, u16::MAX, self.operand()?),
            "!" | "not" => with(Op::Eq, 0, self.operand()?),
            token if token.starts_with(is_delimiter) => {
                return Err(format!("{token} was not expected there."));
            }
            token => word(token)?,
        })
    }

    /// (operator operand...), (object property?) or (expression)
    fn parenthesis(&mut self) -> Answer<Expression> {
        let is_spaced = self.rest.trim_start()[self.peek().len()..].starts_with(' ');
        let is_prefix = self.peek() != "-" || is_spaced;
        let inner = match operator(self.peek()).filter(|_| is_prefix) {
            Some((operator, _)) => {
                self.take();
                self.operation(operator)?
            }
            None => self.send_or_expression()?,
        };
        self.expect(")")?;
        Ok(inner)
    }

    fn operation(&mut self, operator: Operator) -> Answer<Expression> {
        let mut last = self.operand()?;
        if operator == Operator::Machine(Op::Sub) && self.peek() == ")" {
            return Ok(binary(operator, Expression::Number(0), last));
        }
        let next = self.operand()?;
        let mut result = binary(operator, last, next.clone());
        last = next;
        while !matches!(self.peek(), ")" | "") {
            let next = self.operand()?;
            result = match operator {
                Operator::Machine(op) if op.is_comparison() => {
                    binary(Operator::And, result, binary(operator, last, next.clone()))
                }
                _ => binary(operator, result, next.clone()),
            };
            last = next;
        }
        Ok(result)
    }

    fn send_or_expression(&mut self) -> Answer<Expression> {
        let first = self.operand()?;
        if matches!(self.peek(), ")" | "") || operator(self.peek()).is_some() {
            return self.continuation(first, 0);
        }
        let selector = self.name();
        _ = self.accept("?") || self.accept(":");
        match selector {
            Ok(selector) if matches!(self.peek(), ")" | "") => {
                Ok(Expression::Property(first.into(), selector))
            }
            _ => Err("The debugger reads properties, but calls nothing.".into()),
        }
    }
}

fn word(token: &str) -> Answer<Expression> {
    let number = |digits, radix| u16::from_str_radix(digits, radix).ok();
    let (first, rest) = token.split_at(token.chars().next().map_or(0, char::len_utf8));
    let value = match first {
        "#" => return Ok(Expression::Selector(rest.into())),
        "\"" | "{" | "'" => return Err("The debugger has nowhere to keep a new text.".into()),
        "$" => number(rest, 16),
        "%" => number(rest, 2),
        "`" => match rest.chars().next() {
            Some(letter) if !letter.is_ascii() => return Ok(Expression::Letter(letter)),
            character => character.map(|it| it as u16),
        },
        "0" if rest.starts_with('x') => number(&rest[1..], 16),
        _ if token.bytes().all(|it| it.is_ascii_digit()) => number(token, 10),
        _ => return Ok(Expression::Name(token.into())),
    };
    let value = value.ok_or_else(|| format!("{token} is not a 16-bit number."))?;
    Ok(Expression::Number(value))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_notations_mean_the_same() {
        for (script, infix) in [
            ("(+ a (* b 2))", "a+b*2"),
            ("(- a b 1)", "a - b - 1"),
            ("(- x-y)", "-x-y"),
            ("(< 1 i 5)", "1<i && i<5"),
            ("(== (& f $10) 0)", "f & 0x10 == 0"),
            ("(not [t [u 1]])", "!t[u[1]]"),
            ("((ego mover?) -info-:)", "ego.mover.-info-"),
            ("(u< `) %11)", "(41 u< 3)"),
        ] {
            assert_eq!(parse(script).unwrap(), parse(infix).unwrap(), "{script}");
        }
    }

    #[test]
    fn bad_input_is_refused() {
        let long = [
            "(".repeat(99_999),
            "a.".repeat(99_999) + "a",
            "1+".repeat(99_999) + "1",
        ];
        let short = [
            "", "(", "[a", "a b", "65536", "$", "`", "(+ 1)", "é.", "(a b c)",
        ];
        for text in long.iter().map(String::as_str).chain(short) {
            assert!(parse(text).is_err(), "{text}");
        }
    }
}
