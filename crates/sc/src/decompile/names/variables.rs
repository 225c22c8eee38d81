//! Parts a run of words into variables and arrays, by how the code uses them.

use std::collections::BTreeMap;

use sci_format::debug_info::Variable;
use sci_format::opcode::{Op, VariableKind, split_lea_mode};

use crate::decompile::game::{Routine, Script};

/// Higher numbers are mistakes, or reach downwards, and stay numbers in assembly.
const HIGHEST: u16 = 8000;

/// The words that the code names, each with whether it indexes it or takes its address.
#[derive(Default)]
pub struct Uses(pub BTreeMap<u16, bool>);

impl Uses {
    pub fn add(&mut self, script: &Script, routine: &Routine, wanted: VariableKind) {
        for instruction in routine.code.values() {
            let [first, second, _] = instruction.operands;
            let (kind, number, is_array) = match instruction.op {
                Op::Variable(it) => (it.kind, first, it.indexed),
                Op::Lea => (split_lea_mode(first).0, second, true),
                _ => continue,
            };
            let is_global = kind == VariableKind::Local && script.number == 0;
            if wanted
                == if is_global {
                    VariableKind::Global
                } else {
                    kind
                }
                && number <= HIGHEST
            {
                *self.0.entry(number).or_default() |= is_array;
            }
        }
    }

    pub fn end(&self) -> u16 {
        self.0.last_key_value().map_or(0, |(last, _)| last + 1)
    }

    /// Variables that cover `0..end`. Those that are `declared` keep their names; the rest have none.
    pub fn variables(&self, end: u16, declared: &[Variable]) -> Variables {
        let declared = BTreeMap::from_iter(
            declared
                .iter()
                .filter(|it| it.length > 0)
                .map(|it| (it.index, it)),
        );
        let (mut variables, mut index) = (Vec::new(), 0);
        while index < end {
            let next_used = self.0.range(index + 1..).next().map(|it| *it.0);
            let next_declared = declared.range(index + 1..).next().map(|it| *it.0);
            let room = (next_used.into_iter().chain(next_declared)).fold(end, u16::min) - index;
            let (name, length) = match (declared.get(&index), self.0.get(&index)) {
                (Some(it), Some(true)) => (it.name.clone(), it.length.max(room)),
                (Some(it), _) => (it.name.clone(), it.length),
                (None, Some(false)) => (String::new(), 1),
                (None, _) => (String::new(), room),
            };
            // An index counts from the start of a variable.
            let indexed = self
                .0
                .range(index + 1..)
                .find(|it| *it.1)
                .map_or(end, |it| *it.0);
            let length = length.min(indexed.min(end) - index);
            variables.push(Variable {
                name,
                index,
                length,
            });
            index += length;
        }
        Variables(variables)
    }
}

/// In order, and without gaps.
#[derive(Default)]
pub struct Variables(pub Vec<Variable>);

impl Variables {
    pub fn holding(&self, number: u16) -> Option<&Variable> {
        let later = self.0.partition_point(|it| it.index <= number);
        self.0[..later]
            .last()
            .filter(|it| number - it.index < it.length)
    }
}

pub fn declaration(variable: &Variable) -> String {
    match variable.length {
        1 => variable.name.clone(),
        length => format!("[{} {length}]", variable.name),
    }
}
