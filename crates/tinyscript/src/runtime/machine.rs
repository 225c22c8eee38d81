//! The register machine: every instruction, on values of any type.

use super::memory::Charge;
use super::{Bytes, Host, Value, World, exact, fast, wrapping};
use crate::error::{Fault, Outcome, fault, suggestion};
use crate::limits::CALL_DEPTH;
use crate::runtime::program::{
    Call, Instruction, Label, Operands, Operator, Program, Register, Test, Walk,
};
use crate::{Diagnostic, RunError};
use std::mem;

/// Finding a name that an undeclared one resembles means looking at all of them.
const MOST_HINTS: usize = 20;

impl Program {
    /// Runs the program to its end or to its first error.
    pub fn run(&self, host: Host) -> Result<(), RunError> {
        let mut machine = Machine {
            program: self,
            world: World::new(host),
            registers: self.registers.clone(),
            pc: 0,
            link: None,
            hints_left: MOST_HINTS,
            calls: Vec::new(),
            stack: Vec::new(),
            stack_charge: Charge::default(),
            arguments: Vec::new(),
        };
        let outcome = machine.run();
        let flushed = machine.world.host.output.flush();
        match outcome {
            Ok(()) => flushed.map_err(RunError::Io),
            Err(Fault::Io(error)) => Err(RunError::Io(error)),
            Err(Fault::Program(message)) => Err(RunError::Program(machine.diagnostic(message))),
        }
    }
}

struct Machine<'p, 'h> {
    program: &'p Program,
    world: World<'h>,
    registers: Vec<Value>,
    /// The index of the instruction after the current one.
    pc: usize,
    link: Option<usize>,
    hints_left: usize,
    /// Each unfinished call, and where it returns to.
    calls: Vec<(&'p Call<usize>, usize)>,
    /// Values from `Push`, and the registers that calls have saved.
    stack: Vec<Value>,
    stack_charge: Charge,
    /// Scratch space, kept so that a call does not allocate.
    arguments: Vec<Value>,
}

impl<'p> Machine<'p, '_> {
    fn run(&mut self) -> Outcome<()> {
        let code = &self.program.code;
        let operations = fast::translate(code);
        loop {
            let pc = fast::run(&operations, &mut self.registers, &mut self.link, self.pc);
            if let Some(next) = fast::floats(&code[pc], &mut self.registers, pc) {
                self.pc = next;
                continue;
            }
            self.pc = pc + 1;
            match &code[pc] {
                Instruction::Halt => return Ok(()),
                instruction => self.execute(instruction)?,
            }
        }
    }

