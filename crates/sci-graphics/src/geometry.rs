//! Points and rectangles, wide enough that sums of scripts' 16-bit numbers cannot overflow.

pub use sci_format::geometry::{HEIGHT, WIDTH};

pub const SCREEN: Rect = Rect::new(0, 0, WIDTH as i32, HEIGHT as i32);
/// The screen below the status line.
pub const PIC_AREA: Rect = Rect { top: 10, ..SCREEN };

pub type Point = sci_format::geometry::Point<i32>;

/// The right column and the bottom row are outside it.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Rect {
    pub left: i32,
    pub top: i32,
    pub right: i32,
    pub bottom: i32,
}

impl Rect {
    pub const fn new(left: i32, top: i32, right: i32, bottom: i32) -> Self {
        Self {
            left,
            top,
            right,
            bottom,
        }
    }

    pub const fn sized(corner: Point, width: i32, height: i32) -> Self {
        Self::new(corner.x, corner.y, corner.x + width, corner.y + height)
    }

    /// The rectangle with these opposite corners, in either order.
    pub fn between(a: Point, b: Point) -> Self {
        Self::new(a.x.min(b.x), a.y.min(b.y), a.x.max(b.x), a.y.max(b.y))
    }

    /// The top left corner.
    pub const fn corner(self) -> Point {
        Point::new(self.left, self.top)
    }

    pub const fn width(self) -> i32 {
        self.right - self.left
    }

    pub const fn height(self) -> i32 {
        self.bottom - self.top
    }

    pub const fn is_empty(self) -> bool {
        self.right <= self.left || self.bottom <= self.top
    }

    pub fn contains(self, point: Point) -> bool {
        (self.left..self.right).contains(&point.x) && (self.top..self.bottom).contains(&point.y)
    }

    pub fn shifted(self, by: Point) -> Self {
        Self::sized(self.corner() + by, self.width(), self.height())
    }

    /// Larger by `margin` on every side.
    pub fn grown(self, margin: i32) -> Self {
        let (left, top) = (self.left - margin, self.top - margin);
        Self::new(left, top, self.right + margin, self.bottom + margin)
    }

    pub fn intersection(self, other: Self) -> Self {
        let (left, top) = (self.left.max(other.left), self.top.max(other.top));
        let (right, bottom) = (self.right.min(other.right), self.bottom.min(other.bottom));
        Self::new(left, top, right, bottom)
    }

    /// The smallest rectangle around both.
    pub fn hull(self, other: Self) -> Self {
        let (left, top) = (self.left.min(other.left), self.top.min(other.top));
        let (right, bottom) = (self.right.max(other.right), self.bottom.max(other.bottom));
        Self::new(left, top, right, bottom)
    }

    /// The point inside that is nearest to `point`.
    pub fn nearest(self, point: Point) -> Point {
        let x = point.x.min(self.right - 1).max(self.left);
        Point::new(x, point.y.min(self.bottom - 1).max(self.top))
    }
}
