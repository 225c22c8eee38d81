//! Breakpoints and watchpoints, which share their numbers, conditions and counts.

use super::expression::{self, Expression};
use super::location::{self, Location};
use super::watch::{Seen, Watch};
use super::{Answer, Debugger, Output, Target, values};
use crate::Machine;

enum Kind {
    Break { location: Location, once: bool },
    Watch(Watch),
}

struct Condition {
    text: String,
    expression: Expression,
}

struct Point {
    number: u32,
    kind: Kind,
    condition: Option<Condition>,
    is_enabled: bool,
    hits: u64,
}

#[derive(Default)]
pub struct Points {
    all: Vec<Point>,
    last_number: u32,
}

/// Splits off an `if` and what follows it.
fn split_condition(text: &str) -> Answer<(&str, Option<Condition>)> {
    let is_keyword = |&(at, _): &(usize, &str)| {
        let (before, after) = (text[..at].chars().last(), text[at + 2..].chars().next());
        before.is_none_or(char::is_whitespace)
            && after.is_none_or(|it| it.is_whitespace() || it == '(')
    };
    let Some((at, _)) = text.match_indices("if").find(is_keyword) else {
        return Ok((text, None));
    };
    let condition = text[at + 2..].trim();
    let condition = Condition {
        expression: expression::parse(condition)?,
        text: condition.into(),
    };
    Ok((text[..at].trim(), Some(condition)))
}

impl Debugger {
    pub(super) fn add_breakpoint(&mut self, target: &Target, text: &str, once: bool) -> Answer {
        let (text, condition) = split_condition(text)?;
        let (location, remark) = location::find(&target.scope(self.frame), text)?;
        remark.iter().for_each(|remark| self.out.line(remark));
        let point = self.points.add(Kind::Break { location, once }, condition);
        self.out.line(point.describe());
        Ok(())
    }

    pub(super) fn add_watchpoint(&mut self, target: &mut Target, text: &str) -> Answer {
        let (text, condition) = split_condition(text)?;
        let watch = Watch::new(target, self.frame, text)?;
        let point = self.points.add(Kind::Watch(watch), condition);
        self.out.line(point.describe());
        Ok(())
    }
}

impl Point {
    fn title(&self) -> String {
        match self.kind {
            Kind::Break { .. } => format!("Breakpoint {}", self.number),
            Kind::Watch(_) => format!("Watchpoint {}", self.number),
        }
    }

    fn describe(&self) -> String {
        let (what, once) = match &self.kind {
            Kind::Break { location, once } => (format!("at {}", location.describe()), *once),
            Kind::Watch(watch) => (format!("on {}", watch.text), false),
        };
        let condition = self.condition.iter().map(|it| format!(" if {}", it.text));
        let (condition, once) = (
            String::from_iter(condition),
            if once { ", once" } else { "" },
        );
        format!("{} {what}{condition}{once}", self.title())
    }

    /// A condition that cannot be worked out counts as met, so that the user learns of it.
    fn is_met(&self, target: &Target, out: &mut Output) -> bool {
        let Some(condition) = &self.condition else {
            return true;
        };
        let value = target.scope(0).word(&condition.expression);
        let complain = |message: &String| {
            out.line(format!("The condition {} fails: {message}", condition.text));
        };
        value.inspect_err(complain) != Ok(0)
    }

    /// Whether to stop, and whether to keep the point.
    fn check(&mut self, target: &Target, out: &mut Output) -> (bool, bool) {
        let (report, keep) = match &mut self.kind {
            Kind::Break { location, once } => {
                let scope = target.scope(0);
                let caller = target.calls.frame(1).map(|it| it.script.number);
                if !location.is_hit(&scope, caller) {
                    return (false, true);
                }
                let call = match (location, scope.kernel_arguments()) {
                    (Location::Kernel(number), Some(arguments)) => {
                        format!(": {}", values::call(target.machine, *number, &arguments))
                    }
                    _ => String::new(),
                };
                (call, !*once)
            }
            Kind::Watch(watch) => match watch.look(target) {
                Seen::Nothing => return (false, true),
                Seen::Change(report) => (format!(": {report}"), true),
                Seen::End(report) => {
                    out.line(format!("{} is deleted: {report}.", self.title()));
                    return (self.is_enabled, false);
                }
            },
        };
        if !self.is_enabled || !self.is_met(target, out) {
            return (false, true);
        }
        self.hits += 1;
        out.line(self.title() + &report);
        (true, keep)
    }
}

impl Points {
    fn add(&mut self, kind: Kind, condition: Option<Condition>) -> &Point {
        self.last_number += 1;
        self.all.push(Point {
            number: self.last_number,
            kind,
            condition,
            is_enabled: true,
            hits: 0,
        });
        &self.all[self.all.len() - 1]
    }

    /// Says which points stop the program here, and whether any does.
    pub fn check(&mut self, target: &Target, out: &mut Output) -> bool {
        let mut any = false;
        self.all.retain_mut(|point| {
            let (stops, stays) = point.check(target, out);
            any |= stops;
            stays
        });
        any
    }

    /// Keeps watchpoints from reporting what the user has set.
    pub fn accept_changes(&mut self, machine: &Machine) {
        for point in &mut self.all {
            if let Kind::Watch(watch) = &mut point.kind {
                watch.remember(machine);
            }
        }
    }

    /// No number means all.
    fn numbers(&self, text: &str) -> Answer<Vec<u32>> {
        let all = || self.all.iter().map(|point| point.number);
        let number = |word: &str| {
            let number = word
                .parse()
                .ok()
                .filter(|&it| all().any(|known| known == it));
            number.ok_or_else(|| format!("There is no breakpoint or watchpoint {word}."))
        };
        match text {
            "" => Ok(all().collect()),
            _ => text.split_whitespace().map(number).collect(),
        }
    }

    pub fn delete(&mut self, text: &str) -> Answer {
        let numbers = self.numbers(text)?;
        self.all.retain(|point| !numbers.contains(&point.number));
        Ok(())
    }

    pub fn enable(&mut self, text: &str, is_enabled: bool) -> Answer {
        let numbers = self.numbers(text)?;
        let named = self
            .all
            .iter_mut()
            .filter(|it| numbers.contains(&it.number));
        named.for_each(|point| point.is_enabled = is_enabled);
        Ok(())
    }

    pub fn list(&self, out: &mut Output) {
        if self.all.is_empty() {
            out.line("There are no breakpoints or watchpoints.");
        }
        for point in &self.all {
            let state = if point.is_enabled { "" } else { ", disabled" };
            let times = if point.hits == 1 { "time" } else { "times" };
            out.line(format!(
                "{}{state}; hit {} {times}",
                point.describe(),
                point.hits
            ));
        }
    }
}
