//! Finds the code that `break`, `list` and `disassemble` are told of.

use std::collections::BTreeSet;
use std::path::Path;
use std::rc::Rc;

use sci_format::debug_info::Spot;
use sci_format::kernel;
use sci_format::script::NO_CLASS;

use super::scope::Scope;
use super::{Answer, suggestion};
use crate::machine::Base;
use crate::machine::memory::element;
use crate::observe::catalog::{Line, Script};
use crate::observe::statements::Arrival;

/// Deeper than any real family of classes; a damaged one may be a circle.
const MAX_ANCESTORS: usize = 100;
/// The index of `superClass` among an object's properties.
const SUPER_CLASS: u16 = 1;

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
    pub script: Rc<Script>,
    pub spot: Spot,
    when: When,
}

pub enum Location {
    /// Never empty. A name may be defined, and a file included, in several scripts.
    Code(Vec<Site>),
    Kernel(u16),
}

impl Site {
    fn new(script: &Rc<Script>, address: u16, when: When) -> Self {
        Self::at(script, Spot::own(address), when)
    }

    fn at(script: &Rc<Script>, spot: Spot, when: When) -> Self {
        let script = script.clone();
        Self { script, spot, when }
    }

    pub fn line(&self) -> Option<Line> {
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
        let (script, address) = (&self.script, self.spot.address);
        let line = self.line().map(|line| script.line_name(line) + ", ");
        let (name, number) = (script.routine_name(self.spot), script.number);
        let line = line.unwrap_or_default();
        let place = format!("{name} ({line}script.{number:03} ${address:04x})");
        match &self.when {
            When::Called(Some(receiver)) => format!("{place} for {receiver}"),
            When::Entered => format!("any call into script.{number:03}"),
            _ => place,
        }
    }
}

/// Whether `self` is the named object, a clone of it, or of its kind.
fn receives(scope: &Scope, name: &str) -> bool {
    let machine = scope.machine;
    let parent = |&object: &u16| {
        Some(machine.memory.word(element(object, SUPER_CLASS))).filter(|&it| machine.is_object(it))
    };
    let family = std::iter::successors(Some(scope.frame().base(Base::Object)), parent);
    let mut names = family.take(MAX_ANCESTORS).map(|it| machine.object_name(it));
    names.any(|it| it.strip_prefix("a clone of ").unwrap_or(&it) == name)
}

pub fn kernel_name(number: u16) -> String {
    kernel::name(number).map_or_else(|| format!("kernel_{number}"), String::from)
}

impl Location {
    /// `caller` is the script of the frame above.
    pub fn is_hit(&self, scope: &Scope, caller: Option<u16>) -> bool {
        match self {
            Self::Code(sites) => sites.iter().any(|site| site.is_hit(scope, caller)),
            Self::Kernel(number) => scope.call.kernel_call() == Some(*number),
        }
    }

    pub fn describe(&self) -> String {
        match self {
            Self::Code(sites) => Vec::from_iter(sites.iter().map(Site::describe)).join(" and "),
            Self::Kernel(number) => format!("{} (kernel)", kernel_name(*number)),
        }
    }

    pub fn into_site(self) -> Answer<Site> {
        match self {
            Self::Code(mut sites) => Ok(sites.swap_remove(0)),
            Self::Kernel(_) => Err(format!("{} has no code to show.", self.describe())),
        }
    }
}

/// Also gives a remark, if the place is not quite the one that was named.
pub fn find(scope: &Scope, text: &str) -> Answer<(Location, Option<String>)> {
    let (call, text) = (scope.call, text.trim_start_matches('*'));
    let site = if text.is_empty() {
        Site::at(&call.script, call.spot, When::AtAddress)
    } else if let Some(site) = by_address(scope, text)? {
        site
    } else if let Some((file, number)) = file_and_line(text) {
        return by_line(scope, file, number);
    } else {
        return Ok((by_name(scope, text)?, None));
    };
    Ok((Location::Code(vec![site]), None))
}

