//! Python's arithmetic: unbounded integers, floats, and joining and repeating text.

use super::{Text, Value, check_length};
use crate::error::{Outcome, fault};
use crate::runtime::program::Operator;
use num_bigint::{BigInt, Sign};
use num_integer::Integer;
use num_traits::{FromPrimitive, Signed, ToPrimitive, Zero};
use std::cmp::Ordering;

/// Integers up to this size are exact as floats.
const EXACT_IN_FLOAT: u64 = 1 << f64::MANTISSA_DIGITS;

#[inline]
pub fn lossless(integer: i64) -> Option<f64> {
    (integer.unsigned_abs() <= EXACT_IN_FLOAT).then_some(integer as f64)
}

/// The result, if it is an integer of 64 bits that is quick to find.
#[inline(always)]
pub fn integers(operator: Operator, left: i64, right: i64) -> Option<i64> {
    match operator {
        Operator::Add => left.checked_add(right),
        Operator::Subtract => left.checked_sub(right),
        Operator::Multiply => left.checked_mul(right),
        Operator::FloorDivide if right > 0 => Some(left.div_euclid(right)),
        Operator::Remainder if right > 0 => Some(left.rem_euclid(right)),
        Operator::Power => left.checked_pow(u32::try_from(right).ok()?),
        Operator::ShiftLeft if (0..63).contains(&right) => left.checked_mul(1 << right),
        Operator::ShiftRight if right >= 0 => Some(left >> right.min(63)),
        Operator::And => Some(left & right),
        Operator::Or => Some(left | right),
        Operator::Xor => Some(left ^ right),
        _ => None,
    }
}

pub fn apply(operator: Operator, left: Value, right: &Value) -> Outcome<Value> {
    use Operator::*;
    let on_bits = matches!(operator, ShiftLeft | ShiftRight | And | Or | Xor);
    match (operator, left, right) {
        (Add, Value::Text(mut left), Value::Text(right)) => {
            Text::append(&mut left, right)?;
            Ok(Value::Text(left))
        }
        (Multiply, Value::Text(text), count) if count.is_integer() => repeat(&text, count),
        (Multiply, count, Value::Text(text)) if count.is_integer() => repeat(text, &count),
        (And, Value::Bool(left), Value::Bool(right)) => Ok(Value::Bool(left & right)),
        (Or, Value::Bool(left), Value::Bool(right)) => Ok(Value::Bool(left | right)),
        (Xor, Value::Bool(left), Value::Bool(right)) => Ok(Value::Bool(left ^ right)),
        (Divide, Value::Int(left), &Value::Int(right))
            if left.unsigned_abs().max(right.unsigned_abs()) <= EXACT_IN_FLOAT =>
        {
            floats(Divide, left as f64, right as f64)
        }
        (_, left, _) if left.is_integer() && right.is_integer() => {
            unbounded(operator, &left, right)
        }
        (_, left, _) if left.is_number() && right.is_number() && !on_bits => {
            floats(operator, left.to_f64()?, right.to_f64()?)
        }
        (_, left, _) => mismatch(operator, &left, right),
    }
}

pub fn mismatch(operator: Operator, left: &Value, right: &Value) -> Outcome<Value> {
    fault(format!(
        "cannot apply `{}` to {} and {}",
        operator.symbol(),
        left.kind(),
        right.kind()
    ))
}

fn repeat(text: &Text, count: &Value) -> Outcome<Value> {
    let count = usize::try_from(count.to_i64()?.max(0)).unwrap_or(usize::MAX);
    check_length(text.characters().saturating_mul(count))?;
    Text::value(text.to_string().repeat(count))
}

