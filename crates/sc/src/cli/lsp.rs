//! `sc --lsp`: the language server on standard input and output.

use std::collections::VecDeque;
use std::io::{self, BufRead, Read, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;
use std::{fs, thread};

use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use serde_json::{Value, json};

use crate::editor::{self, Answer, Server};
use crate::project::Job;
use crate::source::bundled;
use crate::{Diagnostic, Disk};

/// How long typing must rest before the project is checked.
const PAUSE: Duration = Duration::from_millis(60);
const LONGEST_HEADER: u64 = 1 << 10;
const LONGEST_MESSAGE: u64 = 64 << 20;

/// A message, or why a body is none.
type Incoming = Result<Message, String>;

pub fn run(job: Job) -> Vec<Diagnostic> {
    let stopped = serve(job).err();
    Vec::from_iter(
        stopped.map(|cause| Diagnostic::error(format!("the language server has stopped: {cause}"))),
    )
}

fn serve(job: Job) -> io::Result<()> {
    let library = tempfile::Builder::new().prefix("sc-library-").tempdir()?;
    copy_library(library.path())?;
    let (sender, inbox) = mpsc::channel();
    thread::spawn(move || {
        let mut input = io::stdin().lock();
        while let Some(next) = read(&mut input).transpose() {
            let is_lost = next.is_err();
            if sender.send(next).is_err() || is_lost {
                break;
            }
        }
    });
    let (server, queue) = Default::default();
    let mut connection = Connection {
        job,
        library: library.path(),
        server,
        queue,
        is_shut_down: false,
    };
    match connection.converse(&inbox) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        ended => ended,
    }
}

fn copy_library(folder: &Path) -> io::Result<()> {
    for (name, contents) in bundled::FILES {
        let path = folder.join(name);
        fs::create_dir_all(path.parent().unwrap_or(folder))?;
        fs::write(path, contents)?;
    }
    Ok(())
}

/// `Message::read` allocates whatever length a header claims, and does not tell a bad body from a bad header.
fn read(input: &mut impl BufRead) -> io::Result<Option<Incoming>> {
    let mut length = None;
    loop {
        let mut line = String::new();
        if input.by_ref().take(LONGEST_HEADER).read_line(&mut line)? == 0 {
            return Ok(None);
        }
        match line.split_once(':') {
            Some((name, value)) if name.eq_ignore_ascii_case("content-length") => {
                length = value.trim().parse().ok()
            }
            Some(_) => {}
            None => break,
        }
    }
    let length = length.filter(|&it| it <= LONGEST_MESSAGE);
    let length = length
        .ok_or_else(|| io::Error::other("a message has no Content-Length of at most 64 MB"))?;
    let mut body = Vec::new();
    input.take(length).read_to_end(&mut body)?;
    Ok(Some(
        serde_json::from_slice(&body).map_err(|error| error.to_string()),
    ))
}

fn send(message: impl Into<Message>) -> io::Result<()> {
    message.into().write(&mut io::stdout().lock())
}

/// A `Response` cannot have the null id that this needs.
fn reject(cause: &str) -> io::Result<()> {
    let error = json!({"code": ErrorCode::ParseError as i32, "message": cause});
    let body = json!({"jsonrpc": "2.0", "id": null, "error": error}).to_string();
    write!(io::stdout(), "Content-Length: {}\r\n\r\n{body}", body.len())?;
    io::stdout().flush()
}

struct Connection<'a> {
    job: Job,
    library: &'a Path,
    server: Option<Server<'static>>,
    /// Read ahead, so that a request's cancellation is seen before the request is served.
    queue: VecDeque<io::Result<Incoming>>,
    is_shut_down: bool,
}

impl Connection<'_> {
    fn converse(&mut self, inbox: &Receiver<io::Result<Incoming>>) -> io::Result<()> {
        loop {
            self.queue.extend(inbox.try_iter());
            let wait = match self.server.as_ref().is_some_and(Server::has_changes) {
                true => PAUSE,
                false => Duration::MAX,
            };
            match self
                .queue
                .pop_front()
                .map_or_else(|| inbox.recv_timeout(wait), Ok)
            {
                Err(RecvTimeoutError::Disconnected) => return Ok(()),
                Err(RecvTimeoutError::Timeout) => self.publish()?,
                Ok(incoming) => match incoming? {
                    Err(cause) => reject(&cause)?,
                    Ok(Message::Response(_)) => {}
                    Ok(Message::Request(request)) => send(match self.answer(&request) {
                        Ok(result) => Response::new_ok(request.id, result),
                        Err((code, cause)) => Response::new_err(request.id, code as i32, cause),
                    })?,
                    Ok(Message::Notification(Notification { method, params })) => {
                        match &mut self.server {
                            _ if method == "exit" && self.is_shut_down => return Ok(()),
                            _ if method == "exit" => {
                                return Err(io::Error::other("`exit` came before `shutdown`"));
                            }
                            Some(server) => server.notify(&method, &params),
                            None => {}
                        }
                    }
                },
            }
        }
    }

    fn publish(&mut self) -> io::Result<()> {
        let checked = self
            .server
            .as_mut()
            .and_then(|it| catch_unwind(AssertUnwindSafe(|| it.check())).ok());
        let mut files = checked.into_iter().flatten();
        files.try_for_each(|it| {
            send(Notification::new(
                "textDocument/publishDiagnostics".into(),
                it,
            ))
        })
    }

    fn answer(&mut self, Request { id, method, params }: &Request) -> Answer {
        let refuse = |code, cause: &str| Err((code, cause.to_owned()));
        let cancels = |it: &io::Result<Incoming>| matches!(it, Ok(Ok(Message::Notification(it))) if it.method == "$/cancelRequest" && it.params["id"] == json!(id));
        match (method.as_str(), &mut self.server) {
            _ if self.is_shut_down => refuse(ErrorCode::InvalidRequest, "the server is shut down"),
            ("initialize", None) => {
                self.server = Some(Server::new(
                    &Disk,
                    self.job.clone(),
                    self.library.into(),
                    params,
                ));
                let name = json!({"name": "sc", "version": env!("CARGO_PKG_VERSION")});
                Ok(json!({"capabilities": editor::capabilities(), "serverInfo": name}))
            }
            ("initialize", _) => refuse(
                ErrorCode::InvalidRequest,
                "the server is initialized already",
            ),
            (_, None) => refuse(
                ErrorCode::ServerNotInitialized,
                "`initialize` must come first",
            ),
            ("shutdown", _) => {
                (self.is_shut_down, self.server) = (true, None);
                Ok(Value::Null)
            }
            _ if self.queue.iter().any(cancels) => refuse(ErrorCode::RequestCanceled, "cancelled"),
            // A fault in one answer must not cost the editor its server.
            (_, Some(server)) => catch_unwind(AssertUnwindSafe(|| server.answer(method, params)))
                .unwrap_or_else(|_| refuse(ErrorCode::InternalError, "this is a fault in sc")),
        }
    }
}
