//! What the front ends assemble a program with: registers, constants and labels.

use crate::runtime::program::{
    Call, Function, Instruction, Label, Operands, Operator, Procedure, Program, Register, Relation,
    Test,
};
use crate::runtime::{Bytes, Value};
use crate::{Diagnostic, Span};
use std::collections::HashMap;

#[derive(Default)]
pub struct Builder {
    /// The source of the instructions that are emitted next.
    pub span: Span,
    program: Program,
    addresses: Vec<Option<u32>>,
    integers: HashMap<i64, Register>,
    variables: HashMap<String, Register>,
    /// The temporaries of the current procedure, of which the first `in_use` are taken.
    temporaries: Vec<Register>,
    in_use: usize,
}

/// The temporaries that were taken at some point. Releasing it frees those taken since.
#[derive(Clone, Copy)]
pub struct Mark(usize);

impl Builder {
    pub fn tolerate_undeclared(&mut self) {
        self.program.tolerates_undeclared = true;
    }

    /// A new register that starts with `value`.
    pub fn register(&mut self, value: Value) -> Register {
        self.program.registers.push(value);
        Register(self.program.registers.len() as u32 - 1)
    }

    pub fn integer(&mut self, value: i64) -> Register {
        if let Some(&register) = self.integers.get(&value) {
            return register;
        }
        let register = self.register(Value::Int(value));
        self.integers.insert(value, register);
        register
    }

    pub fn bytes(&mut self, bytes: impl Into<Vec<u8>>) -> Register {
        self.register(Bytes::literal(bytes.into()))
    }

    /// The register of a global variable that the program declares as it runs.
    pub fn variable(&mut self, name: &str) -> Register {
        if let Some(&register) = self.variables.get(name) {
            return register;
        }
        let register = self.register(Value::Undeclared);
        self.variables.insert(name.to_owned(), register);
        self.program.names.insert(register, name.to_owned());
        register
    }

    /// Makes a variable exist from the start.
    pub fn predeclare(&mut self, name: &str, value: Value) {
        let register = self.variable(name);
        self.program.registers[register.0 as usize] = value;
    }

    pub fn temporary(&mut self) -> Register {
        if self.in_use == self.temporaries.len() {
            let register = self.register(Value::Int(0));
            self.temporaries.push(register);
        }
        self.in_use += 1;
        self.temporaries[self.in_use - 1]
    }

    pub fn mark(&self) -> Mark {
        Mark(self.in_use)
    }

    pub fn release(&mut self, mark: Mark) {
        self.in_use = mark.0;
    }

    /// Gives the code that follows a fresh set of temporaries, and returns the old one.
    pub fn end_frame(&mut self) -> Vec<Register> {
        self.in_use = 0;
        self.program.frames.push(self.temporaries.clone());
        std::mem::take(&mut self.temporaries)
    }

    /// Ends the next procedure in the order of their indexes. Its frame is its temporaries.
    pub fn end_procedure(&mut self, entry: Label) {
        let frame = self.end_frame();
        self.program.procedures.push(Procedure { entry, frame });
    }

    pub fn set_lines(&mut self, lines: Vec<Label>) {
        self.program.lines = lines;
    }

    pub fn label(&mut self) -> Label {
        self.addresses.push(None);
        Label(self.addresses.len() as u32 - 1)
    }

    /// Makes `label` stand for the next instruction.
    pub fn place(&mut self, label: Label) {
        self.addresses[label.0 as usize] = Some(self.program.code.len() as u32);
    }

    pub fn here(&mut self) -> Label {
        let label = self.label();
        self.place(label);
        label
    }

    pub fn emit(&mut self, instruction: Instruction) {
        if let Instruction::Put(_) | Instruction::Call(_) = instruction {
            let in_use = (self.program.frames.len(), self.in_use);
            self.program.in_use.insert(self.program.code.len(), in_use);
        }
        self.program.code.push(instruction);
        self.program.spans.push(self.span);
    }

    pub fn copy(&mut self, to: Register, from: Register) {
        self.emit(Instruction::Move { to, from });
    }

    pub fn wrapping(&mut self, to: Register, left: Register, operator: Operator, right: Register) {
        self.emit(Instruction::Wrapping(
            operator,
            Operands { to, left, right },
        ));
    }

    pub fn exact(&mut self, to: Register, left: Register, operator: Operator, right: Register) {
        self.emit(Instruction::Exact(operator, Operands { to, left, right }));
    }

    pub fn jump(&mut self, target: Label) {
        self.emit(Instruction::Jump(target));
    }

    pub fn jump_if(&mut self, register: Register, when: bool, target: Label) {
        self.emit(Instruction::JumpIf {
            register,
            when,
            target,
        });
    }

    pub fn branch(&mut self, left: Register, relation: Relation, right: Register, target: Label) {
        self.emit(Instruction::Branch(
            Test {
                relation,
                left,
                right,
            },
            target,
        ));
    }

    /// A test that always holds.
    pub fn always(&mut self) -> Test {
        let zero = self.integer(0);
        Test {
            relation: Relation::EQUAL,
            left: zero,
            right: zero,
        }
    }

    pub fn native(&mut self, to: Register, callee: Function, arguments: &[Register]) {
        let arguments = arguments.to_vec();
        self.emit(Instruction::Native(Box::new(Call {
            callee,
            arguments,
            to,
        })));
    }

    /// Calls a library function for its effect alone.
    pub fn perform(&mut self, callee: Function, arguments: &[Register]) {
        let mark = self.mark();
        let ignored = self.temporary();
        self.native(ignored, callee, arguments);
        self.release(mark);
    }

    /// Emits an error that is reported if the run gets here.
    pub fn fail(&mut self, error: Diagnostic) {
        self.span = error.span;
        self.emit(Instruction::Fail(error.message.into()));
    }

    pub fn finish(mut self) -> Program {
        self.emit(Instruction::Halt);
        self.end_frame();
        let Program {
            code,
            procedures,
            lines,
            ..
        } = &mut self.program;
        let targets = code.iter_mut().filter_map(Instruction::target_mut);
        let entries = procedures.iter_mut().map(|procedure| &mut procedure.entry);
        for label in targets.chain(entries).chain(lines) {
            label.0 = self.addresses[label.0 as usize].expect("every used label is placed");
        }
        self.program
    }
}
