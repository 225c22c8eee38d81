//! The two kinds of string: bytes, and Python's Unicode text.

use super::Value;
use super::memory::Charge;
use crate::error::{Outcome, fault};
use crate::limits::STRING_BYTES;
use std::borrow::Cow;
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
pub struct Bytes {
    data: Vec<u8>,
    charge: Charge,
}

impl Bytes {
    /// A constant of the program, which the limits leave alone.
    pub fn literal(data: Vec<u8>) -> Value {
        Value::Bytes(Rc::new(Bytes {
            data,
            charge: Charge::default(),
        }))
    }

    pub fn new(data: Vec<u8>) -> Outcome<Rc<Bytes>> {
        check_length(data.len())?;
        Ok(Rc::new(Bytes {
            charge: Charge::new(data.len())?,
            data,
        }))
    }

    pub fn data(&self) -> &[u8] {
        &self.data
    }

    /// Copies the string first if another variable shares it.
    fn unshared(this: &mut Rc<Bytes>) -> Outcome<&mut Bytes> {
        if Rc::strong_count(this) > 1 {
            *this = Bytes::new(this.data.clone())?;
        }
        Ok(Rc::get_mut(this).expect("it has one owner"))
    }

    pub fn append(this: &mut Rc<Bytes>, more: &Bytes) -> Outcome<()> {
        check_length(this.data.len() + more.data.len())?;
        let this = Bytes::unshared(this)?;
        this.charge.grow(more.data.len())?;
        this.data.extend_from_slice(&more.data);
        Ok(())
    }

    /// The byte at `index`, or 0 outside the string.
    pub fn get(&self, index: i64) -> u8 {
        usize::try_from(index)
            .ok()
            .and_then(|index| self.data.get(index))
            .map_or(0, |&byte| byte)
    }

    pub fn set(this: &mut Rc<Bytes>, index: i64, byte: u8) -> Outcome<()> {
        let length = this.data.len();
        match usize::try_from(index) {
            Ok(index) if index < length => Bytes::unshared(this)?.data[index] = byte,
            _ => {
                return fault(format!(
                    "index {index} is outside the string of {length} bytes"
                ));
            }
        }
        Ok(())
    }
}

#[derive(Debug)]
pub struct Text {
    string: String,
    characters: usize,
    charge: Charge,
}

impl Text {
    /// A constant of the program, which the limits leave alone.
    pub fn literal(string: String) -> Value {
        let characters = string.chars().count();
        Value::Text(Rc::new(Text {
            string,
            characters,
            charge: Charge::default(),
        }))
    }

    fn new(string: String) -> Outcome<Rc<Text>> {
        check_length(string.len())?;
        let charge = Charge::new(string.len())?;
        Ok(Rc::new(Text {
            characters: string.chars().count(),
            string,
            charge,
        }))
    }

    pub fn value(string: impl Into<String>) -> Outcome<Value> {
        Text::new(string.into()).map(Value::Text)
    }

    pub fn as_str(&self) -> &str {
        &self.string
    }

    pub fn characters(&self) -> usize {
        self.characters
    }

    pub fn append(this: &mut Rc<Text>, more: &Text) -> Outcome<()> {
        check_length(this.string.len() + more.string.len())?;
        if Rc::strong_count(this) > 1 {
            *this = Text::new(this.string.clone())?;
        }
        let this = Rc::get_mut(this).expect("it has one owner");
        this.charge.grow(more.string.len())?;
        this.string.push_str(&more.string);
        this.characters += more.characters;
        Ok(())
    }

    /// The characters from index `start` up to `end`, both within the string.
    pub fn range(&self, start: usize, end: usize) -> Cow<'_, str> {
        if self.characters == self.string.len() {
            return Cow::Borrowed(&self.string[start..end]);
        }
        self.string.chars().take(end).skip(start).collect()
    }
}
