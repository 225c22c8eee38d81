//! Other ways in which source from SCI Companion names a class or a procedure.

use rustc_hash::FxHashMap;

use super::Program;
use crate::database::ClassRecord;
use crate::load::{Role, Unit};
use crate::names::Name;
use crate::parse::Value;
use crate::session::Session;

#[derive(Default)]
pub struct LooseNames {
    /// Class and script numbers, by the `name` property, which is all that a decompiler sees.
    classes: FxHashMap<Name, Vec<(u16, u16)>>,
    /// The unit in which a name is public; `None` if there are several.
    exporters: FxHashMap<Name, Option<usize>>,
}

impl LooseNames {
    pub fn new(units: &[Unit]) -> Self {
        let mut names = Self::default();
        let own = (units.iter().enumerate()).filter(|(_, unit)| unit.role != Role::Library);
        for (index, unit) in own {
            let publics = unit.outline.publics.iter().map(|public| public.name);
            for name in publics.filter(|name| unit.outline.procedures.contains_key(name)) {
                let exporter = names.exporters.entry(name).or_insert(Some(index));
                *exporter = exporter.filter(|&first| first == index);
            }
        }
        names
    }

    pub fn add_class(&mut self, session: &Session, name: Option<&[u8]>, number: u16, script: u16) {
        if let Some(text) = name.and_then(|name| str::from_utf8(name).ok()) {
            let classes = self.classes.entry(session.names.intern(text));
            classes.or_default().push((number, script));
        }
    }

    pub fn add_record(&mut self, session: &Session, record: &ClassRecord) {
        let name = (record.properties.iter()).find_map(|property| match property {
            (selector, Value::Text(text)) if session.text(*selector) == "name" => Some(&**text),
            _ => None,
        });
        self.add_class(session, name, record.number, record.script);
    }
}

impl Program<'_> {
    /// That of the unit or of a script that it uses, or else the only one.
    pub(super) fn class_by_name_property(
        &self,
        unit: usize,
        name: Name,
        except: Option<u16>,
    ) -> Option<u16> {
        let (all, asker) = (self.loose_names.classes.get(&name)?, &self.units[unit]);
        if !self.session.sources.get(asker.file).is_companion() {
            return None;
        }
        let candidates = || all.iter().filter(|class| Some(class.0) != except);
        let mut near = [&unit].into_iter().chain(&asker.used);
        let nearest = near.find_map(|&index| {
            candidates().find(|class| Some(class.1) == self.units[index].number)
        });
        let only = || candidates().next().filter(|_| candidates().count() == 1);
        Some(nearest.or_else(only)?.0)
    }

    pub fn sole_exporter(&self, procedure: Name) -> Option<&Unit> {
        Some(&self.units[(*self.loose_names.exporters.get(&procedure)?)?])
    }
}
