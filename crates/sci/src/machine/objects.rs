//! Objects as kernel calls see them: properties by selector, and clones.

use sci_format::module::{INFO_CLASS, ObjectFields};
use sci_format::profile::Fixed;

use super::loader::Dying;
use super::memory::element;
use super::program::ShapeId;
use super::{Machine, Owner};
use crate::{Cause, Result};

/// The bit of `-info-` that marks a clone.
const INFO_CLONE: u16 = 0x0001;
/// A script sets this bit of `-info-` to keep a clone from being freed.
const INFO_KEEP: u16 = 0x0002;

impl Machine {
    #[inline]
    pub(super) fn object_fields(&self) -> ObjectFields {
        self.profile().scripts.object_fields()
    }

    /// The number that a fixed selector has in this game.
    #[inline]
    pub fn selector(&self, selector: Fixed) -> u16 {
        self.profile().selectors.number(selector)
    }

    #[inline]
    pub fn is_object(&self, value: u16) -> bool {
        self.shape(value).is_some()
    }

    #[inline]
    pub(super) fn shape(&self, value: u16) -> Option<ShapeId> {
        Some(self.loaded.shapes[usize::from(value)]).filter(|&shape| shape != 0)
    }

    /// Also of an object that was disposed of, as long as its memory is kept.
    pub(super) fn lingering_shape(&self, value: u16) -> Option<ShapeId> {
        let dying = || {
            self.loaded
                .dying
                .iter()
                .find_map(|dying| dying.shape_of(value))
        };
        self.shape(value).or_else(dying)
    }

    /// `None` if this is no object, or lacks the property.
    pub fn property_address(&self, object: u16, selector: u16) -> Option<u16> {
        let shape = self.lingering_shape(object)?;
        Some(object + self.program.property(shape, selector)?)
    }

    /// The selectors and values of an object's properties.
    pub fn properties(&self, object: u16) -> impl Iterator<Item = (u16, u16)> {
        let shape = self.lingering_shape(object);
        let selectors = shape.map_or(&[][..], |shape| self.program.property_selectors(shape));
        let values = (0..).map(move |index| self.memory.word(element(object, index)));
        selectors.iter().copied().zip(values)
    }

    /// Every object, in address order.
    pub fn objects(&self) -> impl Iterator<Item = u16> {
        (self.heap.start()..u16::MAX).filter(|&address| self.is_object(address))
    }

    /// A property that the object need not have.
    pub fn try_get(&self, object: u16, selector: u16) -> Option<u16> {
        Some(self.memory.word(self.property_address(object, selector)?))
    }

    /// A property, or 0 if there is none. Strict mode stops at that when the kernel call ends.
    pub fn get(&self, object: u16, selector: u16) -> u16 {
        self.try_get(object, selector).unwrap_or_else(|| {
            self.note_missing_property(object, selector);
            0
        })
    }

    pub fn get_signed(&self, object: u16, selector: u16) -> i16 {
        self.get(object, selector) as i16
    }

    /// Sets a property if there is one, and says whether there is.
    pub fn try_set(&mut self, object: u16, selector: u16, value: u16) -> bool {
        let address = self.property_address(object, selector);
        address
            .inspect(|&at| self.memory.set_word(at, value))
            .is_some()
    }

    /// Sets a property. If there is none, strict mode stops when the kernel call ends.
    pub fn set(&mut self, object: u16, selector: u16, value: u16) {
        if !self.try_set(object, selector, value) {
            self.note_missing_property(object, selector);
        }
    }

    pub fn set_signed(&mut self, object: u16, selector: u16, value: i16) {
        self.set(object, selector, value as u16);
    }

    pub(crate) fn optional_property(&self, object: u16, selector: Fixed) -> Option<u16> {
        self.try_get(object, self.selector(selector))
    }

    /// As [`Self::get`], and likewise the four that follow, for a fixed selector.
    pub(crate) fn property(&self, object: u16, selector: Fixed) -> u16 {
        self.get(object, self.selector(selector))
    }

    pub(crate) fn signed_property(&self, object: u16, selector: Fixed) -> i16 {
        self.get_signed(object, self.selector(selector))
    }

    pub(crate) fn try_set_property(&mut self, object: u16, selector: Fixed, value: u16) -> bool {
        self.try_set(object, self.selector(selector), value)
    }

    pub(crate) fn set_property(&mut self, object: u16, selector: Fixed, value: u16) {
        self.set(object, self.selector(selector), value);
    }

    pub(crate) fn set_signed_property(&mut self, object: u16, selector: Fixed, value: i16) {
        self.set_signed(object, self.selector(selector), value);
    }

    #[cold]
    fn note_missing_property(&self, object: u16, selector: u16) {
        self.note_lapse(|| {
            let (object, selector) = (self.object_name(object), self.selector_name(selector));
            format!("{object} has no property {selector}")
        });
    }

    /// Whether this is an object with such a property or method.
    pub fn responds_to(&mut self, object: u16, selector: u16) -> Result<bool> {
        match self.shape(object) {
            Some(shape) => Ok(self.program.member(shape, selector)?.is_some()),
            None => Ok(false),
        }
    }

    pub fn clone_object(&mut self, original: u16) -> Result<u16> {
        self.clone_keeping(original, &[original])
    }

    /// See [`Self::allocate_keeping`]. The original is to be among the values.
    pub(crate) fn clone_keeping(&mut self, original: u16, in_hand: &[u16]) -> Result<u16> {
        let not_an_object = || Cause::NotAnObject {
            value: original,
            used: "cloned".into(),
        };
        let shape = self
            .receiver_shape(original, false)
            .ok_or_else(not_an_object)?;
        let fields = self.object_fields();
        let size = fields.header_size + 2 * self.program.definition(shape).1.values.len();
        let block = self.allocate_keeping(size, Owner::Clone, in_hand)?;
        let header = fields.header_size as u16;
        self.memory.copy(original - header, block, size);
        let clone = block + header;
        let field = |index: usize| element(clone, index as u16);
        let info = self.memory.word(field(fields.info));
        if info & INFO_CLASS != 0 {
            self.memory.set_word(field(fields.superclass), original);
        }
        (self.memory).set_word(field(fields.info), info & !INFO_CLASS | INFO_CLONE);
        self.loaded.shapes[usize::from(clone)] = shape;
        Ok(clone)
    }

    /// Does nothing to an object that is no clone: class libraries dispose of both alike.
    pub fn dispose_clone(&mut self, object: u16) -> Result<()> {
        let Some(shape) = self.shape(object) else {
            return self.tolerate(|| format!("${object:04x} is disposed of, and is not an object"));
        };
        let fields = self.object_fields();
        let info = self.memory.word(element(object, fields.info as u16));
        let block = object - fields.header_size as u16;
        let dying = Dying::Clone {
            block,
            object,
            shape,
        };
        if info & (INFO_CLONE | INFO_KEEP) == INFO_CLONE
            && self.heap.holds(dying.block(), Owner::Clone)
        {
            self.loaded.shapes[usize::from(object)] = 0;
            self.heap.sierra.refund(dying.block());
            self.loaded.dying.push(dying);
        }
        Ok(())
    }

    /// The shape to which a message goes. An object that was disposed of still takes the later
    /// messages of the same send, and any message while one of its own methods is running.
    pub(super) fn receiver_shape(&self, receiver: u16, follows: bool) -> Option<ShapeId> {
        self.shape(receiver).or_else(|| {
            self.loaded.dying.iter().find_map(|dying| {
                let shape = dying.shape_of(receiver)?;
                (follows || self.is_running(dying)).then_some(shape)
            })
        })
    }
}
