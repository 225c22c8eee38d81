//! Views and fonts, decoded once.

use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use sci_format::art::View;
use sci_format::font::Font;
use sci_format::resource::ResourceType;
use sci_format::view::Cel;
use sci_graphics::{Mapping, Pose, Scale, Sheet};

use super::figures::Figure;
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
    /// Cels as they were last scaled or coloured, by view.
    renderings: FxHashMap<(u16, Pose), Rendering>,
    pixels: usize,
    fonts: FxHashMap<u16, Arc<Font>>,
}

struct Rendering {
    cel: Arc<Cel>,
    mapping: Option<Arc<Mapping>>,
}

impl Library {
    fn make_room(&mut self, pixels: usize) {
        if self.pixels > MAX_PIXELS {
            self.views.clear();
            self.renderings.clear();
            self.pixels = 0;
        }
        self.pixels += pixels;
    }
}

pub(super) fn decode<T>(
    machine: &Machine,
    kind: ResourceType,
    number: u16,
    read: impl FnOnce(&[u8]) -> sci_format::Result<T>,
) -> Result<T> {
    Ok(machine.resources.load_as(kind.key(number), read)?)
}

pub(super) fn view(machine: &mut Machine, number: u16) -> Result<Rc<Sheet>> {
    if let Some(sheet) = machine.kernel.of::<Library>().views.get(&number) {
        return Ok(sheet.clone());
    }
    let (art, rules) = (machine.profile().art, machine.profile().drawing);
    let sheet = Rc::new(decode(machine, ResourceType::View, number, |data| {
        Ok(Sheet::of_any(
            View::read(data, art)?,
            View::format_of(data, art),
            rules,
        ))
    })?);
    let library = machine.kernel.of_mut::<Library>();
    library.make_room(sheet.pixel_count());
    library.views.insert(number, sheet.clone());
    Ok(sheet)
}

pub(super) fn rendering(
    machine: &mut Machine,
    figure: &Figure,
    mapping: Option<Arc<Mapping>>,
) -> Arc<Cel> {
    /// What an entry costs besides its pixels.
    const OVERHEAD: usize = 256;
    let Figure { view, sheet, pose } = figure;
    if mapping.is_none() && pose.scale == Scale::FULL && !sheet.has_colourings() {
        return sheet.cel(pose.loop_number, pose.cel_number);
    }
    let library = machine.kernel.of_mut::<Library>();
    let known = library.renderings.get(&(*view, *pose));
    if let Some(known) = known.filter(|it| it.mapping == mapping) {
        return known.cel.clone();
    }
    let cel = sheet.render(*pose, mapping.as_deref());
    library.make_room(cel.pixels.len() + OVERHEAD);
    let rendering = Rendering {
        cel: cel.clone(),
        mapping,
    };
    library.renderings.insert((*view, *pose), rendering);
    cel
}

pub(super) fn font(machine: &mut Machine, number: u16) -> Result<Arc<Font>> {
    let number = match number {
        PORT_FONT => screen_of(machine).canvas().port.font,
        _ => number,
    };
    if let Some(font) = machine.kernel.of::<Library>().fonts.get(&number) {
        return Ok(font.clone());
    }
    let font = Arc::new(decode(machine, ResourceType::Font, number, Font::read)?);
    (machine.kernel.of_mut::<Library>().fonts).insert(number, font.clone());
    Ok(font)
}
