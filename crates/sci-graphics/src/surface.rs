//! What is drawn on, and what has been shown of it.

use sci_format::profile::Drawing;

use crate::{Layer, Plane, Planes, Rect, Typography};

/// The planes, and what the player sees of them.
#[derive(Debug)]
pub(crate) struct Surface {
    pub planes: Planes,
    pub shown: Plane,
    /// Which plane is shown: the visual one, except when an author looks at another.
    pub source: Layer,
    pub changed: bool,
    /// Not 0 while a new pic waits to be shown. Scripts can read and set it.
    pub pending: u16,
    /// What scripts read and set in its place, if they have a flag of their own.
    pub own_hold: Option<u16>,
    pub rules: Drawing,
    pub typography: Typography,
}

/// Two pixels share a byte in Sierra's planes, so whole pairs are shown.
pub(crate) fn in_pairs(rect: Rect) -> Rect {
    Rect::new(rect.left & !1, rect.top, (rect.right + 1) & !1, rect.bottom)
}

impl Surface {
    pub fn hold(&self) -> u16 {
        self.own_hold.unwrap_or(self.pending)
    }

    pub fn show(&mut self, rect: Rect) {
        if !rect.is_empty() {
            self.shown
                .copy_from(self.planes.layer(self.source), in_pairs(rect));
            self.changed = true;
        }
    }
}
