//! The inner loop, for instructions that work on small integers alone, and a shortcut for floats.
//!
//! It runs a parallel form of the code, with an operation at the index of each instruction. The
//! commonest operators have operations of their own, which saves a second dispatch.

use super::{Value, exact, wrapping};
use crate::runtime::program::{Instruction, Label, Operands, Operator, Register, Relation, Test};

#[derive(Clone, Copy)]
#[repr(u8)]
pub enum Operation {
    /// Only the whole machine can run this.
    Other,
    Move {
        to: Register,
        from: Register,
    },
    WrappingAdd(Operands),
    WrappingSubtract(Operands),
    Wrapping(Operator, Operands),
    ExactAdd(Operands),
    ExactSubtract(Operands),
    Exact(Operator, Operands),
    Jump(Label),
    JumpIf {
        register: Register,
        when: bool,
        target: Label,
    },
    Branch(Test, Label),
    BranchAndLink(Test, Label),
    WrappingCount(Count),
    ExactCount(Count),
}

/// `counter += step`, and the branch on `counter` after it: the end of most loops.
#[derive(Clone, Copy)]
pub struct Count {
    counter: Register,
    step: Register,
    bound: Register,
    target: Label,
    relation: Relation,
    links: bool,
}

pub fn translate(code: &[Instruction]) -> Vec<Operation> {
    let operation = |(pc, instruction)| operation(instruction, code.get(pc + 1));
    code.iter().enumerate().map(operation).collect()
}

fn operation(instruction: &Instruction, next: Option<&Instruction>) -> Operation {
    use Operation::*;
    match *instruction {
        Instruction::Move { to, from } | Instruction::Declare { to, from } => Move { to, from },
        Instruction::Wrapping(Operator::Add, operands) => {
            count(operands, next).map_or(WrappingAdd(operands), WrappingCount)
        }
        Instruction::Wrapping(Operator::Subtract, operands) => WrappingSubtract(operands),
        Instruction::Wrapping(operator, operands) => Wrapping(operator, operands),
        Instruction::Exact(Operator::Add, operands) => {
            count(operands, next).map_or(ExactAdd(operands), ExactCount)
        }
        Instruction::Exact(Operator::Subtract, operands) => ExactSubtract(operands),
        Instruction::Exact(operator, operands) => Exact(operator, operands),
        Instruction::Jump(target) => Jump(target),
        Instruction::JumpIf {
            register,
            when,
            target,
        } => JumpIf {
            register,
            when,
            target,
        },
        Instruction::Branch(test, target) => Branch(test, target),
        Instruction::BranchAndLink(test, target) => BranchAndLink(test, target),
        _ => Other,
    }
}

fn count(sum: Operands, next: Option<&Instruction>) -> Option<Count> {
    let (
        Test {
            relation,
            left: counter,
            right: bound,
        },
        target,
        links,
    ) = match *next? {
        Instruction::Branch(test, target) => (test, target, false),
        Instruction::BranchAndLink(test, target) => (test, target, true),
        _ => return None,
    };
    let fits = sum.to == counter && sum.left == counter && bound != counter;
    fits.then_some(Count {
        counter,
        step: sum.right,
        bound,
        target,
        relation,
        links,
    })
}

/// Runs from `pc` and returns the index of the first instruction that needs the whole machine.
/// That instruction has had no effect yet.
#[inline(never)]
pub fn run(
    code: &[Operation],
    registers: &mut [Value],
    link: &mut Option<usize>,
    pc: usize,
) -> usize {
    let mut state = State {
        registers,
        link,
        pc,
    };
    while state.step(&code[state.pc]).is_some() {}
    state.pc
}

/// Runs `instruction` if it is plain arithmetic or a comparison on floats, and gives the index of
/// the instruction to run next.
#[inline]
pub fn floats(instruction: &Instruction, registers: &mut [Value], pc: usize) -> Option<usize> {
    let pair = |left: Register, right: Register| match (
        &registers[left.0 as usize],
        &registers[right.0 as usize],
    ) {
        (&Value::Float(left), &Value::Float(right)) => Some((left, right)),
        (&Value::Float(left), &Value::Int(right)) => Some((left, exact::lossless(right)?)),
        (&Value::Int(left), &Value::Float(right)) => Some((exact::lossless(left)?, right)),
        _ => None,
    };
    match *instruction {
        Instruction::Exact(operator, Operands { to, left, right }) => {
            let (left, right) = pair(left, right)?;
            let Value::Float(result) = &mut registers[to.0 as usize] else {
                return None;
            };
            *result = match operator {
                Operator::Add => left + right,
                Operator::Subtract => left - right,
                Operator::Multiply => left * right,
                Operator::Divide if right != 0.0 => left / right,
                _ => return None,
            };
            Some(pc + 1)
        }
        Instruction::Branch(test, Label(target)) => {
            let (left, right) = pair(test.left, test.right)?;
            Some(if test.relation.holds(left.partial_cmp(&right)) {
                target as usize
            } else {
                pc + 1
            })
        }
        _ => None,
    }
}

