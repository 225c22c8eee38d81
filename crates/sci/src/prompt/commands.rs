//! The table of commands, and those that run the program or print and set values.

use super::{Prompt, first_word, info};
use crate::debugger::{Answer, Motion, Shape, Style, Unit, suggestion};

pub enum Then {
    Stay,
    Quit,
}

type Action = fn(&mut Prompt, &str) -> Answer;

pub struct Command {
    pub name: &'static str,
    /// Any other beginning of the name will do, if no other command shares it.
    short: &'static [&'static str],
    operands: &'static str,
    summary: &'static str,
    details: &'static str,
    /// `None` quits.
    action: Option<Action>,
}

const LOCATIONS: &str = "\
A LOCATION is one of:
  room.sc:12, 12      a line, of that file or the current one
  Name                a procedure or a kernel call
  Object::method      a method, the object's own or inherited
  script.003 $0042    an address of the listing; also 3:$0042, or $0042 in the current script
  script.003          wherever that script is entered from another";

const EXPRESSIONS: &str = "\
An EXPRESSION is written as in Script, or with its operators in between:
  score  [table i]  table[i]  @buffer  ego  (ego x?)  ego.x  #selector  (> i 3)  i > 3
Also known: self, argc, acc, and the listing's global5, local0, temp1 and param2.
At a kernel call, arg1 and so on are its arguments.";

