//! The subjects of `info`.

use sci_format::opcode::VariableKind;

use super::scope::Scope;
use super::values::{self, Style};
use super::{Answer, Debugger, Output, Target, first_word};
use crate::machine::{Base, SIERRA_HEADER};

pub const SUBJECTS: [&str; 7] = [
    "locals",
    "globals",
    "objects",
    "scripts",
    "breakpoints",
    "heap",
    "registers",
];

pub fn show(debugger: &mut Debugger, target: &mut Target, text: &str) -> Answer {
    let (word, filter) = first_word(text);
    let word = match word {
        "args" => "locals",
        "watchpoints" => "breakpoints",
        word => word,
    };
    let subject = SUBJECTS
        .into_iter()
        .find(|it| !word.is_empty() && it.starts_with(word));
    let (scope, out) = (target.scope(debugger.frame), &mut debugger.out);
    let before = out.0.len();
    match subject {
        Some("locals") => locals(&scope, out),
        Some("globals") => variables(&scope, VariableKind::Global, "", filter, out),
        Some("objects") => objects(&scope, filter, out),
        Some("scripts") => scripts(&scope, out),
        Some("breakpoints") => debugger.points.list(out),
        Some("heap") => out.line(target.heap.report(target.machine, target.catalog)),
        Some("registers") => registers(&scope, out),
        _ => return Err(format!("info shows one of: {}.", SUBJECTS.join(", "))),
    }
    if out.0.len() == before {
        out.line("There are none.");
    }
    Ok(())
}

fn contains(name: &str, part: &str) -> bool {
    name.to_lowercase().contains(&part.to_lowercase())
}

fn variables(scope: &Scope, kind: VariableKind, label: &str, filter: &str, out: &mut Output) {
    for variable in (scope.variables(kind).iter()).filter(|it| contains(&it.name, filter)) {
        let value = values::show(
            scope.machine,
            scope.variable(kind, variable),
            Style::Natural,
        );
        let is_missing = kind == VariableKind::Parameter && variable.index > scope.argc();
        let remark = if is_missing { ", not passed" } else { "" };
        out.line(format!("{label}{} = {value}{remark}", variable.name));
    }
}

fn locals(scope: &Scope, out: &mut Output) {
    variables(scope, VariableKind::Parameter, "parameter ", "", out);
    variables(scope, VariableKind::Temporary, "temporary ", "", out);
    variables(scope, VariableKind::Local, "local     ", "", out);
}

fn objects(scope: &Scope, filter: &str, out: &mut Output) {
    let machine = scope.machine;
    for object in machine.objects() {
        let (name, species) = (machine.object_name(object), machine.memory.word(object));
        let kind = match species == object {
            true => "a class".into(),
            false => format!("of {}", machine.object_name(species)),
        };
        if let Some(image) = machine
            .script_of(object)
            .filter(|_| contains(&name, filter))
        {
            out.line(format!(
                "${object:04x}  script.{:03}  {name}, {kind}",
                image.number
            ));
        }
    }
}

fn scripts(scope: &Scope, out: &mut Output) {
    for loaded in scope.machine.loaded_scripts() {
        let (number, base) = (loaded.image.number, loaded.base);
        let size = scope
            .machine
            .heap
            .block(base)
            .map_or(0, |it| usize::from(it.size) + SIERRA_HEADER);
        let source = match scope.catalog.script(number) {
            Ok(script) if script.has_lines() => script.file_name(0).into(),
            Ok(script) => script
                .problem
                .clone()
                .unwrap_or("no debug information".into()),
            Err(fault) => fault.cause().to_string(),
        };
        out.line(format!(
            "script.{number:03} at ${base:04x}  {size:>5} bytes  {source}"
        ));
    }
}

fn registers(scope: &Scope, out: &mut Output) {
    let (machine, frame) = (scope.machine, scope.frame());
    out.line(format!(
        "acc = {}",
        values::describe(machine, machine.accumulator)
    ));
    out.line(format!(
        "self = {}",
        values::describe(machine, frame.base(Base::Object))
    ));
    out.line(format!(
        "stack = [{}]",
        values::briefs(machine, &machine.operands(frame))
    ));
}
