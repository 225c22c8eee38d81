//! A routine's tree as source. Only the line ends that matter are written; the formatter does the rest.

use indexmap::IndexSet;
use sci_format::module::NO_CLASS;
use sci_format::opcode::{Op, VariableKind};

use super::context::{InRoutine, number};
use super::notes;
use crate::code::Slot;
use crate::decompile::code::tree::{Callee, Expr, Kind, Register};
use crate::decompile::code::{Failure, Style};
use crate::decompile::names::known::{self, Bits};

type Text = Result<String, Failure>;

/// The messages whose first argument is a selector.
const TAKE_A_SELECTOR: [&str; 4] = ["respondsTo", "eachElementDo", "firstTrue", "allTrue"];

struct Printer<'a> {
    scope: &'a InRoutine<'a>,
    style: Style,
    registers: IndexSet<Register>,
    /// The labels of the open loops.
    loops: Vec<usize>,
    /// For the end of the line that is being written.
    notes: Vec<String>,
}

/// The code, and the names of the temporaries that it needs besides the routine's own.
pub fn text(
    scope: &InRoutine,
    statements: &[Expr],
    style: Style,
) -> Result<(String, Vec<String>), Failure> {
    let mut printer = Printer {
        scope,
        style,
        registers: IndexSet::new(),
        loops: Vec::new(),
        notes: Vec::new(),
    };
    let text = printer.lines(statements)?;
    Ok((
        text,
        (0..printer.registers.len())
            .map(|it| register_name(scope, it))
            .collect(),
    ))
}

fn register_name(scope: &InRoutine, index: usize) -> String {
    scope
        .outer
        .names
        .spare(scope.outer.index, &scope.own, index)
}

fn operator(op: Op) -> &'static str {
    const OPERATORS: &str = "~ + - * / mod >> << ^ & | - not == != > >= < <= u> u>= u< u<=";
    OPERATORS
        .split(' ')
        .nth(op.code().into())
        .unwrap_or_default()
}

