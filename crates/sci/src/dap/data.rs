//! Scopes and the values in them, to open, to work out and to change.

use sci::debugger::{Answer, Assignment, Debugger, Shape, Value};
use sci_format::opcode::VariableKind;
use serde_json::{Value as Json, json};

use super::arguments::Arguments;
use super::wire::Client;

enum Container {
    /// Parameters and temporaries, and a method's `self`.
    Locals,
    Variables(VariableKind),
    Registers,
    Parts(Value),
}

/// What the client can open during one stop, each with its frame. A reference is an index plus one.
#[derive(Default)]
pub struct Data(Vec<(usize, Container)>);

impl Data {
    fn refer(&mut self, frame: usize, container: Container) -> usize {
        self.0.push((frame, container));
        self.0.len()
    }

    fn container(&self, arguments: Arguments) -> Answer<&(usize, Container)> {
        let reference: usize = arguments.needed_number("variablesReference")?;
        let container = self.0.get(reference.wrapping_sub(1));
        container.ok_or_else(|| format!("Nothing has the reference {reference} at this stop."))
    }

    fn members(&self, debugger: &Debugger, arguments: Arguments) -> Answer<(usize, Vec<Value>)> {
        let &(frame, ref container) = self.container(arguments)?;
        let values = match container {
            Container::Locals => {
                let mut values = debugger.variables(frame, VariableKind::Parameter)?;
                values.extend(debugger.variables(frame, VariableKind::Temporary)?);
                if debugger.frame(frame)?.routine.contains("::") {
                    let registers = debugger.registers(frame)?.into_iter();
                    values.extend(registers.filter(|it| it.name == "self"));
                }
                values
            }
            Container::Variables(kind) => debugger.variables(frame, *kind)?,
            Container::Registers => debugger.registers(frame)?,
            Container::Parts(value) => debugger.parts(value),
        };
        Ok((frame, values))
    }

    /// What `name` means: a member of a container or, without one, an expression.
    pub fn named(&self, debugger: &mut Debugger, arguments: Arguments) -> Answer<Value> {
        let name = arguments.needed_text("name")?;
        let reference = arguments.number::<usize>("variablesReference")?;
        if reference.unwrap_or(0) == 0 {
            return debugger.evaluate(arguments.frame()?, name);
        }
        let mut members = self.members(debugger, arguments)?.1.into_iter();
        (members.find(|it| it.name == name)).ok_or_else(|| format!("There is no {name} there."))
    }

    /// With its text as `field`.
    fn show(&mut self, frame: usize, field: &str, value: Value) -> Json {
        let text = match value.is_missing {
            true => format!("{} (not passed)", value.text),
            false => value.text.clone(),
        };
        let reference = match value.shape {
            Shape::Word => 0,
            _ => self.refer(frame, Container::Parts(value)),
        };
        json!({field: text, "variablesReference": reference})
    }

    pub fn scopes(&mut self, debugger: &Debugger, arguments: Arguments) -> Answer<Json> {
        let frame = arguments.frame()?;
        let script = debugger.frame(frame)?.position.script;
        let scopes = [
            ("Locals", Container::Locals),
            ("Script", Container::Variables(VariableKind::Local)),
            ("Globals", Container::Variables(VariableKind::Global)),
            ("Registers", Container::Registers),
        ];
        // The variables of script 0 are the globals.
        let scopes = scopes
            .into_iter()
            .filter(|it| script != 0 || it.0 != "Script");
        let scopes = scopes.map(|(name, container)| {
            let reference = self.refer(frame, container);
            json!({"name": name, "variablesReference": reference, "expensive": false})
        });
        Ok(json!({"scopes": Vec::from_iter(scopes)}))
    }

    pub fn variables(&mut self, debugger: &Debugger, arguments: Arguments) -> Answer<Json> {
        let (start, count) = arguments.page("start", "count")?;
        let (frame, values) = self.members(debugger, arguments)?;
        let variables = values.into_iter().skip(start).take(count).map(|value| {
            let name = value.name.clone();
            let mut shown = self.show(frame, "value", value);
            shown["name"] = name.into();
            shown
        });
        Ok(json!({"variables": Vec::from_iter(variables)}))
    }

    /// Only the console may assign: a hover or a watch changes nothing.
    pub fn evaluate(
        &mut self,
        debugger: &mut Debugger,
        arguments: Arguments,
        client: &Client,
    ) -> Answer<Json> {
        let (frame, text) = (arguments.frame()?, arguments.needed_text("expression")?);
        let may_assign = arguments.text("context")? == Some("repl") && is_assignment(text);
        let value = match debugger.evaluate(frame, text) {
            Err(_) if may_assign => assigned(debugger.assign(frame, text.trim())?, client),
            value => value?,
        };
        Ok(self.show(frame, "result", value))
    }

    pub fn set_variable(
        &mut self,
        debugger: &mut Debugger,
        arguments: Arguments,
        client: &Client,
    ) -> Answer<Json> {
        let &(frame, ref container) = self.container(arguments)?;
        let old = self.named(debugger, arguments)?;
        let text = arguments.needed_text("value")?;
        let word = debugger.evaluate(frame, text)?.word;
        let done = match (container, old.shape) {
            (_, Shape::Array(_)) => return Err("Set an array's elements one by one.".into()),
            (Container::Registers, _) if old.name == "acc" => {
                debugger.assign(frame, &format!("acc = {word}"))?
            }
            _ => debugger.set(&old, word)?,
        };
        Ok(self.show(frame, "value", assigned(done, client)))
    }

    pub fn set_expression(
        &mut self,
        debugger: &mut Debugger,
        arguments: Arguments,
        client: &Client,
    ) -> Answer<Json> {
        let (frame, place) = (arguments.frame()?, arguments.needed_text("expression")?);
        let text = format!("{place} = {}", arguments.needed_text("value")?);
        Ok(self.show(
            frame,
            "value",
            assigned(debugger.assign(frame, &text)?, client),
        ))
    }
}

/// Whether there is an `=` that is no part of a comparison.
fn is_assignment(text: &str) -> bool {
    text.split(|it| !"=<>!".contains(it)).any(|it| it == "=")
}

fn assigned(done: Assignment, client: &Client) -> Value {
    if done.accumulator_may_be_stale {
        let note = "note: the next instructions may use a copy of the old value; set acc too";
        client.tell("console", note);
    }
    done.value
}
