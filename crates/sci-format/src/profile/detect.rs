//! Works out a game's profile: first the nearest target, then each feature by itself.
//!
//! Whatever is missing or damaged tells nothing, and is reported by the reader that needs it.

use std::path::Path;

use super::{Art, FixedSelectors, Profile, SoundCalls, Target, evidence, fixed, record};
use crate::kernel::KernelTable;
use crate::module::Layout;
use crate::resource::{Generation, MapLayout, Methods, ResourceError, ResourceType, Resources};
use crate::vocab::{self, names};

impl Profile {
    pub fn of(game: &Resources) -> Self {
        let recorded = record::of_game(game).ok().flatten();
        let mut profile = recorded.unwrap_or_else(|| nearest_target(game)).profile();
        let names = game.load_as(vocab::SELECTOR_NAMES, names::read_selectors);
        if profile.kernel == KernelTable::Sci0 {
            profile.selectors.check_z(&names.unwrap_or_default());
            if let Some(count) = evidence::most_draw_pic_arguments(game, &profile) {
                profile.quirks.first_drawing_rules = count < 4;
            }
            return profile;
        }
        if let Ok(names) = names {
            let usual = profile.target.fixed_selectors();
            // Some games have no names for the fields of an object, or none for any selector.
            let is_unnamed = |&(number, _): &(u16, &str)| {
                names
                    .get(usize::from(number))
                    .is_none_or(|it| it.is_empty() || it.starts_with("sel_"))
            };
            let named = (0..=u16::MAX).zip(names.iter().map(String::as_str));
            let known = named.chain(usual.into_iter().filter(is_unnamed));
            profile.selectors = FixedSelectors::from_names(known, profile.scripts);
        }
        if recorded.is_none() {
            profile.take_features_of(game);
        }
        profile.take_drawing_of(game);
        profile
    }

    fn take_drawing_of(&mut self, game: &Resources) {
        self.drawing.ignores_move_count |= evidence::times_its_steps(game, self) == Some(true);
        self.drawing.copies_palettes &= !evidence::has_sci1_palette(game);
        let has_cursors = game.numbers_of(ResourceType::Cursor).next().is_some();
        self.drawing.view_cursors |= self.target == Target::Sci1Late && !has_cursors;
    }

    fn take_features_of(&mut self, game: &Resources) {
        if let Some(storage) = game.storage().filter(|_| game.is_packed()) {
            self.storage = storage;
        }
        self.art = evidence::art(game).unwrap_or(self.art);
        if self.scripts.layout != Layout::Split {
            self.scripts.wide_exports =
                evidence::wide_exports(game).unwrap_or(self.scripts.wide_exports);
            self.scripts.lofs = evidence::lofs(game, self.scripts).unwrap_or(self.scripts.lofs);
            // A game may name both selectors. The interpreter's is the one in the fixed range.
            let asks_what_blocks = self.selectors.number(fixed::CANT_BE_HERE)
                < self.selectors.number(fixed::CAN_BE_HERE);
            self.kernel = match self.kernel {
                _ if evidence::has_file_calls(game, self.scripts) == Some(true) => {
                    KernelTable::Sci0
                }
                KernelTable::Sci01 => KernelTable::Sci01,
                _ if asks_what_blocks => KernelTable::Sci1Late,
                _ => KernelTable::Sci1,
            };
        }
        self.sound_calls = match self.selectors.has(fixed::NODE_PTR) {
            true => evidence::sound_calls(game, self).unwrap_or(self.sound_calls),
            false => SoundCalls::Sci0,
        };
    }
}

fn nearest_target(game: &Resources) -> Target {
    let storage = game.storage().filter(|_| game.is_packed());
    match storage.map(|storage| storage.map) {
        _ if game.has(ResourceType::Heap.key(0)) => return Target::Sci11,
        Some(MapLayout::Directories | MapLayout::DirectoriesOfOneVolume) => {
            return Target::Sci1Late;
        }
        Some(MapLayout::FlatWithFewVolumes) => return Target::Sci1Middle,
        _ => {}
    }
    if evidence::has_doubled_selectors(game) {
        return Target::Sci0Early;
    }
    let has_later_methods = storage.is_some_and(|it| it.methods == Methods::HuffmanFirst);
    let has_file_calls = evidence::has_file_calls(game, Target::Sci0.profile().scripts);
    if has_file_calls.unwrap_or(!has_later_methods && !evidence::has_moved_vocabulary(game)) {
        return Target::Sci0;
    }
    match evidence::art(game) {
        Some(Art::Vga | Art::Vga11) => Target::Sci1Early,
        _ if has_later_methods || evidence::has_later_sound(game) => Target::Sci1Ega,
        _ => Target::Sci01,
    }
}

impl Resources {
    /// Refuses an early SCI0 game, whose files can be read but whose scripts mean something else.
    pub fn require_late_sci0(&self) -> Result<(), ResourceError> {
        if !evidence::has_doubled_selectors(self) {
            return Ok(());
        }
        let folder = self.home_of(ResourceType::Script.key(0));
        Err(ResourceError::OtherGeneration {
            folder: folder.unwrap_or(Path::new(".")).to_owned(),
            generation: Generation::EarlySci0,
        })
    }
}
