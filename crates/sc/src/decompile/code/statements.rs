//! Grows expressions: a statement absorbs those before it that compute its operands.

use sci_format::opcode::Op;

use super::Failure;
use super::tree::{Expr, Kind, MAX_DEPTH, PREVIOUS, Register};
use crate::generate::mirrored;

/// How often each register is read.
pub struct Registers(Vec<usize>);

pub fn reads_acc(statement: &Expr) -> bool {
    acc_reads(statement) > 0
}

/// Code in a block has none, so this need not look there.
fn acc_reads(it: &Expr) -> usize {
    match it.kind {
        Kind::Acc => 1,
        Kind::Block => 0,
        _ => it.parts.iter().map(acc_reads).sum(),
    }
}

pub fn sets_acc(statement: &Expr) -> bool {
    !matches!(statement.kind, Kind::Set(_))
}

/// Makes a statement keep its value in a register.
pub fn keep(statement: &mut Expr, register: Register) {
    *statement = Kind::Keep(register).of([statement.take()]);
}

impl Registers {
    pub fn new(count: usize) -> Self {
        Self(vec![0; count])
    }

    /// One that is never absorbed.
    pub fn add(&mut self) -> Register {
        self.0.push(usize::MAX / 2);
        self.0.len() - 1
    }

    pub fn uses(&self, register: Register) -> usize {
        self.0.get(register).copied().unwrap_or(usize::MAX)
    }

    pub fn count_uses(&mut self, statement: &Expr) {
        statement.visit(&mut |it| {
            if let Kind::Register(register) = it.kind
                && let Some(count) = self.0.get_mut(register)
            {
                *count += 1;
            }
        });
    }

    pub fn append(&mut self, body: &mut Vec<Expr>, mut statement: Expr) -> Result<(), Failure> {
        if matches!(statement.kind, Kind::Set(it) if self.uses(it) == 0)
            && statement.parts[0].is_pure()
        {
            return Ok(());
        }
        let reads = acc_reads(&statement);
        self.absorb(body, &mut statement, reads == 1);
        if let Some(switch) = body.last().and_then(|set| self.switch(set, &mut statement)) {
            body.pop();
            return self.append(body, switch);
        }
        if reads > 0
            && reads_acc(&statement)
            && let Some(source) = body.iter_mut().rfind(|it| sets_acc(it))
        {
            let register = self.add();
            keep(source, register);
            statement.replace(&Kind::Acc, &Kind::Register(register).leaf());
        }
        if statement.depth() > MAX_DEPTH {
            return Err("it is nested too deeply".into());
        }
        body.push(statement);
        Ok(())
    }

    /// Works leftwards from the first operand that does anything, so the order of events is kept.
    fn absorb(&self, body: &mut Vec<Expr>, it: &mut Expr, takes_acc: bool) {
        let Some(last) = body.last() else { return };
        // An optimiser may push the left operand after it has computed the right one.
        if let (&Kind::Op(op), [left, right], &Kind::Set(register)) =
            (&it.kind, &it.parts[..], &last.kind)
            && (&left.kind, &right.kind) == (&Kind::Register(register), &Kind::Acc)
            && let Some(mirror) = mirrored(op)
        {
            it.kind = Kind::Op(mirror);
            it.parts.swap(0, 1);
        }
        match it.kind {
            Kind::Acc if takes_acc && sets_acc(last) => *it = body.remove(body.len() - 1),
            Kind::Register(register)
                if last.kind == Kind::Set(register) && self.uses(register) == 1 =>
            {
                *it = body.remove(body.len() - 1).parts.remove(0);
            }
            _ => {
                let always_run = match it.kind {
                    Kind::If { .. } | Kind::And | Kind::Or | Kind::Switch => 1,
                    _ => it.parts.len(),
                };
                let is_idle = |it: &Expr| match it.kind {
                    Kind::Register(register) => register != PREVIOUS,
                    _ => it.kind == Kind::Acc || it.is_constant(),
                };
                let idle = it.parts.iter().take_while(|it| is_idle(it)).count();
                for part in it.parts[..always_run.min(idle + 1)].iter_mut().rev() {
                    self.absorb(body, part, takes_acc);
                }
            }
        }
    }

    /// Whether a test compares a register that other tests compare too.
    pub fn is_case(&self, test: &Expr) -> bool {
        let subject = match test.kind {
            Kind::Op(Op::Eq) => &test.parts[0],
            _ => test,
        };
        matches!(subject.kind, Kind::Register(it) if it != PREVIOUS && self.uses(it) > 1)
    }

    /// Takes `choice` apart, if it is a chain of all the tests of the register that `set` sets.
    pub fn switch(&self, set: &Expr, choice: &mut Expr) -> Option<Expr> {
        let Kind::Set(register) = set.kind else {
            return None;
        };
        let subject = Kind::Register(register).leaf();
        let count = count_cases(&subject, choice);
        (count > 0 && count == self.uses(register))
            .then(|| into_switch(set.parts[0].clone(), &subject, choice.take(), count))
    }
}

/// The label of the case that an `If` is, and the part that holds the case's code.
fn case<'a>(subject: &Expr, choice: &'a Expr) -> Option<(Option<&'a Expr>, usize)> {
    let Kind::If { is_free } = choice.kind else {
        return None;
    };
    let test = &choice.parts[0];
    let is_stacked = matches!(subject.kind, Kind::Register(_));
    match (&test.kind, &test.parts[..]) {
        (Kind::Op(Op::Eq), [left, label])
            if left == subject && (is_stacked || label.is_constant()) =>
        {
            Some((Some(label), 1))
        }
        (Kind::Op(Op::Not), [operand]) if operand == subject => Some((None, 1)),
        _ => (test == subject && (is_stacked || is_free)).then_some((None, 2)),
    }
}

pub fn count_cases(subject: &Expr, mut choice: &Expr) -> usize {
    let mut count = 0;
    while let Some((_, body)) = case(subject, choice) {
        count += 1;
        match &choice.parts[3 - body].parts[..] {
            [next] => choice = next,
            _ => break,
        }
    }
    count
}

/// Turns the first `count` tests of `subject` into a switch on `value`.
pub fn into_switch(value: Expr, subject: &Expr, choice: Expr, count: usize) -> Expr {
    let (mut parts, mut rest) = (vec![value], Kind::Block.of([choice]));
    for _ in 0..count {
        let Some((label, body)) = case(subject, &rest.parts[0]) else {
            break;
        };
        parts.push(label.cloned().unwrap_or(Kind::Number(0).leaf()));
        parts.push(rest.parts[0].parts[body].take());
        rest = rest.parts[0].parts[3 - body].take();
    }
    parts.push(rest);
    Kind::Switch.of(parts)
}
