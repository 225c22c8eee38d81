//! The menu bar and the status line.

use sci_format::selectors::{CLAIMED, MESSAGE, TYPE};
use sci_graphics::menu::{Item, ItemId, MenuBar, MenuKey, OpenMenu, Outcome};
use sci_graphics::text::TextStyle;
use sci_graphics::{Point, WHITE};

use super::library::SYSTEM_FONT;
use crate::host::{self, Input, InputKind, key};
use crate::kernel::Call::{self, Value, Void};
use crate::kernel::{Args, costs};
use crate::machine::Owner;
use crate::{Machine, Result};

pub const CALLS: &[(&str, Call)] = &[
    ("AddMenu", Void(add_menu)),
    ("SetMenu", Void(set_menu)),
    ("GetMenu", Value(get_menu)),
    ("MenuSelect", Value(menu_select)),
    ("DrawMenuBar", Void(draw_menu_bar)),
    ("DrawStatus", Void(draw_status)),
];

/// What `SetMenu` and `GetMenu` can reach of an item.
mod attribute {
    pub const SAID: u16 = 109;
    pub const TEXT: u16 = 110;
    pub const KEY: u16 = 111;
    pub const ENABLED: u16 = 112;
    pub const VALUE: u16 = 113;
}

/// The `type` of an event that stands for a parsed sentence.
const SAID_EVENT: u16 = 0x80;
/// What `MenuSelect` gives for an event that it leaves alone.
const NOT_FOR_MENUS: u16 = 0xffff;

fn add_menu(machine: &mut Machine, args: Args) -> Result<()> {
    let [title, items] = [0, 1].map(|index| machine.memory.string(args.get(index)));
    machine.kernel.graphics.menus.add(title, items);
    costs::add_menu(machine, args.get(1))
}

fn no_such_item(machine: &Machine, id: u16) -> Result<()> {
    machine.tolerate(|| format!("there is no menu item ${id:04x}"))
}

fn no_such_attribute(machine: &Machine, attribute: u16) -> Result<()> {
    machine.tolerate(|| format!("a menu item has no attribute {attribute}"))
}

/// Takes an item, then pairs of an attribute and its value.
fn set_menu(machine: &mut Machine, args: Args) -> Result<()> {
    for pair in args.skip(1).words().chunks(2).map(Args::new) {
        let Some(item) = machine.kernel.graphics.menus.item_mut(ItemId(args.get(0))) else {
            return no_such_item(machine, args.get(0));
        };
        let value = pair.get(1);
        match pair.get(0) {
            attribute::SAID => item.said = value,
            attribute::TEXT => {
                item.text = machine.memory.string(value).to_vec();
                item.text_address = value;
            }
            attribute::KEY => item.key = value,
            attribute::ENABLED => item.enabled = value != 0,
            attribute::VALUE => item.value = value,
            other => no_such_attribute(machine, other)?,
        }
    }
    Ok(())
}

fn get_menu(machine: &mut Machine, args: Args) -> Result<u16> {
    let id = ItemId(args.get(0));
    let Some(item) = machine.kernel.graphics.menus.item_mut(id) else {
        return no_such_item(machine, id.0).map(|()| 0);
    };
    Ok(match args.get(1) {
        attribute::SAID => item.said,
        attribute::TEXT if item.text_address == 0 => {
            let text = item.text.clone();
            let address = machine.allocate(text.len() + 1, Owner::Kernel)?;
            machine.memory.set_string(address, &text);
            set_menu(machine, Args::new(&[id.0, attribute::TEXT, address]))?;
            address
        }
        attribute::TEXT => item.text_address,
        attribute::KEY => item.key,
        attribute::ENABLED => item.enabled.into(),
        attribute::VALUE => item.value,
        other => no_such_attribute(machine, other).map(|()| 0)?,
    })
}

fn warn_without_menus(machine: &mut Machine) -> Result<()> {
    if !machine.kernel.graphics.menus.is_empty() {
        return Ok(());
    }
    machine.warn_of_difference("Sierra's interpreter needs an `AddMenu` before this call")
}

