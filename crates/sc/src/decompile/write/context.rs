//! How the things that a script or a routine refers to are spelled there.

use sci_format::bytes::Reader;
use sci_format::listing::write_quoted_in;
use sci_format::module::{Datum, Object};
use sci_format::opcode::VariableKind;
use sci_format::vocab::said;

use crate::code::Slot;
use crate::decompile::code::Failure;
use crate::decompile::code::tree::Callee;
use crate::decompile::game::{Game, Routine, Script};
use crate::decompile::names::{Names, RoutineNames, ScriptNames};

#[derive(Clone, Copy)]
pub struct InScript<'a> {
    pub game: &'a Game<'a>,
    pub names: &'a Names<'a>,
    pub index: usize,
}

pub struct InRoutine<'a> {
    pub outer: InScript<'a>,
    pub routine: &'a Routine,
    pub own: RoutineNames,
}

pub fn number(value: u16) -> String {
    match value {
        0x8000..0xc000 => format!("${value:04x}"),
        _ => (value as i16).to_string(),
    }
}

impl<'a> InScript<'a> {
    pub fn script(self) -> &'a Script {
        &self.game.scripts[self.index]
    }

    pub fn own(self) -> &'a ScriptNames {
        &self.names.scripts[self.index]
    }

    pub fn quoted(self, text: &[u8]) -> String {
        let mut quoted = String::new();
        _ = write_quoted_in(&mut quoted, text, self.game.words.code_page());
        quoted
    }

    /// The object, text or word-string at a data address.
    pub fn datum(self, address: u16) -> Result<String, Failure> {
        let script = self.script();
        let text = match script.module.datum_at(address) {
            Some(Datum::String(text)) => Some(self.quoted(text)),
            Some(Datum::Said(bytes)) => {
                let tokens = said::read(&mut Reader::new(bytes)).ok();
                tokens.map(|it| format!("'{}'", said::to_text(&it, &self.game.words)))
            }
            _ => script
                .object_index(address)
                .map(|it| self.own().objects[it].clone()),
        };
        text.ok_or_else(|| format!("the address ${address:04x} points at nothing"))
    }

    pub fn class(self, number: u16) -> Result<&'a str, Failure> {
        (self.names.class(number)).ok_or_else(|| format!("the game has no class {number}"))
    }

    pub fn callee(self, callee: Callee) -> String {
        let local = |entry: u16| self.own().procedures.get(&entry).map(|it| it.0.clone());
        match callee {
            Callee::Local(entry) => local(entry).unwrap_or_default(),
            Callee::Kernel(number) => {
                let kernel = self.game.profile.kernel;
                let name = kernel
                    .name(number)
                    .filter(|&it| kernel.number(it) == Some(number));
                name.map_or(format!("kernel_{number}"), String::from)
            }
            Callee::Export(script, slot) => {
                let own = self
                    .script()
                    .exported_routine(slot)
                    .filter(|_| script == self.script().number);
                (own.and_then(local))
                    .or_else(|| self.names.externs.get(&(script, slot)).cloned())
                    .unwrap_or(format!("proc{script}_{slot}"))
            }
        }
    }
}

impl InRoutine<'_> {
    pub fn owner(&self) -> Option<&Object> {
        Some(&self.outer.script().module.objects[self.routine.owner?])
    }

    /// The name that holds a slot, and how far into it the slot lies.
    pub fn slot(&self, slot: Slot) -> Result<(String, Option<u16>), Failure> {
        let outer = self.outer;
        let (kind, number) = match slot {
            Slot::ARGC => return Ok(("argc".into(), None)),
            Slot::Variable(kind, number) => (kind, number),
            Slot::Property(offset) => {
                let layout = self
                    .owner()
                    .filter(|_| offset % 2 == 0)
                    .map(|it| outer.game.layout(it));
                let selector = layout.and_then(|it| it.get(usize::from(offset / 2)));
                let selector = selector.ok_or("it uses a property that its object lacks")?;
                return Ok((outer.names.selector(*selector), None));
            }
        };
        let variables = match kind {
            VariableKind::Parameter => &self.own.parameters,
            VariableKind::Temporary => &self.own.temporaries,
            VariableKind::Local if outer.script().number != 0 => &outer.own().locals,
            _ => &outer.names.globals,
        };
        let variable = variables
            .holding(number)
            .ok_or("it uses a variable that does not exist")?;
        Ok((
            variable.name.clone(),
            (variable.length > 1).then_some(number - variable.index),
        ))
    }
}
