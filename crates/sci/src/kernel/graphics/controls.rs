//! Buttons, texts, icons, text fields and lists, each described by an object.

use sci_format::font::Font;
use sci_format::profile::fixed::{
    BR_TOP, CEL, CURSOR, FONT, LOOP, LS_TOP, MAX, MESSAGE, MODE, PRIORITY, STATE, TEXT, TYPE, VIEW,
    X,
};
use sci_graphics::Rect;
use sci_graphics::control::{Control, Edit, Field, Listing, state};
use sci_graphics::text::Align;

use super::figures::Figure;
use super::library::{self, SYSTEM_FONT};
use super::{NOW_SEEN, point_of, present, rect_of, screen_of, text};
use crate::host::{InputKind, key};
use crate::kernel::languages::as_shown;
use crate::kernel::{Args, Binding};
use crate::{Machine, Result};

pub const CALLS: &[Binding] = &[
    Binding::void("DrawControl", draw_control),
    Binding::void("HiliteControl", hilite_control),
    Binding::void("EditControl", edit_control),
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

fn blink(machine: &mut Machine) {
    let caret = machine.kernel.of_mut::<Caret>();
    caret.lit = !caret.lit;
    caret.next_blink = machine.host.ticks() + BLINK_TICKS;
    let rect = caret.rect;
    let mut canvas = screen_of(machine).canvas();
    canvas.invert(rect);
    canvas.show(rect);
}

/// The old caret must be gone from the screen.
fn place_caret(machine: &mut Machine, rect: Rect) {
    *machine.kernel.of_mut::<Caret>() = Caret {
        rect,
        ..Caret::default()
    };
    blink(machine);
}

fn control_of(machine: &Machine, object: u16) -> Control {
    let mut rect = rect_of(machine, object, NOW_SEEN);
    (rect.right, rect.bottom) = (rect.right.max(rect.left), rect.bottom.max(rect.top));
    let state = machine.property(object, STATE);
    Control { rect, state }
}

fn text_of(machine: &Machine, object: u16) -> Vec<u8> {
    machine
        .memory
        .string(machine.property(object, TEXT))
        .to_vec()
}

fn draw_control(machine: &mut Machine, args: Args) -> Result<()> {
    let object = args.get(0);
    let control = control_of(machine, object);
    match machine.property(object, TYPE) {
        kind::BUTTON => {
            let (font, label) = (
                library::font(machine, machine.property(object, FONT))?,
                as_shown(machine, &text_of(machine, object), None),
            );
            control.draw_button(&mut screen_of(machine).canvas(), &font, &label);
            text::report_label(machine, &label);
        }
        kind::TEXT => {
            let (font, text) = (
                library::font(machine, machine.property(object, FONT))?,
                as_shown(
                    machine,
                    &text_of(machine, object),
                    Some(text::SUBTITLE_RULE),
                ),
            );
            let align = Align::from_code(machine.signed_property(object, MODE));
            control.draw_text(&mut screen_of(machine).canvas(), &font, &text, align);
            text::report(machine, &text);
        }
        kind::FIELD => draw_field(machine, object, control)?,
        kind::ICON => draw_icon(machine, object, control)?,
        kind::LIST | kind::PLAIN_LIST => draw_list(machine, object, control)?,
        kind::CUSTOM => {}
        other => machine.tolerate(|| format!("there is no control of type {other}"))?,
    }
    present(machine)
}

fn hilite_control(machine: &mut Machine, args: Args) -> Result<()> {
    let control = control_of(machine, args.get(0));
    match machine.property(args.get(0), TYPE) {
        kind::BUTTON | kind::TEXT | kind::ICON => {
            control.highlight(&mut screen_of(machine).canvas())
        }
        kind::FIELD => draw_field(machine, args.get(0), control)?,
        _ => {}
    }
    present(machine)
}

fn draw_icon(machine: &mut Machine, object: u16, control: Control) -> Result<()> {
    let [loop_number, cel] = [LOOP, CEL].map(|selector| machine.property(object, selector) as i8);
    let view = machine.property(object, VIEW);
    let figure = Figure::new(machine, view, loop_number.into(), cel.into())?;
    let priority = machine.optional_property(object, PRIORITY);
    let sprite = figure.sprite(
        machine,
        control.rect.corner(),
        priority.map_or(u8::MAX, |it| it as u8),
    );
    control.draw_icon(&mut screen_of(machine).canvas(), &sprite);
    Ok(())
}

/// The entries lie `x` bytes apart from `text` on, up to an empty one. `cursor` points at the
/// marked entry, and `brTop` or `lsTop` at the first in view.
fn draw_list(machine: &mut Machine, object: u16, control: Control) -> Result<()> {
    let stride = usize::from(machine.property(object, X)).max(1);
    let top = (machine.optional_property(object, BR_TOP))
        .unwrap_or_else(|| machine.property(object, LS_TOP));
    let all = (machine.property(object, TEXT)..=u16::MAX).step_by(stride);
    let all: Vec<_> = (all.take_while(|&at| at != 0 && machine.memory.byte(at) != 0)).collect();
    let in_view = &all[all.iter().position(|&at| at == top).unwrap_or(0)..];
    let entries = in_view.iter().take(MAX_ENTRIES).map(|&at| {
        let entry = machine.memory.string(at);
        entry[..entry.len().min(stride)].to_vec()
    });
    let entries: Vec<_> = entries.collect();
    let cursor = machine.property(object, CURSOR);
    let cursor = all.iter().find(|&&at| at == cursor).or(all.first());
    let marked = in_view.iter().position(|at| Some(at) == cursor);
    let listing = Listing {
        entries: &entries,
        marked: marked.filter(|_| machine.property(object, TYPE) == kind::LIST),
        font: &*library::font(machine, machine.property(object, FONT))?,
        arrow_font: &*library::font(machine, SYSTEM_FONT)?,
    };
    let count = control.draw_list(&mut screen_of(machine).canvas(), listing);
    (entries[..count].iter()).for_each(|entry| text::report_label(machine, entry));
    Ok(())
}

fn field<'a>(machine: &Machine, object: u16, font: &'a Font) -> Field<'a> {
    let text = text_of(machine, object);
    Field {
        rect: control_of(machine, object).rect,
        font,
        caret: text.len().min(machine.property(object, CURSOR).into()),
        text,
        max_length: machine.property(object, MAX).into(),
    }
}

