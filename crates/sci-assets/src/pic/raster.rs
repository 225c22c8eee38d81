//! The pixels that lines and shapes consist of.

use sci_graphics::{Point, Rect};

pub(super) const WIDTH: usize = 320;
pub(super) const HEIGHT: usize = 190;
pub(super) const AREA: usize = WIDTH * HEIGHT;
/// A pic, in its own coordinates.
pub(super) const PICTURE: Rect = Rect::new(0, 0, WIDTH as i32, HEIGHT as i32);

/// Where a point inside the picture lies in a plane.
pub(super) fn index(point: Point) -> usize {
    point.y as usize * WIDTH + point.x as usize
}

pub(super) fn point(index: usize) -> Point {
    Point::new((index % WIDTH) as i32, (index / WIDTH) as i32)
}

/// The pixels beside, above and below one.
pub(super) fn neighbours(at: usize) -> impl Iterator<Item = usize> {
    let x = at % WIDTH;
    let (left, right) = ((x > 0).then(|| at - 1), (x + 1 < WIDTH).then_some(at + 1));
    let below = (at + WIDTH < AREA).then_some(at + WIDTH);
    [left, right, at.checked_sub(WIDTH), below]
        .into_iter()
        .flatten()
}

/// The pixels that the interpreter sets for a line, if the screen had no edge.
pub(super) fn line(from: Point, to: Point) -> impl Iterator<Item = Point> {
    let delta = to - from;
    let steps = i64::from(delta.x.abs().max(delta.y.abs()));
    let along = move |distance: i32, step: i64| {
        let moved = (2 * step * i64::from(distance.abs()) + steps) / (2 * steps).max(1);
        distance.signum() * moved as i32
    };
    (0..=steps).map(move |step| from + Point::new(along(delta.x, step), along(delta.y, step)))
}

/// The part of the lines through `points` that is inside the picture.
pub(super) fn path(points: &[Point]) -> Vec<usize> {
    let pixels = points.windows(2).flat_map(|ends| line(ends[0], ends[1]));
    pixels
        .filter(|&point| PICTURE.contains(point))
        .map(index)
        .collect()
}

fn span(y: i32, left: i32, right: i32) -> impl Iterator<Item = usize> {
    (left.max(0)..=right.min(PICTURE.right - 1)).map(move |x| index(Point::new(x, y)))
}

/// A closed path, and what it encloses an odd number of times.
pub(super) fn polygon(closed_path: &[Point]) -> Vec<usize> {
    let mut pixels = path(closed_path);
    for y in 0..PICTURE.bottom {
        let crossing = |ends: &[Point]| {
            let (from, delta) = (ends[0], ends[1] - ends[0]);
            let share = f64::from(y - from.y) / f64::from(delta.y);
            ((from.y <= y) != (ends[1].y <= y))
                .then(|| f64::from(from.x) + share * f64::from(delta.x))
        };
        let mut crossings: Vec<f64> = closed_path.windows(2).filter_map(crossing).collect();
        crossings.sort_by(f64::total_cmp);
        for ends in crossings.chunks_exact(2) {
            pixels.extend(span(y, ends[0].ceil() as i32, ends[1].floor() as i32));
        }
    }
    pixels
}

/// The ellipse that touches all sides of the box with these corners, or only its edge.
pub(super) fn ellipse(corner: Point, opposite: Point, edge_only: bool) -> Vec<usize> {
    let Rect {
        left,
        top,
        right,
        bottom,
    } = Rect::between(corner, opposite);
    let (width, height) = (f64::from(right - left + 1), f64::from(bottom - top + 1));
    // How many pixels a row is shorter than the box on either side.
    let inset = |y: i32| {
        let from_middle = f64::from(2 * y - top - bottom) / height;
        let inset = (width / 2.0 * (1.0 - (1.0 - from_middle * from_middle).sqrt())).round() as i32;
        if (top..=bottom).contains(&y) {
            inset.min((right - left) / 2)
        } else {
            right - left + 1
        }
    };
    let mut pixels = Vec::new();
    for y in top.max(0)..=bottom.min(PICTURE.bottom - 1) {
        let outer = inset(y);
        let inner = match edge_only {
            true => inset(y - 1).max(inset(y + 1)).max(outer + 1) - 1,
            false => (right - left) / 2,
        };
        pixels.extend(span(y, left + outer, (left + inner).min(right - outer)));
        pixels.extend(span(y, (right - inner).max(left + outer), right - outer));
    }
    pixels
}

#[cfg(test)]
mod tests {
    use sci_graphics::{Ink, Planes};

    use super::*;

    #[test]
    fn lines_are_the_interpreters() {
        let from = Point::new(50, 50);
        for to in (0..19 * 19).map(|n| Point::new(41 + n % 19, 41 + n / 19)) {
            let (mut theirs, mut ours) = (Planes::default(), Planes::default());
            theirs.line(from, to, Ink::colour(1));
            line(from, to).for_each(|point| ours.plot(point, Ink::colour(1)));
            assert!(theirs == ours, "the line to {to:?} differs");
        }
    }
}
