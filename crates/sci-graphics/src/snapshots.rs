//! Saved parts of the screen, which scripts hold by number.

use std::collections::HashMap;

use crate::Snapshot;

/// Names a saved part of the screen; 0 names nothing.
pub type Handle = u16;

/// Games forget to restore what they save. Far beyond all the memory that Sierra's interpreter
/// had, the oldest are dropped.
const MAX_BYTES: usize = 4 << 20;
const MAX_COUNT: usize = 4096;

#[derive(Debug, Default)]
pub(crate) struct Snapshots {
    /// With the serial number that gives their age.
    held: HashMap<Handle, (u64, Snapshot)>,
    bytes: usize,
    /// Handles go round all numbers, so that a stale one hardly ever names something.
    pub serial: u64,
}

impl Snapshots {
    pub fn insert(&mut self, snapshot: Snapshot) -> Handle {
        while self.bytes > MAX_BYTES || self.held.len() >= MAX_COUNT {
            let oldest = self.held.values().map(|&(serial, _)| serial).min();
            self.take(oldest.unwrap_or(0) as Handle);
        }
        loop {
            self.serial += 1;
            let handle = self.serial as Handle;
            if handle != 0 && !self.held.contains_key(&handle) {
                self.bytes += snapshot.size();
                self.held.insert(handle, (self.serial, snapshot));
                return handle;
            }
        }
    }

    pub fn get_mut(&mut self, handle: Handle) -> Option<&mut Snapshot> {
        self.held.get_mut(&handle).map(|(_, snapshot)| snapshot)
    }

    pub fn take(&mut self, handle: Handle) -> Option<Snapshot> {
        let (_, snapshot) = self.held.remove(&handle)?;
        self.bytes -= snapshot.size();
        Some(snapshot)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Layers, Planes, SCREEN};

    #[test]
    fn forgotten_snapshots_go_oldest_first() {
        let snapshot = Planes::default().save(SCREEN, Layers::ALL);
        let mut store = Snapshots::default();
        let handles: Vec<_> = (0..30).map(|_| store.insert(snapshot.clone())).collect();
        assert!(store.bytes <= MAX_BYTES + snapshot.size());
        assert!(store.take(handles[0]).is_none());
        assert!(store.take(handles[29]).is_some());
    }
}
