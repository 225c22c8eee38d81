//! The program's data: variables, expressions, objects and lists, to look at and to change.

use std::borrow::BorrowMut;

use sci_format::opcode::VariableKind;
use sci_format::profile::fixed;

use super::scope::{Found, Place};
use super::{Answer, Debugger, Style, expression, values};
use crate::Machine;
use crate::machine::memory::element;
use crate::machine::{Base, LoadedScript, Owner, SIERRA_HEADER};

/// A word or an array, as it was when it was asked for.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Value {
    /// Of a variable or a property; the index of an element; or the expression.
    pub name: String,
    /// In the natural [`Style`].
    pub text: String,
    /// Of an array, the first.
    pub word: u16,
    /// Where it is kept, if it is in memory.
    pub address: Option<u16>,
    pub shape: Shape,
    /// A parameter that was not passed.
    pub is_missing: bool,
}

/// All but a `Word` have [parts](Debugger::parts).
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Shape {
    Word,
    /// Of so many words.
    Array(u16),
    Object,
    List,
}

impl Value {
    pub(super) fn new(machine: &Machine, name: impl Into<String>, found: Found) -> Self {
        let word = found.word(machine);
        Self {
            name: name.into(),
            text: values::show(machine, found, Style::Natural),
            word,
            address: match found {
                Found::Word(_) => None,
                Found::Place(place) => Some(place.address),
            },
            shape: match found.length() {
                length @ 2.. => Shape::Array(length),
                _ if machine.is_object(word) => Shape::Object,
                _ if machine.heap.holds(word, Owner::List) => Shape::List,
                _ => Shape::Word,
            },
            is_missing: false,
        }
    }

    pub(super) fn place(&self) -> Option<Place> {
        let length = match self.shape {
            Shape::Array(length) => length,
            _ => 1,
        };
        self.address.map(|address| Place { address, length })
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Assignment {
    pub value: Value,
    /// The next instructions read the accumulator, which may be a copy of the old value.
    pub accumulator_may_be_stale: bool,
}

/// A script that is loaded.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct ScriptInfo {
    pub number: u16,
    /// Of its data.
    pub address: u16,
    pub size: usize,
    /// The name of its main file, or why it has none.
    pub source: Answer<String>,
}

impl<M: BorrowMut<Machine>> Debugger<M> {
    pub fn variables(&self, frame: usize, kind: VariableKind) -> Answer<Vec<Value>> {
        self.in_frame(frame, |scope| {
            let values = scope.variables(kind).into_iter().map(|it| Value {
                is_missing: kind == VariableKind::Parameter && it.index > scope.argc(),
                ..Value::new(scope.machine, &it.name, scope.variable(kind, &it))
            });
            Ok(values.collect())
        })
    }

    /// `acc`, and the frame's `self`.
    pub fn registers(&self, frame: usize) -> Answer<Vec<Value>> {
        self.in_frame(frame, |scope| {
            let (machine, object) = (scope.machine, scope.frame().base(Base::Object));
            let registers = [("acc", machine.accumulator), ("self", object)];
            Ok((registers.map(|it| Value::new(machine, it.0, Found::Word(it.1)))).into())
        })
    }

    /// What the frame has pushed, the oldest first.
    pub fn operands(&self, frame: usize) -> Answer<Vec<Value>> {
        self.in_frame(frame, |scope| {
            let words = scope.machine.operands(scope.frame());
            Ok(numbered(scope.machine, words.into_iter().map(Found::Word)))
        })
    }

    /// The variables and properties that the frame sees.
    pub fn names(&self, frame: usize) -> Answer<Vec<String>> {
        self.in_frame(frame, |scope| Ok(scope.names()))
    }

    pub fn evaluate(&mut self, frame: usize, text: &str) -> Answer<Value> {
        let expression = expression::parse(text)?;
        self.in_frame(frame, |scope| {
            Ok(Value::new(
                scope.machine,
                text,
                scope.evaluate(&expression)?,
            ))
        })
    }

