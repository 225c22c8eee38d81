//! vocab.901: how a typed word that is not in the vocabulary is reduced to one that is.
//!
//! A rule is two halves, each a `*`, an ending, a NUL and a big-endian class. `$ff` ends the list.

use super::WordClass;
use crate::bytes::Reader;
use crate::{FormatError, Result};

/// What follows the last rule in Sierra's files.
const END: &[u8] = b"\0\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff";

/// A word that ends in `typed_ending` has `typed_class`, if with `stem_ending` in its place it is
/// a known word of one of the classes in `stem_class`.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Suffix {
    pub typed_ending: Vec<u8>,
    pub typed_class: WordClass,
    pub stem_ending: Vec<u8>,
    pub stem_class: WordClass,
}

pub fn read(data: &[u8]) -> Result<Vec<Suffix>> {
    let mut reader = Reader::new(data);
    let mut suffixes = Vec::new();
    while reader.peek() == Some(b'*') {
        let (typed_ending, typed_class) = read_half(&mut reader)?;
        let (stem_ending, stem_class) = read_half(&mut reader)?;
        suffixes.push(Suffix {
            typed_ending,
            typed_class,
            stem_ending,
            stem_class,
        });
    }
    match reader.peek() {
        None | Some(0 | 0x1a | 0xff) => Ok(suffixes),
        Some(_) => Err(reader.error("a suffix rule does not start with *")),
    }
}

fn read_half(reader: &mut Reader) -> Result<(Vec<u8>, WordClass)> {
    let pattern = reader.c_string()?;
    let ending = pattern.get(1..).unwrap_or_default();
    Ok((ending.to_vec(), WordClass(reader.u16()?.swap_bytes())))
}

pub fn write(suffixes: &[Suffix]) -> Result<Vec<u8>> {
    let mut data = Vec::new();
    for suffix in suffixes {
        for (ending, class) in [
            (&suffix.typed_ending, suffix.typed_class),
            (&suffix.stem_ending, suffix.stem_class),
        ] {
            if ending.contains(&0) {
                return Err(FormatError::new(data.len(), "an ending contains a NUL"));
            }
            data.push(b'*');
            data.extend_from_slice(ending);
            data.push(0);
            data.extend(class.0.to_be_bytes());
        }
    }
    data.extend(END);
    Ok(data)
}
