//! Views and the objects that show them.

use sci_format::profile::fixed::{
    CEL, DELETE, DOIT, Fixed, LOOP, PRIORITY, SIGNAL, UNDER_BITS, VIEW, Y, Z,
};
use sci_graphics::{Actor, Point, Screen, Sheet, Sprite, Transition, signal};

use super::{
    LAST_SEEN, NOW_SEEN, flash, library, number_of, point_of, present, rect_of, screen_of, set_rect,
};
use crate::kernel::{Args, Binding, Plan, costs, lists};
use crate::{Machine, Result};

pub const CALLS: &[Binding] = &[
    Binding::pausing_void("Animate", animate),
    Binding::void("AddToPic", add_to_pic),
    Binding::void("DrawCel", draw_cel),
    Binding::void("SetNowSeen", set_now_seen),
    Binding::value("NumLoops", num_loops),
    Binding::value("NumCels", num_cels),
    Binding::value("CelWide", |m, args| Ok(cel_size(m, args)?.0)),
    Binding::value("CelHigh", |m, args| Ok(cel_size(m, args)?.1)),
];

/// As a priority for `AddToPic`: go by the object's y.
const AUTOMATIC: u16 = 0xffff;
const NO_VIEW: u16 = 0xffff;

/// How far an object is lifted off the ground.
fn elevation(machine: &Machine, object: u16) -> i32 {
    let z = machine.optional_property(object, Z);
    z.map_or(0, |z| (z as i16).into())
}

fn place(machine: &Machine, object: u16, sheet: &Sheet, [loop_number, cel]: [i32; 2]) -> Sprite {
    let position = point_of(machine, object) - Point::new(0, elevation(machine, object));
    Sprite::standing(sheet.cel(loop_number, cel), position, 0)
}

/// The cel that an object shows and where, with no priority yet.
pub(super) fn sprite_of(machine: &mut Machine, object: u16) -> Result<Sprite> {
    let sheet = library::view(machine, machine.property(object, VIEW))?;
    let numbers = [LOOP, CEL].map(|selector| number_of(machine, object, selector));
    Ok(place(machine, object, &sheet, numbers))
}

/// The objects of a list from back to front; equals keep their order.
fn back_to_front(machine: &Machine, list: u16) -> Result<Vec<u16>> {
    let mut objects = lists::list_values(machine, list)?;
    if let Some(value) = objects.iter().find(|&&value| !machine.is_object(value)) {
        machine.tolerate(|| format!("the list holds ${value:04x}, which is not an object"))?;
        objects.retain(|&value| machine.is_object(value));
    }
    objects
        .sort_by_cached_key(|&object| (number_of(machine, object, Y), elevation(machine, object)));
    Ok(objects)
}

fn animate(machine: &mut Machine, args: Args) -> Result<Plan> {
    let list = args.get(0);
    if args.get(1) == 0 {
        return draw_cast(machine, list);
    }
    // Refuses a list that runs in a circle.
    lists::list_nodes(machine, list)?;
    let cycle = run_cycle(machine, lists::first_node(machine, list));
    Ok(cycle.then(move |machine, _| draw_cast(machine, list)))
}

/// Sends `doit` down the list as it is at each moment. An object that takes itself out ends it.
fn run_cycle(machine: &Machine, node: u16) -> Plan {
    if !lists::is_node(machine, node) {
        return Plan::done();
    }
    let object = lists::node_value(machine, node);
    let moves = machine.is_object(object) && machine.property(object, SIGNAL) & signal::FROZEN == 0;
    let turn = match moves {
        true => Plan::send(machine, object, DOIT, &[]),
        false => Plan::done(),
    };
    turn.then(move |machine, _| {
        Ok(match lists::is_node(machine, node) {
            true => run_cycle(machine, lists::next_node(machine, node)),
            false => Plan::done(),
        })
    })
}

fn draw_cast(machine: &mut Machine, list: u16) -> Result<Plan> {
    let objects = back_to_front(machine, list)?;
    let actors = objects.iter().map(|&object| read_actor(machine, object));
    let mut actors = actors.collect::<Result<Vec<_>>>()?;
    let transition = match screen_of(machine).animate(&mut actors) {
        Some(transition) => play(machine, transition)?,
        None => Plan::done(),
    };
    Ok(transition.then(move |machine, _| end_cycle(machine, objects, &actors)))
}

fn end_cycle(machine: &mut Machine, objects: Vec<u16>, actors: &[Actor]) -> Result<Plan> {
    present(machine)?;
    for (&object, actor) in objects.iter().zip(actors) {
        machine.set_property(object, SIGNAL, actor.signal);
        machine.set_property(object, UNDER_BITS, actor.beneath);
        set_rect(machine, object, LAST_SEEN, actor.last_seen);
    }
    costs::show_cast(machine, actors);
    Ok(delete_marked(machine, objects))
}