const fn command(
    (name, short): (&'static str, &'static [&'static str]),
    [operands, summary, details]: [&'static str; 3],
    action: Action,
) -> Command {
    Command {
        name,
        short,
        operands,
        summary,
        details,
        action: Some(action),
    }
}

#[rustfmt::skip]
pub const COMMANDS: &[Command] = &[
    command(("break", &["b"]), ["[LOCATION] [if EXPRESSION]", "Stop there, each time", LOCATIONS],
        |it, text| it.add_breakpoint(text, false)),
    command(("tbreak", &[]), ["[LOCATION] [if EXPRESSION]", "Stop there, once", LOCATIONS],
        |it, text| it.add_breakpoint(text, true)),
    command(("watch", &["w"]), ["PLACE [if EXPRESSION]", "Stop when a variable or a property changes", EXPRESSIONS],
        |it, text| it.add_watchpoint(text)),
    command(("delete", &["d"]), ["[NUMBER...]", "Remove breakpoints and watchpoints, or all", ""],
        |it, text| it.delete(text)),
    command(("disable", &[]), ["[NUMBER...]", "Keep them, but do not stop at them", ""],
        |it, text| it.enable(text, false)),
    command(("enable", &[]), ["[NUMBER...]", "Stop at them again", ""],
        |it, text| it.enable(text, true)),
    command(("continue", &["c", "run", "r"]), ["", "Run on; Ctrl-C stops the program", ""],
        |it, _| it.go(Motion::Continue)),
    command(("step", &["s"]), ["[COUNT]", "Run to the next line, into calls", ""],
        |it, text| it.step(text, Unit::Line)),
    command(("next", &["n"]), ["[COUNT]", "Run to the next line, over calls", ""],
        |it, text| it.next(text, Unit::Line)),
    command(("stepi", &["si"]), ["[COUNT]", "Run one instruction", ""],
        |it, text| it.step(text, Unit::Instruction)),
    command(("nexti", &["ni"]), ["[COUNT]", "Run one instruction, over calls", ""],
        |it, text| it.next(text, Unit::Instruction)),
    command(("finish", &[]), ["", "Run until the selected frame returns", ""],
        |it, _| it.go(Motion::Finish { frame: it.frame })),
    command(("backtrace", &["bt", "where"]), ["[COUNT]", "Show the running calls, the innermost first", ""],
        |it, text| it.backtrace(text)),
    command(("frame", &["f"]), ["[NUMBER]", "Select a frame of the backtrace, or show it", ""],
        |it, text| it.select_frame(text)),
    command(("up", &[]), ["[COUNT]", "Select the caller", ""],
        |it, text| it.move_frame(count(text)? as isize)),
    command(("down", &[]), ["[COUNT]", "Select the callee", ""],
        |it, text| it.move_frame(-(count(text)? as isize))),
    command(("list", &["l"]), ["[LOCATION]", "Show source, or more of it", LOCATIONS],
        |it, text| it.list(text)),
    command(("disassemble", &[]), ["[LOCATION]", "Show a routine as the listing has it", LOCATIONS],
        |it, text| it.disassemble(text)),
    command(("print", &["p"]), ["[/d|/u|/x|/c|/s] EXPRESSION", "Show a value; or as signed, unsigned, hex, a character, a string", EXPRESSIONS],
        |it, text| it.print(text)),
    command(("set", &[]), ["PLACE = EXPRESSION", "Change a variable, an element, a property or acc", EXPRESSIONS],
        |it, text| it.set(text)),
    command(("info", &["i"]), ["SUBJECT", "Show locals, globals, objects, scripts, breakpoints, heap or registers",
        "After globals or objects, a text shows only the names that contain it."],
        info::show),
    command(("trace", &["t"]), ["[sends|kernel|said] [off|NAME...]", "Print sends, kernel calls, or word-strings as they are tried",
        "Names limit the trace to those objects, selectors or kernel calls. `trace off` ends every trace."],
        |it, text| it.trace(text)),
    command(("help", &["h"]), ["[COMMAND]", "List the commands, or explain one", ""],
        |it, text| it.help(text)),
    Command { name: "quit", short: &["q", "exit"], operands: "", summary: "End the program and the debugger", details: "", action: None },
];

pub fn find(word: &str) -> Answer<&'static Command> {
    let is_exact = |it: &&Command| it.name == word || it.short.contains(&word);
    let begun: Vec<_> = (COMMANDS.iter().filter(|it| it.name.starts_with(word))).collect();
    match (COMMANDS.iter().find(is_exact), &begun[..]) {
        (Some(command), _) | (None, &[command]) => Ok(command),
        (None, []) => {
            let hint = suggestion(word, COMMANDS.iter().map(|it| it.name));
            Err(format!(
                "There is no command {word}; help lists them.{hint}"
            ))
        }
        (None, _) => {
            let names: Vec<_> = begun.iter().map(|it| it.name).collect();
            Err(format!("{word} could be {}.", names.join(" or ")))
        }
    }
}

pub fn run(prompt: &mut Prompt, line: &str) -> Answer<Then> {
    if line.is_empty() || line.starts_with(['#', ';']) {
        return Ok(Then::Stay);
    }
    let end = line.find(|it: char| it.is_whitespace() || it == '/');
    let (word, operands) = line.split_at(end.filter(|&end| end > 0).unwrap_or(line.len()));
    let command = find(word)?;
    if command.operands.is_empty() && !operands.is_empty() {
        return Err(format!("{} takes nothing after it.", command.name));
    }
    match command.action {
        Some(action) => action(prompt, operands.trim()).map(|()| Then::Stay),
        None => Ok(Then::Quit),
    }
}

/// What an empty line on a terminal means after this one.
pub fn repetition(line: &str) -> &str {
    match find(first_word(line).0).map(|command| command.name) {
        Ok("step" | "next" | "stepi" | "nexti" | "continue" | "finish" | "up" | "down") => line,
        Ok("list") => "list",
        _ => "",
    }
}

pub fn count(text: &str) -> Answer<u32> {
    let count = if text.is_empty() { Ok(1) } else { text.parse() };
    let count = count.ok().filter(|&count| count > 0);
    count.ok_or_else(|| format!("{text} is not a count."))
}

fn style(letter: &str) -> Answer<Style> {
    Ok(match letter {
        "d" => Style::Signed,
        "u" => Style::Unsigned,
        "x" => Style::Hex,
        "c" => Style::Character,
        "s" => Style::String,
        _ => {
            return Err(format!(
                "There is no style /{letter}: use /d, /u, /x, /c or /s."
            ));
        }
    })
}

impl Prompt<'_> {
    fn go(&mut self, motion: Motion) -> Answer {
        self.debugger.aim(motion)?;
        self.motion = Some(motion);
        Ok(())
    }

    fn step(&mut self, text: &str, unit: Unit) -> Answer {
        let (unit, count) = (self.debugger.unit_in(0, unit)?, count(text)?);
        self.go(Motion::Step { unit, count })
    }

    fn next(&mut self, text: &str, unit: Unit) -> Answer {
        let frame = self.frame;
        let (unit, count) = (self.debugger.unit_in(frame, unit)?, count(text)?);
        self.go(Motion::Next { unit, count, frame })
    }

    fn print(&mut self, text: &str) -> Answer {
        let (style, text) = match text.strip_prefix('/').map(first_word) {
            Some((letter, rest)) => (style(letter)?, rest),
            None => (Style::Natural, text),
        };
        let value = self.debugger.evaluate(self.frame, text)?;
        (self.out).line(format!("{text} = {}", self.debugger.show(&value, style)));
        if style == Style::Natural && value.shape == Shape::Object {
            for property in self.debugger.parts(&value) {
                (self.out).line(format!("  {} = {}", property.name, property.text));
            }
        }
        Ok(())
    }

    fn set(&mut self, text: &str) -> Answer {
        let text = text.strip_prefix("var ").unwrap_or(text);
        let done = self.debugger.assign(self.frame, text)?;
        if done.accumulator_may_be_stale {
            self.out.line(
                "note: the next instructions use acc, which may be a copy of the old value; \
                 if so, set acc too",
            );
        }
        (self.out).line(format!("{} = {}", done.value.name, done.value.text));
        Ok(())
    }

    fn help(&mut self, text: &str) -> Answer {
        let usage = |command: &Command| format!("{} {}", command.name, command.operands);
        if text.is_empty() {
            for command in COMMANDS {
                (self.out).line(format!("{:<41}{}", usage(command), command.summary));
            }
            return Ok(());
        }
        let command = find(text)?;
        self.out.line(usage(command));
        self.out.line(format!("{}.", command.summary));
        if !command.short.is_empty() {
            self.out.line(format!("Also: {}", command.short.join(", ")));
        }
        command.details.lines().for_each(|it| self.out.line(it));
        Ok(())
    }
}
