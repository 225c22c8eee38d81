//! SCHIZA's built-in functions, on byte strings and 32-bit integers.

use super::{Entry, MANY, entry, system};
use crate::error::Outcome;
use crate::runtime::{Bytes, Hash, Value, World};
use std::cell::RefCell;
use std::rc::Rc;

pub const FUNCTIONS: &[Entry] = &[
    entry("print", 0..=MANY, system::write),
    entry("undef", 0..=0, |_, _| Ok(Value::Void)),
    entry("itoa", 1..=1, |_, a| {
        Ok(Value::Bytes(Bytes::new(a[0].to_i64()?.to_string().into())?))
    }),
    entry("atoi", 1..=1, |_, a| {
        Ok(Value::Int(leading_number(&a[0].as_bytes()?).into()))
    }),
    entry("strlen", 1..=1, |_, a| {
        Ok(Value::Int(a[0].as_bytes()?.len() as i64))
    }),
];

/// An empty hash whose missing keys read as the argument.
pub fn new_hash(_: &mut World, arguments: &[Value]) -> Outcome<Value> {
    Ok(Value::Hash(Rc::new(RefCell::new(Hash::new(
        arguments[0].clone(),
    )))))
}

/// The first argument, provided that it has the type of the second.
pub fn checked(_: &mut World, arguments: &[Value]) -> Outcome<Value> {
    arguments[0].expect_type_of(&arguments[1])?;
    Ok(arguments[0].clone())
}

fn leading_number(text: &[u8]) -> i32 {
    let (sign, rest) = match text.trim_ascii_start() {
        [b'-', rest @ ..] => (-1, rest),
        [b'+', rest @ ..] | rest => (1, rest),
    };
    let digits = rest.iter().take_while(|byte| byte.is_ascii_digit());
    let size = digits.fold(0i32, |n, digit| {
        n.wrapping_mul(10).wrapping_add((digit - b'0').into())
    });
    size.wrapping_mul(sign)
}
