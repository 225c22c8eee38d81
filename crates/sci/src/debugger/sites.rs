//! Finds the code that a [`Location`] names, and tells when the program is there.

use std::collections::BTreeSet;
use std::path::Path;
use std::rc::Rc;

use sci_format::debug_info::Spot;
use sci_format::module::NO_CLASS;

use super::engine::NOT_STOPPED;
use super::scope::{self, Scope};
use super::{Answer, Location, Position, suggestion};
use crate::Machine;
use crate::inspect::calls::Activation;
use crate::inspect::catalog::{Catalog, Line, Script};
use crate::inspect::statements::Arrival;
use crate::machine::Base;
use crate::machine::memory::element;

/// Deeper than any real family of classes; a damaged one may be a circle.
const MAX_ANCESTORS: usize = 100;

#[derive(Clone)]
enum When {
    /// The routine is called. For an inherited method: on the named object or one of its kind.
    Called(Option<String>),
    Reached(Line),
    AtAddress,
    /// Any routine of the script is called from outside it.
    Entered,
}

/// A place in one script.
#[derive(Clone)]
pub struct Site {
    script: Rc<Script>,
    spot: Spot,
    when: When,
}

pub enum Sites {
    /// Never empty. A name may be defined, and a file included, in several scripts.
    Code(Vec<Site>),
    Kernel {
        number: u16,
        name: String,
    },
}

impl Site {
    fn new(script: &Rc<Script>, address: u16, when: When) -> Self {
        Self::at(script, Spot::own(address), when)
    }

    fn at(script: &Rc<Script>, spot: Spot, when: When) -> Self {
        let script = script.clone();
        Self { script, spot, when }
    }

    fn position(&self) -> Position {
        Position::on_line(&self.script, self.spot, self.line())
    }

    fn line(&self) -> Option<Line> {
        let line = self.script.line_at(self.spot)?;
        match self.when {
            When::Called(_) => self.script.routine_at(self.spot.address).map(Line::heading),
            _ => Some(line),
        }
    }

    fn is_hit(&self, scope: &Scope, caller: Option<u16>) -> bool {
        let call = scope.call;
        call.script.number == self.script.number
            && match &self.when {
                When::Called(receiver) => {
                    let is_meant = |name: &String| receives(scope, name);
                    call.is_at_start
                        && call.entry == self.spot.address
                        && receiver.iter().all(is_meant)
                }
                When::Reached(line) => call.arrival() == Some(Arrival::Start(*line)),
                When::AtAddress => call.spot.address == self.spot.address,
                When::Entered => call.is_at_start && caller != Some(self.script.number),
            }
    }

    fn describe(&self) -> String {
        let (place, number) = (self.position(), self.script.number);
        match &self.when {
            When::Called(Some(receiver)) => format!("{place} for {receiver}"),
            When::Entered => format!("any call into script.{number:03}"),
            _ => place.to_string(),
        }
    }
}

/// Whether `self` is the named object, a clone of it, or of its kind.
fn receives(scope: &Scope, name: &str) -> bool {
    let machine = scope.machine;
    let superclass = machine.profile().scripts.object_fields().superclass as u16;
    let parent = |&object: &u16| {
        Some(machine.memory.word(element(object, superclass))).filter(|&it| machine.is_object(it))
    };
    let family = std::iter::successors(Some(scope.frame().base(Base::Object)), parent);
    let mut names = family.take(MAX_ANCESTORS).map(|it| machine.object_name(it));
    names.any(|it| it.strip_prefix("a clone of ").unwrap_or(&it) == name)
}

impl Sites {
    /// `caller` is the script of the frame above.
    pub fn is_hit(&self, scope: &Scope, caller: Option<u16>) -> bool {
        match self {
            Self::Code(sites) => sites.iter().any(|site| site.is_hit(scope, caller)),
            Self::Kernel { number, .. } => scope.call.kernel_call() == Some(*number),
        }
    }

