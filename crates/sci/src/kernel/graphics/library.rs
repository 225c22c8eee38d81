//! Views and fonts, decoded once.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use sci_format::font::Font;
use sci_format::resource::ResourceType;
use sci_format::view::View;
use sci_graphics::Sheet;

use super::screen_of;
use crate::{Machine, Result};

/// The views of many rooms. Past it, all are forgotten and decoded again as they are used.
const MAX_PIXELS: usize = 8 << 20;
/// The font of titles, menus and the status line.
pub const SYSTEM_FONT: u16 = 0;
/// Where a script may name a font, this stands for the port's.
const PORT_FONT: u16 = 0xffff;

#[derive(Default)]
struct Library {
    views: FxHashMap<u16, Rc<Sheet>>,
    pixels: usize,
    fonts: FxHashMap<u16, Rc<Font>>,
}

pub(super) fn decode<T>(
    machine: &Machine,
    kind: ResourceType,
    number: u16,
    read: fn(&[u8]) -> sci_format::Result<T>,
) -> Result<T> {
    Ok(machine.resources.load_as(kind.key(number), read)?)
}

pub(super) fn view(machine: &mut Machine, number: u16) -> Result<Rc<Sheet>> {
    if let Some(sheet) = machine.kernel.of::<Library>().views.get(&number) {
        return Ok(sheet.clone());
    }
    let sheet = Rc::new(Sheet::new(&decode(
        machine,
        ResourceType::View,
        number,
        View::read,
    )?));
    let library = machine.kernel.of_mut::<Library>();
    if library.pixels > MAX_PIXELS {
        library.views.clear();
        library.pixels = 0;
    }
    library.pixels += sheet.pixel_count();
    library.views.insert(number, sheet.clone());
    Ok(sheet)
}

pub(super) fn font(machine: &mut Machine, number: u16) -> Result<Rc<Font>> {
    let number = match number {
        PORT_FONT => screen_of(machine).canvas().port.font,
        _ => number,
    };
    if let Some(font) = machine.kernel.of::<Library>().fonts.get(&number) {
        return Ok(font.clone());
    }
    let font = Rc::new(decode(machine, ResourceType::Font, number, Font::read)?);
    (machine.kernel.of_mut::<Library>().fonts).insert(number, font.clone());
    Ok(font)
}
