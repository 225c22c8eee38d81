//! The polygons of a room, and ways round them.

mod outline;
mod route;
mod shape;

use sci_format::profile::fixed::{POINTS, SIZE, TYPE};

use self::route::{Access, Obstacle};
use self::shape::{Point, Side};
use super::{Args, Binding, lists, strings};
use crate::machine::memory::element;
use crate::{Fault, Machine, Result};

pub const CALLS: &[Binding] = &[
    Binding::value("AvoidPath", avoid_path),
    Binding::value("MergePoly", merge_polygons),
    Binding::value("Intersections", intersections),
];

/// Both coordinates of the point that ends a list of points.
const END: u16 = 0x7777;
/// The bit of a polygon's type which says that another stands in for it.
const MERGED: u16 = 0x10;
/// Several times what a room has. The time for a search grows with the cube.
const MAX_CORNERS: usize = 500;

fn point(x: u16, y: u16) -> Point {
    ((x as i16).into(), (y as i16).into())
}

fn points_at(machine: &Machine, address: u16) -> impl Iterator<Item = Point> {
    let word = move |index: u16| machine.memory.word(element(address, index));
    (0..=MAX_CORNERS as u16).map(move |index| point(word(2 * index), word(2 * index + 1)))
}

fn corners_of(machine: &Machine, polygon: u16) -> Vec<Point> {
    let points = points_at(machine, machine.property(polygon, POINTS));
    points
        .take(machine.property(polygon, SIZE).into())
        .collect()
}

fn check_count(corners: usize) -> Result<()> {
    match corners {
        ..=MAX_CORNERS => Ok(()),
        _ => Err(Fault::new(format!(
            "the polygons have more than {MAX_CORNERS} corners"
        ))),
    }
}

/// Each with its object.
fn obstacles_in(machine: &Machine, list: u16) -> Result<Vec<(u16, Obstacle)>> {
    let kinds = [
        Access::Total,
        Access::Nearest,
        Access::Barred,
        Access::Contained,
    ];
    let obstacle = |polygon: u16| {
        let access = *kinds.get(usize::from(machine.property(polygon, TYPE)))?;
        let corners = corners_of(machine, polygon);
        (!corners.is_empty()).then_some((polygon, Obstacle { access, corners }))
    };
    let polygons = lists::list_values(machine, list)?.into_iter();
    let obstacles: Vec<_> = polygons.filter_map(obstacle).collect();
    check_count(obstacles.iter().map(|it| it.1.corners.len()).sum())?;
    Ok(obstacles)
}

/// In a block that the script frees.
fn hand_over(machine: &mut Machine, points: &[Point]) -> Result<u16> {
    let block = machine.allocate_for_script(4 * (points.len() + 1))?;
    let words = points.iter().flat_map(|&(x, y)| [x as u16, y as u16]);
    for (index, word) in (0..).zip(words.chain([END, END])) {
        machine.memory.set_word(element(block, index), word);
    }
    Ok(block)
}

/// `(AvoidPath x y polygon)` says whether the point is in the polygon, and
/// `(AvoidPath x y toX toY list count [optimise])` gives a way.
fn avoid_path(machine: &mut Machine, args: Args) -> Result<u16> {
    let start = point(args.get(0), args.get(1));
    if args.len() == 3 {
        let side = shape::side_of_middle(&corners_of(machine, args.get(2)), (start, start));
        return Ok((side != Side::Outside).into());
    }
    let obstacles = obstacles_in(machine, args.get(4))?
        .into_iter()
        .map(|it| it.1);
    let ends = (start, point(args.get(2), args.get(3)));
    hand_over(
        machine,
        &route::find(obstacles.collect(), ends, args.optional(6) == Some(0)),
    )
}

/// `(MergePoly points list count)` gives the outline of a polygon and those in the list that it
/// overlaps, which are marked.
fn merge_polygons(machine: &mut Machine, args: Args) -> Result<u16> {
    let given = points_at(machine, args.get(0)).take_while(|it| it.0 != END.into());
    let mut merged = vec![given.collect::<Vec<_>>()];
    check_count(merged[0].len())?;
    for (polygon, Obstacle { access, corners }) in obstacles_in(machine, args.get(1))? {
        if access != Access::Contained
            && merged.iter().any(|it| outline::outlines_meet(it, &corners))
        {
            machine.set_property(polygon, TYPE, machine.property(polygon, TYPE) | MERGED);
            merged.push(corners);
        }
    }
    hand_over(machine, &outline::around(&merged))
}

/// `(Intersections x y toX toY words first last step results fromBehind)` counts where a line meets
/// a chain of points. Each result is x, y and the index of the point at which that link ends.
fn intersections(machine: &mut Machine, args: Args) -> Result<u16> {
    /// The bits of the word for x that are no flags, and the flag of a chain that is closed.
    const X_BITS: u16 = 0x1ff;
    const CLOSED: u16 = 0x2000;
    /// In lengths of the line, which is enough to leave the picture.
    const FAR: i64 = 320;
    let (mut from, to) = (
        point(args.get(0), args.get(1)),
        point(args.get(2), args.get(3)),
    );
    if args.get(9) != 0 {
        from = (
            from.0 + FAR * (from.0 - to.0),
            from.1 + FAR * (from.1 - to.1),
        );
    }
    let word = |index: u16| machine.memory.word(element(args.get(4), index));
    let mut chain: Vec<u16> = (args.get(5)..=args.get(6))
        .step_by(args.get(7).max(1).into())
        .collect();
    chain.extend((word(args.get(5)) & CLOSED != 0).then_some(args.get(5)));
    let corner = |index: u16| point(word(index) & X_BITS, word(index.wrapping_add(1)));
    let result = |link: &[u16]| {
        let fraction = shape::meeting((from, to), (corner(link[0]), corner(link[1])))?;
        let (x, y) = shape::rounded(shape::along((from, to), fraction));
        Some([x as u16, y as u16, link[1]])
    };
    let results: Vec<_> = chain.windows(2).filter_map(result).collect();
    if strings::is_buffer(machine, args.get(8))? {
        for (index, &word) in (0..=u16::MAX).zip(results.as_flattened()) {
            machine.memory.set_word(element(args.get(8), index), word);
        }
    }
    Ok(results.len() as u16)
}
