//! The rows of one routine.

use std::collections::BTreeMap;
use std::fmt::{self, Write};
use std::ops::Range;

use super::{Listing, SourceLines};
use crate::debug_info::{Piece, Routine, Spot, variable_name};
use crate::opcode::{Instruction, Op, Operand, VariableKind, split_lea_mode};

/// One instruction, or one byte that is none.
#[derive(Debug, Clone)]
pub struct Row {
    pub address: u16,
    /// Present if something branches here.
    pub label: Option<String>,
    /// The address, bytes, mnemonic, operands and names.
    pub text: String,
}

/// Labels are numbered within their routine.
type Labels = BTreeMap<u16, usize>;

impl Listing<'_> {
    pub fn rows(&self, routine: &Routine) -> Vec<Row> {
        let (code, unknown) = self.decode(routine.code.clone());
        let targets = code
            .iter()
            .filter(|(_, instruction)| instruction.op.is_branch());
        let mut labels: Labels = targets
            .filter_map(|(address, instruction)| instruction.target(*address))
            .filter(|target| routine.code.contains(target))
            .map(|target| (target, 0))
            .collect();
        labels
            .values_mut()
            .zip(1..)
            .for_each(|(label, number)| *label = number);
        let selectors = self.selectors_in(&code);
        let row = |address: u16,
                   size: usize,
                   mnemonic: &dyn fmt::Display,
                   operands: String,
                   names: Option<String>| {
            let bytes: Vec<String> = self.module.code()[address.into()..][..size]
                .iter()
                .map(|byte| format!("{byte:02x}"))
                .collect();
            let names = names
                .filter(|names| !names.is_empty())
                .map(|names| format!("; {names}"))
                .unwrap_or_default();
            let text = format!(
                "{address:04x}  {:<17}  {mnemonic:<8} {operands:<12} {names}",
                bytes.join(" ")
            );
            Row {
                address,
                label: labels.get(&address).map(|number| format!(".{number}")),
                text: text.trim_end().to_owned(),
            }
        };
        let instructions = code.iter().map(|&(address, instruction)| {
            let sent = selectors.get(&Spot::own(address)).map(|numbers| {
                numbers
                    .iter()
                    .map(|&number| self.selector(number) + ":")
                    .collect::<Vec<_>>()
                    .join(" ")
            });
            let names: Vec<String> = self
                .operand_name(routine, address, instruction)
                .into_iter()
                .chain(sent)
                .collect();
            row(
                address,
                instruction.size(),
                &instruction.op,
                self.operands(address, instruction, &labels),
                Some(names.join(" ")),
            )
        });
        let unknown = unknown.into_iter().map(|address| {
            row(
                address,
                1,
                &"byte",
                String::new(),
                Some("unknown: not an instruction".into()),
            )
        });
        let mut rows: Vec<Row> = instructions.chain(unknown).collect();
        rows.sort_by_key(|row| row.address);
        rows
    }

    pub(super) fn write_routine(
        &self,
        out: &mut String,
        routine: &Routine,
        source: SourceLines,
    ) -> fmt::Result {
        let path = |file: u16| {
            self.debug
                .and_then(|debug| debug.files.get(usize::from(file)))
                .map(|file| file.path.as_str())
        };
        match path(routine.file) {
            Some(path) => writeln!(out, "\n{}  ({path}:{})", routine.name, routine.line)?,
            None => writeln!(out, "\n{}", routine.name)?,
        }
        let mut shown = None;
        let mut show = |out: &mut String, (file, line): (u16, u32)| {
            if shown.replace((file, line)) == Some((file, line)) {
                return Ok(());
            }
            let other_file = path(file)
                .filter(|_| file != routine.file)
                .map(|path| format!("{path}:"))
                .unwrap_or_default();
            let text = source(file, line).unwrap_or_default();
            writeln!(out, "    ; {other_file}{line}: {}", text.trim())
        };
        let mut pieces = self.borrowed_by(routine).peekable();
        for row in self.rows(routine) {
            if let Some(label) = &row.label {
                writeln!(out, "{label}:")?;
            }
            if let Some(line) = self.line_at(row.address) {
                // The heading stands first, even where it gives no code.
                if row.address == routine.code.start {
                    show(out, (routine.file, routine.line))?;
                }
                show(out, line)?;
            }
            writeln!(out, "    {}", row.text)?;
            let end = Instruction::decode(self.module.code(), row.address.into())
                .map_or(0, |it| usize::from(row.address) + it.size());
            while let Some(piece) = pieces.next_if(|it| usize::from(it.stands_at) <= end) {
                show(out, (piece.file, piece.line))?;
                let Range { start, end } = piece.code;
                let owner = self
                    .other_routine(routine, start)
                    .map(|name| format!(", {name}"));
                let (last, owner) = (end.wrapping_sub(1), owner.unwrap_or_default());
                writeln!(out, "    ; shares ${start:04x}-${last:04x}{owner}")?;
            }
        }
        Ok(())
    }

    fn line_at(&self, address: u16) -> Option<(u16, u32)> {
        let line = self.debug?.line_at(Spot::own(address))?;
        Some((line.file, line.line))
    }

    /// Without the jumps on the way, and what the routine also has a copy of.
    fn borrowed_by(&self, routine: &Routine) -> impl Iterator<Item = &Piece> {
        let entry = routine.code.start;
        let pieces = self
            .debug
            .into_iter()
            .flat_map(move |debug| debug.pieces_of(entry));
        pieces.map(|(_, piece)| piece).filter(|piece| {
            let first = Instruction::decode(self.module.code(), piece.code.start.into());
            let has_copy = self.line_at(piece.stands_at) == Some((piece.file, piece.line));
            first.is_ok_and(|first| first.op != Op::Jmp && !(first.op == Op::Ret && has_copy))
        })
    }

    fn other_routine(&self, routine: &Routine, address: u16) -> Option<String> {
        let owner = self
            .routine_at(address)
            .filter(|it| it.code != routine.code);
        owner.map(|owner| format!("in {}", owner.name))
    }

    fn operand_name(
        &self,
        routine: &Routine,
        address: u16,
        instruction: Instruction,
    ) -> Option<String> {
        let [first, second, _] = instruction.operands;
        match instruction.op {
            Op::Variable(op) => Some(self.variable(routine, op.kind, first)),
            Op::Lea => Some(format!(
                "@{}",
                self.variable(routine, split_lea_mode(first).0, second)
            )),
            Op::Call => self.describe_code(instruction.target(address)?),
            Op::Lofsa | Op::Lofss => self.describe(self.module.data_operand(address, instruction)?),
            op if op.is_branch() => self.other_routine(routine, instruction.target(address)?),
            Op::Callk => self.profile.kernel.name(first).map(String::from),
            Op::Callb => Some(self.import(0, first)),
            Op::Calle => Some(self.import(first, second)),
            Op::Class | Op::Super => Some(self.names.class(first)),
            op if op.operands() == [Operand::Property] => {
                let object = self.module.object_at(routine.object?)?;
                Some(self.selector(*self.properties(object).get(usize::from(first / 2))?))
            }
            _ => None,
        }
    }

    fn import(&self, script: u16, export: u16) -> String {
        let mut imports = self.debug.into_iter().flat_map(|debug| &debug.imports);
        let named = imports.find(|import| (import.script, import.export) == (script, export));
        named.map_or_else(
            || format!("proc{script}_{export}"),
            |import| import.name.clone(),
        )
    }

    pub(super) fn variable(&self, routine: &Routine, kind: VariableKind, index: u16) -> String {
        let (globals, locals) = self
            .debug
            .map_or((&[][..], &[][..]), |debug| (&debug.globals, &debug.locals));
        let (variables, stem) = match kind {
            VariableKind::Parameter if index == 0 => return "argc".into(),
            VariableKind::Parameter => (routine.parameters.as_slice(), "param"),
            VariableKind::Temporary => (routine.temporaries.as_slice(), "temp"),
            VariableKind::Local if self.number != 0 => (locals, "local"),
            VariableKind::Local | VariableKind::Global => (globals, "global"),
        };
        variable_name(variables, index).unwrap_or_else(|| format!("{stem}{index}"))
    }

    fn operands(&self, address: u16, instruction: Instruction, labels: &Labels) -> String {
        let target =
            (self.module.data_operand(address, instruction)).or(instruction.target(address));
        let operand = |(kind, value): (&Operand, u16)| match (kind, target) {
            (Operand::Relative, Some(target)) => {
                match labels.get(&target).filter(|_| instruction.op.is_branch()) {
                    Some(label) => format!(".{label} (${target:04x})"),
                    None => format!("${target:04x}"),
                }
            }
            (Operand::Value, _) => (value as i16).to_string(),
            _ => value.to_string(),
        };
        instruction
            .op
            .operands()
            .iter()
            .zip(instruction.operands)
            .map(operand)
            .collect::<Vec<_>>()
            .join(", ")
    }
}
