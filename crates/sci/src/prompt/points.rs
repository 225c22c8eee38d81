//! The commands for breakpoints, watchpoints and traces.

use super::{Prompt, first_word};
use crate::debugger::{Answer, Location, Point, Subject, Trigger};

const SUBJECTS: [(&str, Subject); 3] = [
    ("sends", Subject::Sends),
    ("kernel", Subject::Kernel),
    ("said", Subject::Said),
];

/// Splits off an `if` and what follows it.
fn split_condition(text: &str, once: bool) -> (&str, Trigger) {
    let is_keyword = |&(at, _): &(usize, &str)| {
        let (before, after) = (text[..at].chars().last(), text[at + 2..].chars().next());
        before.is_none_or(char::is_whitespace)
            && after.is_none_or(|it| it.is_whitespace() || it == '(')
    };
    let at = text.match_indices("if").find(is_keyword).map(|it| it.0);
    let trigger = Trigger {
        condition: at.map(|at| text[at + 2..].trim().into()),
        once,
        ..Trigger::default()
    };
    (text[..at.unwrap_or(text.len())].trim(), trigger)
}

fn describe(point: &Point) -> String {
    let (number, subject, trigger) = (point.number, &point.subject, &point.trigger);
    let condition = String::from_iter(trigger.condition.iter().map(|it| format!(" if {it}")));
    let once = if trigger.once { ", once" } else { "" };
    match point.is_watchpoint {
        true => format!("Watchpoint {number} on {subject}{condition}{once}"),
        false => format!("Breakpoint {number} at {subject}{condition}{once}"),
    }
}

impl Prompt<'_> {
    pub(super) fn add_breakpoint(&mut self, text: &str, once: bool) -> Answer {
        let (text, trigger) = split_condition(text, once);
        let location = text.parse()?;
        let point = (self.debugger).add_breakpoint(self.frame, &location, trigger)?;
        if let Location::Line { number, .. } = location
            && let Some(line) = point.positions.first().and_then(|it| it.line.as_ref())
            && line.number != number
        {
            let nearest = line.number;
            (self.out).line(format!(
                "Line {number} has no code; the next that has is {nearest}."
            ));
        }
        self.out.line(describe(&point));
        Ok(())
    }

    pub(super) fn add_watchpoint(&mut self, text: &str) -> Answer {
        let (text, trigger) = split_condition(text, false);
        let point = self.debugger.add_watchpoint(self.frame, text, trigger)?;
        self.out.line(describe(&point));
        Ok(())
    }

    /// No number means all.
    fn point_numbers(&self, text: &str) -> Answer<Vec<u32>> {
        let all = Vec::from_iter(self.debugger.points().iter().map(|point| point.number));
        let number = |word: &str| {
            let number = word.parse().ok().filter(|it| all.contains(it));
            number.ok_or_else(|| format!("There is no breakpoint or watchpoint {word}."))
        };
        match text {
            "" => Ok(all),
            _ => text.split_whitespace().map(number).collect(),
        }
    }

    pub(super) fn delete(&mut self, text: &str) -> Answer {
        for number in self.point_numbers(text)? {
            self.debugger.remove_point(number);
        }
        Ok(())
    }

    pub(super) fn enable(&mut self, text: &str, is_enabled: bool) -> Answer {
        for number in self.point_numbers(text)? {
            self.debugger.enable_point(number, is_enabled);
        }
        Ok(())
    }

    pub(super) fn list_points(&mut self) {
        let points = self.debugger.points();
        if points.is_empty() {
            self.out.line("There are no breakpoints or watchpoints.");
        }
        for point in points {
            let state = if point.is_enabled { "" } else { ", disabled" };
            let (hits, times) = (point.hits, if point.hits == 1 { "time" } else { "times" });
            (self.out).line(format!("{}{state}; hit {hits} {times}", describe(&point)));
        }
    }

    pub(super) fn trace(&mut self, text: &str) -> Answer {
        let (subject, rest) = first_word(text);
        let names = match rest {
            "off" => None,
            "on" => Some(Vec::new()),
            _ => Some(rest.split_whitespace().map(String::from).collect()),
        };
        match subject {
            "" => {}
            "off" => (SUBJECTS.iter()).try_for_each(|it| self.debugger.trace(it.1, None))?,
            "sends" | "send" => self.debugger.trace(Subject::Sends, names)?,
            "kernel" => self.debugger.trace(Subject::Kernel, names)?,
            "said" | "parser" => self.debugger.trace(Subject::Said, names)?,
            _ => {
                return Err(format!(
                    "Cannot trace {subject}: choose sends, kernel or said."
                ));
            }
        }
        let describe = |(word, subject): (&str, _)| match self.debugger.traced(subject)?.join(" ") {
            names if names.is_empty() => Some(word.to_owned()),
            names => Some(format!("{word} ({names})")),
        };
        match Vec::from_iter(SUBJECTS.into_iter().filter_map(describe)).join(", ") {
            traced if traced.is_empty() => self.out.line("Tracing nothing."),
            traced => self.out.line(format!("Tracing {traced}.")),
        }
        Ok(())
    }
}
