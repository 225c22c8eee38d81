//! Drawing the cast, once a game cycle.
//!
//! A *moving* actor is on the planes only while it is being shown. A *parked* one stays there, as
//! an obstacle too, and holds a snapshot of what it covers. When any actor parks, leaves or changes
//! while parked, all the parked ones are lifted off and put down again.

use crate::{Handle, Ink, Layers, PortId, Rect, Screen, Snapshot, Sprite, Transition};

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
    fn is(&self, bits: u16) -> bool {
        self.signal & bits != 0
    }

    fn disturbs_parked(&self) -> bool {
        if self.is(PARKED) {
            self.is(REFRESH | UNPARK | SCENERY) || self.is(HIDE) != self.is(HIDDEN)
        } else {
            self.is(PARK | SCENERY)
        }
    }
}

impl Screen {
    /// Draws and shows `actors`, given from back to front, and brings their fields up to date.
    /// If that brings in a new pic, returns the transition to it.
    pub fn animate(&mut self, actors: &mut [Actor]) -> Option<Transition> {
        let disturbed = self.pending() != 0 || actors.iter().any(Actor::disturbs_parked);
        for actor in actors.iter_mut() {
            actor.signal &= !if actor.is(PARKED) { PARK } else { REFRESH };
        }
        let mut touched = vec![false; actors.len()];
        if disturbed {
            self.lift_parked(actors, &mut touched);
            self.put_down(actors, &mut touched);
        }
        let covered = self.draw_moving(actors);
        let transition = self.show_pending();
        for (actor, touched) in actors.iter_mut().zip(touched) {
            if touched || !actor.is(HIDDEN | PARKED) {
                self.show_actor(actor);
            }
        }
        for snapshot in covered.iter().rev() {
            self.surface.planes.restore(snapshot);
        }
        transition
    }

    /// Makes a sprite part of the pic, with its base in this `control` value.
    pub fn add_to_pic(&mut self, sprite: &Sprite, control: Option<u8>) {
        self.put(sprite, control);
        self.ports.select(PortId::PIC);
        self.set_pending(1);
    }

    /// What a sprite with this `signal` leaves on the control plane.
    pub fn base_control(signal: u16) -> Option<u8> {
        (signal & INTANGIBLE == 0).then_some(WALL)
    }

    fn lift_parked(&mut self, actors: &mut [Actor], touched: &mut [bool]) {
        for (actor, touched) in actors.iter_mut().zip(touched).rev() {
            if !actor.is(PARKED) {
                if actor.is(PARK) {
                    actor.signal ^= PARK | PARKED;
                }
                continue;
            }
            if !actor.is(HIDDEN) {
                let beneath = std::mem::take(&mut actor.beneath);
                // What it covered belongs to the old pic.
                if self.pending() == 1 {
                    self.discard(beneath);
                } else {
                    self.restore(beneath);
                    *touched = true;
                }
            }
            actor.signal &= !REFRESH;
            if actor.is(UNPARK) {
                actor.signal &= !(UNPARK | PARKED);
            }
        }
    }

    /// Every snapshot is taken before any parked actor is drawn, so none holds another actor.
    fn put_down(&mut self, actors: &mut [Actor], touched: &mut [bool]) {
        for (actor, touched) in actors.iter_mut().zip(&mut *touched) {
            if actor.is(SCENERY) {
                actor.signal &= !(PARK | UNPARK | PARKED | REFRESH);
                self.put(&actor.sprite, Self::base_control(actor.signal));
                *touched = true;
            }
        }
        for actor in actors.iter_mut().filter(|actor| actor.is(PARKED)) {
            if actor.is(HIDE) {
                actor.signal |= HIDDEN;
                continue;
            }
            actor.signal &= !HIDDEN;
            let layers = match Self::base_control(actor.signal) {
                Some(_) => Layers::ALL,
                None => Layers::VISUAL_AND_PRIORITY,
            };
            let area = self.port(PortId::PIC).clip(actor.sprite.rect());
            actor.beneath = self.save_area(area, layers);
        }
        for (actor, touched) in actors.iter().zip(touched) {
            if actor.is(PARKED) && !actor.is(HIDE) {
                self.put(&actor.sprite, Self::base_control(actor.signal));
                *touched = true;
            }
        }
    }

    /// The base of a sprite is the part of it from just above its priority band down.
    fn put(&mut self, sprite: &Sprite, control: Option<u8>) {
        let mut base = sprite.rect();
        let band = self.bands.start_of(sprite.priority) - 1;
        base.top = band.max(base.top).min(base.bottom - 1);
        let mut canvas = self.canvas_of(PortId::PIC);
        canvas.sprite(sprite);
        if let Some(value) = control {
            canvas.fill(base, Ink::control(value));
        }
    }

    fn draw_moving(&mut self, actors: &mut [Actor]) -> Vec<Snapshot> {
        self.cast.clear();
        let mut covered = Vec::new();
        for actor in actors.iter_mut().filter(|a| !a.is(PARKED | HIDE | SCENERY)) {
            let mut canvas = self.canvas_of(PortId::PIC);
            covered.push(canvas.snapshot(actor.sprite.rect(), Layers::VISUAL_AND_PRIORITY));
            canvas.sprite(&actor.sprite);
            self.cast.push(actor.sprite.clone());
            actor.signal &= !HIDDEN;
        }
        covered
    }

    fn show_actor(&mut self, actor: &mut Actor) {
        let now = actor.sprite.rect();
        let before = std::mem::replace(&mut actor.last_seen, now);
        let mut canvas = self.canvas_of(PortId::PIC);
        if before.intersection(now).is_empty() {
            canvas.show(before);
            canvas.show(now);
        } else {
            canvas.show(before.hull(now));
        }
        if actor.is(HIDE) {
            actor.signal |= HIDDEN;
        }
    }
}
