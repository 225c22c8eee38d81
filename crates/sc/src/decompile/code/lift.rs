//! Turns each instruction into a statement, and runs of them into blocks.

use sci_format::opcode::{Action, Op, VariableKind};

use super::facts::{self, ACC, Access, Facts};
use super::reduce::{Block, Exit, Graph};
use super::statements::Registers;
use super::tree::{Callee, Expr, Kind, PREVIOUS};
use super::walk::{self, Node};
use super::{Failure, Style};
use crate::code::Slot;
use crate::decompile::game::{Routine, Script};

struct Lifter<'a> {
    script: &'a Script,
    routine: &'a Routine,
    nodes: &'a [Node],
    style: Style,
    facts: Vec<Facts>,
    /// The rest are by node. What stands for the accumulator there.
    acc: Vec<Kind>,
    /// Whether the accumulator is read from there on, before it is set.
    is_live: Vec<bool>,
    sets_previous: Vec<bool>,
    /// Whether the word that it pushes is an operand, and not the subject of a `switch`.
    is_operand: Vec<bool>,
    /// The constant that it pushes, which needs no register.
    constants: Vec<Option<Expr>>,
    registers: Registers,
}

pub fn graph(
    script: &Script,
    routine: &Routine,
    nodes: &[Node],
    style: Style,
) -> Result<Graph, Failure> {
    let mut lifter = Lifter {
        script,
        routine,
        nodes,
        style,
        facts: facts::before_each(script, nodes),
        acc: Vec::new(),
        is_live: Vec::new(),
        sets_previous: vec![false; nodes.len()],
        is_operand: vec![false; nodes.len()],
        constants: vec![None; nodes.len()],
        registers: Registers::new(nodes.len()),
    };
    lifter.analyse();
    let statements = (0..nodes.len()).map(|index| lifter.statements(index));
    let statements = statements.collect::<Result<Vec<_>, _>>()?;
    (statements.iter().flatten()).for_each(|it| lifter.registers.count_uses(it));
    lifter.blocks(statements)
}

/// Marks the nodes from which one of `starts` is reached without passing one that `stops`.
fn reaching(
    nodes: &[Node],
    starts: impl Fn(usize) -> bool,
    stops: impl Fn(usize) -> bool,
) -> Vec<bool> {
    let mut marked: Vec<bool> = (0..nodes.len()).map(starts).collect();
    let mut pending: Vec<usize> = (0..nodes.len()).filter(|&it| marked[it]).collect();
    while let Some(index) = pending.pop() {
        for &source in &nodes[index].sources {
            if !stops(source) && !std::mem::replace(&mut marked[source], true) {
                pending.push(source);
            }
        }
    }
    marked
}

