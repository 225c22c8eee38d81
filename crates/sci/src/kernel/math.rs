//! Random numbers, roots, angles and distances. Angles are in degrees, clockwise from up.

use super::Args;
use super::Call::{self, Value};
use crate::{Cause, Machine, Result};

pub const CALLS: &[(&str, Call)] = &[
    ("Random", Value(random)),
    ("Abs", Value(|_, args| Ok(args.signed(0).unsigned_abs()))),
    (
        "Sqrt",
        Value(|_, args| Ok(args.signed(0).unsigned_abs().isqrt())),
    ),
    ("GetAngle", Value(get_angle)),
    ("GetDistance", Value(get_distance)),
    ("SinMult", Value(|_, args| Ok(multiply(args, f64::sin)))),
    ("CosMult", Value(|_, args| Ok(multiply(args, f64::cos)))),
    ("SinDiv", Value(|_, args| divide(args, f64::sin))),
    ("CosDiv", Value(|_, args| divide(args, f64::cos))),
];

/// Both ends are included. They may be signed or unsigned, and in either order.
fn random(machine: &mut Machine, args: Args) -> Result<u16> {
    let (low, high) = match *args.words() {
        [a, b, ..] if a <= b || (a as i16) <= b as i16 => (a, b),
        [a, b, ..] => (b, a),
        _ => return Ok(0),
    };
    let count = u32::from(high.wrapping_sub(low)) + 1;
    Ok(low.wrapping_add(machine.random.below(count) as u16))
}

/// The heading from one point to another. SCI0 only estimates it: it splits a quadrant into a
/// hundred parts in proportion to the two distances, then drops every tenth part.
pub fn heading(from: (i16, i16), to: (i16, i16)) -> u16 {
    let across = u32::from(from.0.abs_diff(to.0));
    let total = across + u32::from(from.1.abs_diff(to.1));
    let part = (100 * across).checked_div(total).unwrap_or(0);
    let parts = match (to.0 < from.0, to.1 > from.1) {
        (false, false) => part,
        (false, true) => 200 - part,
        (true, true) => 200 + part,
        (true, false) => 400 - part,
    };
    (parts - parts.div_ceil(10)) as u16
}

fn get_angle(_: &mut Machine, args: Args) -> Result<u16> {
    let point = |index| (args.signed(index), args.signed(index + 1));
    Ok(heading(point(0), point(2)))
}

fn radians(degrees: i16) -> f64 {
    f64::from(degrees) * std::f64::consts::PI / 180.0
}

/// Rounds toward zero, and keeps the low 16 bits.
fn truncate(value: f64) -> u16 {
    value as i32 as u16
}

/// A sixth argument tilts the ground away from the viewer, which stretches vertical distances.
/// Games pass their tilt as the fifth, where it has no effect.
fn get_distance(_: &mut Machine, args: Args) -> Result<u16> {
    let difference = |index| f64::from(args.signed(index)) - f64::from(args.signed(index + 2));
    let across = difference(0) as f32;
    let down = (difference(1) / radians(args.signed(5)).cos()).trunc() as f32;
    Ok(truncate((down * down + across * across).sqrt().into()))
}

fn multiply(args: Args, function: fn(f64) -> f64) -> u16 {
    truncate(f64::from(args.signed(1)) * function(radians(args.signed(0))))
}

fn divide(args: Args, function: fn(f64) -> f64) -> Result<u16> {
    /// Far below the sine of one degree, and far above the rounding error at a multiple of 180.
    const ZERO: f64 = 1e-4;
    let divisor = function(radians(args.signed(0)));
    if divisor.abs() < ZERO {
        return Err(Cause::DivisionByZero.into());
    }
    Ok(truncate(f64::from(args.signed(1)) / divisor))
}
