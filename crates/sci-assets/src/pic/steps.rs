//! Splits a chain of points into the commands that take the fewest bytes.
//!
//! One command stores all its steps the same way: in one byte, two or three.

use sci_format::pic::{self, Command, Stamp};
use sci_graphics::Point;

/// An opcode and a first point.
pub(super) const START_BYTES: usize = 4;

/// The fewest bytes that hold a step. The odd limits keep its first byte below the opcodes.
pub(super) fn step_bytes(step: Point) -> usize {
    match (step.x, step.y) {
        (-6..=7, -7..=7) => 1,
        (-128..=127, -111..=127) => 2,
        _ => 3,
    }
}

pub(super) fn stored(point: Point) -> pic::Point {
    pic::Point::new(point.x as i16, point.y as i16)
}

pub(super) fn lines(points: &[Point]) -> Vec<Command> {
    let command = |&(start, end): &(usize, usize)| {
        Command::Lines(
            points[start.saturating_sub(1)..end]
                .iter()
                .copied()
                .map(stored)
                .collect(),
        )
    };
    split(points, true).iter().map(command).collect()
}

pub(super) fn stamps(points: &[Point]) -> Vec<Command> {
    let stamp = |&point| Stamp {
        at: stored(point),
        texture: 0,
    };
    let command = |&(start, end): &(usize, usize)| {
        Command::Stamps(points[start..end].iter().map(stamp).collect())
    };
    split(points, false).iter().map(command).collect()
}

/// The ranges of points that each get a command. If they are `joined`, a command repeats the last
/// point of the one before.
fn split(points: &[Point], joined: bool) -> Vec<(usize, usize)> {
    // For each point and each size of step: the least bytes so far, and where that command began.
    let mut best = vec![[(START_BYTES, 0); 3]];
    let cheapest = |ways: &[(usize, usize); 3]| ways.iter().copied().min().unwrap_or_default();
    for at in 1..points.len() {
        let (before, needed) = (best[at - 1], step_bytes(points[at] - points[at - 1]));
        best.push(std::array::from_fn(|way| {
            let step = if way + 1 >= needed {
                way + 1
            } else {
                usize::MAX / 2
            };
            let go_on = (before[way].0.saturating_add(step), before[way].1);
            let restart = cheapest(&before).0 + START_BYTES + if joined { step } else { 0 };
            go_on.min((restart, at))
        }));
    }
    let (mut ranges, mut end) = (Vec::new(), points.len());
    while end > 0 {
        let start = cheapest(&best[end - 1]).1;
        ranges.push((start, end));
        end = start;
    }
    ranges.reverse();
    ranges
}
