//! `DoAvoider`: walking round what is in the way.

use sci_format::profile::fixed::{CLIENT, DOIT, HEADING, IS_BLOCKED, LOOPER, MOVER, X, Y};
use sci_graphics::Point;

use super::movement::{ask_if_free, face, stride};
use super::{point_of, set_point};
use crate::kernel::{Args, Binding, Plan, math};
use crate::{Machine, Result};

pub const CALLS: &[Binding] = &[Binding::pausing_value("DoAvoider", do_avoider)];

/// As an avoider's heading, or as what `DoAvoider` gives: no detour.
const STRAIGHT: i16 = -1;
/// The eight ways to step, clockwise from north.
const COMPASS: [(i32, i32); 8] = [
    (0, -1),
    (1, -1),
    (1, 0),
    (1, 1),
    (0, 1),
    (-1, 1),
    (-1, 0),
    (-1, -1),
];
const COMPASS_STEP: i16 = 45;

/// Runs the client's mover and, if that is blocked, steps aside. The avoider's `heading` keeps
/// which way round it is going.
fn do_avoider(machine: &mut Machine, args: Args) -> Result<Plan> {
    if !machine.profile().drawing.later_queries {
        machine.warn_of_difference("the last SCI0 interpreter of Sierra's ignores this call")?;
    }
    let (avoider, factor) = (args.get(0), args.optional(1));
    let client = machine.property(avoider, CLIENT);
    let moving = match machine.property(client, MOVER) {
        0 => Plan::done(),
        mover => Plan::send(machine, mover, DOIT, &[]),
    };
    Ok(moving.then(move |machine, _| Ok(avoid(machine, avoider, client, factor))))
}

fn avoid(machine: &Machine, avoider: u16, client: u16, factor: Option<u16>) -> Plan {
    let mover = machine.property(client, MOVER);
    if mover == 0 {
        return Plan::give(STRAIGHT as u16);
    }
    let mut turn = machine.signed_property(avoider, HEADING);
    Plan::send(machine, client, IS_BLOCKED, &[]).then(move |machine, is_blocked| {
        match (is_blocked, turn) {
            (0, STRAIGHT) => return Ok(Plan::give(STRAIGHT as u16)),
            (0, _) => {
                machine.set_signed_property(avoider, HEADING, STRAIGHT);
                return Ok(face_goal(machine, client, mover)?.map(|_, _| Ok(STRAIGHT as u16)));
            }
            (_, STRAIGHT) => {
                turn = [COMPASS_STEP, -COMPASS_STEP][machine.random.below(2) as usize];
                machine.set_signed_property(avoider, HEADING, turn);
            }
            _ => {}
        }
        let detour = Detour {
            client,
            stride: stride(machine, client, factor),
            start: point_of(machine, client),
            first: machine.signed_property(client, HEADING) / COMPASS_STEP,
            turn: turn.signum(),
        };
        Ok(detour.step_aside(machine, 0))
    })
}

fn face_goal(machine: &mut Machine, client: u16, mover: u16) -> Result<Plan> {
    let [from, to] =
        [client, mover].map(|o| (machine.signed_property(o, X), machine.signed_property(o, Y)));
    let heading = math::heading(from, to);
    match machine.property(client, LOOPER) {
        0 => face(machine, client, heading).map(|()| Plan::done()),
        looper => Ok(Plan::send(machine, looper, DOIT, &[heading, client])),
    }
}

struct Detour {
    client: u16,
    start: Point,
    stride: Point,
    /// The way of the client's heading.
    first: i16,
    /// From one way to the next.
    turn: i16,
}

impl Detour {
    /// Tries each way in turn, and gives the heading of the first that is free.
    fn step_aside(self, machine: &mut Machine, tries: i16) -> Plan {
        let ways = COMPASS.len() as i16;
        if tries == ways {
            set_point(machine, self.client, self.start);
            return Plan::give(STRAIGHT as u16);
        }
        let way = (self.first + tries * self.turn).rem_euclid(ways);
        let (x, y) = COMPASS[way as usize];
        let step = Point::new(x * self.stride.x, y * self.stride.y);
        set_point(machine, self.client, self.start + step);
        ask_if_free(machine, self.client).then(move |machine, is_free| {
            Ok(match is_free {
                0 => self.step_aside(machine, tries + 1),
                _ => Plan::give((way * COMPASS_STEP) as u16),
            })
        })
    }
}
