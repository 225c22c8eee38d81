//! The table of commands, and those that run the program or print and set values.

use super::expression;
use super::values::{self, Style};
use super::{Answer, Debugger, Goal, Target, first_word, info, suggestion};

pub enum Then {
    Stay,
    Quit,
}

type Action = fn(&mut Debugger, &mut Target, &str) -> Answer;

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
        |it, target, text| it.add_breakpoint(target, text, false)),
    command(("tbreak", &[]), ["[LOCATION] [if EXPRESSION]", "Stop there, once", LOCATIONS],
        |it, target, text| it.add_breakpoint(target, text, true)),
    command(("watch", &["w"]), ["PLACE [if EXPRESSION]", "Stop when a variable or a property changes", EXPRESSIONS],
        Debugger::add_watchpoint),
    command(("delete", &["d"]), ["[NUMBER...]", "Remove breakpoints and watchpoints, or all", ""],
        |it, _, text| it.points.delete(text)),
    command(("disable", &[]), ["[NUMBER...]", "Keep them, but do not stop at them", ""],
        |it, _, text| it.points.enable(text, false)),
    command(("enable", &[]), ["[NUMBER...]", "Stop at them again", ""],
        |it, _, text| it.points.enable(text, true)),
    command(("continue", &["c", "run", "r"]), ["", "Run on; Ctrl-C stops the program", ""],
        Debugger::resume),
    command(("step", &["s"]), ["[COUNT]", "Run to the next line, into calls", ""],
        |it, target, text| it.step(target, text, Unit::Line, Calls::Enter)),
    command(("next", &["n"]), ["[COUNT]", "Run to the next line, over calls", ""],
        |it, target, text| it.step(target, text, Unit::Line, Calls::Skip)),
    command(("stepi", &["si"]), ["[COUNT]", "Run one instruction", ""],
        |it, target, text| it.step(target, text, Unit::Instruction, Calls::Enter)),
    command(("nexti", &["ni"]), ["[COUNT]", "Run one instruction, over calls", ""],
        |it, target, text| it.step(target, text, Unit::Instruction, Calls::Skip)),
    command(("finish", &[]), ["", "Run until the selected frame returns", ""],
        Debugger::finish),
    command(("backtrace", &["bt", "where"]), ["[COUNT]", "Show the running calls, the innermost first", ""],
        Debugger::backtrace),
    command(("frame", &["f"]), ["[NUMBER]", "Select a frame of the backtrace, or show it", ""],
        Debugger::select_frame),
    command(("up", &[]), ["[COUNT]", "Select the caller", ""],
        |it, target, text| it.move_frame(target, count(text)? as isize)),
    command(("down", &[]), ["[COUNT]", "Select the callee", ""],
        |it, target, text| it.move_frame(target, -(count(text)? as isize))),
    command(("list", &["l"]), ["[LOCATION]", "Show source, or more of it", LOCATIONS],
        Debugger::list),
    command(("disassemble", &[]), ["[LOCATION]", "Show a routine as the listing has it", LOCATIONS],
        Debugger::disassemble),
    command(("print", &["p"]), ["[/d|/u|/x|/c|/s] EXPRESSION", "Show a value; or as signed, unsigned, hex, a character, a string", EXPRESSIONS],
        Debugger::print),
    command(("set", &[]), ["PLACE = EXPRESSION", "Change a variable, an element, a property or acc", EXPRESSIONS],
        Debugger::set),
    command(("info", &["i"]), ["SUBJECT", "Show locals, globals, objects, scripts, breakpoints, heap or registers",
        "After globals or objects, a text shows only the names that contain it."],
        info::show),
    command(("trace", &["t"]), ["[sends|kernel|said] [off|NAME...]", "Print sends, kernel calls, or word-strings as they are tried",
        "Names limit the trace to those objects, selectors or kernel calls. `trace off` ends every trace."],
        |it, _, text| it.trace.configure(text, &mut it.out)),
    command(("help", &["h"]), ["[COMMAND]", "List the commands, or explain one", ""],
        Debugger::help),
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

pub fn run(debugger: &mut Debugger, target: &mut Target, line: &str) -> Answer<Then> {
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
        Some(action) => action(debugger, target, operands.trim()).map(|()| Then::Stay),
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

#[derive(PartialEq)]
enum Unit {
    Line,
    Instruction,
}

enum Calls {
    Enter,
    Skip,
}

impl Debugger {
    fn resume(&mut self, _: &mut Target, _: &str) -> Answer {
        self.goal = Some(Goal::Continue);
        Ok(())
    }

    fn step(&mut self, target: &Target, text: &str, unit: Unit, calls: Calls) -> Answer {
        let (call, depth) = match calls {
            Calls::Enter => (target.calls.current(), usize::MAX),
            Calls::Skip => (self.selected(target), self.selected(target).depth),
        };
        self.goal = Some(Goal::Step {
            by_line: unit == Unit::Line && call.script.has_lines(),
            depth,
            times: count(text)?,
        });
        Ok(())
    }

    fn finish(&mut self, target: &mut Target, _: &str) -> Answer {
        if target.calls.frame(self.frame + 1).is_none() {
            return Err("The outermost frame has no caller to return to.".into());
        }
        let depth = self.selected(target).depth;
        self.goal = Some(Goal::Finish { depth, value: None });
        Ok(())
    }

    fn print(&mut self, target: &mut Target, text: &str) -> Answer {
        let (style, text) = match text.strip_prefix('/').map(first_word) {
            Some((letter, rest)) => (Style::from_letter(letter)?, rest),
            None => (Style::Natural, text),
        };
        let scope = target.scope(self.frame);
        let value = scope.evaluate(&expression::parse(text)?)?;
        let shown = values::show(target.machine, value, style);
        self.out.line(format!("{text} = {shown}"));
        let word = value.word(target.machine);
        if style == Style::Natural && value.length() == 1 && target.machine.is_object(word) {
            values::write_properties(target.machine, word, &mut self.out);
        }
        Ok(())
    }

    fn set(&mut self, target: &mut Target, text: &str) -> Answer {
        let text = text.strip_prefix("var ").unwrap_or(text);
        let (name, place, value) = expression::parse_assignment(text)?;
        let scope = target.scope(self.frame);
        let value = scope.word(&value)?;
        if place.name() == Some("acc") && !scope.knows("acc") {
            target.machine.accumulator = value;
        } else {
            let address = scope.place(&place)?.address;
            let old = target.machine.memory.word(address);
            target.machine.memory.set_word(address, value);
            if old != value && target.scope(0).may_use_accumulator(old) {
                self.out.line(
                    "note: the next instructions use acc, which may be a copy of the old value; \
                     if so, set acc too",
                );
            }
        }
        self.points.accept_changes(target.machine);
        let value = values::describe(target.machine, value);
        self.out.line(format!("{name} = {value}"));
        Ok(())
    }

    fn help(&mut self, _: &mut Target, text: &str) -> Answer {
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