struct State<'a> {
    registers: &'a mut [Value],
    link: &'a mut Option<usize>,
    pc: usize,
}

/// Gives `None` for what it leaves to the whole machine.
trait Arithmetic: Fn(Operator, i64, i64) -> Option<i64> {}
impl<F: Fn(Operator, i64, i64) -> Option<i64>> Arithmetic for F {}

impl State<'_> {
    #[inline(always)]
    fn step(&mut self, operation: &Operation) -> Option<()> {
        use Operation::*;
        match *operation {
            Other => return None,
            Move { to, from } => {
                *self.integer(to)? = *self.integer(from)?;
                self.pc += 1;
            }
            WrappingAdd(operands) => self.calculate(wrapping::integers, Operator::Add, operands)?,
            WrappingSubtract(operands) => {
                self.calculate(wrapping::integers, Operator::Subtract, operands)?
            }
            Wrapping(operator, operands) => {
                self.calculate(wrapping::integers, operator, operands)?
            }
            ExactAdd(operands) => self.calculate(exact::integers, Operator::Add, operands)?,
            ExactSubtract(operands) => {
                self.calculate(exact::integers, Operator::Subtract, operands)?
            }
            Exact(operator, operands) => self.calculate(exact::integers, operator, operands)?,
            Jump(target) => self.branch(true, target, false),
            JumpIf {
                register,
                when,
                target,
            } => {
                let truth = match *self.registers.get(register.0 as usize)? {
                    Value::Int(number) => number != 0,
                    Value::Bool(truth) => truth,
                    _ => return None,
                };
                self.branch(truth == when, target, false);
            }
            Branch(test, target) => self.test(test, target, false)?,
            BranchAndLink(test, target) => self.test(test, target, true)?,
            WrappingCount(ref count) => self.count(wrapping::integers, count)?,
            ExactCount(ref count) => self.count(exact::integers, count)?,
        }
        Some(())
    }

    #[inline(always)]
    fn integer(&mut self, register: Register) -> Option<&mut i64> {
        match self.registers.get_mut(register.0 as usize)? {
            Value::Int(number) => Some(number),
            _ => None,
        }
    }

    #[inline(always)]
    fn calculate(
        &mut self,
        arithmetic: impl Arithmetic,
        operator: Operator,
        operands: Operands,
    ) -> Option<()> {
        let (left, right) = (
            *self.integer(operands.left)?,
            *self.integer(operands.right)?,
        );
        *self.integer(operands.to)? = arithmetic(operator, left, right)?;
        self.pc += 1;
        Some(())
    }

    #[inline(always)]
    fn test(&mut self, test: Test, target: Label, links: bool) -> Option<()> {
        let (left, right) = (*self.integer(test.left)?, *self.integer(test.right)?);
        self.branch(test.relation.holds(Some(left.cmp(&right))), target, links);
        Some(())
    }

    #[inline(always)]
    fn count(&mut self, arithmetic: impl Arithmetic, count: &Count) -> Option<()> {
        let (step, bound) = (*self.integer(count.step)?, *self.integer(count.bound)?);
        let counter = self.integer(count.counter)?;
        *counter = arithmetic(Operator::Add, *counter, step)?;
        let repeats = count.relation.holds(Some((*counter).cmp(&bound)));
        self.pc += 1;
        self.branch(repeats, count.target, count.links);
        Some(())
    }

    #[inline(always)]
    fn branch(&mut self, taken: bool, target: Label, links: bool) {
        self.pc += 1;
        if taken {
            // Keeps this a jump that the processor predicts. As a conditional move, it would make
            // the next operation wait for this one's operands.
            std::hint::black_box(());
            if links {
                *self.link = Some(self.pc);
            }
            self.pc = target.0 as usize;
        }
    }
}
