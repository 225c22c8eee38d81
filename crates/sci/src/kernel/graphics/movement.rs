//! Walking, turning and bumping into things.

use sci_format::selectors::{
    B_DI, B_I1, B_I2, B_INCR, B_MOVE_CNT, B_X_AXIS, CAN_BE_HERE, CLIENT, DOIT, DX, DY, HEADING,
    ILLEGAL_BITS, IS_BLOCKED, LOOP, LOOPER, MOVE_SPEED, MOVER, SIGNAL, VIEW, X, X_STEP, Y, Y_STEP,
};
use sci_graphics::{Edition, Layer, Layers, Point, PortId, Rect, signal};

use super::BASE;
use crate::kernel::Call::{self, Value, Void};
use crate::kernel::{Args, math};
use crate::{Machine, Result};

pub const CALLS: &[(&str, Call)] = &[
    ("BaseSetter", Void(base_setter)),
    ("CanBeHere", Value(can_be_here)),
    ("OnControl", Value(on_control)),
    ("CoordPri", Value(coord_pri)),
    ("DirLoop", Void(|m, args| face(m, args.get(0), args.get(1)))),
    ("InitBresen", Void(init_bresen)),
    ("DoBresen", Void(do_bresen)),
    ("DoAvoider", Value(do_avoider)),
    ("SetJump", Void(super::jump::set_jump)),
];

/// The loops of a view that walks.
mod facing {
    pub const RIGHT: u16 = 0;
    pub const LEFT: u16 = 1;
    pub const DOWN: u16 = 2;
    pub const UP: u16 = 3;
}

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

/// The base is as wide as the cel, and as deep as one step so that no wall is jumped.
fn base_setter(machine: &mut Machine, args: Args) -> Result<()> {
    let object = args.get(0);
    if machine.try_get(object, BASE[0]).is_some() {
        let bottom = machine.number(object, Y) + 1;
        let top = bottom - machine.number(object, Y_STEP);
        let base = Rect {
            top,
            bottom,
            ..machine.sprite(object)?.rect()
        };
        machine.set_rect(object, BASE, base);
    }
    Ok(())
}

fn values_under(machine: &mut Machine, rect: Rect, layer: Layer) -> u16 {
    let screen = machine.screen();
    let area = screen.port(PortId::PIC).clip(rect);
    screen.planes().layer(layer).values_in(area)
}

fn can_be_here(machine: &mut Machine, args: Args) -> Result<u16> {
    const UNTOUCHABLE: u16 = signal::INTANGIBLE | signal::HIDDEN;
    let object = args.get(0);
    let base = machine.rect(object, BASE);
    if values_under(machine, base, Layer::Control) & machine.get(object, ILLEGAL_BITS) != 0 {
        return Ok(0);
    }
    // Sierra's interpreter answers with these very bits.
    let untouchable = machine.get(object, SIGNAL) & UNTOUCHABLE;
    if untouchable != 0 {
        return Ok(untouchable);
    }
    // A parked actor is on the control plane already.
    let blocks = |&other: &u16| {
        other != object && machine.get(other, SIGNAL) & (UNTOUCHABLE | signal::PARKED) == 0 && {
            let other = machine.rect(other, BASE);
            let across = other.right > base.left && other.left < base.right;
            across && other.bottom > base.top && other.top < base.bottom
        }
    };
    Ok((!machine.list_values(args.get(1))?.iter().any(blocks)).into())
}

/// Takes the planes if it likes, and then a point or a rectangle.
fn on_control(machine: &mut Machine, args: Args) -> Result<u16> {
    let names_planes = !matches!(args.len(), 2 | 4);
    if !names_planes && machine.screen().edition() != Edition::First {
        machine
            .warn_of_difference("Sierra's interpreter takes the first argument for the plane")?;
    }
    let named = |&layer: &Layer| names_planes && Layers(args.get(0)).has(layer);
    let layer = Layer::ALL.into_iter().rfind(named);
    let layer = match names_planes {
        true => layer.unwrap_or(Layer::Visual),
        false => Layer::Control,
    };
    let args = args.skip(names_planes.into());
    let start = args.point(0);
    let end = if args.len() > 2 {
        args.point(2)
    } else {
        start + Point::new(1, 1)
    };
    Ok(values_under(
        machine,
        Rect::new(start.x, start.y, end.x, end.y),
        layer,
    ))
}

