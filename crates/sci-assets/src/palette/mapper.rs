//! Gives each colour of an image a slot of the screen's palette.
//!
//! A PNG's own indices count only where their colours agree with the game's, since tools reorder
//! them freely.

use std::collections::{BTreeSet, HashMap};
use std::path::Path;

use sci_format::art::{Colour, Palette, WHITE};

use super::{hex, read_colours};
use crate::description::Arguments;
use crate::error::{AssetError, Place, Result};
use crate::image::{Image, Paint, Painting};

/// The slots that every view and pic of a game must respect.
#[derive(Clone, Default)]
pub(crate) struct GameColours {
    /// Palette 999.
    pub game: Palette,
    /// What the views add. Any two of them may be on the screen together, with any pic.
    pub of_views: Palette,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Role {
    View,
    Pic,
}

pub(crate) struct Mapper<'a> {
    shared: &'a GameColours,
    role: Role,
    /// What the description says.
    stated: Option<Palette>,
    /// The slots that the images need besides.
    added: Palette,
    keeps_indices: bool,
    has_mapped: bool,
}

impl<'a> Mapper<'a> {
    pub const STATEMENTS: [&'static str; 3] = ["colours", "colors", "indexed"];

    pub fn new(shared: &'a GameColours, role: Role) -> Self {
        Self {
            shared,
            role,
            stated: None,
            added: Palette::default(),
            keeps_indices: false,
            has_mapped: false,
        }
    }

    /// Carries out one of the [`Self::STATEMENTS`].
    pub fn statement(&mut self, keyword: &str, arguments: &mut Arguments) -> Result<()> {
        if self.has_mapped {
            return Err(arguments
                .keyword()
                .error(format!("`{keyword}` must come before the images")));
        }
        if keyword == "indexed" {
            self.keeps_indices = true;
            return Ok(());
        }
        read_colours(self.stated.get_or_insert_default(), arguments)
    }

    /// The resource's own palette, and the part of it that the description does not state.
    pub fn finish(self) -> (Option<Palette>, Palette) {
        let mut own = self.stated;
        for (slot, colour) in self
            .added
            .colours
            .iter()
            .enumerate()
            .filter(|it| it.1.is_used())
        {
            own.get_or_insert_default().colours[slot] = *colour;
        }
        (own, self.added)
    }

    /// The palettes that decide a slot's colour, the strongest first.
    fn palettes(&self) -> impl Iterator<Item = &Palette> {
        let others = [&self.shared.game, &self.added, &self.shared.of_views];
        self.stated.iter().chain(others)
    }

    fn colour_in(&self, slot: u8) -> Option<Colour> {
        self.palettes()
            .map(|it| it.colours[usize::from(slot)])
            .find(|it| it.is_used())
    }

    /// Black and white are the interpreter's.
    fn is_free(&self, slot: u8) -> bool {
        slot != 0 && slot != WHITE && self.colour_in(slot).is_none()
    }

    fn known_slot(&self, paint: Paint) -> Option<u8> {
        let holds = |slot: &u8| self.colour_in(*slot).is_some_and(|it| it.rgb == paint.rgb);
        let own = paint.index.filter(|slot| self.keeps_indices || holds(slot));
        own.or_else(|| (0..=u8::MAX).find(holds))
    }

    /// Pics fill the free slots from below, and views from above.
    fn slot_for(&mut self, paint: Paint) -> Option<u8> {
        if let Some(slot) = self.known_slot(paint) {
            self.bring_along(slot);
            return Some(slot);
        }
        let mut free = (0..=u8::MAX).filter(|&slot| self.is_free(slot) && !self.keeps_indices);
        let next = if self.role == Role::Pic {
            free.next()
        } else {
            free.next_back()
        };
        let slot = paint.index.filter(|&slot| self.is_free(slot)).or(next)?;
        self.added.colours[usize::from(slot)] = Colour::used(paint.rgb);
        Some(slot)
    }

    /// A colour that another view adds is there only while that one is shown, and the last pic may
    /// have replaced one of the game's.
    fn bring_along(&mut self, slot: u8) {
        let is_in = |palette: &Palette| palette.colours[usize::from(slot)].is_used();
        let is_there = self.stated.as_ref().is_some_and(is_in)
            || is_in(&self.shared.game) && (self.role == Role::View || self.stated.is_some());
        if !is_there && !self.keeps_indices {
            self.added.colours[usize::from(slot)] = self.colour_in(slot).unwrap_or_default();
        }
    }

    /// `path` is the file that an error points into.
    pub fn map(&mut self, path: &Path, painting: &Painting) -> Result<Image<u8>> {
        self.has_mapped = true;
        let image = &painting.image;
        let mut slots: HashMap<Paint, u8> = HashMap::new();
        let mut pixels = Vec::with_capacity(image.pixels.len());
        for (at, pixel) in image.pixels.iter().enumerate() {
            let Some(paint) = *pixel else {
                pixels.push(None);
                continue;
            };
            let slot = slots.get(&paint).copied().or_else(|| self.slot_for(paint));
            let slot = slot.ok_or_else(|| self.no_slot(path, image, at, paint))?;
            slots.insert(paint, slot);
            pixels.push(Some(slot));
        }
        Ok(Image {
            width: image.width,
            height: image.height,
            pixels,
        })
    }

    fn no_slot(&self, path: &Path, image: &Image<Paint>, at: usize, paint: Paint) -> AssetError {
        let known: BTreeSet<_> = (0..=u8::MAX)
            .filter_map(|it| Some(self.colour_in(it)?.rgb))
            .collect();
        let colours = image.pixels.iter().flatten().map(|paint| paint.rgb);
        let left = colours
            .filter(|rgb| !known.contains(rgb))
            .collect::<BTreeSet<_>>()
            .len();
        let place = Place::Pixel {
            x: at % image.width,
            y: at / image.width,
        };
        let others = if left > 1 {
            format!(", nor for {} more", left - 1)
        } else {
            String::new()
        };
        let message = format!(
            "the palette has no slot for the colour #{}{others}",
            hex(paint.rgb)
        );
        AssetError::new(path, place, message).with_help(match self.keeps_indices {
            true => "the description says `indexed`, so save the PNG with its palette",
            false => "palette 999, all the views and one pic share 256 colours: use fewer, or the same ones",
        })
    }
}
