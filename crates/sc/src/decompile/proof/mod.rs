//! Decides whether two compiled scripts do the same. It reads only their bytes, and shares
//! nothing with the code that recovers source.

mod bisimulate;
mod machine;
mod terms;

use std::collections::{BTreeMap, BTreeSet};

use sci_format::bytes::Reader;
use sci_format::module::{Datum, Export, Layout, Module, Object};
use sci_format::opcode::{Instruction, Op, split_lea_mode};
use sci_format::vocab::said;

use terms::Term;

/// A code address in the original, and one in the script that is compared with it.
type Pair = [u16; 2];

/// A routine of the original. Methods may share their code, so an address does not identify one.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum RoutineId {
    /// The object's address, and the selector as it is stored.
    Method(u16, u16),
    Procedure(u16),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Target {
    Local(u16),
    Kernel(u16),
    Export(u16, u16),
}

struct Compiled<'a> {
    number: u16,
    module: &'a Module,
    /// The addresses of the instances, and of the words that hold an address.
    instances: Vec<u16>,
    pointers: BTreeSet<u16>,
}

/// The routines that are not shown to be equivalent, and why. An error says how the data differs.
pub fn compare(
    number: u16,
    original: &Module,
    rebuilt: &Module,
) -> Result<BTreeMap<RoutineId, &'static str>, String> {
    let [old, new] = [original, rebuilt].map(|module| Compiled::new(number, module));
    let mut pending = same_data(&old, &new)?;
    let (mut seen, mut failures) = (BTreeSet::new(), BTreeMap::new());
    while let Some((id, entries)) = pending.pop() {
        if seen.insert((id, entries)) {
            let scripts = [&old, &new];
            match identical(scripts, entries)
                .map_or_else(|| bisimulate::equivalent(scripts, entries), Ok)
            {
                Ok(calls) => pending.extend(
                    calls
                        .into_iter()
                        .map(|it| (RoutineId::Procedure(it[0]), it)),
                ),
                Err(reason) => _ = failures.insert(id, reason),
            }
        }
    }
    Ok(failures)
}

impl<'a> Compiled<'a> {
    fn new(number: u16, module: &'a Module) -> Self {
        let instances = module.objects.iter().filter(|it| !it.is_class);
        Self {
            number,
            module,
            instances: instances.map(|it| it.address).collect(),
            pointers: module.relocations.iter().copied().collect(),
        }
    }

    fn term_at(&self, address: u16) -> Option<Term> {
        Some(match self.module.datum_at(address)? {
            Datum::Object(object) if object.is_class => Term::Class(object.species),
            Datum::Object(_) => Term::Instance(self.instances.binary_search(&address).ok()?),
            Datum::String(text) => Term::Text(text.to_vec()),
            Datum::Said(bytes) => {
                Term::Said(said::write(&said::read(&mut Reader::new(bytes)).ok()?))
            }
            _ => return None,
        })
    }

    /// Words of data that start at an address.
    fn cells(&self, start: usize, values: &[u16]) -> Vec<Option<Term>> {
        let cell = |(index, &value): (usize, &u16)| match self
            .pointers
            .contains(&((start + 2 * index) as u16))
        {
            true => self.term_at(value),
            false => Some(Term::Number(value)),
        };
        values.iter().enumerate().map(cell).collect()
    }

    fn variables(&self) -> Vec<Option<Term>> {
        let start = self.module.variables.as_ref().map_or(0, |it| it.start);
        self.cells(start, &self.module.initial_values())
    }

    /// Without the words that say where the object lies, and what its class is.
    fn properties(&self, object: &Object) -> Vec<Option<Term>> {
        let mut cells = self.cells(object.address.into(), &object.values);
        cells.split_off(self.module.format.object_fields().info.min(cells.len()))
    }

    /// `None` if the instruction calls no procedure.
    fn target_of(&self, address: u16, instruction: Instruction) -> Option<Target> {
        let [first, second, _] = instruction.operands;
        let (script, slot) = match instruction.op {
            Op::Call => return instruction.target(address).map(Target::Local),
            Op::Callk => return Some(Target::Kernel(first)),
            Op::Callb => (0, first),
            Op::Calle => (first, second),
            _ => return None,
        };
        Some(match self.module.exports.get(usize::from(slot)) {
            Some(&Export::Routine(entry)) if script == self.number => Target::Local(entry),
            _ => Target::Export(script, slot),
        })
    }

    /// The first instruction from an address on that does anything.
    fn landing(&self, mut address: u16) -> Option<(u16, Instruction)> {
        for _ in 0..64 {
            let instruction = self.module.instruction_at(address).ok()?;
            address = match instruction.op {
                Op::Jmp => instruction.target(address)?,
                Op::Link if instruction.operands[0] == 0 => {
                    address.wrapping_add(instruction.size() as u16)
                }
                _ => return Some((address, instruction)),
            };
        }
        // A loop of jumps.
        Some((address, self.module.instruction_at(address).ok()?)).filter(|it| it.1.op == Op::Jmp)
    }
}

