//! Pictures as text, so that a test shows what it expects.

use sci_graphics::{Plane, Rect, WHITE};

/// A string a row: `.` for white, else the value as a hex digit.
pub fn sketch(plane: &Plane, rect: Rect) -> Vec<String> {
    let digit = |&value: &u8| match value {
        WHITE => '.',
        _ => char::from_digit(value.into(), 16).unwrap(),
    };
    let rows = plane.rows(rect);
    rows.map(|row| row.iter().map(digit).collect()).collect()
}
