//! Arithmetic on 32-bit integers that wrap around, as in C.

use super::{Bytes, Value};
use crate::error::{Outcome, fault};
use crate::runtime::program::Operator;

/// The result, unless it is a division by zero.
#[inline(always)]
pub fn integers(operator: Operator, left: i64, right: i64) -> Option<i64> {
    let (left, right) = (left as i32, right as i32);
    Some(i64::from(match operator {
        Operator::Add => left.wrapping_add(right),
        Operator::Subtract => left.wrapping_sub(right),
        Operator::Multiply => left.wrapping_mul(right),
        Operator::Divide if right != 0 => left.wrapping_div(right),
        Operator::Remainder if right != 0 => left.wrapping_rem(right),
        Operator::ShiftLeft => left.wrapping_shl(right as u32),
        Operator::ShiftRight => left.wrapping_shr(right as u32),
        Operator::And => left & right,
        Operator::Or => left | right,
        Operator::Xor => left ^ right,
        _ => return None,
    }))
}

pub fn apply(operator: Operator, left: Value, right: &Value) -> Outcome<Value> {
    match (left, right) {
        (Value::Int(left), &Value::Int(right)) => match integers(operator, left, right) {
            Some(result) => Ok(Value::Int(result)),
            None => fault("division by zero"),
        },
        (Value::Bytes(mut left), Value::Bytes(right)) if operator == Operator::Add => {
            Bytes::append(&mut left, right)?;
            Ok(Value::Bytes(left))
        }
        (left, _) => super::exact::mismatch(operator, &left, right),
    }
}
