//! What a build leaves for the next one, and for the interpreter: the records and the tables.

use rustc_hash::FxHashSet;
use sci_format::kernel::{self, KernelTable};
use sci_format::resource::ResourceId;
use sci_format::vocab::{self, class_table, names};

use super::classes::compact_record;
use super::{Program, globals};
use crate::database::{Records, ScriptRecord};
use crate::diagnostic::Problem;

impl Program<'_> {
    /// The record of a unit, whose objects derive from `bases`.
    pub fn script_record(&self, index: usize, number: u16, bases: Vec<u16>) -> ScriptRecord {
        let unit = &self.units[index];
        let mut record = ScriptRecord {
            number,
            file: unit.recorded_file(self.session),
            globals: globals::declared_by(unit),
            bases,
            exports: unit
                .outline
                .publics
                .iter()
                .map(|public| (public.name, public.slot))
                .collect(),
            ..ScriptRecord::default()
        };
        if number == 0 {
            record.room = Some(self.globals.room);
            record.locals = unit
                .outline
                .locals
                .iter()
                .map(|(&name, local)| (name, self.globals.room + local.index))
                .collect();
        } else if !self.globals.initial.is_empty() {
            let main = self.units.iter().find(|unit| unit.number == Some(0));
            let in_main = |name| {
                main.is_some_and(|main| {
                    main.outlines().any(|outline| {
                        outline
                            .globals
                            .get(name)
                            .is_some_and(|global| !global.initial.is_empty())
                    })
                })
            };
            let own = unit
                .outlines()
                .flat_map(|outline| &outline.globals)
                .filter(|(name, global)| !global.initial.is_empty() && !in_main(*name));
            record.initial = own
                .flat_map(|(_, global)| (global.index..).zip(global.initial.iter().cloned()))
                .collect();
        }
        record
    }

    /// The records as they stand once `built` has been written.
    pub fn records_after(&self, mut built: Vec<ScriptRecord>) -> Records {
        let before = &self.database.records;
        let rebuilt: FxHashSet<u16> = built.iter().map(|script| script.number).collect();
        built.extend(
            before
                .scripts
                .iter()
                .filter(|script| !rebuilt.contains(&script.number))
                .cloned(),
        );
        built.sort_by_key(|script| script.number);
        let known = before
            .classes
            .iter()
            .map(|class| (class.name, class.number))
            .chain(before.retired.iter().copied());
        let mut retired: Vec<_> = known
            .filter(|entry| !self.classes.contains_key(&entry.1))
            .collect();
        retired.sort_by_key(|entry| entry.1);
        let selectors = self
            .selectors
            .names()
            .iter()
            .zip(0..)
            .filter_map(|(name, number)| Some(((*name)?, number, None)));
        Records {
            selectors: selectors.collect(),
            classes: self
                .classes
                .values()
                .map(|class| compact_record(class, &self.classes, &self.selectors))
                .collect(),
            retired,
            scripts: built,
        }
    }

    /// By number; an unused number has an empty name.
    pub fn selector_names(&self) -> Vec<&str> {
        let mut names: Vec<&str> = self
            .selectors
            .names()
            .iter()
            .map(|name| name.map_or("", |name| self.session.text(name)))
            .collect();
        names.resize(names.len().max(self.database.game_selectors.into()), "");
        names
    }

    /// The class table, the selector names and the kernel names.
    pub fn vocabularies(&self, records: &Records) -> Result<[(ResourceId, Vec<u8>); 3], Problem> {
        let mut table = self.database.game_class_table.clone();
        let numbers = self
            .classes
            .keys()
            .copied()
            .chain(records.retired.iter().map(|entry| entry.1));
        // ScummVM needs the table to have an entry, even in a program without a class.
        table.resize(
            table.len().max(usize::from(numbers.max().unwrap_or(0)) + 1),
            0,
        );
        self.classes
            .iter()
            .for_each(|(&number, class)| table[usize::from(number)] = class.record.script);
        let too_large = |error: sci_format::FormatError| {
            Problem::error(
                None,
                format!("cannot write the table of names: {}", error.cause),
            )
        };
        Ok([
            (vocab::CLASS_TABLE, class_table::write(&table)),
            (
                vocab::SELECTOR_NAMES,
                names::write_selectors(&self.selector_names()).map_err(too_large)?,
            ),
            (
                vocab::KERNEL_NAMES,
                match self.session.profile().kernel {
                    KernelTable::Sci0 => {
                        names::write_kernel_names(&kernel::NAMES).map_err(too_large)?
                    }
                    later => names::write_later_kernel_names(later.names()),
                },
            ),
        ])
    }
}
