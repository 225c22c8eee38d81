//! The kernel calls for the screen, and what they share. The drawing itself is in `sci-graphics`.

pub mod avoider;
pub mod cast;
mod choosing;
pub mod controls;
mod jump;
mod library;
pub mod menus;
pub mod movement;
pub mod pictures;
pub mod text;
pub mod windows;

use sci_format::bytes::Reader;
use sci_format::profile::fixed::{
    BR_BOTTOM, BR_LEFT, BR_RIGHT, BR_TOP, Fixed, LS_BOTTOM, LS_LEFT, LS_RIGHT, LS_TOP, NS_BOTTOM,
    NS_LEFT, NS_RIGHT, NS_TOP, X, Y,
};
use sci_graphics::menu::MenuBar;
use sci_graphics::{Edition, Handle, Plane, Point, Rect, Screen};

use super::{Args, Lifecycle, Plan};
use crate::{Fault, Machine, Result};

pub const LIFECYCLE: Lifecycle = Lifecycle {
    name: "graphics",
    save,
    restore,
    restart,
};

#[derive(Default)]
struct State {
    /// Made when first needed, as many programs never draw.
    screen: Option<Screen>,
}

/// The selectors of a rectangle's left, top, right and bottom.
type Edges = [Fixed; 4];
/// Where an object is.
const NOW_SEEN: Edges = [NS_LEFT, NS_TOP, NS_RIGHT, NS_BOTTOM];
/// Where it was last shown.
const LAST_SEEN: Edges = [LS_LEFT, LS_TOP, LS_RIGHT, LS_BOTTOM];
/// The ground that it stands on.
const BASE: Edges = [BR_LEFT, BR_TOP, BR_RIGHT, BR_BOTTOM];

pub fn screen_of(machine: &mut Machine) -> &mut Screen {
    let edition = match machine.profile().quirks.first_drawing_rules {
        true => Edition::First,
        false => Edition::Revised,
    };
    let screen = &mut machine.kernel.of_mut::<State>().screen;
    screen.get_or_insert_with(|| Screen::new(edition))
}

/// Frees a saved part of the screen, if there is one by this handle.
pub fn discard(machine: &mut Machine, handle: Handle) {
    if let Some(screen) = &mut machine.kernel.of_mut::<State>().screen {
        screen.discard(handle);
    }
}

/// Hands the picture to the host, if it has changed.
fn present(machine: &mut Machine) -> Result<()> {
    if let Some(screen) = &mut machine.kernel.of_mut::<State>().screen
        && screen.take_changed()
    {
        (machine.host).present_with(screen.shown().pixels(), screen.palette())?;
    }
    Ok(())
}

/// Shows a passing picture for some ticks.
fn flash(machine: &mut Machine, frame: &Plane, ticks: u64) -> Result<Plan> {
    let palette = screen_of(machine).palette().clone();
    machine.host.present_with(frame.pixels(), &palette)?;
    Ok(Plan::wait(ticks))
}

fn number_of(machine: &Machine, object: u16, selector: Fixed) -> i32 {
    machine.signed_property(object, selector).into()
}

fn set_number(machine: &mut Machine, object: u16, selector: Fixed, value: i32) {
    machine.set_property(object, selector, value as u16);
}

fn point_of(machine: &Machine, object: u16) -> Point {
    Point::new(number_of(machine, object, X), number_of(machine, object, Y))
}

fn set_point(machine: &mut Machine, object: u16, point: Point) {
    set_number(machine, object, X, point.x);
    set_number(machine, object, Y, point.y);
}

fn rect_of(machine: &Machine, object: u16, edges: Edges) -> Rect {
    let [left, top, right, bottom] = edges.map(|edge| number_of(machine, object, edge));
    Rect::new(left, top, right, bottom)
}

/// Does nothing to an object without such properties.
fn set_rect(machine: &mut Machine, object: u16, edges: Edges, rect: Rect) {
    let values = [rect.left, rect.top, rect.right, rect.bottom];
    for (edge, value) in edges.into_iter().zip(values) {
        machine.try_set_property(object, edge, value as u16);
    }
}

impl Args<'_> {
    fn number(self, index: usize) -> i32 {
        self.signed(index).into()
    }

    /// An x followed by a y.
    fn point(self, index: usize) -> Point {
        Point::new(self.number(index), self.number(index + 1))
    }

    /// A y followed by an x.
    fn corner(self, index: usize) -> Point {
        Point::new(self.number(index + 1), self.number(index))
    }

    /// A colour, priority or control value, of which -1 means none.
    fn ink_value(self, index: usize) -> Option<u8> {
        let value = self.optional(index).map(|value| value as u8);
        value.filter(|&value| value != u8::MAX).map(|v| v & 15)
    }
}

/// A flag for whether there is a screen, its state if so, and the menus.
fn save(machine: &mut Machine) -> Vec<u8> {
    let screen = &machine.kernel.of::<State>().screen;
    let mut out = vec![screen.is_some().into()];
    if let Some(screen) = screen {
        screen.write_state(&mut out);
    }
    machine.kernel.of::<MenuBar>().write(&mut out);
    out
}

fn restore(machine: &mut Machine, data: &[u8]) -> Result<()> {
    restart(machine)?;
    if data.is_empty() {
        return Ok(());
    }
    let reader = &mut Reader::new(data);
    let mut read = || {
        if reader.u8()? != 0 {
            screen_of(machine).read_state(reader)?;
        }
        MenuBar::read(reader)
    };
    let damaged = |error| Fault::new(format!("the saved game's screen is damaged: {error}"));
    *machine.kernel.of_mut::<MenuBar>() = read().map_err(damaged)?;
    Ok(())
}

fn restart(machine: &mut Machine) -> Result<()> {
    if let Some(screen) = &mut machine.kernel.of_mut::<State>().screen {
        screen.reset();
    }
    *machine.kernel.of_mut() = MenuBar::default();
    *machine.kernel.of_mut() = controls::Caret::default();
    *machine.kernel.of_mut() = text::Reports::default();
    Ok(())
}
