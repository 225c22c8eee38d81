//! The operands of fused operations.

use crate::machine::frame::{Base, Frame};
use crate::machine::memory::{Bytes, set_word, word};

/// A word of memory: a variable, a property or a slot of the operand stack.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[repr(C, packed)]
pub struct Place {
    pub offset: u16,
    pub base: Base,
}

impl Place {
    pub const SELF: Self = Self::new(Base::Object, 0);

    pub const fn new(base: Base, offset: u16) -> Self {
        Self { offset, base }
    }

    /// Word number `depth` of the operand stack.
    pub fn slot(depth: usize) -> Self {
        Self::new(Base::Operands, 2 * depth as u16)
    }

    #[inline(always)]
    pub fn address(&self, frame: &Frame) -> u16 {
        frame.base(self.base).wrapping_add(self.offset)
    }
}

/// The address of a place, rather than its contents.
#[derive(Debug, Clone, Copy)]
pub struct AddressOf(pub Place);

/// The register that every operation leaves its result in.
#[derive(Debug, Clone, Copy)]
pub struct Register;

/// What operands are read from.
pub struct Context<'a> {
    pub frame: &'a Frame,
    pub memory: &'a mut Bytes,
    pub register: u16,
}

pub trait Source {
    fn read(&self, context: &Context) -> u16;
}

impl Source for Place {
    #[inline(always)]
    fn read(&self, context: &Context) -> u16 {
        word(context.memory, self.address(context.frame))
    }
}

impl Source for AddressOf {
    #[inline(always)]
    fn read(&self, context: &Context) -> u16 {
        self.0.address(context.frame)
    }
}

impl Source for u16 {
    #[inline(always)]
    fn read(&self, _: &Context) -> u16 {
        *self
    }
}

impl Source for Register {
    #[inline(always)]
    fn read(&self, context: &Context) -> u16 {
        context.register
    }
}

impl Context<'_> {
    #[inline(always)]
    pub fn write(&mut self, place: &Place, value: u16) {
        set_word(self.memory, place.address(self.frame), value);
    }
}

/// The values from `low` on, wrapping round, up to `low + span`. Every comparison with a
/// constant, signed or not, is a test for such an interval.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Interval {
    pub low: u16,
    pub span: u16,
}

impl Interval {
    pub fn between(low: u16, high: u16) -> Self {
        let span = high.wrapping_sub(low);
        Self { low, span }
    }

    /// Of an interval that is not all values.
    pub fn complement(self) -> Self {
        let high = self.low.wrapping_add(self.span);
        Self::between(high.wrapping_add(1), self.low.wrapping_sub(1))
    }

    #[inline(always)]
    pub fn contains(&self, value: u16) -> bool {
        value.wrapping_sub(self.low) <= self.span
    }
}
