//! Values, the operators on them, and the ways in which an evaluation ends early.

/// One word of a variable block or of an object.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Place {
    pub block: usize,
    pub index: usize,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Value<'a> {
    Number(i16),
    Object(usize),
    /// A string as it is written, between its quotes.
    Text(&'a str),
    Pointer(Place),
    Selector(&'a str),
    /// The language gives no value here. It may be dropped or stored, but not looked at.
    Unspecified,
}

pub const FALSE: Value = Value::Number(0);

pub enum Exit<'a> {
    /// The number of loops that remain to be left.
    Break(i16),
    Continue(i16),
    Return(Value<'a>),
    /// The program did something whose result the language does not define.
    Undefined(String),
}

pub type Flow<'a, T = Value<'a>> = Result<T, Exit<'a>>;

pub fn undefined<'a, T>(what: impl Into<String>) -> Flow<'a, T> {
    Err(Exit::Undefined(what.into()))
}

pub fn required<'a, T>(found: Option<T>, what: &str) -> Flow<'a, T> {
    found.ok_or_else(|| Exit::Undefined(format!("no {what}")))
}

impl<'a> Value<'a> {
    pub fn number(self) -> Flow<'a, i16> {
        match self {
            Value::Number(number) => Ok(number),
            other => undefined(format!("{other:?} used as a number")),
        }
    }

    pub fn is_true(self) -> Flow<'a, bool> {
        match self {
            Value::Object(_) | Value::Text(_) | Value::Pointer(_) => Ok(true),
            other => Ok(other.number()? != 0),
        }
    }

    pub fn equals(self, other: Self) -> Flow<'a, bool> {
        match (self, other) {
            (Value::Object(a), Value::Object(b)) => Ok(a == b),
            _ => Ok(self.number()? == other.number()?),
        }
    }
}

impl From<bool> for Value<'_> {
    fn from(truth: bool) -> Self {
        Value::Number(truth.into())
    }
}

/// The value of a number, character, string, literal selector, TRUE or FALSE.
pub fn literal(word: &str) -> Option<Value<'_>> {
    let number = match word.as_bytes().first()? {
        b'"' | b'{' => return word.get(1..word.len() - 1).map(Value::Text),
        b'#' => return Some(Value::Selector(word[1..].trim_end_matches(':'))),
        b'$' => i32::from_str_radix(&word[1..], 16).ok()?,
        b'%' => i32::from_str_radix(&word[1..], 2).ok()?,
        b'`' => i32::from(*word.as_bytes().get(1)?),
        _ if word == "TRUE" => 1,
        _ if word == "FALSE" => 0,
        _ => word.parse().ok()?,
    };
    Some(Value::Number(number as i16))
}

pub fn arithmetic<'a>(operator: &str, a: i16, b: i16) -> Flow<'a, i16> {
    // Sierra's processor looks at five bits of a shift count.
    let count = b as u32 % 32;
    let (bits, wide_a, wide_b) = (u32::from(a as u16), i32::from(a), i32::from(b));
    Ok(match operator {
        "+" => a.wrapping_add(b),
        "-" => a.wrapping_sub(b),
        "*" => a.wrapping_mul(b),
        "/" => required(a.checked_div(b), "quotient")?,
        "mod" => required(wide_a.checked_rem_euclid(wide_b), "remainder")? as i16,
        "<<" => (bits << count) as i16,
        ">>" => (bits >> count) as i16,
        "&" => a & b,
        "|" => a | b,
        "^" => a ^ b,
        _ => return undefined(format!("no operator {operator}")),
    })
}

pub fn compare<'a>(operator: &str, a: Value<'a>, b: Value<'a>) -> Flow<'a, bool> {
    if let "==" | "!=" = operator {
        return Ok(a.equals(b)? == (operator == "=="));
    }
    let (a, b) = (a.number()?, b.number()?);
    let (order, relation) = match operator.strip_prefix('u') {
        Some(relation) => ((a as u16).cmp(&(b as u16)), relation),
        None => (a.cmp(&b), operator),
    };
    Ok(match relation {
        "<" => order.is_lt(),
        "<=" => order.is_le(),
        ">" => order.is_gt(),
        _ => order.is_ge(),
    })
}
