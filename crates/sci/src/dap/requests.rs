//! What each request does.

use std::sync::Arc;

use sci::debugger::{Answer, Debugger, Motion, Unit};
use sci::host::Console;
use sci_format::files::Disk;
use serde_json::{Value as Json, json};

use super::arguments::{Arguments, Configuration};
use super::code::Code;
use super::points::Group;
use super::{Session, THREAD};

const CAPABILITIES: [&str; 15] = [
    "supportsConditionalBreakpoints",
    "supportsConfigurationDoneRequest",
    "supportsDataBreakpoints",
    "supportsDelayedStackTraceLoading",
    "supportsDisassembleRequest",
    "supportsEvaluateForHovers",
    "supportsExceptionInfoRequest",
    "supportsFunctionBreakpoints",
    "supportsHitConditionalBreakpoints",
    "supportsInstructionBreakpoints",
    "supportsLogPoints",
    "supportsSetExpression",
    "supportsSetVariable",
    "supportsSteppingGranularity",
    "supportsTerminateRequest",
];

impl Session {
    pub(super) fn receive(&mut self, message: Answer<Json>) {
        let sequence = |it: Json| match (it["type"].as_str(), it["seq"].as_i64()) {
            (Some("request"), Some(number)) => Ok((number, it)),
            _ => Err("it is not a request with a `seq`".into()),
        };
        match message.and_then(sequence) {
            Ok((number, request)) => {
                let command = request["command"].as_str().unwrap_or_default();
                let answer = self.answer(command, Arguments(&request["arguments"]));
                self.client.respond(number, command, answer);
                self.send_sequel();
            }
            Err(why) => (self.client).tell("console", &format!("A message is ignored: {why}.")),
        }
    }

    fn answer(&mut self, command: &str, arguments: Arguments) -> Answer<Json> {
        let (client, code, data) = (&self.client, &mut self.code, &mut self.data);
        let debugger = self.debugger.as_mut().ok_or("No program is running.");
        let is_stopped = self.is_stopped;
        let stopped = |debugger| match is_stopped {
            true => debugger,
            false => Result::and(debugger, Err("The program is not stopped.")),
        };
        match command {
            "initialize" => self.initialize(arguments),
            "launch" => self.launch(arguments),
            "configurationDone" => {
                self.is_configured = true;
                Ok(json!({}))
            }
            "disconnect" | "terminate" => {
                self.quit();
                self.is_disconnected = command == "disconnect";
                Ok(json!({}))
            }
            "setBreakpoints" => {
                let file = code.file_name(Arguments(&arguments.0["source"]))?;
                self.set_points(Group::File(file), arguments)
            }
            "setFunctionBreakpoints" => self.set_points(Group::Functions, arguments),
            "setInstructionBreakpoints" => self.set_points(Group::Instructions, arguments),
            "setDataBreakpoints" => self.set_points(Group::Data, arguments),
            // There are no filters: a fault always stops the program.
            "setExceptionBreakpoints" => Ok(json!({})),
            "dataBreakpointInfo" => {
                let debugger = stopped(debugger).map_err(String::from);
                Ok((self.points).offer(debugger.and_then(|it| data.named(it, arguments))))
            }
            "threads" => Ok(json!({"threads": [{"id": THREAD, "name": "game"}]})),
            "pause" => {
                let interrupt = debugger?.interrupt();
                if !is_stopped {
                    interrupt.raise();
                }
                Ok(json!({}))
            }
            "continue" if !is_stopped => {
                debugger?;
                Ok(json!({"allThreadsContinued": true}))
            }
            "continue" | "next" | "stepIn" | "stepOut" => {
                aim(stopped(debugger)?, command, arguments)?;
                self.is_stopped = false;
                Ok(json!({"allThreadsContinued": true}))
            }
            "stackTrace" => code.stack_trace(stopped(debugger)?, arguments),
            "source" => code.source(debugger?, arguments),
            "disassemble" => code.disassemble(debugger?, arguments),
            "scopes" => data.scopes(stopped(debugger)?, arguments),
            "variables" => data.variables(stopped(debugger)?, arguments),
            "evaluate" => data.evaluate(stopped(debugger)?, arguments, client),
            "setVariable" => data.set_variable(stopped(debugger)?, arguments, client),
            "setExpression" => data.set_expression(stopped(debugger)?, arguments, client),
            "exceptionInfo" => {
                let fault = self.fault.as_ref().ok_or("There has been no fault.")?;
                let cause = fault.cause().to_string();
                Ok(json!({"exceptionId": "fault", "description": cause, "breakMode": "unhandled"}))
            }
            _ => Err(format!("The request `{command}` is not supported.")),
        }
    }

    fn initialize(&mut self, arguments: Arguments) -> Answer<Json> {
        if arguments.text("pathFormat")?.is_some_and(|it| it != "path") {
            return Err("`pathFormat` must be \"path\".".into());
        }
        self.code = Code::new(
            arguments.flag("linesStartAt1")?.unwrap_or(true),
            arguments.flag("columnsStartAt1")?.unwrap_or(true),
        );
        self.sequel.push(("initialized", json!({})));
        Ok(CAPABILITIES.into_iter().map(|it| (it, true)).collect())
    }

    fn launch(&mut self, arguments: Arguments) -> Answer<Json> {
        if self.was_launched {
            return Err("A program has been launched already.".into());
        }
        let stops_on_entry = arguments.flag("stopOnEntry")?.unwrap_or(false);
        self.may_stop = arguments.flag("noDebug")? != Some(true);
        let console =
            Console::writing_to(self.client.stream("stdout"), self.client.stream("stderr"));
        let machine = (self.start)(Configuration::read(arguments)?, console);
        let mut debugger = Debugger::new(machine.map_err(|it| it.to_string())?, Arc::new(Disk));
        if !stops_on_entry {
            debugger.aim(Motion::Continue)?;
        }
        (self.debugger, self.was_launched) = (Some(debugger), true);
        self.add_pending_points();
        Ok(json!({}))
    }

    fn set_points(&mut self, group: Group, arguments: Arguments) -> Answer<Json> {
        let (requests, debugger) = (arguments.list("breakpoints")?, self.debugger.as_mut());
        Ok((self.points).replace(group, requests, debugger, &mut self.code))
    }
}

fn aim(debugger: &mut Debugger, command: &str, arguments: Arguments) -> Answer {
    let unit = match arguments.text("granularity")? {
        Some("instruction") => Unit::Instruction,
        _ => Unit::Line,
    };
    let (count, frame) = (1, 0);
    debugger.aim(match command {
        "next" => Motion::Next { unit, count, frame },
        "stepIn" => Motion::Step { unit, count },
        "stepOut" if debugger.frame_count() > 1 => Motion::Finish { frame },
        _ => Motion::Continue,
    })
}