/// From the last to the first. One `delete` may dispose of another object, or ask for that.
fn delete_marked(machine: &Machine, mut objects: Vec<u16>) -> Plan {
    while let Some(object) = objects.pop() {
        if machine.is_object(object) && machine.property(object, SIGNAL) & signal::DELETE != 0 {
            let deletion = Plan::send(machine, object, DELETE, &[]);
            return deletion.then(|machine, _| Ok(delete_marked(machine, objects)));
        }
    }
    Plan::done()
}

/// Also brings the object's loop, cel, priority and place up to date.
fn read_actor(machine: &mut Machine, object: u16) -> Result<Actor> {
    let sheet = library::view(machine, machine.property(object, VIEW))?;
    let loop_number = valid_number(machine, object, LOOP, sheet.loop_count());
    let cel = valid_number(machine, object, CEL, sheet.cel_count(loop_number));
    let mut sprite = place(machine, object, &sheet, [loop_number, cel]);
    set_rect(machine, object, NOW_SEEN, sprite.rect());
    let signal = machine.property(object, SIGNAL);
    if signal & signal::FIXED_PRIORITY == 0 {
        let y = number_of(machine, object, Y);
        let priority = screen_of(machine).bands().priority_at(y);
        machine.set_property(object, PRIORITY, priority.into());
    }
    sprite.priority = machine.property(object, PRIORITY) as u8;
    Ok(Actor {
        sprite,
        signal,
        beneath: machine.property(object, UNDER_BITS),
        last_seen: rect_of(machine, object, LAST_SEEN),
    })
}

/// Games rely on both: a number past the end becomes 0, and a negative one shows the last.
fn valid_number(machine: &mut Machine, object: u16, selector: Fixed, count: usize) -> i32 {
    match number_of(machine, object, selector) {
        number if number < count as i32 => number,
        _ => {
            machine.set_property(object, selector, 0);
            0
        }
    }
}

fn play(machine: &mut Machine, mut transition: Transition) -> Result<Plan> {
    Ok(match transition.advance(screen_of(machine).shown()) {
        Some(frame) => flash(machine, frame, 1)?.then(|machine, _| play(machine, transition)),
        None => Plan::done(),
    })
}

/// Takes a list of objects, or else one cel: view, loop, cel, x, y, priority and control.
fn add_to_pic(machine: &mut Machine, args: Args) -> Result<()> {
    if args.len() > 1 {
        let cel = (library::view(machine, args.get(0))?).cel(args.number(1), args.number(2));
        let sprite = Sprite::standing(cel, args.point(3), 0);
        let screen = screen_of(machine);
        put(
            screen,
            sprite,
            args.number(4),
            args.get(5),
            args.ink_value(6),
        );
    } else if args.get(0) != 0 {
        for object in back_to_front(machine, args.get(0))? {
            let sprite = sprite_of(machine, object)?;
            let (y, priority) = (
                number_of(machine, object, Y),
                machine.property(object, PRIORITY),
            );
            let control = Screen::base_control(machine.property(object, SIGNAL));
            put(screen_of(machine), sprite, y, priority, control);
        }
    }
    screen_of(machine).set_pending(1);
    Ok(())
}

fn put(screen: &mut Screen, mut sprite: Sprite, y: i32, priority: u16, control: Option<u8>) {
    sprite.priority = match priority {
        AUTOMATIC => screen.bands().priority_at(y),
        _ => priority as u8,
    };
    screen.add_to_pic(&sprite, control);
}

fn draw_cel(machine: &mut Machine, args: Args) -> Result<()> {
    let sprite = Sprite {
        cel: (library::view(machine, args.get(0))?).cel(args.number(1), args.number(2)),
        corner: args.point(3),
        priority: args.optional(5).map_or(u8::MAX, |priority| priority as u8),
    };
    let mut canvas = screen_of(machine).canvas();
    canvas.sprite(&sprite);
    canvas.reveal(sprite.rect());
    present(machine)
}

fn set_now_seen(machine: &mut Machine, args: Args) -> Result<()> {
    let rect = sprite_of(machine, args.get(0))?.rect();
    set_rect(machine, args.get(0), NOW_SEEN, rect);
    Ok(())
}

fn num_loops(machine: &mut Machine, args: Args) -> Result<u16> {
    Ok(library::view(machine, machine.property(args.get(0), VIEW))?.loop_count() as u16)
}

fn num_cels(machine: &mut Machine, args: Args) -> Result<u16> {
    let sheet = library::view(machine, machine.property(args.get(0), VIEW))?;
    Ok(sheet.cel_count(number_of(machine, args.get(0), LOOP)) as u16)
}

fn cel_size(machine: &mut Machine, args: Args) -> Result<(u16, u16)> {
    if args.get(0) == NO_VIEW {
        return Ok((0, 0));
    }
    let cel = (library::view(machine, args.get(0))?).cel(args.number(1), args.number(2));
    Ok((cel.width, cel.height))
}
