//! Runs one routine on symbolic values, from one thing that can be observed to the next.

use std::collections::{BTreeMap, VecDeque};

use rustc_hash::FxHashMap;
use sci_format::opcode::{Action, Instruction, Op, VariableKind, split_lea_mode};

use super::terms::{Term, Terms, Value};
use super::{Compiled, Target};
use crate::code::Slot;

/// A variable, or the one that lies some unknown way after it.
pub type Place = (Slot, Option<Value>);

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Event {
    Store(Place, Value),
    /// Naming another script's class loads that script.
    Class(u16),
    Call(Target, Vec<Value>),
    /// The class where the search starts, if not the receiver's; the receiver; a message's words.
    Message(Option<u16>, Value, Vec<Value>),
    /// What is tested, and where control goes if that is false and if it is true.
    Branch(Value, [u16; 2]),
    Return(Value),
}

#[derive(Clone)]
pub struct Machine {
    pub at: u16,
    pub acc: Value,
    pub previous: Value,
    pub stack: Vec<Value>,
    /// The temporaries past those of the original, which only the routine itself can see.
    pub spare: BTreeMap<u16, Value>,
    /// The later messages of a send.
    pub waiting: VecDeque<Event>,
}

/// What both routines share.
pub struct World {
    pub terms: Terms,
    /// What is known of the variables since they could last have changed.
    pub memory: FxHashMap<Place, Value>,
    pub first_spare: u16,
    pub steps_left: usize,
    pub has_looped: bool,
}

