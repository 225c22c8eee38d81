//! The window system's keys as DOS keystrokes.

use winit::event::KeyEvent;
use winit::keyboard::{Key, KeyCode, ModifiersState, NamedKey, PhysicalKey};

use crate::host::{Keystroke, key, modifier};

const FUNCTION_KEYS: [NamedKey; 10] = {
    use NamedKey::*;
    [F1, F2, F3, F4, F5, F6, F7, F8, F9, F10]
};

pub fn modifiers(state: ModifiersState) -> u16 {
    let bit = |held, bit| if held { bit } else { 0 };
    bit(state.shift_key(), modifier::SHIFT)
        | bit(state.control_key(), modifier::CTRL)
        | bit(state.alt_key(), modifier::ALT)
}

pub fn keystroke(event: &KeyEvent, modifiers: u16) -> Option<Keystroke> {
    let code = match &event.logical_key {
        Key::Named(named) => code_of(*named),
        Key::Character(text) => {
            // The layout has applied Shift already, and `text` has any accent that went before.
            let composed = event
                .text
                .as_ref()
                .filter(|_| modifiers & modifier::CTRL == 0);
            let character = composed.unwrap_or(text).chars().next()?;
            return Keystroke::typing_any(character, modifiers & !modifier::SHIFT);
        }
        _ => None,
    };
    let centre = (event.physical_key == PhysicalKey::Code(KeyCode::Numpad5)).then_some(key::CENTRE);
    let code = code.or(centre)?;
    // A second press of a direction stops the player's character, so those keys must not repeat.
    let stutters = event.repeat && (key::HOME..=key::PAGE_DOWN).contains(&code);
    (!stutters).then(|| Keystroke::new(code, modifiers))
}

fn code_of(named: NamedKey) -> Option<u16> {
    Some(match named {
        NamedKey::Enter => key::ENTER,
        NamedKey::Escape => key::ESCAPE,
        NamedKey::Tab => key::TAB,
        NamedKey::Backspace => key::BACKSPACE,
        NamedKey::Space => b' '.into(),
        NamedKey::Insert => key::INSERT,
        NamedKey::Delete => key::DELETE,
        NamedKey::Home => key::HOME,
        NamedKey::End => key::END,
        NamedKey::PageUp => key::PAGE_UP,
        NamedKey::PageDown => key::PAGE_DOWN,
        NamedKey::ArrowUp => key::UP,
        NamedKey::ArrowDown => key::DOWN,
        NamedKey::ArrowLeft => key::LEFT,
        NamedKey::ArrowRight => key::RIGHT,
        _ => {
            key::F1
                + 0x100
                    * FUNCTION_KEYS
                        .iter()
                        .position(|&function| function == named)? as u16
        }
    })
}