impl Printer<'_> {
    /// Each statement with its line end.
    fn lines(&mut self, statements: &[Expr]) -> Text {
        let mut text = String::new();
        for statement in statements {
            text += &self.expression(statement)?;
            text += &self.line_end();
        }
        Ok(text)
    }

    fn line_end(&mut self) -> String {
        match std::mem::take(&mut self.notes) {
            notes if notes.is_empty() => "\n".into(),
            notes => format!(" ; {}\n", notes.join(" ")),
        }
    }

    /// What follows the head of a form, up to its `)`. One plain statement stays on the line.
    fn body(&mut self, statements: &[Expr]) -> Text {
        match statements {
            [] => Ok(String::new()),
            [only] if only.is_jump() && only.parts.is_empty() || only.is_pure() => {
                Ok(format!(" {}", self.expression(only)?))
            }
            _ => Ok(self.line_end() + &self.lines(statements)?),
        }
    }

    fn operands(&mut self, operands: &[Expr], bits: Option<Bits>) -> Text {
        let mut text = String::new();
        for operand in operands {
            text.push(' ');
            text += &match (operand.number(), bits) {
                (Some(value), Some(bits)) => bits.text(value),
                _ => self.expression(operand)?,
            };
        }
        Ok(text)
    }

    fn bits_of_slot(&self, slot: Slot) -> Option<Bits> {
        let is_signal = matches!(slot, Slot::Property(_))
            && self.scope.slot(slot).is_ok_and(|it| it.0 == "signal");
        let layout = self
            .scope
            .owner()
            .map(|it| self.scope.outer.game.layout(it));
        let is_drawn = || {
            layout
                .into_iter()
                .flatten()
                .any(|&it| self.scope.outer.names.selector(it) == "cel")
        };
        (is_signal && is_drawn()).then_some(Bits::Signal)
    }

    /// The names that suit a number which is compared or combined with this.
    fn bits_of(&self, it: &Expr) -> Option<Bits> {
        match (&it.kind, &it.parts[..]) {
            (Kind::Load(slot), []) => self.bits_of_slot(*slot),
            (Kind::Send { .. }, [selector, receiver]) => self.bits_of_message(selector, receiver),
            _ => None,
        }
    }

    fn bits_of_message(&self, selector: &Expr, receiver: &Expr) -> Option<Bits> {
        let is_event = || {
            receiver
                .loaded()
                .and_then(|it| self.scope.slot(it).ok())
                .is_some_and(|it| it.0.to_lowercase().ends_with("event"))
        };
        (self.scope.outer.names.selector(selector.number()?) == "type" && is_event())
            .then_some(Bits::EventType)
    }

    fn place(&mut self, slot: Slot, index: Option<&Expr>) -> Text {
        let (name, offset) = self.scope.slot(slot)?;
        Ok(match (index, offset) {
            (Some(index), None | Some(0)) => format!("[{name} {}]", self.expression(index)?),
            (Some(_), _) => return Err("it indexes the middle of an array".into()),
            (None, Some(offset)) => format!("[{name} {offset}]"),
            (None, None) => name,
        })
    }

    fn register(&mut self, register: Register) -> String {
        register_name(self.scope, self.registers.insert_full(register).0)
    }

    fn expression(&mut self, it: &Expr) -> Text {
        let (outer, parts) = (self.scope.outer, &it.parts[..]);
        Ok(match it.kind {
            Kind::Number(value) => number(value),
            Kind::Address(address) => outer.datum(address)?,
            Kind::SelfObject => "self".into(),
            Kind::Class(class) => outer.class(class)?.into(),
            Kind::Rest(first) if usize::from(first) == self.scope.own.parameters.0.len() + 1 => {
                "&rest".into()
            }
            Kind::Rest(first) => format!(
                "(&rest {})",
                self.place(Slot::Variable(VariableKind::Parameter, first), None)?
            ),
            Kind::Acc | Kind::Block => return Err("an operand has no source".into()),
            Kind::Register(register) => self.register(register),
            Kind::Set(register) | Kind::Keep(register) => {
                format!(
                    "(= {} {})",
                    self.register(register),
                    self.expression(&parts[0])?
                )
            }
            Kind::Load(slot) => self.place(slot, parts.first())?,
            Kind::Pointer(slot) => match self.scope.slot(slot)? {
                (name, Some(0)) if parts.is_empty() => format!("@{name}"),
                _ => format!("@{}", self.place(slot, parts.first())?),
            },
            Kind::Step(slot, op) => format!(
                "({0}{0} {1})",
                operator(op),
                self.place(slot, parts.first())?
            ),
            Kind::Store(slot) => self.assignment(slot, &parts[0], parts.get(1))?,
            Kind::Op(op) => self.operation(op, parts)?,
            Kind::And => format!("(and{})", self.operands(parts, None)?),
            Kind::Or => format!("(or{})", self.operands(parts, None)?),
            Kind::Call(callee) => self.call(callee, parts)?,
            Kind::Send {
                start_class,
                ref lengths,
            } => self.send(start_class, lengths, parts)?,
            Kind::If { .. } => self.choice(it)?,
            Kind::Switch => self.switch(parts)?,
            Kind::Loop(label) => self.repetition(label, parts)?,
            Kind::Once(label) => {
                self.loops.push(label);
                let body = self.lines(parts)?;
                self.loops.pop();
                let ending = if parts.last().is_some_and(Expr::is_jump) {
                    ""
                } else {
                    "(break)\n"
                };
                format!("(repeat\n{body}{ending})")
            }
            Kind::Break(label) => format!("(break{})", self.level(label)?),
            Kind::Continue(label) => format!("(continue{})", self.level(label)?),
            Kind::Return => format!("(return{})", self.operands(parts, None)?),
        })
    }

    fn level(&self, label: usize) -> Text {
        match self.loops.iter().rev().position(|&it| it == label) {
            Some(0) => Ok(String::new()),
            Some(outer) => Ok(format!(" {}", outer + 1)),
            None => Err("it has a jump that no loop can express".into()),
        }
    }

    fn assignment(&mut self, slot: Slot, value: &Expr, index: Option<&Expr>) -> Text {
        let (place, bits) = (self.place(slot, index)?, self.bits_of_slot(slot));
        if let (&Kind::Op(op), [old, operand]) = (&value.kind, &value.parts[..])
            && !op.is_comparison()
            && old.kind == Kind::Load(slot)
            && old.parts.first() == index
            && index
                .is_none_or(|it| self.style == Style::Natural && it.is_pure() && operand.is_pure())
        {
            return Ok(format!(
                "({}= {place}{})",
                operator(op),
                self.operands(&value.parts[1..], bits)?
            ));
        }
        Ok(format!(
            "(= {place}{})",
            self.operands(std::slice::from_ref(value), bits)?
        ))
    }

    fn operation(&mut self, op: Op, parts: &[Expr]) -> Text {
        let bits = matches!(op, Op::And | Op::Or | Op::Xor | Op::Eq | Op::Ne)
            .then(|| self.bits_of(&parts[0]))
            .flatten();
        let mut first = self.operands(&parts[..1], None)?;
        if matches!(op, Op::Add | Op::Mul | Op::And | Op::Or) && parts[0].kind == Kind::Op(op) {
            first = first[" (".len() + operator(op).len()..first.len() - 1].into();
        }
        Ok(format!(
            "({}{first}{})",
            operator(op),
            self.operands(&parts[1..], bits)?
        ))
    }

    fn call(&mut self, callee: Callee, arguments: &[Expr]) -> Text {
        let outer = self.scope.outer;
        let name = outer.callee(callee);
        let first = arguments
            .first()
            .and_then(Expr::number)
            .filter(|_| matches!(callee, Callee::Kernel(_)));
        let text = match first.and_then(|it| known::function(&outer.game.profile, &name, it)) {
            Some(function) => format!(
                "({name} {function}{})",
                self.operands(&arguments[1..], None)?
            ),
            None => format!("({name}{})", self.operands(arguments, None)?),
        };
        self.notes.extend(notes::of_call(outer, callee, arguments));
        Ok(text)
    }

    fn send(&mut self, start_class: Option<u16>, lengths: &[usize], parts: &[Expr]) -> Text {
        let (outer, receiver, mut rest) = (self.scope.outer, &parts[parts.len() - 1], parts);
        let parent = self.scope.owner().map_or(NO_CLASS, |it| it.superclass);
        let mut text = match (start_class, self.expression(receiver)?) {
            (Some(class), _) if class == parent => "(super".into(),
            (Some(_), _) => return Err("its `super` is not its object's superclass".into()),
            // Only a name or a list can head a send.
            (_, head)
                if head.starts_with(|it: char| it.is_ascii_digit() || "-$\"'@".contains(it)) =>
            {
                format!("((if TRUE {head})")
            }
            (_, head) => format!("({head}"),
        };
        for &length in lengths {
            let (selector, arguments) = (&rest[0], &rest[1..=length]);
            rest = &rest[length + 1..];
            let name = match selector.kind {
                Kind::Number(stored) => outer.names.selector(stored),
                _ => Some(self.expression(selector)?)
                    .filter(|it| crate::read::is_name(it))
                    .ok_or("it computes a selector")?,
            };
            let is_query = length == 0
                && selector
                    .number()
                    .is_some_and(|it| outer.names.is_property(it));
            text += &format!(" {name}{}", if is_query { '?' } else { ':' });
            let passed = arguments
                .first()
                .and_then(Expr::number)
                .filter(|_| TAKE_A_SELECTOR.contains(&name.as_str()));
            text += &match passed.filter(|&it| outer.names.is_selector(it)) {
                Some(stored) => format!(
                    " #{}{}",
                    outer.names.selector(stored),
                    self.operands(&arguments[1..], None)?
                ),
                None => self.operands(arguments, self.bits_of_message(selector, receiver))?,
            };
            self.notes
                .extend(notes::of_message(outer, &name, arguments));
        }
        Ok(text + if lengths.len() > 2 { "\n)" } else { ")" })
    }

    fn choice(&mut self, it: &Expr) -> Text {
        let mut clauses = vec![it];
        while let [next] = &clauses[clauses.len() - 1].parts[2].parts[..]
            && matches!(next.kind, Kind::If { .. })
            && [next, it].iter().all(|it| !it.parts[1].parts.is_empty())
        {
            clauses.push(next);
        }
        let otherwise = &clauses[clauses.len() - 1].parts[2].parts;
        if clauses.len() > 1 {
            let mut text = String::from("(cond\n");
            for clause in clauses {
                text += &self.clause(&clause.parts[0], &clause.parts[1].parts, None)?;
            }
            return Ok(text + &self.last_clause(otherwise)?);
        }
        let test = self.expression(&it.parts[0])?;
        Ok(match (&it.parts[1].parts[..], otherwise.is_empty()) {
            (
                &[
                    Expr {
                        kind: Kind::Break(label),
                        ..
                    },
                ],
                true,
            ) => format!("(breakif {test}{})", self.level(label)?),
            (then, true) => format!("(if {test}{})", self.body(then)?),
            (then, false) if then.iter().chain(otherwise).all(Expr::is_pure) => {
                format!(
                    "(if {test}{} else{})",
                    self.operands(then, None)?,
                    self.operands(otherwise, None)?
                )
            }
            (then, false) => format!(
                "(if {test}{}{}else\n{})",
                self.line_end(),
                self.lines(then)?,
                self.lines(otherwise)?
            ),
        })
    }

    fn clause(&mut self, test: &Expr, body: &[Expr], bits: Option<Bits>) -> Text {
        let test = self.operands(std::slice::from_ref(test), bits)?;
        Ok(format!(
            "({}{}){}",
            &test[1..],
            self.body(body)?,
            self.line_end()
        ))
    }

    fn last_clause(&mut self, body: &[Expr]) -> Text {
        Ok(match body {
            [] => ")".into(),
            _ => format!("(else{})\n)", self.body(body)?),
        })
    }

    fn switch(&mut self, parts: &[Expr]) -> Text {
        let mut text = format!("(switch {}{}", self.expression(&parts[0])?, self.line_end());
        let bits = self.bits_of(&parts[0]);
        for [label, body] in parts[1..].as_chunks().0 {
            text += &self.clause(label, &body.parts, bits)?;
        }
        Ok(text + &self.last_clause(&parts[parts.len() - 1].parts)?)
    }

    fn repetition(&mut self, label: usize, parts: &[Expr]) -> Text {
        let start = self.operands(&parts[3].parts, None)?;
        self.loops.push(label);
        let (test, step) = (
            self.expression(&parts[0])?,
            self.operands(&parts[2].parts, None)?,
        );
        let head = match (step.is_empty(), parts[0].number()) {
            (true, Some(1)) => "repeat".into(),
            (true, _) => format!("while {test}"),
            _ => format!(
                "for ({}) {test} ({})",
                start.trim_start(),
                step.trim_start()
            ),
        };
        let text = format!("({head}{})", self.body(&parts[1].parts)?);
        self.loops.pop();
        Ok(text)
    }
}
