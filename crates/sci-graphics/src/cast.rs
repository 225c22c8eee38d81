//! Drawing the cast, once a game cycle.
//!
//! The picture has two tiers. The *backdrop* is on the planes: the pic, the scenery and the parked
//! actors, each of which holds a snapshot of what it covers. The *moving* actors are laid over it
//! only while a part of the screen is being shown.
//!
//! A cycle reads from each actor's signal how it stands and how it wants to stand. All else follows
//! from that [`Change`]: the new signal, whether the backdrop is laid anew, and what is shown.

use crate::{Handle, Ink, Layers, PortId, Rect, Screen, Sprite, Transition};

/// The bits of an actor's `signal` property.
pub mod signal {
    /// Asks to be parked.
    pub const PARK: u16 = 0x0001;
    /// Asks to move again.
    pub const UNPARK: u16 = 0x0002;
    pub const PARKED: u16 = 0x0004;
    /// Asks not to be seen.
    pub const HIDE: u16 = 0x0008;
    pub const FIXED_PRIORITY: u16 = 0x0010;
    /// Becomes part of the pic.
    pub const SCENERY: u16 = 0x0020;
    /// Has changed while parked.
    pub const REFRESH: u16 = 0x0040;
    /// Is off the screen.
    pub const HIDDEN: u16 = 0x0080;
    /// Is not sent `doit`.
    pub const FROZEN: u16 = 0x0100;
    /// Its last step was refused.
    pub const BLOCKED: u16 = 0x0400;
    pub const FIXED_LOOP: u16 = 0x0800;
    /// Neither blocks other actors nor is blocked by them.
    pub const INTANGIBLE: u16 = 0x4000;
    /// Is sent `delete` at the end of the cycle.
    pub const DELETE: u16 = 0x8000;
}
use signal::{HIDDEN, HIDE, INTANGIBLE, PARK, PARKED, REFRESH, SCENERY, UNPARK};

/// The control value that actors cannot cross, unless told otherwise.
const WALL: u8 = 15;
/// What [`Screen::pending`] is once the planes have been drawn over.
const NEW_PIC: u16 = 1;
const ALTERED_PIC: u16 = 2;

#[derive(Debug, Clone)]
pub struct Actor {
    pub sprite: Sprite,
    pub signal: u16,
    /// What a parked actor covers.
    pub beneath: Handle,
    /// Where it was last shown.
    pub last_seen: Rect,
}

