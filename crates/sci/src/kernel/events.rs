//! Keyboard and mouse.

use sci_format::profile::Target;
use sci_format::profile::fixed::{MESSAGE, MODIFIERS, TYPE, X, Y};

use super::{Args, Binding, Plan, parser, sound};
use crate::host::{Input, InputKind, key};
use crate::{Machine, Result};

pub const CALLS: &[Binding] = &[
    Binding::pausing_value("GetEvent", get_event),
    Binding::value("MapKeyToDir", map_key_to_dir),
    Binding::value("HaveMouse", |_, _| Ok(u16::MAX)),
    // There is no joystick, so its repeat rate is always 0.
    Binding::value("Joystick", |_, _| Ok(0)),
];

const NULL_EVENT: u16 = 0;
const DIRECTION_EVENT: u16 = 0x40;
/// By direction: stop, then clockwise from north.
const DIRECTION_KEYS: [u16; 9] = {
    use key::*;
    [CENTRE, UP, PAGE_UP, RIGHT, PAGE_DOWN, DOWN, END, LEFT, HOME]
};

/// `(GetEvent mask event)`: whether there was one. A null event still says where the pointer is.
fn get_event(machine: &mut Machine, args: Args) -> Result<Plan> {
    let event = args.get(1);
    Plan::poll_input(machine, args.get(0), move |machine, input| {
        fill_event(machine, event, input);
        Ok(Plan::give(input.is_some().into()))
    })
}

fn fill_event(machine: &mut Machine, event: u16, input: Option<Input>) {
    parser::end_sentence_event(machine);
    sound::deliver_cues(machine);
    let (kind, message, modifiers, at) = match input {
        Some(input) => (
            input.kind.bit(),
            input.message,
            input.modifiers,
            input.position,
        ),
        None => (
            NULL_EVENT,
            0,
            machine.host.modifiers(),
            machine.host.pointer(),
        ),
    };
    let at = super::graphics::pointer::confine(machine, at);
    for (selector, value) in [
        (TYPE, kind),
        (MESSAGE, message),
        (MODIFIERS, modifiers),
        (X, at.x as u16),
        (Y, at.y as u16),
    ] {
        machine.set_property(event, selector, value);
    }
}

/// `(MapKeyToDir event)`: makes a key of the keypad a direction, and gives the event.
fn map_key_to_dir(machine: &mut Machine, args: Args) -> Result<u16> {
    let event = args.get(0);
    let is_key = machine.property(event, TYPE) == InputKind::KeyDown.bit();
    let message = machine.property(event, MESSAGE);
    let direction = DIRECTION_KEYS
        .iter()
        .position(|&key| is_key && key == message);
    if let Some(direction) = direction {
        // The icon bar's generations still see the key in the event.
        let kind = match machine.profile().target >= Target::Sci1Middle {
            true => DIRECTION_EVENT | InputKind::KeyDown.bit(),
            false => DIRECTION_EVENT,
        };
        machine.set_property(event, TYPE, kind);
        machine.set_property(event, MESSAGE, direction as u16);
    }
    Ok(event)
}
