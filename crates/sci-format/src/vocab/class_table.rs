//! vocab.996: for each class number, a word for the engine's use and the script that defines it.

use crate::Result;
use crate::bytes::{Reader, WriteWords};

/// The script numbers, indexed by class number. Stray bytes after the last entry are ignored.
pub fn read(data: &[u8]) -> Result<Vec<u16>> {
    let entries = data.chunks_exact(4);
    entries.map(|entry| Reader::at(entry, 2).u16()).collect()
}

pub fn write(scripts: &[u16]) -> Vec<u8> {
    let mut data = Vec::with_capacity(4 * scripts.len());
    for &script in scripts {
        data.push_u16(0);
        data.push_u16(script);
    }
    data
}