impl Actor {
    /// Its turn in the next cycle: 0 with the scenery, 1 with the parked, 2 with the moving.
    /// `None` if it is not drawn.
    pub fn tier(&self) -> Option<u8> {
        match Change::asked_by(self.signal).to {
            Scenery => Some(0),
            Parked { seen } => seen.then_some(1),
            Moving { seen } => seen.then_some(2),
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stance {
    Moving { seen: bool },
    Parked { seen: bool },
    Scenery,
}
use Stance::{Moving, Parked, Scenery};

/// What one cycle does to one actor.
#[derive(Clone, Copy)]
struct Change {
    from: Stance,
    to: Stance,
    signal: u16,
}

impl Change {
    fn asked_by(signal: u16) -> Self {
        let has = |bit| signal & bit != 0;
        let stance = |parked, seen| match parked {
            true => Parked { seen },
            false => Moving { seen },
        };
        let parks = if has(PARKED) { !has(UNPARK) } else { has(PARK) };
        Self {
            from: stance(has(PARKED), !has(HIDDEN)),
            to: match has(SCENERY) {
                true => Scenery,
                false => stance(parks, !has(HIDE)),
            },
            signal,
        }
    }

    fn alters_backdrop(self) -> bool {
        match (self.from, self.to) {
            (Moving { .. }, Moving { .. }) => false,
            (from, to) => from != to || self.signal & REFRESH != 0,
        }
    }

    /// The requests are taken out, and the new stance put in.
    fn answer(self) -> u16 {
        let hidden = if self.signal & HIDE == 0 { 0 } else { HIDDEN };
        let (stance, unpark) = match (self.from, self.to) {
            (_, Scenery) => (self.signal & HIDDEN, 0),
            (_, Parked { .. }) => (PARKED, self.signal & UNPARK),
            // A wish to move keeps until the actor has been parked.
            (Moving { .. }, _) => (0, self.signal & UNPARK),
            _ => (0, 0),
        };
        self.signal & !(PARK | UNPARK | PARKED | REFRESH | HIDDEN) | stance | unpark | hidden
    }

    /// Whether the actor's old and new places are shown. One that is parked and hidden in the same
    /// cycle stays in sight until something else is shown there.
    fn is_shown(self, backdrop: Backdrop) -> bool {
        match (self.from, self.to) {
            (_, Scenery | Moving { seen: true }) => true,
            (Moving { seen } | Parked { seen }, Moving { .. }) => seen,
            (_, Parked { seen: true }) => backdrop != Backdrop::Kept,
            (Parked { seen: true }, _) => backdrop == Backdrop::Mended,
            _ => false,
        }
    }
}

/// What one cycle does to the backdrop.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Backdrop {
    Kept,
    /// The parked actors' snapshots bring back the pic, and the rest is laid on that.
    Mended,
    /// The snapshots are of an old pic.
    Replaced,
}

impl Screen {
    /// Draws and shows `actors`, given from back to front, and brings their fields up to date.
    /// If that brings in a new pic, returns the transition to it.
    pub fn animate(&mut self, actors: &mut [Actor]) -> Option<Transition> {
        let alters = |actor: &Actor| Change::asked_by(actor.signal).alters_backdrop();
        let backdrop = match self.pending() {
            0 if !actors.iter().any(alters) => Backdrop::Kept,
            NEW_PIC => Backdrop::Replaced,
            _ => Backdrop::Mended,
        };
        if backdrop != Backdrop::Kept {
            match self.rules().parks_behind_windows {
                true => self.behind_windows(|screen| screen.lay_backdrop(actors, backdrop)),
                false => self.lay_backdrop(actors, backdrop),
            }
        }
        self.cast.clear();
        let mut stale = Vec::new();
        for actor in actors {
            let change = Change::asked_by(actor.signal);
            if change.to == (Moving { seen: true }) {
                self.cast.push(actor.sprite.clone());
            }
            if change.is_shown(backdrop) {
                stale.extend(swept(actor.last_seen, actor.sprite.rect()));
                actor.last_seen = actor.sprite.rect();
            }
            actor.signal = change.answer();
        }
        self.with_cast(self.port(PortId::PIC).area(), |screen| {
            let transition = screen.show_pending();
            let mut canvas = screen.canvas_of(PortId::PIC);
            stale.into_iter().for_each(|rect| canvas.show(rect));
            transition
        })
    }

    /// Makes a sprite part of the pic, with its base in this `control` value.
    pub fn add_to_pic(&mut self, sprite: &Sprite, control: Option<u8>) {
        self.stamp(sprite, control);
        self.ports.select(PortId::PIC);
        self.note_scenery();
    }

    /// Has the next cast show the whole pic.
    pub fn note_scenery(&mut self) {
        let keeps_pic = self.rules().scenery_keeps_pic;
        self.set_pending(if keeps_pic { ALTERED_PIC } else { NEW_PIC });
    }

    /// What a sprite with this `signal` leaves on the control plane.
    pub fn base_control(signal: u16) -> Option<u8> {
        (signal & INTANGIBLE == 0).then_some(WALL)
    }

    /// Has the moving actors on `area` of the planes while `show` runs.
    pub(crate) fn with_cast<T>(&mut self, area: Rect, show: impl FnOnce(&mut Self) -> T) -> T {
        let origin = self.port(PortId::PIC).origin;
        let covered = self.cast.iter().map(Sprite::rect).reduce(Rect::hull);
        let area = area.intersection(covered.unwrap_or_default().shifted(origin));
        let backdrop = self.planes().save(area, Layers::VISUAL_AND_PRIORITY);
        for sprite in &self.cast {
            sprite.draw(&mut self.surface.planes, origin, area);
        }
        let result = show(self);
        self.surface.planes.restore(&backdrop);
        result
    }

    fn lay_backdrop(&mut self, actors: &mut [Actor], backdrop: Backdrop) {
        let is_parked = |stance| stance == Parked { seen: true };
        let (mut scenery, mut parked) = (Vec::new(), Vec::new());
        for actor in actors.iter_mut().rev() {
            let change = Change::asked_by(actor.signal);
            if is_parked(change.from) {
                let beneath = std::mem::take(&mut actor.beneath);
                match backdrop {
                    Backdrop::Replaced => self.discard(beneath),
                    _ => _ = self.restore(beneath),
                }
            }
            match change.to {
                Scenery => scenery.push(actor),
                stance if is_parked(stance) => parked.push(actor),
                _ => {}
            }
        }
        let stamp = |screen: &mut Self, tier: &[&mut Actor]| {
            for actor in tier.iter().rev() {
                screen.stamp(&actor.sprite, Self::base_control(actor.signal));
            }
        };
        stamp(self, &scenery);
        // All snapshots are of the bare scenery, so that any actor can leave without the others.
        for actor in parked.iter_mut().rev() {
            let layers = Self::base_control(actor.signal)
                .map_or(Layers::VISUAL_AND_PRIORITY, |_| Layers::ALL);
            let area = self.port(PortId::PIC).clip(actor.sprite.rect());
            actor.beneath = self.save_area(area, layers);
        }
        stamp(self, &parked);
    }

    /// The base of a sprite is the part of it from just above its priority band down.
    fn stamp(&mut self, sprite: &Sprite, control: Option<u8>) {
        let rect = sprite.rect();
        let band = self.bands.start_of(sprite.priority) - 1;
        let top = band.max(rect.top).min(rect.bottom - 1);
        let mut canvas = self.canvas_of(PortId::PIC);
        canvas.sprite(sprite);
        if let Some(value) = control {
            canvas.fill(Rect { top, ..rect }, Ink::control(value));
        }
    }
}

/// What is shown for an actor that went from one place to another. Places that overlap count as one.
fn swept(from: Rect, to: Rect) -> [Rect; 2] {
    match from.intersection(to).is_empty() {
        true => [from, to],
        false => [from.hull(to), Rect::default()],
    }
}
