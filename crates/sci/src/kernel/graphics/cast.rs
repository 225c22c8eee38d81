//! Views and the objects that show them.

use sci_format::profile::fixed::{
    CEL, DELETE, DOIT, Fixed, LOOP, PRIORITY, SIGNAL, UNDER_BITS, VIEW, Y,
};
use sci_graphics::{Actor, PortId, Rect, Scale, Screen, Transition, signal};

use super::figures::{Figure, elevation};
use super::{
    LAST_SEEN, NOW_SEEN, library, number_of, palettes, present, rect_of, screen_of, set_rect,
};
use crate::kernel::{Args, Binding, Plan, costs, lists};
use crate::{Machine, Result};

pub const CALLS: &[Binding] = &[
    Binding::pausing_void("Animate", animate),
    Binding::void("AddToPic", add_to_pic),
    Binding::void("DrawCel", draw_cel),
    Binding::void("SetNowSeen", set_now_seen),
    Binding::value("IsItSkip", is_it_skip),
    Binding::value("NumLoops", num_loops),
    Binding::value("NumCels", num_cels),
    Binding::value("CelWide", |m, args| Ok(cel_size(m, args)?.0)),
    Binding::value("CelHigh", |m, args| Ok(cel_size(m, args)?.1)),
];

/// As a priority for `AddToPic`: go by the object's y.
const AUTOMATIC: u16 = 0xffff;
const NO_VIEW: u16 = 0xffff;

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
    palettes::keep_varying(machine);
    let actors = objects.iter().map(|&object| read_actor(machine, object));
    let (mut actors, figures): (Vec<_>, Vec<_>) = actors.collect::<Result<_>>()?;
    colour_in(machine, &mut actors, &figures);
    let transition = match screen_of(machine).animate(&mut actors) {
        Some(transition) => play(machine, transition)?,
        None => Plan::done(),
    };
    Ok(transition.then(move |machine, _| end_cycle(machine, objects, &actors)))
}

/// The views' colours join the screen's in the order in which they are drawn.
fn colour_in(machine: &mut Machine, actors: &mut [Actor], figures: &[Figure]) {
    let bounds = screen_of(machine).port(PortId::PIC).bounds;
    let mut drawn: Vec<_> = (actors.iter_mut().zip(figures))
        .filter(|(actor, figure)| figure.sheet.palette().is_some() && actor.tier().is_some())
        .filter(|(actor, _)| !actor.sprite.rect().intersection(bounds).is_empty())
        .collect();
    drawn.sort_by_key(|(actor, _)| actor.tier());
    for (Actor { sprite, .. }, figure) in drawn {
        *sprite = figure.sprite(machine, sprite.corner, sprite.priority);
    }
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
fn read_actor(machine: &mut Machine, object: u16) -> Result<(Actor, Figure)> {
    let mut figure = Figure::of(machine, object)?;
    let Figure { sheet, pose, .. } = &mut figure;
    pose.loop_number = valid_number(machine, object, LOOP, sheet.loop_count());
    pose.cel_number = valid_number(machine, object, CEL, sheet.cel_count(pose.loop_number));
    figure.take_scale(machine, object);
    let place = figure.place(machine, object);
    let signal = machine.property(object, SIGNAL);
    let is_hidden = signal & (signal::HIDE | signal::SCENERY) == signal::HIDE;
    if !(is_hidden && figure.is_scaled(machine, object)) {
        set_rect(machine, object, NOW_SEEN, place);
    }
    if signal & signal::FIXED_PRIORITY == 0 {
        let y = number_of(machine, object, Y);
        let priority = screen_of(machine).bands().priority_at(y);
        machine.set_property(object, PRIORITY, priority.into());
    }
    let priority = machine.property(object, PRIORITY) as u8;
    let actor = Actor {
        sprite: figure.outline(machine, place.corner(), priority),
        signal,
        beneath: machine.property(object, UNDER_BITS),
        last_seen: rect_of(machine, object, LAST_SEEN),
    };
    Ok((actor, figure))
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
    let screen = screen_of(machine);
    if transition.advance(screen.shown()).is_none() {
        return Ok(Plan::done());
    }
    let (frame, palette) = transition.picture(screen.palette());
    machine.host.present_with(frame.pixels(), &palette)?;
    Ok(Plan::wait(1).then(|machine, _| play(machine, transition)))
}

/// Takes a list of objects, or else one cel: view, loop, cel, x, y, priority and control.
fn add_to_pic(machine: &mut Machine, args: Args) -> Result<()> {
    let priority_of = |machine: &mut Machine, y, priority| match priority {
        AUTOMATIC => screen_of(machine).bands().priority_at(y),
        _ => priority as u8,
    };
    // The views' colours wait with the pic.
    screen_of(machine).note_scenery();
    if args.len() > 1 {
        let figure = Figure::new(machine, args.get(0), args.number(1), args.number(2))?;
        let corner = figure.sheet.place(figure.pose, args.point(3)).corner();
        let priority = priority_of(machine, args.number(4), args.get(5));
        let sprite = figure.sprite(machine, corner, priority);
        screen_of(machine).add_to_pic(&sprite, args.ink_value(6));
    } else if args.get(0) != 0 {
        for object in back_to_front(machine, args.get(0))? {
            let mut figure = Figure::of(machine, object)?;
            figure.take_scale(machine, object);
            let place = figure.place(machine, object);
            if figure.is_scaled(machine, object) {
                set_rect(machine, object, NOW_SEEN, place);
            }
            let (y, priority) = (
                number_of(machine, object, Y),
                machine.property(object, PRIORITY),
            );
            let priority = priority_of(machine, y, priority);
            let sprite = figure.sprite(machine, place.corner(), priority);
            let control = Screen::base_control(machine.property(object, SIGNAL));
            screen_of(machine).add_to_pic(&sprite, control);
        }
    }
    Ok(())
}

/// After the priority comes a colour mapping, or else a scale in x and in y.
fn draw_cel(machine: &mut Machine, args: Args) -> Result<()> {
    let mut figure = Figure::new(machine, args.get(0), args.number(1), args.number(2))?;
    match (args.signed(6), args.optional(7)) {
        (x @ 1.., Some(y)) if figure.sheet.can_scale() => {
            figure.pose.scale = Scale { x, y: y as i16 }
        }
        _ => figure.pose.colouring = args.get(6),
    }
    let priority = args.optional(5).map_or(u8::MAX, |priority| priority as u8);
    let sprite = figure.sprite(machine, args.point(3), priority);
    let mut canvas = screen_of(machine).canvas();
    canvas.sprite(&sprite);
    canvas.reveal(sprite.rect());
    present(machine)
}

/// At full size: only drawing scales.
fn set_now_seen(machine: &mut Machine, args: Args) -> Result<()> {
    let rect = Figure::of(machine, args.get(0))?.place(machine, args.get(0));
    set_rect(machine, args.get(0), NOW_SEEN, rect);
    Ok(())
}

/// `(IsItSkip view loop cel y x)`: whether the cel is clear there, or at the nearest place on it.
fn is_it_skip(machine: &mut Machine, args: Args) -> Result<u16> {
    let cel = (library::view(machine, args.get(0))?).cel(args.number(1), args.number(2));
    let whole = Rect::new(0, 0, cel.width.into(), cel.height.into());
    let at = whole.nearest(args.corner(3));
    let pixel = cel.rows().nth(at.y as usize).map(|row| row[at.x as usize]);
    Ok(pixel.is_none_or(|colour| colour == cel.transparent).into())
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
