//! The 256 colours that pics, views and scripts share.

mod variation;

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use sci_format::Result;
use sci_format::art::{self, Colour};
use sci_format::bytes::Reader;

pub use variation::{Course, Variation};

use crate::{Palette, Rgb};

/// All slots but black and white, which never change.
const OPEN_SLOTS: Range<usize> = 1..255;
pub(crate) const FULL_INTENSITY: u8 = 100;
/// The usage bit of a slot that stands in for a colour for which there was no room.
const STANDS_IN: u8 = 0x10;

/// The slot that each colour of a view has been given.
pub type Mapping = [u8; 256];

#[derive(Debug, Clone)]
pub struct Colours {
    slots: [Colour; 256],
    /// In per cent.
    intensity: [u8; 256],
    copies: bool,
    /// The views whose colours are in, and where, unless each is in its own slot.
    guests: BTreeMap<u16, Option<Arc<Mapping>>>,
    /// The tick at which the range that starts at a slot turns next.
    turns: BTreeMap<u8, u64>,
    variation: Option<Variation>,
    /// There are changes that the player has not seen.
    pub(crate) is_stale: bool,
}

impl Colours {
    /// With `copies`, a palette always gets the slots that it names.
    pub(crate) fn new(copies: bool) -> Self {
        let mut slots = [Colour::default(); 256];
        (slots[0], slots[255]) = (Colour::used([0; 3]), Colour::used([u8::MAX; 3]));
        Self {
            slots,
            intensity: [FULL_INTENSITY; 256],
            copies,
            guests: BTreeMap::new(),
            turns: BTreeMap::new(),
            variation: None,
            is_stale: true,
        }
    }

    pub fn to_palette(&self) -> art::Palette {
        let colours = Box::new(self.slots);
        art::Palette { colours }
    }

    /// Gives each colour of `palette` the slot that it names.
    pub fn impose(&mut self, palette: &art::Palette) {
        copy_used(palette, &mut self.slots);
        if let Some(variation) = &mut self.variation {
            copy_used(palette, &mut variation.origin);
            variation.mix(&mut self.slots);
        }
        if !self.copies {
            self.guests.clear();
        }
        self.is_stale = true;
    }

    /// Finds room for the colours of `palette`, and says where, unless each is in its own slot.
    pub fn admit(&mut self, palette: &art::Palette) -> Option<Mapping> {
        if self.copies {
            self.impose(palette);
            return None;
        }
        let straight: Mapping = std::array::from_fn(|slot| slot as u8);
        let mut mapping = straight;
        for slot in OPEN_SLOTS.filter(|&slot| palette.colours[slot].is_used()) {
            mapping[slot] = self.place(palette.colours[slot], slot);
        }
        self.is_stale = true;
        (mapping != straight).then_some(mapping)
    }

    /// As [`Self::admit`], but once for each view and pic.
    pub fn admit_view(&mut self, view: u16, palette: &art::Palette) -> Option<Arc<Mapping>> {
        if let Some(known) = self.guests.get(&view) {
            return known.clone();
        }
        let mapping = self.admit(palette).map(Arc::new);
        self.guests.insert(view, mapping.clone());
        mapping
    }

    /// Its own slot if that will do; else one that has it already, a free one, or the nearest.
    fn place(&mut self, colour: Colour, own: usize) -> u8 {
        let holds_it = |slot: &usize| self.slots[*slot].rgb == colour.rgb;
        let is_free = |slot: &usize| !self.slots[*slot].is_used();
        let home = (Some(own).filter(|slot| is_free(slot) || holds_it(slot)))
            .or_else(|| (0..256).rfind(|slot| !is_free(slot) && holds_it(slot)))
            .or_else(|| OPEN_SLOTS.into_iter().find(is_free));
        let Some(home) = home else {
            let nearest = self.nearest(colour.rgb);
            self.slots[usize::from(nearest)].usage |= STANDS_IN;
            return nearest;
        };
        if is_free(&home) {
            self.slots[home] = colour;
        }
        home as u8
    }

