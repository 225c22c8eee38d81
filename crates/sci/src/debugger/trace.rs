//! Prints messages, kernel calls and tried word-strings as they happen.

use sci_format::kernel::NAMES;

use super::location::kernel_name;
use super::{Answer, Output, Target, first_word, suggestion, values};
use crate::machine::Delivery;

/// Deeper calls are indented no further.
const DEEPEST_INDENT: usize = 24;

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

/// What to print of a kernel call once it has returned.
#[derive(Default)]
struct Waiting {
    /// The line, but for the result.
    call: Option<String>,
    /// The player's line.
    parse: Option<String>,
    /// The line, but for the outcome.
    said: Option<String>,
}

#[derive(Default)]
pub struct Trace {
    sends: Filter,
    kernel: Filter,
    said: Filter,
    /// One for each running kernel call.
    waiting: Vec<Waiting>,
}

fn indent(target: &Target) -> String {
    " ".repeat(target.calls.stack.len().min(DEEPEST_INDENT))
}

impl Trace {
    pub fn configure(&mut self, text: &str, out: &mut Output) -> Answer {
        let (subject, rest) = first_word(text);
        let names: Vec<String> = rest.split_whitespace().map(String::from).collect();
        let wanted = match rest {
            "off" => None,
            "on" => Some(Vec::new()),
            _ => Some(names),
        };
        let is_unknown = |it: &&String| !NAMES.contains(&it.as_str());
        match (subject, wanted.iter().flatten().find(is_unknown)) {
            ("", _) => {}
            ("off", _) => (self.sends, self.kernel, self.said) = Default::default(),
            ("sends" | "send", _) => self.sends = Filter(wanted),
            ("kernel", None) => self.kernel = Filter(wanted),
            ("kernel", Some(name)) => {
                let hint = suggestion(name, NAMES);
                return Err(format!("There is no kernel call {name}.{hint}"));
            }
            ("said" | "parser", _) => self.said = Filter(wanted.map(|_| Vec::new())),
            _ => {
                return Err(format!(
                    "Cannot trace {subject}: choose sends, kernel or said."
                ));
            }
        }
        let filters = [
            ("sends", &self.sends),
            ("kernel", &self.kernel),
            ("said", &self.said),
        ];
        let describe = |(subject, filter): (&str, &Filter)| match filter.0.as_ref()?.join(" ") {
            names if names.is_empty() => Some(subject.to_owned()),
            names => Some(format!("{subject} ({names})")),
        };
        match Vec::from_iter(filters.into_iter().filter_map(describe)).join(", ") {
            traced if traced.is_empty() => out.line("Tracing nothing."),
            traced => out.line(format!("Tracing {traced}.")),
        }
        Ok(())
    }

    pub fn message(&self, target: &Target, message: &Delivery, out: &mut Output) {
        if !self.sends.is_on() {
            return;
        }
        let machine = &*target.machine;
        let receiver = machine.object_name(message.receiver);
        let selector = machine.selector_name(message.selector);
        if !self
            .sends
            .passes(&[receiver.trim_start_matches("a clone of "), &selector])
        {
            return;
        }
        let arguments = values::briefs(machine, &machine.words(message.arguments.clone()));
        let to = if message.is_super { ", as super," } else { "" };
        let value = machine.try_get(message.receiver, message.selector);
        let sent = match value.filter(|_| message.is_property && arguments.is_empty()) {
            Some(value) => format!(
                "({receiver}{to} {selector}?) -> {}",
                values::brief(machine, value)
            ),
            None if arguments.is_empty() => format!("({receiver}{to} {selector}:)"),
            None => format!("({receiver}{to} {selector}: {arguments})"),
        };
        out.line(format!("send  {}{sent}", indent(target)));
    }

    pub fn before_kernel_call(&mut self, target: &Target, number: u16, out: &mut Output) {
        let mut waiting = Waiting::default();
        if self.kernel.is_on() || self.said.is_on() {
            let (machine, name) = (&*target.machine, kernel_name(number));
            let arguments = target.scope(0).kernel_arguments().unwrap_or_default();
            if self.kernel.passes(&[&name]) {
                let call = values::call(machine, number, &arguments);
                let line = format!("kernel{}{call}", indent(target));
                match target.machine.binding(number) {
                    Some(call) if call.gives_value() => waiting.call = Some(line),
                    _ => out.line(line),
                }
            }
            let (first, call) = (
                arguments.first().copied().unwrap_or(0),
                target.calls.current(),
            );
            if self.said.is_on() && name == "Parse" {
                waiting.parse = Some(machine.code_page().decode(machine.memory.string(first)));
            } else if self.said.is_on() && name == "Said" && machine.sentence_is_unclaimed() {
                let (tried, place) = (
                    machine.describe_word_string(first),
                    call.script.describe(call.spot),
                );
                waiting.said = Some(format!("said   {tried} in {place}"));
            }
        }
        self.waiting.push(waiting);
    }

    /// A call that faults, restarts or restores has not `returned`.
    pub fn after_kernel_call(&mut self, target: &Target, returned: bool, out: &mut Output) {
        let Waiting { call, parse, said } = self.waiting.pop().unwrap_or_default();
        let (machine, result) = (&*target.machine, target.machine.accumulator);
        match call {
            Some(call) if returned => {
                out.line(format!("{call} -> {}", values::brief(machine, result)))
            }
            Some(call) => out.line(call),
            None => {}
        }
        if let Some(line) = parse.filter(|_| returned) {
            out.line(match machine.describe_sentence() {
                Some(sentence) => format!("parse  \"{line}\" is '{sentence}'"),
                None => format!("parse  \"{line}\" is not understood"),
            });
        }
        if let Some(said) = said.filter(|_| returned) {
            let outcome = match (result, machine.sentence_is_unclaimed()) {
                (0, _) => "no",
                (_, true) => "matches",
                (_, false) => "matches, and claims the sentence",
            };
            out.line(format!("{said}: {outcome}"));
        }
    }
}
