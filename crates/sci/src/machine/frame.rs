//! The record of a running routine.
//!
//! On the stack a frame is `argc`, the parameters, the temporaries, then the operands. All else
//! is kept here, out of the scripts' reach.

use std::ops::Range;

use super::memory::{Bytes, word};
use super::program::RoutineId;

/// The addresses from which a routine counts.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Default)]
#[repr(u8)]
pub enum Base {
    /// Always 0.
    #[default]
    Absolute,
    /// The first byte of the script's data.
    Script,
    Locals,
    /// `self`, or 0 in a procedure that no method has called.
    Object,
    /// `argc`.
    Parameters,
    /// Also the end of the parameters.
    Temporaries,
    /// The end of the temporaries, plus the bytes of an `&rest` that waits for its call.
    Operands,
}

/// The routine of a frame that only marks where the kernel has called into scripts.
pub const NO_ROUTINE: RoutineId = RoutineId::MAX;

#[derive(Debug, Clone, Copy, Default)]
pub struct Frame {
    pub(super) bases: Bases,
    /// The index of the instruction that is running, or is about to.
    pub(super) node: u16,
    pub routine: RoutineId,
    /// On the fast path, the index of the next operation; `node` and `top` are then stale. Else 0.
    pub(super) operation: u32,
    /// Where the fast path goes on after leaving one instruction to the plain path. Else 0.
    pub(super) resumes_at: u32,
    /// Above the top operand.
    pub(super) top: u16,
    /// The right operand of the last comparison.
    pub(super) previous: u16,
}

impl Frame {
    pub fn base(&self, base: Base) -> u16 {
        self.bases.get(base)
    }
}

/// A word for each [`Base`], and one for the bytes that `&rest` has pushed for the next call. They
/// are kept as bytes so that a call can store four at once.
#[derive(Debug, Clone, Copy, Default)]
#[repr(align(8))]
pub(super) struct Bases([u8; 16]);

const REST: usize = 7;

impl Bases {
    /// In the order of [`Base`].
    #[inline(always)]
    pub fn new(places: [u16; 3], stack: [u16; 3]) -> Self {
        let join = |[a, b, c]: [u16; 3]| u64::from(a) | u64::from(b) << 16 | u64::from(c) << 32;
        let mut bytes = [0; 16];
        bytes[..8].copy_from_slice(&(join(places) << 16).to_le_bytes());
        bytes[8..].copy_from_slice(&join(stack).to_le_bytes());
        Self(bytes)
    }

    #[inline(always)]
    fn word(&self, index: usize) -> u16 {
        u16::from_le_bytes([self.0[2 * index], self.0[2 * index + 1]])
    }

    #[inline(always)]
    pub fn get(&self, base: Base) -> u16 {
        self.word(base as usize)
    }

    #[inline(always)]
    pub fn rest(&self) -> u16 {
        self.word(REST)
    }

    #[inline(always)]
    fn set_rest(&mut self, bytes: u16) {
        self.set_operands(self.get(Base::Operands) - self.rest() + bytes);
        self.0[2 * REST..].copy_from_slice(&bytes.to_le_bytes());
    }

    #[inline(always)]
    pub fn set_operands(&mut self, address: u16) {
        self.0[2 * Base::Operands as usize..][..2].copy_from_slice(&address.to_le_bytes());
    }

    /// The parameters from number `first` up to `argc`, as far as the frame holds them.
    #[inline(always)]
    pub fn parameters_from(&self, first: u16, memory: &Bytes) -> Range<u16> {
        let argc = self.get(Base::Parameters);
        let within = |words: usize| {
            (usize::from(argc) + 2 * words).min(self.get(Base::Temporaries).into()) as u16
        };
        let end = within(usize::from(word(memory, argc)) + 1);
        within(first.into()).min(end)..end
    }

    #[inline(always)]
    pub fn add_rest(&mut self, bytes: u16) {
        self.set_rest(self.rest() + bytes);
    }

    /// Ends the wait of an `&rest`.
    #[inline(always)]
    pub fn drop_rest(&mut self) {
        self.set_rest(0);
    }
}
