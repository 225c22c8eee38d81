//! Python's operations on text: slices, searching, joining and quoting.

use crate::error::{Outcome, fault};
use crate::runtime::{Text, Value, World, check_length};

/// `text[start:stop:step]`, with void for what is left out.
pub fn slice(_: &mut World, arguments: &[Value]) -> Outcome<Value> {
    let text = arguments[0].as_text()?;
    let given = |index: usize| match &arguments[index] {
        Value::Void => Ok(None),
        value => value.to_i64().map(Some),
    };
    let (length, step) = (text.characters() as i64, given(3)?.unwrap_or(1));
    if step == 0 {
        return fault("the step of a slice cannot be 0");
    }
    // A backward slice covers the characters after `stop`, up to and including `start`.
    let backward = i64::from(step < 0);
    let edge = |index: i64| {
        let index = if index < 0 { index + length } else { index };
        index.saturating_add(backward).clamp(0, length)
    };
    let (start, stop) = (given(1)?.map(edge), given(2)?.map(edge));
    let (low, high) = if step > 0 {
        (start, stop)
    } else {
        (stop, start)
    };
    let low = low.unwrap_or(0);
    let covered = low as usize..high.unwrap_or(length).max(low) as usize;
    let stride = usize::try_from(step.unsigned_abs()).unwrap_or(usize::MAX);
    let at = |index| text.at(index);
    match step {
        1 => text.part(covered),
        2.. => Text::value(String::from_iter(covered.step_by(stride).map(at))),
        _ => Text::value(String::from_iter(covered.rev().step_by(stride).map(at))),
    }
}

/// `part in whole`
pub fn contains(_: &mut World, arguments: &[Value]) -> Outcome<Value> {
    let (part, whole) = (arguments[0].as_text()?, arguments[1].as_text()?);
    Ok(Value::Bool(whole.contains(part)))
}

/// The text of all the arguments, as one string.
pub fn join(_: &mut World, arguments: &[Value]) -> Outcome<Value> {
    let mut pieces = arguments.iter().filter_map(|value| match value {
        Value::Text(text) => (text.characters() > 0).then(|| Ok(text.clone())),
        other => Some(Text::new(other.to_string())),
    });
    let mut joined = pieces.next().unwrap_or_else(|| Text::new(String::new()))?;
    for piece in pieces {
        Text::append(&mut joined, &*piece?)?;
    }
    Ok(Value::Text(joined))
}

/// The `!r` conversion.
pub fn repr(_: &mut World, arguments: &[Value]) -> Outcome<Value> {
    quote(&arguments[0], |c| {
        c == ' ' || !(c.is_control() || c.is_whitespace() || is_invisible(c))
    })
}

/// The `!a` conversion.
pub fn ascii(_: &mut World, arguments: &[Value]) -> Outcome<Value> {
    quote(&arguments[0], |c| matches!(c, ' '..='~'))
}

/// The common formatting and private-use characters.
fn is_invisible(c: char) -> bool {
    matches!(c, '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}'
        | '\u{2060}'..='\u{206f}' | '\u{e000}'..='\u{f8ff}' | '\u{feff}' | '\u{f0000}'..)
}

fn quote(value: &Value, is_shown: fn(char) -> bool) -> Outcome<Value> {
    let Value::Text(text) = value else {
        return Text::value(value.to_string());
    };
    let text = text.to_string();
    let mark = if text.contains('\'') && !text.contains('"') {
        '"'
    } else {
        '\''
    };
    let mut quoted = String::from(mark);
    for c in text.chars() {
        match c {
            '\n' => quoted.push_str("\\n"),
            '\r' => quoted.push_str("\\r"),
            '\t' => quoted.push_str("\\t"),
            _ if c == mark || c == '\\' => quoted.extend(['\\', c]),
            _ if is_shown(c) => quoted.push(c),
            ..='\u{ff}' => quoted.push_str(&format!("\\x{:02x}", u32::from(c))),
            '\u{100}'..='\u{ffff}' => quoted.push_str(&format!("\\u{:04x}", u32::from(c))),
            _ => quoted.push_str(&format!("\\U{:08x}", u32::from(c))),
        }
        check_length(quoted.len())?;
    }
    quoted.push(mark);
    Text::value(quoted)
}