impl Lifter<'_> {
    fn analyse(&mut self) {
        let (script, nodes) = (self.script, self.nodes);
        let op = |index: usize| nodes[index].instruction.op;
        self.acc = (0..nodes.len()).map(|it| self.acc_at(it)).collect();
        let is_known = |index: usize| self.acc[index] != Kind::Acc;
        self.is_live = reaching(
            nodes,
            |it| facts::reads_acc(script, nodes[it].instruction) && !is_known(it),
            |it| {
                facts::sets_acc(script, nodes[it].instruction)
                    || matches!(op(it), Op::Bt | Op::Bnt) && is_known(it)
            },
        );
        let wanted = reaching(nodes, |it| op(it) == Op::Pprev, |it| op(it).is_comparison());
        for (index, node) in nodes.iter().enumerate() {
            self.sets_previous[index] = node.successors().any(|it| wanted[it]);
            if !matches!(op(index), Op::Toss | Op::Dup | Op::Eq) {
                let start = walk::start_of(nodes, &node.stack, node.instruction.stack_effect().0);
                (node.stack[start..].iter()).for_each(|&it| self.is_operand[it] = true);
            }
        }
    }

    /// A value that was just computed is an operand. An older one is loaded again, if it can be.
    fn acc_at(&self, index: usize) -> Kind {
        let node = &self.nodes[index];
        if let Some(constant) = facts::constant(self.script, node, &self.facts[index]) {
            return constant;
        }
        if let [source] = node.sources[..] {
            let before = &self.nodes[source];
            let is_constant = facts::constant(self.script, before, &self.facts[source]).is_some();
            if facts::sets_acc(self.script, before.instruction) && !is_constant {
                return Kind::Acc;
            }
            if before.instruction.op == Op::Push && node.instruction.op.is_branch() {
                return Kind::Register(source);
            }
        }
        match node.instruction.op {
            Op::Ret if self.style == Style::Natural => Kind::Acc,
            _ => facts::known(&self.facts[index], ACC).unwrap_or(Kind::Acc),
        }
    }

    fn word(&self, origin: usize) -> Expr {
        (self.constants[origin].clone()).unwrap_or(Kind::Register(origin).leaf())
    }

    /// A selector or a count, which may be left over from an assignment.
    fn fixed_word(&self, index: usize, origin: usize) -> Expr {
        match facts::known(&self.facts[index], origin) {
            Some(number @ Kind::Number(_)) => number.leaf(),
            _ => self.word(origin),
        }
    }

    fn statements(&mut self, index: usize) -> Result<Vec<Expr>, Failure> {
        let node = &self.nodes[index];
        let (instruction, op) = (node.instruction, node.instruction.op);
        let is_live_after = node.successors().any(|it| self.is_live[it]);
        let sets_acc = facts::sets_acc(self.script, instruction);
        let mut statements = Vec::new();
        let mut acc = self.acc[index].clone().leaf();
        let only_reads = facts::reads_acc(self.script, instruction) && !sets_acc && !op.is_branch();
        if only_reads && is_live_after && acc.kind == Kind::Acc {
            let register = self.registers.add();
            statements.push(Kind::Keep(register).of([acc]));
            acc = Kind::Register(register).leaf();
        }
        let Some(value) = self.value(index, acc)? else {
            return Ok(statements);
        };
        let pushes = instruction.stack_effect().1 > 0 || op == Op::Rest;
        if pushes && value.is_constant() {
            self.constants[index] = Some(value);
        } else if pushes || !sets_acc && is_live_after && !op.is_branch() {
            statements.push(Kind::Set(index).of([value]));
        } else if !sets_acc || is_live_after || !(value.is_constant() || value.loaded().is_some()) {
            statements.push(value);
        }
        Ok(statements)
    }

    fn value(&mut self, index: usize, acc: Expr) -> Result<Option<Expr>, Failure> {
        let node = &self.nodes[index];
        let (instruction, op) = (node.instruction, node.instruction.op);
        let top = node.stack.last().copied().unwrap_or_default();
        if let Some(constant) = facts::constant(self.script, node, &self.facts[index]) {
            return Ok(Some(constant.leaf()));
        }
        if let Some(access) = Access::of(self.script, instruction) {
            return self.access(access, self.word(top), acc).map(Some);
        }
        Ok(Some(match op {
            Op::Link if !self.routine.opens_with(node.address) => {
                return Err("it reserves temporaries part of the way through".into());
            }
            Op::Link | Op::Jmp | Op::Toss => return Ok(None),
            Op::Ret if self.style == Style::Natural => Kind::Return.leaf(),
            Op::Ret => Kind::Return.of([acc]),
            Op::Bt | Op::Bnt | Op::Push => acc,
            Op::Dup => {
                let known = facts::known(&self.facts[index], top).filter(|_| self.is_operand[top]);
                known.map_or_else(|| self.word(top), Kind::leaf)
            }
            Op::Pprev => Kind::Register(PREVIOUS).leaf(),
            Op::Class => Kind::Class(instruction.operands[0]).leaf(),
            _ if op.is_call() => self.call(index, acc)?,
            _ if op.is_comparison() && self.sets_previous[index] => {
                Kind::Op(op).of([self.word(top), Kind::Keep(PREVIOUS).of([acc])])
            }
            _ if op.is_binary() => Kind::Op(op).of([self.word(top), acc]),
            _ => Kind::Op(op).of([acc]),
        }))
    }

    fn access(&self, access: Access, top: Expr, acc: Expr) -> Result<Expr, Failure> {
        let slot = access.slot;
        if matches!(slot, Slot::Variable(VariableKind::Temporary, it) if it >= self.routine.linked)
        {
            return Err("it uses a temporary that it has not reserved".into());
        }
        if access.stores_acc() {
            return Ok(Kind::Store(slot).of([acc]));
        }
        let index = Vec::from_iter(access.indexed.then_some(acc));
        Ok(match access.action {
            None => Kind::Pointer(slot).of(index),
            Some(Action::Load) => Kind::Load(slot).of(index),
            Some(Action::Increment) => Kind::Step(slot, Op::Add).of(index),
            Some(Action::Decrement) => Kind::Step(slot, Op::Sub).of(index),
            Some(Action::Store) => Kind::Store(slot).of([vec![top], index].concat()),
        })
    }

    fn call(&mut self, index: usize, acc: Expr) -> Result<Expr, Failure> {
        let node = &self.nodes[index];
        let (instruction, [first, second, _]) = (node.instruction, node.instruction.operands);
        let start = walk::start_of(self.nodes, &node.stack, instruction.stack_effect().0);
        let mut frame = &node.stack[start..];
        let callee = match instruction.op {
            Op::Call => instruction.target(node.address).map(Callee::Local),
            Op::Callk => Some(Callee::Kernel(first)),
            Op::Callb => Some(Callee::Export(0, first)),
            Op::Calle => Some(Callee::Export(first, second)),
            _ => None,
        };
        let miscounted = || Failure::from("a call's count does not fit its arguments");
        if let Some(callee) = callee {
            let arguments = self
                .arguments(index, &mut frame)
                .filter(|_| frame.is_empty());
            return Ok(Kind::Call(callee).of(arguments.ok_or_else(miscounted)?));
        }
        let (mut parts, mut lengths) = (Vec::new(), Vec::new());
        while let Some(&origin) = frame.split_off_first() {
            let selector = self.fixed_word(index, origin);
            if self.style == Style::Cautious {
                // Only a variable can stand in a selector's place, so the register must stay one.
                self.registers.count_uses(&selector);
            }
            let arguments = self.arguments(index, &mut frame).ok_or_else(miscounted)?;
            lengths.push(arguments.len());
            parts.push(selector);
            parts.extend(arguments);
        }
        if lengths.is_empty() {
            return Err("it has a send without a message".into());
        }
        parts.push(if instruction.op == Op::Send {
            acc
        } else {
            Kind::SelfObject.leaf()
        });
        let start_class = (instruction.op == Op::Super).then_some(first);
        Ok(Kind::Send {
            start_class,
            lengths,
        }
        .of(parts))
    }

    /// Takes a count and that many arguments from the start of a frame.
    fn arguments(&self, index: usize, frame: &mut &[usize]) -> Option<Vec<Expr>> {
        let mut left = self.fixed_word(index, *frame.split_off_first()?).number()?;
        let mut arguments = Vec::new();
        while left > 0
            || frame
                .first()
                .is_some_and(|&it| walk::is_rest(self.nodes, it))
        {
            let origin = *frame.split_off_first()?;
            left -= u16::from(!walk::is_rest(self.nodes, origin));
            arguments.push(self.word(origin));
        }
        Some(arguments)
    }

    fn blocks(mut self, mut statements: Vec<Vec<Expr>>) -> Result<Graph, Failure> {
        let nodes = self.nodes;
        let is_first = |index: usize| {
            index == 0
                || !matches!(nodes[index].sources[..], [only] if nodes[only].target.is_none())
        };
        let firsts: Vec<usize> = (0..nodes.len()).filter(|&it| is_first(it)).collect();
        // Block 0 is an empty entry, to which nothing jumps.
        let block_of = |index: usize| 1 + firsts.partition_point(|&it| it < index);
        let mut blocks = vec![Block::new(Vec::new(), Exit::Goto(1), 0, self.is_live[0])];
        for &first in &firsts {
            let (mut body, mut index) = (Vec::new(), first);
            let exit = loop {
                for statement in std::mem::take(&mut statements[index]) {
                    self.registers.append(&mut body, statement)?;
                }
                let node = &nodes[index];
                match (node.next, node.target) {
                    (Some(next), None) if !is_first(next) => index = next,
                    (Some(to), None) | (None, Some(to)) => break Exit::Goto(block_of(to)),
                    (Some(next), Some(target)) if node.instruction.op == Op::Bt => {
                        break Exit::Branch([target, next].map(block_of));
                    }
                    (Some(next), Some(target)) => break Exit::Branch([next, target].map(block_of)),
                    (None, None) => break Exit::Return,
                }
            };
            blocks.push(Block::new(
                body,
                exit,
                nodes[first].address,
                self.is_live[first],
            ));
        }
        Ok(Graph::new(blocks, self.registers))
    }
}
