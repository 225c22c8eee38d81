//! The compression methods of volumes. None produces more than the declared size.

mod rearranged;

use std::io::Read;
use std::ops::Range;

use super::Methods;
use crate::bytes::Reader;
use crate::{FormatError, Result};

pub const LZW_RESET: usize = 0x100;
pub const LZW_END: usize = 0x101;
pub const LZW_FIRST_PHRASE: usize = 0x102;
pub const LZW_MIN_WIDTH: u32 = 9;
pub const LZW_MAX_WIDTH: u32 = 12;

/// None if there is no method of that number.
pub fn expand(
    methods: Methods,
    method: u16,
    stored: &[u8],
    size: usize,
) -> Option<Result<Vec<u8>>> {
    let restored = |restore: fn(&[u8], usize) -> Result<Vec<u8>>| {
        let parts = expand_lzw(Lzw::Rearranged, stored, size)?;
        restore(&parts, size).map_err(|error| {
            FormatError::new(
                0,
                format!("its rearranged parts do not fit: {}", error.cause),
            )
        })
    };
    Some(match (methods, method) {
        (_, 0) => Reader::new(stored).bytes(size).map(<[u8]>::to_vec),
        (Methods::LzwFirst, 1) => lzw(stored, size),
        (Methods::LzwFirst, 2) | (Methods::HuffmanFirst, 1) => huffman(stored, size),
        (Methods::HuffmanFirst, 2) => expand_lzw(Lzw::Later, stored, size),
        (Methods::HuffmanFirst, 3) => restored(rearranged::view),
        (Methods::HuffmanFirst, 4) => restored(rearranged::pic),
        (Methods::HuffmanFirst, 18..=20) => explode(stored, size),
        _ => return None,
    })
}

/// PKWARE's method. Its three numbers say only how hard the packer tried.
fn explode(stored: &[u8], size: usize) -> Result<Vec<u8>> {
    let mut output = vec![0; size];
    let read = explode::ExplodeReader::new(stored).read_exact(&mut output);
    read.map_err(|cause| FormatError::new(0, format!("the imploded data is not valid: {cause}")))?;
    Ok(output)
}

struct Bits<'a> {
    data: &'a [u8],
    /// Counts bits.
    position: usize,
}

impl Bits<'_> {
    fn error(&self, cause: impl Into<String>) -> FormatError {
        FormatError::new(self.position / 8, cause)
    }

    /// The byte that holds the next bit, and how many of its bits are already read.
    fn advance(&mut self) -> Result<(usize, usize)> {
        let byte = self.data.get(self.position / 8);
        let byte = *byte.ok_or_else(|| self.error("the compressed data ends too soon"))?;
        self.position += 1;
        Ok((byte.into(), (self.position - 1) % 8))
    }

    fn low_first(&mut self, count: u32) -> Result<usize> {
        (0..count).try_fold(0, |value, place| {
            let (byte, read) = self.advance()?;
            Ok(value | (byte >> read & 1) << place)
        })
    }

    fn high_first(&mut self, count: u32) -> Result<usize> {
        (0..count).try_fold(0, |value, _| {
            let (byte, read) = self.advance()?;
            Ok(value << 1 | byte >> (7 - read) & 1)
        })
    }

    fn ended_early(&self, produced: usize, size: usize) -> FormatError {
        self.error(format!(
            "the compressed data gives {produced} bytes instead of {size}"
        ))
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Lzw {
    Sci0,
    /// From SCI01 on, the high bit comes first and codes widen one code sooner.
    Later,
    /// The later form over a view or pic taken apart, which is shorter than the whole.
    Rearranged,
}

pub fn lzw(data: &[u8], size: usize) -> Result<Vec<u8>> {
    expand_lzw(Lzw::Sci0, data, size)
}

/// Other data soon runs into a code that is not defined.
pub fn is_later_lzw(data: &[u8], size: usize) -> bool {
    size > data.len() && expand_lzw(Lzw::Later, data, size).is_ok()
}

/// Each code adds a phrase: the bytes it produced, and the byte that comes after them.
fn expand_lzw(form: Lzw, data: &[u8], size: usize) -> Result<Vec<u8>> {
    let mut bits = Bits { data, position: 0 };
    let mut output = Vec::with_capacity(size);
    let mut phrases: Vec<Range<usize>> = Vec::new();
    let mut width = LZW_MIN_WIDTH;
    while output.len() < size {
        let start = output.len();
        let code = match form {
            Lzw::Sci0 => bits.low_first(width)?,
            Lzw::Later | Lzw::Rearranged => bits.high_first(width)?,
        };
        match code {
            LZW_END if form == Lzw::Rearranged => break,
            LZW_END => return Err(bits.ended_early(start, size)),
            LZW_RESET => {
                phrases.clear();
                width = LZW_MIN_WIDTH;
                continue;
            }
            byte @ ..LZW_RESET => output.push(byte as u8),
            code => {
                let phrase = phrases.get(code - LZW_FIRST_PHRASE).cloned();
                let phrase = phrase
                    .ok_or_else(|| bits.error(format!("LZW code ${code:03x} is not defined")))?;
                // A byte at a time: the newest phrase ends with the first byte of its own copy.
                for index in phrase.take(size - start) {
                    output.push(output[index]);
                }
            }
        }
        let next_code = LZW_FIRST_PHRASE + phrases.len();
        if next_code >> LZW_MAX_WIDTH == 0 {
            let widens = (next_code + usize::from(form != Lzw::Sci0)) >> width != 0;
            width = LZW_MAX_WIDTH.min(width + u32::from(widens));
            phrases.push(start..output.len() + 1);
        }
    }
    Ok(output)
}

/// A node count, an end byte, the tree, then bits. Bytes outside the tree are spelled out.
pub fn huffman(data: &[u8], size: usize) -> Result<Vec<u8>> {
    let mut reader = Reader::new(data);
    let node_count = usize::from(reader.u8()?);
    let end_byte = reader.u8()?;
    let tree = reader.bytes(2 * node_count)?;
    let position = 8 * reader.position();
    let mut bits = Bits { data, position };
    let mut output = Vec::with_capacity(size);
    while output.len() < size {
        match huffman_symbol(tree, &mut bits)? {
            Symbol::Spelled(byte) if byte == end_byte => {
                return Err(bits.ended_early(output.len(), size));
            }
            Symbol::Spelled(byte) | Symbol::Leaf(byte) => output.push(byte),
        }
    }
    Ok(output)
}

enum Symbol {
    Leaf(u8),
    Spelled(u8),
}

/// A node is a value and two nibbles: the distances to its children for a 0 and for a 1.
fn huffman_symbol(tree: &[u8], bits: &mut Bits) -> Result<Symbol> {
    let mut node = 0;
    loop {
        let Some(&[value, children]) = tree.get(2 * node..2 * node + 2) else {
            return Err(bits.error("a Huffman code leads out of the tree"));
        };
        if children == 0 {
            return Ok(Symbol::Leaf(value));
        }
        node += usize::from(match (bits.high_first(1)?, children & 0xf) {
            (0, _) => children >> 4,
            (_, 0) => return Ok(Symbol::Spelled(bits.high_first(8)? as u8)),
            (_, distance) => distance,
        });
    }
}
