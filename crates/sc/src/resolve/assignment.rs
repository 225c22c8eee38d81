//! Places: assigning to them, indexing them and pointing at them.

use sci_format::opcode::{Op, VariableKind};

use super::{Resolved, Resolver};
use crate::diagnostic::{Problem, Warning};
use crate::parse::operator::Operator;
use crate::parse::{Cursor, Item, Variable};
use crate::read::Kind as Token;
use crate::source::Pos;
use crate::tree::{Expr, Kind, Place, Slot};

impl<'p, 'a> Resolver<'_, 'p, 'a> {
    pub(super) fn slot(&mut self, item: Item) -> Resolved<(Slot, Option<&'p Variable>)> {
        let name = item.name(self.script.program.session, "a variable")?;
        if let Some(found) = self
            .lookup_slot(name)
            .or_else(|| Some((self.studio_property(name)?, None)))
        {
            if let Slot::Variable(VariableKind::Global, number) = found.0 {
                self.script.globals_used.push(number);
            }
            return Ok(found);
        }
        if self.lookup_value(name, item.pos).is_some() || matches!(item.kind, Token::Fallback(..)) {
            return Err(Problem::error(
                item.pos,
                format!("`{}` is not a variable", self.script.text_of(name)),
            ));
        }
        Err(self.unknown("variable", name, item.pos, false))
    }

    /// place = name | "[" name expression "]". A pointer may stop just past an array's end.
    fn place(&mut self, item: Item, is_pointer: bool) -> Resolved<Place<'a>> {
        if !matches!(item.kind, Token::OpenBracket(_)) {
            return Ok(Place::plain(self.slot(item)?.0));
        }
        let mut items = item.inside;
        let base = items.expect("a variable")?;
        let slot = self.slot(base);
        let index = self.required(&mut items, "an index")?;
        items.expect_end("the index")?;
        let (Slot::Variable(kind, number), variable) = slot? else {
            return Err(Problem::error(base.pos, "a property cannot be indexed"));
        };
        if let Some(offset) = index.number().map(|offset| offset as i16) {
            let array =
                variable.filter(|variable| variable.is_array && kind != VariableKind::Parameter);
            if let Some(array) = array
                .filter(|array| offset < 0 || offset as u16 >= array.length + u16::from(is_pointer))
            {
                let message = format!(
                    "index {offset} is outside this array, whose elements run from 0 to {}",
                    array.length - 1
                );
                self.script.problems.push(
                    Problem::warning(Warning::IndexOutOfRange, index.pos, message)
                        .see(array.pos, "the array"),
                );
            }
            if let Some(number) = number
                .checked_add_signed(offset)
                .filter(|&number| self.optimise && number <= i16::MAX as u16)
            {
                return Ok(Place::plain(Slot::Variable(kind, number)));
            }
        }
        Ok(Place {
            slot: Slot::Variable(kind, number),
            index: Some(self.arena.alloc(index)),
        })
    }

    pub(super) fn read_place(&mut self, item: Item) -> Resolved<Place<'a>> {
        let place = self.place(item, false)?;
        self.reads_temporary |= matches!(place.slot, Slot::Variable(VariableKind::Temporary, _));
        Ok(place)
    }

    /// An index may reach `argc` from any parameter.
    pub(super) fn note_change(&mut self, place: Place) {
        let is_parameter = matches!(place.slot, Slot::Variable(VariableKind::Parameter, _));
        self.changes_argc |= place.slot == Slot::ARGC || is_parameter && place.index.is_some();
    }

    /// "@" place
    pub(super) fn pointer(&mut self, pos: Pos, following: &mut Cursor) -> Resolved<Kind<'a>> {
        let place = self.place(following.expect("a variable after `@`")?, true)?;
        match place.slot {
            Slot::Property(_) => {
                return Err(Problem::error(
                    pos,
                    "`@` needs a variable, and this is a property",
                ));
            }
            Slot::Variable(kind, _) => {
                self.own_address_taken |=
                    matches!(kind, VariableKind::Temporary | VariableKind::Parameter)
            }
        }
        self.note_change(place);
        Ok(Kind::Pointer(place))
    }

    /// ("=" place expression), or with an operator before the "="
    pub(super) fn assignment(
        &mut self,
        op: Option<Op>,
        pos: Pos,
        mut items: Cursor,
    ) -> Resolved<Kind<'a>> {
        let target = items.expect("a variable")?;
        let place = if op.is_some() {
            self.read_place(target)
        } else {
            self.place(target, false)
        };
        let mut value = self.required(&mut items, "the value to assign")?;
        items.expect_end("the value to assign")?;
        let place = place?;
        self.note_change(place);
        if let Some(op) = op {
            if place.index.is_some() {
                return Ok(self.update(place, op, value));
            }
            let operands = self
                .arena
                .alloc_slice_copy(&[Expr::new(Kind::Load(place), target.pos), value]);
            value = Expr::new(self.operation(Operator::Arithmetic(op), operands), pos);
        } else {
            self.check_resource_assigned(place, &value);
        }
        Ok(self.assign(place, value))
    }

    /// ("++" place) | ("--" place)
    pub(super) fn step(&mut self, up: bool, mut items: Cursor) -> Resolved<Kind<'a>> {
        let place = self.read_place(items.expect("a variable")?)?;
        items.expect_end("the variable")?;
        self.note_change(place);
        Ok(if up {
            Kind::Increment(place)
        } else {
            Kind::Decrement(place)
        })
    }

    /// ("&exists" parameter)
    pub(super) fn exists(&mut self, pos: Pos, mut items: Cursor) -> Resolved<Kind<'a>> {
        let item = items.expect("a parameter")?;
        items.expect_end("the parameter")?;
        let (Slot::Variable(VariableKind::Parameter, number @ 1..), _) = self.slot(item)? else {
            return Err(self.unexpected(item, "the name of a parameter"));
        };
        let operands = [Kind::Load(Place::plain(Slot::ARGC)), Kind::Number(number)];
        let operands = self.arena.alloc(operands.map(|kind| Expr::new(kind, pos)));
        Ok(self.operation(Operator::Comparison(Op::Ge), operands))
    }

    /// ("&sizeof" variable)
    pub(super) fn size_of(&mut self, mut items: Cursor) -> Resolved<Kind<'a>> {
        let (_, variable) = self.slot(items.expect("a variable")?)?;
        items.expect_end("the variable")?;
        Ok(Kind::Number(variable.map_or(1, |variable| variable.length)))
    }
}
