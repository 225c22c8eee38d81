//! Lays out script 0's variables: every declared global, then its own locals.

use std::collections::BTreeMap;

use crate::database::Records;
use crate::diagnostic::{Problem, Warning};
use crate::load::Unit;
use crate::names::Name;
use crate::parse::{Outline, Value, Variable};
use crate::session::Session;
use crate::source::Pos;

#[derive(Default)]
pub struct Globals {
    /// The number of the first of script 0's locals.
    pub room: u16,
    pub initial: BTreeMap<u16, (Value, Option<Pos>)>,
    /// By number, with their lengths; script 0's locals are among them.
    pub names: BTreeMap<u16, (Name, Pos, u16)>,
}

/// One more than the highest global that a script declares.
pub fn declared_by(unit: &Unit) -> u16 {
    unit.outlines()
        .map(|outline| outline.global_words)
        .max()
        .unwrap_or(0)
}

impl Globals {
    pub fn declare(
        session: &Session,
        records: &Records,
        units: &[&Unit],
        problems: &mut Vec<Problem>,
    ) -> Self {
        let mut globals = Self::default();
        let outlines = super::shared_outlines(units).chain(units.iter().map(|unit| &unit.outline));
        outlines.for_each(|outline| globals.add(session, outline, problems));

        let mut in_source: Vec<u16> = units.iter().filter_map(|unit| unit.number).collect();
        in_source.sort_unstable();
        let mut wanted = units
            .iter()
            .map(|unit| declared_by(unit))
            .max()
            .unwrap_or(0);
        for script in records
            .scripts
            .iter()
            .filter(|script| in_source.binary_search(&script.number).is_err())
        {
            wanted = wanted.max(script.globals);
            for (index, value) in &script.initial {
                globals
                    .initial
                    .entry(*index)
                    .or_insert((value.clone(), None));
            }
        }

        let main = units.iter().find(|unit| unit.number == Some(0));
        globals.room = match records
            .script(0)
            .filter(|_| !main.is_some_and(|unit| unit.is_compiled()))
        {
            None => wanted,
            // In a game that others built, only script 0's own source can tell.
            Some(built) => built
                .room
                .unwrap_or_else(|| main.map_or(wanted, |unit| declared_by(unit))),
        };
        for (&name, local) in main.into_iter().flat_map(|unit| &unit.outline.locals) {
            globals
                .names
                .insert(globals.room + local.index, (name, local.pos, local.length));
        }
        globals
    }

    fn add(&mut self, session: &Session, outline: &Outline, problems: &mut Vec<Problem>) {
        for (&name, variable) in &outline.globals {
            let (first, first_pos, _) =
                *self
                    .names
                    .entry(variable.index)
                    .or_insert((name, variable.pos, variable.length));
            if first != name {
                let message = format!(
                    "`{}` and `{}` are both global number {}",
                    session.text(first),
                    session.text(name),
                    variable.index
                );
                problems.push(
                    Problem::warning(Warning::SharedGlobal, variable.pos, message)
                        .see(first_pos, "the other"),
                );
            }
            problems.extend(self.initialise(variable).err());
        }
    }

    fn initialise(&mut self, variable: &Variable) -> Result<(), Problem> {
        for (value, index) in variable.initial.iter().zip(variable.index..) {
            if let (first, Some(pos)) = self
                .initial
                .entry(index)
                .or_insert((value.clone(), Some(variable.pos)))
                && first != value
            {
                return Err(Problem::error(
                    variable.pos,
                    format!("global number {index} is given two initial values"),
                )
                .see(*pos, "the other"));
            }
        }
        Ok(())
    }
}
