//! Reading and writing variables and properties. An index is evaluated exactly once.

use sci_format::opcode::{Action, Op, lea_mode};

use super::Generator;
use crate::code::Ins;
use crate::source::Pos;
use crate::tree::{Expr, Place, Slot};

impl<'a> Generator<'_, 'a> {
    pub(super) fn access(&mut self, action: Action, place: Place<'a>, stack: bool, pos: Pos) {
        place.index.into_iter().for_each(|index| self.value(index));
        self.emit(Ins::access(
            action,
            place.slot,
            stack,
            place.index.is_some(),
            pos,
        ));
    }

    pub(super) fn pointer(&mut self, place: Place<'a>, pos: Pos) {
        let Slot::Variable(kind, number) = place.slot else {
            unreachable!("a pointer to a property was refused")
        };
        place.index.into_iter().for_each(|index| self.value(index));
        self.emit(Ins::with_operands(
            Op::Lea,
            [lea_mode(kind, place.index.is_some()), number, 0],
            pos,
        ));
    }

    /// The machine wants an indexed store's value first, and the language wants its index first.
    pub(super) fn assign(&mut self, place: Place<'a>, value: &Expr<'a>, pos: Pos) {
        let Some(index) = place.index else {
            self.value(value);
            return self.access(Action::Store, place, false, pos);
        };
        let temporaries = self.temporaries;
        let index = if self.sierra || self.can_swap(value, index) {
            *index
        } else {
            self.spill(index)
        };
        self.push(value);
        self.store_at(place.slot, &index, pos);
        self.temporaries = temporaries;
    }

    pub(super) fn update(&mut self, place: Place<'a>, op: Op, value: &Expr<'a>, pos: Pos) {
        let Some(index) = place.index else {
            unreachable!("without an index, an update is an assignment")
        };
        let temporaries = self.temporaries;
        let is_cheap = index.number().is_some() || index.loaded().is_some();
        let index = if is_cheap && self.is_unaffected(index, value.effects) {
            self.value(index);
            *index
        } else {
            self.spill(index)
        };
        self.emit(Ins::access(Action::Load, place.slot, true, true, pos));
        self.value(value);
        self.op(op, pos);
        self.op(Op::Push, pos);
        self.store_at(place.slot, &index, pos);
        self.temporaries = temporaries;
    }

    fn store_at(&mut self, slot: Slot, index: &Expr<'a>, pos: Pos) {
        self.value(index);
        self.emit(Ins::access(Action::Store, slot, false, true, pos));
    }
}
