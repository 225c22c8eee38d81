//! A built game's scripts, and the routines that can be reached in each.

use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, BTreeSet};

use sci_format::debug_info::{self, DebugInfo, Spot};
use sci_format::flow;
use sci_format::module::{Export, Module, Object};
use sci_format::opcode::{Instruction, Op, Operand};
use sci_format::profile::Profile;
use sci_format::resource::{ResourceType, Resources};
use sci_format::vocab::{self, Words, class_table};

use super::proof::RoutineId;
use crate::parallel;

/// The instructions of a script's routines, with shared ones counted each time.
const MAX_INSTRUCTIONS: usize = 300_000;

pub struct Routine {
    pub id: RoutineId,
    pub entry: u16,
    /// Every branch leads to one of these.
    pub code: BTreeMap<u16, Instruction>,
    /// The address of the `link` that opens it, and the temporaries which that reserves.
    link: Option<u16>,
    pub linked: u16,
    /// The index of the object whose properties it sees.
    pub owner: Option<usize>,
}

pub struct Script {
    pub number: u16,
    pub module: Module,
    pub debug: Option<DebugInfo>,
    /// Methods in the order of their objects, then procedures by address.
    pub routines: Vec<Routine>,
    /// Why its code cannot be read, in which case it has no routines.
    pub damage: Option<String>,
}

pub struct Game<'a> {
    pub resources: &'a Resources,
    pub profile: Profile,
    pub words: Words,
    pub scripts: Vec<Script>,
    /// Those that cannot be loaded, and why.
    pub unreadable: Vec<(u16, String)>,
    /// By class number: the indexes of its script, and of the object there.
    pub classes: BTreeMap<u16, (usize, usize)>,
}

impl<'a> Game<'a> {
    pub fn read(resources: &'a Resources, words: Words) -> Self {
        let profile = Profile::of(resources);
        let numbers: Vec<u16> = resources.numbers_of(ResourceType::Script).collect();
        let load =
            |(): &mut (), &number: &u16| match Module::load(resources, profile.scripts, number) {
                Ok(module) => {
                    let debug = debug_info::file::beside(resources, number, module.code());
                    Ok(Script::new(number, module, debug))
                }
                Err(error) => Err((number, error.to_string())),
            };
        let (mut scripts, mut unreadable) = (Vec::new(), Vec::new());
        for loaded in parallel::map_with(&numbers, || (), load) {
            match loaded {
                Ok(script) => scripts.push(script),
                Err(failure) => unreadable.push(failure),
            }
        }
        let table = (resources.load_as(vocab::CLASS_TABLE, class_table::read)).unwrap_or_default();
        let mut classes = BTreeMap::new();
        for (index, script) in scripts.iter().enumerate() {
            for (place, object) in script.module.objects.iter().enumerate() {
                if object.is_class && table.get(usize::from(object.species)) == Some(&script.number)
                {
                    classes.entry(object.species).or_insert((index, place));
                }
            }
        }
        Self {
            resources,
            profile,
            words,
            scripts,
            unreadable,
            classes,
        }
    }

    pub fn class(&self, number: u16) -> Option<&Object> {
        let &(script, object) = self.classes.get(&number)?;
        Some(&self.scripts[script].module.objects[object])
    }

    /// The stored selectors of an object's properties.
    pub fn layout<'s>(&'s self, object: &'s Object) -> &'s [u16] {
        let class = if object.is_class {
            Some(object)
        } else {
            self.class(object.species)
        };
        class.map_or(&[], |class| &class.selectors)
    }
}

impl Script {
    fn new(number: u16, module: Module, debug: Option<DebugInfo>) -> Self {
        let (routines, damage) = match routines(&module) {
            Ok(routines) => (routines, None),
            Err(damage) => (Vec::new(), Some(damage)),
        };
        Self {
            number,
            module,
            debug,
            routines,
            damage,
        }
    }

