//! The visual, priority and control planes, and the marks that can be made on all three at once.

use std::ops::Range;

use crate::{HEIGHT, Point, Rect, SCREEN, WIDTH};

/// The highest priority, control value or EGA colour.
const FOUR_BITS: u8 = 15;

/// A screenful of values: by default from 0 to 15.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Plane {
    pixels: Box<[u8; WIDTH * HEIGHT]>,
    /// The bits of a value that it keeps.
    mask: u8,
}

impl Default for Plane {
    fn default() -> Self {
        Self {
            pixels: Box::new([0; WIDTH * HEIGHT]),
            mask: FOUR_BITS,
        }
    }
}

/// Where each row of the part of `rect` that is on the screen lies in a plane.
fn spans(rect: Rect) -> impl Iterator<Item = Range<usize>> {
    let rect = rect.intersection(SCREEN);
    let rect = if rect.is_empty() {
        Rect::default()
    } else {
        rect
    };
    (rect.top..rect.bottom).map(move |y| {
        let start = index(Point::new(rect.left, y));
        start..start + rect.width() as usize
    })
}

/// Where a point that is on the screen lies in a plane.
pub(crate) fn index(point: Point) -> usize {
    point.y as usize * WIDTH + point.x as usize
}

impl Plane {
    /// For 256 colours.
    pub fn of_bytes() -> Self {
        Self {
            mask: u8::MAX,
            ..Self::default()
        }
    }

    pub(crate) fn mask(&self) -> u8 {
        self.mask
    }

    /// Row by row.
    pub fn pixels(&self) -> &[u8; WIDTH * HEIGHT] {
        &self.pixels
    }

    pub fn get(&self, point: Point) -> Option<u8> {
        SCREEN.contains(point).then(|| self.pixels[index(point)])
    }

    pub fn set(&mut self, point: Point, value: u8) {
        if SCREEN.contains(point) {
            self.pixels[index(point)] = value & self.mask;
        }
    }

    pub fn rows(&self, rect: Rect) -> impl Iterator<Item = &[u8]> {
        spans(rect).map(|span| &self.pixels[span])
    }

    /// `rect` must be on the screen, and not empty.
    pub(crate) fn rows_mut(&mut self, rect: Rect) -> impl Iterator<Item = &mut [u8]> {
        let rows =
            self.pixels[rect.top as usize * WIDTH..rect.bottom as usize * WIDTH].chunks_mut(WIDTH);
        rows.map(move |row| &mut row[rect.left as usize..rect.right as usize])
    }

    pub fn fill(&mut self, rect: Rect, value: u8) {
        spans(rect).for_each(|span| self.pixels[span].fill(value & self.mask));
    }

    pub fn copy_from(&mut self, source: &Self, rect: Rect) {
        spans(rect)
            .for_each(|span| self.pixels[span.clone()].copy_from_slice(&source.pixels[span]));
    }

    /// Copies `rect` of `source` to where it would be if shifted `by`.
    pub fn copy_shifted(&mut self, source: &Self, rect: Rect, by: Point) {
        let target = rect.intersection(SCREEN).shifted(by).intersection(SCREEN);
        for (span, row) in spans(target).zip(source.rows(target.shifted(-by))) {
            self.pixels[span].copy_from_slice(row);
        }
    }

    /// Turns each of two values into the other, and leaves the rest.
    pub fn exchange(&mut self, rect: Rect, a: u8, b: u8) {
        let (a, b) = (a & self.mask, b & self.mask);
        for span in spans(rect) {
            for pixel in self.pixels[span]
                .iter_mut()
                .filter(|p| **p == a || **p == b)
            {
                *pixel ^= a ^ b;
            }
        }
    }

    pub(crate) fn invert(&mut self, rect: Rect) {
        for span in spans(rect) {
            self.pixels[span]
                .iter_mut()
                .for_each(|pixel| *pixel ^= self.mask);
        }
    }

    /// Bit `n` is set if a value whose low four bits are `n` occurs in `rect`.
    pub fn values_in(&self, rect: Rect) -> u16 {
        (self.rows(rect).flatten()).fold(0, |seen, value| seen | 1 << (value & FOUR_BITS))
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Layer {
    Visual,
    Priority,
    Control,
}

impl Layer {
    pub const ALL: [Self; 3] = [Self::Visual, Self::Priority, Self::Control];
}

/// A set of planes, with the bits that scripts use.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Layers(pub u16);

impl Layers {
    pub const VISUAL: Self = Self(1);
    pub const VISUAL_AND_PRIORITY: Self = Self(3);
    pub const ALL: Self = Self(7);

    pub fn has(self, layer: Layer) -> bool {
        self.0 >> layer as u16 & 1 != 0
    }

    fn iter(self) -> impl Iterator<Item = Layer> {
        Layer::ALL.into_iter().filter(move |&layer| self.has(layer))
    }
}

/// What a mark leaves on each plane; `None` leaves the plane alone.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Ink {
    /// The colours where `x + y` is even, and where it is odd.
    pub visual: Option<[u8; 2]>,
    pub priority: Option<u8>,
    pub control: Option<u8>,
}

impl Ink {
    /// One colour, on the visual plane alone.
    pub fn colour(colour: u8) -> Self {
        Self {
            visual: Some([colour; 2]),
            ..Self::default()
        }
    }

