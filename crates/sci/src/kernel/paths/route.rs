//! The shortest way round polygons, along the lines of sight between their corners.

use super::shape::{self, Point, Segment, Side};

/// Added for each corner on the border of the picture, where an actor would leave the room.
const BORDER_TOLL: u64 = 10_000;

/// In the order of their numbers.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Access {
    /// Walked round, unless the way starts or ends in it.
    Total,
    /// Entered and left at the nearest point.
    Nearest,
    Barred,
    /// All that is outside is barred.
    Contained,
}

#[derive(Debug, Clone)]
pub struct Obstacle {
    pub access: Access,
    pub corners: Vec<Point>,
}

impl Obstacle {
    /// `Inside` is the side that is closed.
    fn side_of_middle(&self, segment: Segment) -> Side {
        match (shape::side_of_middle(&self.corners, segment), self.access) {
            (Side::Inside, Access::Contained) => Side::Outside,
            (Side::Outside, Access::Contained) => Side::Inside,
            (side, _) => side,
        }
    }

    fn side(&self, point: Point) -> Side {
        self.side_of_middle((point, point))
    }

    /// The stretches of a way that are on the closed side, if it crosses no edge.
    fn closed_stretches(&self, way: Segment) -> impl Iterator<Item = Segment> {
        let touched = self.corners.iter().filter(|&&it| shape::lies_on(way, it));
        let mut stops: Vec<_> = touched.copied().chain([way.0, way.1]).collect();
        stops.sort_by_key(|&stop| shape::distance_squared(way.0, stop));
        let stretches = (1..stops.len()).map(move |index| (stops[index - 1], stops[index]));
        stretches.filter(|&stretch| self.side_of_middle(stretch) == Side::Inside)
    }

    fn blocks(&self, way: Segment) -> bool {
        shape::edges(&self.corners).any(|edge| shape::crosses(way, edge))
            || self.closed_stretches(way).next().is_some()
    }

    /// A pixel at or beside a place on the outline that is not closed.
    fn open_pixel(&self, place: (f64, f64)) -> Option<Point> {
        let (x, y) = (place.0.floor() as i64, place.1.floor() as i64);
        let around = [
            shape::rounded(place),
            (x, y),
            (x + 1, y),
            (x + 1, y + 1),
            (x, y + 1),
        ];
        around.into_iter().find(|&it| self.side(it) != Side::Inside)
    }

    /// The nearest point of the outline. No one is sent to the border of the picture.
    fn way_out(&self, point: Point) -> Option<Point> {
        let foot = |(a, b): Segment| {
            let reach = (point.0 - a.0) * (b.0 - a.0) + (point.1 - a.1) * (b.1 - a.1);
            let fraction = reach as f64 / shape::distance_squared(a, b).max(1) as f64;
            shape::along((a, b), fraction.clamp(0.0, 1.0))
        };
        let remoteness = |it: &(f64, f64)| {
            ((it.0 - point.0 as f64).powi(2) + (it.1 - point.1 as f64).powi(2)) as u64
        };
        let is_usable =
            |edge: &Segment| self.access == Access::Contained || !shape::is_on_border(*edge);
        let feet = shape::edges(&self.corners).filter(is_usable).map(foot);
        self.open_pixel(feet.min_by_key(remoteness)?)
    }

    /// Where a way first enters the closed side, and the square of the distance to there.
    fn first_contact(&self, way: Segment) -> Option<(i64, Point)> {
        let crossed = shape::edges(&self.corners).filter(|&edge| shape::crosses(way, edge));
        let crossing = crossed
            .filter_map(|edge| shape::meeting(way, edge))
            .min_by(f64::total_cmp);
        // Short of the first crossing, a way can enter only at a corner or at its start.
        let reach = crossing.unwrap_or(1.0);
        let length = (shape::distance_squared(way.0, way.1) as f64).sqrt();
        let touched = self
            .corners
            .iter()
            .copied()
            .filter(|&it| shape::lies_on(way, it));
        let enters = |&stop: &Point| {
            let is_reached = (shape::distance_squared(way.0, stop) as f64).sqrt() < reach * length;
            is_reached && self.is_closed_just_past(stop, way)
        };
        let stops = touched.chain([way.0]).filter(enters);
        let contacts = stops.chain(crossing.and_then(|it| self.open_pixel(shape::along(way, it))));
        contacts
            .map(|it| (shape::distance_squared(way.0, it), it))
            .min()
    }