/// Gives the routines that the two scripts' objects and exports pair up.
fn same_data(old: &Compiled, new: &Compiled) -> Result<Vec<(RoutineId, Pair)>, String> {
    let differ = |what: &str| Err(format!("its {what} would differ"));
    let are_same = |a: &[Option<Term>], b: &[Option<Term>]| a == b && !a.contains(&None);
    let (variables, mut new_variables) = (old.variables(), new.variables());
    let added = new_variables.split_off(variables.len().min(new_variables.len()));
    if !are_same(&variables, &new_variables) || added.iter().any(|it| *it != Some(Term::Number(0)))
    {
        return differ("variables");
    }
    if old.module.synonyms != new.module.synonyms {
        return differ("synonyms");
    }
    if old.module.objects.len() != new.module.objects.len() {
        return differ("objects");
    }
    let mut pairs = Vec::new();
    let mut instances = new.module.objects.iter().filter(|it| !it.is_class);
    for object in &old.module.objects {
        let twin = match object.is_class {
            true => new.module.classes().find(|it| it.species == object.species),
            false => instances.next(),
        };
        let Some(twin) =
            twin.filter(|it| (it.species, it.superclass) == (object.species, object.superclass))
        else {
            return differ("class numbers");
        };
        // SCI1.1's header is the compiler's own, whatever its words are called.
        let header = if old.module.format.layout == Layout::Split {
            old.module.format.object_fields().info
        } else {
            0
        };
        if object.selectors.get(header..) != twin.selectors.get(header..)
            || !are_same(&old.properties(object), &new.properties(twin))
        {
            return differ("objects' properties");
        }
        // Of two methods for one selector, the first is found.
        let [methods, new_methods] = [object, twin].map(|it| {
            BTreeMap::from_iter(it.methods.iter().rev().map(|it| (it.selector, it.address)))
        });
        if !methods.keys().eq(new_methods.keys()) {
            return differ("objects' methods");
        }
        let pair = |(&selector, &entry): (&u16, &u16)| {
            (
                RoutineId::Method(object.address, selector),
                [entry, new_methods[&selector]],
            )
        };
        pairs.extend(methods.iter().map(pair));
    }
    for slot in 0..old.module.exports.len().max(new.module.exports.len()) {
        // An export that points at nothing is as good as a gap.
        let exported = |script: &Compiled| match script.module.exports.get(slot) {
            Some(&Export::Routine(entry)) => (Some(entry), None),
            Some(&Export::Data(address)) if script.module.object_at(address).is_some() => {
                (None, script.term_at(address))
            }
            _ => (None, None),
        };
        match (exported(old), exported(new)) {
            ((Some(a), _), (Some(b), _)) => pairs.push((RoutineId::Procedure(a), [a, b])),
            (a, b) if a == b => {}
            _ => return differ("exports"),
        }
    }
    Ok(pairs)
}

/// Whether two routines run the same instructions, as one does that was written as `asm`. Gives
/// the pairs of procedures that they call.
fn identical(scripts: [&Compiled; 2], entries: Pair) -> Option<Vec<Pair>> {
    let (mut seen, mut pending, mut calls) = (BTreeSet::new(), vec![entries], Vec::new());
    while let Some(pair) = pending.pop() {
        let sides = [scripts[0].landing(pair[0])?, scripts[1].landing(pair[1])?];
        let [(_, old), (_, new)] = sides;
        if !seen.insert(sides.map(|it| it.0)) {
            continue;
        }
        let is_same = match [0, 1].map(|side| scripts[side].target_of(sides[side].0, sides[side].1))
        {
            [Some(_), Some(_)] if old.frame_words() != new.frame_words() => false,
            [Some(Target::Local(a)), Some(Target::Local(b))] => {
                calls.push([a, b]);
                true
            }
            [Some(a), Some(b)] => a == b,
            _ if old.op != new.op => false,
            _ if matches!(old.op, Op::Lofsa | Op::Lofss) => {
                let term = |side: usize| {
                    scripts[side].term_at(
                        scripts[side]
                            .module
                            .data_operand(sides[side].0, sides[side].1)?,
                    )
                };
                term(0)? == term(1)?
            }
            _ if old.op == Op::Lea => {
                let place = |it: Instruction| (split_lea_mode(it.operands[0]), it.operands[1]);
                place(old) == place(new)
            }
            _ => old.op.is_branch() || old.operands == new.operands,
        };
        if !is_same || seen.len() > usize::from(u16::MAX) {
            return None;
        }
        if matches!(old.op, Op::Bt | Op::Bnt) {
            pending.push([old.target(sides[0].0)?, new.target(sides[1].0)?]);
        }
        if old.op.falls_through() {
            pending.push(sides.map(|(address, it)| address.wrapping_add(it.size() as u16)));
        }
    }
    Some(calls)
}
