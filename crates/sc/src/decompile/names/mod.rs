//! Names everything: as the user says, else as debug information or the game does, else by number.

pub mod given;
pub mod known;
pub mod variables;

use std::collections::BTreeMap;
use std::path::Path;

use rustc_hash::FxHashSet;
use sci_format::debug_info::Variable;
use sci_format::module::{Export, Object};
use sci_format::opcode::{Op, Operand, VariableKind};
use sci_format::vocab::{self, names::read_selectors};

use super::game::{Game, Routine, Script};
use super::proof::RoutineId;
use crate::names::Keyword;
use crate::read::is_name;
use given::Given;
use variables::{Uses, Variables};

type Taken = FxHashSet<String>;

const RESERVED: &str =
    "self super else argc scriptNumber asm of kindof kind-of RootObj define enum include use";
/// Windows keeps these for devices, whatever follows the dot.
const DEVICES: &str = "con prn aux nul com1 com2 com3 com4 lpt1 lpt2 lpt3";

pub struct Names<'a> {
    game: &'a Game<'a>,
    given: &'a Given,
    /// By number; empty where the game has no name that source can use.
    selectors: Vec<String>,
    /// The stored selectors that some class has as properties.
    properties: FxHashSet<u16>,
    /// The words of the language and the headers, and the names that every script sees.
    taken: Taken,
    pub globals: Variables,
    /// By script number and entry, where there is a better name than the numbers.
    pub externs: BTreeMap<(u16, u16), String>,
    /// In the order of the game's scripts.
    pub scripts: Vec<ScriptNames>,
}

#[derive(Default)]
pub struct ScriptNames {
    pub file: String,
    pub objects: Vec<String>,
    /// By address: the name, and what `names.txt` calls it.
    pub procedures: BTreeMap<u16, (String, String)>,
    pub locals: Variables,
    taken: Taken,
}

pub struct RoutineNames {
    pub name: String,
    pub parameters: Variables,
    pub temporaries: Variables,
    /// Their names, and those of the properties that it uses.
    taken: Taken,
}

/// Takes the nearest thing to `wanted` that is a name, and is free.
fn claim(wanted: &str, taken: &mut Taken, is_barred: &dyn Fn(&str) -> bool) -> String {
    let plain = |it: char| if it.is_ascii_alphanumeric() { it } else { '_' };
    let mut stem = match is_name(wanted) {
        true => wanted.to_owned(),
        false => wanted.chars().take(40).map(plain).collect(),
    };
    if !is_name(&stem) {
        stem.insert(0, '_');
    }
    // Past a few, the count of names finds a free one at once.
    let numbers = (2..10).chain(taken.len() + 10..);
    let mut candidates = [stem.clone()]
        .into_iter()
        .chain(numbers.map(|it| format!("{stem}_{it}")));
    let name = (candidates.find(|it| !taken.contains(it) && !is_barred(it))).unwrap_or_default();
    taken.insert(name.clone());
    name
}

fn reserved_words() -> Taken {
    let lines = known::HEADERS.iter().flat_map(|header| header.lines());
    let code = lines.filter_map(|line| line.split(';').next());
    let words = code.flat_map(|line| line.split([' ', '\t', '(', ')']));
    (words
        .chain(RESERVED.split(' '))
        .chain(Keyword::primitives()))
    .map(String::from)
    .collect()
}

