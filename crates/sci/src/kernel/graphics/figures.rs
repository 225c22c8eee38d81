//! From an object's properties to the cel that it shows, at its size and in its colours.

use std::rc::Rc;

use sci_format::profile::fixed::{
    CEL, LOOP, MAX_SCALE, PALETTE, SCALE_SIGNAL, SCALE_X, SCALE_Y, VANISHING_Y, VIEW, Y, Z,
};
use sci_graphics::{Point, PortId, Pose, Rect, Scale, Sheet, Sprite};

use super::{library, number_of, point_of, screen_of};
use crate::{Machine, Result};

/// The bits of `scaleSignal`.
const IS_SCALED: u16 = 1;
const BY_DISTANCE: u16 = 2;
/// The global variable that holds the room.
const ROOM: u16 = 2;

/// A cel of a view, as it is to appear.
pub(super) struct Figure {
    pub view: u16,
    pub sheet: Rc<Sheet>,
    pub pose: Pose,
}

/// How far an object is lifted off the ground.
pub(super) fn elevation(machine: &Machine, object: u16) -> i32 {
    let z = machine.optional_property(object, Z);
    z.map_or(0, |z| (z as i16).into())
}

impl Figure {
    pub fn new(
        machine: &mut Machine,
        view: u16,
        loop_number: i32,
        cel_number: i32,
    ) -> Result<Self> {
        Ok(Self {
            view,
            sheet: library::view(machine, view)?,
            pose: Pose::new(loop_number, cel_number),
        })
    }

    /// At full size.
    pub fn of(machine: &mut Machine, object: u16) -> Result<Self> {
        let [loop_number, cel] = [LOOP, CEL].map(|selector| number_of(machine, object, selector));
        let mut figure = Self::new(machine, machine.property(object, VIEW), loop_number, cel)?;
        if figure.sheet.has_colourings() {
            figure.pose.colouring = machine.optional_property(object, PALETTE).unwrap_or(0);
        }
        Ok(figure)
    }

    fn scale_signal(&self, machine: &Machine, object: u16) -> u16 {
        let signal =
            (self.sheet.can_scale()).then(|| machine.optional_property(object, SCALE_SIGNAL));
        signal.flatten().unwrap_or(0)
    }

    pub fn is_scaled(&self, machine: &Machine, object: u16) -> bool {
        self.scale_signal(machine, object) & IS_SCALED != 0
    }

    /// Takes the object's scale, which it first works out if that goes by distance.
    pub fn take_scale(&mut self, machine: &mut Machine, object: u16) {
        if !self.is_scaled(machine, object) {
            return;
        }
        if self.scale_signal(machine, object) & BY_DISTANCE != 0 {
            let horizon = number_of(machine, machine.global(ROOM), VANISHING_Y);
            let scale = Scale::in_perspective(
                machine.signed_property(object, MAX_SCALE),
                self.sheet
                    .cel(self.pose.loop_number, self.pose.cel_number)
                    .height,
                number_of(machine, object, Y) - horizon,
                screen_of(machine).port(PortId::PIC).bounds.bottom - horizon,
            );
            machine.set_signed_property(object, SCALE_X, scale.x);
            machine.set_signed_property(object, SCALE_Y, scale.y);
        }
        let [x, y] = [SCALE_X, SCALE_Y].map(|selector| machine.signed_property(object, selector));
        self.pose.scale = Scale { x, y };
    }

    /// Where it is when `object` shows it.
    pub fn place(&self, machine: &Machine, object: u16) -> Rect {
        let position = point_of(machine, object) - Point::new(0, elevation(machine, object));
        self.sheet.place(self.pose, position)
    }

    /// In the view's own colours: good for its size.
    pub fn outline(&self, machine: &mut Machine, corner: Point, priority: u8) -> Sprite {
        let cel = library::rendering(machine, self, None);
        Sprite {
            cel,
            corner,
            priority,
        }
    }

    /// For drawing, so the view's colours join the screen's.
    pub fn sprite(&self, machine: &mut Machine, corner: Point, priority: u8) -> Sprite {
        let colours = self.sheet.palette().zip(screen_of(machine).colours());
        let mapping = colours.and_then(|(palette, colours)| colours.admit_view(self.view, palette));
        let cel = library::rendering(machine, self, mapping);
        Sprite {
            cel,
            corner,
            priority,
        }
    }
}
