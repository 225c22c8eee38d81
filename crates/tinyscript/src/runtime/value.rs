//! Values: their types, truth, order and text.

use super::{Bytes, Hash, Text, exact};
use crate::error::{Outcome, fault};
use crate::limits::INTEGER_BITS;
use crate::runtime::program::Relation;
use num_bigint::BigInt;
use num_traits::ToPrimitive;
use std::borrow::Cow;
use std::cell::{Ref, RefCell};
use std::cmp::Ordering;
use std::fmt;
use std::rc::Rc;

#[derive(Clone, Debug)]
// A tag of a whole word makes a value two plain words, which is much quicker to move.
#[repr(u64)]
pub enum Value {
    Int(i64),
    /// The content of a variable before its declaration has run.
    Undeclared,
    /// No value: SCHIZA's void, and an argument that was left out.
    Void,
    Bool(bool),
    Float(f64),
    /// An integer that does not fit `Int`.
    Big(Rc<BigInt>),
    Bytes(Rc<Bytes>),
    Text(Rc<Text>),
    Hash(Rc<RefCell<Hash>>),
    /// The two results of `math.modf` and `math.frexp`.
    Pair(Rc<[Value; 2]>),
}

impl Value {
    /// An integer in its smallest form, unless it is past the limit.
    pub fn big(number: BigInt) -> Outcome<Value> {
        Value::check_bits(number.bits())?;
        Ok(number
            .to_i64()
            .map_or_else(|| Value::Big(Rc::new(number)), Value::Int))
    }

    /// Refuses an integer of `bits` bits if it is too large. Call it before slow arithmetic.
    pub fn check_bits(bits: u64) -> Outcome<()> {
        if bits > INTEGER_BITS {
            return fault(format!(
                "the integer is too large: the limit is {INTEGER_BITS} bits"
            ));
        }
        Ok(())
    }

