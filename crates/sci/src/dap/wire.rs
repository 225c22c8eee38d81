//! The protocol's messages as bytes: a header with the length, then JSON.

use std::cell::Cell;
use std::io::{self, BufRead, Read, Write};
use std::rc::Rc;
use std::sync::mpsc::{Receiver, channel};

use sci::debugger::Answer;
use serde_json::{Value as Json, json};

const LONGEST_MESSAGE: u64 = 16 << 20;
const LONGEST_HEADER_LINE: u64 = 64 << 10;

/// The client's messages, or what is wrong with them, until standard input ends.
pub fn listen() -> Receiver<Answer<Json>> {
    let (sender, messages) = channel();
    std::thread::spawn(move || {
        let mut input = io::stdin().lock();
        while read(&mut input).is_some_and(|it| sender.send(it).is_ok()) {}
    });
    messages
}

/// `None` at the end of the input.
fn read(input: &mut impl BufRead) -> Option<Answer<Json>> {
    let (mut length, mut has_header) = (None, false);
    loop {
        let (mut line, mut limited) = (Vec::new(), input.take(LONGEST_HEADER_LINE));
        if limited.read_until(b'\n', &mut line).ok()? == 0 {
            return None;
        }
        let line = String::from_utf8_lossy(&line).trim().to_lowercase();
        if line.is_empty() && has_header {
            break;
        }
        has_header |= !line.is_empty();
        // What is left of a damaged message may stand before the next header.
        if let Some((_, digits)) = line.rsplit_once("content-length:") {
            length = digits.trim().parse::<u64>().ok();
        }
    }
    let Some(length) = length.filter(|&it| it <= LONGEST_MESSAGE) else {
        let why = format!("its header has no Content-Length of at most {LONGEST_MESSAGE}");
        return Some(Err(why));
    };
    let mut body = Vec::new();
    let count = input.take(length).read_to_end(&mut body).ok()?;
    let parse = || serde_json::from_slice(&body).map_err(|why| format!("it is not JSON: {why}"));
    (count as u64 == length).then(parse)
}

/// The editor, on standard output. Clones share the numbering of messages.
#[derive(Clone, Default)]
pub struct Client {
    sent: Rc<Cell<u64>>,
    is_gone: Rc<Cell<bool>>,
}

impl Client {
    fn send(&self, mut message: Json) {
        self.sent.set(self.sent.get() + 1);
        message["seq"] = self.sent.get().into();
        let (body, mut out) = (message.to_string(), io::stdout().lock());
        let written = write!(out, "Content-Length: {}\r\n\r\n{body}", body.len());
        if written.and_then(|()| out.flush()).is_err() {
            self.is_gone.set(true);
        }
    }

    pub fn is_gone(&self) -> bool {
        self.is_gone.get()
    }

    pub fn respond(&self, request: i64, command: &str, answer: Answer<Json>) {
        let mut response = match answer {
            Ok(body) => json!({"success": true, "body": body}),
            Err(message) => json!({"success": false, "message": message, "body": {}}),
        };
        response["type"] = "response".into();
        response["request_seq"] = request.into();
        response["command"] = command.into();
        self.send(response);
    }

    pub fn event(&self, name: &str, body: Json) {
        self.send(json!({"type": "event", "event": name, "body": body}));
    }

    fn output(&self, category: &str, text: &str) {
        self.event("output", json!({"category": category, "output": text}));
    }

    /// A line of the debugger's own.
    pub fn tell(&self, category: &str, line: &str) {
        self.output(category, &format!("{}\n", sci_format::printable(line)));
    }

    /// What is written there becomes output events.
    pub fn stream(&self, category: &'static str) -> impl Write + 'static {
        Stream(self.clone(), category)
    }
}

struct Stream(Client, &'static str);

impl Write for Stream {
    /// The machine writes whole texts, so no character is cut in two.
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.output(self.1, &String::from_utf8_lossy(bytes));
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