    /// Of equals, the last. The interpreters that copy palettes subtract in a byte, so that the
    /// brightest values count as near the darkest.
    pub fn nearest(&self, rgb: Rgb) -> u8 {
        let apart = |(a, b): (u8, u8)| match self.copies {
            true => u32::from((a.wrapping_sub(b) as i8).unsigned_abs()),
            false => u32::from(a.abs_diff(b)),
        };
        let used = (0..=u8::MAX).zip(self.slots).filter(|it| it.1.is_used());
        let best =
            (used.rev()).min_by_key(|it| it.1.rgb.into_iter().zip(rgb).map(apart).sum::<u32>());
        best.map_or(u8::MAX, |it| it.0)
    }

    /// Sets or clears bits of the usage. A slot with none is free.
    pub fn mark(&mut self, range: Range<u16>, bits: u8, set: bool) {
        for slot in &mut self.slots[within(range)] {
            slot.usage = if set {
                slot.usage | bits
            } else {
                slot.usage & !bits
            };
        }
        self.guests.clear();
    }

    pub fn set_intensity(&mut self, range: Range<u16>, per_cent: u8) {
        self.intensity[within(range)].fill(per_cent);
    }

    /// Moves a range round by one slot, if `pace` ticks have passed since it last did: downwards if
    /// that is positive. Says whether it did.
    pub fn cycle(&mut self, range: Range<u16>, pace: i16, now: u64) -> bool {
        let range = within(range);
        let next = now + u64::from(pace.unsigned_abs());
        let due = self.turns.entry(range.start as u8).or_insert(next);
        if *due > now || range.is_empty() {
            return false;
        }
        *due = next;
        match pace > 0 {
            true => self.slots[range].rotate_left(1),
            false => self.slots[range].rotate_right(1),
        }
        true
    }

    /// A new pic makes the views bring their colours in again.
    pub(crate) fn forget_views(&mut self) {
        self.guests.clear();
    }

    /// A free slot keeps what it last looked like.
    pub(crate) fn light(&mut self, shown: &mut Palette) {
        for ((slot, per_cent), rgb) in self.slots.iter().zip(self.intensity).zip(&mut shown.0) {
            if slot.is_used() {
                *rgb = dimmed(slot.rgb, per_cent);
            }
        }
        self.is_stale = false;
    }

    pub(crate) fn reset(&mut self) {
        *self = Self {
            slots: self.slots,
            ..Self::new(self.copies)
        };
    }

    pub fn write(&self, out: &mut Vec<u8>, now: u64) {
        write_slots(&self.slots, out);
        out.extend(self.intensity);
        out.push(self.variation.is_some().into());
        if let Some(variation) = &self.variation {
            variation.write(out, now);
        }
    }

    /// Changes nothing if the data is damaged.
    pub fn read(&mut self, reader: &mut Reader, now: u64) -> Result<()> {
        let mut read = Self::new(self.copies);
        read.slots = read_slots(reader)?;
        read.intensity.copy_from_slice(reader.bytes(256)?);
        if reader.u8()? != 0 {
            read.variation = Some(Variation::read(reader, now)?);
        }
        *self = read;
        Ok(())
    }
}

pub(crate) fn dimmed(rgb: Rgb, per_cent: u8) -> Rgb {
    let scaled = |value| u32::from(value) * u32::from(per_cent) / u32::from(FULL_INTENSITY);
    rgb.map(|value| scaled(value).try_into().unwrap_or(u8::MAX))
}

fn within(range: Range<u16>) -> Range<usize> {
    let end = usize::from(range.end).min(256);
    usize::from(range.start).min(end)..end
}

fn copy_used(palette: &art::Palette, slots: &mut [Colour; 256]) {
    for slot in OPEN_SLOTS.filter(|&slot| palette.colours[slot].is_used()) {
        slots[slot] = palette.colours[slot];
    }
}

fn write_slots(slots: &[Colour; 256], out: &mut Vec<u8>) {
    for slot in slots {
        out.push(slot.usage);
        out.extend(slot.rgb);
    }
}

fn read_slots(reader: &mut Reader) -> Result<[Colour; 256]> {
    let (records, _) = reader.bytes(4 * 256)?.as_chunks::<4>();
    Ok(std::array::from_fn(|slot| {
        let [usage, rgb @ ..] = records[slot];
        Colour { rgb, usage }
    }))
}
