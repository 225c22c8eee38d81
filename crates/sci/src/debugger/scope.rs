//! What names mean in one frame, and the values of expressions there.

use sci_format::debug_info::Variable;
use sci_format::opcode::{Action, Instruction, Op, VariableKind, split_lea_mode};

use super::expression::{Expression, Operator};
use super::{Answer, suggestion};
use crate::Machine;
use crate::inspect::calls::Activation;
use crate::inspect::catalog::Catalog;
use crate::machine::memory::element;
use crate::machine::{Base, Frame, LoadedScript};

pub const NO_PLACE: &str = "That is no variable, element or property in memory.";

/// Words in memory: more than one for an array.
#[derive(Clone, Copy)]
pub struct Place {
    pub address: u16,
    pub length: u16,
}

impl Place {
    pub fn words(self, machine: &Machine) -> Vec<u16> {
        let word = |index| machine.memory.word(element(self.address, index));
        (0..self.length).map(word).collect()
    }
}

/// What a name or an expression stands for.
#[derive(Clone, Copy)]
pub enum Found {
    Word(u16),
    Place(Place),
}

impl Found {
    pub fn at(address: u16) -> Self {
        Self::Place(Place { address, length: 1 })
    }

    /// Of an array, the first.
    pub fn word(self, machine: &Machine) -> u16 {
        match self {
            Self::Word(word) => word,
            Self::Place(place) => machine.memory.word(place.address),
        }
    }

    pub fn length(self) -> u16 {
        match self {
            Self::Word(_) => 1,
            Self::Place(place) => place.length,
        }
    }
}

/// The stems of the listing's names for variables that have no other.
const STEMS: [(&str, VariableKind); 4] = [
    ("global", VariableKind::Global),
    ("local", VariableKind::Local),
    ("temp", VariableKind::Temporary),
    ("param", VariableKind::Parameter),
];

#[derive(Clone, Copy)]
pub struct Scope<'a> {
    pub machine: &'a Machine,
    pub catalog: &'a Catalog,
    pub call: &'a Activation,
}