fn draw_field(machine: &mut Machine, object: u16, control: Control) -> Result<()> {
    let font = library::font(machine, machine.property(object, FONT))?;
    let field = field(machine, object, &font);
    machine.set_property(object, CURSOR, field.caret as u16);
    control.draw_field(&mut screen_of(machine).canvas(), &font, &field.text);
    if control.is(state::SELECTED) {
        place_caret(machine, field.caret_rect());
    } else if control
        .rect
        .contains(machine.kernel.of::<Caret>().rect.corner())
    {
        *machine.kernel.of_mut::<Caret>() = Caret::default();
    }
    machine.kernel.of_mut::<text::Reports>().typed = field.text;
    Ok(())
}

fn edit_control(machine: &mut Machine, args: Args) -> Result<()> {
    let object = args.get(0);
    if machine.optional_property(object, TYPE) != Some(kind::FIELD) {
        return Ok(());
    }
    if let Some(edit) = requested_edit(machine, object, args.get(1)) {
        apply(machine, object, edit)?;
    } else if machine.host.ticks() >= machine.kernel.of::<Caret>().next_blink {
        blink(machine);
    }
    present(machine)
}

fn requested_edit(machine: &Machine, object: u16, event: u16) -> Option<Edit> {
    let kind = machine.optional_property(event, TYPE)?;
    if kind == InputKind::MouseDown.bit() {
        let point = point_of(machine, event);
        return (control_of(machine, object).rect.contains(point))
            .then_some(Edit::PointAt(point.x));
    }
    if kind != InputKind::KeyDown.bit() {
        return None;
    }
    Some(match machine.property(event, MESSAGE) {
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
    let buffer = machine.property(object, TEXT);
    if buffer == 0 {
        return machine.tolerate(|| format!("{} has no text to edit", machine.object_name(object)));
    }
    let font = library::font(machine, machine.property(object, FONT))?;
    let mut field = field(machine, object, &font);
    field.apply(edit);
    machine.memory.set_string(buffer, &field.text);
    machine.set_property(object, CURSOR, field.caret as u16);
    if machine.kernel.of::<Caret>().lit {
        blink(machine);
    }
    field.redraw(&mut screen_of(machine).canvas());
    place_caret(machine, field.caret_rect());
    machine.kernel.of_mut::<text::Reports>().typed = field.text;
    Ok(())
}
