//! A routine as `asm`: its own instructions, in their order.

use std::collections::BTreeSet;
use std::fmt::Write;

use sci_format::opcode::{Instruction, Op, Operand, VariableKind, split_lea_mode};

use super::context::{InRoutine, number};
use crate::code::Slot;
use crate::decompile::code::Failure;
use crate::decompile::code::tree::Callee;

pub fn text(scope: &InRoutine) -> Result<String, Failure> {
    let routine = scope.routine;
    let (mut lines, mut labelled) = (Vec::new(), BTreeSet::new());
    let mut expected = Some(routine.entry);
    // Code that it shares with an earlier routine comes after its own.
    for (&address, &instruction) in routine
        .code
        .range(routine.entry..)
        .chain(routine.code.range(..routine.entry))
    {
        if let Some(next) = expected.filter(|&next| next != address) {
            lines.push((None, format!("jmp code_{next:04x}")));
            labelled.insert(next);
        }
        let [next, target] = routine.successors(address);
        let line = match target {
            Some(target) => format!("{} code_{target:04x}", instruction.op),
            // The declaration of its temporaries makes this one.
            None if routine.opens_with(address) => String::new(),
            None => line(scope, address, instruction)?,
        };
        lines.push((Some(address), line));
        labelled.extend(target);
        expected = next;
    }
    lines.extend(expected.map(|next| (None, format!("jmp code_{next:04x}"))));
    labelled.extend(expected);
    let mut text = String::from("(asm\n");
    for (address, line) in lines {
        if let Some(address) = address.filter(|it| labelled.contains(it)) {
            _ = writeln!(text, "code_{address:04x}:");
        }
        if !line.is_empty() {
            _ = writeln!(text, "{line}");
        }
    }
    Ok(text + ")")
}

fn line(scope: &InRoutine, address: u16, instruction: Instruction) -> Result<String, Failure> {
    let (outer, op, [first, second, _]) = (scope.outer, instruction.op, instruction.operands);
    let named = |slot| match scope.slot(slot) {
        Ok((name, None | Some(0))) => Some(name),
        _ => None,
    };
    let mut operands: Vec<String> = instruction.operands[..op.operands().len()]
        .iter()
        .map(|&it| number(it))
        .collect();
    let name = match op {
        Op::Variable(it) => named(Slot::Variable(it.kind, first)),
        Op::Rest => named(Slot::Variable(VariableKind::Parameter, first)),
        Op::Class | Op::Super => outer.class(first).ok().map(String::from),
        Op::Callk => Some(outer.callee(Callee::Kernel(first))),
        Op::Call => instruction
            .target(address)
            .map(|it| outer.callee(Callee::Local(it))),
        Op::Lea => {
            let (kind, indexed) = split_lea_mode(first);
            if let Some(name) = named(Slot::Variable(kind, second))
                .filter(|_| kind != VariableKind::Local || outer.script().number != 0)
            {
                return Ok(format!("lea{} @{name}", if indexed { "i" } else { "" }));
            }
            None
        }
        _ if op.operands() == [Operand::Property] => named(Slot::Property(first)),
        _ => (outer
            .script()
            .module
            .data_operand(address, instruction)
            .map(|it| outer.datum(it)))
        .transpose()?,
    };
    if let Some(name) = name {
        operands[0] = name;
    }
    Ok(format!("{op} {}", operands.join(", ")))
}
