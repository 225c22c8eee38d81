//! Walking, turning and bumping into things.

use sci_format::profile::fixed::{
    B_DI, B_I1, B_I2, B_INCR, B_MOVE_CNT, B_X_AXIS, CAN_BE_HERE, CANT_BE_HERE, CLIENT, DX, DY,
    ILLEGAL_BITS, LOOP, MOVE_DONE, MOVE_SPEED, SIGNAL, VIEW, X_LAST, X_STEP, Y, Y_LAST, Y_STEP,
};
use sci_graphics::{Edition, Layer, Layers, Point, PortId, Rect, signal};

use super::figures::Figure;
use super::{
    BASE, NOW_SEEN, library, number_of, point_of, rect_of, screen_of, set_number, set_point,
    set_rect,
};
use crate::kernel::{Args, Binding, Plan, lists};
use crate::{Machine, Result};

pub const CALLS: &[Binding] = &[
    Binding::void("BaseSetter", base_setter),
    Binding::value("CanBeHere", can_be_here),
    Binding::value("CantBeHere", obstacle),
    Binding::value("OnControl", on_control),
    Binding::value("CoordPri", coord_pri),
    Binding::void("DirLoop", |m, args| face(m, args.get(0), args.get(1))),
    Binding::void("InitBresen", init_bresen),
    Binding::pausing_void("DoBresen", do_bresen),
    Binding::void("SetJump", super::jump::set_jump),
];

const UNTOUCHABLE: u16 = signal::INTANGIBLE | signal::HIDDEN;

/// The loops of a view that walks.
mod facing {
    pub const RIGHT: u16 = 0;
    pub const LEFT: u16 = 1;
    pub const DOWN: u16 = 2;
    pub const UP: u16 = 3;
}

/// The base is as wide as the cel, or as a scaled one was last drawn, and as deep as one step so that no wall is jumped.
fn base_setter(machine: &mut Machine, args: Args) -> Result<()> {
    let object = args.get(0);
    if machine.optional_property(object, BASE[0]).is_some() {
        let bottom = number_of(machine, object, Y) + 1;
        let top = bottom - number_of(machine, object, Y_STEP);
        let figure = Figure::of(machine, object)?;
        let whole = match figure.is_scaled(machine, object) {
            true => rect_of(machine, object, NOW_SEEN),
            false => figure.place(machine, object),
        };
        set_rect(
            machine,
            object,
            BASE,
            Rect {
                top,
                bottom,
                ..whole
            },
        );
    }
    Ok(())
}

fn values_under(machine: &mut Machine, rect: Rect, layer: Layer) -> u16 {
    let screen = screen_of(machine);
    let area = screen.port(PortId::PIC).clip(rect);
    screen.planes().layer(layer).values_in(area)
}

fn can_be_here(machine: &mut Machine, args: Args) -> Result<u16> {
    // Sierra's interpreter answers with these very bits.
    let untouchable = machine.property(args.get(0), SIGNAL) & UNTOUCHABLE;
    Ok(if obstacle(machine, args)? == 0 {
        untouchable.max(1)
    } else {
        0
    })
}

/// The illegal control values under an object, or else the actor that is in its way, or else 0.
fn obstacle(machine: &mut Machine, args: Args) -> Result<u16> {
    let object = args.get(0);
    let base = rect_of(machine, object, BASE);
    let walls =
        values_under(machine, base, Layer::Control) & machine.property(object, ILLEGAL_BITS);
    if walls != 0 || machine.property(object, SIGNAL) & UNTOUCHABLE != 0 {
        return Ok(walls);
    }
    // A parked actor is on the control plane already.
    let blocks = |&other: &u16| {
        other != object
            && machine.property(other, SIGNAL) & (UNTOUCHABLE | signal::PARKED) == 0
            && {
                let other = rect_of(machine, other, BASE);
                let across = other.right > base.left && other.left < base.right;
                across && other.bottom > base.top && other.top < base.bottom
            }
    };
    let others = lists::list_values(machine, args.get(1))?;
    Ok(others.into_iter().find(blocks).unwrap_or(0))
}

