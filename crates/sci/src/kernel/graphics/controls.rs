//! Buttons, texts, icons, text fields and lists, each described by an object.

use sci_format::font::Font;
use sci_format::selectors::{
    BR_TOP, CEL, CURSOR, FONT, LOOP, LS_TOP, MAX, MESSAGE, MODE, PRIORITY, STATE, TEXT, TYPE, VIEW,
    X,
};
use sci_graphics::control::{Control, Edit, Field, Listing, state};
use sci_graphics::text::Align;
use sci_graphics::{Rect, Sprite};

use super::NOW_SEEN;
use super::library::SYSTEM_FONT;
use crate::host::{InputKind, key};
use crate::kernel::Args;
use crate::kernel::Call::{self, Void};
use crate::{Machine, Result};

pub const CALLS: &[(&str, Call)] = &[
    ("DrawControl", Void(draw_control)),
    ("HiliteControl", Void(hilite_control)),
    ("EditControl", Void(edit_control)),
];

/// The values of a control's `type`.
mod kind {
    pub const BUTTON: u16 = 1;
    pub const TEXT: u16 = 2;
    pub const FIELD: u16 = 3;
    pub const ICON: u16 = 4;
    pub const LIST: u16 = 6;
    /// A list with no entry marked.
    pub const PLAIN_LIST: u16 = 7;
    /// Drawn by the script itself.
    pub const CUSTOM: u16 = 10;
}

const BLINK_TICKS: u64 = 30;
const CTRL_C: u16 = 3;
/// More entries of a list than fit on the screen.
const MAX_ENTRIES: usize = sci_graphics::HEIGHT;

/// The blinking mark in the text field that has the keyboard.
#[derive(Default)]
pub struct Caret {
    rect: Rect,
    lit: bool,
    next_blink: u64,
}

impl Machine {
    fn blink(&mut self) {
        let caret = &mut self.kernel.graphics.caret;
        caret.lit = !caret.lit;
        caret.next_blink = self.host.ticks() + BLINK_TICKS;
        let rect = caret.rect;
        let mut canvas = self.screen().canvas();
        canvas.invert(rect);
        canvas.show(rect);
    }

    /// The old caret must be gone from the screen.
    fn place_caret(&mut self, rect: Rect) {
        self.kernel.graphics.caret = Caret {
            rect,
            ..Caret::default()
        };
        self.blink();
    }

    fn control(&self, object: u16) -> Control {
        let mut rect = self.rect(object, NOW_SEEN);
        (rect.right, rect.bottom) = (rect.right.max(rect.left), rect.bottom.max(rect.top));
        let state = self.get(object, STATE);
        Control { rect, state }
    }

    fn text_of(&self, object: u16) -> Vec<u8> {
        self.memory.string(self.get(object, TEXT)).to_vec()
    }
}

fn draw_control(machine: &mut Machine, args: Args) -> Result<()> {
    let object = args.get(0);
    let control = machine.control(object);
    match machine.get(object, TYPE) {
        kind::BUTTON => {
            let (font, label) = (
                machine.font(machine.get(object, FONT))?,
                machine.text_of(object),
            );
            control.draw_button(&mut machine.screen().canvas(), &font, &label);
            machine.report_label(&label);
        }
        kind::TEXT => {
            let (font, text) = (
                machine.font(machine.get(object, FONT))?,
                machine.text_of(object),
            );
            let align = Align::from_code(machine.get_signed(object, MODE));
            control.draw_text(&mut machine.screen().canvas(), &font, &text, align);
            machine.report(&text);
        }
        kind::FIELD => draw_field(machine, object, control)?,
        kind::ICON => draw_icon(machine, object, control)?,
        kind::LIST | kind::PLAIN_LIST => draw_list(machine, object, control)?,
        kind::CUSTOM => {}
        other => machine.tolerate(|| format!("there is no control of type {other}"))?,
    }
    machine.present()
}

fn hilite_control(machine: &mut Machine, args: Args) -> Result<()> {
    let control = machine.control(args.get(0));
    match machine.get(args.get(0), TYPE) {
        kind::BUTTON | kind::TEXT | kind::ICON => control.highlight(&mut machine.screen().canvas()),
        kind::FIELD => draw_field(machine, args.get(0), control)?,
        _ => {}
    }
    machine.present()
}

fn draw_icon(machine: &mut Machine, object: u16, control: Control) -> Result<()> {
    let [loop_number, cel] = [LOOP, CEL].map(|selector| machine.get(object, selector) as i8);
    let sprite = Sprite {
        cel: (machine.view(machine.get(object, VIEW))?).cel(loop_number.into(), cel.into()),
        corner: control.rect.corner(),
        priority: (machine.try_get(object, PRIORITY)).map_or(u8::MAX, |priority| priority as u8),
    };
    control.draw_icon(&mut machine.screen().canvas(), &sprite);
    Ok(())
}

