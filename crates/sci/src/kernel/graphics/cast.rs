//! Views and the objects that show them.

use sci_format::selectors::{CEL, DELETE, DOIT, LOOP, PRIORITY, SIGNAL, UNDER_BITS, VIEW, Y, Z};
use sci_graphics::{Actor, Point, Screen, Sheet, Sprite, Transition, signal};

use super::{LAST_SEEN, NOW_SEEN};
use crate::kernel::Call::{self, Value, Void};
use crate::kernel::{Args, costs};
use crate::{Machine, Result};

pub const CALLS: &[(&str, Call)] = &[
    ("Animate", Void(animate)),
    ("AddToPic", Void(add_to_pic)),
    ("DrawCel", Void(draw_cel)),
    ("SetNowSeen", Void(set_now_seen)),
    ("NumLoops", Value(num_loops)),
    ("NumCels", Value(num_cels)),
    ("CelWide", Value(|m, args| Ok(cel_size(m, args)?.0))),
    ("CelHigh", Value(|m, args| Ok(cel_size(m, args)?.1))),
];

/// As a priority for `AddToPic`: go by the object's y.
const AUTOMATIC: u16 = 0xffff;
const NO_VIEW: u16 = 0xffff;

impl Machine {
    /// How far an object is lifted off the ground.
    fn elevation(&mut self, object: u16) -> i32 {
        let has_z = self.kernel.graphics.has_z.unwrap_or_else(|| {
            let name = self.selector_names().get(usize::from(Z));
            name.is_none_or(|name| name == "z")
        });
        self.kernel.graphics.has_z = Some(has_z);
        let z = self.try_get(object, Z).filter(|_| has_z);
        z.map_or(0, |z| (z as i16).into())
    }

    fn place(&mut self, object: u16, sheet: &Sheet, [loop_number, cel]: [i32; 2]) -> Sprite {
        let position = self.point(object) - Point::new(0, self.elevation(object));
        Sprite::standing(sheet.cel(loop_number, cel), position, 0)
    }

    /// The cel that an object shows and where, with no priority yet.
    pub(super) fn sprite(&mut self, object: u16) -> Result<Sprite> {
        let sheet = self.view(self.get(object, VIEW))?;
        let numbers = [LOOP, CEL].map(|selector| self.number(object, selector));
        Ok(self.place(object, &sheet, numbers))
    }

    /// The objects of a list from back to front; equals keep their order.
    fn back_to_front(&mut self, list: u16) -> Result<Vec<u16>> {
        let mut objects = self.list_values(list)?;
        if let Some(value) = objects.iter().find(|&&value| !self.is_object(value)) {
            self.tolerate(|| format!("the list holds ${value:04x}, which is not an object"))?;
            objects.retain(|&value| self.is_object(value));
        }
        objects.sort_by_cached_key(|&object| (self.number(object, Y), self.elevation(object)));
        Ok(objects)
    }
}

fn animate(machine: &mut Machine, args: Args) -> Result<()> {
    let list = args.get(0);
    if args.get(1) != 0 {
        run_cycle(machine, list)?;
    }
    let objects = machine.back_to_front(list)?;
    let actors = objects.iter().map(|&object| read_actor(machine, object));
    let mut actors = actors.collect::<Result<Vec<_>>>()?;
    if let Some(transition) = machine.screen().animate(&mut actors) {
        play(machine, transition)?;
    }
    machine.present()?;
    for (&object, actor) in objects.iter().zip(&actors) {
        machine.set(object, SIGNAL, actor.signal);
        machine.set(object, UNDER_BITS, actor.beneath);
        machine.set_rect(object, LAST_SEEN, actor.last_seen);
    }
    costs::show_cast(machine, &actors);
    // One `delete` may dispose of another object, or ask for that.
    for &object in objects.iter().rev() {
        if machine.is_object(object) && machine.get(object, SIGNAL) & signal::DELETE != 0 {
            machine.send(object, DELETE, &[])?;
        }
    }
    Ok(())
}

