//! The menu bar while the player is choosing from it.
//!
//! The game stands still meanwhile, so the menus are drawn over a copy of the picture and the
//! planes are never touched.

use sci_format::font::Font;

use super::{BAR, FIRST_TITLE, Item, ItemId, MenuBar, STRIP};
use crate::palette::ANY_WHITE;
use crate::surface::in_pairs;
use crate::text::{self, TextStyle};
use crate::{BLACK, Plane, Point, Rect, SCREEN, Screen};

/// From the left edge of a menu to its texts, and from its shortcuts to the right edge.
const LEFT_MARGIN: i32 = 9;
const RIGHT_MARGIN: i32 = 5;
/// Between the widest text and the widest shortcut, with and without any shortcuts.
const GAP: i32 = 7;
const GAP_WITHOUT_SHORTCUTS: i32 = 3;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum MenuKey {
    Left,
    Right,
    Up,
    Down,
    Enter,
    Escape,
}

/// How choosing ends.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Outcome {
    Chosen(ItemId),
    Cancelled,
}

#[derive(Debug)]
pub struct OpenMenu<'a> {
    bar: &'a mut MenuBar,
    font: &'a Font,
    menu: Option<usize>,
    item: Option<usize>,
}

impl<'a> OpenMenu<'a> {
    /// Where the keyboard left off.
    pub fn by_keyboard(bar: &'a mut MenuBar, font: &'a Font) -> Self {
        let (menu, item) = bar.remembered;
        Self {
            menu: (!bar.is_empty()).then_some(menu),
            item: Some(item),
            bar,
            font,
        }
    }

    /// For a press of the mouse on the bar.
    pub fn by_mouse(bar: &'a mut MenuBar, font: &'a Font, point: Point) -> Self {
        let mut menu = Self::by_keyboard(bar, font);
        menu.drag(point);
        menu
    }

    /// Goes on from a [`position`](Self::position) that the same bar had.
    pub fn at(
        bar: &'a mut MenuBar,
        font: &'a Font,
        position: (Option<usize>, Option<usize>),
    ) -> Self {
        let (menu, item) = position;
        Self {
            bar,
            font,
            menu,
            item,
        }
    }

    /// The menu that is pulled down and the item that is lit, from 0.
    pub fn position(&self) -> (Option<usize>, Option<usize>) {
        (self.menu, self.item)
    }

    /// The items that are in view.
    pub fn items(&self) -> &[Item] {
        self.menu.map_or(&[], |menu| &self.bar.menus[menu].items)
    }

    pub fn press_key(&mut self, key: MenuKey) -> Option<Outcome> {
        let Some(menu) = self.menu else {
            return (key == MenuKey::Escape).then_some(Outcome::Cancelled);
        };
        let count = self.bar.menus.len();
        match key {
            MenuKey::Left => self.pull_down((menu + count - 1) % count),
            MenuKey::Right => self.pull_down((menu + 1) % count),
            MenuKey::Up => self.step(self.items().len() - 1),
            MenuKey::Down => self.step(1),
            MenuKey::Enter => return self.choice().map(|id| self.end(Outcome::Chosen(id))),
            MenuKey::Escape => return Some(self.end(Outcome::Cancelled)),
        }
        None
    }

    /// A click in menus that the keyboard opened.
    pub fn click(&mut self, point: Point) -> Option<Outcome> {
        if let Some(menu) = self.title_at(point) {
            self.pull_down(menu);
        }
        let item = self.item_at(point);
        self.item = Some(item.filter(|&item| self.items()[item].can_be_chosen())?);
        self.press_key(MenuKey::Enter)
    }

    /// Follows the mouse while its button is held.
    pub fn drag(&mut self, point: Point) {
        if MenuBar::is_under(point) {
            self.menu = self.title_at(point);
        }
        self.item = self.item_at(point);
    }

    pub fn release(&self) -> Outcome {
        self.choice().map_or(Outcome::Cancelled, Outcome::Chosen)
    }

    fn choice(&self) -> Option<ItemId> {
        let (menu, item) = (self.menu?, self.item?);
        (self.items()[item].can_be_chosen()).then(|| ItemId::new(menu, item))
    }

    fn end(&mut self, outcome: Outcome) -> Outcome {
        self.bar.remembered = (self.menu.unwrap_or(0), self.item.unwrap_or(0));
        outcome
    }

    fn pull_down(&mut self, menu: usize) {
        self.menu = Some(menu);
        self.item = self.items().iter().position(|item| !item.separator);
    }