/// Takes the planes if it likes, and then a point or a rectangle.
fn on_control(machine: &mut Machine, args: Args) -> Result<u16> {
    let names_planes = !matches!(args.len(), 2 | 4);
    if !names_planes
        && !machine.profile().drawing.later_queries
        && screen_of(machine).edition() != Edition::First
    {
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
    let is_later = machine.profile().drawing.later_queries;
    let bands = screen_of(machine).bands();
    let priority = bands.priority_at(args.number(0));
    if let [1, band, ..] = *args.words() {
        if is_later {
            return Ok(bands.start_of(band as u8) as u16);
        }
        machine.warn_of_difference("Sierra's interpreter ignores the second argument, where ScummVM gives the first row of that priority")?;
    }
    Ok(priority.into())
}

pub(super) fn face(machine: &mut Machine, object: u16, heading: u16) -> Result<()> {
    if machine.property(object, SIGNAL) & signal::FIXED_LOOP != 0 {
        return Ok(());
    }
    let is_first = machine.profile().drawing.first_views;
    let way = match heading {
        30..=150 if is_first => facing::RIGHT,
        210..=330 if is_first => facing::LEFT,
        45..=135 => facing::RIGHT,
        136..=224 => facing::DOWN,
        225..=315 => facing::LEFT,
        _ => facing::UP,
    };
    let is_sideways = matches!(way, facing::LEFT | facing::RIGHT);
    if is_sideways
        || library::view(machine, machine.property(object, VIEW))?.loop_count() > facing::UP.into()
    {
        machine.set_property(object, LOOP, way);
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
            along_x: machine.property(mover, B_X_AXIS) != 0,
            step: Point::new(number_of(machine, mover, DX), number_of(machine, mover, DY)),
            nudge: number_of(machine, mover, B_INCR),
            error: number_of(machine, mover, B_DI),
            gains: [B_I1, B_I2].map(|selector| number_of(machine, mover, selector)),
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
            set_number(machine, mover, selector, value);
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
pub(super) fn stride(machine: &Machine, object: u16, factor: Option<u16>) -> Point {
    let scaled = |selector| {
        machine
            .property(object, selector)
            .wrapping_mul(factor.unwrap_or(1)) as i16
    };
    Point::new(scaled(X_STEP).into(), scaled(Y_STEP).into())
}

fn init_bresen(machine: &mut Machine, args: Args) -> Result<()> {
    let mover = args.get(0);
    let client = machine.property(mover, CLIENT);
    let Point { x, y } = point_of(machine, mover) - point_of(machine, client);
    let distance = Point::new((x as i16).into(), (y as i16).into());
    Course::new(distance, stride(machine, client, args.optional(1))).write(machine, mover);
    Ok(())
}

fn do_bresen(machine: &mut Machine, args: Args) -> Result<Plan> {
    let mover = args.get(0);
    let client = machine.property(mover, CLIENT);
    let rules = machine.profile().drawing;
    if rules.reports_arrival {
        let signal = machine.property(client, SIGNAL) & !signal::BLOCKED;
        machine.set_property(client, SIGNAL, signal);
    }
    if rules.ignores_move_count {
        return take_step(machine, mover, client);
    }
    let waited = number_of(machine, mover, B_MOVE_CNT) + 1;
    if rules.reports_arrival && waited > number_of(machine, client, MOVE_SPEED) {
        // The mover may be gone once it has arrived.
        set_number(machine, mover, B_MOVE_CNT, 0);
        return take_step(machine, mover, client);
    }
    let (step, waited) = match waited > number_of(machine, client, MOVE_SPEED) {
        true => (take_step(machine, mover, client)?, 0),
        false => (Plan::done(), waited),
    };
    Ok(step.then(move |machine, _| {
        set_number(machine, mover, B_MOVE_CNT, waited);
        Ok(Plan::done())
    }))
}

/// Gives whether an actor can be where it is, by whichever question its game knows.
pub(super) fn ask_if_free(machine: &Machine, actor: u16) -> Plan {
    match machine.profile().selectors.has(CANT_BE_HERE) {
        true => Plan::send(machine, actor, CANT_BE_HERE, &[]).map(|_, it| Ok((it == 0).into())),
        false => Plan::send(machine, actor, CAN_BE_HERE, &[]),
    }
}

/// A step that the client refuses is undone, with all else that it did to the client.
fn take_step(machine: &mut Machine, mover: u16, client: u16) -> Result<Plan> {
    if !machine.is_object(client) {
        machine.tolerate(|| format!("{} has no client", machine.object_name(mover)))?;
        return Ok(Plan::done());
    }
    let size = 2 * machine.properties(client).count();
    let before = machine.memory.bytes(client, size).to_vec();
    let mut course = Course::read(machine, mover);
    let (from, goal) = (point_of(machine, client), point_of(machine, mover));
    let next = course.advance(from, goal);
    let reports = machine.profile().drawing.reports_arrival;
    if reports {
        machine.try_set_property(mover, X_LAST, from.x as u16);
        machine.try_set_property(mover, Y_LAST, from.y as u16);
    }
    set_point(machine, client, next);
    let asking = ask_if_free(machine, client);
    Ok(asking.then(move |machine, can_be_here| {
        if can_be_here != 0 {
            set_number(machine, mover, B_DI, course.error);
        } else if 2 * machine.properties(client).count() == size {
            machine.memory.set_bytes(client, &before);
            let signal = machine.property(client, SIGNAL) | signal::BLOCKED;
            machine.set_property(client, SIGNAL, signal);
        }
        Ok(match reports && next == goal {
            true => Plan::send(machine, mover, MOVE_DONE, &[]),
            false => Plan::done(),
        })
    }))
}
