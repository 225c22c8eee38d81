//! What the kernel's own records take of Sierra's heap, headers included.

use sci_graphics::{Actor, signal};

use crate::machine::SIERRA_HEADER;
use crate::machine::sierra::Held;
use crate::{Machine, Result};

const MENU_BAR: usize = 36;
const MENU: usize = 26;
const MENU_ITEM: usize = 22;
const WINDOW: usize = 54;
const SOUND: usize = 30;
const CAST_MEMBER: usize = 32;

/// `items` is the text that `AddMenu` takes.
pub fn add_menu(machine: &mut Machine, items: u16) -> Result<()> {
    let items = machine.memory.string(items).split(|&it| it == b':').count();
    let menus = machine.heap.sierra.held();
    let menus = menus.filter(|it| matches!(it.0, Held::Menu(_))).count();
    let bar = if menus == 0 { MENU_BAR } else { 0 };
    machine.hold(Held::Menu(menus as u16), bar + MENU + MENU_ITEM * items)
}

pub fn open_window(machine: &mut Machine, window: u16, title: &[u8]) -> Result<()> {
    let title = match title.len() {
        0 => 0,
        length => SIERRA_HEADER + length + 1,
    };
    machine.hold(Held::Window(window), WINDOW + title)
}

pub fn close_window(machine: &mut Machine, window: u16) {
    machine.heap.sierra.let_go(Held::Window(window));
}

pub fn load_sound(machine: &mut Machine, object: u16) -> Result<()> {
    machine.hold(Held::Sound(object), SOUND)
}

pub fn drop_sound(machine: &mut Machine, object: u16) {
    machine.heap.sierra.let_go(Held::Sound(object));
}

/// Only those that move are recorded.
pub fn show_cast(machine: &mut Machine, actors: &[Actor]) {
    const STILL: u16 = signal::PARKED | signal::HIDE | signal::SCENERY;
    let members = actors.iter().filter(|it| it.signal & STILL == 0).count();
    machine.heap.sierra.set_cast(CAST_MEMBER * members);
}
