//! `sci --dap`: the debugger behind the Debug Adapter Protocol, on standard input and output.
//!
//! The machine and its window stay on this thread, which takes a request between any two events.

mod arguments;
mod code;
mod data;
mod points;
mod requests;
mod wire;

use std::sync::mpsc::RecvTimeoutError;
use std::time::Duration;

use sci::debugger::{Debugger, Event, Reason};
use sci::host::{Console, Stop};
use sci::{Fault, Machine};
use serde_json::{Value as Json, json};

pub use self::arguments::Configuration;
use self::code::Code;
use self::data::Data;
use self::points::{Group, Points};
use self::wire::Client;

const THREAD: u32 = 1;
/// How often the window is served while the program is stopped.
const IDLE_INTERVAL: Duration = Duration::from_millis(15);
/// A program that is told to quit in a long wait is dropped after so many events.
const EVENTS_TO_QUIT: usize = 30;

/// Makes the machine for a launch.
type Start = fn(Configuration, Console) -> sci::Result<Machine>;

struct Session {
    client: Client,
    start: Start,
    /// From the launch to the end of the run.
    debugger: Option<Debugger>,
    was_launched: bool,
    is_configured: bool,
    is_stopped: bool,
    is_disconnected: bool,
    /// Not in a run without debugging.
    may_stop: bool,
    /// What the program is stopped at.
    fault: Option<Fault>,
    code: Code,
    data: Data,
    points: Points,
    /// Events that must follow the response to the request at hand.
    sequel: Vec<(&'static str, Json)>,
}

/// Serves one run, until the client disconnects or goes away.
pub fn serve(start: Start) {
    let mut session = Session {
        client: Client::default(),
        start,
        debugger: None,
        was_launched: false,
        is_configured: false,
        is_stopped: false,
        is_disconnected: false,
        may_stop: true,
        fault: None,
        code: Code::new(true, true),
        data: Data::default(),
        points: Points::default(),
        sequel: Vec::new(),
    };
    let messages = wire::listen();
    while !session.is_disconnected && !session.client.is_gone() {
        let patience = match session.is_running() {
            true => Duration::ZERO,
            false => IDLE_INTERVAL,
        };
        match messages.recv_timeout(patience) {
            Ok(message) => session.receive(message),
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => break,
        }
        session.advance();
        session.send_sequel();
    }
    session.quit();
}

impl Session {
    fn is_running(&self) -> bool {
        self.debugger.is_some() && self.is_configured && !self.is_stopped
    }

    fn send_sequel(&mut self) {
        for (name, body) in self.sequel.drain(..) {
            self.client.event(name, body);
        }
    }

    /// Runs the program to its next event, or else keeps its window alive.
    fn advance(&mut self) {
        let is_running = self.is_running();
        let Some(debugger) = &mut self.debugger else {
            return;
        };
        if !is_running {
            return match debugger.machine_mut().host.idle() {
                Ok(()) => {}
                Err(Stop::Quit) => self.quit(),
                Err(stop) => self.end(Some(stop.into())),
            };
        }
        match debugger.resume() {
            Ok(Event::Stopped(reasons)) if self.may_stop => self.stop(&reasons),
            Ok(Event::Logged { text, .. }) if self.may_stop => self.client.tell("console", &text),
            Ok(Event::Warning(text)) => self.client.tell("console", &format!("warning: {text}")),
            Ok(Event::Ended) => self.end(None),
            Ok(_) => {}
            Err(fault) => self.end(Some(fault)),
        }
    }

    /// Lets the program end in good order, so that its files are written.
    fn quit(&mut self) {
        let Some(debugger) = &mut self.debugger else {
            return;
        };
        debugger.quit();
        let mut events = (0..EVENTS_TO_QUIT).map(|_| debugger.resume());
        let last = events.find(|it| matches!(it, Ok(Event::Ended) | Err(_)));
        self.end(last.and_then(Result::err));
    }

    fn end(&mut self, fault: Option<Fault>) {
        if let Some(fault) = &fault {
            self.client.tell("stderr", &format!("error: {fault}"));
        }
        (self.debugger, self.is_stopped, self.fault) = (None, false, None);
        let exited = json!({"exitCode": u8::from(fault.is_some())});
        (self.sequel).extend([("exited", exited), ("terminated", json!({}))]);
    }

    fn add_pending_points(&mut self) {
        if let Some(debugger) = &mut self.debugger {
            let changes = self.points.add_pending(debugger, &mut self.code);
            (self.sequel).extend(changes.into_iter().map(|it| ("breakpoint", it)));
        }
    }

    fn stop(&mut self, reasons: &[Reason]) {
        (self.is_stopped, self.data) = (true, Data::default());
        self.add_pending_points();
        let (mut kind, mut hit) = ("pause", Vec::new());
        for reason in reasons {
            if let Some(note) = note(reason) {
                self.client.tell("console", &note);
            }
            kind = match reason {
                Reason::Entry => "entry",
                Reason::Step | Reason::Finished(_) => "step",
                Reason::Breakpoint { point, .. } | Reason::Watchpoint { point, .. } => {
                    let found = self.points.find(*point);
                    hit.extend(found.map(|it| it.0));
                    match found.map(|it| it.1) {
                        Some(Group::Functions) => "function breakpoint",
                        Some(Group::Instructions) => "instruction breakpoint",
                        Some(Group::Data) => "data breakpoint",
                        _ => "breakpoint",
                    }
                }
                Reason::WatchEnded { point, .. } => {
                    let removed = self.points.forget(*point);
                    self.sequel.extend(removed.map(|it| ("breakpoint", it)));
                    "data breakpoint"
                }
                Reason::Fault(fault) => {
                    self.fault = Some(fault.clone());
                    "exception"
                }
                _ => kind,
            };
        }
        let mut body = json!({
            "reason": kind,
            "threadId": THREAD,
            "allThreadsStopped": true,
            "hitBreakpointIds": hit,
        });
        if let Some(fault) = &self.fault {
            body["text"] = fault.cause().to_string().into();
        }
        self.sequel.push(("stopped", body));
    }
}

/// What the client's own display of a stop does not tell.
fn note(reason: &Reason) -> Option<String> {
    Some(match reason {
        Reason::Finished(Some(value)) => format!("Returned {}", value.text),
        Reason::Breakpoint { call, .. } => call.clone()?,
        Reason::Watchpoint { changes, .. } => {
            let changes = changes.iter();
            let lines =
                changes.map(|it| format!("{} changed from {} to {}", it.name, it.from, it.to));
            Vec::from_iter(lines).join("\n")
        }
        Reason::WatchEnded { why, .. } => format!("A data breakpoint is removed: {why}."),
        Reason::ConditionFailed {
            condition, message, ..
        } => format!("The condition {condition} fails: {message}"),
        Reason::SetDebug => "The program called SetDebug.".into(),
        _ => return None,
    })
}
