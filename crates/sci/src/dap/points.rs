//! The client's breakpoints. It sends each group whole, and may do so before there is a program.

use std::collections::BTreeMap;

use sci::debugger::{Answer, Debugger, Location, Point, SourceLine, Trigger, Value};
use serde_json::{Value as Json, json};

use super::arguments::Arguments;
use super::code::{self, Code};

#[derive(Clone, PartialEq, Eq)]
pub enum Group {
    File(String),
    Functions,
    Instructions,
    Data,
}

struct Breakpoint {
    id: u64,
    group: Group,
    request: Json,
    /// `None` until the program is launched or, for data, stopped.
    point: Option<Answer<Point>>,
    /// Why its line may not be the one that the user sees.
    doubt: Option<String>,
}

#[derive(Default)]
pub struct Points {
    all: Vec<Breakpoint>,
    /// What the client has been told that it can watch.
    watchable: BTreeMap<String, Value>,
    last_id: u64,
}

impl Breakpoint {
    fn number(&self) -> Option<u32> {
        Some(self.point.as_ref()?.as_ref().ok()?.number)
    }

    fn line(&self) -> Option<&SourceLine> {
        let point = self.point.as_ref()?.as_ref().ok()?;
        point.positions.first()?.line.as_ref()
    }

    fn show(&self, code: &mut Code) -> Json {
        let mut shown = json!({"id": self.id, "verified": self.number().is_some()});
        match &self.point {
            None => shown["reason"] = "pending".into(),
            Some(Err(why)) => shown["message"] = why.as_str().into(),
            Some(Ok(_)) => code.place(&mut shown, "source", self.line()),
        }
        if let Some(doubt) = &self.doubt {
            shown["message"] = doubt.as_str().into();
        }
        shown
    }

    fn add(
        &self,
        debugger: &mut Debugger,
        code: &Code,
        watchable: &BTreeMap<String, Value>,
    ) -> Answer<Point> {
        let request = Arguments(&self.request);
        let location = match &self.group {
            Group::File(name) => Location::Line {
                file: Some(name.clone()),
                number: code.line_number(request.needed_number("line")?),
            },
            Group::Functions => request.needed_text("name")?.trim().parse()?,
            Group::Instructions => {
                let (script, address) = code::address(request, "instructionReference")?;
                let script = Some(script);
                Location::Address { script, address }
            }
            Group::Data => {
                if request.text("accessType")?.is_some_and(|it| it != "write") {
                    return Err("Only changes can be watched.".into());
                }
                let value = watchable.get(request.needed_text("dataId")?);
                let value = value.ok_or("What was to be watched is gone.")?;
                return debugger.watch_value(value, trigger(request)?);
            }
        };
        debugger.add_breakpoint(0, &location, trigger(request)?)
    }
}

fn trigger(request: Arguments) -> Answer<Trigger> {
    let mut trigger = Trigger::default();
    trigger.condition = request.text("condition")?.map(String::from);
    trigger.message = request.text("logMessage")?.map(String::from);
    if let Some(text) = request.text("hitCondition")?.map(str::trim) {
        let digits = text.trim_start_matches(['=', '>', ' ']);
        let operator = text[..text.len() - digits.len()].trim();
        (trigger.skipped, trigger.once) = match (operator, digits.parse::<u64>()) {
            ("" | ">=", Ok(count)) => (count.saturating_sub(1), false),
            (">", Ok(count)) => (count, false),
            ("=" | "==", Ok(count @ 1..)) => (count - 1, true),
            _ => return Err(format!("{text} is not a hit count: N, >= N, > N or == N.")),
        };
    }
    Ok(trigger)
}

impl Points {
    /// A breakpoint that is asked for again keeps its count of hits, and what it watches.
    pub fn replace(
        &mut self,
        group: Group,
        requests: &[Json],
        mut debugger: Option<&mut Debugger>,
        code: &mut Code,
    ) -> Json {
        let mut old = Vec::from_iter(self.all.extract_if(.., |it| it.group == group));
        let first = self.all.len();
        for request in requests {
            let is_same = |it: &Breakpoint| it.request == *request && it.number().is_some();
            let kept = old.iter().position(is_same).map(|it| old.swap_remove(it));
            self.last_id += 1;
            self.all.push(kept.unwrap_or_else(|| Breakpoint {
                id: self.last_id,
                group: group.clone(),
                request: request.clone(),
                point: None,
                doubt: None,
            }));
        }
        if let Some(debugger) = &mut debugger {
            for number in old.iter().filter_map(Breakpoint::number) {
                debugger.remove_point(number);
            }
            self.add_pending(debugger, code);
        }
        json!({"breakpoints": Vec::from_iter(self.all[first..].iter().map(|it| it.show(code)))})
    }

    /// Gives the body of an event for each that has had to wait until now.
    pub fn add_pending(&mut self, debugger: &mut Debugger, code: &mut Code) -> Vec<Json> {
        let mut changes = Vec::new();
        for it in &mut self.all {
            if it.point.is_none() && (it.group != Group::Data || debugger.is_stopped()) {
                it.point = Some(it.add(debugger, code, &self.watchable));
                it.doubt = (it.line()).and_then(|it| debugger.source(&it.file).problem.clone());
                changes.push(json!({"reason": "changed", "breakpoint": it.show(code)}));
            }
        }
        changes
    }

    /// Says whether a value can be watched, and by what id.
    pub fn offer(&mut self, value: Answer<Value>) -> Json {
        match value {
            Ok(value) if value.address.is_some() => {
                self.last_id += 1;
                let (id, name) = (
                    format!("{}#{}", value.name, self.last_id),
                    value.name.clone(),
                );
                self.watchable.insert(id.clone(), value);
                json!({"dataId": id, "description": name, "accessTypes": ["write"]})
            }
            Ok(_) => json!({"dataId": null, "description": "That is not kept in memory."}),
            Err(why) => json!({"dataId": null, "description": why}),
        }
    }

    /// The id and the group of one of the debugger's points.
    pub fn find(&self, number: u32) -> Option<(u64, &Group)> {
        let found = self.all.iter().find(|it| it.number() == Some(number))?;
        Some((found.id, &found.group))
    }

    /// For a watchpoint that the debugger has removed. Gives the body of the event.
    pub fn forget(&mut self, number: u32) -> Option<Json> {
        let index = self.all.iter().position(|it| it.number() == Some(number))?;
        let Breakpoint { id, request, .. } = self.all.remove(index);
        self.watchable.remove(request["dataId"].as_str()?);
        Some(json!({"reason": "removed", "breakpoint": {"id": id, "verified": false}}))
    }
}
