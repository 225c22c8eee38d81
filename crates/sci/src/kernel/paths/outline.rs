//! The outline of polygons that overlap.

use std::collections::{BTreeMap, BTreeSet};

use super::shape::{self, Point, Segment};

pub fn outlines_meet(first: &[Point], second: &[Point]) -> bool {
    shape::edges(first).any(|a| shape::edges(second).any(|b| shape::meeting(a, b).is_some()))
}

/// Clockwise from the leftmost corner. Holes are filled.
pub fn around(polygons: &[Vec<Point>]) -> Vec<Point> {
    let neighbours = network(polygons);
    let Some(&start) = neighbours.keys().next() else {
        return polygons.concat();
    };
    let (mut walked, mut outline) = (BTreeSet::new(), Vec::new());
    let (mut behind, mut here) = ((start.0 - 1, start.1), start);
    loop {
        let bearing = |to: Point| ((to.1 - here.1) as f64).atan2((to.0 - here.0) as f64);
        // Turning back is the last resort.
        let sweep =
            |to: &Point| match (bearing(*to) - bearing(behind)).rem_euclid(std::f64::consts::TAU) {
                0.0 => f64::MAX,
                angle => angle,
            };
        let next = neighbours[&here]
            .iter()
            .min_by(|a, b| sweep(a).total_cmp(&sweep(b)));
        let Some(&next) = next.filter(|&&next| walked.insert((here, next))) else {
            return outline;
        };
        if outline.is_empty() || !shape::lies_on((behind, next), here) {
            outline.push(here);
        }
        (behind, here) = (here, next);
    }
}

/// Every edge, cut wherever another meets it.
fn network(polygons: &[Vec<Point>]) -> BTreeMap<Point, BTreeSet<Point>> {
    let edges: Vec<Segment> = polygons.iter().flat_map(|it| shape::edges(it)).collect();
    let mut cuts: Vec<Vec<Point>> = edges.iter().map(|edge| vec![edge.0, edge.1]).collect();
    for (index, &edge) in edges.iter().enumerate() {
        for (other_index, &other) in edges[..index].iter().enumerate() {
            if let Some(fraction) = shape::meeting(edge, other) {
                let point = shape::rounded(shape::along(edge, fraction));
                cuts[index].push(point);
                cuts[other_index].push(point);
            }
        }
    }
    let mut neighbours = BTreeMap::<Point, BTreeSet<Point>>::new();
    for (edge, mut points) in edges.into_iter().zip(cuts) {
        points.sort_by_key(|&point| (shape::distance_squared(edge.0, point), point));
        points.dedup();
        for pair in points.windows(2) {
            neighbours.entry(pair[0]).or_default().insert(pair[1]);
            neighbours.entry(pair[1]).or_default().insert(pair[0]);
        }
    }
    neighbours
}