impl<'a> Names<'a> {
    pub fn of(game: &'a Game<'a>, given: &'a Given) -> Self {
        let taken = reserved_words();
        let mut selectors = (game
            .resources
            .load_as(vocab::SELECTOR_NAMES, read_selectors))
        .unwrap_or_default();
        let mut seen = Taken::default();
        let classes = game.scripts.iter().flat_map(|it| it.module.classes());
        let properties: FxHashSet<u16> = classes.flat_map(|it| it.selectors.clone()).collect();
        for (name, number) in selectors.iter_mut().zip(0..=u16::MAX) {
            // Only a property is ever written without a `:`, where a constant would hide it.
            let is_hidden = taken.contains(name)
                && properties.contains(&game.profile.scripts.stored_selector(number));
            if !is_name(name) || is_hidden || name.starts_with("sel_") || !seen.insert(name.clone())
            {
                name.clear();
            }
        }
        let mut names = Self {
            game,
            given,
            selectors,
            properties,
            taken,
            globals: Variables::default(),
            externs: BTreeMap::new(),
            scripts: game
                .scripts
                .iter()
                .map(|_| ScriptNames::default())
                .collect(),
        };
        names.name_classes();
        let has_system = game
            .scripts
            .iter()
            .any(|it| it.number == 994 && it.module.object_named(b"Game").is_some());
        names.name_globals(has_system);
        names.name_exports(has_system);
        let mut files = Taken::from_iter(DEVICES.split(' ').map(String::from));
        for index in 0..game.scripts.len() {
            names.name_script(index);
            let wanted = names
                .file_name(index, has_system)
                .replace(|it: char| !it.is_ascii_alphanumeric() && it != '-', "_");
            let number = game.scripts[index].number;
            let mut candidates =
                (0..).map(|count| wanted.clone() + &format!("_{number}").repeat(count));
            names.scripts[index].file = candidates
                .find(|it| files.insert(it.to_lowercase()))
                .unwrap_or_default();
        }
        names
    }

    /// `stored` is as code and objects hold it.
    pub fn selector(&self, stored: u16) -> String {
        let number = self.game.profile.scripts.selector_number(stored);
        let name = self
            .selectors
            .get(usize::from(number))
            .filter(|it| !it.is_empty());
        name.cloned().unwrap_or_else(|| format!("sel_{number}"))
    }

    pub fn is_selector(&self, stored: u16) -> bool {
        let format = self.game.profile.scripts;
        let number = format.selector_number(stored);
        format.stored_selector(number) == stored
            && self
                .selectors
                .get(usize::from(number))
                .is_some_and(|it| !it.is_empty())
    }

    pub fn is_property(&self, stored: u16) -> bool {
        self.properties.contains(&stored)
    }

    pub fn class(&self, number: u16) -> Option<&str> {
        let &(script, object) = self.game.classes.get(&number)?;
        Some(&self.scripts[script].objects[object])
    }