    pub fn describe(&self) -> String {
        match self {
            Self::Code(sites) => Vec::from_iter(sites.iter().map(Site::describe)).join(" and "),
            Self::Kernel { name, .. } => format!("{name} (kernel)"),
        }
    }

    pub fn positions(&self) -> Vec<Position> {
        match self {
            Self::Code(sites) => sites.iter().map(Site::position).collect(),
            Self::Kernel { .. } => Vec::new(),
        }
    }
}

#[derive(Clone, Copy)]
pub struct Finder<'a> {
    pub machine: &'a Machine,
    pub catalog: &'a Catalog,
    /// For what a location leaves out. Absent while the program runs.
    pub call: Option<&'a Activation>,
}

impl<'a> Finder<'a> {
    fn call(self) -> Answer<&'a Activation> {
        Ok(self.call.ok_or(NOT_STOPPED)?)
    }

    pub fn script(self, number: u16) -> Answer<Rc<Script>> {
        let script = self.catalog.script(number);
        script.map_err(|fault| format!("{}.", fault.cause()))
    }

    pub fn sites(self, location: &Location) -> Answer<Sites> {
        let site = match *location {
            Location::Here => Site::at(&self.call()?.script, self.call()?.spot, When::AtAddress),
            Location::Line { ref file, number } => return self.by_line(file.as_deref(), number),
            Location::Name(ref name) => return self.by_name(name),
            Location::Address { script, address } => self.by_address(script, address)?,
            Location::Script(number) => {
                let script = self.script(number)?;
                let first = script.routines.first().map(|it| it.code.start);
                let first = first.ok_or_else(|| format!("script.{number:03} has no code."))?;
                Site::new(&script, first, When::Entered)
            }
        };
        Ok(Sites::Code(vec![site]))
    }

    fn by_address(self, script: Option<u16>, address: u16) -> Answer<Site> {
        let script = match script {
            Some(number) => self.script(number)?,
            None => self.call()?.script.clone(),
        };
        let rows = (script.routine_at(address)).map(|it| self.catalog.listing(&script).rows(it));
        if !rows.iter().flatten().any(|row| row.address == address) {
            let number = script.number;
            return Err(format!(
                "No instruction of script.{number:03} starts at ${address:04x}."
            ));
        }
        Ok(Site::new(&script, address, When::AtAddress))
    }

    /// The scripts that were compiled from a file, each with its number for it. Never empty.
    pub fn files(self, typed: Option<&str>) -> Answer<Vec<(Rc<Script>, u16)>> {
        let Some(typed) = typed else {
            let Activation { script, spot, .. } = self.call()?;
            let line = script.line_at(*spot);
            let line =
                line.ok_or_else(|| format!("script.{:03} has no source lines.", script.number))?;
            return Ok(vec![(script.clone(), line.file)]);
        };
        let of_script = |script: Rc<Script>| {
            (0..script.debug.files.len() as u16).map(move |file| (script.clone(), file))
        };
        let all = self.catalog.scripts().flat_map(of_script);
        let (mut found, others): (Vec<_>, Vec<_>) =
            all.partition(|it| is_named(&it.0, it.1, typed));
        // The author's own file wins over a bundled one of the same name.
        if found.iter().any(|it| it.0.source_path(it.1).is_some()) {
            found.retain(|it| it.0.source_path(it.1).is_some());
        }
        let paths: BTreeSet<_> = found.iter().map(|it| it.0.file_name(it.1)).collect();
        match paths.len() {
            1 => Ok(found),
            0 => {
                let names =
                    (others.iter()).filter_map(|it| it.0.file_name(it.1).rsplit('/').next());
                let hint = suggestion(typed, names);
                let problems = self.catalog.scripts().filter_map(|it| it.problem.clone());
                let problems: String = problems.map(|it| format!("\nnote: {it}")).collect();
                Err(format!("No script has lines from {typed}.{hint}{problems}"))
            }
            _ => Err(format!(
                "{typed} could be {}.",
                Vec::from_iter(paths).join(" or ")
            )),
        }
    }

    fn by_line(self, typed: Option<&str>, number: u32) -> Answer<Sites> {
        let files = self.files(typed)?;
        let mut sites = Vec::new();
        for (script, file) in &files {
            let starts = script.statements().starts();
            let lines = (starts.iter())
                .map(|(&line, &at)| (line, Site::at(script, at, When::Reached(line))));
            let called = |at| Site::new(script, at, When::Called(None));
            let headings =
                (script.routines.iter()).map(|it| (Line::heading(it), called(it.code.start)));
            let headings = headings.filter(|it| !starts.contains_key(&it.0));
            let from_there = |it: &(Line, Site)| it.0.file == *file && it.0.number >= number;
            sites.extend(lines.chain(headings).filter(from_there));
        }
        let name = files[0].0.file_name(files[0].1);
        let nearest = sites.iter().map(|it| it.0.number).min();
        let nearest =
            nearest.ok_or_else(|| format!("{name} has no code from line {number} on."))?;
        let sites = sites.into_iter().filter(|it| it.0.number == nearest);
        Ok(Sites::Code(sites.map(|it| it.1).collect()))
    }

    fn by_name(self, name: &str) -> Answer<Sites> {
        let mut sites = Vec::new();
        for script in self.catalog.scripts() {
            let routines = script.routines.iter().filter(|it| it.name == name);
            sites.extend(routines.map(|it| Site::new(&script, it.code.start, When::Called(None))));
        }
        if sites.is_empty() {
            sites.extend(self.by_export(name).or_else(|| self.inherited(name)));
        }
        if !sites.is_empty() {
            return Ok(Sites::Code(sites));
        }
        let call = |number| Sites::Kernel {
            number,
            name: name.into(),
        };
        self.machine
            .profile()
            .kernel
            .number(name)
            .map(call)
            .ok_or_else(|| {
                let routines = self.catalog.scripts().flat_map(|it| it.routines.clone());
                let names = routines
                    .map(|it| it.name)
                    .chain(self.catalog.kernel_names());
                let hint = suggestion(name, names);
                format!("There is no procedure, method or kernel call {name}.{hint}")
            })
    }

    /// `procN_M`, whatever its name in the source.
    fn by_export(self, name: &str) -> Option<Site> {
        let (script, export) = name.strip_prefix("proc")?.split_once('_')?;
        let script = self.catalog.script(script.parse().ok()?).ok()?;
        let address = script
            .module
            .exports
            .get(export.parse::<usize>().ok()?)?
            .address()?;
        script.routine_at(address)?;
        Some(Site::new(&script, address, When::Called(None)))
    }

    fn inherited(self, name: &str) -> Option<Site> {
        let (receiver, selector) = name.split_once("::")?;
        let selector = scope::selector(self.machine, selector).ok()?;
        let parent = |it: Rc<Script>| Some(it.object_named(receiver)?.superclass);
        let mut class = self.catalog.scripts().find_map(parent)?;
        for _ in 0..MAX_ANCESTORS {
            let (script, index) = (class != NO_CLASS).then(|| self.catalog.class(class))??;
            let object = &script.module.objects[index];
            if let Some(method) = object.methods.iter().find(|it| it.selector == selector) {
                return Some(Site::new(
                    &script,
                    method.address,
                    When::Called(Some(receiver.into())),
                ));
            }
            class = object.superclass;
        }
        None
    }
}

/// Whether `typed` is the file's path or an end of it, in any letter case, with or without `.sc`.
fn is_named(script: &Script, file: u16, typed: &str) -> bool {
    let plain = |path: &str| format!("/{}", path.replace('\\', "/").to_lowercase());
    let (path, end) = (plain(script.file_name(file)), plain(typed));
    path.ends_with(&end)
        || path.ends_with(&(end + ".sc"))
        || script.is_source_at(file, Path::new(typed))
}