    fn execute(&mut self, instruction: &'p Instruction) -> Outcome<()> {
        match *instruction {
            Instruction::Move { to, from } => {
                let value = self.read(from)?;
                self.write(to, value)?;
            }
            Instruction::Declare { to, from } => *self.slot(to) = self.read(from)?,
            Instruction::Wrapping(operator, operands) => {
                self.calculate(wrapping::apply, operator, operands)?;
            }
            Instruction::Exact(operator, operands) => {
                self.calculate(exact::apply, operator, operands)?;
            }
            Instruction::Get(Operands { to, left, right }) => {
                let value = self.read(left)?.get(&self.read(right)?)?;
                self.write(to, value)?;
            }
            Instruction::Put(Operands { to, left, right }) => {
                let (index, value) = (self.read(left)?, self.read(right)?);
                if matches!(self.slot(to), Value::Bytes(bytes) if Bytes::is_shared(bytes)) {
                    self.clear_unused_temporaries();
                }
                self.slot(to).put(&index, value)?;
            }
            Instruction::Jump(target) => self.jump(target),
            Instruction::JumpIf {
                register,
                when,
                target,
            } => {
                if self.read(register)?.is_true() == when {
                    self.jump(target);
                }
            }
            Instruction::JumpIfDeclared(register, target) => {
                if self.is_declared(register) {
                    self.jump(target);
                }
            }
            Instruction::Branch(test, target) => {
                if self.holds(test)? {
                    self.jump(target);
                }
            }
            Instruction::BranchAndLink(test, target) => {
                if self.holds(test)? {
                    self.link = Some(self.pc);
                    self.jump(target);
                }
            }
            Instruction::JumpToLink { keep } => {
                self.pc = self.link.unwrap_or(self.pc);
                self.link = self.link.filter(|_| keep);
            }
            Instruction::JumpPastLine(register) => self.jump_past_line(register)?,
            Instruction::Push(register) => {
                check_depth(self.stack.len())?;
                let value = self.read(register)?;
                self.stack.push(value);
            }
            Instruction::Pop(register) => match self.stack.pop() {
                Some(value) => self.write(register, value)?,
                None => return fault("`return` without a `gosub` to return to"),
            },
            Instruction::Call(ref call) => self.call(call)?,
            Instruction::Return(register) => self.return_with(register)?,
            Instruction::Native(ref call) => {
                self.load_arguments(&call.arguments)?;
                let result = (call.callee)(&mut self.world, &self.arguments)?;
                self.arguments.clear();
                self.write(call.to, result)?;
            }
            Instruction::BeginWalk(ref walk) => self.begin_walk(walk),
            Instruction::Walk(ref walk, end) => self.walk(walk, end)?,
            Instruction::Warn(ref message) => self.warn(message.to_string())?,
            Instruction::Fail(ref message) => return fault(&**message),
            Instruction::Halt => unreachable!("`run` stops first"),
        }
        Ok(())
    }

    /// What an earlier expression left in a temporary would make a string be copied for nothing.
    fn clear_unused_temporaries(&mut self) {
        /// Looking at every caller would make deep recursion quadratic.
        const MOST_CALLERS: usize = 16;
        let callers = self.calls.iter().rev().take(MOST_CALLERS);
        let mut cleared = Vec::new();
        for next in [self.pc].into_iter().chain(callers.map(|call| call.1)) {
            let (frame, in_use) = self.program.in_use[&(next - 1)];
            // The registers are those of a procedure's innermost call.
            if !cleared.contains(&frame) {
                cleared.push(frame);
                for register in &self.program.frames[frame][in_use..] {
                    self.registers[register.0 as usize] = Value::Int(0);
                }
            }
        }
    }

    fn slot(&mut self, register: Register) -> &mut Value {
        &mut self.registers[register.0 as usize]
    }

    fn is_declared(&self, register: Register) -> bool {
        !matches!(self.registers[register.0 as usize], Value::Undeclared)
    }

    #[inline(always)]
    fn read(&mut self, register: Register) -> Outcome<Value> {
        match self.slot(register) {
            Value::Undeclared => self.undeclared(register).map(|()| Value::Int(0)),
            Value::Int(number) => Ok(Value::Int(*number)),
            value => Ok(value.clone()),
        }
    }

    #[inline(always)]
    fn write(&mut self, register: Register, value: Value) -> Outcome<()> {
        match self.slot(register) {
            Value::Undeclared => return self.undeclared(register),
            slot => *slot = value,
        }
        Ok(())
    }

    #[cold]
    fn undeclared(&mut self, register: Register) -> Outcome<()> {
        let names = &self.program.names;
        let name = &names[&register];
        let declared = names.iter().filter(|&(&other, _)| self.is_declared(other));
        let hint = match self.hints_left {
            0 => String::new(),
            _ => suggestion(name, declared.map(|(_, name)| name.as_str())),
        };
        self.hints_left = self.hints_left.saturating_sub(1);
        let message = format!("`{name}` has not been declared with `var`{hint}");
        if self.program.tolerates_undeclared {
            self.warn(message)
        } else {
            fault(message)
        }
    }

    fn warn(&mut self, message: String) -> Outcome<()> {
        self.world.host.output.flush()?;
        let warning = self.diagnostic(message);
        (self.world.host.warn)(warning);
        Ok(())
    }

    fn diagnostic(&self, message: String) -> Diagnostic {
        Diagnostic::new(self.program.spans[self.pc - 1], message)
    }

