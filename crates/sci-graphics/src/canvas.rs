//! Drawing in the coordinates of one port.

use crate::surface::Surface;
use crate::text::{Align, TextStyle};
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

    /// Turns each colour into its opposite; after SCI0, the port's two into each other.
    pub fn invert(&mut self, rect: Rect) {
        let (visual, area) = (&mut self.surface.planes.visual, self.port.clip(rect));
        match self.surface.rules.later_windows {
            true => visual.exchange(area, self.port.colour, self.port.background),
            false => visual.invert(area),
        }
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
        self.port.pen = in_words(corner + Point::new(width, 0));
    }

    /// Text wrapped to the width of `rect`. It may run past the bottom.
    pub fn paragraph(&mut self, style: TextStyle, text: &[u8], rect: Rect, align: Align) {
        let Surface {
            planes, typography, ..
        } = &mut *self.surface;
        let mut top = rect.top;
        for mut line in typography.lines(style.font, text, rect.width()) {
            let mut pen = Point::new(rect.left + align.indent(rect.width() - line.width), top);
            for (run, choice) in typography.runs(line.text, &mut line.start) {
                let style = TextStyle {
                    font: choice.font.unwrap_or(style.font),
                    colour: choice.colour.unwrap_or(style.colour),
                    ..style
                };
                pen.x += style.draw(&mut planes.visual, run, pen + self.port.origin);
            }
            self.port.pen = in_words(pen);
            top += line.height;
        }
    }

    pub fn snapshot(&self, rect: Rect, layers: Layers) -> Snapshot {
        self.surface.planes.save(self.port.clip(rect), layers)
    }

    /// Lets the player see `rect`.
    pub fn show(&mut self, rect: Rect) {
        self.surface.show(self.port.clip(rect));
    }

    /// Like [`Self::show`], unless it is [held back](crate::Screen::hold).
    pub fn reveal(&mut self, rect: Rect) {
        if self.surface.hold() == 0 {
            self.show(rect);
        }
    }
}

/// The pen is two words, as in a saved game.
fn in_words(pen: Point) -> Point {
    Point::new((pen.x as i16).into(), (pen.y as i16).into())
}
