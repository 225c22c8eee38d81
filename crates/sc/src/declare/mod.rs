//! Declares the whole program: its selectors, classes and globals. The one serial stage.

mod class_numbers;
mod classes;
mod globals;
mod inherited_locals;
mod library;
mod loose_names;
mod obstacles;
mod resources;
mod roots;
mod selectors;
pub mod stale;
pub mod tables;
mod unknown;

pub use classes::{Class, Classes};
pub use globals::Globals;
use loose_names::LooseNames;
pub use resources::Resources;
pub use roots::Roots;
use rustc_hash::{FxHashMap, FxHashSet};
use sci_format::script::NO_CLASS;
pub use selectors::Selectors;
use unknown::UnknownNames;

use crate::database::{ClassRecord, Database, is_library_file};
use crate::diagnostic::{Problem, list_of};
use crate::load::{Role, Unit};
use crate::names::{Keyword, Name};
use crate::parse::{Object, Outline};
use crate::session::Session;
use crate::source::Pos;

pub struct Program<'a> {
    pub session: &'a Session<'a>,
    pub database: Database,
    pub units: Vec<Unit>,
    pub selectors: Selectors,
    pub classes: Classes,
    pub globals: Globals,
    pub kernel_calls: FxHashMap<Name, u16>,
    pub unknown_names: UnknownNames,
    /// `None` unless all of the game's are known.
    pub resources: Option<Resources>,
    /// Some selector or class got no number, so that the scripts cannot be checked.
    pub is_past_a_limit: bool,
    /// For each unit, the numbers of the classes that it defines.
    own_classes: Vec<FxHashMap<Name, u16>>,
    /// Every class of the user's, which any script may name without a `use`.
    user_classes: FxHashMap<Name, Vec<(u16, u16)>>,
    loose_names: LooseNames,
}

/// The outlines of shared headers, each once.
fn shared_outlines<'a>(units: &[&'a Unit]) -> impl Iterator<Item = &'a Outline> {
    let mut seen = FxHashSet::default();
    let headers = units.iter().flat_map(|unit| &unit.headers);
    headers
        .filter(move |header| seen.insert(std::sync::Arc::as_ptr(header)))
        .map(|header| &header.outline)
}

impl<'a> Program<'a> {
    pub fn declare(
        session: &'a Session<'a>,
        mut database: Database,
        mut units: Vec<Unit>,
        problems: &mut Vec<Problem>,
    ) -> Self {
        units.iter_mut().for_each(|unit| {
            database
                .records
                .extend(std::mem::take(&mut unit.outline.records))
        });
        library::number_needed_scripts(session, &database.records, &mut units, problems);
        database.forget_unneeded_library(&units);
        let present: Vec<&Unit> = units
            .iter()
            .filter(|unit| unit.role != Role::Library || unit.number.is_some())
            .collect();
        let mut program = Self {
            session,
            selectors: Selectors::declare(session, &database, &present, problems),
            globals: Globals::declare(session, &database.records, &present, problems),
            kernel_calls: session
                .profile()
                .kernel
                .all()
                .map(|(text, number)| (session.names.intern(text), number))
                .collect(),
            unknown_names: UnknownNames::new(session, &units),
            loose_names: LooseNames::new(&units),
            resources: None,
            is_past_a_limit: false,
            own_classes: vec![FxHashMap::default(); units.len()],
            user_classes: FxHashMap::default(),
            classes: Classes::new(),
            database,
            units,
        };
        program.declare_classes(problems);
        program.unknown_names.forget_requests();
        program.is_past_a_limit |= program.selectors.is_full();
        program.warn_of_inherited_locals();
        problems.extend(program.unasked_method());
        program.resources = Resources::of(&program);
        program
    }

