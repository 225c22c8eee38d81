//! Where ScummVM draws otherwise than Sierra's interpreter: the sides of windows and of menus, a
//! pixel to the left or right, and the dots of a menu's separators.

use sci_graphics::{Point, WIDTH};

const BLACK: &[u8] = &[0; 3];
const WHITE: &[u8] = &[0xff; 3];
/// The shortest straight line that counts as a side or a separator.
const MIN_LENGTH: i32 = 10;
/// How far from a side its own pixels and its shadow may lie.
const SIDE_WIDTH: i32 = 3;
/// A side does not show as a line beside a title or a chosen item, which is this tall.
const ROW_HEIGHT: i32 = 12;

/// Red, green and blue of each pixel.
#[derive(Clone, Copy)]
struct Screen<'a>(&'a [u8]);

/// Both screens must have the side or the separator, so a window that is missing is a difference.
pub fn is_on_frame(at: Point, screens: [&[u8]; 2]) -> bool {
    let screens = screens.map(Screen);
    screens.iter().all(|it| it.has_side_near(at)) || screens.iter().all(|it| it.has_separator(at))
}

impl Screen<'_> {
    fn pixel(&self, x: i32, y: i32) -> Option<&[u8]> {
        let (x, y) = (usize::try_from(x).ok()?, usize::try_from(y).ok()?);
        self.0
            .get(3 * (y * WIDTH + x)..)?
            .get(..3)
            .filter(|_| x < WIDTH)
    }

    /// A black line runs down from here, with a white one to one side of it.
    fn has_side_at(&self, x: i32, top: i32) -> bool {
        let is_line = |x, colour| (top..top + MIN_LENGTH).all(|y| self.pixel(x, y) == Some(colour));
        is_line(x, BLACK) && (is_line(x - 1, WHITE) || is_line(x + 1, WHITE))
    }

    fn has_side_near(&self, at: Point) -> bool {
        let tops = at.y - MIN_LENGTH - ROW_HEIGHT..=at.y + ROW_HEIGHT;
        (at.x - SIDE_WIDTH..=at.x + SIDE_WIDTH)
            .any(|x| tops.clone().any(|top| self.has_side_at(x, top)))
    }

    /// A row with black in it passes here, between two white ones.
    fn has_separator(&self, at: Point) -> bool {
        (at.x - MIN_LENGTH..=at.x + 1).any(|left| {
            let row = |y| (left..left + MIN_LENGTH).map(move |x| self.pixel(x, y));
            let is_white = |y| row(y).all(|it| it == Some(WHITE));
            is_white(at.y - 1) && is_white(at.y + 1) && !is_white(at.y)
        })
    }
}

#[cfg(test)]
mod tests {
    use sci_graphics::HEIGHT;

    use super::*;

    /// A grey screen with a white window in a black frame, whose right side is at `right`.
    fn window(right: usize) -> Vec<u8> {
        let level = |at: usize| match (at % WIDTH, at / WIDTH) {
            (x, 21..60) if (41..right).contains(&x) => 0xff,
            (x, 20..=60) if (40..=right).contains(&x) => 0,
            _ => 0x55,
        };
        (0..WIDTH * HEIGHT).flat_map(|at| [level(at); 3]).collect()
    }

    #[test]
    fn only_a_side_that_both_screens_have_is_excused() {
        let (ours, nearly, wider) = (window(200), window(201), window(210));
        assert!(is_on_frame(Point::new(201, 30), [&ours, &nearly]));
        assert!(!is_on_frame(Point::new(100, 30), [&ours, &nearly]));
        assert!(!is_on_frame(Point::new(201, 120), [&ours, &nearly]));
        assert!(!is_on_frame(Point::new(200, 30), [&ours, &wider]));
    }
}
