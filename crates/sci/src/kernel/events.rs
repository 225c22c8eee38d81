//! Keyboard and mouse.

use sci_format::selectors::{MESSAGE, MODIFIERS, TYPE, X, Y};

use super::{Args, Call, sound};
use crate::host::{InputKind, key};
use crate::{Machine, Result};

pub const CALLS: &[(&str, Call)] = &[
    ("GetEvent", Call::Value(get_event)),
    ("MapKeyToDir", Call::Value(map_key_to_dir)),
    ("HaveMouse", Call::Value(|_, _| Ok(u16::MAX))),
    // There is no joystick, so its repeat rate is always 0.
    ("Joystick", Call::Value(|_, _| Ok(0))),
];

const NULL_EVENT: u16 = 0;
const DIRECTION_EVENT: u16 = 0x40;
/// By direction: stop, then clockwise from north.
const DIRECTION_KEYS: [u16; 9] = {
    use key::*;
    [CENTRE, UP, PAGE_UP, RIGHT, PAGE_DOWN, DOWN, END, LEFT, HOME]
};

/// `(GetEvent mask event)`: whether there was one. A null event still says where the pointer is.
fn get_event(machine: &mut Machine, args: Args) -> Result<u16> {
    let input = machine.host.poll_input(args.get(0))?;
    machine.end_sentence_event();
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
    for (selector, value) in [
        (TYPE, kind),
        (MESSAGE, message),
        (MODIFIERS, modifiers),
        (X, at.x as u16),
        (Y, at.y as u16),
    ] {
        machine.set(args.get(1), selector, value);
    }
    Ok(input.is_some().into())
}

/// `(MapKeyToDir event)`: makes a key of the keypad a direction, and gives the event.
fn map_key_to_dir(machine: &mut Machine, args: Args) -> Result<u16> {
    let event = args.get(0);
    let is_key = machine.get(event, TYPE) == InputKind::KeyDown.bit();
    let message = machine.get(event, MESSAGE);
    let direction = DIRECTION_KEYS
        .iter()
        .position(|&key| is_key && key == message);
    if let Some(direction) = direction {
        machine.set(event, TYPE, DIRECTION_EVENT);
        machine.set(event, MESSAGE, direction as u16);
    }
    Ok(event)
}
