//! `Format`, which lays out values as `printf` does.

use super::{Args, strings};
use crate::machine::memory::{self, FIRST_POINTER};
use crate::{Machine, Result};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Alignment {
    Left,
    Centre,
    Right,
}

/// What stands between `%` and the letter.
struct Field {
    alignment: Alignment,
    zeros: bool,
    width: usize,
}

impl Field {
    /// Also gives the rest of the pattern.
    fn read(pattern: &[u8]) -> (Self, &[u8]) {
        let (alignment, pattern) = match pattern {
            [b'-', rest @ ..] => (Alignment::Left, rest),
            [b'=', rest @ ..] => (Alignment::Centre, rest),
            _ => (Alignment::Right, pattern),
        };
        let length = pattern.iter().take_while(|it| it.is_ascii_digit()).count();
        let (digits, rest) = pattern.split_at(length);
        let append = |width: usize, digit: &u8| 10 * width + usize::from(digit - b'0');
        let field = Self {
            alignment,
            zeros: alignment == Alignment::Right && digits.starts_with(b"0"),
            width: (digits.iter()).fold(0, |width, it| append(width, it).min(memory::SIZE)),
        };
        (field, rest)
    }

    fn write(&self, text: &[u8], letter: u8, out: &mut Vec<u8>) {
        let padding = self.width.saturating_sub(text.len());
        let before = match self.alignment {
            Alignment::Left => 0,
            Alignment::Centre if letter == b's' => padding / 2,
            _ => padding,
        };
        out.resize(out.len() + before, if self.zeros { b'0' } else { b' ' });
        out.extend(text);
        out.resize(out.len() + padding - before, b' ');
    }
}

/// `(Format buffer pattern value...)`. The pattern and each `%s` take a pointer, or else a text
/// resource's number and an entry's.
pub(super) fn format(machine: &mut Machine, args: Args) -> Result<u16> {
    let (pattern, mut next) = machine.text_argument(args, 1)?;
    let (mut rest, mut out) = (&pattern[..], Vec::new());
    while let Some(at) = (rest.iter()).position(|&byte| byte == b'%') {
        out.extend(&rest[..at]);
        let (field, after) = Field::read(&rest[at + 1..]);
        rest = after.get(1..).unwrap_or_default();
        if let Some(difference) = difference(&field, after, args.get(next)) {
            machine.warn_of_difference(difference)?;
        }
        match after.first() {
            Some(b'%') => out.push(b'%'),
            Some(&letter @ (b's' | b'c' | b'd' | b'u' | b'x')) => {
                let text = convert(machine, letter, args, &mut next)?;
                field.write(&text, letter, &mut out);
            }
            Some(&letter) => field.write(&[b'%', letter], letter, &mut out),
            None => {}
        }
        out.truncate(memory::SIZE);
    }
    out.extend(rest);
    strings::put_string(machine, args.get(0), &out)
}

/// What Sierra's interpreter gets wrong, if anything. `after` starts at the directive's letter.
fn difference(field: &Field, after: &[u8], value: u16) -> Option<&'static str> {
    match after {
        _ if field.alignment == Alignment::Centre => Some("Sierra's interpreter does not know %="),
        [b'd', ..] if value as i16 == i16::MIN => {
            Some("Sierra's interpreter writes -32768 as -4294934528")
        }
        [b's' | b'c' | b'd' | b'u' | b'x', ..] => None,
        [b'%', rest @ ..] if is_harmless_after_percent(rest) => None,
        [b'%', ..] => Some(
            "Sierra's interpreter takes a value for the first letter after %%; write %c with 37",
        ),
        _ => Some(
            "Sierra's interpreter drops a % that starts no directive, and takes a value for it",
        ),
    }
}

/// Whether the next letter belongs to a directive, or else takes a number that nothing misses.
fn is_harmless_after_percent(rest: &[u8]) -> bool {
    (rest.iter().position(u8::is_ascii_alphabetic)).is_some_and(|letter| {
        rest[..letter].contains(&b'%') || (rest[letter] != b's' && !rest.contains(&b'%'))
    })
}

/// The text of the value at `next`, which moves past it.
fn convert(machine: &mut Machine, letter: u8, args: Args, next: &mut usize) -> Result<Vec<u8>> {
    let (index, value) = (*next, args.get(*next));
    *next += 1;
    if index >= args.len() {
        machine.tolerate(|| format!("there is no value for %{}", char::from(letter)))?;
    }
    Ok(match letter {
        b'd' => (value as i16).to_string().into(),
        b'u' => value.to_string().into(),
        b'x' => format!("{value:x}").into(),
        b'c' => [value as u8].into_iter().filter(|&it| it != 0).collect(),
        // A null pointer, such as the name of an object that has none.
        _ if value < FIRST_POINTER && index + 1 >= args.len() => Vec::new(),
        _ => {
            let (text, after) = machine.text_argument(args, index)?;
            *next = after;
            text
        }
    })
}