    fn properties_of<'o>(&self, objects: impl Iterator<Item = &'o Object>) -> Taken {
        let selectors: FxHashSet<u16> = objects
            .flat_map(|it| self.game.layout(it).to_vec())
            .collect();
        selectors.into_iter().map(|it| self.selector(it)).collect()
    }

    fn own_name(&self, script: &Script, object: &Object) -> Option<String> {
        let in_source = script
            .debug
            .as_ref()
            .and_then(|it| it.object_name(object.address));
        let in_script = || {
            Some(
                self.game
                    .words
                    .code_page()
                    .decode(script.module.object_name(object)?),
            )
        };
        in_source
            .map(String::from)
            .or_else(in_script)
            .filter(|it| !it.is_empty())
    }

    fn name_classes(&mut self) {
        let game = self.game;
        for (index, script) in game.scripts.iter().enumerate() {
            for object in &script.module.objects {
                let name = object.is_class.then(|| {
                    let wanted = self
                        .own_name(script, object)
                        .unwrap_or(format!("Class_{}", object.species));
                    claim(&wanted, &mut self.taken, &|_| false)
                });
                self.scripts[index].objects.push(name.unwrap_or_default());
            }
        }
    }

    fn name_globals(&mut self, has_system: bool) {
        let (game, mut uses, mut declared) = (self.game, Uses::default(), Vec::new());
        for script in &game.scripts {
            (script.routines.iter()).for_each(|it| uses.add(script, it, VariableKind::Global));
        }
        let main = game.scripts.first().filter(|it| it.number == 0);
        let end = uses
            .end()
            .max(main.map_or(0, |it| it.module.variable_count() as u16));
        let known = known::GLOBALS.iter().zip(0..).filter(|_| has_system);
        declared.extend(known.map(|(&name, index)| Variable {
            name: name.into(),
            index,
            length: 1,
        }));
        if let Some(debug) = main.and_then(|it| it.debug.as_ref()) {
            declared = [&debug.globals[..], &debug.locals].concat();
        }
        let properties = self.properties_of(game.scripts.iter().flat_map(|it| it.module.classes()));
        self.globals = uses.variables(end, &declared);
        let is_barred = |name: &str| properties.contains(name);
        name_variables(
            &mut self.globals,
            self.given,
            ["", "global"],
            &mut self.taken,
            &is_barred,
        );
    }

    fn name_exports(&mut self, has_system: bool) {
        let game = self.game;
        let is_kernel_call = |name: &str| game.profile.kernel.number(name).is_some();
        for (index, script) in game.scripts.iter().enumerate() {
            for slot in (0..=u16::MAX).take(script.module.exports.len()) {
                let Some(entry) = script.exported_routine(slot) else {
                    continue;
                };
                if self.scripts[index].procedures.contains_key(&entry) {
                    continue;
                }
                let numbered = format!("proc{}_{slot}", script.number);
                let known =
                    || known::procedure(&game.profile, script.number, slot).filter(|_| has_system);
                let wanted = (self.given.get(&numbered))
                    .or(name_in_source(script, entry))
                    .or_else(known);
                let name = claim(
                    wanted.unwrap_or(&numbered),
                    &mut self.taken,
                    &is_kernel_call,
                );
                if name != numbered {
                    self.externs.insert((script.number, slot), name.clone());
                }
                self.scripts[index]
                    .procedures
                    .insert(entry, (name, numbered));
            }
        }
    }

    fn name_script(&mut self, index: usize) {
        let (game, script) = (self.game, &self.game.scripts[index]);
        let mut own = std::mem::take(&mut self.scripts[index]);
        let properties = self.properties_of(script.module.objects.iter());
        let is_barred = |name: &str| self.taken.contains(name) || properties.contains(name);
        for (place, object) in script
            .module
            .objects
            .iter()
            .enumerate()
            .filter(|it| !it.1.is_class)
        {
            let wanted = self
                .own_name(script, object)
                .unwrap_or(format!("object{place}"));
            own.objects[place] = claim(&wanted, &mut own.taken, &is_barred);
        }
        let scope = format!("script{}.", script.number);
        let is_local = |it: &&Routine| {
            matches!(it.id, RoutineId::Procedure(_)) && !own.procedures.contains_key(&it.entry)
        };
        let entries: Vec<u16> = script
            .routines
            .iter()
            .filter(is_local)
            .map(|it| it.entry)
            .collect();
        for (count, entry) in entries.into_iter().enumerate() {
            let numbered = format!("localproc{count}");
            let wanted = self
                .given
                .get(&format!("{scope}{numbered}"))
                .or(name_in_source(script, entry));
            let is_barred = |name: &str| {
                self.taken.contains(name) || game.profile.kernel.number(name).is_some()
            };
            own.procedures.insert(
                entry,
                (
                    claim(wanted.unwrap_or(&numbered), &mut own.taken, &is_barred),
                    numbered,
                ),
            );
        }
        if script.number != 0 {
            let mut uses = Uses::default();
            (script.routines.iter()).for_each(|it| uses.add(script, it, VariableKind::Local));
            let end = uses.end().max(script.module.variable_count() as u16);
            own.locals = uses.variables(end, script.debug.as_ref().map_or(&[], |it| &it.locals));
            name_variables(
                &mut own.locals,
                self.given,
                [&scope, "local"],
                &mut own.taken,
                &is_barred,
            );
        }
        self.scripts[index] = own;
    }

    fn file_name(&self, index: usize, has_system: bool) -> String {
        let (script, own) = (&self.game.scripts[index], &self.scripts[index]);
        let in_source = || {
            Path::new(&script.debug.as_ref()?.files.first()?.path)
                .file_stem()?
                .to_str()
        };
        let objects = &script.module.objects;
        let exported = || match script.module.exports.first()? {
            Export::Data(address) => script.object_index(*address),
            _ => None,
        };
        let object = exported().or(objects.iter().position(|it| it.is_class));
        (self
            .given
            .get(&format!("script{}", script.number))
            .or_else(in_source))
        .or((script.number == 0).then_some("Main"))
        .or(known::script(script.number).filter(|_| has_system))
        .or(object.map(|it| own.objects[it].as_str()))
        .or(self.externs.get(&(script.number, 0)).map(String::as_str))
        .or(own.objects.first().map(String::as_str))
        .map_or(format!("Script{}", script.number), |it| {
            it.chars().take(60).collect()
        })
    }

    pub fn of_routine(&self, index: usize, routine: &Routine) -> RoutineNames {
        let (script, own) = (&self.game.scripts[index], &self.scripts[index]);
        let owner = routine.owner.map_or("", |it| &own.objects[it]);
        let (name, key, full_name) = match routine.id {
            RoutineId::Method(_, selector) => {
                let name = self.selector(selector);
                (
                    name.clone(),
                    format!("{owner}.{name}"),
                    format!("{owner}::{name}"),
                )
            }
            RoutineId::Procedure(entry) => {
                let (name, key) = own.procedures[&entry].clone();
                (name.clone(), key, name)
            }
        };
        let in_source = script.debug.as_ref().and_then(|debug| {
            let named = debug.routines.iter().find(|it| it.name == full_name);
            named.or_else(|| {
                debug
                    .routines
                    .iter()
                    .find(|it| it.code.start == routine.entry)
            })
        });
        let layout = routine
            .owner
            .map_or(&[][..], |it| self.game.layout(&script.module.objects[it]));
        let used = routine
            .code
            .values()
            .filter(|it| it.op.operands() == [Operand::Property]);
        let used = used.filter_map(|it| layout.get(usize::from(it.operands[0] / 2)));
        let mut taken: Taken = used.map(|&it| self.selector(it)).collect();

        let [mut parameters, mut temporaries] = [Uses::default(), Uses::default()];
        parameters.add(script, routine, VariableKind::Parameter);
        temporaries.add(script, routine, VariableKind::Temporary);
        let rests = routine.code.values().filter(|it| it.op == Op::Rest);
        let declared = in_source.iter().flat_map(|it| &it.parameters);
        let ends = rests
            .map(|it| it.operands[0])
            .chain(declared.clone().map(|it| it.index.saturating_add(1)));
        let end = ends.filter(|&it| it < 256).fold(parameters.end(), u16::max);
        let parameter = |index: u16| {
            let real = declared
                .clone()
                .find(|it| it.index == index)
                .map(|it| it.name.as_str());
            let name = real
                .or(known::parameter(&name, index))
                .unwrap_or_default()
                .into();
            Variable {
                name,
                index,
                length: 1,
            }
        };
        let mut parameters = Variables((1..end).map(parameter).collect());
        let mut temporaries =
            temporaries.variables(routine.linked, in_source.map_or(&[], |it| &it.temporaries));
        let scope = format!("script{}.{key}.", script.number);
        let is_barred = |name: &str| self.taken.contains(name) || own.taken.contains(name);
        name_variables(
            &mut parameters,
            self.given,
            [&scope, "param"],
            &mut taken,
            &is_barred,
        );
        name_variables(
            &mut temporaries,
            self.given,
            [&scope, "temp"],
            &mut taken,
            &is_barred,
        );
        RoutineNames {
            name,
            parameters,
            temporaries,
            taken,
        }
    }

    /// For the temporaries that a routine needs besides its own.
    pub fn spare(&self, index: usize, routine: &RoutineNames, count: usize) -> String {
        let scopes = [&self.taken, &self.scripts[index].taken, &routine.taken];
        let is_barred = |name: &str| scopes.iter().any(|it| it.contains(name));
        claim(&format!("held{count}"), &mut Taken::default(), &is_barred)
    }
}

fn name_in_source(script: &Script, entry: u16) -> Option<&str> {
    let mut routines = script.debug.as_ref()?.routines.iter();
    Some(
        &routines
            .find(|it| it.code.start == entry && !it.name.contains("::"))?
            .name,
    )
}

fn name_variables(
    variables: &mut Variables,
    given: &Given,
    [scope, kind]: [&str; 2],
    taken: &mut Taken,
    is_barred: &dyn Fn(&str) -> bool,
) {
    for variable in &mut variables.0 {
        let numbered = format!("{kind}{}", variable.index);
        let known = Some(variable.name.as_str()).filter(|it| !it.is_empty());
        let wanted = given
            .get(&format!("{scope}{numbered}"))
            .or(known)
            .unwrap_or(&numbered);
        variable.name = claim(wanted, taken, is_barred);
    }
}
