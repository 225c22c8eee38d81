//! One front end a language, and the little that they share.

pub mod atto;
pub mod attoscript;
pub mod py;
pub mod schiza;

use crate::limits::NESTING;
use crate::{Diagnostic, Span};

type Parsed<T> = Result<T, Diagnostic>;

fn error<T>(span: impl Into<Span>, message: impl Into<String>) -> Parsed<T> {
    Err(Diagnostic::new(span, message))
}

/// A literal of a 32-bit language. One that fits 64 bits wraps; a larger one is a mistake.
fn wrapped_literal(text: &str, radix: u32, span: Span) -> Parsed<i64> {
    use std::num::IntErrorKind::{NegOverflow, PosOverflow};
    match i64::from_str_radix(text, radix) {
        Ok(number) => Ok((number as i32).into()),
        Err(cause) if matches!(cause.kind(), PosOverflow | NegOverflow) => {
            error(span, "the number is too large: integers have 32 bits")
        }
        Err(_) if radix == 8 => error(span, "not an octal number, though it starts with 0"),
        Err(_) => error(span, "not a number"),
    }
}

/// The nesting depth one level inside `depth`, unless that is too deep.
fn deeper(depth: usize, span: Span) -> Parsed<usize> {
    if depth >= NESTING {
        return error(
            span,
            format!("the nesting is too deep: the limit is {NESTING} levels"),
        );
    }
    Ok(depth + 1)
}

/// A word of a line-based language.
#[derive(Clone, Copy)]
struct Word<'a> {
    text: &'a str,
    span: Span,
}