    /// The elements of an array, the properties of an object, or the members of a list.
    pub fn parts(&self, value: &Value) -> Vec<Value> {
        let (machine, word) = (self.machine(), value.word);
        match (value.shape, value.address) {
            (Shape::Array(length), Some(start)) => {
                numbered(machine, (0..length).map(|it| Found::at(element(start, it))))
            }
            (Shape::Object, _) => (machine.properties(word).zip(0..))
                .map(|((selector, _), index)| property(machine, selector, element(word, index)))
                .collect(),
            (Shape::List, _) => {
                let members = machine.list_values(word).unwrap_or_default();
                numbered(machine, members.into_iter().map(Found::Word))
            }
            _ => Vec::new(),
        }
    }

    pub fn show(&self, value: &Value, style: Style) -> String {
        let found = value.place().map_or(Found::Word(value.word), Found::Place);
        values::show(self.machine(), found, style)
    }

    /// Carries out `place = value`. The place may be `acc`.
    pub fn assign(&mut self, frame: usize, text: &str) -> Answer<Assignment> {
        let (name, place, value) = expression::parse_assignment(text)?;
        let (word, address) = self.in_frame(frame, |scope| {
            let word = scope.word(&value)?;
            match place.name() == Some("acc") && !scope.knows("acc") {
                true => Ok((word, None)),
                false => Ok((word, Some(scope.place(&place)?.address))),
            }
        })?;
        self.store(name, address, word)
    }

    /// Changes a value that is in memory.
    pub fn set(&mut self, value: &Value, word: u16) -> Answer<Assignment> {
        let address = value.address.ok_or(super::scope::NO_PLACE)?;
        self.store(&value.name, Some(address), word)
    }

    /// With no address, to the accumulator.
    fn store(&mut self, name: &str, address: Option<u16>, word: u16) -> Answer<Assignment> {
        let old = address.map(|it| self.machine().memory.word(it));
        let accumulator_may_be_stale = self.in_frame(0, |scope| {
            Ok(old.is_some_and(|old| old != word && scope.may_use_accumulator(old)))
        })?;
        match address {
            Some(address) => self.machine_mut().memory.set_word(address, word),
            None => self.machine_mut().accumulator = word,
        }
        self.engine().points.accept_changes(self.machine());
        let found = address.map_or(Found::Word(word), Found::at);
        Ok(Assignment {
            value: Value::new(self.machine(), name, found),
            accumulator_may_be_stale,
        })
    }

    pub fn loaded_scripts(&self) -> Vec<ScriptInfo> {
        self.with_target(|target| {
            let describe = |loaded: &LoadedScript| ScriptInfo {
                number: loaded.image.number,
                address: loaded.base,
                size: (target.machine.heap.block(loaded.base))
                    .map_or(0, |it| usize::from(it.size) + SIERRA_HEADER),
                source: match target.catalog.script(loaded.image.number) {
                    Ok(script) if script.has_lines() => Ok(script.file_name(0).into()),
                    Ok(it) => Err((it.problem.clone()).unwrap_or("no debug information".into())),
                    Err(fault) => Err(fault.cause().to_string()),
                },
            };
            target.machine.loaded_scripts().map(describe).collect()
        })
    }

    /// A table of what fills the heap, now and at its peak.
    pub fn heap_report(&mut self) -> String {
        let inspector = self.inspector.borrow();
        (inspector.heap).report(self.machine.borrow_mut(), &inspector.catalog)
    }
}

fn numbered(machine: &Machine, words: impl Iterator<Item = Found>) -> Vec<Value> {
    let value = |(index, found): (usize, _)| Value::new(machine, index.to_string(), found);
    words.enumerate().map(value).collect()
}

fn property(machine: &Machine, selector: u16, address: u16) -> Value {
    let found = Found::at(address);
    let mut value = Value::new(machine, machine.selector_name(selector), found);
    if selector == machine.selector(fixed::INFO) {
        (value.text, value.shape) = (values::show(machine, found, Style::Hex), Shape::Word);
    }
    value
}
