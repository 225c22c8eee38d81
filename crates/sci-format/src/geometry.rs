//! The screen's size, and points.

use std::ops::{Add, Neg, Sub};

pub const WIDTH: usize = 320;
pub const HEIGHT: usize = 200;

/// Files and scripts hold points of 16 bits; drawing widens them, so that sums cannot overflow.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Point<T> {
    pub x: T,
    pub y: T,
}

impl<T> Point<T> {
    pub const fn new(x: T, y: T) -> Self {
        Self { x, y }
    }
}

impl Point<i16> {
    /// The nearest point that is on the screen.
    pub fn on_screen(self) -> Self {
        Self::new(
            self.x.clamp(0, WIDTH as i16 - 1),
            self.y.clamp(0, HEIGHT as i16 - 1),
        )
    }
}

impl<T: Add<Output = T>> Add for Point<T> {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self::new(self.x + other.x, self.y + other.y)
    }
}

impl<T: Neg<Output = T>> Neg for Point<T> {
    type Output = Self;

    fn neg(self) -> Self {
        Self::new(-self.x, -self.y)
    }
}

impl<T: Sub<Output = T>> Sub for Point<T> {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self::new(self.x - other.x, self.y - other.y)
    }
}
