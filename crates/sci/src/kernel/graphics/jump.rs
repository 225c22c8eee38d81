//! `SetJump`: the first step of a flight under gravity.
//!
//! The rules were fitted to the answers of Sierra's interpreter for generated jumps.

use sci_format::profile::fixed::{X_STEP, Y_STEP};

use crate::kernel::{Args, math};
use crate::{Machine, Result};

/// A jump to the right, in pixels and cycles.
#[derive(Clone, Copy)]
struct Flight {
    width: i64,
    /// How far the goal is above the start.
    climb: i64,
    gravity: i64,
}

impl Flight {
    /// How many times as fast it starts upwards as sideways. The line of that aim passes more than
    /// half the width above the goal, and at about twice the goal's height if that is higher.
    fn aim(self) -> Option<i64> {
        let height = (self.climb + self.width + self.width / 2).max(2 * self.climb);
        Some(height.checked_div(self.width)?.max(1))
    }

    /// The speeds sideways and upwards at which it falls from its aim onto the goal, if that takes
    /// it a pixel a cycle or more.
    fn arc(self) -> Option<(i64, i64)> {
        let aim = self.aim()?;
        let fall = aim * self.width - self.climb;
        let sideways = root(self.gravity * self.width.pow(2) / (2 * fall));
        (sideways > 0).then_some((sideways, aim * sideways))
    }

    /// Straight up, a little faster than it takes to reach the goal's height; or a plain drop.
    fn hop(self) -> (i64, i64) {
        let upwards = root(2 * self.gravity * self.climb.max(0));
        (0, upwards + i64::from(self.climb > 0))
    }
}

fn root(square: i64) -> i64 {
    math::root(square as u32).into()
}

/// `(SetJump mover dx dy gravity)`
pub(super) fn set_jump(machine: &mut Machine, args: Args) -> Result<()> {
    let [dx, dy, gravity] = [1, 2, 3].map(|index| i64::from(args.signed(index)));
    let flight = Flight {
        width: dx.abs(),
        climb: -dy,
        gravity: gravity.max(0),
    };
    let (sideways, upwards) = flight.arc().unwrap_or_else(|| flight.hop());
    machine.set_property(args.get(0), X_STEP, (sideways * dx.signum()) as u16);
    machine.set_property(args.get(0), Y_STEP, -upwards as u16);
    Ok(())
}