fn unbounded(operator: Operator, left: &Value, right: &Value) -> Outcome<Value> {
    use Operator::*;
    if let (&Value::Int(left), &Value::Int(right)) = (left, right)
        && let Some(result) = integers(operator, left, right)
    {
        return Ok(Value::Int(result));
    }
    let (a, b) = (&*left.to_big()?, &*right.to_big()?);
    let count = right.to_i64()?.unsigned_abs();
    Value::big(match operator {
        Add => a + b,
        Subtract => a - b,
        Multiply => a * b,
        Divide | FloorDivide | Remainder if b.is_zero() => return fault("division by zero"),
        Divide => {
            return match quotient(a, b) {
                result if result.is_finite() => Ok(Value::Float(result)),
                _ => fault("the result is too large for a float"),
            };
        }
        FloorDivide => a.div_floor(b),
        Remainder => a.mod_floor(b),
        Power if b.is_negative() => return floats(Power, left.to_f64()?, right.to_f64()?),
        // The powers of 0, 1 and -1 depend only on whether the exponent is zero, odd or even.
        Power if a.bits() <= 1 && count > 2 => a.pow(if b.is_odd() { 1 } else { 2 }),
        Power => {
            Value::check_bits(a.bits().saturating_sub(1).saturating_mul(count))?;
            a.pow(count as u32)
        }
        ShiftLeft | ShiftRight if b.is_negative() => return fault("the shift count is negative"),
        ShiftLeft if a.is_zero() => BigInt::ZERO,
        ShiftLeft => {
            Value::check_bits(count)?;
            a << count
        }
        ShiftRight => a >> count.min(a.bits()),
        And => a & b,
        Or => a | b,
        Xor => a ^ b,
    })
}

/// The float nearest to `a / b`, even where the operands themselves are beyond floats.
pub fn quotient(a: &BigInt, b: &BigInt) -> f64 {
    // Scale to a quotient of more bits than a float keeps; its last bit records a remainder.
    let shift = 66 + b.bits() as i64 - a.bits() as i64;
    let numerator = a.magnitude() << shift.max(0);
    let (scaled, remainder) = numerator.div_rem(&(b.magnitude() << (-shift).max(0)));
    let scaled = scaled.to_u128().expect("at most 67 bits") | u128::from(!remainder.is_zero());
    let size = libm::scalbn(scaled as f64, -shift as i32);
    let negative = (a.sign() == Sign::Minus) != (b.sign() == Sign::Minus);
    if negative { -size } else { size }
}

fn floats(operator: Operator, left: f64, right: f64) -> Outcome<Value> {
    use Operator::*;
    Ok(Value::Float(match operator {
        Add => left + right,
        Subtract => left - right,
        Multiply => left * right,
        Divide | FloorDivide | Remainder if right == 0.0 => return fault("division by zero"),
        Divide => left / right,
        FloorDivide => floor_division(left, right).0,
        Remainder => floor_division(left, right).1,
        Power => power(left, right)?,
        ShiftLeft | ShiftRight | And | Or | Xor => unreachable!("`apply` keeps floats from these"),
    }))
}

/// The quotient rounded down, and the remainder, which has the sign of `right`.
fn floor_division(left: f64, right: f64) -> (f64, f64) {
    let mut remainder = left % right;
    let mut quotient = (left - remainder) / right;
    if remainder != 0.0 && (remainder < 0.0) != (right < 0.0) {
        remainder += right;
        quotient -= 1.0;
    }
    // The division may land just beside the whole number that it stands for.
    let whole = quotient.floor() + f64::from(quotient - quotient.floor() > 0.5);
    (whole.copysign(left / right), remainder.copysign(right))
}

pub fn power(base: f64, exponent: f64) -> Outcome<f64> {
    let result = base.powf(exponent);
    if result.is_finite() || !base.is_finite() || !exponent.is_finite() {
        Ok(result)
    } else if base == 0.0 {
        fault("division by zero: 0 has no negative power")
    } else if result.is_nan() {
        fault("a negative number has no real fractional power")
    } else {
        fault("the result is too large for a float")
    }
}

/// The order of two numbers, without rounding an integer to a float.
pub fn compare(left: &Value, right: &Value) -> Outcome<Option<Ordering>> {
    Ok(match (left, right) {
        (Value::Int(left), Value::Int(right)) => Some(left.cmp(right)),
        (Value::Float(left), Value::Float(right)) => left.partial_cmp(right),
        (Value::Float(_), _) => compare(right, left)?.map(Ordering::reverse),
        (&Value::Int(left), Value::Float(right)) if left.unsigned_abs() <= EXACT_IN_FLOAT => {
            (left as f64).partial_cmp(right)
        }
        (_, Value::Float(right)) => match BigInt::from_f64(right.floor()) {
            Some(floor) if right.fract() == 0.0 => Some((*left.to_big()?).cmp(&floor)),
            Some(floor) => Some((*left.to_big()?).cmp(&floor).then(Ordering::Less)),
            None => 0.0.partial_cmp(right),
        },
        _ => Some(left.to_big()?.cmp(&right.to_big()?)),
    })
}
