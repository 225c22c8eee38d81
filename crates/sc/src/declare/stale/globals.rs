//! Changes to the globals, which every script knows by number and only script 0 holds.

use std::collections::BTreeSet;

use sci_format::module::Module;
use sci_format::opcode::{Op, VariableKind};

use super::{Check, describe};
use crate::database::ScriptRecord;
use crate::declare::globals;
use crate::diagnostic::list_of;
use crate::load::Role;
use crate::parse::Value;

impl Check<'_> {
    pub(super) fn locals_of_main(&mut self, old: &ScriptRecord, new: &ScriptRecord) {
        let moved = |&(name, was): &_| {
            Some((
                name,
                was,
                new.locals
                    .iter()
                    .find(|local| local.0 == name && local.1 != was)?
                    .1,
            ))
        };
        if let Some((name, was, now)) = old.locals.iter().find_map(moved) {
            let pos = self
                .unit(0)
                .and_then(|unit| unit.outline.locals.get(&name))
                .map(|local| local.pos);
            let message = format!(
                "the global `{}` has moved from number {was} to {now}",
                self.program.session.text(name)
            );
            let others = list_of(self.kept.iter().map(|script| describe(script)));
            self.warn(pos, message, format!("add new globals at the end, or compile again each of these that uses it: {others}"));
        }
    }

    /// A game has no names for its globals, so a shift shows only in their values and in the code.
    pub(super) fn globals_of_game(&mut self, old: &Module, new: &Module) {
        let (Some(old), Some(new)) = (MainScript::read(old), MainScript::read(new)) else {
            return;
        };
        let (before, now) = (old.values.len(), new.values.len());
        let values_differ = old
            .values
            .iter()
            .zip(&new.values)
            .any(|(old, new)| old != new);
        let code_shifted = old
            .used
            .difference(&new.used)
            .any(|index| new.used.contains(&(index + now.saturating_sub(before))));
        if now < before || now > before && (values_differ || code_shifted) {
            let message = format!(
                "script 0 has {now} globals where the game's has {before}, and some have moved or gone"
            );
            self.warn(None, message, "the game's other scripts know them by number: keep them all, and add new ones at the end");
        }
    }

    /// Script 0 is not being rebuilt, and so keeps the values that it has.
    pub(super) fn initial_values(&mut self, new: &ScriptRecord) {
        let before = &self.program.database.records;
        let is_ours = before.script(0).is_some_and(|main| main.room.is_some());
        let Some(unit) = self.unit(new.number).filter(|_| is_ours) else {
            return;
        };
        let has_changed = |(index, value): &&(u16, Value)| {
            let mut recorded = before.scripts.iter().flat_map(|script| &script.initial);
            // Script 0 may have read a header's value itself, which leaves no record.
            let mut own = unit.outline.globals.values();
            match recorded.find(|old| old.0 == *index) {
                Some(old) => old.1 != *value,
                None => *value != Value::Number(0) && own.any(|global| global.index == *index),
            }
        };
        let changed = new.initial.iter().find(has_changed);
        let names = &self.program.globals.names;
        if let Some((_, &(name, pos, _))) = changed.and_then(|it| names.range(..=it.0).next_back())
        {
            let name = self.program.session.text(name);
            let message = format!("`{name}` has a new initial value, which makes script 0 stale");
            self.warn(Some(pos), message, "compile script 0 again");
        }
    }

    pub(super) fn room_for_globals(&mut self, in_game: Option<&Module>) {
        let program = self.program;
        let recorded = program
            .database
            .records
            .script(0)
            .and_then(|script| script.room)
            .map(usize::from);
        let Some(room) = recorded.or(in_game.map(Module::variable_count)) else {
            return;
        };
        let requested = program
            .units
            .iter()
            .filter(|unit| unit.role == Role::Requested);
        let wanted = requested.map(globals::declared_by).max().unwrap_or(0);
        if usize::from(wanted) > room {
            let pos = program
                .globals
                .names
                .range(..wanted)
                .next_back()
                .map(|(_, global)| global.1);
            let message = format!(
                "script 0 was built with room for {room} globals, and {wanted} are declared, which makes it stale"
            );
            self.warn(pos, message, "compile script 0 again");
        }
    }
}

struct MainScript {
    /// `None` for a pointer, whose value depends on the layout.
    values: Vec<Option<u16>>,
    used: BTreeSet<usize>,
}

impl MainScript {
    fn read(module: &Module) -> Option<Self> {
        let pointers: BTreeSet<usize> = module.relocations.iter().map(|&at| at.into()).collect();
        let places = module.variables.clone()?.step_by(2);
        let values = (module.initial_values().into_iter().zip(places))
            .map(|(value, at)| (!pointers.contains(&at)).then_some(value));
        let used = module
            .instructions()
            .filter_map(|(_, instruction)| match instruction.op {
                Op::Variable(op)
                    if matches!(op.kind, VariableKind::Global | VariableKind::Local) =>
                {
                    Some(instruction.operands[0].into())
                }
                _ => None,
            });
        Some(Self {
            values: values.collect(),
            used: used.collect(),
        })
    }
}
