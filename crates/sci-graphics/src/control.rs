//! The parts of a dialog: buttons, texts, icons, text fields and lists.

use sci_format::font::Font;

use crate::text::{self, Align, TextStyle};
use crate::{BLACK, Canvas, Point, Rect, Sprite};

/// The bits of a control's `state` property.
pub mod state {
    pub const ENABLED: u16 = 1;
    pub const SELECTED: u16 = 8;
    /// For an icon.
    pub const FRAMED: u16 = 0x20;
}

/// The system font has these in place of two control characters.
const UP_ARROW: &[u8] = &[0x18];
const DOWN_ARROW: &[u8] = &[0x19];
/// The strips of a list that hold the arrows, with the outer frame.
const ARROW_HEIGHT: i32 = 10;
const GREEN: u8 = 2;

/// What every control has.
#[derive(Debug, Clone, Copy)]
pub struct Control {
    pub rect: Rect,
    pub state: u16,
}

/// The entries of a list from the first that is in view.
#[derive(Debug, Clone, Copy)]
pub struct Listing<'a> {
    pub entries: &'a [Vec<u8>],
    pub marked: Option<usize>,
    pub font: &'a Font,
    pub arrow_font: &'a Font,
}

fn style<'a>(canvas: &Canvas, font: &'a Font) -> TextStyle<'a> {
    TextStyle {
        font,
        colour: canvas.port.colour,
        dimmed: canvas.port.dimmed,
    }
}

impl Control {
    pub fn is(self, bit: u16) -> bool {
        self.state & bit != 0
    }

    fn frame_if(self, canvas: &mut Canvas, bit: u16) {
        if self.is(bit) {
            canvas.frame(self.rect, canvas.port.colour);
        }
    }

    /// Shows the control as pressed, or as released again.
    pub fn highlight(self, canvas: &mut Canvas) {
        canvas.invert(self.rect);
        canvas.show(self.rect);
    }

    pub fn draw_button(self, canvas: &mut Canvas, font: &Font, label: &[u8]) {
        let outline = self.rect.grown(1);
        let colours = (canvas.port.colour, canvas.port.background);
        if canvas.surface.rules.green_buttons {
            (canvas.port.colour, canvas.port.background) = (BLACK, GREEN);
        }
        canvas.erase(outline);
        canvas.frame(outline, canvas.port.colour);
        let style = TextStyle {
            dimmed: !self.is(state::ENABLED),
            ..style(canvas, font)
        };
        canvas.paragraph(style, label, self.rect.grown(-1), Align::Centre);
        self.frame_if(canvas, state::SELECTED);
        canvas.reveal(outline);
        (canvas.port.colour, canvas.port.background) = colours;
    }

    pub fn draw_text(self, canvas: &mut Canvas, font: &Font, text: &[u8], align: Align) {
        canvas.erase(self.rect.grown(1));
        canvas.paragraph(style(canvas, font), text, self.rect, align);
        self.frame_if(canvas, state::SELECTED);
        canvas.reveal(self.rect);
    }

    pub fn draw_icon(self, canvas: &mut Canvas, sprite: &Sprite) {
        canvas.sprite(sprite);
        self.frame_if(canvas, state::FRAMED);
        canvas.reveal(sprite.rect());
        canvas.reveal(self.rect);
    }

    /// Without its caret.
    pub fn draw_field(self, canvas: &mut Canvas, font: &Font, text: &[u8]) {
        let outline = self.rect.grown(1);
        canvas.erase(outline);
        canvas.paragraph(style(canvas, font), text, self.rect, Align::Left);
        canvas.frame(outline, canvas.port.colour);
        canvas.reveal(outline);
    }

    /// Returns how many entries are in view.
    pub fn draw_list(self, canvas: &mut Canvas, list: Listing) -> usize {
        let outline = self.rect.grown(1);
        let mut inner = outline;
        inner.top += ARROW_HEIGHT;
        inner.bottom -= ARROW_HEIGHT;
        canvas.erase(self.rect);
        canvas.frame(outline, canvas.port.colour);
        for (arrow, top) in [(UP_ARROW, outline.top), (DOWN_ARROW, inner.bottom)] {
            let style = style(canvas, list.arrow_font);
            canvas.paragraph(style, arrow, Rect { top, ..outline }, Align::Centre);
        }
        canvas.frame(inner, canvas.port.colour);

        let height = text::line_height(list.font).max(1);
        let room = ((self.rect.bottom - inner.top - 1) / height - 1).max(1) as usize;
        let mut row = Rect::sized(inner.grown(-1).corner(), self.rect.width(), height);
        for (index, entry) in list.entries.iter().enumerate().take(room) {
            canvas.erase(row);
            canvas.text(style(canvas, list.font), entry, row.corner());
            if list.marked == Some(index) {
                canvas.invert(row);
            }
            row = row.shifted(Point::new(0, height));
        }
        canvas.reveal(outline);
        room.min(list.entries.len())
    }
}

/// What the player can do in a text field.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Edit {
    Insert(u8),
    Backspace,
    Delete,
    Clear,
    Left,
    Right,
    Home,
    End,
    /// A click at this x, in the port's coordinates.
    PointAt(i32),
}

/// A line of text being edited.
#[derive(Debug, Clone)]
pub struct Field<'a> {
    pub rect: Rect,
    pub font: &'a Font,
    pub text: Vec<u8>,
    /// How many characters are left of the caret.
    pub caret: usize,
    pub max_length: usize,
}

impl Field<'_> {
    pub fn apply(&mut self, edit: Edit) {
        let length = self.text.len();
        let caret = self.caret.min(length);
        self.caret = match edit {
            Edit::Insert(code) if self.has_room_for(code) => {
                self.text.insert(caret, code);
                caret + 1
            }
            Edit::Backspace if caret > 0 => {
                self.text.remove(caret - 1);
                caret - 1
            }
            Edit::Delete if caret < length => {
                self.text.remove(caret);
                caret
            }
            Edit::Insert(_) | Edit::Backspace | Edit::Delete => caret,
            Edit::Clear => {
                self.text.clear();
                0
            }
            Edit::Left => caret.saturating_sub(1),
            Edit::Right => length.min(caret + 1),
            Edit::Home => 0,
            Edit::End => length,
            Edit::PointAt(x) => (1..=length).take_while(|&n| self.x_after(n) <= x).count(),
        };
    }

    fn has_room_for(&self, code: u8) -> bool {
        let end = self.x_after(self.text.len()) + text::width(self.font, &[code]);
        self.text.len() < self.max_length && end < self.rect.right
    }

    fn x_after(&self, count: usize) -> i32 {
        self.rect.left + text::width(self.font, &self.text[..count])
    }

    /// A block over a character, or a thin line after the last.
    pub fn caret_rect(&self) -> Rect {
        let caret = self.caret.min(self.text.len());
        let covered = self.text.get(caret..=caret);
        let width = covered.map_or(1, |covered| text::width(self.font, covered));
        let corner = Point::new(self.x_after(caret), self.rect.top);
        Rect::sized(corner, width, text::line_height(self.font))
    }

    /// Draws the text anew, inside a frame that is already there.
    pub fn redraw(&self, canvas: &mut Canvas) {
        canvas.erase(self.rect);
        canvas.paragraph(style(canvas, self.font), &self.text, self.rect, Align::Left);
        canvas.show(self.rect);
    }
}