/// With 1 before a priority, works the other way.
fn coord_pri(machine: &mut Machine, args: Args) -> Result<u16> {
    let bands = machine.screen().bands();
    let priority = bands.priority_at(args.number(0));
    if let [1, _, ..] = args.words() {
        machine.warn_of_difference("Sierra's interpreter ignores the second argument, where ScummVM gives the first row of that priority")?;
    }
    Ok(priority.into())
}

fn face(machine: &mut Machine, object: u16, heading: u16) -> Result<()> {
    if machine.get(object, SIGNAL) & signal::FIXED_LOOP != 0 {
        return Ok(());
    }
    let way = match heading {
        45..=135 => facing::RIGHT,
        136..=224 => facing::DOWN,
        225..=315 => facing::LEFT,
        _ => facing::UP,
    };
    let is_sideways = matches!(way, facing::LEFT | facing::RIGHT);
    if is_sideways || machine.view(machine.get(object, VIEW))?.loop_count() > facing::UP.into() {
        machine.set(object, LOOP, way);
    }
    Ok(())
}

/// A straight walk in Bresenham's manner, which a mover keeps in its properties.
struct Course {
    /// The walk is longer in x than in y.
    along_x: bool,
    step: Point,
    /// One more pixel to the side, taken when the error is not negative.
    nudge: i32,
    error: i32,
    /// What is added to the error after a plain step, and after a nudged one.
    gains: [i32; 2],
}

impl Course {
    fn new(distance: Point, mut stride: Point) -> Self {
        let along_x = distance.x.abs() >= distance.y.abs();
        let turned = |p: Point| if along_x { p } else { Point::new(p.y, p.x) };
        let Point { x: far, y: aside } = turned(distance);
        let nudge = if aside < 0 { -1 } else { 1 };
        let step_for = |stride: Point| {
            let onward = if far < 0 {
                -turned(stride).x
            } else {
                turned(stride).x
            };
            Point::new(onward, (onward * aside).checked_div(far).unwrap_or(0))
        };
        // A diagonal walk slows down until it keeps to the shorter stride in y.
        while along_x && stride.x > stride.y.max(0) && (step_for(stride).y + nudge).abs() > stride.y
        {
            stride.x -= 1;
        }
        let step = step_for(stride);
        let gain = 2 * (step.x * aside - step.y * far) * nudge * far.signum();
        Self {
            along_x,
            step: turned(step),
            nudge,
            error: gain - far.abs(),
            gains: [gain, gain - 2 * far.abs()],
        }
    }

    fn read(machine: &Machine, mover: u16) -> Self {
        Self {
            along_x: machine.get(mover, B_X_AXIS) != 0,
            step: Point::new(machine.number(mover, DX), machine.number(mover, DY)),
            nudge: machine.number(mover, B_INCR),
            error: machine.number(mover, B_DI),
            gains: [B_I1, B_I2].map(|selector| machine.number(mover, selector)),
        }
    }

    fn write(&self, machine: &mut Machine, mover: u16) {
        for (selector, value) in [
            (B_X_AXIS, self.along_x.into()),
            (DX, self.step.x),
            (DY, self.step.y),
            (B_INCR, self.nudge),
            (B_DI, self.error),
            (B_I1, self.gains[0]),
            (B_I2, self.gains[1]),
        ] {
            machine.set_number(mover, selector, value);
        }
    }

    /// Where one step leads.
    fn advance(&mut self, from: Point, goal: Point) -> Point {
        let (left, stride, nudge) = match self.along_x {
            true => (goal.x - from.x, self.step.x, Point::new(0, self.nudge)),
            false => (goal.y - from.y, self.step.y, Point::new(self.nudge, 0)),
        };
        if left.abs() < stride.abs() {
            return goal;
        }
        let nudged = self.error >= 0;
        self.error += self.gains[usize::from(nudged)];
        from + self.step + if nudged { nudge } else { Point::default() }
    }
}

/// An object's steps, `factor` at a time.
fn stride(machine: &Machine, object: u16, factor: Option<u16>) -> Point {
    let scaled = |selector| {
        machine
            .get(object, selector)
            .wrapping_mul(factor.unwrap_or(1)) as i16
    };
    Point::new(scaled(X_STEP).into(), scaled(Y_STEP).into())
}

