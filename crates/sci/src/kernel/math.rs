//! Random numbers, roots, angles and distances. Angles are in degrees, clockwise from up.

use sci_format::kernel::KernelTable;

use super::{Args, Binding, Inline};
use crate::{Cause, Machine, Result};

pub const CALLS: &[Binding] = &[
    Binding::value("Random", random).direct(),
    Binding::value("Abs", |_, args| Ok(args.signed(0).unsigned_abs())).inline(Inline::Abs),
    Binding::value("Sqrt", |_, args| {
        Ok(root(args.signed(0).unsigned_abs().into()))
    })
    .direct(),
    Binding::value("GetAngle", get_angle).direct(),
    Binding::value("ATan", |_, args| Ok(angle(displacement(args)))).direct(),
    Binding::value("GetDistance", get_distance).direct(),
    Binding::value("SinMult", |_, args| {
        Ok(multiply(args.signed(1), sine(args.signed(0).into())))
    })
    .direct(),
    Binding::value("CosMult", |_, args| {
        Ok(multiply(args.signed(1), cosine(args.signed(0))))
    })
    .direct(),
    Binding::value("SinDiv", |_, args| {
        divide(args.signed(1), sine(args.signed(0).into()))
    })
    .direct(),
    Binding::value("CosDiv", |_, args| {
        divide(args.signed(1), cosine(args.signed(0)))
    })
    .direct(),
];

/// Sines and cosines are whole numbers of thousandths.
const ONE: i32 = 1000;
const SINE_STEP: i32 = 5;
/// The sine of every fifth degree, as measured: that of 80 is two thousandths too large.
const SINES: [i32; 19] = [
    0, 87, 174, 259, 342, 423, 500, 574, 643, 707, 766, 819, 866, 906, 940, 966, 987, 996, 1000,
];

/// By the highest bit of a number: the estimate from which Newton's method gives Sierra's roots.
const ROOT_ESTIMATES: [u32; 32] = [
    1, 2, 2, 4, 5, 7, 10, 14, 20, 28, 39, 55, 78, 111, 157, 222, 313, 443, 627, 886, 1254, 1773,
    2508, 3547, 5016, 7094, 10033, 14188, 20066, 28377, 40132, 56755,
];

/// Both ends are included. They may be signed or unsigned, and in either order.
fn random(machine: &mut Machine, args: Args) -> Result<u16> {
    let (low, high) = match *args.words() {
        [a, b, ..] if a <= b || (a as i16) <= b as i16 => (a, b),
        [a, b, ..] => (b, a),
        _ => return Ok(0),
    };
    if args.get(0) > args.get(1) {
        machine.warn_of_difference(
            "Sierra's interpreter always gives the second bound, as it takes the first for larger",
        )?;
    }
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

/// From the first point to the second, in 16 bits.
fn displacement(args: Args) -> (i16, i16) {
    let along = |axis| args.signed(axis + 2).wrapping_sub(args.signed(axis));
    (along(0), along(1))
}

fn get_angle(machine: &mut Machine, args: Args) -> Result<u16> {
    let (across, down) = displacement(args);
    Ok(match machine.profile().kernel >= KernelTable::Sci1 {
        true => angle((down.wrapping_neg(), across)),
        false => heading((0, 0), (across, down)),
    })
}

/// From the first axis toward the second, to the nearest degree.
fn angle((x, y): (i16, i16)) -> u16 {
    let degrees = f64::from(y).atan2(x.into()).to_degrees().round();
    (degrees as i16).rem_euclid(360) as u16
}

/// A fifth argument tilts the ground away from the viewer, which stretches vertical distances.
fn get_distance(_: &mut Machine, args: Args) -> Result<u16> {
    let (across, down) = displacement(args);
    let down = divide(down, cosine(args.signed(4)))? as i16;
    let square = |side: i16| u32::from(side.unsigned_abs()).pow(2);
    Ok(root(square(across) + square(down)))
}

/// Two steps only, so the result may be a little more than the root rounded down.
pub(super) fn root(square: u32) -> u16 {
    let step = |estimate: u32| (estimate + square / estimate) / 2;
    let estimate = square
        .checked_ilog2()
        .map(|bit| ROOT_ESTIMATES[bit as usize]);
    estimate.map_or(0, |estimate| step(step(estimate)) as u16)
}

/// On a straight line between the two nearest entries of the table.
fn sine(degrees: i32) -> i32 {
    let within_half_turn = degrees.rem_euclid(180);
    let acute = within_half_turn.min(180 - within_half_turn);
    let (index, rest) = ((acute / SINE_STEP) as usize, acute % SINE_STEP);
    let rise = SINES.get(index + 1).map_or(0, |next| next - SINES[index]);
    let size = SINES[index] + rise * rest / SINE_STEP;
    if degrees.rem_euclid(360) < 180 {
        size
    } else {
        -size
    }
}

fn cosine(degrees: i16) -> i32 {
    sine(i32::from(degrees) + 90)
}

/// Like [`divide`], rounds toward zero and keeps the low 16 bits.
fn multiply(number: i16, thousandths: i32) -> u16 {
    (i32::from(number) * thousandths / ONE) as u16
}

fn divide(number: i16, thousandths: i32) -> Result<u16> {
    let quotient = (i32::from(number) * ONE).checked_div(thousandths);
    Ok(quotient.ok_or(Cause::DivisionByZero)? as u16)
}
