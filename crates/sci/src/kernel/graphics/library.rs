//! Views and fonts, decoded once.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use sci_format::font::Font;
use sci_format::resource::{Kind, ResourceId};
use sci_format::view::View;
use sci_graphics::Sheet;

use crate::{Machine, Result};

/// The views of many rooms. Past it, all are forgotten and decoded again as they are used.
const MAX_PIXELS: usize = 8 << 20;
/// The font of titles, menus and the status line.
pub const SYSTEM_FONT: u16 = 0;
/// Where a script may name a font, this stands for the port's.
const PORT_FONT: u16 = 0xffff;

#[derive(Default)]
pub struct Library {
    views: FxHashMap<u16, Rc<Sheet>>,
    pixels: usize,
    fonts: FxHashMap<u16, Rc<Font>>,
}

impl Machine {
    pub(super) fn decode<T>(
        &self,
        kind: Kind,
        number: u16,
        read: fn(&[u8]) -> sci_format::Result<T>,
    ) -> Result<T> {
        Ok(self.resources.decode(ResourceId::new(kind, number), read)?)
    }

    pub(super) fn view(&mut self, number: u16) -> Result<Rc<Sheet>> {
        if let Some(sheet) = self.kernel.graphics.library.views.get(&number) {
            return Ok(sheet.clone());
        }
        let sheet = Rc::new(Sheet::new(&self.decode(Kind::View, number, View::read)?));
        let library = &mut self.kernel.graphics.library;
        if library.pixels > MAX_PIXELS {
            library.views.clear();
            library.pixels = 0;
        }
        library.pixels += sheet.pixel_count();
        library.views.insert(number, sheet.clone());
        Ok(sheet)
    }

    pub(super) fn font(&mut self, number: u16) -> Result<Rc<Font>> {
        let number = match number {
            PORT_FONT => self.screen().canvas().port.font,
            _ => number,
        };
        if let Some(font) = self.kernel.graphics.library.fonts.get(&number) {
            return Ok(font.clone());
        }
        let font = Rc::new(self.decode(Kind::Font, number, Font::read)?);
        (self.kernel.graphics.library.fonts).insert(number, font.clone());
        Ok(font)
    }
}
