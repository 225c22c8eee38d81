//! Blocks outside the 64 KB, which scripts know by a handle. A saved game does not keep them.

use std::collections::BTreeMap;

use super::memory::FIRST_POINTER;
use crate::{Fault, Result};

/// Sixteen times a DOS machine's memory: room for a game that leaks, and a bound on a runaway.
pub const CAPACITY: usize = 10 << 20;

#[derive(Default)]
pub struct Hunk {
    blocks: BTreeMap<u16, Vec<u8>>,
    used: usize,
    /// Handles go round, so that a stale one is unlikely to name a new block.
    last_handle: u16,
}

impl Hunk {
    pub fn allocate(&mut self, bytes: Vec<u8>) -> Result<u16> {
        let onward = self.last_handle.max(FIRST_POINTER) + 1..u16::MAX;
        let mut handles = onward.chain(FIRST_POINTER..self.last_handle);
        let handle = handles.find(|handle| !self.blocks.contains_key(handle));
        let handle = handle.filter(|_| bytes.len() <= self.free_bytes());
        let handle = handle.ok_or_else(|| {
            let (count, used) = (self.blocks.len(), self.used);
            Fault::new(format!("out of hunk: {count} blocks hold {used} bytes"))
        })?;
        self.last_handle = handle;
        self.used += bytes.len();
        self.blocks.insert(handle, bytes);
        Ok(handle)
    }

    pub fn get(&self, handle: u16) -> Option<&[u8]> {
        self.blocks.get(&handle).map(Vec::as_slice)
    }

    /// Frees a block, and gives its bytes if there was one.
    pub fn take(&mut self, handle: u16) -> Option<Vec<u8>> {
        let bytes = self.blocks.remove(&handle)?;
        self.used -= bytes.len();
        Some(bytes)
    }

    pub fn free_bytes(&self) -> usize {
        CAPACITY - self.used
    }

    pub(super) fn clear(&mut self) {
        self.blocks.clear();
        self.used = 0;
    }
}
