//! Reads commands. A thread waits for them, so that the game's window stays alive meanwhile.
//!
//! It reads only when asked, so a program that reads standard input gets the lines that come
//! while it runs.

use std::collections::BTreeSet;
use std::io::{self, IsTerminal};
use std::sync::Arc;
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::time::Duration;

use plain_text::Lines;
use rustyline::completion::Completer;
use rustyline::config::{Behavior, CompletionType};
use rustyline::error::ReadlineError;
use rustyline::history::DefaultHistory;
use rustyline::{Config, Context, Editor};

use super::commands::{self, COMMANDS};
use super::{cannot_write, first_word, info};
use crate::Machine;
use crate::debugger::Debugger;
use crate::host::{Console, Stop};

pub const TEXT: &str = "(sci) ";
/// Often enough that the window feels alive.
const SERVICE_INTERVAL: Duration = Duration::from_millis(25);

/// `None` at the end of the input.
type Typed = io::Result<Option<String>>;

/// What may be completed, by the command that it follows.
#[derive(Clone, Default)]
struct Words {
    locations: Arc<BTreeSet<String>>,
    /// Objects and selectors.
    names: Arc<BTreeSet<String>>,
    kernel: Vec<&'static str>,
    variables: Vec<String>,
}

struct Thread {
    requests: Sender<Words>,
    lines: Receiver<Typed>,
}

pub struct Input {
    /// Absent if the console is captured, and so never keeps anyone waiting.
    thread: Option<Thread>,
    /// Of a captured console.
    lines: Lines,
    is_terminal: bool,
    /// Those of the whole game, once they are needed.
    words: Option<Words>,
}

impl Input {
    pub fn new(console: &Console) -> Self {
        let is_terminal = console.is_standard() && io::stdin().is_terminal();
        Self {
            thread: console.is_standard().then(|| Thread::start(is_terminal)),
            lines: Lines::default(),
            is_terminal,
            words: None,
        }
    }

    /// Commands that nobody saw typed are printed, so that the output reads as a dialogue.
    pub fn needs_echo(&self) -> bool {
        !(self.is_terminal && io::stdout().is_terminal())
    }

    /// `None` at the end of the input.
    pub fn read(&mut self, debugger: &mut Debugger<&mut Machine>) -> Result<Option<String>, Stop> {
        let words = self.is_terminal.then(|| Words {
            variables: debugger.names(0).unwrap_or_default(),
            ..self
                .words
                .get_or_insert_with(|| Words::of_game(debugger))
                .clone()
        });
        let host = &mut debugger.machine_mut().host;
        host.console().flush().map_err(cannot_write)?;
        let typed = match &self.thread {
            Some(thread) => thread.ask(words.unwrap_or_default(), || host.idle())?,
            None => host.console().read_command(&mut self.lines),
        };
        let typed = typed.map(|line| line.map(|line| line.trim_end().to_owned()));
        typed.map_err(|error| Stop::Failed(format!("cannot read a command: {error}")))
    }
}

impl Thread {
    fn start(is_terminal: bool) -> Self {
        let ((requests, requested), (answers, lines)) = (channel(), channel());
        std::thread::spawn(move || {
            let mut terminal = is_terminal.then(Terminal::open).and_then(|it| it.ok());
            let mut piped = Lines::default();
            for words in requested {
                _ = answers.send(match &mut terminal {
                    Some(terminal) => terminal.read(words),
                    None => piped.read(&mut io::stdin().lock()),
                });
            }
        });
        Self { requests, lines }
    }

    fn ask(&self, words: Words, mut idle: impl FnMut() -> Result<(), Stop>) -> Result<Typed, Stop> {
        // If the window is closed, the process ends while the editor has the terminal.
        #[cfg(unix)]
        let modes = nix::sys::termios::tcgetattr(io::stdin());
        _ = self.requests.send(words);
        let stop = loop {
            match (self.lines.recv_timeout(SERVICE_INTERVAL), idle()) {
                (_, Err(stop)) => break stop,
                (Ok(typed), _) => return Ok(typed),
                (Err(RecvTimeoutError::Disconnected), _) => return Ok(Ok(None)),
                (Err(RecvTimeoutError::Timeout), _) => {}
            }
        };
        #[cfg(unix)]
        if let Ok(modes) = modes {
            _ = nix::sys::termios::tcsetattr(
                io::stdin(),
                nix::sys::termios::SetArg::TCSANOW,
                &modes,
            );
            // Ends the line of the prompt.
            _ = io::Write::write_all(&mut io::stderr(), b"\n");
        }
        Err(stop)
    }
}

