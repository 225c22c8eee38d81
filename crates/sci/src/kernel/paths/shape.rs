//! Points, segments and polygons. Every test is exact.

pub type Point = (i64, i64);
pub type Segment = (Point, Point);

/// Scripts give this size to the picture.
const LAST_PIXEL: Point = (319, 189);

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Side {
    Outside,
    Edge,
    Inside,
}

/// Positive if the way from `a` by `b` to `c` turns clockwise on the screen, and 0 if it is straight.
pub fn turn(a: Point, b: Point, c: Point) -> i64 {
    (b.0 - a.0) * (c.1 - a.1) - (b.1 - a.1) * (c.0 - a.0)
}

pub fn distance_squared(a: Point, b: Point) -> i64 {
    (a.0 - b.0).pow(2) + (a.1 - b.1).pow(2)
}

pub fn lies_on((a, b): Segment, point: Point) -> bool {
    let between = |a: i64, b: i64, it| a.min(b) <= it && it <= a.max(b);
    between(a.0, b.0, point.0) && between(a.1, b.1, point.1) && turn(a, b, point) == 0
}

/// Whether each passes from one side of the other to its other side.
pub fn crosses(first: Segment, second: Segment) -> bool {
    let parts =
        |(a, b): Segment, (c, d): Segment| turn(a, b, c).signum() * turn(a, b, d).signum() < 0;
    parts(first, second) && parts(second, first)
}

/// How far along `first`, from 0 to 1, it touches or crosses `second`. Parallels never do.
pub fn meeting(first: Segment, second: Segment) -> Option<f64> {
    let sides = |(a, b): Segment, (c, d): Segment| (turn(a, b, c), turn(a, b, d));
    let ((from, to), others) = (sides(second, first), sides(first, second));
    let touches = |(a, b): (i64, i64)| a.signum() * b.signum() <= 0;
    (from != to && touches((from, to)) && touches(others)).then(|| from as f64 / (from - to) as f64)
}

pub fn along((a, b): Segment, fraction: f64) -> (f64, f64) {
    let between = |a: i64, b: i64| a as f64 + fraction * (b - a) as f64;
    (between(a.0, b.0), between(a.1, b.1))
}

pub fn rounded((x, y): (f64, f64)) -> Point {
    ((x + 0.5).floor() as i64, (y + 0.5).floor() as i64)
}

/// Whether both ends are on the same border of the picture.
pub fn is_on_border((a, b): Segment) -> bool {
    let shares = |a, b, last| a == b && (a == 0 || a == last);
    shares(a.0, b.0, LAST_PIXEL.0) || shares(a.1, b.1, LAST_PIXEL.1)
}

pub fn edges(corners: &[Point]) -> impl Iterator<Item = Segment> + '_ {
    let following = corners.iter().cycle().skip(1);
    corners.iter().copied().zip(following.copied())
}

/// Where the point halfway between the ends of a segment is.
pub fn side_of_middle(corners: &[Point], (from, to): Segment) -> Side {
    let point = (from.0 + to.0, from.1 + to.1);
    let mut is_inside = false;
    for (a, b) in edges(corners) {
        let (a, b) = ((2 * a.0, 2 * a.1), (2 * b.0, 2 * b.1));
        if lies_on((a, b), point) {
            return Side::Edge;
        }
        is_inside ^= (a.1 > point.1) != (b.1 > point.1) && (turn(a, b, point) > 0) == (b.1 > a.1);
    }
    if is_inside {
        Side::Inside
    } else {
        Side::Outside
    }
}
