//! A pic being put together. Settings and palette entries are stored only when a mark needs them.

use sci_format::pic::{Command, DEFAULT_PALETTE, PALETTE_COUNT, PALETTE_SIZE, Palette, Pen, Pic};
use sci_graphics::{BLACK, Layer, WHITE};

use crate::colour::Colour;

/// ScummVM takes this dither for "draw nothing". The same colours the other way round are fine.
pub(super) const INVISIBLE_DITHER: Colour = Colour::dither(WHITE, BLACK);
/// Entries of the default palette that only repeat dark grey, and so can hold other dithers.
const SPARE_ENTRIES: [u8; 5] = [15, 16, 23, 24, 39];

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Paint {
    pub colour: Colour,
    /// The palette entry to take it from, where that matters.
    pub entry: Option<u8>,
}

impl From<Colour> for Paint {
    fn from(colour: Colour) -> Self {
        Self {
            colour,
            entry: None,
        }
    }
}

/// What a mark leaves on each plane.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Inks {
    pub visual: Option<Paint>,
    pub priority: Option<u8>,
    pub control: Option<u8>,
}

impl Inks {
    /// For one plane alone. Only the visual plane has dithers.
    pub fn on(layer: Layer, colour: Colour) -> Self {
        Self {
            visual: (layer == Layer::Visual).then_some(colour.into()),
            priority: (layer == Layer::Priority).then_some(colour.at(0, 0)),
            control: (layer == Layer::Control).then_some(colour.at(0, 0)),
        }
    }
}

/// ScummVM starts with its two colours the other way round, so no colour is taken from it.
const DISPUTED_ENTRY: u8 = 33;

/// The four palettes, one after another.
#[derive(Clone)]
pub(super) struct Palettes([Palette; PALETTE_COUNT]);

impl Default for Palettes {
    fn default() -> Self {
        Self([DEFAULT_PALETTE; PALETTE_COUNT])
    }
}

impl Palettes {
    pub const ENTRIES: u8 = (PALETTE_COUNT * PALETTE_SIZE) as u8;

    pub fn get(&self, entry: u8) -> Colour {
        Colour::from_palette_byte(self.0.as_flattened()[usize::from(entry % Self::ENTRIES)])
    }

    /// The first entry of the first palette that holds `colour`.
    pub fn find(&self, colour: Colour) -> Option<u8> {
        (0..PALETTE_SIZE as u8).find(|&entry| entry != DISPUTED_ENTRY && self.get(entry) == colour)
    }

    pub fn apply(&mut self, command: &Command) {
        match command {
            Command::Palette { number, entries } => {
                self.0[usize::from(*number) % PALETTE_COUNT] = *entries
            }
            Command::PaletteEntries(entries) => {
                for &(entry, byte) in entries {
                    self.0.as_flattened_mut()[usize::from(entry % Self::ENTRIES)] = byte;
                }
            }
            _ => {}
        }
    }
}

/// What tracing may use besides lines.
#[derive(Clone, Copy)]
pub(super) struct Tools {
    pub has_pen: bool,
    pub has_fill: bool,
}

impl Default for Tools {
    fn default() -> Self {
        Self {
            has_pen: true,
            has_fill: true,
        }
    }
}

#[derive(Clone, Default)]
pub(super) struct Program {
    pub pic: Pic,
    pub tools: Tools,
    /// Whether marks have been made in colours given by their entry, and in colours given by name.
    pub uses_entries: bool,
    pub uses_names: bool,
    palettes: Palettes,
    /// Unknown at the start, where interpreters differ.
    inks: Option<Inks>,
    pen: Option<Pen>,
    spares_used: usize,
}

impl Program {
    pub fn with(tools: Tools) -> Self {
        Self {
            tools,
            ..Self::default()
        }
    }

    pub fn draw(&mut self, inks: Inks, commands: impl IntoIterator<Item = Command>) {
        for command in commands {
            match command {
                Command::Pen(pen) if self.pen.replace(pen) == Some(pen) => continue,
                _ => self.choose(inks),
            }
            self.pic.commands.push(command);
        }
    }

    pub fn change_palette(&mut self, command: Command) {
        self.palettes.apply(&command);
        self.inks = None;
        match (self.pic.commands.last_mut(), command) {
            (Some(Command::PaletteEntries(entries)), Command::PaletteEntries(more)) => {
                entries.extend(more)
            }
            (_, command) => self.pic.commands.push(command),
        }
    }

    fn choose(&mut self, inks: Inks) {
        let old = self.inks.replace(inks);
        if old.map(|old| old.visual) != Some(inks.visual) {
            let entry = inks.visual.map(|paint| self.entry_for(paint));
            self.pic.commands.push(Command::Visual(entry));
        }
        if old.map(|old| old.priority) != Some(inks.priority) {
            self.pic.commands.push(Command::Priority(inks.priority));
        }
        if old.map(|old| old.control) != Some(inks.control) {
            self.pic.commands.push(Command::Control(inks.control));
        }
    }

    fn entry_for(&mut self, paint: Paint) -> u8 {
        self.uses_entries |= paint.entry.is_some();
        self.uses_names |= paint.entry.is_none();
        let entry = paint
            .entry
            .or(self.palettes.find(paint.colour))
            .unwrap_or_else(|| {
                self.spares_used += 1;
                SPARE_ENTRIES[self.spares_used % SPARE_ENTRIES.len()]
            });
        if self.palettes.get(entry) != paint.colour {
            let command = Command::PaletteEntries(vec![(entry, paint.colour.palette_byte())]);
            self.palettes.apply(&command);
            self.pic.commands.push(command);
        }
        entry
    }
}
