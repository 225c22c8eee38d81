//! Flood fills.

use crate::planes::index;
use crate::{Ink, Layer, Planes, Point, Rect, SCREEN};

/// Spreads, never diagonally, over the blank pixels of the first plane that `ink` marks.
pub(super) fn fill(planes: &mut Planes, area: Rect, start: Point, mut ink: Ink) {
    let area = area.intersection(SCREEN);
    let white = planes.visual.mask();
    let (guide, blank) = match (ink.visual, ink.priority, ink.control) {
        (Some(colours), ..) if colours == [white; 2] => return,
        (None, Some(0), _) | (None, None, Some(0) | None) => return,
        (Some(_), ..) => (Layer::Visual, white),
        (None, Some(_), _) => (Layer::Priority, 0),
        (None, None, Some(_)) => (Layer::Control, 0),
    };
    if !area.contains(start) {
        return;
    }
    // A plane that is already right at the starting point is left alone everywhere.
    ink.priority = ink
        .priority
        .filter(|&p| Some(p) != planes.priority.get(start));
    ink.control = ink
        .control
        .filter(|&c| Some(c) != planes.control.get(start));

    // Painting a seed's span always changes it or a neighbour, even in a dither with white, so
    // this ends.
    let mut seeds = vec![start];
    while let Some(seed) = seeds.pop() {
        let pixels = planes.layer(guide).pixels();
        let is_blank = |x, y| pixels[index(Point::new(x, y))] == blank;
        if !is_blank(seed.x, seed.y) {
            continue;
        }
        let wall = |&x: &i32| !is_blank(x, seed.y);
        let left = (area.left..seed.x).rfind(wall).map_or(area.left, |x| x + 1);
        let right = (seed.x..area.right).find(wall).unwrap_or(area.right);
        for y in [seed.y - 1, seed.y + 1] {
            if (area.top..area.bottom).contains(&y) {
                let starts_span = |&x: &i32| is_blank(x, y) && (x == left || !is_blank(x - 1, y));
                seeds.extend((left..right).filter(starts_span).map(|x| Point::new(x, y)));
            }
        }
        planes.fill(Rect::new(left, seed.y, right, seed.y + 1), ink);
    }
}
