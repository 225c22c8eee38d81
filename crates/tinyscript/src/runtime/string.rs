//! The two kinds of string: bytes, and Python's Unicode text.

use super::Value;
use super::strand::Strand;
use crate::error::{Outcome, fault};
use crate::limits::STRING_BYTES;
use std::cell::Ref;
use std::cmp::Ordering;
use std::fmt;
use std::ops::Range;
use std::rc::Rc;

/// Refuses a string of `bytes` bytes if it is too long. Call it before building one.
pub fn check_length(bytes: usize) -> Outcome<()> {
    if bytes > STRING_BYTES {
        return fault(format!(
            "the string is too long: the limit is {} MiB",
            STRING_BYTES >> 20
        ));
    }
    Ok(())
}

#[derive(Debug)]
pub struct Bytes(Strand<u8>);

impl Bytes {
    /// A constant of the program, which the limits leave alone.
    pub fn literal(data: Vec<u8>) -> Value {
        Value::Bytes(Rc::new(Bytes(Strand::literal(data))))
    }

    pub fn new(data: Vec<u8>) -> Outcome<Rc<Bytes>> {
        check_length(data.len())?;
        Ok(Rc::new(Bytes(Strand::new(data)?)))
    }

    pub fn data(&self) -> Ref<'_, [u8]> {
        self.0.items()
    }

    /// Whether changing a byte would have to copy the string.
    pub fn is_shared(this: &Rc<Bytes>) -> bool {
        Rc::strong_count(this) > 1 || this.0.is_shared()
    }

    pub fn append(this: &mut Rc<Bytes>, more: &Bytes) -> Outcome<()> {
        check_length(this.0.len() + more.0.len())?;
        replace(this, Bytes(this.0.join(&more.0)?));
        Ok(())
    }

    /// The byte at `index`, or 0 outside the string.
    pub fn get(&self, index: i64) -> u8 {
        usize::try_from(index)
            .ok()
            .and_then(|index| self.data().get(index).copied())
            .unwrap_or(0)
    }

    pub fn set(this: &mut Rc<Bytes>, index: i64, byte: u8) -> Outcome<()> {
        let length = this.0.len();
        let Some(index) = usize::try_from(index).ok().filter(|&index| index < length) else {
            return fault(format!(
                "index {index} is outside the string of {length} bytes"
            ));
        };
        if Rc::strong_count(this) > 1 {
            let copy = this.data().to_vec();
            *this = Bytes::new(copy)?;
        }
        let this = Rc::get_mut(this).expect("it has one owner");
        this.0.set(index, byte)
    }
}

/// Saves an allocation where nothing else holds the old value.
fn replace<T>(this: &mut Rc<T>, new: T) {
    match Rc::get_mut(this) {
        Some(old) => *old = new,
        None => *this = Rc::new(new),
    }
}

/// Every character of a string has the same size, so that any is found at once.
#[derive(Debug)]
pub enum Text {
    Ascii(Strand<u8>),
    Wide(Strand<char>),
}

impl Text {
    /// A constant of the program, which the limits leave alone.
    pub fn literal(string: String) -> Value {
        Value::Text(Rc::new(match string.is_ascii() {
            true => Text::Ascii(Strand::literal(string.into())),
            false => Text::Wide(Strand::literal(string.chars().collect())),
        }))
    }

    pub fn new(string: String) -> Outcome<Rc<Text>> {
        check_length(string.len())?;
        Ok(Rc::new(match string.is_ascii() {
            true => Text::Ascii(Strand::new(string.into())?),
            false => Text::Wide(Strand::new(string.chars().collect())?),
        }))
    }

    pub fn value(string: impl Into<String>) -> Outcome<Value> {
        Text::new(string.into()).map(Value::Text)
    }

    pub fn characters(&self) -> usize {
        match self {
            Text::Ascii(strand) => strand.len(),
            Text::Wide(strand) => strand.len(),
        }
    }

    pub fn at(&self, index: usize) -> char {
        match self {
            Text::Ascii(strand) => strand.items()[index].into(),
            Text::Wide(strand) => strand.items()[index],
        }
    }

    pub fn chars(&self) -> impl Iterator<Item = char> {
        (0..self.characters()).map(|index| self.at(index))
    }

    pub fn compare(&self, other: &Text) -> Ordering {
        match (self, other) {
            (Text::Ascii(left), Text::Ascii(right)) => left.items().cmp(&right.items()),
            (Text::Wide(left), Text::Wide(right)) => left.items().cmp(&right.items()),
            _ => self.chars().cmp(other.chars()),
        }
    }

    pub fn contains(&self, part: &Text) -> bool {
        /// Trying each place is quadratic for a longer part.
        const SHORT: usize = 16;
        match (self, part, part.characters()) {
            (Text::Ascii(whole), Text::Ascii(part), _) => {
                memchr::memmem::find(&whole.items(), &part.items()).is_some()
            }
            (Text::Wide(whole), _, length @ 1..=SHORT) => {
                let part = Vec::from_iter(part.chars());
                whole.items().windows(length).any(|window| window == part)
            }
            _ => self.to_string().contains(&part.to_string()),
        }
    }

    pub fn append(this: &mut Rc<Text>, more: &Text) -> Outcome<()> {
        check_length(this.characters() + more.characters())?;
        let widened = |text: &Text| Strand::new(text.chars().collect());
        let joined = match (&**this, more) {
            (Text::Ascii(left), Text::Ascii(right)) => Text::Ascii(left.join(right)?),
            (Text::Wide(left), Text::Wide(right)) => Text::Wide(left.join(right)?),
            (Text::Wide(left), right) => Text::Wide(left.join(&widened(right)?)?),
            (left, Text::Wide(right)) => Text::Wide(widened(left)?.join(right)?),
        };
        replace(this, joined);
        Ok(())
    }

    /// The characters in a range that is within the string.
    pub fn part(&self, range: Range<usize>) -> Outcome<Value> {
        Ok(Value::Text(Rc::new(match self {
            Text::Ascii(strand) => Text::Ascii(strand.part(range)?),
            Text::Wide(strand) => Text::Wide(strand.part(range)?),
        })))
    }
}

impl fmt::Display for Text {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Text::Ascii(strand) => f.write_str(&String::from_utf8_lossy(&strand.items())),
            Text::Wide(strand) => f.write_str(&String::from_iter(strand.items().iter())),
        }
    }
}
