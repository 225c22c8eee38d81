//! The kernel calls for the screen, and what they share. The drawing itself is in `sci-graphics`.

pub mod cast;
pub mod controls;
mod edition;
mod jump;
mod library;
pub mod menus;
pub mod movement;
pub mod pictures;
pub mod text;
pub mod windows;

use sci_format::bytes::Reader;
use sci_format::selectors::{
    BR_BOTTOM, BR_LEFT, BR_RIGHT, BR_TOP, LS_BOTTOM, LS_LEFT, LS_RIGHT, LS_TOP, NS_BOTTOM, NS_LEFT,
    NS_RIGHT, NS_TOP, X, Y,
};
use sci_graphics::menu::MenuBar;
use sci_graphics::{Handle, Plane, Point, Rect, Screen};

use super::{Args, Lifecycle};
use crate::{Fault, Machine, Result};

pub const LIFECYCLE: Lifecycle = Lifecycle {
    name: "graphics",
    save,
    restore,
    restart,
};

#[derive(Default)]
pub struct Graphics {
    /// Made when first needed, as many programs never draw.
    screen: Option<Screen>,
    library: library::Library,
    menus: MenuBar,
    caret: controls::Caret,
    reports: text::Reports,
    /// Whether selector 85 is `z`, which the first SCI0 games lack.
    has_z: Option<bool>,
}

impl Graphics {
    /// Frees a saved part of the screen, if there is one by this handle.
    pub fn discard(&mut self, handle: Handle) {
        if let Some(screen) = &mut self.screen {
            screen.discard(handle);
        }
    }
}

/// The selectors of a rectangle's left, top, right and bottom.
type Edges = [u16; 4];
/// Where an object is.
const NOW_SEEN: Edges = [NS_LEFT, NS_TOP, NS_RIGHT, NS_BOTTOM];
/// Where it was last shown.
const LAST_SEEN: Edges = [LS_LEFT, LS_TOP, LS_RIGHT, LS_BOTTOM];
/// The ground that it stands on.
const BASE: Edges = [BR_LEFT, BR_TOP, BR_RIGHT, BR_BOTTOM];

impl Machine {
    pub fn screen(&mut self) -> &mut Screen {
        let new = || Screen::new(edition::detect(&self.resources));
        self.kernel.graphics.screen.get_or_insert_with(new)
    }

    /// Hands the picture to the host, if it has changed.
    fn present(&mut self) -> Result<()> {
        if let Some(screen) = &mut self.kernel.graphics.screen
            && screen.take_changed()
        {
            self.host.present(screen.shown().pixels())?;
        }
        Ok(())
    }

    /// Shows a passing picture for some ticks.
    fn flash(&mut self, frame: &Plane, ticks: u64) -> Result<()> {
        self.host.present(frame.pixels())?;
        Ok(self.host.wait(ticks)?)
    }

    fn number(&self, object: u16, selector: u16) -> i32 {
        self.get_signed(object, selector).into()
    }

    fn set_number(&mut self, object: u16, selector: u16, value: i32) {
        self.set(object, selector, value as u16);
    }

    fn point(&self, object: u16) -> Point {
        Point::new(self.number(object, X), self.number(object, Y))
    }

    fn set_point(&mut self, object: u16, point: Point) {
        self.set_number(object, X, point.x);
        self.set_number(object, Y, point.y);
    }

    fn rect(&self, object: u16, edges: Edges) -> Rect {
        let [left, top, right, bottom] = edges.map(|edge| self.number(object, edge));
        Rect::new(left, top, right, bottom)
    }

    /// Does nothing to an object without such properties.
    fn set_rect(&mut self, object: u16, edges: Edges, rect: Rect) {
        let values = [rect.left, rect.top, rect.right, rect.bottom];
        for (edge, value) in edges.into_iter().zip(values) {
            self.try_set(object, edge, value as u16);
        }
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
    let graphics = &machine.kernel.graphics;
    let mut out = vec![graphics.screen.is_some().into()];
    if let Some(screen) = &graphics.screen {
        screen.write_state(&mut out);
    }
    graphics.menus.write(&mut out);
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
            machine.screen().read_state(reader)?;
        }
        MenuBar::read(reader)
    };
    let damaged = |error| Fault::new(format!("the saved game's screen is damaged: {error}"));
    machine.kernel.graphics.menus = read().map_err(damaged)?;
    Ok(())
}

fn restart(machine: &mut Machine) -> Result<()> {
    let graphics = &mut machine.kernel.graphics;
    if let Some(screen) = &mut graphics.screen {
        screen.reset();
    }
    graphics.menus = MenuBar::default();
    graphics.caret = controls::Caret::default();
    graphics.reports = text::Reports::default();
    Ok(())
}
