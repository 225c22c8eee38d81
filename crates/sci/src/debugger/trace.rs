//! Tells of messages, kernel calls and tried word-strings as they happen.

use std::borrow::BorrowMut;

use super::engine::Target;
use super::{Answer, Debugger, Position, Traced, suggestion, values};
use crate::Machine;
use crate::machine::Delivery;

/// What can be traced.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Subject {
    /// Its names are of objects or selectors.
    Sends,
    Kernel,
    /// Sentences, and the word-strings that are tried on them. It takes no names.
    Said,
}

/// `None` is off; an empty list lets every name through.
#[derive(Default)]
struct Filter(Option<Vec<String>>);

impl Filter {
    fn is_on(&self) -> bool {
        self.0.is_some()
    }

    fn passes(&self, names: &[&str]) -> bool {
        let is_named = |it: &String| names.contains(&it.as_str());
        (self.0.as_ref()).is_some_and(|wanted| wanted.is_empty() || wanted.iter().any(is_named))
    }
}

/// What to tell of a kernel call once it has returned.
#[derive(Default)]
struct Waiting {
    /// Its depth and its text, but for the result.
    call: Option<(usize, String)>,
    /// The player's line.
    parse: Option<String>,
    said: Option<(String, Position)>,
}

#[derive(Default)]
pub struct Trace {
    sends: Filter,
    kernel: Filter,
    said: Filter,
    /// One for each running kernel call.
    waiting: Vec<Waiting>,
}

impl<M: BorrowMut<Machine>> Debugger<M> {
    /// `None` ends the trace. Any names limit it to those.
    pub fn trace(&mut self, subject: Subject, mut names: Option<Vec<String>>) -> Answer {
        let known = self.with_target(|target| target.catalog.kernel_names());
        let unknown = names.iter().flatten().find(|it| !known.contains(it));
        match (subject, unknown) {
            (Subject::Kernel, Some(name)) => {
                let hint = suggestion(name, known);
                return Err(format!("There is no kernel call {name}.{hint}"));
            }
            (Subject::Said, _) => names.iter_mut().for_each(Vec::clear),
            _ => {}
        }
        *self.engine().trace.filter(subject) = Filter(names);
        Ok(())
    }

    /// What [`Self::trace`] has set.
    pub fn traced(&self, subject: Subject) -> Option<Vec<String>> {
        self.engine().trace.filter(subject).0.clone()
    }
}

impl Trace {
    fn filter(&mut self, subject: Subject) -> &mut Filter {
        match subject {
            Subject::Sends => &mut self.sends,
            Subject::Kernel => &mut self.kernel,
            Subject::Said => &mut self.said,
        }
    }

    pub fn message(&self, machine: &Machine, depth: usize, message: &Delivery) -> Option<Traced> {
        if !self.sends.is_on() {
            return None;
        }
        let receiver = machine.object_name(message.receiver);
        let selector = machine.selector_name(message.selector);
        if !(self.sends).passes(&[receiver.trim_start_matches("a clone of "), &selector]) {
            return None;
        }
        let arguments = values::briefs(machine, &machine.words(message.arguments.clone()));
        let to = if message.is_super { ", as super," } else { "" };
        let value = machine.try_get(message.receiver, message.selector);
        let text = match value.filter(|_| message.is_property && arguments.is_empty()) {
            Some(value) => format!(
                "({receiver}{to} {selector}?) -> {}",
                values::brief(machine, value)
            ),
            None if arguments.is_empty() => format!("({receiver}{to} {selector}:)"),
            None => format!("({receiver}{to} {selector}: {arguments})"),
        };
        Some(Traced::Send { depth, text })
    }

    /// A call of no value is told of at once.
    pub fn before_kernel_call(&mut self, target: Target, number: u16) -> Option<Traced> {
        let (mut waiting, mut traced) = (Waiting::default(), None);
        if self.kernel.is_on() || self.said.is_on() {
            let (machine, name) = (target.machine, target.catalog.kernel_name(number));
            let arguments = target.innermost().kernel_arguments().unwrap_or_default();
            if self.kernel.passes(&[&name]) {
                let depth = target.calls.stack.len();
                let text = values::call(machine, &name, &arguments);
                match machine.binding(number) {
                    Some(call) if call.gives_value() => waiting.call = Some((depth, text)),
                    _ => traced = Some(Traced::Kernel { depth, text }),
                }
            }
            let (first, call) = (
                arguments.first().copied().unwrap_or(0),
                target.calls.current(),
            );
            if self.said.is_on() && name == "Parse" {
                waiting.parse = Some(machine.code_page().decode(machine.memory.string(first)));
            } else if self.said.is_on() && name == "Said" && machine.sentence_is_unclaimed() {
                let at = Position::new(&call.script, call.spot);
                waiting.said = Some((machine.describe_word_string(first), at));
            }
        }
        self.waiting.push(waiting);
        traced
    }

    /// A call that faults, restarts or restores has not `returned`.
    pub fn after_kernel_call(
        &mut self,
        machine: &Machine,
        returned: bool,
    ) -> impl Iterator<Item = Traced> + use<> {
        let Waiting { call, parse, said } = self.waiting.pop().unwrap_or_default();
        let result = machine.accumulator;
        let call = call.map(|(depth, mut text)| {
            if returned {
                text = format!("{text} -> {}", values::brief(machine, result));
            }
            Traced::Kernel { depth, text }
        });
        let parse = parse.filter(|_| returned).map(|line| Traced::Parse {
            line,
            sentence: machine.describe_sentence(),
        });
        let said = said
            .filter(|_| returned)
            .map(|(word_string, at)| Traced::Said {
                word_string,
                at,
                matches: result != 0,
                claims: result != 0 && !machine.sentence_is_unclaimed(),
            });
        [call, parse, said].into_iter().flatten()
    }
}