/// The file is empty for a bare line number.
pub fn file_and_line(text: &str) -> Option<(&str, u32)> {
    let (file, line) = text.rsplit_once(':').unwrap_or(("", text));
    let is_script = script_number(file).is_some();
    Some((
        file.trim_matches('"'),
        line.parse().ok().filter(|_| !is_script)?,
    ))
}

fn script_number(text: &str) -> Option<u16> {
    let number = text
        .strip_prefix("script.")
        .or(text.strip_prefix("script "));
    number.unwrap_or(text).trim().parse().ok()
}

fn by_address(scope: &Scope, text: &str) -> Answer<Option<Site>> {
    let read = |number| {
        let script = scope.catalog.script(number);
        script.map_err(|fault| format!("{}.", fault.cause()))
    };
    if let Some(number) = script_number(text).filter(|_| text.starts_with("script")) {
        let script = read(number)?;
        let first = script.routines.first().map(|it| it.code.start);
        let first = first.ok_or_else(|| format!("script.{number:03} has no code."))?;
        return Ok(Some(Site::new(&script, first, When::Entered)));
    }
    let (script, address) = match text.rsplit_once([':', ' ']) {
        Some((script, address)) => (script_number(script), address),
        None if text.starts_with('$') || text.starts_with("0x") => {
            (Some(scope.call.script.number), text)
        }
        None => (None, text),
    };
    let Some(script) = script.map(read).transpose()? else {
        return Ok(None);
    };
    let digits = address.trim_start_matches('$').trim_start_matches("0x");
    let address = u16::from_str_radix(digits, 16);
    let address = address.map_err(|_| format!("{digits} is not an address, which is in hex."))?;
    let rows = (script.routine_at(address)).map(|it| scope.catalog.listing(&script).rows(it));
    if !rows.iter().flatten().any(|row| row.address == address) {
        let number = script.number;
        return Err(format!(
            "No instruction of script.{number:03} starts at ${address:04x}."
        ));
    }
    Ok(Some(Site::new(&script, address, When::AtAddress)))
}

/// Whether `typed` is the file's path or an end of it, in any letter case, with or without `.sc`.
fn is_named(script: &Script, file: u16, typed: &str) -> bool {
    let plain = |path: &str| format!("/{}", path.replace('\\', "/").to_lowercase());
    let (path, end) = (plain(script.file_name(file)), plain(typed));
    let is_same = |real| script.source_path(file) == Some(real);
    path.ends_with(&end)
        || path.ends_with(&(end + ".sc"))
        || Path::new(typed).canonicalize().is_ok_and(is_same)
}

/// The scripts that were compiled from a file, each with its number for it. Never empty.
pub fn files(scope: &Scope, typed: &str) -> Answer<Vec<(Rc<Script>, u16)>> {
    let own = &scope.call.script;
    if typed.is_empty() {
        let line = own.line_at(scope.call.spot);
        let line = line.ok_or_else(|| format!("script.{:03} has no source lines.", own.number))?;
        return Ok(vec![(own.clone(), line.file)]);
    }
    let of_script = |script: Rc<Script>| {
        (0..script.debug.files.len() as u16).map(move |file| (script.clone(), file))
    };
    let all = scope.catalog.scripts().flat_map(of_script);
    let (mut found, others): (Vec<_>, Vec<_>) = all.partition(|it| is_named(&it.0, it.1, typed));
    // The author's own file wins over a bundled one of the same name.
    if found.iter().any(|it| it.0.source_path(it.1).is_some()) {
        found.retain(|it| it.0.source_path(it.1).is_some());
    }
    let paths: BTreeSet<_> = found.iter().map(|it| it.0.file_name(it.1)).collect();
    match paths.len() {
        1 => Ok(found),
        0 => {
            let names = (others.iter()).filter_map(|it| it.0.file_name(it.1).rsplit('/').next());
            let hint = suggestion(typed, names);
            let problems = scope.catalog.scripts().filter_map(|it| it.problem.clone());
            let problems: String = problems.map(|it| format!("\nnote: {it}")).collect();
            Err(format!("No script has lines from {typed}.{hint}{problems}"))
        }
        _ => Err(format!(
            "{typed} could be {}.",
            Vec::from_iter(paths).join(" or ")
        )),
    }
}