fn init_bresen(machine: &mut Machine, args: Args) -> Result<()> {
    let mover = args.get(0);
    let client = machine.get(mover, CLIENT);
    let Point { x, y } = machine.point(mover) - machine.point(client);
    let distance = Point::new((x as i16).into(), (y as i16).into());
    Course::new(distance, stride(machine, client, args.optional(1))).write(machine, mover);
    Ok(())
}

fn do_bresen(machine: &mut Machine, args: Args) -> Result<()> {
    let mover = args.get(0);
    let client = machine.get(mover, CLIENT);
    let mut waited = machine.number(mover, B_MOVE_CNT) + 1;
    if waited > machine.number(client, MOVE_SPEED) {
        waited = 0;
        take_step(machine, mover, client)?;
    }
    machine.set_number(mover, B_MOVE_CNT, waited);
    Ok(())
}

/// A step that `canBeHere` refuses is undone, with all else that it did to the client.
fn take_step(machine: &mut Machine, mover: u16, client: u16) -> Result<()> {
    if !machine.is_object(client) {
        return machine.tolerate(|| format!("{} has no client", machine.object_name(mover)));
    }
    let size = 2 * machine.properties(client).count();
    let before = machine.memory.bytes(client, size).to_vec();
    let mut course = Course::read(machine, mover);
    let next = course.advance(machine.point(client), machine.point(mover));
    machine.set_point(client, next);
    if machine.send(client, CAN_BE_HERE, &[])? != 0 {
        machine.set_number(mover, B_DI, course.error);
    } else if 2 * machine.properties(client).count() == size {
        machine.memory.set_bytes(client, &before);
        machine.set(
            client,
            SIGNAL,
            machine.get(client, SIGNAL) | signal::BLOCKED,
        );
    }
    Ok(())
}

/// Runs the client's mover and, if that is blocked, steps aside. The avoider's `heading` keeps
/// which way round it is going.
fn do_avoider(machine: &mut Machine, args: Args) -> Result<u16> {
    machine.warn_of_difference("the last SCI0 interpreter of Sierra's ignores this call")?;
    let avoider = args.get(0);
    let client = machine.get(avoider, CLIENT);
    if machine.get(client, MOVER) != 0 {
        machine.send(machine.get(client, MOVER), DOIT, &[])?;
    }
    let mover = machine.get(client, MOVER);
    if mover == 0 {
        return Ok(STRAIGHT as u16);
    }
    let mut turn = machine.get_signed(avoider, HEADING);
    if machine.send(client, IS_BLOCKED, &[])? == 0 {
        if turn != STRAIGHT {
            machine.set_signed(avoider, HEADING, STRAIGHT);
            face_goal(machine, client, mover)?;
        }
        return Ok(STRAIGHT as u16);
    }
    if turn == STRAIGHT {
        turn = [COMPASS_STEP, -COMPASS_STEP][machine.random.below(2) as usize];
        machine.set_signed(avoider, HEADING, turn);
    }
    let stride = stride(machine, client, args.optional(1));
    Ok(step_aside(machine, client, stride, turn)? as u16)
}

fn face_goal(machine: &mut Machine, client: u16, mover: u16) -> Result<()> {
    let [from, to] = [client, mover].map(|o| (machine.get_signed(o, X), machine.get_signed(o, Y)));
    let heading = math::heading(from, to);
    match machine.get(client, LOOPER) {
        0 => face(machine, client, heading),
        looper => machine.send(looper, DOIT, &[heading, client]).map(drop),
    }
}

/// Tries each way in turn from the client's heading on, and gives the first that is free.
fn step_aside(machine: &mut Machine, client: u16, stride: Point, turn: i16) -> Result<i16> {
    let start = machine.point(client);
    let first = machine.get_signed(client, HEADING) / COMPASS_STEP;
    let ways = COMPASS.len() as i16;
    for way in (0..ways).map(|tries| (first + tries * turn.signum()).rem_euclid(ways)) {
        let (x, y) = COMPASS[way as usize];
        machine.set_point(client, start + Point::new(x * stride.x, y * stride.y));
        if machine.send(client, CAN_BE_HERE, &[])? != 0 {
            return Ok(way * COMPASS_STEP);
        }
    }
    machine.set_point(client, start);
    Ok(STRAIGHT)
}
