//! Recovers selectors, classes and exports from a built game.

use rustc_hash::FxHashSet;
use sci_format::bytes::Reader;
use sci_format::cp437;
use sci_format::module::{Datum, Export, Module, NO_CLASS, Object};
use sci_format::resource::{LoadError, ResourceType, Resources};
use sci_format::vocab::{self, Words, class_table, names, said};

use super::{ClassRecord, Database, MAX_CLASS, MAX_SELECTOR, ScriptRecord};
use crate::diagnostic::{Problem, Warning};
use crate::names::Name;
use crate::parse::Value;
use crate::read::is_name;
use crate::session::Session;

pub fn read(session: &Session, game: &Resources, problems: &mut Vec<Problem>) -> Database {
    let mut report = |error: LoadError| problems.push(Problem::error(None, error.to_string()));
    let selector_names = game
        .load_as(vocab::SELECTOR_NAMES, names::read_selectors)
        .map_err(&mut report)
        .unwrap_or_default();
    let mut table = game
        .load_as(vocab::CLASS_TABLE, class_table::read)
        .map_err(&mut report)
        .unwrap_or_default();
    table.truncate(MAX_CLASS.into());

    let mut seen = FxHashSet::default();
    let usable = selector_names.iter().take(MAX_SELECTOR.into()).map(|text| {
        let name = is_name(text).then(|| session.names.intern(text));
        name.filter(|&name| seen.insert(name))
    });
    let selectors: Vec<Option<Name>> = usable.collect();
    let mut database = Database {
        game_selectors: selectors.len() as u16,
        game_class_table: table,
        ..Database::default()
    };
    database.records.selectors = selectors
        .iter()
        .zip(0..)
        .filter_map(|(name, number)| Some(((*name)?, number, None)))
        .collect();

    for number in game.numbers_of(ResourceType::Script) {
        match Module::load(game, session.profile().scripts, number) {
            Ok(script) => BuiltScript {
                session,
                selectors: &selectors,
                number,
                script,
            }
            .record(&mut database),
            Err(error) => problems.push(Problem::warning(
                Warning::Project,
                None,
                format!("{error}; its classes are unknown"),
            )),
        }
    }
    database
}

struct BuiltScript<'a> {
    session: &'a Session<'a>,
    selectors: &'a [Option<Name>],
    number: u16,
    script: Module,
}

impl BuiltScript<'_> {
    fn record(&self, database: &mut Database) {
        let listed = |object: &&Object| {
            database.game_class_table.get(usize::from(object.species)) == Some(&self.number)
        };
        let classes = self
            .script
            .objects
            .iter()
            .filter(|object| object.is_class)
            .filter(listed);
        database
            .records
            .classes
            .extend(classes.map(|class| self.class(class)));

        let mut bases: Vec<u16> = self
            .script
            .objects
            .iter()
            .map(|object| object.superclass)
            .filter(|&class| class != NO_CLASS)
            .collect();
        bases.sort_unstable();
        bases.dedup();
        let exported = self
            .script
            .exports
            .iter()
            .zip(0..)
            .filter(|(export, _)| match **export {
                Export::Data(address) => self.script.datum_at(address).is_some(),
                other => other != Export::Gap,
            });
        let exports = exported.map(|(&export, slot)| {
            let object = match export {
                Export::Data(address) => self.script.object_at(address),
                _ => None,
            };
            let name = object.and_then(|object| self.name_of(object));
            (
                name.unwrap_or_else(|| {
                    self.session
                        .names
                        .intern(&format!("export{}_{slot}", self.number))
                }),
                slot,
            )
        });
        database.records.scripts.push(ScriptRecord {
            number: self.number,
            bases,
            exports: exports.collect(),
            ..ScriptRecord::default()
        });
    }

    fn name_of(&self, object: &Object) -> Option<Name> {
        let text = cp437::decode(self.script.object_name(object)?);
        is_name(&text).then(|| self.session.names.intern(&text))
    }

    fn selector(&self, stored: u16) -> Name {
        let number = self.script.format.selector_number(stored);
        let named = self.selectors.get(usize::from(number)).copied().flatten();
        named.unwrap_or_else(|| self.session.names.intern(&format!("sel_{number}")))
    }

    fn class(&self, class: &Object) -> ClassRecord {
        let addresses = (usize::from(class.address)..).step_by(2);
        let values = class
            .values
            .iter()
            .zip(addresses)
            .map(|(&value, address)| self.value(value, address));
        ClassRecord {
            name: self.name_of(class).unwrap_or_else(|| {
                self.session
                    .names
                    .intern(&format!("Class_{}", class.species))
            }),
            pos: None,
            number: class.species,
            script: self.number,
            superclass: Some(class.superclass).filter(|&number| number != NO_CLASS),
            file: String::new(),
            properties: class
                .selectors
                .iter()
                .map(|&selector| self.selector(selector))
                .zip(values)
                .collect(),
            is_whole_layout: true,
            methods: class
                .methods
                .iter()
                .map(|method| self.selector(method.selector))
                .collect(),
        }
    }

    /// The property at `address`, with any text that it points at, so that other scripts can inherit it.
    fn value(&self, value: u16, address: usize) -> Value {
        let is_pointer = self
            .script
            .relocations
            .iter()
            .any(|&word| usize::from(word) == address);
        let pointed_at = match self.script.datum_at(value).filter(|_| is_pointer) {
            Some(Datum::String(text)) => Some(Value::Text(text.into())),
            Some(Datum::Said(bytes)) => said::read(&mut Reader::new(bytes))
                .ok()
                .map(|tokens| Value::Said(said::to_text(&tokens, &Words::new()).into())),
            _ => None,
        };
        pointed_at.unwrap_or(Value::Number(value))
    }
}
