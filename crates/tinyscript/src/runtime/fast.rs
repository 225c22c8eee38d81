//! The inner loop, for instructions that work on small integers alone.

use super::{Value, exact, wrapping};
use crate::program::{Instruction, Label, Operands, Operator, Register, Test};

/// Runs from `pc` and returns the index of the first instruction that needs the whole machine.
/// That instruction has had no effect yet.
#[inline(never)]
pub fn run(
    code: &[Instruction],
    registers: &mut [Value],
    link: &mut Option<usize>,
    mut pc: usize,
) -> usize {
    while let Some(next) = step(&code[pc], registers, link, pc + 1) {
        pc = next;
    }
    pc
}

#[inline(always)]
fn step(
    instruction: &Instruction,
    registers: &mut [Value],
    link: &mut Option<usize>,
    next: usize,
) -> Option<usize> {
    match *instruction {
        Instruction::Move { to, from } | Instruction::Declare { to, from } => {
            store(registers, to, load(registers, from)?)?;
        }
        Instruction::Wrapping(operator, operands) => {
            calculate(registers, wrapping::integers, operator, operands)?;
        }
        Instruction::Exact(operator, operands) => {
            calculate(registers, exact::integers, operator, operands)?;
        }
        Instruction::Jump(Label(target)) => return Some(target as usize),
        Instruction::JumpIf {
            register,
            when,
            target,
        } => {
            if registers.get(register.0 as usize).and_then(truth)? == when {
                return Some(target.0 as usize);
            }
        }
        Instruction::Branch(test, Label(target)) => {
            if holds(registers, test)? {
                return Some(target as usize);
            }
        }
        Instruction::BranchAndLink(test, Label(target)) => {
            if holds(registers, test)? {
                *link = Some(next);
                return Some(target as usize);
            }
        }
        _ => return None,
    }
    Some(next)
}

#[inline(always)]
fn calculate(
    registers: &mut [Value],
    arithmetic: impl Fn(Operator, i64, i64) -> Option<i64>,
    operator: Operator,
    Operands { to, left, right }: Operands,
) -> Option<()> {
    let (left, right) = (load(registers, left)?, load(registers, right)?);
    store(registers, to, arithmetic(operator, left, right)?)
}

#[inline(always)]
fn holds(registers: &[Value], test: Test) -> Option<bool> {
    let ordering = load(registers, test.left)?.cmp(&load(registers, test.right)?);
    Some(test.relation.holds(Some(ordering)))
}

#[inline(always)]
fn truth(value: &Value) -> Option<bool> {
    match *value {
        Value::Int(number) => Some(number != 0),
        Value::Bool(truth) => Some(truth),
        _ => None,
    }
}

#[inline(always)]
fn load(registers: &[Value], register: Register) -> Option<i64> {
    match registers.get(register.0 as usize)? {
        Value::Int(number) => Some(*number),
        _ => None,
    }
}

#[inline(always)]
fn store(registers: &mut [Value], register: Register, number: i64) -> Option<()> {
    let Value::Int(stored) = registers.get_mut(register.0 as usize)? else {
        return None;
    };
    *stored = number;
    Some(())
}
