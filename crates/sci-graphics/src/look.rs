//! Cels at another size or in other colours.

use sci_format::view::Cel;

use crate::{HEIGHT, Mapping, Point, WIDTH};

/// In 128ths.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Scale {
    pub x: i16,
    pub y: i16,
}

const SCALE_BITS: u32 = 7;

impl Scale {
    pub const FULL: Self = Self::even(1 << SCALE_BITS);

    pub const fn even(both: i16) -> Self {
        Self { x: both, y: both }
    }

    /// The scale of a cel that is `depth` below the vanishing point, if it has the `nearest` scale
    /// at `full_depth`. It is rounded to whole rows of the cel.
    pub fn in_perspective(nearest: i16, height: u16, depth: i32, full_depth: i32) -> Self {
        let height = i64::from(height);
        let tallest = (i64::from(nearest) * height) >> SCALE_BITS;
        let depth = if depth == 0 { 1 } else { depth.into() };
        let rows = (tallest * depth).checked_div(full_depth.into());
        let scale = rows.and_then(|rows| (rows << SCALE_BITS).checked_div(height));
        Self::even(scale.map_or(nearest, |scale| scale as i16))
    }

    /// Rounds down.
    pub(crate) fn of(self, point: Point) -> Point {
        let scaled = |value: i32, scale: i16| (value * i32::from(scale)) >> SCALE_BITS;
        Point::new(scaled(point.x, self.x), scaled(point.y, self.y))
    }

    /// No larger than the screen.
    pub(crate) fn resize(self, cel: &Cel) -> Cel {
        let size = self.of(Point::new(cel.width.into(), cel.height.into()));
        let columns = samples(cel.width, size.x, WIDTH);
        let rows = samples(cel.height, size.y, HEIGHT);
        let pixel = |row: usize, column: usize| match size.x > 1 && size.y > 1 {
            true => cel
                .pixels
                .get(row * usize::from(cel.width) + column)
                .copied(),
            false => None,
        };
        let pixels =
            (rows.iter()).flat_map(|&row| columns.iter().map(move |&column| pixel(row, column)));
        Cel {
            width: columns.len() as u16,
            height: rows.len() as u16,
            pixels: pixels.map(|it| it.unwrap_or(cel.transparent)).collect(),
            ..*cel
        }
    }
}

/// Which of `old` pixels each of `new` shows. They are spread from the first to the last in 16-bit
/// fractions, and start at the fraction of their distance, or at a half if that is less.
fn samples(old: u16, new: i32, most: usize) -> Vec<usize> {
    const ONE: u64 = 1 << 16;
    let new = new.max(0) as u64;
    let last = u64::from(old.saturating_sub(1));
    let distance = last * ONE / new.saturating_sub(1).max(1);
    let first = if distance < ONE / 2 {
        ONE / 2
    } else {
        distance % ONE
    };
    let places = (0..new).map(|index| ((first + index * distance) / ONE).min(last) as usize);
    places.take(most).collect()
}

/// Each colour in the slot that it was given. The clear one moves to a slot that none has.
pub(crate) fn remap(cel: &Cel, mapping: &Mapping) -> Cel {
    let mut mapping = *mapping;
    let mut is_taken = [false; 256];
    for (_, slot) in (0..=u8::MAX)
        .zip(mapping)
        .filter(|it| it.0 != cel.transparent)
    {
        is_taken[usize::from(slot)] = true;
    }
    let transparent = is_taken.iter().position(|taken| !taken).unwrap_or(0) as u8;
    mapping[usize::from(cel.transparent)] = transparent;
    Cel {
        pixels: cel
            .pixels
            .iter()
            .map(|&it| mapping[usize::from(it)])
            .collect(),
        transparent,
        ..*cel
    }
}

/// Each of 16 colours as a checkerboard of the two that `pairs` has for it.
pub(crate) fn dither(cel: &Cel, pairs: &[u8; 16]) -> Cel {
    const CLEAR: u8 = u8::MAX;
    let rows = cel.rows().enumerate().flat_map(|(y, row)| {
        row.iter()
            .enumerate()
            .map(move |(x, &colour)| match colour == cel.transparent {
                true => CLEAR,
                false => pairs[usize::from(colour & 15)] >> (4 * ((x ^ y) & 1)) & 15,
            })
    });
    Cel {
        pixels: rows.collect(),
        transparent: CLEAR,
        ..*cel
    }
}
