//! Where the program is: its frames, its source and its instructions.

use std::borrow::BorrowMut;
use std::fmt;
use std::path::PathBuf;
use std::rc::Rc;

use sci_format::debug_info::Spot;
use sci_format::opcode::VariableKind;

use super::scope::Scope;
use super::sites::Finder;
use super::{Answer, Debugger, Location, Source, values};
use crate::Machine;
use crate::inspect::catalog::{Line, Script};
use crate::machine::Base;

/// A file, as one script was compiled from it.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct SourceFile {
    /// As it was given to the compiler.
    pub name: String,
    /// `None` in the bundled library, whose text only [`Debugger::source`] has.
    pub path: Option<PathBuf>,
    script: u16,
    index: u16,
}

impl SourceFile {
    pub(super) fn new(script: &Script, index: u16) -> Self {
        Self {
            name: script.file_name(index).into(),
            path: script.source_path(index),
            script: script.number,
            index,
        }
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct SourceLine {
    pub file: SourceFile,
    /// From 1.
    pub number: u32,
}

impl SourceLine {
    fn new(script: &Script, line: Line) -> Self {
        Self {
            file: SourceFile::new(script, line.file),
            number: line.number,
        }
    }
}

/// An instruction. It is shown as in the backtrace of a fault.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Position {
    pub routine: String,
    pub script: u16,
    pub address: u16,
    pub line: Option<SourceLine>,
}

impl Position {
    pub(super) fn new(script: &Script, spot: Spot) -> Self {
        Self::on_line(script, spot, script.line_at(spot))
    }

    pub(super) fn on_line(script: &Script, spot: Spot, line: Option<Line>) -> Self {
        Self {
            routine: script.routine_name(spot),
            script: script.number,
            address: spot.address,
            line: line.map(|line| SourceLine::new(script, line)),
        }
    }

    /// `file:line, script.nnn $address`
    pub fn place(&self) -> String {
        let line = self.line.as_ref();
        let line = line.map_or(String::new(), |it| {
            format!("{}:{}, ", it.file.name, it.number)
        });
        format!("{line}script.{:03} ${:04x}", self.script, self.address)
    }
}

impl fmt::Display for Position {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{} ({})", self.routine, self.place())
    }
}

/// A running call.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Frame {
    /// No two calls of a run have the same.
    pub serial: u64,
    /// What was called. Optimised code may end in that of another routine.
    pub routine: String,
    /// The name of `self`, in a method that it has inherited.
    pub receiver: Option<String>,
    /// The names and short values of the parameters that were passed.
    pub arguments: Vec<(String, String)>,
    pub position: Position,
    /// The kernel call that it is making, or is about to.
    pub kernel_call: Option<String>,
}

impl Frame {
    fn new(scope: &Scope) -> Self {
        let (call, machine) = (scope.call, scope.machine);
        let routine = call.script.routine_name(Spot::own(call.entry));
        let receiver = routine.split_once("::").and_then(|(owner, _)| {
            Some(machine.object_name(scope.frame().base(Base::Object))).filter(|it| it != owner)
        });
        let parameters = scope.variables(VariableKind::Parameter).into_iter();
        let arguments = parameters.filter(|it| it.index <= scope.argc()).map(|it| {
            let word = scope.variable(VariableKind::Parameter, &it).word(machine);
            (it.name, values::brief(machine, word))
        });
        Self {
            serial: call.serial,
            routine,
            receiver,
            arguments: arguments.collect(),
            position: Position::new(&call.script, call.spot),
            kernel_call: call.kernel_call().map(|it| scope.catalog.kernel_name(it)),
        }
    }
}

/// One routine, as the listing has it.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Disassembly {
    pub routine: String,
    pub instructions: Vec<Instruction>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Instruction {
    pub address: u16,
    /// Present if something branches here.
    pub label: Option<String>,
    /// The address, bytes, mnemonic, operands and names.
    pub text: String,
    pub line: Option<SourceLine>,
}

impl<M: BorrowMut<Machine>> Debugger<M> {
    pub fn frame_count(&self) -> usize {
        match self.is_stopped() {
            true => self.with_target(|target| target.calls.stack.len()),
            false => 0,
        }
    }

    pub fn frame(&self, number: usize) -> Answer<Frame> {
        self.in_frame(number, |scope| Ok(Frame::new(scope)))
    }

    /// `frame` matters only to a location that leaves out its file or script.
    pub(super) fn find<T>(&self, frame: usize, find: impl FnOnce(Finder) -> T) -> T {
        self.with_target(|target| {
            find(Finder {
                machine: target.machine,
                catalog: target.catalog,
                call: target.calls.frame(frame).filter(|_| self.is_stopped()),
            })
        })
    }

    /// The first place that a location names. For a routine, the line is its heading.
    pub fn locate(&self, frame: usize, location: &Location) -> Answer<Position> {
        let sites = self.find(frame, |finder| finder.sites(location))?;
        let first = sites.positions().into_iter().next();
        first.ok_or_else(|| format!("{} has no code to show.", sites.describe()))
    }

    /// The file with this path, or end of a path; with none, that of the frame.
    pub fn source_file(&self, frame: usize, name: Option<&str>) -> Answer<SourceFile> {
        let (script, file) = self
            .find(frame, |finder| finder.files(name))?
            .swap_remove(0);
        Ok(SourceFile::new(&script, file))
    }

    pub fn source(&self, file: &SourceFile) -> Rc<Source> {
        self.with_target(|target| {
            let script = target.catalog.script(file.script).ok();
            let script = script.filter(|it| usize::from(file.index) < it.debug.files.len());
            script.map_or_else(Rc::default, |it| target.catalog.source(&it, file.index))
        })
    }

    /// The routine around a code address. It is empty if there is none.
    pub fn disassemble(&self, script: u16, address: u16) -> Answer<Disassembly> {
        self.find(0, |finder| {
            let script = finder.script(script)?;
            let listing = finder.catalog.listing(&script);
            let rows = script.routine_at(address).map(|it| listing.rows(it));
            let files = (0..script.debug.files.len() as u16).map(|it| SourceFile::new(&script, it));
            let files = Vec::from_iter(files);
            let instructions = rows.into_iter().flatten().map(|row| Instruction {
                line: script
                    .line_at(Spot::own(row.address))
                    .map(|line| SourceLine {
                        file: files[usize::from(line.file)].clone(),
                        number: line.number,
                    }),
                address: row.address,
                label: row.label,
                text: row.text,
            });
            Ok(Disassembly {
                routine: script.routine_name(Spot::own(address)),
                instructions: instructions.collect(),
            })
        })
    }

    /// Every script of the game that can be read, loaded or not.
    pub fn outlines(&self) -> Vec<Outline> {
        let outline = |script: Rc<Script>| Outline {
            script: script.number,
            files: (script.debug.files.iter().map(|it| it.path.clone())).collect(),
            routines: script.routines.iter().map(|it| it.name.clone()).collect(),
            objects: script.object_names().collect(),
        };
        self.with_target(|target| target.catalog.scripts().map(outline).collect())
    }
}

/// The names in one script.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Outline {
    pub script: u16,
    pub files: Vec<String>,
    pub routines: Vec<String>,
    pub objects: Vec<String>,
}
