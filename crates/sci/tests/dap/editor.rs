//! A client of the real `sci --dap`.

use std::collections::VecDeque;
use std::io::{BufRead, BufReader, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::{Duration, Instant};

use serde_json::{Value as Json, json};
use tempfile::TempDir;

/// Only a hang takes so long.
const PATIENCE: Duration = Duration::from_secs(60);

pub fn shop(name: &str) -> PathBuf {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/shop");
    folder.join(name).canonicalize().unwrap()
}

pub struct Editor {
    child: Child,
    messages: Receiver<Json>,
    events: VecDeque<Json>,
    sent: u64,
    saves: TempDir,
}

impl Editor {
    pub fn new() -> Self {
        let mut command = Command::new(env!("CARGO_BIN_EXE_sci"));
        command.arg("--dap").stdin(Stdio::piped());
        let mut child = command.stdout(Stdio::piped()).spawn().unwrap();
        let mut output = BufReader::new(child.stdout.take().unwrap());
        let (sender, messages) = channel();
        std::thread::spawn(move || {
            let mut header = String::new();
            while output.read_line(&mut header).unwrap() > 0 {
                output.read_line(&mut header).unwrap();
                let length = header.strip_prefix("Content-Length: ").unwrap();
                let mut body = vec![0; length.strip_suffix("\r\n\r\n").unwrap().parse().unwrap()];
                output.read_exact(&mut body).unwrap();
                _ = sender.send(serde_json::from_slice(&body).unwrap());
                header.clear();
            }
        });
        let mut editor = Self {
            child,
            messages,
            events: VecDeque::new(),
            sent: 0,
            saves: tempfile::tempdir().unwrap(),
        };
        editor.ask("initialize", json!({"adapterID": "sci"}));
        editor.event("initialized");
        editor
    }

    pub fn launch(&mut self, mut arguments: Json) {
        arguments["folders"] = json!([shop("out")]);
        arguments["saveDir"] = json!(self.saves.path());
        arguments["headless"] = true.into();
        self.ask("launch", arguments);
    }

    pub fn stopped_at(line: u32) -> Self {
        let mut editor = Self::new();
        editor.launch(json!({}));
        editor.break_at(json!([{"line": line}]));
        editor.go("configurationDone", "breakpoint");
        editor.break_at(json!([]));
        editor
    }

    pub fn write(&mut self, bytes: &[u8]) {
        self.child.stdin.as_ref().unwrap().write_all(bytes).unwrap();
    }

    pub fn send(&mut self, body: &str) {
        self.write(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes());
    }

    fn response(&mut self, command: &str, arguments: Json) -> Json {
        self.sent += 1;
        let request = json!({"seq": self.sent, "type": "request", "command": command, "arguments": arguments});
        self.send(&request.to_string());
        loop {
            let message = self.messages.recv_timeout(PATIENCE).unwrap();
            if message["type"] == "response" {
                assert_eq!(message["request_seq"], self.sent);
                return message;
            }
            self.events.push_back(message);
        }
    }

    pub fn ask(&mut self, command: &str, arguments: Json) -> Json {
        let mut response = self.response(command, arguments);
        assert_eq!(response["success"], true, "{response}");
        response["body"].take()
    }

    pub fn refusal(&mut self, command: &str, arguments: Json) -> String {
        let response = self.response(command, arguments);
        assert_eq!(response["success"], false, "{response}");
        response["message"].as_str().unwrap().into()
    }

    pub fn event(&mut self, name: &str) -> Json {
        loop {
            if let Some(index) = self.events.iter().position(|it| it["event"] == name) {
                return self.events.remove(index).unwrap()["body"].take();
            }
            let is_over = self.events.iter().any(|it| it["event"] == "terminated");
            assert!(!is_over, "no {name} in {:?}", self.events);
            let message = self.messages.recv_timeout(PATIENCE).unwrap();
            self.events.push_back(message);
        }
    }

    /// What has come so far.
    pub fn output(&self, category: &str) -> String {
        let bodies = self.events.iter().map(|it| &it["body"]);
        let bodies = bodies.filter(|it| it["category"] == category);
        bodies.map(|it| it["output"].as_str().unwrap()).collect()
    }

    pub fn break_at(&mut self, points: Json) -> Json {
        let arguments = json!({"source": {"path": shop("main.sc")}, "breakpoints": points});
        self.ask("setBreakpoints", arguments)["breakpoints"].take()
    }

    /// Gives the innermost frame of the stop that follows.
    pub fn go(&mut self, command: &str, reason: &str) -> Json {
        self.ask(command, json!({"threadId": 1}));
        assert_eq!(self.event("stopped")["reason"], reason);
        self.frames()[0].take()
    }

    pub fn frames(&mut self) -> Json {
        self.ask("stackTrace", json!({"threadId": 1}))["stackFrames"].take()
    }

    pub fn evaluate(&mut self, text: &str) -> Json {
        self.ask("evaluate", json!({"expression": text, "context": "repl"}))["result"].take()
    }

    pub fn member(&mut self, container: &Json, name: &str) -> Json {
        let arguments = json!({"variablesReference": container["variablesReference"]});
        let all = self.ask("variables", arguments)["variables"].take();
        let found = all.as_array().unwrap().iter().find(|it| it["name"] == name);
        found
            .unwrap_or_else(|| panic!("no {name} in {all}"))
            .clone()
    }

    pub fn close_input(&mut self) {
        self.child.stdin = None;
    }

    pub fn expect_clean_exit(mut self) {
        let start = Instant::now();
        while self.child.try_wait().unwrap().is_none() {
            assert!(start.elapsed() < PATIENCE, "the adapter hangs");
            std::thread::sleep(Duration::from_millis(5));
        }
        assert!(self.child.wait().unwrap().success());
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        _ = self.child.kill();
        _ = self.child.wait();
    }
}