    /// The type, as a message names it.
    pub fn kind(&self) -> &'static str {
        match self {
            Value::Int(_) | Value::Big(_) => "an int",
            Value::Undeclared | Value::Void => "void",
            Value::Bool(_) => "a bool",
            Value::Float(_) => "a float",
            Value::Bytes(_) | Value::Text(_) => "a string",
            Value::Hash(_) => "a hash",
            Value::Pair(_) => "a pair",
        }
    }

    pub fn unexpected<T>(&self, expected: &str) -> Outcome<T> {
        fault(format!("expected {expected}, found {}", self.kind()))
    }

    pub fn expect_type_of(&self, model: &Value) -> Outcome<()> {
        if self.kind() == model.kind() {
            Ok(())
        } else {
            self.unexpected(model.kind())
        }
    }

    pub fn is_true(&self) -> bool {
        match self {
            Value::Int(number) => *number != 0,
            Value::Undeclared | Value::Void => false,
            Value::Bool(truth) => *truth,
            Value::Float(number) => *number != 0.0,
            Value::Bytes(bytes) => !bytes.data().is_empty(),
            Value::Text(text) => text.characters() != 0,
            Value::Big(_) | Value::Hash(_) | Value::Pair(_) => true,
        }
    }

    pub fn is_integer(&self) -> bool {
        matches!(self, Value::Int(_) | Value::Bool(_) | Value::Big(_))
    }

    pub fn is_number(&self) -> bool {
        self.is_integer() || matches!(self, Value::Float(_))
    }

    /// An integer as a count or an index. One that does not fit becomes the nearest that does.
    pub fn to_i64(&self) -> Outcome<i64> {
        match self {
            Value::Int(number) => Ok(*number),
            Value::Bool(truth) => Ok(i64::from(*truth)),
            Value::Big(number) => Ok(if **number < BigInt::ZERO {
                i64::MIN
            } else {
                i64::MAX
            }),
            other => other.unexpected("an int"),
        }
    }

    pub fn to_big(&self) -> Outcome<Cow<'_, BigInt>> {
        match self {
            Value::Big(number) => Ok(Cow::Borrowed(number)),
            other => Ok(Cow::Owned(other.to_i64()?.into())),
        }
    }

    pub fn to_f64(&self) -> Outcome<f64> {
        match self {
            Value::Float(number) => Ok(*number),
            Value::Int(_) | Value::Bool(_) => Ok(self.to_i64()? as f64),
            Value::Big(number) => match number.to_f64() {
                Some(float) if float.is_finite() => Ok(float),
                _ => fault("the integer is too large to become a float"),
            },
            other => other.unexpected("a number"),
        }
    }

    pub fn as_text(&self) -> Outcome<&Text> {
        match self {
            Value::Text(text) => Ok(text),
            other => other.unexpected("a string"),
        }
    }

    pub fn as_bytes(&self) -> Outcome<Ref<'_, [u8]>> {
        match self {
            Value::Bytes(bytes) => Ok(bytes.data()),
            other => other.unexpected("a string"),
        }
    }

    pub fn satisfies(&self, relation: Relation, other: &Value) -> Outcome<bool> {
        use Value::{Bytes, Pair, Text, Void};
        let mismatch = || {
            fault(format!(
                "cannot compare {} with {}",
                self.kind(),
                other.kind()
            ))
        };
        let ordering: Option<Ordering> = match (self, other) {
            _ if self.is_number() && other.is_number() => exact::compare(self, other)?,
            (Bytes(left), Bytes(right)) => Some(left.data().cmp(&right.data())),
            (Text(left), Text(right)) => Some(left.compare(right)),
            (Pair(left), Pair(right)) => match exact::compare(&left[0], &right[0])? {
                Some(Ordering::Equal) => exact::compare(&left[1], &right[1])?,
                decided => decided,
            },
            (Bytes(_) | Void, _) | (_, Bytes(_) | Void) => return mismatch(),
            _ if relation.needs_order() => return mismatch(),
            _ => None,
        };
        Ok(relation.holds(ordering))
    }

    /// `self[index]`
    pub fn get(&self, index: &Value) -> Outcome<Value> {
        match self {
            Value::Hash(hash) => hash.borrow().get(index),
            Value::Bytes(bytes) => Ok(Value::Int(bytes.get(index.to_i64()?).into())),
            Value::Pair(pair) => Ok(pair[position(index, pair.len())?].clone()),
            Value::Text(text) => {
                let at = position(index, text.characters())?;
                Text::value(text.at(at))
            }
            other => fault(format!("cannot index {}", other.kind())),
        }
    }

    /// `self[index] = value`
    pub fn put(&mut self, index: &Value, value: Value) -> Outcome<()> {
        match self {
            Value::Hash(hash) => hash.borrow_mut().put(index, value),
            Value::Bytes(bytes) => Bytes::set(bytes, index.to_i64()?, value.to_i64()? as u8),
            other => fault(format!("cannot index {}", other.kind())),
        }
    }
}

/// An index that may count from the end, as one that counts from the start.
fn position(index: &Value, length: usize) -> Outcome<usize> {
    let index = index.to_i64()?;
    match usize::try_from(if index < 0 {
        index + length as i64
    } else {
        index
    }) {
        Ok(position) if position < length => Ok(position),
        _ => fault(format!(
            "index {index} is out of range for a length of {length}"
        )),
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Value::Int(number) => write!(f, "{number}"),
            Value::Undeclared | Value::Void | Value::Hash(_) => Ok(()),
            Value::Bool(truth) => f.write_str(if *truth { "True" } else { "False" }),
            Value::Float(number) => f.write_str(&float_repr(*number)),
            Value::Big(number) => write!(f, "{number}"),
            Value::Bytes(bytes) => f.write_str(&String::from_utf8_lossy(&bytes.data())),
            Value::Text(text) => text.fmt(f),
            Value::Pair(pair) => write!(f, "({}, {})", pair[0], pair[1]),
        }
    }
}

/// The shortest text that reads back as `number`, laid out as Python does.
pub fn float_repr(number: f64) -> String {
    // Rust's debug form turns to an exponent at the same magnitudes, but spells it differently.
    let text = format!("{number:?}");
    match text.split_once('e') {
        Some((digits, exponent)) => match exponent.strip_prefix('-') {
            Some(size) => format!("{digits}e-{size:0>2}"),
            None => format!("{digits}e+{exponent:0>2}"),
        },
        None => text.to_ascii_lowercase(),
    }
}
