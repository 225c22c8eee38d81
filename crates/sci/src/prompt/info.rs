//! The subjects of `info`.

use sci_format::opcode::VariableKind;

use super::{Prompt, first_word};
use crate::debugger::{Answer, Style};

pub const SUBJECTS: [&str; 7] = [
    "locals",
    "globals",
    "objects",
    "scripts",
    "breakpoints",
    "heap",
    "registers",
];

pub fn show(prompt: &mut Prompt, text: &str) -> Answer {
    let (word, filter) = first_word(text);
    let word = match word {
        "args" => "locals",
        "watchpoints" => "breakpoints",
        word => word,
    };
    let subject = SUBJECTS
        .into_iter()
        .find(|it| !word.is_empty() && it.starts_with(word));
    let before = prompt.out.0.len();
    match subject {
        Some("locals") => {
            prompt.variables(VariableKind::Parameter, "parameter ", "")?;
            prompt.variables(VariableKind::Temporary, "temporary ", "")?;
            prompt.variables(VariableKind::Local, "local     ", "")?;
        }
        Some("globals") => prompt.variables(VariableKind::Global, "", filter)?,
        Some("objects") => prompt.objects(filter),
        Some("scripts") => prompt.scripts(),
        Some("breakpoints") => prompt.list_points(),
        Some("heap") => prompt.out.line(prompt.debugger.heap_report()),
        Some("registers") => prompt.registers()?,
        _ => return Err(format!("info shows one of: {}.", SUBJECTS.join(", "))),
    }
    if prompt.out.0.len() == before {
        prompt.out.line("There are none.");
    }
    Ok(())
}

fn contains(name: &str, part: &str) -> bool {
    name.to_lowercase().contains(&part.to_lowercase())
}

impl Prompt<'_> {
    fn variables(&mut self, kind: VariableKind, label: &str, filter: &str) -> Answer {
        let all = self.debugger.variables(self.frame, kind)?;
        for it in all.iter().filter(|it| contains(&it.name, filter)) {
            let remark = if it.is_missing { ", not passed" } else { "" };
            (self.out).line(format!("{label}{} = {}{remark}", it.name, it.text));
        }
        Ok(())
    }

    fn objects(&mut self, filter: &str) {
        let machine = self.debugger.machine();
        for object in machine.objects() {
            let (name, species) = (machine.object_name(object), machine.memory.word(object));
            let kind = match species == object {
                true => "a class".into(),
                false => format!("of {}", machine.object_name(species)),
            };
            if let Some(image) = (machine.script_of(object)).filter(|_| contains(&name, filter)) {
                let script = image.number;
                (self.out).line(format!("${object:04x}  script.{script:03}  {name}, {kind}"));
            }
        }
    }

    fn scripts(&mut self) {
        for script in self.debugger.loaded_scripts() {
            let (Ok(source) | Err(source)) = script.source;
            self.out.line(format!(
                "script.{:03} at ${:04x}  {:>5} bytes  {source}",
                script.number, script.address, script.size
            ));
        }
    }

    fn registers(&mut self) -> Answer {
        for register in self.debugger.registers(self.frame)? {
            (self.out).line(format!("{} = {}", register.name, register.text));
        }
        let operands = self.debugger.operands(self.frame)?;
        let operands = operands
            .iter()
            .map(|it| self.debugger.show(it, Style::Brief));
        (self.out).line(format!("stack = [{}]", Vec::from_iter(operands).join(" ")));
        Ok(())
    }
}
