//! The operands of fused operations.

use crate::machine::frame::Base;

/// A word of memory: a variable, a property or a slot of the operand stack.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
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

    /// A plain number, where a thread has room for a place.
    pub const fn number(number: u16) -> Self {
        Self::new(Base::Absolute, number)
    }
}

/// Where the translator knows a value to be. It is fetched only when something uses it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Value {
    Constant(u16),
    Place(Place),
    AddressOf(Place),
    Register,
}

impl Value {
    /// As a thread holds it; the handler knows the form.
    pub fn operand(self) -> Place {
        match self {
            Self::Place(place) | Self::AddressOf(place) => place,
            Self::Constant(number) => Place::number(number),
            Self::Register => Place::number(0),
        }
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

    pub fn operands(self) -> [Place; 2] {
        [self.low, self.span].map(Place::number)
    }

    #[inline(always)]
    pub fn contains(&self, value: u16) -> bool {
        value.wrapping_sub(self.low) <= self.span
    }
}
