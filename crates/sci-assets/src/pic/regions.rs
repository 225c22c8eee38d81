//! Decides which colour or dither each pixel of a plane is best drawn in.

use std::collections::VecDeque;

use super::program::INVISIBLE_DITHER;
use super::raster::{AREA, WIDTH, neighbours};
use crate::colour::Colour;

/// A smaller patch is cheaper as strokes than as an outline and a fill.
const MIN_REGION: usize = 24;

pub(super) fn shade(colour: Colour, at: usize) -> u8 {
    colour.at(at % WIDTH, at / WIDTH)
}

/// For each pixel, the colour of the flat or chequered region that it lies in, if any.
pub(super) fn regions(plane: &[u8], dithers: bool) -> Vec<Option<Colour>> {
    let mut labels = cores(plane, dithers);
    for patch in components(|at| labels[at])
        .into_iter()
        .filter(|patch| patch.len() < MIN_REGION)
    {
        patch.into_iter().for_each(|at| labels[at] = None);
    }
    spread(&mut labels, |colour, at| shade(colour, at) == plane[at]);
    labels
}

/// Labels the pixels of each flat or chequered square of four. The commoner colour wins a pixel.
fn cores(plane: &[u8], dithers: bool) -> Vec<Option<Colour>> {
    let square = |at: usize| {
        let (here, beside) = (plane[at], plane[at + 1]);
        let even = (at % WIDTH + at / WIDTH).is_multiple_of(2);
        let colour = if even {
            Colour::dither(here, beside)
        } else {
            Colour::dither(beside, here)
        };
        let usable = here == beside || dithers && colour != INVISIBLE_DITHER;
        (usable && plane[at + WIDTH] == beside && plane[at + WIDTH + 1] == here)
            .then_some((at, colour))
    };
    let corners = (0..AREA - WIDTH).filter(|at| at % WIDTH < WIDTH - 1);
    let squares: Vec<_> = corners.filter_map(square).collect();
    let mut counts = [0; 256];
    squares
        .iter()
        .for_each(|(_, colour)| counts[usize::from(colour.palette_byte())] += 1);
    let count = |colour: Colour| counts[usize::from(colour.palette_byte())];
    let mut labels = vec![None; AREA];
    for (corner, colour) in squares {
        for at in [corner, corner + 1, corner + WIDTH, corner + WIDTH + 1] {
            if labels[at].map(count) < Some(count(colour)) {
                labels[at] = Some(colour);
            }
        }
    }
    labels
}

/// Lets each label grow over the unlabelled pixels that `accept` it.
pub(super) fn spread(labels: &mut [Option<Colour>], accept: impl Fn(Colour, usize) -> bool) {
    let mut front: VecDeque<_> = (0..AREA).filter_map(|at| Some((at, labels[at]?))).collect();
    while let Some((at, colour)) = front.pop_front() {
        for next in neighbours(at) {
            if labels[next].is_none() && accept(colour, next) {
                labels[next] = Some(colour);
                front.push_back((next, colour));
            }
        }
    }
}

/// The groups of touching pixels that have the same label.
pub(super) fn components<T: PartialEq>(label: impl Fn(usize) -> Option<T>) -> Vec<Vec<usize>> {
    let (mut seen, mut groups) = (vec![false; AREA], Vec::new());
    for start in 0..AREA {
        let own = label(start);
        if own.is_none() || std::mem::replace(&mut seen[start], true) {
            continue;
        }
        let (mut group, mut done) = (vec![start], 0);
        while let Some(&at) = group.get(done) {
            done += 1;
            for next in neighbours(at) {
                if !seen[next] && label(next) == own {
                    seen[next] = true;
                    group.push(next);
                }
            }
        }
        groups.push(group);
    }
    groups
}
