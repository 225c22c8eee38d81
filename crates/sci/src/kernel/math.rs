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
    Binding::value("SinMult", |m, args| {
        Ok(Sines::of(m).multiply(args.signed(1), args.signed(0).into()))
    })
    .direct(),
    Binding::value("CosMult", |m, args| {
        Ok(Sines::of(m).multiply(args.signed(1), complement(args.signed(0))))
    })
    .direct(),
    Binding::value("SinDiv", |m, args| {
        Sines::of(m).divide(args.signed(1), args.signed(0).into())
    })
    .direct(),
    Binding::value("CosDiv", |m, args| {
        Sines::of(m).divide(args.signed(1), complement(args.signed(0)))
    })
    .direct(),
];

const SINE_STEP: i32 = 5;

/// The sine of every fifth degree, in parts of the last.
#[derive(Clone, Copy)]
struct Sines(&'static [i32; 19]);

/// As measured: that of 80 is two thousandths too large.
#[rustfmt::skip]
const SCI0_SINES: Sines = Sines(&[
    0, 87, 174, 259, 342, 423, 500, 574, 643, 707, 766, 819, 866, 906, 940, 966, 987, 996, 1000,
]);
#[rustfmt::skip]
const SCI1_SINES: Sines = Sines(&[
    0, 872, 1736, 2588, 3420, 4226, 5000, 5736, 6428, 7071, 7660, 8192, 8660, 9063, 9397, 9659,
    9848, 9962, 10000,
]);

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
fn get_distance(machine: &mut Machine, args: Args) -> Result<u16> {
    let (across, down) = displacement(args);
    let down = Sines::of(machine).divide(down, complement(args.signed(4)))? as i16;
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

/// The angle whose sine is this one's cosine.
fn complement(degrees: i16) -> i32 {
    i32::from(degrees) + 90
}

impl Sines {
    fn of(machine: &Machine) -> Self {
        match machine.profile().kernel >= KernelTable::Sci1 {
            true => SCI1_SINES,
            false => SCI0_SINES,
        }
    }

    /// On a straight line between the two nearest entries of the table.
    fn at(self, degrees: i32) -> i32 {
        let within_half_turn = degrees.rem_euclid(180);
        let acute = within_half_turn.min(180 - within_half_turn);
        let (index, rest) = ((acute / SINE_STEP) as usize, acute % SINE_STEP);
        let rise = self.0.get(index + 1).map_or(0, |next| next - self.0[index]);
        let size = self.0[index] + rise * rest / SINE_STEP;
        if degrees.rem_euclid(360) < 180 {
            size
        } else {
            -size
        }
    }

    /// Like [`Self::divide`], rounds toward zero and keeps the low 16 bits.
    fn multiply(self, number: i16, degrees: i32) -> u16 {
        (i32::from(number) * self.at(degrees) / self.at(90)) as u16
    }

    fn divide(self, number: i16, degrees: i32) -> Result<u16> {
        let quotient = (i32::from(number) * self.at(90)).checked_div(self.at(degrees));
        Ok(quotient.ok_or(Cause::DivisionByZero)? as u16)
    }
}
