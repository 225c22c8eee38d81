//! The menus while the player is choosing from them, and the game stands still.

use std::sync::Arc;

use sci_format::font::Font;
use sci_graphics::Point;
use sci_graphics::menu::{MenuBar, MenuKey, OpenMenu, Outcome};

use super::library::{self, SYSTEM_FONT};
use super::{flash, screen_of, text};
use crate::host::{self, Input, InputKind, key};
use crate::kernel::Plan;
use crate::{Machine, Result};

/// The menu that is pulled down, and the item that is lit.
type Position = (Option<usize>, Option<usize>);

struct Choosing {
    bar: MenuBar,
    font: Arc<Font>,
    position: Position,
    drawn: Option<Position>,
    dragging: bool,
    /// How sound was before, if the menus have paused it.
    sound_was_paused: Option<bool>,
}

/// Opens the menus, by a press of the mouse or else by the keyboard, until the player is done.
/// Gives the item, or 0.
pub fn open(machine: &mut Machine, press: Option<Point>, pauses_sound: bool) -> Result<Plan> {
    let mut bar = machine.kernel.of::<MenuBar>().clone();
    let font = library::font(machine, SYSTEM_FONT)?;
    let position = match press {
        Some(point) => OpenMenu::by_mouse(&mut bar, &font, point).position(),
        None => OpenMenu::by_keyboard(&mut bar, &font).position(),
    };
    let choosing = Choosing {
        bar,
        font,
        position,
        drawn: None,
        dragging: press.is_some(),
        sound_was_paused: pauses_sound.then(|| machine.host.sound().pause(true)),
    };
    choosing.show(machine)
}

impl Choosing {
    fn menu(&mut self) -> OpenMenu<'_> {
        OpenMenu::at(&mut self.bar, &self.font, self.position)
    }

    fn show(mut self, machine: &mut Machine) -> Result<Plan> {
        let before = self.drawn.replace(self.position);
        if before == self.drawn {
            return self.listen(machine);
        }
        let menu = self.menu();
        if before.is_none_or(|(pulled_down, _)| pulled_down != menu.position().0) {
            (menu.items().iter()).for_each(|item| text::report(machine, &item.text));
        }
        let picture = menu.picture(screen_of(machine));
        Ok(flash(machine, &picture, 0)?.then(|machine, _| self.listen(machine)))
    }

    fn listen(mut self, machine: &mut Machine) -> Result<Plan> {
        Plan::poll_input(machine, InputKind::ANY, move |machine, input| {
            let dragging = self.dragging;
            let mut menu = self.menu();
            if dragging {
                let pointer = input.map_or(machine.host.pointer(), |input| input.position);
                menu.drag(point(pointer));
            }
            let outcome = input.and_then(|input| respond(&mut menu, input, dragging));
            self.position = menu.position();
            match (input, outcome) {
                (_, Some(outcome)) => self.close(machine, outcome),
                (Some(_), None) => self.show(machine),
                (None, None) => Ok(Plan::wait(1).then(|machine, _| self.show(machine))),
            }
        })
    }

    fn close(self, machine: &mut Machine, outcome: Outcome) -> Result<Plan> {
        if let Some(paused) = self.sound_was_paused {
            machine.host.sound().pause(paused);
        }
        *machine.kernel.of_mut() = self.bar;
        let item = match outcome {
            Outcome::Chosen(id) => id.0,
            Outcome::Cancelled => 0,
        };
        let picture = screen_of(machine).shown().clone();
        Ok(flash(machine, &picture, 0)?.map(move |_, _| Ok(item)))
    }
}

fn respond(menu: &mut OpenMenu, input: Input, dragging: bool) -> Option<Outcome> {
    let key = match (input.kind, input.message) {
        (InputKind::MouseUp, _) if dragging => return Some(menu.release()),
        (InputKind::KeyDown, key::ESCAPE) => MenuKey::Escape,
        _ if dragging => return None,
        (InputKind::MouseDown, _) => return menu.click(point(input.position)),
        (InputKind::KeyDown, key::ENTER) => MenuKey::Enter,
        (InputKind::KeyDown, key::LEFT) => MenuKey::Left,
        (InputKind::KeyDown, key::RIGHT) => MenuKey::Right,
        (InputKind::KeyDown, key::UP) => MenuKey::Up,
        (InputKind::KeyDown, key::DOWN) => MenuKey::Down,
        _ => return None,
    };
    menu.press_key(key)
}

fn point(position: host::Point) -> Point {
    Point::new(position.x.into(), position.y.into())
}