impl Machine {
    pub fn run(&mut self, script: &Compiled, world: &mut World) -> Result<Event, &'static str> {
        loop {
            if let Some(event) = self.waiting.pop_front() {
                return Ok(event);
            }
            world.steps_left =
                (world.steps_left.checked_sub(1)).ok_or("the comparison did not end")?;
            let instruction = script
                .module
                .instruction_at(self.at)
                .map_err(|_| "the code is damaged")?;
            let event = self.step(script, world, instruction)?;
            self.waiting.extend(event);
        }
    }

    fn pop(&mut self, terms: &mut Terms) -> Value {
        self.stack.pop().unwrap_or_else(|| terms.unknown(false))
    }

    fn step(
        &mut self,
        script: &Compiled,
        world: &mut World,
        instruction: Instruction,
    ) -> Result<Option<Event>, &'static str> {
        let (op, [first, second, _], address) = (instruction.op, instruction.operands, self.at);
        self.at = address.wrapping_add(instruction.size() as u16);
        let target = instruction.target(address).unwrap_or(self.at);
        let terms = &mut world.terms;
        let variable = |kind, number| match kind {
            VariableKind::Local if script.number == 0 => {
                Slot::Variable(VariableKind::Global, number)
            }
            _ => Slot::Variable(kind, number),
        };
        let property = (Slot::Property(first), None);
        let term = match op {
            Op::Ldi | Op::Pushi => Term::Number(first),
            Op::Push0 => Term::Number(0),
            Op::Push1 => Term::Number(1),
            Op::Push2 => Term::Number(2),
            Op::SelfId | Op::PushSelf => Term::SelfObject,
            Op::Rest => Term::Rest(first),
            Op::Lofsa | Op::Lofss => {
                let datum = script.module.data_operand(address, instruction);
                datum
                    .and_then(|it| script.term_at(it))
                    .ok_or("an address points at nothing")?
            }
            Op::Class => {
                self.acc = terms.of(Term::Class(first));
                let is_own = script.module.classes().any(|it| it.species == first);
                return Ok((!is_own).then_some(Event::Class(first)));
            }
            Op::Lea => {
                let (kind, indexed) = split_lea_mode(first);
                match self.place(terms, variable(kind, second), indexed) {
                    (slot, None) => Term::Pointer(slot),
                    (slot, Some(index)) => Term::Element(slot, index),
                }
            }
            Op::Variable(it) => {
                let place = self.place(terms, variable(it.kind, first), it.indexed);
                return Ok(self.access(world, it.action, place, it.stack, it.indexed));
            }
            Op::PToA | Op::PToS => {
                return Ok(self.access(world, Action::Load, property, op == Op::PToS, false));
            }
            Op::AToP | Op::SToP => {
                return Ok(self.access(world, Action::Store, property, op == Op::SToP, false));
            }
            Op::IpToA | Op::IpToS => {
                return Ok(self.access(world, Action::Increment, property, op == Op::IpToS, false));
            }
            Op::DpToA | Op::DpToS => {
                return Ok(self.access(world, Action::Decrement, property, op == Op::DpToS, false));
            }
            Op::Ret => return Ok(Some(Event::Return(self.acc))),
            Op::Jmp | Op::Bt | Op::Bnt => {
                world.has_looped |= target <= address;
                return Ok(self.branch(terms, op, target));
            }
            _ if op.is_call() => {
                let words = self.frame(terms, instruction)?;
                let start_class = (op == Op::Super).then_some(first);
                match script.target_of(address, instruction) {
                    Some(callee) => return Ok(Some(Event::Call(callee, words))),
                    None if op == Op::Send => self.send(terms, None, self.acc, &words)?,
                    None => {
                        let receiver = terms.of(Term::SelfObject);
                        self.send(terms, start_class, receiver, &words)?;
                    }
                }
                return Ok(None);
            }
            _ => {
                self.operate(terms, op);
                return Ok(None);
            }
        };
        let value = terms.of(term);
        match op {
            Op::Ldi | Op::SelfId | Op::Lofsa | Op::Lea => self.acc = value,
            _ => self.stack.push(value),
        }
        Ok(None)
    }

    fn operate(&mut self, terms: &mut Terms, op: Op) {
        match op {
            Op::Link => {}
            Op::Push => self.stack.push(self.acc),
            Op::Pprev => self.stack.push(self.previous),
            Op::Toss => _ = self.stack.pop(),
            Op::Dup => {
                let top = self.pop(terms);
                self.stack.extend([top, top]);
            }
            _ if op.is_binary() => {
                let left = self.pop(terms);
                if op.is_comparison() {
                    self.previous = self.acc;
                }
                self.acc = terms.binary(op, left, self.acc);
            }
            _ => self.acc = terms.unary(op, self.acc),
        }
    }

    fn branch(&mut self, terms: &Terms, op: Op, target: u16) -> Option<Event> {
        let (tested, negations) = terms.tested(self.acc);
        let mut ways = match op {
            Op::Bt => [self.at, target],
            Op::Bnt => [target, self.at],
            _ => {
                self.at = target;
                return None;
            }
        };
        ways.rotate_left(negations % 2);
        match terms.truth(tested) {
            Some(truth) => self.at = ways[usize::from(truth)],
            None => return Some(Event::Branch(tested, ways)),
        }
        None
    }

    fn place(&self, terms: &Terms, slot: Slot, indexed: bool) -> Place {
        match (slot, terms.number(self.acc)) {
            _ if !indexed => (slot, None),
            (Slot::Variable(kind, first), Some(offset)) => {
                (Slot::Variable(kind, first.wrapping_add(offset)), None)
            }
            _ => (slot, Some(self.acc)),
        }
    }

    fn access(
        &mut self,
        world: &mut World,
        action: Action,
        place: Place,
        stack: bool,
        indexed: bool,
    ) -> Option<Event> {
        let terms = &mut world.terms;
        let spare = match place {
            (Slot::Variable(VariableKind::Temporary, it), None)
                if it >= world.first_spare && !indexed =>
            {
                Some(it)
            }
            _ => None,
        };
        let mut load = || match spare {
            Some(number) => *self
                .spare
                .entry(number)
                .or_insert_with(|| terms.unknown(false)),
            None => *world
                .memory
                .entry(place)
                .or_insert_with(|| terms.unknown(false)),
        };
        let value = match action {
            Action::Load => load(),
            Action::Store if stack || indexed => self.pop(terms),
            Action::Store => self.acc,
            Action::Increment | Action::Decrement => {
                let (old, one) = (load(), terms.of(Term::Number(1)));
                terms.binary(
                    if action == Action::Increment {
                        Op::Add
                    } else {
                        Op::Sub
                    },
                    old,
                    one,
                )
            }
        };
        match (stack, action) {
            (false, _) => self.acc = value,
            (true, Action::Store) => {}
            (true, _) => self.stack.push(value),
        }
        match (action, spare) {
            (Action::Load, _) => None,
            (_, None) => Some(Event::Store(place, value)),
            (_, Some(number)) => {
                self.spare.insert(number, value);
                None
            }
        }
    }

    fn frame(
        &mut self,
        terms: &mut Terms,
        instruction: Instruction,
    ) -> Result<Vec<Value>, &'static str> {
        let (mut words, mut left) = (Vec::new(), instruction.stack_effect().0);
        while left > 0 {
            let word = self.pop(terms);
            left -= u16::from(!terms.is_rest(word));
            words.push(word);
        }
        words.reverse();
        match self.stack.iter().any(|&it| terms.is_rest(it)) {
            true => Err("another call comes between `&rest` and its own"),
            false => Ok(words),
        }
    }

    /// Each message is an event, since a compiler may send them one at a time.
    fn send(
        &mut self,
        terms: &Terms,
        start_class: Option<u16>,
        receiver: Value,
        mut words: &[Value],
    ) -> Result<(), &'static str> {
        const MISCOUNTED: &str = "a message's count does not fit its arguments";
        while !words.is_empty() {
            let count = words
                .get(1)
                .and_then(|&it| terms.number(it))
                .ok_or(MISCOUNTED)?;
            let mut starts = (0..words.len())
                .filter(|&at| !terms.is_rest(words[at]))
                .chain([words.len()]);
            let (message, later) =
                words.split_at(starts.nth(2 + usize::from(count)).ok_or(MISCOUNTED)?);
            (self.waiting).push_back(Event::Message(start_class, receiver, message.to_vec()));
            words = later;
        }
        Ok(())
    }
}