/// Sends `doit` down the list as it is at each moment. An object that takes itself out ends it.
fn run_cycle(machine: &mut Machine, list: u16) -> Result<()> {
    // Refuses a list that runs in a circle.
    machine.list_nodes(list)?;
    let mut node = machine.first_node(list);
    while machine.is_node(node) {
        let object = machine.node_value(node);
        if machine.is_object(object) && machine.get(object, SIGNAL) & signal::FROZEN == 0 {
            machine.send(object, DOIT, &[])?;
        }
        node = if machine.is_node(node) {
            machine.next_node(node)
        } else {
            0
        };
    }
    Ok(())
}

/// Also brings the object's loop, cel, priority and place up to date.
fn read_actor(machine: &mut Machine, object: u16) -> Result<Actor> {
    let sheet = machine.view(machine.get(object, VIEW))?;
    let loop_number = valid_number(machine, object, LOOP, sheet.loop_count());
    let cel = valid_number(machine, object, CEL, sheet.cel_count(loop_number));
    let mut sprite = machine.place(object, &sheet, [loop_number, cel]);
    machine.set_rect(object, NOW_SEEN, sprite.rect());
    let signal = machine.get(object, SIGNAL);
    if signal & signal::FIXED_PRIORITY == 0 {
        let y = machine.number(object, Y);
        let priority = machine.screen().bands().priority_at(y);
        machine.set(object, PRIORITY, priority.into());
    }
    sprite.priority = machine.get(object, PRIORITY) as u8;
    Ok(Actor {
        sprite,
        signal,
        beneath: machine.get(object, UNDER_BITS),
        last_seen: machine.rect(object, LAST_SEEN),
    })
}

/// Games rely on both: a number past the end becomes 0, and a negative one shows the last.
fn valid_number(machine: &mut Machine, object: u16, selector: u16, count: usize) -> i32 {
    match machine.number(object, selector) {
        number if number < count as i32 => number,
        _ => {
            machine.set(object, selector, 0);
            0
        }
    }
}

fn play(machine: &mut Machine, mut transition: Transition) -> Result<()> {
    while let Some(frame) = transition.advance(machine.screen().shown()) {
        machine.flash(frame, 1)?;
    }
    Ok(())
}

/// Takes a list of objects, or else one cel: view, loop, cel, x, y, priority and control.
fn add_to_pic(machine: &mut Machine, args: Args) -> Result<()> {
    if args.len() > 1 {
        let cel = (machine.view(args.get(0))?).cel(args.number(1), args.number(2));
        let sprite = Sprite::standing(cel, args.point(3), 0);
        let screen = machine.screen();
        put(
            screen,
            sprite,
            args.number(4),
            args.get(5),
            args.ink_value(6),
        );
    } else if args.get(0) != 0 {
        for object in machine.back_to_front(args.get(0))? {
            let sprite = machine.sprite(object)?;
            let (y, priority) = (machine.number(object, Y), machine.get(object, PRIORITY));
            let control = Screen::base_control(machine.get(object, SIGNAL));
            put(machine.screen(), sprite, y, priority, control);
        }
    }
    machine.screen().set_pending(1);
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
        cel: (machine.view(args.get(0))?).cel(args.number(1), args.number(2)),
        corner: args.point(3),
        priority: args.optional(5).map_or(u8::MAX, |priority| priority as u8),
    };
    let mut canvas = machine.screen().canvas();
    canvas.sprite(&sprite);
    canvas.reveal(sprite.rect());
    machine.present()
}

fn set_now_seen(machine: &mut Machine, args: Args) -> Result<()> {
    let rect = machine.sprite(args.get(0))?.rect();
    machine.set_rect(args.get(0), NOW_SEEN, rect);
    Ok(())
}

fn num_loops(machine: &mut Machine, args: Args) -> Result<u16> {
    Ok(machine.view(machine.get(args.get(0), VIEW))?.loop_count() as u16)
}

fn num_cels(machine: &mut Machine, args: Args) -> Result<u16> {
    let sheet = machine.view(machine.get(args.get(0), VIEW))?;
    Ok(sheet.cel_count(machine.number(args.get(0), LOOP)) as u16)
}

fn cel_size(machine: &mut Machine, args: Args) -> Result<(u16, u16)> {
    if args.get(0) == NO_VIEW {
        return Ok((0, 0));
    }
    let cel = (machine.view(args.get(0))?).cel(args.number(1), args.number(2));
    Ok((cel.width, cel.height))
}
