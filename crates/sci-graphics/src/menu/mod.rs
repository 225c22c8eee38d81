//! The menu bar and the status line, which share the top of the screen.

mod item;
mod open;

use sci_format::Result;
use sci_format::bytes::{Reader, WriteWords};
use sci_format::font::Font;

pub use item::Item;
pub use open::{MenuKey, OpenMenu, Outcome};

use crate::palette::ANY_WHITE;
use crate::text::TextStyle;
use crate::{BLACK, PIC_AREA, Plane, Point, Rect, SCREEN, Screen};

/// The bar, with the black line under it.
const STRIP: Rect = Rect {
    bottom: PIC_AREA.top,
    ..SCREEN
};
const BAR: Rect = Rect {
    bottom: STRIP.bottom - 1,
    ..STRIP
};
const FIRST_TITLE: Point = Point::new(8, 1);
/// Menus and items are each numbered in a byte, from 1.
const MAX_COUNT: usize = 255;

/// How scripts name an item: the menu in the high byte and the item in the low, both from 1.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct ItemId(pub u16);

impl ItemId {
    fn new(menu: usize, item: usize) -> Self {
        Self(u16::from_be_bytes([menu as u8 + 1, item as u8 + 1]))
    }

    fn indices(self) -> [usize; 2] {
        (self.0.to_be_bytes()).map(|number| usize::from(number).wrapping_sub(1))
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
struct Menu {
    title: Vec<u8>,
    /// Never empty.
    items: Vec<Item>,
}

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct MenuBar {
    menus: Vec<Menu>,
    /// The menu and item that the keyboard was on last.
    remembered: (usize, usize),
}

impl MenuBar {
    /// `items` are separated by colons; see [`Item::parse`].
    pub fn add(&mut self, title: &[u8], items: &[u8]) {
        let items = items.strip_suffix(b":").unwrap_or(items);
        let items = items.split(|&code| code == b':').take(MAX_COUNT);
        if self.menus.len() < MAX_COUNT {
            self.menus.push(Menu {
                title: title.to_vec(),
                items: items.map(Item::parse).collect(),
            });
        }
    }

    pub fn is_empty(&self) -> bool {
        self.menus.is_empty()
    }

    pub fn item_mut(&mut self, id: ItemId) -> Option<&mut Item> {
        let [menu, item] = id.indices();
        self.menus.get_mut(menu)?.items.get_mut(item)
    }

    /// The items that can be chosen now, in order.
    pub fn choices(&self) -> impl Iterator<Item = (ItemId, &Item)> {
        let all = self.menus.iter().enumerate().flat_map(|(menu, each)| {
            let items = each.items.iter().enumerate();
            items.map(move |(index, item)| (ItemId::new(menu, index), item))
        });
        all.filter(|(_, item)| item.can_be_chosen())
    }

    /// Whether a click here is meant for the menu bar.
    pub fn is_under(point: Point) -> bool {
        point.y < STRIP.bottom
    }

    fn draw_titles(&self, plane: &mut Plane, font: &Font) {
        let titles: Vec<_> = self.menus.iter().flat_map(|m| &m.title).copied().collect();
        draw_strip(
            plane,
            TextStyle::new(font, BLACK),
            ANY_WHITE,
            &titles,
            FIRST_TITLE,
        );
    }

    pub fn write(&self, out: &mut Vec<u8>) {
        out.push(self.menus.len() as u8);
        for menu in &self.menus {
            write_text(out, &menu.title);
            out.push(menu.items.len() as u8);
            menu.items.iter().for_each(|item| item.write(out));
        }
    }

    pub fn read(reader: &mut Reader) -> Result<Self> {
        let mut bar = Self::default();
        for _ in 0..reader.u8()? {
            let title = read_text(reader)?;
            let items = (0..reader.u8()?).map(|_| Item::read(reader));
            let items: Vec<_> = items.collect::<Result<_>>()?;
            if items.is_empty() {
                return Err(reader.error("a menu has no items"));
            }
            bar.menus.push(Menu { title, items });
        }
        Ok(bar)
    }
}

fn write_text(out: &mut Vec<u8>, text: &[u8]) {
    out.push_u32(text.len() as u32);
    out.extend(text);
}

fn read_text(reader: &mut Reader) -> Result<Vec<u8>> {
    let length = reader.u32()?;
    Ok(reader.bytes(length as usize)?.to_vec())
}

fn draw_strip(plane: &mut Plane, style: TextStyle, background: u8, text: &[u8], corner: Point) {
    plane.fill(BAR, background);
    style.draw(plane, text, corner);
    plane.fill(
        Rect {
            top: BAR.bottom,
            ..STRIP
        },
        BLACK,
    );
}

impl Screen {
    pub fn draw_status(&mut self, text: &[u8], style: TextStyle, background: u8) {
        let visual = &mut self.surface.planes.visual;
        draw_strip(
            visual,
            style,
            background,
            text,
            Point::new(0, FIRST_TITLE.y),
        );
        self.surface.show(STRIP);
    }

    pub fn draw_menu_bar(&mut self, bar: &MenuBar, font: &Font) {
        bar.draw_titles(&mut self.surface.planes.visual, font);
        self.surface.show(STRIP);
    }

    pub fn hide_menu_bar(&mut self) {
        self.surface.planes.visual.fill(STRIP, BLACK);
        self.surface.show(STRIP);
    }
}
