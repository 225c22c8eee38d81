//! The listing of a compiled script: what `sc -l` writes, and what a disassembler shows.
//!
//! It is made from the script's bytes, so it shows what will run. Debug information adds names and lines.

mod code;
mod data;
mod messages;
mod names;

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};
use std::fmt::{self, Write};
use std::ops::Range;

pub use code::Row;
pub use data::{write_quoted, write_quoted_in};
pub use names::{ClassNames, Names};

use data::Literal;

use crate::debug_info::{DebugInfo, Routine};
use crate::module::{Export, Module, Object};
use crate::opcode::{Instruction, Op};
use crate::profile::Profile;
use crate::{Result, printable};

/// Gives the text of a line, by the debug information's number for its file.
pub type SourceLines<'a> = &'a dyn Fn(u16, u32) -> Option<String>;

pub struct Listing<'a> {
    number: u16,
    module: Cow<'a, Module>,
    profile: Profile,
    names: &'a Names,
    debug: Option<&'a DebugInfo>,
    /// In address order.
    routines: Vec<Routine>,
    relocated: BTreeSet<u16>,
}

impl<'a> Listing<'a> {
    /// Of a late SCI0 script.
    pub fn new(
        number: u16,
        data: &'a [u8],
        names: &'a Names,
        debug: Option<&'a DebugInfo>,
    ) -> Result<Self> {
        let profile = Profile::default();
        let module = Module::read(profile.scripts, data.to_vec(), None)?;
        Ok(Self::build(
            number,
            Cow::Owned(module),
            &profile,
            names,
            debug,
        ))
    }

    pub fn of(
        number: u16,
        module: &'a Module,
        profile: &Profile,
        names: &'a Names,
        debug: Option<&'a DebugInfo>,
    ) -> Self {
        Self::build(number, Cow::Borrowed(module), profile, names, debug)
    }

    fn build(
        number: u16,
        module: Cow<'a, Module>,
        profile: &Profile,
        names: &'a Names,
        debug: Option<&'a DebugInfo>,
    ) -> Self {
        let mut listing = Self {
            number,
            relocated: module.relocations.iter().copied().collect(),
            module,
            profile: *profile,
            names,
            debug,
            routines: Vec::new(),
        };
        listing.routines =
            debug.map_or_else(|| listing.find_routines(), |debug| debug.routines.clone());
        listing
    }

    /// Without debug information, they are found from exports, methods and calls, and have no variables.
    pub fn routines(&self) -> &[Routine] {
        &self.routines
    }

    pub fn routine_at(&self, address: u16) -> Option<&Routine> {
        let index = self
            .routines
            .partition_point(|routine| routine.code.end <= address);
        self.routines
            .get(index)
            .filter(|routine| routine.code.contains(&address))
    }

    pub fn text(&self, source: SourceLines) -> String {
        let mut out = String::new();
        self.write(&mut out, source)
            .expect("writing to a string cannot fail");
        printable(&out).into_owned()
    }

    fn write(&self, out: &mut String, source: SourceLines) -> fmt::Result {
        let file = self
            .debug
            .and_then(|debug| debug.files.first())
            .map(|file| format!(", from {}", file.path));
        writeln!(
            out,
            "Script {}{}: {} bytes. Addresses are in hex.",
            self.number,
            file.unwrap_or_default(),
            self.module.stored_size()
        )?;
        self.write_exports(out)?;
        data::heading(out, "Code", !self.routines.is_empty())?;
        self.routines
            .iter()
            .try_for_each(|routine| self.write_routine(out, routine, source))?;
        self.write_objects(out)?;
        self.write_variables(out)?;
        self.write_literals(out, Literal::String)?;
        self.write_literals(out, Literal::Said)?;
        self.write_synonyms(out)
    }

    /// The instructions in a range, and the addresses of bytes that are none.
    fn decode(&self, range: Range<u16>) -> (Vec<(u16, Instruction)>, Vec<u16>) {
        let data = self.module.code();
        let data = &data[..data.len().min(range.end.into())];
        let (mut code, mut unknown): (Vec<(u16, Instruction)>, Vec<u16>) = Default::default();
        let mut address = range.start;
        while let Some(rest @ [_, ..]) = data.get(address.into()..) {
            let is_padding = rest == [0]
                && code
                    .last()
                    .is_some_and(|last| matches!(last.1.op, Op::Ret | Op::Jmp));
            match Instruction::decode(data, address.into()) {
                _ if is_padding => break,
                Ok(instruction) => {
                    code.push((address, instruction));
                    address += instruction.size() as u16;
                }
                Err(_) => {
                    unknown.push(address);
                    address += 1;
                }
            }
        }
        (code, unknown)
    }

    /// The name of a selector as code and objects store it.
    fn selector(&self, stored: u16) -> String {
        self.names
            .selector(self.module.format.selector_number(stored))
    }

    fn object_name(&self, object: &Object) -> String {
        let in_source = self
            .debug
            .and_then(|debug| debug.object_name(object.address))
            .map(String::from);
        let in_script = || {
            self.module
                .object_name(object)
                .map(|name| self.names.code_page().decode(name))
        };
        in_source
            .or_else(in_script)
            .unwrap_or_else(|| format!("object_{:04x}", object.address))
    }

    /// The selector of each of an object's properties, as far as its class is known.
    fn properties<'s>(&'s self, object: &'s Object) -> &'s [u16] {
        match self.names.classes.get(&object.species) {
            Some(class) if !object.is_class => &class.properties,
            _ => &object.selectors,
        }
    }

    fn find_routines(&self) -> Vec<Routine> {
        let mut entries: BTreeMap<u16, (String, Option<u16>)> = BTreeMap::new();
        for object in &self.module.objects {
            for method in &object.methods {
                let name = format!(
                    "{}::{}",
                    self.object_name(object),
                    self.selector(method.selector)
                );
                entries
                    .entry(method.address)
                    .or_insert((name, Some(object.address)));
            }
        }
        for (slot, &export) in self.module.exports.iter().enumerate() {
            let Export::Routine(address) = export else {
                continue;
            };
            entries
                .entry(address)
                .or_insert((format!("proc{}_{slot}", self.number), None));
        }
        let blocks: Vec<Range<u16>> = self
            .module
            .code_ranges
            .iter()
            .map(|block| block.start as u16..block.end as u16)
            .collect();
        for block in &blocks {
            let calls = self
                .decode(block.clone())
                .0
                .into_iter()
                .filter(|(_, instruction)| instruction.op == Op::Call);
            for target in calls
                .filter_map(|(address, call)| call.target(address))
                .chain([block.start])
            {
                entries
                    .entry(target)
                    .or_insert((format!("localproc_{target:04x}"), None));
            }
        }
        let mut routines: Vec<Routine> = Vec::new();
        for block in blocks {
            let ends = entries
                .range(block.clone())
                .skip(1)
                .map(|(&start, _)| start)
                .chain([block.end]);
            let routine =
                |((&start, (name, object)), end): ((&u16, &(String, Option<u16>)), u16)| Routine {
                    name: name.clone(),
                    code: start..end,
                    object: *object,
                    ..Routine::default()
                };
            routines.extend(entries.range(block.clone()).zip(ends).map(routine));
        }
        routines
    }
}