    /// Goes round the menu in strides, until it is on an item that can be chosen.
    fn step(&mut self, stride: usize) {
        let (items, start) = (self.items(), self.item.unwrap_or(0));
        let mut ahead = (1..=items.len()).map(|steps| (start + steps * stride) % items.len());
        self.item = ahead.find(|&index| items[index].can_be_chosen());
    }

    fn title_rect(&self, menu: usize) -> Rect {
        let width = |index: usize| text::width(self.font, &self.bar.menus[index].title);
        let left = FIRST_TITLE.x
            + (0..menu)
                .map(width)
                .fold(0, |x, w| (x + w).min(SCREEN.right));
        Rect::new(left, BAR.top, left + width(menu), BAR.bottom)
    }

    fn title_at(&self, point: Point) -> Option<usize> {
        let on_bar = MenuBar::is_under(point).then_some(Point::new(point.x, BAR.top))?;
        (0..self.bar.menus.len()).find(|&menu| self.title_rect(menu).contains(on_bar))
    }

    /// With its border.
    fn menu_rect(&self, menu: usize) -> Rect {
        let widest = |part: fn(&Item) -> &[u8]| {
            let widths = self
                .items()
                .iter()
                .map(|item| text::width(self.font, part(item)));
            widths.max().unwrap_or(0)
        };
        let (texts, shortcuts) = (widest(|item| &item.text), widest(|item| &item.shortcut));
        let gap = if shortcuts == 0 {
            GAP_WITHOUT_SHORTCUTS
        } else {
            GAP
        };
        let width = LEFT_MARGIN + texts + gap + shortcuts + RIGHT_MARGIN;
        let height = self.items().len() as i32 * text::line_height(self.font) + 2;
        let left = (self.title_rect(menu).left - 1).min(SCREEN.right - width);
        Rect::sized(Point::new(left, BAR.bottom), width, height)
    }

    /// Across the menu's border too.
    fn row_rect(&self, outline: Rect, item: usize) -> Rect {
        let height = text::line_height(self.font);
        let top = STRIP.bottom + item as i32 * height;
        Rect::sized(Point::new(outline.left, top), outline.width(), height)
    }

    fn item_at(&self, point: Point) -> Option<usize> {
        let outline = self.menu_rect(self.menu?);
        (0..self.items().len()).find(|&item| self.row_rect(outline, item).contains(point))
    }

    /// What the player sees: the menus over the screen.
    pub fn picture(&self, screen: &Screen) -> Plane {
        let mut picture = screen.shown().clone();
        self.bar.draw_titles(&mut picture, self.font);
        if let Some(menu) = self.menu {
            // An odd edge brings a column of the bare scenery along.
            picture.copy_from(&screen.planes().visual, in_pairs(self.menu_rect(menu)));
            self.draw_menu(&mut picture, menu, screen.rules().later_windows);
        }
        picture
    }

    /// A later menu has one more column after its shortcuts, and dots between its groups.
    fn draw_menu(&self, plane: &mut Plane, menu: usize, is_later: bool) {
        plane.exchange(self.title_rect(menu), BLACK, ANY_WHITE);
        let rows = self.menu_rect(menu);
        let is_wider = is_later && self.items().iter().any(|it| !it.shortcut.is_empty());
        let outline = Rect {
            right: (rows.right + i32::from(is_wider)).min(SCREEN.right),
            ..rows
        };
        plane.fill(outline, BLACK);
        plane.fill(outline.grown(-1), ANY_WHITE);
        for (index, item) in self.items().iter().enumerate() {
            let row = self.row_rect(rows, index);
            if item.separator && is_later {
                let y = row.top + row.height() / 2 - 1;
                let dots = (outline.left + 2..outline.right - 2).step_by(2);
                dots.for_each(|x| plane.set(Point::new(x, y), BLACK));
            } else {
                self.draw_item(plane, item, row);
            }
        }
        if let Some(item) = self.item {
            let row = self.row_rect(outline, item).intersection(outline.grown(-1));
            plane.exchange(row, BLACK, ANY_WHITE);
        }
    }

    fn draw_item(&self, plane: &mut Plane, item: &Item, row: Rect) {
        let style = TextStyle {
            dimmed: !item.enabled,
            ..TextStyle::new(self.font, BLACK)
        };
        if item.separator {
            let count = row.width().checked_div(text::width(self.font, b"-"));
            let dashes = b"-".repeat(count.unwrap_or(0) as usize);
            style.draw(plane, &dashes, Point::new(row.left + 1, row.top));
            return;
        }
        style.draw(
            plane,
            &item.text,
            Point::new(row.left + LEFT_MARGIN, row.top),
        );
        let left = row.right - RIGHT_MARGIN - text::width(self.font, &item.shortcut);
        style.draw(plane, &item.shortcut, Point::new(left, row.top));
    }
}