    fn is_closed_just_past(&self, stop: Point, (from, to): Segment) -> bool {
        /// So fine a grid has a point between any two lines that scripts draw.
        const SCALE: i64 = 1 << 12;
        let scaled = |(x, y): Point| (x * SCALE, y * SCALE);
        let corners = self.corners.iter().copied().map(scaled).collect();
        let (x, y) = scaled(stop);
        Self { corners, ..*self }.side((x + to.0 - from.0, y + to.1 - from.1)) == Side::Inside
    }
}

/// Where an end of the way is moved to, out of the first obstacle that it is in, and which that is.
fn moved_out(obstacles: &[Obstacle], point: Point) -> (Point, Option<Access>) {
    let holder = obstacles.iter().find(|it| it.side(point) == Side::Inside);
    let moved = holder.and_then(|it| Some((it.way_out(point)?, Some(it.access))));
    moved.unwrap_or((point, None))
}

/// The points of the way, with its start. With `stops_at_contact`, as for the keyboard, the second is
/// where the straight line is first blocked. If there is no way, the start is given twice.
pub fn find(
    mut obstacles: Vec<Obstacle>,
    (start, goal): Segment,
    stops_at_contact: bool,
) -> Vec<Point> {
    if stops_at_contact {
        obstacles.retain(|it| it.access != Access::Total);
        let nearest = obstacles
            .iter_mut()
            .filter(|it| it.access == Access::Nearest);
        nearest.for_each(|it| it.access = Access::Total);
    }
    obstacles.retain(|it| match it.access {
        Access::Total => it.side(start) == Side::Outside && it.side(goal) == Side::Outside,
        // An actor that is well outside such a polygon is not held by it.
        Access::Contained => {
            let beside = [(0, 0), (0, 1), (0, -1), (1, 0), (-1, 0)];
            it.side(start) != Side::Inside
                || beside
                    .iter()
                    .any(|by| it.side((start.0 + by.0, start.1 + by.1)) != Side::Inside)
        }
        _ => true,
    });
    let ((mut first, _), (last, holder)) =
        (moved_out(&obstacles, start), moved_out(&obstacles, goal));
    let mut has_lead_in = first != start;
    if stops_at_contact && !has_lead_in {
        let contacts = obstacles
            .iter()
            .filter_map(|it| it.first_contact((start, last)));
        if let Some((_, contact)) = contacts.min() {
            (first, has_lead_in) = (contact, true);
        }
    }
    let mut way = Vec::from_iter(has_lead_in.then_some(start));
    match shortest(&obstacles, first, last) {
        Some(points) => {
            way.extend(points);
            way.extend((holder == Some(Access::Nearest)).then_some(goal));
        }
        None => way.resize(2, first),
    }
    way
}

/// `None` too if the two are the same.
fn shortest(obstacles: &[Obstacle], first: Point, last: Point) -> Option<Vec<Point>> {
    struct Stop {
        point: Point,
        cost: u64,
        previous: usize,
        is_settled: bool,
    }
    (first != last).then_some(())?;
    let length = |a, b| shape::distance_squared(a, b).isqrt() as u64;
    let corners = obstacles.iter().flat_map(|it| it.corners.iter().copied());
    let stop = |point| Stop {
        point,
        cost: u64::MAX,
        previous: 0,
        is_settled: false,
    };
    let others = corners.filter(|&it| it != first && it != last);
    let mut stops: Vec<_> = [first, last].into_iter().chain(others).map(stop).collect();
    stops[0].cost = 0;
    while !stops[1].is_settled {
        let open = stops
            .iter_mut()
            .enumerate()
            .filter(|(_, it)| !it.is_settled && it.cost != u64::MAX);
        let (index, nearest) = open.min_by_key(|(_, it)| it.cost + length(it.point, last))?;
        nearest.is_settled = true;
        let (from, so_far) = (nearest.point, nearest.cost);
        for to in stops.iter_mut().filter(|it| !it.is_settled && from != last) {
            let is_tolled = to.point != last && shape::is_on_border((to.point, to.point));
            let cost = so_far + length(from, to.point) + u64::from(is_tolled) * BORDER_TOLL;
            if cost < to.cost && !obstacles.iter().any(|it| it.blocks((from, to.point))) {
                (to.cost, to.previous) = (cost, index);
            }
        }
    }
    let backwards = std::iter::successors(Some(1), |&at| (at != 0).then(|| stops[at].previous));
    let mut way: Vec<_> = backwards.map(|at| stops[at].point).collect();
    way.reverse();
    Some(way)
}
