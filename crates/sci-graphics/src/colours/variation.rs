//! The slow change from one palette to another, as from day to night.

use sci_format::Result;
use sci_format::art::{self, Colour};
use sci_format::bytes::{Reader, WriteWords};

use super::{Colours, OPEN_SLOTS, copy_used, read_slots, write_slots};

/// The step at which the target is reached.
const LAST_STEP: i16 = 64;

/// Where a variation is going, and how fast.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Course {
    /// From 0, the old palette, to 64, the target.
    pub stop: i16,
    /// How many steps it takes at a time; negative on the way back.
    pub stride: i16,
    /// The ticks between two strides. With 0 it is there at once.
    pub ticks: u16,
}

#[derive(Debug, Clone)]
pub struct Variation {
    pub(super) origin: [Colour; 256],
    target: [Colour; 256],
    step: i16,
    course: Course,
    /// The tick of the last stride.
    since: u64,
    pauses: u16,
    /// The next pic is the one that a restored game draws again, so the target stays.
    is_restored: bool,
}

impl Variation {
    /// Negative on the way back.
    pub fn step(&self) -> i16 {
        if self.course.stride < 0 {
            -self.step
        } else {
            self.step
        }
    }

    pub fn course(&self) -> Course {
        self.course
    }

    pub fn steer(&mut self, course: Course, now: u64) {
        let stop = course.stop.clamp(0, LAST_STEP);
        (self.course, self.since) = (Course { stop, ..course }, now);
    }

    /// Each pause needs an end of its own.
    pub fn pause(&mut self, starts: bool) {
        self.pauses = self
            .pauses
            .saturating_add_signed(if starts { 1 } else { -1 });
    }

    /// Says whether it has moved.
    fn advance(&mut self, now: u64) -> bool {
        let Course {
            stop,
            stride,
            ticks,
        } = self.course;
        let strides = now.saturating_sub(self.since).checked_div(ticks.into());
        self.since += strides.unwrap_or(0) * u64::from(ticks);
        if self.pauses > 0 || strides == Some(0) || self.step == stop {
            return false;
        }
        let reach = |strides: u64| {
            let strides = strides.min(LAST_STEP as u64) as i32;
            (i32::from(self.step) + strides * i32::from(stride)).clamp(0, LAST_STEP.into()) as i16
        };
        self.step = match strides.map(reach) {
            Some(step) if stride < 0 => step.max(stop),
            Some(step) => step.min(stop),
            None => stop,
        };
        true
    }

    /// Slots that the target leaves alone keep their colour.
    pub(super) fn mix(&self, slots: &mut [Colour; 256]) {
        for slot in OPEN_SLOTS.filter(|&slot| self.target[slot].is_used()) {
            slots[slot].rgb = std::array::from_fn(|channel| {
                let [from, to] =
                    [&self.origin, &self.target].map(|it| i16::from(it[slot].rgb[channel]));
                (from + (to - from) * self.step / LAST_STEP) as u8
            });
        }
    }

    pub(super) fn write(&self, out: &mut Vec<u8>, now: u64) {
        write_slots(&self.origin, out);
        write_slots(&self.target, out);
        let Course {
            stop,
            stride,
            ticks,
        } = self.course;
        let waited = now.saturating_sub(self.since).min(ticks.into()) as u16;
        for word in [
            self.step as u16,
            stop as u16,
            stride as u16,
            ticks,
            waited,
            self.pauses,
        ] {
            out.push_u16(word);
        }
    }

    pub(super) fn read(reader: &mut Reader, now: u64) -> Result<Self> {
        let step = |reader: &mut Reader| match reader.u16()? as i16 {
            step @ 0..=LAST_STEP => Ok(step),
            _ => Err(reader.error("a palette varies past its last step")),
        };
        Ok(Self {
            origin: read_slots(reader)?,
            target: read_slots(reader)?,
            step: step(reader)?,
            course: Course {
                stop: step(reader)?,
                stride: reader.u16()? as i16,
                ticks: reader.u16()?,
            },
            since: now.saturating_sub(reader.u16()?.into()),
            pauses: reader.u16()?,
            is_restored: true,
        })
    }
}

impl Colours {
    pub fn variation(&mut self) -> Option<&mut Variation> {
        self.variation.as_mut()
    }

    /// Refuses, and says so, while another is under way.
    pub fn start_variation(&mut self, target: &art::Palette, course: Course, now: u64) -> bool {
        if self.variation.is_some() {
            return false;
        }
        let variation = self.variation.insert(Variation {
            origin: self.slots,
            target: *target.colours,
            step: 1,
            course,
            since: now,
            pauses: 0,
            is_restored: false,
        });
        variation.steer(course, now);
        true
    }

    /// The colours stay as they are.
    pub fn end_variation(&mut self) {
        self.variation = None;
    }

    /// Takes the strides that are due. A variation that is back at its origin ends.
    pub fn vary(&mut self, now: u64) {
        if self.variation.as_mut().is_some_and(|it| it.advance(now)) {
            self.remix();
            self.variation.take_if(|it| it.step == 0);
        }
    }

    /// Lays `palette` over the target.
    pub fn add_to_target(&mut self, palette: &art::Palette) {
        if let Some(variation) = &mut self.variation {
            copy_used(palette, &mut variation.target);
            self.remix();
        }
    }

    /// A new pic brings the target that has its number, if there is one.
    pub fn retarget(&mut self, target: Option<&art::Palette>) {
        if let Some(variation) = &mut self.variation
            && !std::mem::take(&mut variation.is_restored)
            && let Some(target) = target
        {
            variation.target = *target.colours;
            self.slots
                .iter_mut()
                .zip(variation.origin)
                .for_each(|(slot, old)| slot.rgb = old.rgb);
            self.remix();
        }
    }

    fn remix(&mut self) {
        if let Some(variation) = &self.variation {
            variation.mix(&mut self.slots);
            self.is_stale = true;
        }
    }
}