    fn calculate(
        &mut self,
        apply: fn(Operator, Value, &Value) -> Outcome<Value>,
        operator: Operator,
        Operands { to, left, right }: Operands,
    ) -> Outcome<()> {
        if !self.is_declared(to) {
            return self.undeclared(to);
        }
        let (left, right) = (self.read(left)?, self.read(right)?);
        // Dropping the old value first lets `s = s + t` append in place.
        *self.slot(to) = Value::Void;
        *self.slot(to) = apply(operator, left, &right)?;
        Ok(())
    }

    fn holds(&mut self, test: Test) -> Outcome<bool> {
        self.read(test.left)?
            .satisfies(test.relation, &self.read(test.right)?)
    }

    fn jump(&mut self, target: Label) {
        self.pc = target.0 as usize;
    }

    fn jump_past_line(&mut self, register: Register) -> Outcome<()> {
        let index = self.read(register)?;
        if !index.is_integer() {
            return index.unexpected("a label or a line number");
        }
        let Ok(line) = u64::try_from(index.to_i64()?.saturating_add(1)) else {
            return fault(format!("there is no line {index}"));
        };
        let lines = &self.program.lines;
        self.jump(lines[line.min(lines.len() as u64 - 1) as usize]);
        Ok(())
    }

    fn load_arguments(&mut self, registers: &[Register]) -> Outcome<()> {
        for &register in registers {
            let value = self.read(register)?;
            self.arguments.push(value);
        }
        Ok(())
    }

    fn call(&mut self, call: &'p Call<usize>) -> Outcome<()> {
        let procedure = &self.program.procedures[call.callee];
        check_depth(self.calls.len())?;
        self.stack_charge
            .grow(procedure.frame.len() * size_of::<Value>())?;
        self.load_arguments(&call.arguments)?;
        let mut arguments = self.arguments.drain(..);
        for register in &procedure.frame {
            let fresh = arguments.next().unwrap_or(Value::Int(0));
            self.stack.push(mem::replace(
                &mut self.registers[register.0 as usize],
                fresh,
            ));
        }
        drop(arguments);
        self.calls.push((call, self.pc));
        self.jump(procedure.entry);
        Ok(())
    }

    fn return_with(&mut self, register: Register) -> Outcome<()> {
        let result = self.read(register)?;
        let (call, pc) = self.calls.pop().expect("only procedures return");
        let frame = &self.program.procedures[call.callee].frame;
        let saved = self.stack.drain(self.stack.len() - frame.len()..);
        for (register, value) in frame.iter().zip(saved) {
            self.registers[register.0 as usize] = value;
        }
        self.stack_charge.shrink(frame.len() * size_of::<Value>());
        self.pc = pc;
        self.write(call.to, result)
    }

    fn begin_walk(&mut self, walk: &Walk) {
        let Value::Hash(hash) = self.slot(walk.hash) else {
            unreachable!("only hashes are walked")
        };
        let end = hash.borrow().next_serial();
        *self.slot(walk.next) = Value::Int(0);
        *self.slot(walk.end) = Value::Int(end);
    }

    fn walk(&mut self, walk: &Walk, end: Label) -> Outcome<()> {
        let serials = self.read(walk.next)?.to_i64()?..self.read(walk.end)?.to_i64()?;
        let Value::Hash(hash) = self.slot(walk.hash) else {
            unreachable!("only hashes are walked")
        };
        let entry = hash.borrow().first_in(serials)?;
        match entry {
            Some((serial, key, value)) => {
                *self.slot(walk.next) = Value::Int(serial + 1);
                *self.slot(walk.key) = key;
                *self.slot(walk.value) = value;
            }
            None => self.jump(end),
        }
        Ok(())
    }
}

fn check_depth(depth: usize) -> Outcome<()> {
    if depth >= CALL_DEPTH {
        return fault(format!(
            "the recursion is too deep: the limit is {CALL_DEPTH} nested calls"
        ));
    }
    Ok(())
}
