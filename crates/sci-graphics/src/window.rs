//! Windows: ports with a frame, which put back what they hid when they close.

use sci_format::font::Font;
use sci_format::profile::Drawing;

use crate::palette::ANY_WHITE;
use crate::ports::Entry;
use crate::text::{Align, TextStyle};
use crate::{BLACK, Canvas, Ink, Layers, Point, Port, PortId, Rect, Screen, WIDTH};

/// The bits of [`WindowSpec::style`].
pub mod window_style {
    /// Has no background, and keeps nothing of what is beneath.
    pub const TRANSPARENT: u16 = 1;
    pub const NO_FRAME: u16 = 2;
    pub const TITLED: u16 = 4;
    /// The script looks after the priority plane; together with `TRANSPARENT`, after everything.
    pub const CUSTOM: u16 = 0x80;
}
use window_style::{CUSTOM, NO_FRAME, TITLED, TRANSPARENT};

/// With the lines above and below it.
const TITLE_HEIGHT: i32 = 10;
const TITLE_BACKGROUND: u8 = 8;

#[derive(Debug, Clone, Copy)]
pub struct WindowSpec<'a> {
    /// The inside, on the desktop.
    pub rect: Rect,
    pub style: u16,
    pub title: Option<(&'a [u8], &'a Font)>,
    /// Actors pass behind the window.
    pub hides_actors: bool,
    pub colour: u8,
    pub background: u8,
}

impl WindowSpec<'_> {
    fn has(&self, style: u16) -> bool {
        self.style & style != 0
    }

    /// The style of a window that has neither frame nor background from the interpreter.
    fn bare_style(rules: Drawing) -> u16 {
        match rules.plain_custom_windows {
            true => CUSTOM,
            false => CUSTOM | TRANSPARENT,
        }
    }

    fn is_drawn(&self, rules: Drawing) -> bool {
        self.style != Self::bare_style(rules) && !(rules.plain_custom_windows && self.has(CUSTOM))
    }

    /// Whether there is room for a frame.
    fn is_framed(&self, rules: Drawing) -> bool {
        self.style != Self::bare_style(rules) && !self.has(NO_FRAME)
    }

    /// The inside and the outline, moved so as to fit on the desktop.
    fn place(&self, desktop: Rect, rules: Drawing) -> (Rect, Rect) {
        let (mut inside, is_framed) = (self.rect, self.is_framed(rules));
        // Later, the whole window is moved to an even column, and its shadow lies on its inside.
        let is_later = rules.later_windows;
        inside.left &= !i32::from(is_later);
        if inside.width() > WIDTH as i32 {
            inside.left = 0;
            inside.right = WIDTH as i32 - 1 - 2 * i32::from(is_framed);
            inside.right += i32::from(is_framed && is_later);
        }
        let mut outline = inside.grown(is_framed.into());
        outline.right += i32::from(is_framed && !is_later);
        if is_framed && self.has(TITLED) {
            outline.top -= TITLE_HEIGHT - i32::from(!is_later);
            outline.bottom += 1;
        }
        let left = (outline.left.min(desktop.right - outline.width())).max(desktop.left);
        let top = (outline.top.max(desktop.top)).min(desktop.bottom - outline.height());
        let shift = Point::new(left, top) - outline.corner();
        inside = inside.shifted(shift);
        inside.left &= !i32::from(!is_later);
        (inside, outline.shifted(shift))
    }

    fn draw(&self, canvas: &mut Canvas, outline: Rect) {
        let mut body = outline;
        if !self.has(NO_FRAME) {
            let mut frame =
                Rect::sized(outline.corner(), outline.width() - 1, outline.height() - 1);
            canvas.frame(frame.shifted(Point::new(1, 1)), BLACK);
            canvas.frame(frame, BLACK);
            if self.has(TITLED) {
                self.draw_title(
                    canvas,
                    Rect::sized(frame.corner(), frame.width(), TITLE_HEIGHT),
                );
                frame.top += TITLE_HEIGHT - 1;
            }
            body = frame.grown(-1);
        }
        if !self.has(TRANSPARENT) {
            canvas.fill(body, Ink::colour(self.background));
        }
        canvas.show(outline);
    }

    fn draw_title(&self, canvas: &mut Canvas, bar: Rect) {
        canvas.frame(bar, BLACK);
        if canvas.surface.rules.later_windows {
            canvas.fill(bar, Ink::colour(BLACK));
        } else {
            canvas.fill(bar.grown(-1), Ink::colour(TITLE_BACKGROUND));
        }
        if let Some((title, font)) = self.title {
            let style = TextStyle::new(font, ANY_WHITE);
            canvas.paragraph(style, title, bar.grown(-1), Align::Centre);
        }
    }
}

impl Screen {
    /// The new window becomes the current port. `None` if there are too many.
    pub fn open_window(&mut self, spec: &WindowSpec) -> Option<PortId> {
        self.open_window_over(spec, None)
    }

    /// As [`Self::open_window`]. With `covered`, that part of the desktop is put back when the
    /// window closes, for a script that draws a frame around it.
    pub fn open_window_over(&mut self, spec: &WindowSpec, covered: Option<Rect>) -> Option<PortId> {
        let id = self.ports.free_id()?;
        let desktop = *self.port(PortId::DESKTOP);
        let (inside, outline) = spec.place(desktop.bounds, self.rules());
        let area = desktop.clip(covered.map_or(outline, |covered| {
            // It goes along with a window that had to be moved.
            let (asked, _) = spec.place(Rect::default().grown(1 << 17), self.rules());
            covered.hull(covered.shifted(inside.corner() - asked.corner()))
        }));
        let hidden = match (spec.has(TRANSPARENT), spec.hides_actors) {
            (true, _) => 0,
            (false, false) => self.save_area(area, Layers::VISUAL),
            (false, true) => self.save_area(area, Layers::VISUAL_AND_PRIORITY),
        };
        if spec.hides_actors && !spec.has(TRANSPARENT | CUSTOM) {
            self.surface.planes.priority.fill(area, 15);
        }
        if spec.is_drawn(self.rules()) {
            spec.draw(&mut self.canvas_of(PortId::DESKTOP), outline);
        }
        let port = Port {
            colour: spec.colour,
            background: spec.background,
            ..Port::covering(inside.shifted(desktop.origin))
        };
        self.ports.open(Entry {
            id,
            port,
            outline: area,
            hidden,
        });
        Some(id)
    }

    /// The frontmost window that is left becomes the current port. Says whether there was such a
    /// window.
    pub fn close_window(&mut self, id: PortId, with_actors: bool) -> bool {
        let Some(window) = self.ports.close(id) else {
            return false;
        };
        self.restore(window.hidden);
        self.surface.show(window.outline);
        if with_actors {
            self.redraw(window.outline);
        }
        true
    }

    /// Takes the windows off the planes while `draw` runs.
    pub(crate) fn behind_windows(&mut self, draw: impl FnOnce(&mut Self)) {
        let handles: Vec<_> = self.ports.windows().iter().map(|w| w.hidden).collect();
        let exchange = |screen: &mut Self, handle| {
            if let Some(snapshot) = screen.snapshots.get_mut(handle) {
                let planes = &mut screen.surface.planes;
                let other = planes.save(snapshot.rect(), snapshot.layers());
                planes.restore(&std::mem::replace(snapshot, other));
            }
        };
        handles.iter().rev().for_each(|&h| exchange(self, h));
        draw(self);
        handles.into_iter().for_each(|h| exchange(self, h));
    }
}
