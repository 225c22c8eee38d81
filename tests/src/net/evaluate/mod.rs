//! Runs source directly, as the language reference describes it. It shares no code with the
//! compiler or the machine, and it refuses a program whose result the language leaves open.

mod calls;
mod control;
mod declare;
mod expand;
mod expression;
mod kernel;
mod value;

use std::cell::Cell;

use super::tree::Node;
use declare::{Declarations, Routine};
use value::{Exit, Flow, Place, Value, required, undefined};

/// Forms evaluated in one run. It ends endless loops and keeps each program cheap.
const MAX_STEPS: usize = 20_000;

const GLOBALS: usize = 0;

/// An object as it exists at run time: a declared one, or a clone.
#[derive(Clone)]
struct Instance<'a> {
    declaration: usize,
    names: Vec<&'a str>,
    block: usize,
    /// Its script was disposed of.
    is_stale: bool,
}

/// One running procedure or method.
struct Frame<'a> {
    routine: &'a Routine<'a>,
    /// `argc`, then the arguments.
    parameters: usize,
    temporaries: usize,
    /// `self`, and the declaration that holds the method.
    receiver: Option<(usize, usize)>,
}

struct Evaluator<'a> {
    program: &'a Declarations<'a>,
    sierra: bool,
    blocks: Vec<Vec<Value<'a>>>,
    /// The block of each script's locals.
    locals: Vec<usize>,
    instances: Vec<Instance<'a>>,
    /// The instance that each declared object now is.
    declared: Vec<usize>,
    /// The script of each running routine.
    running: Vec<usize>,
    /// Whether Sierra's interpreter would give the running routine the locals of another script.
    has_foreign_locals: bool,
    used_foreign_locals: Cell<bool>,
    steps: usize,
    output: String,
}

pub struct Evaluated {
    pub output: String,
    /// False if an inherited method used a local on an object of another script.
    pub suits_dos: bool,
}

/// What the program does, or why that is not defined.
pub fn evaluate(files: &[(String, Vec<Node>)], sierra: bool) -> Result<Evaluated, String> {
    let mut scripts = Vec::new();
    for (name, forms) in files {
        if let Some(name) = name.strip_suffix(".sc") {
            let forms = expand::Expander::expand(files, forms).ok_or("bad define or include")?;
            scripts.push((name, forms));
        }
    }
    let mut program = Declarations::default();
    for (name, forms) in &scripts {
        program.add_script(name, forms).map_err(explain)?;
    }
    Evaluator::run(&program, sierra).map_err(explain)
}

fn explain(exit: Exit) -> String {
    match exit {
        Exit::Undefined(reason) => reason,
        _ => "a jump out of a routine".to_owned(),
    }
}

impl<'a> Evaluator<'a> {
    fn run(program: &'a Declarations<'a>, sierra: bool) -> Flow<'a, Evaluated> {
        let mut evaluator = Evaluator {
            program,
            sierra,
            blocks: vec![program.globals.values.clone()],
            locals: vec![0; program.scripts.len()],
            instances: Vec::new(),
            declared: vec![0; program.objects.len()],
            running: Vec::new(),
            has_foreign_locals: false,
            used_foreign_locals: Cell::new(false),
            steps: 0,
            output: String::new(),
        };
        (0..program.scripts.len()).for_each(|script| evaluator.load(script));
        let main = evaluator.exported_procedure(0, 0)?;
        evaluator.invoke(main, None, Vec::new())?;
        Ok(Evaluated {
            output: evaluator.output,
            suits_dos: !evaluator.used_foreign_locals.get(),
        })
    }

    /// Gives a script's locals and objects their first values.
    fn load(&mut self, script: usize) {
        let program = self.program;
        self.locals[script] = self.new_block(program.scripts[script].locals.values.clone());
        for declaration in 0..program.objects.len() {
            if program.objects[declaration].script != script {
                continue;
            }
            // The nearest value of a property comes first, and so is the one found.
            let (names, values) = (program.ancestry(declaration))
                .flat_map(|object| program.objects[object].properties.iter().copied())
                .unzip();
            let block = self.new_block(values);
            self.declared[declaration] = self.instances.len();
            self.instances.push(Instance {
                declaration,
                names,
                block,
                is_stale: false,
            });
        }
    }

    fn new_block(&mut self, values: Vec<Value<'a>>) -> usize {
        self.blocks.push(values);
        self.blocks.len() - 1
    }

    fn step(&mut self) -> Flow<'a, ()> {
        self.steps += 1;
        if self.steps > MAX_STEPS {
            return undefined("too many steps");
        }
        Ok(())
    }

    fn slot(&mut self, place: Place) -> Flow<'a, &mut Value<'a>> {
        let slot = self.blocks[place.block].get_mut(place.index);
        required(slot, "variable at that index")
    }

    fn property(&self, instance: usize, name: &str) -> Option<Place> {
        let Instance { names, block, .. } = &self.instances[instance];
        let index = names.iter().position(|&property| property == name)?;
        let block = *block;
        Some(Place { block, index })
    }

    fn variable(&self, name: &str, frame: &Frame<'a>) -> Option<Place> {
        let routine = frame.routine;
        let at = |block, index: Option<usize>| index.map(|index| Place { block, index });
        let parameter = match name {
            "argc" => Some(0),
            _ => routine.parameters.index_of(name).map(|index| index + 1),
        };
        let locals = &self.program.scripts[routine.script].locals;
        let local = || {
            let index = locals.index_of(name)?;
            self.used_foreign_locals
                .set(self.used_foreign_locals.get() || self.has_foreign_locals);
            at(self.locals[routine.script], Some(index))
        };
        at(frame.parameters, parameter)
            .or_else(|| at(frame.temporaries, routine.temporaries.index_of(name)))
            .or_else(local)
            .or_else(|| at(GLOBALS, self.program.globals.index_of(name)))
    }

    /// A class of any script, or an instance of this one.
    fn object_named(&self, name: &str, script: usize) -> Option<Value<'a>> {
        let declaration = (self.program.objects.iter())
            .position(|it| it.name == name && (it.is_class || it.script == script))?;
        Some(Value::Object(self.declared[declaration]))
    }

    fn live_object(&self, value: Value<'a>) -> Flow<'a, usize> {
        match value {
            Value::Object(instance) if !self.instances[instance].is_stale => Ok(instance),
            _ => undefined("not an object"),
        }
    }
}