struct Terminal {
    editor: Editor<Words, DefaultHistory>,
    /// What an empty line stands for.
    repetition: String,
}

impl Terminal {
    fn open() -> rustyline::Result<Self> {
        let config = Config::builder()
            .auto_add_history(true)
            .behavior(Behavior::PreferTerm)
            .bracketed_paste(false)
            .completion_type(CompletionType::List);
        Ok(Self {
            editor: Editor::with_config(config.build())?,
            repetition: String::new(),
        })
    }

    fn read(&mut self, words: Words) -> Typed {
        self.editor.set_helper(Some(words));
        match self.editor.readline(TEXT) {
            Ok(line) if line.trim().is_empty() => Ok(Some(self.repetition.clone())),
            Ok(line) => {
                self.repetition = commands::repetition(line.trim()).into();
                Ok(Some(line))
            }
            Err(ReadlineError::Interrupted | ReadlineError::Signal(_)) => Ok(Some(String::new())),
            Err(ReadlineError::Eof) => Ok(None),
            Err(error) => Err(io::Error::other(error)),
        }
    }
}

impl Words {
    fn of_game(debugger: &Debugger<&mut Machine>) -> Self {
        let machine = debugger.machine();
        let kernel = Vec::from_iter(machine.profile().kernel.names());
        let mut locations = BTreeSet::from_iter(kernel.iter().map(|it| it.to_string()));
        let mut names = BTreeSet::from_iter(machine.selector_names().iter().cloned());
        for script in debugger.outlines() {
            let files = script.files.iter().filter_map(|it| it.rsplit('/').next());
            locations.extend(files.map(|it| format!("{it}:")));
            locations.extend(script.routines);
            names.extend(script.objects);
        }
        Self {
            locations: locations.into(),
            names: names.into(),
            kernel,
            variables: Vec::new(),
        }
    }

    /// Where the last word of `line` starts, and what it may become.
    fn completions(&self, line: &str) -> (usize, Vec<String>) {
        let (word, operands) = first_word(line.trim_start());
        let is_first = word.len() == line.trim_start().len();
        let command = commands::find(word.split('/').next().unwrap_or(word));
        let command = if is_first {
            "help"
        } else {
            command.map_or("", |it| it.name)
        };
        let is_location = matches!(command, "break" | "tbreak" | "list" | "disassemble")
            && !operands.contains(" if ");
        let delimiters = if is_location { " " } else { " ([@#." };
        let start = line
            .rfind(|it| delimiters.contains(it))
            .map_or(0, |at| at + 1);
        let names = self.names.iter().map(String::as_str);
        let mut words: BTreeSet<&str> = match command {
            "help" => COMMANDS.iter().map(|it| it.name).collect(),
            "info" => info::SUBJECTS.into(),
            "trace" if operands.len() == line.len() - start => {
                ["sends", "kernel", "said", "off"].into()
            }
            "trace" => names.chain(self.kernel.iter().copied()).collect(),
            _ if is_location => self.locations.iter().map(String::as_str).collect(),
            _ => names
                .chain(self.variables.iter().map(String::as_str))
                .collect(),
        };
        words.retain(|word| !word.is_empty() && word.starts_with(&line[start..]));
        (start, words.into_iter().map(String::from).collect())
    }
}

impl Completer for Words {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        at: usize,
        _: &Context,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        Ok(self.completions(&line[..at]))
    }
}

impl rustyline::hint::Hinter for Words {
    type Hint = String;
}
impl rustyline::highlight::Highlighter for Words {}
impl rustyline::validate::Validator for Words {}
impl rustyline::Helper for Words {}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_is_completed_depends_on_the_command() {
        let words = Words {
            locations: Arc::new(["door::open".into(), "door.sc:".into()].into()),
            names: Arc::new(["door".into(), "state".into()].into()),
            kernel: vec!["Said"],
            variables: vec!["doors".into()],
        };
        for (line, start, expected) in [
            ("dis", 0, "disable disassemble"),
            ("b door", 2, "door.sc: door::open"),
            ("b door::open if (doo", 17, "door doors"),
            ("p/x door.st", 9, "state"),
            ("info s", 5, "scripts"),
            ("trace s", 6, "said sends"),
            ("trace kernel Sai", 13, "Said"),
        ] {
            let (at, found) = words.completions(line);
            assert_eq!((at, found.join(" ").as_str()), (start, expected), "{line}");
        }
    }
}