    /// The same value on the control plane alone.
    pub fn control(value: u8) -> Self {
        Self {
            control: Some(value),
            ..Self::default()
        }
    }
}

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Planes {
    pub visual: Plane,
    /// Depth: a cel is hidden where this is above its own priority.
    pub priority: Plane,
    /// Walls and triggers for actors.
    pub control: Plane,
}

/// What some planes held in a rectangle.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Snapshot {
    rect: Rect,
    layers: Layers,
    pixels: Vec<u8>,
}

impl Snapshot {
    pub fn rect(&self) -> Rect {
        self.rect
    }

    pub fn layers(&self) -> Layers {
        self.layers
    }

    pub fn size(&self) -> usize {
        self.pixels.len()
    }
}

impl Planes {
    pub fn layer(&self, layer: Layer) -> &Plane {
        match layer {
            Layer::Visual => &self.visual,
            Layer::Priority => &self.priority,
            Layer::Control => &self.control,
        }
    }

    fn layer_mut(&mut self, layer: Layer) -> &mut Plane {
        match layer {
            Layer::Visual => &mut self.visual,
            Layer::Priority => &mut self.priority,
            Layer::Control => &mut self.control,
        }
    }

    pub fn plot(&mut self, point: Point, ink: Ink) {
        if let Some(colours) = ink.visual {
            (self.visual).set(point, colours[((point.x ^ point.y) & 1) as usize]);
        }
        if let Some(value) = ink.priority {
            self.priority.set(point, value);
        }
        if let Some(value) = ink.control {
            self.control.set(point, value);
        }
    }

    pub fn fill(&mut self, rect: Rect, ink: Ink) {
        match ink.visual {
            Some([even, odd]) if even == odd => self.visual.fill(rect, even),
            Some(colours) => spans(rect).for_each(|span| {
                let y = span.start / WIDTH;
                span.for_each(|at| {
                    self.visual.pixels[at] = colours[(at ^ y) & 1] & self.visual.mask
                });
            }),
            None => {}
        }
        if let Some(value) = ink.priority {
            self.priority.fill(rect, value);
        }
        if let Some(value) = ink.control {
            self.control.fill(rect, value);
        }
    }

    /// Both ends are drawn, after being moved onto the screen. A tie steps early; fills in real
    /// pics leak if it does not.
    pub fn line(&mut self, from: Point, to: Point, ink: Ink) {
        let from = SCREEN.nearest(from);
        let delta = SCREEN.nearest(to) - from;
        let steps = delta.x.abs().max(delta.y.abs());
        let along = |distance: i32, step: i32| {
            distance.signum() * ((2 * step * distance.abs() + steps) / (2 * steps).max(1))
        };
        for step in 0..=steps {
            let offset = Point::new(along(delta.x, step), along(delta.y, step));
            self.plot(from + offset, ink);
        }
    }

    pub fn save(&self, rect: Rect, layers: Layers) -> Snapshot {
        let rect = rect.intersection(SCREEN);
        let area = rect.width().max(0) * rect.height().max(0);
        let mut pixels = Vec::with_capacity(area as usize * layers.iter().count());
        for layer in layers.iter() {
            (self.layer(layer).rows(rect)).for_each(|row| pixels.extend_from_slice(row));
        }
        Snapshot {
            rect,
            layers,
            pixels,
        }
    }

    pub fn restore(&mut self, snapshot: &Snapshot) {
        let mut rows = (snapshot.pixels).chunks_exact(snapshot.rect.width().max(1) as usize);
        for layer in snapshot.layers.iter() {
            let plane = self.layer_mut(layer);
            for (span, row) in spans(snapshot.rect).zip(&mut rows) {
                plane.pixels[span].copy_from_slice(row);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Edition, Palette, Screen};

    #[test]
    fn only_the_visual_plane_of_a_screen_with_a_palette_keeps_eight_bits() {
        let colourful = Screen::with_palette(Edition::Revised, Palette([[1, 2, 3]; 256]));
        for (mut screen, colours) in [
            (Screen::new(Edition::Revised), [8, 9]),
            (colourful, [200, 201]),
        ] {
            screen.reset();
            let ink = Ink {
                visual: Some([200, 201]),
                priority: Some(200),
                control: Some(201),
            };
            let planes = &mut screen.surface.planes;
            planes.fill(Rect::sized(Point::new(0, 0), 2, 1), ink);
            planes.plot(Point::new(2, 0), ink);
            assert_eq!(
                planes.visual.pixels()[..3],
                [colours[0], colours[1], colours[0]]
            );
            assert_eq!(planes.priority.pixels()[..3], [8; 3]);
            assert_eq!(planes.control.pixels()[..3], [9; 3]);
        }
    }
}