impl Scope<'_> {
    pub fn frame(&self) -> &Frame {
        &self.machine.frames()[self.call.depth]
    }

    pub fn argc(&self) -> u16 {
        (self.machine.memory).word(self.frame().base(Base::Parameters))
    }

    /// The address of the first variable of a kind, and how many there are.
    fn block(&self, kind: VariableKind) -> (u16, u16) {
        let frame = self.frame();
        let between = |start, end| (frame.base(start), (frame.base(end) - frame.base(start)) / 2);
        match kind {
            VariableKind::Global => self.machine.loaded_script(0).map_or((0, 0), |script| {
                (script.locals(), script.image.module.variable_count() as u16)
            }),
            VariableKind::Local => {
                let count = self.call.script.module.variable_count();
                (frame.base(Base::Locals), count as u16)
            }
            VariableKind::Parameter => between(Base::Parameters, Base::Temporaries),
            VariableKind::Temporary => {
                let position = self.machine.position(frame);
                let bytes = position.map_or(0, |it| it.0.body().temporary_bytes);
                (frame.base(Base::Temporaries), (bytes / 2) as u16)
            }
        }
    }

    /// A variable that was declared, but has no room because the code never uses it, is 0.
    pub fn variable(&self, kind: VariableKind, variable: &Variable) -> Found {
        let (start, count) = self.block(kind);
        match count.saturating_sub(variable.index).min(variable.length) {
            0 => Found::Word(0),
            length => Found::Place(Place {
                address: element(start, variable.index),
                length,
            }),
        }
    }

    /// Those of the source, or else the listing's. Arguments beyond the declared ones count too.
    pub fn variables(&self, kind: VariableKind) -> Vec<Variable> {
        let (routine, script) = (self.call.routine(), &self.call.script);
        let main = self.catalog.script(0).ok();
        let (declared, has_names) = match kind {
            VariableKind::Global => match main.as_ref().filter(|main| main.has_lines()) {
                Some(main) => (Some(&main.debug.globals), true),
                None => (Some(&script.debug.globals), false),
            },
            VariableKind::Local if script.number == 0 => (None, true),
            VariableKind::Local => (Some(&script.debug.locals), script.has_lines()),
            VariableKind::Temporary => (routine.map(|it| &it.temporaries), script.has_lines()),
            VariableKind::Parameter => (routine.map(|it| &it.parameters), false),
        };
        let mut variables = declared.cloned().unwrap_or_default();
        let numbers = match kind {
            _ if has_names => 0..0,
            VariableKind::Parameter => 1..self.block(kind).1.min(self.argc().saturating_add(1)),
            _ => 0..self.block(kind).1,
        };
        for index in numbers {
            let holds = |it: &Variable| index.wrapping_sub(it.index) < it.length;
            if !declared.into_iter().flatten().any(holds) {
                let name = format!("{}{index}", STEMS[kind as usize].0);
                variables.push(Variable {
                    name,
                    index,
                    length: 1,
                });
            }
        }
        variables.sort_by_key(|variable| variable.index);
        variables
    }

    pub fn selector(&self, name: &str) -> Answer<u16> {
        selector(self.machine, name)
    }

    fn declared(&self, kind: VariableKind, variables: &[Variable], name: &str) -> Option<Found> {
        let variable = variables.iter().find(|variable| variable.name == name)?;
        Some(self.variable(kind, variable))
    }

    /// A property of `self`, if `owner` has it too.
    fn own_property(&self, owner: u16, name: &str) -> Option<Found> {
        let selectors = self.machine.properties(owner).map(|property| property.0);
        let mut selectors = selectors.filter(|&it| self.machine.selector_name(it) == name);
        let object = self.frame().base(Base::Object);
        (self.machine.property_address(object, selectors.next()?)).map(Found::at)
    }

    /// What the name means to the routine's source.
    fn in_source(&self, name: &str) -> Option<Found> {
        let (routine, debug) = (self.call.routine()?, &self.call.script.debug);
        let home = self
            .machine
            .position(self.frame())
            .map(|(running, _)| LoadedScript {
                image: running.image.clone(),
                base: self.frame().base(Base::Script),
            });
        let owner = (routine.object.zip(home)).map(|(object, home)| home.address_of(object));
        let globals = || self.catalog.script(0).ok();
        (self.declared(VariableKind::Temporary, &routine.temporaries, name))
            .or_else(|| self.declared(VariableKind::Parameter, &routine.parameters, name))
            .or_else(|| self.own_property(owner?, name))
            .or_else(|| self.declared(VariableKind::Local, &debug.locals, name))
            .or_else(|| self.declared(VariableKind::Global, &debug.globals, name))
            .or_else(|| self.declared(VariableKind::Global, &globals()?.debug.globals, name))
    }

    /// An object or a local of any loaded script; the frame's own script comes first.
    fn in_loaded_script(&self, name: &str) -> Option<Found> {
        let own = self.machine.loaded_script(self.call.script.number);
        let mut scripts = own.into_iter().chain(self.machine.loaded_scripts());
        scripts.find_map(|loaded| {
            let script = self.catalog.script(loaded.image.number).ok()?;
            if let Some(object) = script.object_named(name) {
                return Some(Found::Word(loaded.address_of(object.address)));
            }
            let local = script.debug.locals.iter().find(|it| it.name == name)?;
            let (address, length) = (element(loaded.locals(), local.index), local.length);
            Some(Found::Place(Place { address, length }))
        })
    }

    fn built_in(&self, name: &str) -> Option<Found> {
        let numbered = |stem| name.strip_prefix(stem)?.parse::<u16>().ok();
        let variable = |&(stem, kind)| {
            let ((start, count), index) = (self.block(kind), numbered(stem)?);
            (index < count).then(|| Found::at(element(start, index)))
        };
        let argument = || {
            let index = usize::from(numbered("arg")?).checked_sub(1)?;
            Some(self.kernel_arguments()?.get(index).copied().unwrap_or(0))
        };
        match name {
            "self" => Some(Found::Word(self.frame().base(Base::Object))),
            "argc" => Some(Found::at(self.frame().base(Base::Parameters))),
            "acc" => Some(Found::Word(self.machine.accumulator)),
            "TRUE" => Some(Found::Word(1)),
            "FALSE" | "NULL" => Some(Found::Word(0)),
            _ => (STEMS.iter().find_map(variable)).or_else(|| argument().map(Found::Word)),
        }
    }

    /// Those of the kernel call that this frame is about to make.
    pub fn kernel_arguments(&self) -> Option<Vec<u16>> {
        let is_innermost = self.call.depth + 1 == self.machine.frames().len();
        self.call.kernel_call().filter(|_| is_innermost)?;
        Some(self.machine.kernel_arguments(self.call.instruction?))
    }

    /// Whether the program has a variable of this name here.
    pub fn knows(&self, name: &str) -> bool {
        self.in_source(name).is_some()
    }

    /// The variables and properties that the frame sees.
    pub fn names(&self) -> Vec<String> {
        let variables = STEMS.iter().flat_map(|stem| self.variables(stem.1));
        let properties = self.machine.properties(self.frame().base(Base::Object));
        let properties = properties.map(|it| self.machine.selector_name(it.0));
        variables.map(|it| it.name).chain(properties).collect()
    }

    fn look_up(&self, name: &str) -> Answer<Found> {
        let found = (self.in_source(name))
            .or_else(|| self.built_in(name))
            .or_else(|| self.in_loaded_script(name))
            .or_else(|| self.own_property(self.frame().base(Base::Object), name));
        found.ok_or_else(|| {
            let mut names = self.names();
            for script in self.catalog.scripts() {
                let objects = script.object_names();
                let locals = script.debug.locals.iter().map(|it| it.name.clone());
                let own: Vec<_> = objects.chain(locals).collect();
                if own.iter().any(|it| it == name) {
                    let number = script.number;
                    return format!("{name} is in script.{number:03}, which is not loaded.");
                }
                names.extend(own);
            }
            format!("There is no {name} here.{}", suggestion(name, names))
        })
    }

    pub fn word(&self, expression: &Expression) -> Answer<u16> {
        Ok(self.evaluate(expression)?.word(self.machine))
    }

    pub fn place(&self, expression: &Expression) -> Answer<Place> {
        match self.evaluate(expression)? {
            Found::Place(place) => Ok(place),
            Found::Word(_) => Err(NO_PLACE.into()),
        }
    }

    pub fn evaluate(&self, expression: &Expression) -> Answer<Found> {
        Ok(match expression {
            Expression::Number(number) => Found::Word(*number),
            Expression::Letter(letter) => {
                let page = self.machine.code_page();
                let lacking = || format!("{letter} is not in code page {page}.");
                Found::Word(page.encode_char(*letter).ok_or_else(lacking)?.into())
            }
            Expression::Name(name) => self.look_up(name)?,
            Expression::Selector(name) => Found::Word(self.selector(name)?),
            Expression::Address(place) => Found::Word(self.place(place)?.address),
            Expression::Element(array, index) => {
                Found::at(element(self.place(array)?.address, self.word(index)?))
            }
            Expression::Property(object, name) => self.property(self.word(object)?, name)?,
            Expression::Binary(operator, left, right) => {
                let (left, right) = (self.word(left)?, || self.word(right));
                Found::Word(match operator {
                    Operator::And => (left != 0 && right()? != 0).into(),
                    Operator::Or => (left != 0 || right()? != 0).into(),
                    Operator::Machine(op) => op.apply(left, right()?).ok_or("Division by zero.")?,
                })
            }
        })
    }

    fn property(&self, object: u16, name: &str) -> Answer<Found> {
        let machine = self.machine;
        if machine.script_of(object).is_none() {
            return Err(format!("{} is not an object.", object as i16));
        }
        let selector = self.selector(name).ok();
        let address = selector.and_then(|it| machine.property_address(object, it));
        address.map(Found::at).ok_or_else(|| {
            let names = (machine.properties(object)).map(|it| machine.selector_name(it.0));
            let (object, hint) = (machine.object_name(object), suggestion(name, names));
            format!("{object} has no property {name}.{hint}")
        })
    }

    /// Whether the accumulator holds `value`, and the code goes on to read it. Optimised code does
    /// so in place of loading a variable again.
    pub fn may_use_accumulator(&self, value: u16) -> bool {
        let module = &self.call.script.module;
        let decode = |at: usize| Some((at, module.instruction_at(at as u16).ok()?));
        let next = |(at, instruction): &(usize, Instruction)| decode(at + instruction.size());
        let mut code = std::iter::successors(decode(self.call.spot.address.into()), next);
        self.machine.accumulator == value
            && code.find_map(|it| reads_accumulator(it.1)) == Some(true)
    }
}

pub fn selector(machine: &Machine, name: &str) -> Answer<u16> {
    let names = machine.selector_names();
    let number = names.iter().position(|it| it == name);
    let number = number.map(|it| machine.profile().scripts.stored_selector(it as u16));
    let number = number.or_else(|| name.strip_prefix("sel_")?.parse().ok());
    number.ok_or_else(|| format!("There is no selector {name}.{}", suggestion(name, names)))
}

/// `None` if the instruction neither reads nor replaces the accumulator.
fn reads_accumulator(instruction: Instruction) -> Option<bool> {
    use Op::*;
    match instruction.op {
        Variable(op) if op.indexed => Some(true),
        Variable(op) => (!op.stack).then_some(op.action == Action::Store),
        Lea => Some(split_lea_mode(instruction.operands[0]).1),
        Ldi | Class | SelfId | Lofsa | PToA | IpToA | DpToA => Some(false),
        Call | Callk | Callb | Calle | SelfSend | Super => Some(false),
        Bnot | Neg | Not | Bt | Bnt | Jmp | Push | Ret | Send | AToP => Some(true),
        op => op.is_binary().then_some(true),
    }
}
