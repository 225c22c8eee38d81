//! Breakpoints and watchpoints, which share their numbers, conditions and counts.

use std::borrow::BorrowMut;
use std::collections::VecDeque;

use super::engine::Target;
use super::expression::{self, Expression};
use super::scope::{NO_PLACE, Scope};
use super::sites::Sites;
use super::watch::{Seen, Watch};
use super::{Answer, Debugger, Event, Location, Position, Reason, Style, Value, values};
use crate::Machine;

/// When a point is hit, and what happens then. By default it stops the program each time.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Trigger {
    /// An expression that must not be 0.
    pub condition: Option<String>,
    /// So many hits are only counted.
    pub skipped: u64,
    /// The point is removed once it has acted.
    pub once: bool,
    /// Logged in place of a stop, with the value of each `{expression}` put in.
    pub message: Option<String>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Point {
    pub number: u32,
    pub is_watchpoint: bool,
    /// Where it stops, or what it watches, in words.
    pub subject: String,
    /// Where a breakpoint lies, unless it is on a kernel call.
    pub positions: Vec<Position>,
    pub trigger: Trigger,
    pub is_enabled: bool,
    pub hits: u64,
}

enum Kind {
    Break(Sites),
    Watch(Watch),
}

struct Armed {
    point: Point,
    kind: Kind,
    condition: Option<Expression>,
}

#[derive(Default)]
pub struct Points {
    all: Vec<Armed>,
    last_number: u32,
}

impl<M: BorrowMut<Machine>> Debugger<M> {
    /// `frame` matters only to a location that leaves out its file or script.
    pub fn add_breakpoint(
        &mut self,
        frame: usize,
        at: &Location,
        trigger: Trigger,
    ) -> Answer<Point> {
        self.add_point(trigger, || {
            (self.find(frame, |finder| finder.sites(at))).map(Kind::Break)
        })
    }

    /// Watches a variable, an element or a property, even of a script that is not loaded.
    pub fn add_watchpoint(&mut self, frame: usize, place: &str, trigger: Trigger) -> Answer<Point> {
        self.add_point(trigger, || {
            let watch = |scope: &Scope| self.with_target(|it| Watch::new(it, scope, place));
            self.in_frame(frame, watch).map(Kind::Watch)
        })
    }

    /// Watches the memory in which a value was found.
    pub fn watch_value(&mut self, value: &Value, trigger: Trigger) -> Answer<Point> {
        self.add_point(trigger, || {
            let place = value.place().ok_or(NO_PLACE)?;
            let watch = |_: &Scope| Ok(self.with_target(|it| Watch::at(it, place, &value.name)));
            self.in_frame(0, watch).map(Kind::Watch)
        })
    }

    fn add_point(&self, trigger: Trigger, kind: impl FnOnce() -> Answer<Kind>) -> Answer<Point> {
        let condition = trigger.condition.as_deref().map(expression::parse);
        let (condition, kind) = (condition.transpose()?, kind()?);
        let (subject, positions) = match &kind {
            Kind::Break(sites) => (sites.describe(), sites.positions()),
            Kind::Watch(watch) => (watch.text.clone(), Vec::new()),
        };
        let points = &mut self.engine().points;
        points.last_number += 1;
        let point = Point {
            number: points.last_number,
            is_watchpoint: matches!(kind, Kind::Watch(_)),
            subject,
            positions,
            trigger,
            is_enabled: true,
            hits: 0,
        };
        points.all.push(Armed {
            point: point.clone(),
            kind,
            condition,
        });
        Ok(point)
    }

    /// In order of their numbers.
    pub fn points(&self) -> Vec<Point> {
        let engine = self.engine.borrow();
        engine
            .points
            .all
            .iter()
            .map(|it| it.point.clone())
            .collect()
    }

    /// Says whether there was such a point.
    pub fn remove_point(&mut self, number: u32) -> bool {
        let all = &mut self.engine().points.all;
        let index = all.iter().position(|it| it.point.number == number);
        index.map(|index| all.remove(index)).is_some()
    }

    /// Says whether there is such a point.
    pub fn enable_point(&mut self, number: u32, is_enabled: bool) -> bool {
        let all = &mut self.engine().points.all;
        let armed = all.iter_mut().find(|it| it.point.number == number);
        armed.map(|it| it.point.is_enabled = is_enabled).is_some()
    }
}

impl Armed {
    /// Says whether to keep the point.
    fn check(
        &mut self,
        target: Target,
        reasons: &mut Vec<Reason>,
        log: &mut VecDeque<Event>,
    ) -> bool {
        let (scope, point) = (target.innermost(), self.point.number);
        let reason = match &mut self.kind {
            Kind::Break(sites) => {
                if !sites.is_hit(&scope, target.calls.frame(1).map(|it| it.script.number)) {
                    return true;
                }
                let call = match (sites, scope.kernel_arguments()) {
                    (Sites::Kernel { name, .. }, Some(arguments)) => {
                        Some(values::call(target.machine, name, &arguments))
                    }
                    _ => None,
                };
                Reason::Breakpoint { point, call }
            }
            Kind::Watch(watch) => match watch.look(target) {
                Seen::Nothing => return true,
                Seen::Change(changes, by) => Reason::Watchpoint { point, changes, by },
                Seen::End(why) => {
                    let was_enabled = self.point.is_enabled;
                    reasons.push(Reason::WatchEnded {
                        point,
                        why,
                        was_enabled,
                    });
                    return false;
                }
            },
        };
        if !self.point.is_enabled || !self.is_met(&scope, reasons) {
            return true;
        }
        self.point.hits += 1;
        if self.point.hits <= self.point.trigger.skipped {
            return true;
        }
        match &self.point.trigger.message {
            Some(message) => {
                let text = fill_in(&scope, message);
                log.push_back(Event::Logged { point, text });
            }
            None => reasons.push(reason),
        }
        !self.point.trigger.once
    }

    fn is_met(&self, scope: &Scope, reasons: &mut Vec<Reason>) -> bool {
        match self.condition.as_ref().map(|it| scope.word(it)) {
            None => true,
            Some(Ok(word)) => word != 0,
            Some(Err(message)) => {
                let condition = self.point.trigger.condition.clone().unwrap_or_default();
                reasons.push(Reason::ConditionFailed { condition, message });
                true
            }
        }
    }
}

/// An expression that fails leaves the reason, in its braces.
fn fill_in(scope: &Scope, mut message: &str) -> String {
    let mut text = String::new();
    while let Some((before, rest)) = message.split_once('{')
        && let Some((inside, after)) = rest.split_once('}')
    {
        text += before;
        text += &match expression::parse(inside).and_then(|it| scope.evaluate(&it)) {
            Ok(found) => values::show(scope.machine, found, Style::Brief),
            Err(why) => format!("{{{why}}}"),
        };
        message = after;
    }
    text + message
}

impl Points {
    /// Adds the reasons that the points have to stop here.
    pub fn check(&mut self, target: Target, reasons: &mut Vec<Reason>, log: &mut VecDeque<Event>) {
        self.all.retain_mut(|it| it.check(target, reasons, log));
    }

    /// Keeps watchpoints from reporting what the user has set.
    pub fn accept_changes(&mut self, machine: &Machine) {
        for armed in &mut self.all {
            if let Kind::Watch(watch) = &mut armed.kind {
                watch.remember(machine);
            }
        }
    }
}
