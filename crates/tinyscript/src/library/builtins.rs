//! Python's built-in functions and prefix operators, as far as the subset goes.

use super::{Entry, MANY, entry, system, text};
use crate::error::{Outcome, fault};
use crate::limits::INTEGER_BITS;
use crate::runtime::program::Relation;
use crate::runtime::{Text, Value, World};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{FromPrimitive, Signed, ToPrimitive};

pub const FUNCTIONS: &[Entry] = &[
    entry("abs", 1..=1, abs),
    entry("bool", 0..=1, |_, a| {
        Ok(Value::Bool(a.first().is_some_and(Value::is_true)))
    }),
    entry("chr", 1..=1, chr),
    entry("float", 0..=1, float),
    entry("int", 0..=2, int),
    entry("len", 1..=1, |_, a| {
        Ok(Value::Int(a[0].as_text()?.characters() as i64))
    }),
    entry("max", 1..=MANY, |_, a| extreme(a, Relation::GREATER)),
    entry("millis", 0..=0, system::millis),
    entry("min", 1..=MANY, |_, a| extreme(a, Relation::LESS)),
    entry("ord", 1..=1, ord),
    entry("round", 1..=2, round),
    entry("str", 0..=1, text::join),
];

/// No float has a digit other than 0 this far from the point, on either side.
const FLOAT_PLACES: i64 = 1100;

/// `-x`
pub fn negate(_: &mut World, arguments: &[Value]) -> Outcome<Value> {
    match &arguments[0] {
        Value::Float(number) => Ok(Value::Float(-number)),
        &Value::Int(number) if number != i64::MIN => Ok(Value::Int(-number)),
        value if value.is_integer() => Value::big(-&*value.to_big()?),
        other => other.unexpected("a number"),
    }
}

/// `+x`
pub fn plus(_: &mut World, arguments: &[Value]) -> Outcome<Value> {
    match &arguments[0] {
        Value::Bool(truth) => Ok(Value::Int(i64::from(*truth))),
        value if value.is_number() => Ok(value.clone()),
        other => other.unexpected("a number"),
    }
}

/// `~x`
pub fn invert(_: &mut World, arguments: &[Value]) -> Outcome<Value> {
    match &arguments[0] {
        Value::Big(number) => Value::big(!&**number),
        other => Ok(Value::Int(!other.to_i64()?)),
    }
}

fn abs(world: &mut World, arguments: &[Value]) -> Outcome<Value> {
    match &arguments[0] {
        Value::Float(number) => Ok(Value::Float(number.abs())),
        value if value.is_integer() && value.to_i64()? < 0 => negate(world, arguments),
        _ => plus(world, arguments),
    }
}

pub fn character(code: &Value) -> Outcome<char> {
    match u32::try_from(code.to_i64()?).ok().and_then(char::from_u32) {
        Some(character) => Ok(character),
        None => fault(format!("{code} is not the code of a character")),
    }
}

fn chr(_: &mut World, arguments: &[Value]) -> Outcome<Value> {
    Text::value(character(&arguments[0])?)
}

fn ord(_: &mut World, arguments: &[Value]) -> Outcome<Value> {
    let text = arguments[0].as_text()?;
    match (text.chars().next(), text.characters()) {
        (Some(only), 1) => Ok(Value::Int(u32::from(only).into())),
        (_, length) => fault(format!(
            "`ord` takes one character, not a string of {length}"
        )),
    }
}

/// The first argument that no later one beats. A lone string stands for its characters.
fn extreme(arguments: &[Value], beats: Relation) -> Outcome<Value> {
    if let [only] = arguments {
        let characters = only.as_text()?.chars();
        let best = if beats == Relation::LESS {
            characters.min()
        } else {
            characters.max()
        };
        return best.map_or_else(|| fault("the string is empty"), Text::value);
    }
    let mut best = &arguments[0];
    for value in &arguments[1..] {
        if value.satisfies(beats, best)? {
            best = value;
        }
    }
    Ok(best.clone())
}

fn float(_: &mut World, arguments: &[Value]) -> Outcome<Value> {
    match arguments.first() {
        None => Ok(Value::Float(0.0)),
        Some(Value::Text(text)) => match parse_float(text.to_string().trim()) {
            Some(number) => Ok(Value::Float(number)),
            None => fault(format!(
                "cannot read {} as a float",
                excerpt(&text.to_string())
            )),
        },
        Some(other) => other.to_f64().map(Value::Float),
    }
}

fn int(world: &mut World, arguments: &[Value]) -> Outcome<Value> {
    match arguments {
        [] => Ok(Value::Int(0)),
        [Value::Text(text)] => parse_integer(&text.to_string(), 10),
        [text, base] => match base.to_i64()? {
            base @ (0 | 2..=36) => parse_integer(&text.as_text()?.to_string(), base as u32),
            _ => fault("the base must be 0 or from 2 to 36"),
        },
        _ => whole(world, arguments, f64::trunc),
    }
}

