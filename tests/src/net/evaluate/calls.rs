//! Procedure calls and sends.

use super::control::without_jumps;
use super::declare::{Routine, word};
use super::value::{Exit, Flow, Value, required, undefined};
use super::{Evaluator, Frame};
use crate::net::tree::Node;

/// With `MAX_ARGUMENTS`, this keeps a program well inside the machine's stack.
const MAX_CALL_DEPTH: usize = 16;
const MAX_ARGUMENTS: usize = 24;

impl<'a> Evaluator<'a> {
    pub(super) fn call_or_send(
        &mut self,
        head: &'a Node,
        operands: &'a [Node],
        frame: &Frame<'a>,
    ) -> Flow<'a> {
        if operands.first().and_then(selector_name).is_some() {
            return self.send(head, operands, frame);
        }
        let name = word(head)?;
        let mut passed_on = Vec::new();
        let arguments = self.arguments(operands, frame, &mut passed_on)?;
        self.check_unchanged(&passed_on, frame)?;
        match self.procedure(name, frame.routine.script) {
            Some(routine) => self.invoke(routine, None, arguments),
            None => self.kernel_call(name, &arguments),
        }
    }

    fn procedure(&self, name: &str, script: usize) -> Option<&'a Routine<'a>> {
        let scripts = &self.program.scripts;
        let own = &scripts[script];
        if let Some(&(number, entry)) = own.externs.get(name) {
            return self.exported_procedure(number, entry).ok();
        }
        let used = scripts.iter().filter(|other| {
            own.uses.contains(&other.name) && other.exports.iter().any(|export| export.0 == name)
        });
        std::iter::once(own)
            .chain(used)
            .find_map(|script| script.procedures.get(name))
    }

    pub(super) fn script_numbered(&self, number: i16) -> Flow<'a, usize> {
        let scripts = &self.program.scripts;
        required(scripts.iter().position(|it| it.number == number), "script")
    }

    pub(super) fn export(&self, number: i16, entry: i16) -> Flow<'a, (usize, &'a str)> {
        let script = self.script_numbered(number)?;
        let exports = &self.program.scripts[script].exports;
        let export = required(exports.iter().find(|it| it.1 == entry), "export")?;
        Ok((script, export.0))
    }

    pub(super) fn exported_procedure(&self, number: i16, entry: i16) -> Flow<'a, &'a Routine<'a>> {
        let (script, name) = self.export(number, entry)?;
        required(self.program.scripts[script].procedures.get(name), name)
    }

    /// `passed_on` gets the values that `&rest` stood for.
    fn arguments(
        &mut self,
        nodes: &'a [Node],
        frame: &Frame<'a>,
        passed_on: &mut Vec<Vec<Value<'a>>>,
    ) -> Flow<'a, Vec<Value<'a>>> {
        let named = &frame.routine.parameters;
        let mut values = Vec::new();
        for node in nodes.iter().filter(|node| !node.is(",")) {
            let skipped = match node.form() {
                Some(("&rest", [first])) => required(named.index_of(word(first)?), "parameter")?,
                _ if node.is("&rest") => named.values.len(),
                _ => {
                    values.push(self.value(node, frame)?);
                    continue;
                }
            };
            let rest = self.blocks[frame.parameters]
                .get(1 + skipped..)
                .unwrap_or_default();
            values.extend(rest);
            passed_on.push(rest.to_vec());
        }
        Ok(values)
    }

    fn check_unchanged(&self, passed_on: &[Vec<Value<'a>>], frame: &Frame<'a>) -> Flow<'a, ()> {
        if passed_on
            .iter()
            .all(|rest| self.blocks[frame.parameters].ends_with(rest))
        {
            return Ok(());
        }
        undefined("a parameter changed after &rest and before its call")
    }

    pub(super) fn invoke(
        &mut self,
        routine: &'a Routine<'a>,
        receiver: Option<(usize, usize)>,
        mut arguments: Vec<Value<'a>>,
    ) -> Flow<'a> {
        if self.running.len() == MAX_CALL_DEPTH || arguments.len() > MAX_ARGUMENTS {
            return undefined("too much on the stack");
        }
        arguments.insert(0, Value::Number(arguments.len() as i16));
        let frame = Frame {
            routine,
            parameters: self.new_block(arguments),
            temporaries: self.new_block(routine.temporaries.values.clone()),
            receiver,
        };
        let had_foreign_locals = self.has_foreign_locals;
        self.has_foreign_locals = match receiver {
            Some((object, _)) => {
                self.program.objects[self.instances[object].declaration].script != routine.script
            }
            None => had_foreign_locals && self.running.last() == Some(&routine.script),
        };
        self.running.push(routine.script);
        let result = self.body(routine.body, Value::Unspecified, &frame);
        self.running.pop();
        self.has_foreign_locals = had_foreign_locals;
        match result {
            Err(Exit::Return(value)) => Ok(value),
            other => without_jumps(other),
        }
    }

    /// All the arguments, then the receiver, then each message in turn.
    fn send(&mut self, target: &'a Node, items: &'a [Node], frame: &Frame<'a>) -> Flow<'a> {
        let (mut messages, mut passed_on) = (Vec::new(), Vec::new());
        for message in items.chunk_by(|_, next| selector_name(next).is_none()) {
            let name = required(selector_name(&message[0]), "selector")?;
            let selector = match self.variable(name, frame) {
                Some(place) => *self.slot(place)?,
                None => Value::Selector(name),
            };
            messages.push((
                selector,
                self.arguments(&message[1..], frame, &mut passed_on)?,
            ));
        }
        let (receiver, class) = if target.is("super") {
            let (receiver, holder) = required(frame.receiver, "self")?;
            (
                receiver,
                required(self.program.superclass(holder), "super")?,
            )
        } else {
            let receiver = self.value(target, frame)?;
            let receiver = self.live_object(receiver)?;
            (receiver, self.instances[receiver].declaration)
        };
        self.check_unchanged(&passed_on, frame)?;
        let mut result = Value::Unspecified;
        for (selector, arguments) in messages {
            let Value::Selector(selector) = selector else {
                return undefined("not a selector");
            };
            result = self.deliver(receiver, class, target.is("super"), selector, arguments)?;
        }
        Ok(result)
    }

    fn deliver(
        &mut self,
        receiver: usize,
        class: usize,
        is_super: bool,
        selector: &str,
        arguments: Vec<Value<'a>>,
    ) -> Flow<'a> {
        let owner = if is_super {
            self.declared[class]
        } else {
            receiver
        };
        let Some(place) = self.property(owner, selector) else {
            let (holder, method) = required(self.method(class, selector), selector)?;
            return self.invoke(method, Some((receiver, holder)), arguments);
        };
        match arguments[..] {
            [] => self.slot(place).copied(),
            [value] => {
                *self.slot(place)? = value;
                Ok(Value::Unspecified)
            }
            _ => undefined("several values for a property"),
        }
    }

    pub(super) fn method(&self, class: usize, selector: &str) -> Option<(usize, &'a Routine<'a>)> {
        let program = self.program;
        (program.ancestry(class))
            .find_map(|holder| Some((holder, program.objects[holder].methods.get(selector)?)))
    }
}

fn selector_name(node: &Node) -> Option<&str> {
    let word = node.word().filter(|word| !word.starts_with(['#', '`']))?;
    word.strip_suffix([':', '?'])
}
