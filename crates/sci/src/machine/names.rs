//! Names for people to read: of selectors, objects, variables and routines, and backtraces.

use rustc_hash::FxHashMap;
use sci_format::debug_info::{self, DebugInfo, Spot};
use sci_format::flow::Node;
use sci_format::module::{Export, Object};
use sci_format::opcode::{Op, VariableKind};
use sci_format::profile::fixed;
use sci_format::vocab;

use super::frame::{Frame, NO_ROUTINE};
use super::memory::FIRST_POINTER;
use super::program::{Image, RoutineId, ShapeId};
use super::routine::Routine;
use super::{Machine, Owner};
use crate::Call;

impl Machine {
    /// Supplies, before the run, debug information that is in no file beside its script.
    pub fn add_debug_info(&mut self, script: u16, info: DebugInfo) {
        self.program.supplied_debug_info.insert(script, info);
    }

    /// By selector number; empty where a number has no name.
    pub fn selector_names(&self) -> &[String] {
        self.program.selector_names.get_or_init(|| {
            let read = vocab::names::read_selectors;
            let names = self.resources.load_as(vocab::SELECTOR_NAMES, read);
            names.unwrap_or_else(|_| {
                let mut names = Vec::new();
                for (number, name) in self.profile().target.fixed_selectors() {
                    names.resize(number.into(), String::new());
                    names.push(name.into());
                }
                names
            })
        })
    }

    pub fn selector_name(&self, selector: u16) -> String {
        let number = self.profile().scripts.selector_number(selector);
        let name = self.selector_names().get(usize::from(number));
        let name = name.filter(|name| !name.is_empty()).cloned();
        name.unwrap_or_else(|| format!("sel_{selector}"))
    }

    fn defined_name(&self, image: &Image, object: &Object) -> String {
        let info = image.debug.as_ref();
        let in_source = info.and_then(|it| it.object_name(object.address).map(str::to_owned));
        let decode = |name| self.code_page().decode(name);
        let in_script = || image.module.object_name(object).map(decode);
        (in_source.or_else(in_script)).unwrap_or_else(|| format!("object_{:04x}", object.address))
    }

    pub(super) fn shape_name(&self, shape: ShapeId) -> String {
        let (image, object) = self.program.definition(shape);
        self.defined_name(image, object)
    }

    /// Describes any value, an object by its name.
    pub fn object_name(&self, value: u16) -> String {
        let Some(shape) = self.lingering_shape(value) else {
            return format!("${value:04x}");
        };
        let block = value - self.object_fields().header_size as u16;
        match self.heap.holds(block, Owner::Clone) {
            true => format!("a clone of {}", self.shape_name(shape)),
            false => self.shape_name(shape),
        }
    }

    /// The text of an object's `name` property.
    pub fn name_property(&self, object: u16) -> Option<&[u8]> {
        let name = self.optional_property(object, fixed::NAME);
        let name = name.filter(|name| (FIRST_POINTER..u16::MAX).contains(name))?;
        Some(self.memory.string(name))
    }

    /// `Procedure`, or `Object::method`.
    pub fn routine_name(&self, routine: &Routine) -> String {
        let (image, address) = (&routine.image, routine.address);
        if let Some(named) = image
            .debug
            .as_ref()
            .and_then(|info| info.routine_at(address))
        {
            return named.name.clone();
        }
        for object in &image.module.objects {
            if let Some(method) = object.methods.iter().find(|it| it.address == address) {
                let object = self.defined_name(image, object);
                return format!("{object}::{}", self.selector_name(method.selector));
            }
        }
        match (image.module.exports.iter()).position(|&it| it == Export::Routine(address)) {
            Some(export) => format!("proc{}_{export}", image.number),
            None => format!("localproc_{address:04x}"),
        }
    }

    /// Describes a variable of the current routine.
    pub(super) fn variable_name(&self, kind: VariableKind, index: u16) -> String {
        let name = self.position(self.frame()).and_then(|(routine, _)| {
            let info = routine.image.debug.as_ref()?;
            let variables = match kind {
                VariableKind::Global => &info.globals,
                VariableKind::Local => &info.locals,
                VariableKind::Temporary => &info.routine_at(routine.address)?.temporaries,
                VariableKind::Parameter => &info.routine_at(routine.address)?.parameters,
            };
            debug_info::variable_name(variables, index)
        });
        let kind = ["global", "local", "temporary", "parameter"][kind as usize];
        format!("{kind} {}", name.unwrap_or((index as i16).to_string()))
    }

    /// The routine of a frame, and the instruction that it is at.
    pub fn position(&self, frame: &Frame) -> Option<(&Routine, &Node)> {
        let routine = (frame.routine != NO_ROUTINE).then(|| self.program.routine(frame.routine))?;
        Some((
            routine,
            &routine.body().nodes[usize::from(self.code.node_of(frame))],
        ))
    }

    fn call_at(&self, routine: &Routine, spot: Spot) -> Call {
        let info = routine.image.debug.as_ref();
        let source = info.and_then(|info| info.position(spot));
        Call::Script {
            routine: self.routine_name(routine),
            script: routine.image.number,
            address: spot.address,
            source: source.map(|(file, line)| (file.to_owned(), line)),
        }
    }

    pub(super) fn call_at_entry(&self, routine: RoutineId) -> Call {
        let routine = self.program.routine(routine);
        self.call_at(routine, Spot::own(routine.address))
    }

    /// The running calls, the innermost first.
    pub fn backtrace(&self) -> Vec<Call> {
        let mut calls = Vec::new();
        let mut described = FxHashMap::default();
        for (routine, node) in (self.frames().iter().rev()).filter_map(|it| self.position(it)) {
            let kernel_call = node.instruction.filter(|it| it.op == Op::Callk);
            let name = kernel_call.and_then(|it| self.profile().kernel.name(it.operands[0]));
            calls.extend(name.map(Call::Kernel));
            let place = (routine.image.number, routine.address, node.spot());
            let call = described
                .entry(place)
                .or_insert_with(|| self.call_at(routine, node.spot()));
            calls.push(call.clone());
        }
        calls
    }
}
