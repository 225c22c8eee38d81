//! Cels with a place and a depth.

use std::sync::Arc;

use sci_format::view::Cel;

use crate::{Planes, Point, Rect, SCREEN};

#[derive(Debug, Clone)]
pub struct Sprite {
    pub cel: Arc<Cel>,
    /// The top left corner.
    pub corner: Point,
    /// Above 15: in front of everything, and leaving no mark on the priority plane.
    pub priority: u8,
}

impl Sprite {
    /// The cel of an object whose feet are at `position`.
    pub fn standing(cel: Arc<Cel>, position: Point, priority: u8) -> Self {
        let left = i32::from(cel.offset_x) - i32::from(cel.width / 2);
        let top = i32::from(cel.offset_y) + 1 - i32::from(cel.height);
        Self {
            corner: position + Point::new(left, top),
            cel,
            priority,
        }
    }

    pub fn rect(&self) -> Rect {
        Rect::sized(self.corner, self.cel.width.into(), self.cel.height.into())
    }

    /// `origin` and `clip` are on the screen.
    pub(crate) fn draw(&self, planes: &mut Planes, origin: Point, clip: Rect) {
        let whole = self.rect().shifted(origin);
        let part = whole.intersection(clip).intersection(SCREEN);
        if part.is_empty() {
            return;
        }
        let skipped = part.corner() - whole.corner();
        let rows = self.cel.rows().skip(skipped.y as usize);
        let mask = planes.visual.mask();
        let targets = (planes.visual.rows_mut(part)).zip(planes.priority.rows_mut(part));
        for (row, (colours, depths)) in rows.zip(targets) {
            let sources = row.iter().skip(skipped.x as usize);
            for (&source, (colour, depth)) in sources.zip(colours.iter_mut().zip(depths)) {
                if source != self.cel.transparent && self.priority >= *depth {
                    *colour = source & mask;
                    if self.priority <= 15 {
                        *depth = self.priority;
                    }
                }
            }
        }
    }
}