    fn declare_classes(&mut self, problems: &mut Vec<Problem>) {
        let declared = class_numbers::assign(self.session, &self.database, &self.units, problems);
        self.is_past_a_limit = declared.iter().any(|class| class.number.is_none());
        let declared: Vec<_> = declared
            .into_iter()
            .filter_map(|class| Some((class.number?, class)))
            .collect();
        let claimed: FxHashSet<u16> = declared.iter().map(|class| class.0).collect();
        let rebuilt: FxHashSet<u16> = self
            .units
            .iter()
            .filter(|unit| unit.is_compiled())
            .filter_map(|unit| unit.number)
            .collect();
        let survives = |record: &&ClassRecord| {
            !claimed.contains(&record.number) && !rebuilt.contains(&record.script)
        };
        let mut records: Vec<ClassRecord> = self
            .database
            .records
            .classes
            .iter()
            .filter(survives)
            .cloned()
            .collect();

        let recorded = records.iter().map(|record| {
            (
                record.name,
                record.number,
                record.script,
                record.file.as_str(),
            )
        });
        let in_source = declared.iter().map(|(number, class)| {
            (
                class.object.name,
                *number,
                class.script,
                class.file.as_str(),
            )
        });
        for (name, number, script, _) in in_source
            .chain(recorded)
            .filter(|class| !is_library_file(class.3))
        {
            self.user_classes
                .entry(name)
                .or_default()
                .push((number, script));
        }
        for (number, class) in declared.iter().filter(|it| !is_library_file(&it.1.file)) {
            let given = class.object.given_name(self.session);
            (self.loose_names).add_class(self.session, given, *number, class.script);
        }
        for record in records.iter().filter(|it| !is_library_file(&it.file)) {
            self.loose_names.add_record(self.session, record);
        }
        declared.iter().for_each(|(number, class)| {
            _ = self.own_classes[class.unit].insert(class.object.name, *number)
        });

        for (number, class) in declared {
            let Object {
                name,
                pos,
                properties,
                methods,
                announced_methods,
                ..
            } = class.object;
            let built = self
                .database
                .records
                .classes
                .iter()
                .find(|record| record.number == number);
            records.push(
                match built.filter(|_| !self.units[class.unit].is_compiled()) {
                    // What runs is what was built, whatever its source says by now.
                    Some(built) => ClassRecord {
                        name: *name,
                        file: class.file,
                        ..built.clone()
                    },
                    None => ClassRecord {
                        name: *name,
                        pos: Some(*pos),
                        number,
                        script: class.script,
                        // Reported with the script's other errors, when its objects are built.
                        superclass: self
                            .parent_of(class.unit, class.object)
                            .unwrap_or(Some(NO_CLASS)),
                        file: class.file,
                        properties: properties
                            .iter()
                            .map(|property| (property.name, property.value.clone()))
                            .collect(),
                        is_whole_layout: false,
                        methods: methods
                            .keys()
                            .chain(
                                announced_methods
                                    .iter()
                                    .filter(|name| !methods.contains_key(*name)),
                            )
                            .copied()
                            .collect(),
                    },
                },
            );
        }
        self.classes = classes::lay_out(self.session, records, &self.selectors, problems);
    }

    pub fn own_class(&self, unit: usize, name: Name) -> Option<u16> {
        self.own_classes[unit].get(&name).copied()
    }

    /// The class that a name means in a unit: its own, a used script's, any of the user's, the library's.
    pub fn class_named(
        &self,
        unit: usize,
        name: Name,
        pos: Pos,
        except: Option<u16>,
    ) -> Result<Option<u16>, Problem> {
        let in_unit = |&index: &usize| {
            self.own_class(index, name)
                .filter(|&number| Some(number) != except)
        };
        let used = &self.units[unit].used;
        let (own, library) =
            used.split_at(used.partition_point(|&index| self.units[index].role != Role::Library));
        if let Some(number) = [unit].iter().chain(own).find_map(in_unit) {
            return Ok(Some(number));
        }
        let anywhere = self
            .user_classes
            .get(&name)
            .filter(|_| self.units[unit].role != Role::Library);
        let mut candidates = anywhere
            .into_iter()
            .flatten()
            .filter(|candidate| Some(candidate.0) != except);
        match (candidates.next(), candidates.next()) {
            (None, _) => Ok((library.iter().find_map(in_unit))
                .or_else(|| self.class_by_name_property(unit, name, except))),
            (Some(only), None) => Ok(Some(only.0)),
            (Some(first), Some(second)) => {
                let scripts = [first, second]
                    .into_iter()
                    .chain(candidates)
                    .map(|candidate| candidate.1.to_string());
                let message = format!(
                    "scripts {} each have a class `{}`",
                    list_of(scripts),
                    self.session.text(name)
                );
                Err(Problem::error(pos, message).note("choose one with `(use File)`"))
            }
        }
    }

    /// The class that an object names after `of`; `None` for a root class.
    pub fn parent_of(&self, unit: usize, object: &Object) -> Result<Option<u16>, Problem> {
        let needs_class = |pos: Pos| {
            Problem::error(
                pos,
                format!(
                    "the instance `{}` needs a class: write `of` and its name",
                    self.session.text(object.name)
                ),
            )
        };
        let Some((name, pos)) = object.parent else {
            return if object.is_class {
                Ok(None)
            } else {
                Err(needs_class(object.pos))
            };
        };
        let text = self.session.text(name);
        match self.class_named(unit, name, pos, self.own_class(unit, object.name))? {
            Some(number) => Ok(Some(number)),
            None if name.keyword() == Some(Keyword::RootObj) && object.is_class => Ok(None),
            None if name.keyword() == Some(Keyword::RootObj) => Err(Problem::error(
                pos,
                "an instance needs a class, and `RootObj` is none",
            )),
            None if name == object.name && object.is_class => Err(Problem::error(
                pos,
                format!("a class cannot inherit from itself: {text} of {text}"),
            )),
            None if name != object.name && self.units[unit].outline.objects.contains_key(&name) => {
                Err(Problem::error(
                    pos,
                    format!("`{text}` is an instance, and only a class can be inherited from"),
                ))
            }
            None => Err(self.unknown(unit, "class", name, pos, self.class_names(unit))),
        }
    }

    pub fn class_names(&self, unit: usize) -> impl Iterator<Item = Name> {
        let used = self.units[unit]
            .used
            .iter()
            .flat_map(|&index| self.units[index].outline.classes());
        self.user_classes
            .keys()
            .copied()
            .chain(used.map(|class| class.name))
    }
}