fn draw_menu_bar(machine: &mut Machine, args: Args) -> Result<()> {
    warn_without_menus(machine)?;
    machine.kernel.graphics.reports.status.clear();
    if args.get(0) == 0 {
        machine.screen().hide_menu_bar();
    } else {
        let (font, bar) = (
            machine.font(SYSTEM_FONT)?,
            machine.kernel.graphics.menus.clone(),
        );
        machine.screen().draw_menu_bar(&bar, &font);
    }
    machine.present()
}

fn draw_status(machine: &mut Machine, args: Args) -> Result<()> {
    if args.get(0) == 0 {
        return Ok(());
    }
    warn_without_menus(machine)?;
    let text = machine.memory.string(args.get(0)).to_vec();
    let font = machine.font(SYSTEM_FONT)?;
    let style = TextStyle::new(&font, args.get(1) as u8);
    let background = args.optional(2).map_or(WHITE, |colour| colour as u8);
    machine.screen().draw_status(&text, style, background);
    if machine.kernel.graphics.reports.status != text {
        machine.report(&text);
        machine.kernel.graphics.reports.status = text;
    }
    machine.present()
}

fn menu_select(machine: &mut Machine, args: Args) -> Result<u16> {
    let event = args.get(0);
    let (kind, message) = (machine.get(event, TYPE), machine.get(event, MESSAGE));
    let is_key = kind == InputKind::KeyDown.bit();
    let is_click = kind == InputKind::MouseDown.bit() && MenuBar::is_under(machine.point(event));
    let outcome = if is_click || (is_key && message == key::ESCAPE) {
        let pauses_sound = args.optional(1) != Some(0);
        choose(
            machine,
            is_click.then(|| machine.point(event)),
            pauses_sound,
        )?
    } else if is_key {
        find(machine, |item| item.has_key(message))
    } else if kind == SAID_EVENT {
        find(machine, |item| {
            item.said != 0 && machine.matches_word_string(item.said)
        })
    } else {
        None
    };
    if outcome.is_some() {
        machine.set(event, CLAIMED, 1);
    }
    Ok(match outcome {
        Some(Outcome::Chosen(id)) => id.0,
        Some(Outcome::Cancelled) => 0,
        None => NOT_FOR_MENUS,
    })
}

fn find(machine: &Machine, matches: impl Fn(&Item) -> bool) -> Option<Outcome> {
    let mut choices = machine.kernel.graphics.menus.choices();
    choices.find_map(|(id, item)| matches(item).then_some(Outcome::Chosen(id)))
}

/// Opens the menus, by a press of the mouse or else by the keyboard, until the player is done.
/// `None` if there are none.
fn choose(
    machine: &mut Machine,
    press: Option<Point>,
    pauses_sound: bool,
) -> Result<Option<Outcome>> {
    let mut bar = machine.kernel.graphics.menus.clone();
    if bar.is_empty() {
        return Ok(None);
    }
    let font = machine.font(SYSTEM_FONT)?;
    let menu = match press {
        Some(point) => OpenMenu::by_mouse(&mut bar, &font, point),
        None => OpenMenu::by_keyboard(&mut bar, &font),
    };
    let was_paused = pauses_sound.then(|| machine.host.sound().pause(true));
    let outcome = follow(machine, menu, press.is_some())?;
    if let Some(paused) = was_paused {
        machine.host.sound().pause(paused);
    }
    machine.kernel.graphics.menus = bar;
    let picture = machine.screen().shown().clone();
    machine.flash(&picture, 0)?;
    Ok(Some(outcome))
}

fn follow(machine: &mut Machine, mut menu: OpenMenu, dragging: bool) -> Result<Outcome> {
    let mut drawn = None;
    loop {
        if drawn != Some(menu.position()) {
            if drawn.is_none_or(|(before, _)| before != menu.position().0) {
                (menu.items().iter()).for_each(|item| machine.report(&item.text));
            }
            drawn = Some(menu.position());
            let picture = menu.picture(machine.screen());
            machine.flash(&picture, 0)?;
        }
        let input = machine.host.poll_input(InputKind::ANY)?;
        if dragging {
            menu.drag(point(
                input.map_or(machine.host.pointer(), |input| input.position),
            ));
        }
        match input {
            None => machine.host.wait(1)?,
            Some(input) => {
                if let Some(outcome) = respond(&mut menu, input, dragging) {
                    return Ok(outcome);
                }
            }
        }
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
