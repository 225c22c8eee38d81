//! The functions that programs call with the `Native` instruction.
//!
//! A front end checks the number of arguments; a function checks their types.

pub mod builtins;
pub mod bytes;
pub mod format;
pub mod math;
pub mod system;
pub mod text;

use crate::runtime::program::Function;
use std::ops::RangeInclusive;

/// A function that programs call by name.
pub struct Entry {
    pub name: &'static str,
    pub arity: RangeInclusive<usize>,
    pub function: Function,
}

/// The upper end of the arity of a function that takes any number of arguments.
const MANY: usize = usize::MAX;

const fn entry(name: &'static str, arity: RangeInclusive<usize>, function: Function) -> Entry {
    Entry {
        name,
        arity,
        function,
    }
}

/// The complaint about a call of `name` with `count` arguments, if there is one.
pub fn check_arity(name: &str, arity: &RangeInclusive<usize>, count: usize) -> Result<(), String> {
    let expected = match (*arity.start(), *arity.end()) {
        _ if arity.contains(&count) => return Ok(()),
        (1, 1) => "1 argument".to_owned(),
        (least, MANY) => format!("{least} or more arguments"),
        (least, most) if least == most => format!("{least} arguments"),
        (least, most) => format!("{least} to {most} arguments"),
    };
    Err(format!("`{name}` takes {expected}, not {count}"))
}
