//! The kernel calls for the screen, and what they share. The drawing itself is in `sci-graphics`.

pub mod avoider;
pub mod cast;
mod choosing;
pub mod controls;
mod figures;
mod jump;
mod library;
pub mod menus;
pub mod movement;
pub mod palettes;
pub mod pictures;
pub mod pointer;
mod saving;
pub mod text;
pub mod windows;

use sci_format::profile::fixed::{
    BR_BOTTOM, BR_LEFT, BR_RIGHT, BR_TOP, Fixed, LS_BOTTOM, LS_LEFT, LS_RIGHT, LS_TOP, NS_BOTTOM,
    NS_LEFT, NS_RIGHT, NS_TOP, X, Y,
};
use sci_graphics::{Handle, Plane, Point, Rect, Screen};

pub use self::saving::LIFECYCLE;
use super::{Args, Plan};
use crate::{Machine, Result};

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
    if machine.kernel.of::<State>().screen.is_none() {
        machine.kernel.of_mut::<State>().screen = Some(first_screen(machine));
    }
    let screen = machine.kernel.of_mut::<State>().screen.as_mut();
    screen.expect("it has been made")
}

/// A first palette that is damaged is reported with the first pic.
#[cold]
fn first_screen(machine: &Machine) -> Screen {
    let mut screen = Screen::for_profile(machine.profile());
    if let Some(colours) = screen.colours()
        && let Ok(Some(palette)) = palettes::load(machine, palettes::FIRST_PALETTE)
    {
        colours.impose(&palette);
    }
    screen.show_colours();
    screen.take_changed();
    screen
}

/// Frees a saved part of the screen, if there is one by this handle.
pub fn discard(machine: &mut Machine, handle: Handle) {
    if let Some(screen) = &mut machine.kernel.of_mut::<State>().screen {
        screen.discard(handle);
    }
}

/// Hands the picture to the host, if it has changed.
fn present(machine: &mut Machine) -> Result<()> {
    let Some(screen) = &mut machine.kernel.of_mut::<State>().screen else {
        return Ok(());
    };
    screen.settle_colours();
    if screen.take_changed() {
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
        value.filter(|&value| value != u8::MAX)
    }
}