/// The entries lie `x` bytes apart from `text` on, up to an empty one. `cursor` points at the
/// marked entry, and `brTop` or `lsTop` at the first in view.
fn draw_list(machine: &mut Machine, object: u16, control: Control) -> Result<()> {
    let stride = usize::from(machine.get(object, X)).max(1);
    let top = (machine.try_get(object, BR_TOP)).unwrap_or_else(|| machine.get(object, LS_TOP));
    let all = (machine.get(object, TEXT)..=u16::MAX).step_by(stride);
    let all: Vec<_> = (all.take_while(|&at| at != 0 && machine.memory.byte(at) != 0)).collect();
    let in_view = &all[all.iter().position(|&at| at == top).unwrap_or(0)..];
    let entries = in_view.iter().take(MAX_ENTRIES).map(|&at| {
        let entry = machine.memory.string(at);
        entry[..entry.len().min(stride)].to_vec()
    });
    let entries: Vec<_> = entries.collect();
    let cursor = machine.get(object, CURSOR);
    let cursor = all.iter().find(|&&at| at == cursor).or(all.first());
    let marked = in_view.iter().position(|at| Some(at) == cursor);
    let listing = Listing {
        entries: &entries,
        marked: marked.filter(|_| machine.get(object, TYPE) == kind::LIST),
        font: &*machine.font(machine.get(object, FONT))?,
        arrow_font: &*machine.font(SYSTEM_FONT)?,
    };
    let count = control.draw_list(&mut machine.screen().canvas(), listing);
    (entries[..count].iter()).for_each(|entry| machine.report_label(entry));
    Ok(())
}

fn field<'a>(machine: &Machine, object: u16, font: &'a Font) -> Field<'a> {
    let text = machine.text_of(object);
    Field {
        rect: machine.control(object).rect,
        font,
        caret: text.len().min(machine.get(object, CURSOR).into()),
        text,
        max_length: machine.get(object, MAX).into(),
    }
}

fn draw_field(machine: &mut Machine, object: u16, control: Control) -> Result<()> {
    let font = machine.font(machine.get(object, FONT))?;
    let field = field(machine, object, &font);
    machine.set(object, CURSOR, field.caret as u16);
    control.draw_field(&mut machine.screen().canvas(), &font, &field.text);
    if control.is(state::SELECTED) {
        machine.place_caret(field.caret_rect());
    } else if control
        .rect
        .contains(machine.kernel.graphics.caret.rect.corner())
    {
        machine.kernel.graphics.caret = Caret::default();
    }
    machine.kernel.graphics.reports.typed = field.text;
    Ok(())
}

fn edit_control(machine: &mut Machine, args: Args) -> Result<()> {
    let object = args.get(0);
    if machine.try_get(object, TYPE) != Some(kind::FIELD) {
        return Ok(());
    }
    if let Some(edit) = requested_edit(machine, object, args.get(1)) {
        apply(machine, object, edit)?;
    } else if machine.host.ticks() >= machine.kernel.graphics.caret.next_blink {
        machine.blink();
    }
    machine.present()
}

fn requested_edit(machine: &Machine, object: u16, event: u16) -> Option<Edit> {
    let kind = machine.try_get(event, TYPE)?;
    if kind == InputKind::MouseDown.bit() {
        let point = machine.point(event);
        return (machine.control(object).rect.contains(point)).then_some(Edit::PointAt(point.x));
    }
    if kind != InputKind::KeyDown.bit() {
        return None;
    }
    Some(match machine.get(event, MESSAGE) {
        key::BACKSPACE => Edit::Backspace,
        key::DELETE => Edit::Delete,
        key::LEFT => Edit::Left,
        key::RIGHT => Edit::Right,
        key::HOME => Edit::Home,
        key::END => Edit::End,
        CTRL_C => Edit::Clear,
        code @ 0x20..=0xff => Edit::Insert(code as u8),
        _ => return None,
    })
}

fn apply(machine: &mut Machine, object: u16, edit: Edit) -> Result<()> {
    let buffer = machine.get(object, TEXT);
    if buffer == 0 {
        return machine.tolerate(|| format!("{} has no text to edit", machine.object_name(object)));
    }
    let font = machine.font(machine.get(object, FONT))?;
    let mut field = field(machine, object, &font);
    field.apply(edit);
    machine.memory.set_string(buffer, &field.text);
    machine.set(object, CURSOR, field.caret as u16);
    if machine.kernel.graphics.caret.lit {
        machine.blink();
    }
    field.redraw(&mut machine.screen().canvas());
    machine.place_caret(field.caret_rect());
    machine.kernel.graphics.reports.typed = field.text;
    Ok(())
}
