//! The words for what the debugger reports.

use super::Output;
use crate::debugger::{Change, Event, Reason, Traced};

/// Deeper calls are indented no further.
const DEEPEST_INDENT: usize = 24;

pub fn tell(event: &Event, out: &mut Output) {
    match event {
        Event::Warning(warning) => out.line(format!("warning: {warning}")),
        Event::Traced(traced) => out.line(trace_line(traced)),
        Event::Logged { text, .. } => out.line(text),
        Event::Passed(reason) => tell_reason(reason, out),
        Event::Stopped(_) | Event::Paused(_) | Event::Ended => {}
    }
}

/// Whether the user knows in which call such a stop is.
pub fn is_expected(reason: &Reason) -> bool {
    match reason {
        Reason::Entry | Reason::Step | Reason::Finished(_) => true,
        Reason::WatchEnded { was_enabled, .. } => !was_enabled,
        _ => false,
    }
}

pub fn tell_reason(reason: &Reason, out: &mut Output) {
    out.line(match reason {
        Reason::Entry | Reason::Step | Reason::Finished(None) => return,
        Reason::Finished(Some(value)) => format!("Returned {}", value.text),
        Reason::Breakpoint { point, call } => match call {
            Some(call) => format!("Breakpoint {point}: {call}"),
            None => format!("Breakpoint {point}"),
        },
        Reason::Watchpoint { point, changes, by } => {
            let change =
                |Change { name, from, to }: &_| format!("{name} changed from {from} to {to}");
            let changes = Vec::from_iter(changes.iter().map(change)).join(", ");
            let by = (by.as_ref()).map_or("a restart or a restore".into(), ToString::to_string);
            format!("Watchpoint {point}: {changes}\n  by {by}")
        }
        Reason::WatchEnded { point, why, .. } => format!("Watchpoint {point} is deleted: {why}."),
        Reason::ConditionFailed { condition, message } => {
            format!("The condition {condition} fails: {message}")
        }
        Reason::SetDebug => "The program called SetDebug.".into(),
        Reason::Interrupt => "\nInterrupted.".into(),
        Reason::Fault(fault) => format!(
            "Fault: {}\nThe program cannot go on, but can be inspected.",
            fault.cause().to_string().trim_end()
        ),
    });
}

fn trace_line(traced: &Traced) -> String {
    let indent = |depth: &usize| " ".repeat(DEEPEST_INDENT.min(*depth));
    match traced {
        Traced::Send { depth, text } => format!("send  {}{text}", indent(depth)),
        Traced::Kernel { depth, text } => format!("kernel{}{text}", indent(depth)),
        Traced::Parse { line, sentence } => match sentence {
            Some(sentence) => format!("parse  \"{line}\" is '{sentence}'"),
            None => format!("parse  \"{line}\" is not understood"),
        },
        Traced::Said {
            word_string,
            at,
            matches,
            claims,
        } => {
            let outcome = match (matches, claims) {
                (false, _) => "no",
                (true, false) => "matches",
                (true, true) => "matches, and claims the sentence",
            };
            format!("said   {word_string} in {at}: {outcome}")
        }
    }
}
