//! SCHIZA: a C-like language of ints, byte strings, hashes and procs.
//!
//! Syntax and names are checked before the run. Types are checked during it, since a proc may
//! return either; no check is emitted where the type is known to be right.

mod expression;
mod lexer;
mod parser;
mod place;
mod statement;
mod tree;

use super::{Parsed, error};
use crate::Source;
use crate::builder::Builder;
use crate::error::suggestion;
use crate::runtime::Value;
use crate::runtime::program::{Instruction, Label, Program, Register};
use std::collections::HashMap;
use tree::{Name, Procedure, Statement, Storage, Type};

#[derive(Clone, Copy)]
struct Variable {
    register: Register,
    storage: Storage,
}

/// Where `break` and `continue` go.
#[derive(Clone, Copy)]
struct Exits {
    end: Label,
    next: Label,
}

/// How a proc sees the `$key` and `$val` of a walk in one of its callers.
#[derive(Clone, Copy)]
struct CallersWalk {
    running: Register,
    key: Register,
    value: Register,
}

struct Compiler<'a> {
    code: Builder,
    /// Each proc with its index.
    procedures: HashMap<&'a str, (usize, &'a Procedure<'a>)>,
    /// The globals, then each open block.
    scopes: Vec<HashMap<&'a str, Variable>>,
    loops: Vec<Exits>,
    /// In a proc, the register for the value of its last expression statement.
    last_value: Option<Register>,
    callers_walk: CallersWalk,
    void: Register,
    empty_string: Register,
}

pub(crate) fn compile(source: &Source) -> Parsed<Program> {
    let script = parser::parse(source)?;
    let mut compiler = Compiler::new(&script.procedures)?;
    let (setup, start) = (compiler.code.label(), compiler.code.label());
    compiler.code.jump(setup);
    compiler.code.place(start);
    for statement in &script.statements {
        compiler.statement(statement, false)?;
    }
    compiler.code.emit(Instruction::Halt);

    // A proc may use a global before the run reaches its declaration.
    compiler.code.place(setup);
    for variable in compiler.scopes[0].clone().into_values() {
        compiler.reset(variable);
    }
    compiler.code.jump(start);
    compiler.code.end_frame();

    for procedure in &script.procedures {
        compiler.procedure(procedure)?;
    }
    Ok(compiler.code.finish())
}

impl<'a> Compiler<'a> {
    fn new(definitions: &'a [Procedure<'a>]) -> Parsed<Self> {
        let mut procedures = HashMap::new();
        for (index, procedure) in definitions.iter().enumerate() {
            let Name { text, span } = procedure.name;
            if procedures.insert(text, (index, procedure)).is_some() {
                return error(span, format!("there already is a proc `{text}`"));
            }
        }
        let mut code = Builder::default();
        let [running, key, value] = [(); 3].map(|()| code.register(Value::Int(0)));
        Ok(Compiler {
            procedures,
            scopes: vec![HashMap::new()],
            loops: Vec::new(),
            last_value: None,
            callers_walk: CallersWalk {
                running,
                key,
                value,
            },
            void: code.register(Value::Void),
            empty_string: code.bytes(""),
            code,
        })
    }

    fn procedure(&mut self, procedure: &'a Procedure<'a>) -> Parsed<()> {
        let entry = self.code.here();
        self.scopes.push(HashMap::new());
        for &(kind, name) in &procedure.parameters {
            let register = self.code.temporary();
            self.bind(
                name,
                Variable {
                    register,
                    storage: Storage::Scalar(kind),
                },
            )?;
        }
        let last_value = self.code.temporary();
        self.last_value = Some(last_value);
        // No run falls off the end without passing this one, so earlier values cannot be the last.
        let sets_value = |statement: &Statement| {
            matches!(statement, Statement::Expression(_) | Statement::Return(..))
        };
        let settled = procedure.body.iter().rposition(sets_value);
        if settled.is_none() {
            self.code.copy(last_value, self.void);
        }
        for (index, statement) in procedure.body.iter().enumerate() {
            self.statement(statement, Some(index) >= settled)?;
        }
        self.code.emit(Instruction::Return(last_value));
        self.scopes.pop();
        self.code.end_procedure(entry);
        Ok(())
    }

    fn bind(&mut self, name: Name<'a>, variable: Variable) -> Parsed<()> {
        let scope = self.scopes.last_mut().expect("the global scope stays");
        match scope.insert(name.text, variable) {
            Some(_) => error(
                name.span,
                format!("`{}` is already declared in this block", name.text),
            ),
            None => Ok(()),
        }
    }

    fn find(&self, name: &str) -> Option<Variable> {
        self.scopes
            .iter()
            .rev()
            .find_map(|scope| scope.get(name))
            .copied()
    }

    fn variable(&self, Name { text, span }: Name) -> Parsed<Variable> {
        match self.find(text) {
            Some(variable) => Ok(variable),
            None if matches!(text, "$key" | "$val") => error(span, outside_walk(text)),
            None => {
                let hint = suggestion(text, self.scopes.iter().flat_map(HashMap::keys).copied());
                error(span, format!("`{text}` is not declared{hint}"))
            }
        }
    }

    /// The constant that variables of a type start as.
    fn initial(&mut self, kind: Type) -> Register {
        match kind {
            Type::Int => self.code.integer(0),
            Type::String => self.empty_string,
        }
    }
}

fn outside_walk(name: &str) -> String {
    format!("`{name}` exists only during a `walk`")
}