fn by_line(scope: &Scope, typed: &str, number: u32) -> Answer<(Location, Option<String>)> {
    let files = files(scope, typed)?;
    let mut sites = Vec::new();
    for (script, file) in &files {
        let starts = script.statements().starts();
        let lines =
            (starts.iter()).map(|(&line, &at)| (line, Site::at(script, at, When::Reached(line))));
        let called = |at| Site::new(script, at, When::Called(None));
        let headings =
            (script.routines.iter()).map(|it| (Line::heading(it), called(it.code.start)));
        let headings = headings.filter(|it| !starts.contains_key(&it.0));
        let from_there = |it: &(Line, Site)| it.0.file == *file && it.0.number >= number;
        sites.extend(lines.chain(headings).filter(from_there));
    }
    let name = files[0].0.file_name(files[0].1);
    let nearest = sites.iter().map(|it| it.0.number).min();
    let nearest = nearest.ok_or_else(|| format!("{name} has no code from line {number} on."))?;
    let sites = sites.into_iter().filter(|it| it.0.number == nearest);
    let remark = (nearest != number)
        .then(|| format!("Line {number} has no code; the next that has is {nearest}."));
    Ok((Location::Code(sites.map(|it| it.1).collect()), remark))
}

fn by_name(scope: &Scope, name: &str) -> Answer<Location> {
    let mut sites = Vec::new();
    for script in scope.catalog.scripts() {
        let routines = script.routines.iter().filter(|it| it.name == name);
        sites.extend(routines.map(|it| Site::new(&script, it.code.start, When::Called(None))));
    }
    if sites.is_empty() {
        sites.extend(by_export(scope, name).or_else(|| inherited(scope, name)));
    }
    if !sites.is_empty() {
        return Ok(Location::Code(sites));
    }
    kernel::number(name).map(Location::Kernel).ok_or_else(|| {
        let routines = scope.catalog.scripts().flat_map(|it| it.routines.clone());
        let names = routines
            .map(|it| it.name)
            .chain(kernel::NAMES.map(String::from));
        let hint = suggestion(name, names);
        format!("There is no procedure, method or kernel call {name}.{hint}")
    })
}

/// `procN_M`, whatever its name in the source.
fn by_export(scope: &Scope, name: &str) -> Option<Site> {
    let (script, export) = name.strip_prefix("proc")?.split_once('_')?;
    let script = scope.catalog.script(script.parse().ok()?).ok()?;
    let address = *script.layout.exports.get(export.parse::<usize>().ok()?)?;
    script.routine_at(address)?;
    Some(Site::new(&script, address, When::Called(None)))
}

fn inherited(scope: &Scope, name: &str) -> Option<Site> {
    let (receiver, selector) = name.split_once("::")?;
    let selector = scope.selector(selector).ok()?;
    let parent = |it: Rc<Script>| Some(it.object_named(receiver)?.superclass());
    let mut class = scope.catalog.scripts().find_map(parent)?;
    for _ in 0..MAX_ANCESTORS {
        let (script, index) = (class != NO_CLASS).then(|| scope.catalog.class(class))??;
        let object = &script.layout.objects[index];
        if let Some(method) = object.methods.iter().find(|it| it.selector == selector) {
            return Some(Site::new(
                &script,
                method.address,
                When::Called(Some(receiver.into())),
            ));
        }
        class = object.superclass();
    }
    None
}
