//! An editor's end of the protocol, over the real `sc`.

use std::fs;
use std::io::{BufReader, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use lsp_server::Message;
use serde_json::{Value, json};
use tempfile::TempDir;

/// Only so that a hang fails its test.
const PATIENCE: Duration = Duration::from_secs(120);

pub struct Client {
    pub folder: TempDir,
    child: Child,
    inbox: Receiver<Value>,
}

pub fn framed(body: impl ToString) -> String {
    let body = body.to_string();
    format!("Content-Length: {}\r\n\r\n{body}", body.len())
}

impl Client {
    pub fn start(files: &[(&str, &[u8])]) -> Self {
        let folder = tempfile::Builder::new()
            .prefix("my game")
            .tempdir()
            .unwrap();
        fs::create_dir(folder.path().join("src")).unwrap();
        for (name, bytes) in files {
            fs::write(folder.path().join(name), bytes).unwrap();
        }
        let mut command = Command::new(env!("CARGO_BIN_EXE_sc"));
        command
            .arg("--lsp")
            .stdin(Stdio::piped())
            .stdout(Stdio::piped());
        let mut child = command.stderr(Stdio::piped()).spawn().unwrap();
        let mut output = BufReader::new(child.stdout.take().unwrap());
        let (sender, inbox) = mpsc::channel();
        std::thread::spawn(move || {
            while let Some(message) = Message::read(&mut output).transpose() {
                // A response with a null id is no `Message`.
                let message = message.map_or_else(|error| json!(error.to_string()), |it| json!(it));
                sender.send(message).ok();
            }
        });
        let mut client = Self {
            folder,
            child,
            inbox,
        };
        client.request("initialize", json!({"rootUri": client.uri("")}));
        client
    }

    pub fn uri(&self, name: &str) -> String {
        let path = self
            .folder
            .path()
            .join(name)
            .to_string_lossy()
            .replace('\\', "/");
        format!(
            "file:///{}",
            path.trim_start_matches('/').replace(' ', "%20")
        )
    }

    pub fn write(&mut self, text: &str) {
        self.child
            .stdin
            .as_mut()
            .unwrap()
            .write_all(text.as_bytes())
            .unwrap();
    }

    pub fn until(&self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        let mut messages = std::iter::repeat_with(|| self.inbox.recv_timeout(PATIENCE).unwrap());
        messages.find(is_wanted).unwrap()
    }

    pub fn request(&mut self, method: &str, params: Value) -> Value {
        self.write(&framed(
            json!({"id": 1, "method": method, "params": params}),
        ));
        self.until(|it| it["id"] == 1)
    }

    /// Gives a file unsaved text, and waits for its diagnostics.
    pub fn edit(&mut self, name: &str, text: &str) -> Value {
        let uri = self.uri(name);
        let params = json!({"textDocument": {"uri": uri}, "contentChanges": [{"text": text}]});
        self.write(&framed(
            json!({"method": "textDocument/didChange", "params": params}),
        ));
        self.until(|it| it["params"]["uri"] == uri)["params"]["diagnostics"].take()
    }

    /// The result, or else the error's message.
    pub fn ask(&mut self, method: &str, name: &str, mut params: Value) -> Value {
        params["textDocument"] = json!({"uri": self.uri(name)});
        let response = self.request(&format!("textDocument/{method}"), params);
        response
            .get("result")
            .unwrap_or(&response["error"]["message"])
            .clone()
    }

    /// Goes away. Gives the exit status and standard error.
    pub fn leave(self) -> (Option<i32>, String) {
        let output = self.child.wait_with_output().unwrap();
        (
            output.status.code(),
            String::from_utf8(output.stderr).unwrap(),
        )
    }
}