    pub fn exported_routine(&self, slot: u16) -> Option<u16> {
        match self.module.exports.get(usize::from(slot))? {
            Export::Routine(entry) => Some(*entry),
            _ => None,
        }
    }

    pub fn object_index(&self, address: u16) -> Option<usize> {
        (self
            .module
            .objects
            .binary_search_by_key(&address, |it| it.address))
        .ok()
    }
}

fn routines(module: &Module) -> Result<Vec<Routine>, String> {
    let mut wanted = Vec::new();
    for (index, object) in module.objects.iter().enumerate() {
        let mut selectors = BTreeSet::new();
        for method in object
            .methods
            .iter()
            .filter(|it| selectors.insert(it.selector))
        {
            wanted.push((
                RoutineId::Method(object.address, method.selector),
                method.address,
                Some(index),
            ));
        }
    }
    let methods = wanted.len();
    let mut exports = module.exports.iter().filter_map(|export| match *export {
        Export::Routine(entry) => Some(entry),
        _ => None,
    });
    let (mut routines, mut procedures, mut size) = (Vec::new(), BTreeSet::new(), 0);
    loop {
        // Exports come last, so that a procedure takes the owner of a method that calls it.
        let Some(&(id, entry, owner)) = wanted.get(routines.len()) else {
            match exports.find(|&entry| procedures.insert(entry)) {
                Some(entry) => wanted.push((RoutineId::Procedure(entry), entry, None)),
                None => break,
            }
            continue;
        };
        let routine = Routine::read(module, id, entry, owner)?;
        size += routine.code.len();
        if size > MAX_INSTRUCTIONS {
            return Err("its routines overlap too much".into());
        }
        let calls = routine.code.iter().filter(|it| it.1.op == Op::Call);
        let callees = calls.filter_map(|(&address, call)| call.target(address));
        let new = callees.filter(|&entry| procedures.insert(entry));
        wanted.extend(new.map(|entry| (RoutineId::Procedure(entry), entry, owner)));
        routines.push(routine);
    }
    routines[methods..].sort_by_key(|it| it.entry);
    for procedure in &mut routines[methods..] {
        let needs_owner =
            |it: &Instruction| it.op == Op::Super || it.op.operands() == [Operand::Property];
        let last_class = module.objects.iter().rposition(|it| it.is_class);
        procedure.owner = procedure
            .owner
            .or(last_class)
            .filter(|_| procedure.code.values().any(needs_owner));
    }
    Ok(routines)
}

impl Routine {
    fn read(
        module: &Module,
        id: RoutineId,
        entry: u16,
        owner: Option<usize>,
    ) -> Result<Self, String> {
        let mut routine = Self {
            id,
            entry,
            code: BTreeMap::new(),
            link: None,
            linked: 0,
            owner,
        };
        let mut pending = vec![entry];
        while let Some(address) = pending.pop() {
            if let Entry::Vacant(vacant) = routine.code.entry(address) {
                let instruction = module.instruction_at(address);
                vacant
                    .insert(instruction.map_err(|cause| format!("its code is damaged: {cause}"))?);
                pending.extend(routine.successors(address).into_iter().flatten());
            }
        }
        let jumped =
            |&at: &u16| routine.successors(at)[1].filter(|_| routine.code[&at].op == Op::Jmp);
        let first = std::iter::successors(Some(entry), jumped).take(8).last();
        routine.link = first.filter(|at| routine.code[at].op == Op::Link);
        routine.linked = routine.link.map_or(0, |at| routine.code[&at].operands[0]);
        Ok(routine)
    }

    /// Where an instruction may fall through to, and branch to.
    pub fn successors(&self, address: u16) -> [Option<u16>; 2] {
        flow::successors(None, Spot::own(address), self.code[&address]).map(|it| Some(it?.address))
    }

    pub fn opens_with(&self, address: u16) -> bool {
        self.link == Some(address)
    }
}
