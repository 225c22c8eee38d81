//! The menu bar and the status line.

use sci_format::profile::fixed::{CLAIMED, MESSAGE, TYPE};
use sci_graphics::menu::{Item, ItemId, MenuBar};
use sci_graphics::text::TextStyle;

use super::library::{self, SYSTEM_FONT};
use super::{choosing, point_of, present, screen_of, text};
use crate::host::{InputKind, key};
use crate::kernel::languages::as_shown;
use crate::kernel::{Args, Binding, Plan, costs, parser};
use crate::machine::Owner;
use crate::{Machine, Result};

pub const CALLS: &[Binding] = &[
    Binding::void("AddMenu", add_menu),
    Binding::void("SetMenu", set_menu),
    Binding::value("GetMenu", get_menu),
    Binding::pausing_value("MenuSelect", menu_select),
    Binding::void("DrawMenuBar", draw_menu_bar),
    Binding::void("DrawStatus", draw_status),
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
    machine.kernel.of_mut::<MenuBar>().add(title, items);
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
        let Some(item) = machine
            .kernel
            .of_mut::<MenuBar>()
            .item_mut(ItemId(args.get(0)))
        else {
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
    let Some(item) = machine.kernel.of_mut::<MenuBar>().item_mut(id) else {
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
    if !machine.kernel.of::<MenuBar>().is_empty() || machine.profile().drawing.later_queries {
        return Ok(());
    }
    machine.warn_of_difference("Sierra's interpreter needs an `AddMenu` before this call")
}

fn draw_menu_bar(machine: &mut Machine, args: Args) -> Result<()> {
    warn_without_menus(machine)?;
    machine.kernel.of_mut::<text::Reports>().status.clear();
    if args.get(0) == 0 {
        screen_of(machine).hide_menu_bar();
    } else {
        let (font, bar) = (
            library::font(machine, SYSTEM_FONT)?,
            machine.kernel.of::<MenuBar>().clone(),
        );
        screen_of(machine).draw_menu_bar(&bar, &font);
    }
    present(machine)
}

fn draw_status(machine: &mut Machine, args: Args) -> Result<()> {
    if args.get(0) == 0 {
        return Ok(());
    }
    warn_without_menus(machine)?;
    let text = as_shown(machine, machine.memory.string(args.get(0)), None);
    let font = library::font(machine, SYSTEM_FONT)?;
    let style = TextStyle::new(&font, args.get(1) as u8);
    let background = args
        .optional(2)
        .map_or(screen_of(machine).white(), |colour| colour as u8);
    screen_of(machine).draw_status(&text, style, background);
    if machine.kernel.of::<text::Reports>().status != text {
        text::report(machine, &text);
        machine.kernel.of_mut::<text::Reports>().status = text;
    }
    present(machine)
}

fn menu_select(machine: &mut Machine, args: Args) -> Result<Plan> {
    let event = args.get(0);
    let (kind, message) = (
        machine.property(event, TYPE),
        machine.property(event, MESSAGE),
    );
    let is_key = kind == InputKind::KeyDown.bit();
    let is_click =
        kind == InputKind::MouseDown.bit() && MenuBar::is_under(point_of(machine, event));
    let item = if is_click || (is_key && message == key::ESCAPE) {
        if !machine.kernel.of::<MenuBar>().is_empty() {
            let press = is_click.then(|| point_of(machine, event));
            let choosing = choosing::open(machine, press, args.optional(1) != Some(0))?;
            return Ok(choosing.map(move |machine, item| Ok(claim(machine, event, item))));
        }
        None
    } else if is_key {
        find(machine, |item| item.has_key(message))
    } else if kind == SAID_EVENT {
        find(machine, |item| {
            item.said != 0 && parser::matches_word_string(machine, item.said)
        })
    } else {
        None
    };
    let item = item.map_or(NOT_FOR_MENUS, |id| claim(machine, event, id.0));
    Ok(Plan::give(item))
}

fn claim(machine: &mut Machine, event: u16, item: u16) -> u16 {
    machine.set_property(event, CLAIMED, 1);
    item
}

fn find(machine: &Machine, matches: impl Fn(&Item) -> bool) -> Option<ItemId> {
    let mut choices = machine.kernel.of::<MenuBar>().choices();
    choices.find_map(|(id, item)| matches(item).then_some(id))
}