/// A number as an integer, with `rounding` for a float.
pub fn whole(world: &mut World, arguments: &[Value], rounding: fn(f64) -> f64) -> Outcome<Value> {
    let Value::Float(number) = arguments[0] else {
        return plus(world, arguments);
    };
    let rounded = rounding(number);
    match rounded.to_i64() {
        Some(small) => Ok(Value::Int(small)),
        None => match BigInt::from_f64(rounded) {
            Some(big) => Value::big(big),
            None => fault(format!("{} cannot become an integer", arguments[0])),
        },
    }
}

fn round(world: &mut World, arguments: &[Value]) -> Outcome<Value> {
    let Some(places) = arguments.get(1) else {
        return whole(world, arguments, f64::round_ties_even);
    };
    match (&arguments[0], places.to_i64()?) {
        (&Value::Float(number), places) => round_float(number, places).map(Value::Float),
        (_, 0..) => plus(world, arguments),
        (value, places) => Value::big(round_to_tens(
            &*value.to_big()?,
            false,
            places.unsigned_abs(),
        )),
    }
}

fn round_float(number: f64, places: i64) -> Outcome<f64> {
    let Some(whole) = BigInt::from_f64(number) else {
        return Ok(number);
    };
    // Going through decimal text rounds the float's exact value, as Python does.
    let text = match places.min(FLOAT_PLACES) {
        places @ 0.. => format!("{number:.0$}", places as usize),
        _ => round_to_tens(&whole, number.fract() != 0.0, places.unsigned_abs()).to_string(),
    };
    match text.parse::<f64>() {
        Ok(rounded) if rounded.is_finite() => Ok(rounded.copysign(number)),
        _ => fault("the result is too large for a float"),
    }
}

/// The nearest multiple of 10 to the `power`. A tie goes to the even one, unless the number to
/// round is a `fraction` further from zero than `number`.
fn round_to_tens(number: &BigInt, fraction: bool, power: u64) -> BigInt {
    if power > number.bits() {
        return BigInt::ZERO;
    }
    let unit = BigInt::from(10).pow(power as u32);
    let (units, rest) = number.abs().div_rem(&unit);
    let twice = rest * 2;
    let up = twice > unit || twice == unit && (fraction || units.is_odd());
    (units + u8::from(up)) * unit * number.signum()
}

pub fn parse_float(text: &str) -> Option<f64> {
    without_underscores(text, 10)?.parse().ok()
}

/// Reads an integer as `int` does. With a `base` of 0, the text's prefix gives the base.
pub fn parse_integer(text: &str, base: u32) -> Outcome<Value> {
    let trimmed = text.trim();
    let unsigned = trimmed.strip_prefix(['+', '-']).unwrap_or(trimmed);
    let prefixed = match unsigned.as_bytes() {
        [b'0', b'x' | b'X', ..] => Some(16),
        [b'0', b'o' | b'O', ..] => Some(8),
        [b'0', b'b' | b'B', ..] => Some(2),
        _ => None,
    };
    let (radix, digits) = match prefixed {
        Some(radix) if base == 0 || base == radix => (
            radix,
            unsigned[2..].strip_prefix('_').unwrap_or(&unsigned[2..]),
        ),
        _ => (if base == 0 { 10 } else { base }, unsigned),
    };
    let digits = without_underscores(digits, radix).unwrap_or_default();
    let significant = digits.trim_start_matches('0').len();
    let like_c_octal = base == 0 && radix == 10 && (1..digits.len()).contains(&significant);
    if digits.is_empty() || like_c_octal || !digits.chars().all(|c| c.is_digit(radix)) {
        return fault(format!("cannot read {} as an integer", excerpt(text)));
    }
    let least_bits = significant.saturating_sub(1) as f64 * f64::from(radix).log2();
    Value::check_bits((least_bits as u64).min(INTEGER_BITS + 1))?;
    let size = BigInt::parse_bytes(digits.as_bytes(), radix).expect("the digits were checked");
    Value::big(if trimmed.starts_with('-') {
        -size
    } else {
        size
    })
}

/// The text without its underscores, provided that each stands between two digits.
fn without_underscores(text: &str, radix: u32) -> Option<String> {
    let is_digit = |c: char| c.is_digit(radix);
    let mut underscores = text.match_indices('_');
    underscores
        .all(|(at, _)| text[..at].ends_with(is_digit) && text[at + 1..].starts_with(is_digit))
        .then(|| text.replace('_', ""))
}

/// The start of a text, quoted for a message.
pub fn excerpt(text: &str) -> String {
    const SHOWN: usize = 40;
    match text.char_indices().nth(SHOWN) {
        Some((end, _)) => format!("{:?}...", &text[..end]),
        None => format!("{text:?}"),
    }
}
