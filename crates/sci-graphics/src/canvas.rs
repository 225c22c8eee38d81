//! Drawing in the coordinates of one port.

use crate::surface::Surface;
use crate::text::{self, Align, TextStyle};
use crate::{Ink, Layers, Point, Port, Rect, Snapshot, Sprite};

/// Everything but text is clipped to the port.
#[derive(Debug)]
pub struct Canvas<'a> {
    pub(crate) surface: &'a mut Surface,
    pub port: &'a mut Port,
}

impl Canvas<'_> {
    pub fn fill(&mut self, rect: Rect, ink: Ink) {
        self.surface.planes.fill(self.port.clip(rect), ink);
    }

    /// Fills with the port's background.
    pub fn erase(&mut self, rect: Rect) {
        self.fill(rect, Ink::colour(self.port.background));
    }

    /// Draws the outermost pixels of `rect`.
    pub fn frame(&mut self, rect: Rect, colour: u8) {
        let Rect {
            left,
            top,
            right,
            bottom,
        } = rect;
        for side in [
            Rect::new(left, top, right, top + 1),
            Rect::new(left, bottom - 1, right, bottom),
            Rect::new(left, top, left + 1, bottom),
            Rect::new(right - 1, top, right, bottom),
        ] {
            self.fill(side, Ink::colour(colour));
        }
    }

    /// Turns each colour into its opposite.
    pub fn invert(&mut self, rect: Rect) {
        self.surface.planes.visual.invert(self.port.clip(rect));
    }

    /// The ends are moved into the port.
    pub fn line(&mut self, from: Point, to: Point, ink: Ink) {
        let [from, to] = [from, to].map(|end| self.port.bounds.nearest(end) + self.port.origin);
        self.surface.planes.line(from, to, ink);
    }

    pub fn sprite(&mut self, sprite: &Sprite) {
        sprite.draw(&mut self.surface.planes, self.port.origin, self.port.area());
    }

    /// One line of text, which leaves the pen at its end.
    pub fn text(&mut self, style: TextStyle, text: &[u8], corner: Point) {
        let visual = &mut self.surface.planes.visual;
        let width = style.draw(visual, text, corner + self.port.origin);
        // The pen is two words, as in a saved game.
        let [x, y] = [corner.x + width, corner.y].map(|n| i32::from(n as i16));
        self.port.pen = Point::new(x, y);
    }

    /// Text wrapped to the width of `rect`. It may run past the bottom.
    pub fn paragraph(&mut self, style: TextStyle, text: &[u8], rect: Rect, align: Align) {
        let mut top = rect.top;
        for line in text::wrap(style.font, text, rect.width()) {
            let indent = align.indent(rect.width() - text::width(style.font, line));
            self.text(style, line, Point::new(rect.left + indent, top));
            top += text::line_height(style.font);
        }
    }

    pub fn snapshot(&self, rect: Rect, layers: Layers) -> Snapshot {
        self.surface.planes.save(self.port.clip(rect), layers)
    }

    /// Lets the player see `rect`.
    pub fn show(&mut self, rect: Rect) {
        self.surface.show(self.port.clip(rect));
    }

    /// Like [`Self::show`], unless a new pic is waiting, which will bring this along.
    pub fn reveal(&mut self, rect: Rect) {
        if self.surface.pending == 0 {
            self.show(rect);
        }
    }
}
