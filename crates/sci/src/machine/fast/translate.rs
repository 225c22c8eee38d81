//! From a routine's instructions to blocks of steps.
//!
//! The translator runs the instructions on a stack of [`Value`]s, so loads and pushes cost nothing
//! until an operator, a store or a call uses them. Stores are never put off. Where a block starts,
//! every operand is in its slot and the accumulator in the register, but for known constants.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use sci_format::flow::Stack;
use sci_format::opcode::{
    Action, Instruction, Op as Bytecode, VariableKind, VariableOp, split_lea_mode,
};

use super::blocks::{Block, BlockId, End};
use super::condition::mirrored;
use super::flow::Flow;
use super::operand::{Place, Value};
use super::ops::{Op, Unary};
use crate::machine::frame::Base;
use crate::machine::memory::element;
use crate::machine::plain::property_access;
use crate::machine::program::{Image, Program};
use crate::machine::routine::{Body, Routine};

/// The analysis keeps a stack for every instruction. Past this many words of them, which no
/// compiler's output comes near, the routine stays on the plain path.
const MAX_ANALYSED_WORDS: usize = 1 << 21;

/// Where a block starts, and what it alone may assume there.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Start {
    pub node: u16,
    pub accumulator: Option<u16>,
    /// What the block's first instruction, a `pprev`, pushes.
    pub previous: Option<Value>,
}

impl Start {
    pub fn at(node: u16) -> Self {
        Self {
            node,
            accumulator: None,
            previous: None,
        }
    }
}

pub struct Translator<'a> {
    pub(super) program: &'a mut Program,
    pub(super) image: &'a Rc<Image>,
    pub(super) body: &'a Body,
    pub(super) instructions: Vec<Instruction>,
    pub(super) stacks: &'a [Stack],
    pub(super) flow: Flow,
    globals: u16,
    /// By block.
    starts: Vec<Start>,
    ids: FxHashMap<Start, BlockId>,

    pub(super) node: u16,
    pub(super) steps: Vec<(Op, u16)>,
    pub(super) stack: Vec<Value>,
    pub(super) accumulator: Value,
    /// The right operand of a comparison on its way to a `pprev`, if it has not been stored.
    pub(super) previous: Option<Value>,
}

/// The first block is the entry. `None` if the routine must run on the plain path.
pub fn translate(routine: &Routine, program: &mut Program, globals: u16) -> Option<Vec<Block>> {
    let body = routine.body();
    let stacks = body.stacks.as_ref()?;
    if stacks.iter().map(|it| usize::from(it.depth)).sum::<usize>() > MAX_ANALYSED_WORDS {
        return None;
    }
    let instructions: Option<Vec<_>> = body.nodes.iter().map(|node| node.instruction).collect();
    let instructions = instructions?;
    let flow = Flow::of(&program.kernel, &routine.image, body, &instructions);
    if flow.live[usize::from(body.entry)].previous {
        return None;
    }
    let mut translator = Translator {
        program,
        image: &routine.image,
        body,
        instructions,
        stacks,
        flow,
        globals,
        starts: Vec::new(),
        ids: FxHashMap::default(),
        node: body.entry,
        steps: Vec::new(),
        stack: Vec::new(),
        accumulator: Value::Register,
        previous: None,
    };
    translator.block_at(Start::at(body.entry));
    let mut blocks = Vec::new();
    while let Some(&start) = translator.starts.get(blocks.len()) {
        blocks.push(translator.block(start));
    }
    Some(blocks)
}

impl Translator<'_> {
    pub(super) fn block_at(&mut self, start: Start) -> BlockId {
        *self.ids.entry(start).or_insert_with(|| {
            self.starts.push(start);
            self.starts.len() - 1
        })
    }

    /// The stack as a block that starts at `node` finds it. `&rest` has stored all below it.
    pub(super) fn stack_at(&self, node: u16) -> Vec<Value> {
        let stored = self.stacks[usize::from(node)].rest.map_or(0, usize::from);
        let known = self.flow.known[usize::from(node)].stack.iter().enumerate();
        let value = |(depth, known): (usize, &Option<u16>)| match known {
            Some(constant) if depth >= stored => Value::Constant(*constant),
            _ => Value::Place(Place::slot(depth)),
        };
        known.map(value).collect()
    }

    fn block(&mut self, start: Start) -> Block {
        let Start {
            node,
            accumulator,
            previous,
        } = start;
        self.previous = previous;
        let accumulator = accumulator.or(self.flow.known[usize::from(node)].accumulator);
        self.accumulator = accumulator.map_or(Value::Register, Value::Constant);
        self.stack = self.stack_at(node);
        self.node = node;
        let end = loop {
            if !self.flow.live[usize::from(self.node)].accumulator {
                self.accumulator = Value::Register;
            }
            if let Some(end) = self.instruction(self.instructions[usize::from(self.node)]) {
                break end;
            }
            let next = self.next();
            if self.flow.is_target[usize::from(next)] {
                break self.jump(next);
            }
            self.node = next;
        };
        let steps = std::mem::take(&mut self.steps);
        Block { node, steps, end }
    }

    /// The node after one that falls through.
    pub(super) fn next(&self) -> u16 {
        (self.body.nodes[usize::from(self.node)].next).unwrap_or(self.node)
    }

    pub(super) fn emit(&mut self, op: Op) {
        self.steps.push((op, self.node));
    }

    /// Emits a step that replaces the register, which becomes the accumulator.
    pub(super) fn compute(&mut self, step: Op) {
        self.free_register();
        self.steps.push((step, self.node));
        self.accumulator = Value::Register;
    }

    pub(super) fn pop(&mut self) -> Value {
        self.stack.pop().expect("the stack balances")
    }

    /// Writes a value to a place, and nothing else.
    pub(super) fn write(&mut self, place: Place, value: Value) {
        match (value, self.steps.last_mut()) {
            (Value::Register, Some((Op::Arithmetic { to, .. } | Op::Element { to, .. }, _)))
                if to.is_none() =>
            {
                *to = Some(place);
            }
            (Value::Place(from), _) if from == place => {}
            _ => self.emit(Op::Store(place, value)),
        }
    }

    /// Stores those of the stack's values that `wanted` picks by depth in their slots.
    pub(super) fn spill(&mut self, wanted: impl Fn(usize, Value) -> bool) {
        // The register goes first, while the step that computed it can still store it for free.
        for register in [true, false] {
            for depth in 0..self.stack.len() {
                let value = self.stack[depth];
                if (value == Value::Register) == register && wanted(depth, value) {
                    self.write(Place::slot(depth), value);
                    self.stack[depth] = Value::Place(Place::slot(depth));
                }
            }
        }
    }

    pub(super) fn free_register(&mut self) {
        self.spill(|_, value| value == Value::Register);
    }

    /// Fetches what the stack has yet to read from variables, as those are about to change.
    pub(super) fn spill_variables(&mut self) {
        self.spill(|_, value| matches!(value, Value::Place(at) if at.base != Base::Operands));
    }

    /// Puts a value in the register, as the accumulator.
    pub(super) fn load(&mut self, value: Value) {
        match value {
            Value::Register => self.accumulator = value,
            _ => self.compute(Op::Load(value)),
        }
    }

    /// Applies an operation to the register.
    pub(super) fn transform(&mut self, value: Value, op: Op) {
        self.load(value);
        self.compute(op);
    }

    /// A popped value as a place. `above` counts the values between it and the stack.
    pub(super) fn in_memory(&mut self, value: Value, above: usize) -> Place {
        if let Value::Place(place) = value {
            return place;
        }
        let slot = Place::slot(self.stack.len() + above);
        self.write(slot, value);
        slot
    }

    /// Loads any value that is not a place.
    pub(super) fn place_or_register(&mut self, value: Value) -> Value {
        if let Value::Place(_) = value {
            return value;
        }
        self.load(value);
        Value::Register
    }

    /// Leaves the instruction to the plain path.
    pub(super) fn plain(&mut self) {
        self.spill(|_, _| true);
        self.load(self.accumulator);
        let (node, depth) = (self.node, self.stack.len() as u16);
        self.emit(Op::Plain { node, depth });
        let depth = self.stacks[usize::from(self.next())].depth.into();
        self.stack = (0..depth).map(Place::slot).map(Value::Place).collect();
    }

    fn instruction(&mut self, instruction: Instruction) -> Option<End> {
        use Bytecode::*;
        let [first, second, _] = instruction.operands;
        let address = self.body.nodes[usize::from(self.node)].address;
        let target = instruction.target(address).unwrap_or(0);
        let datum = self.image.module.data_operand(address, instruction);
        let in_script = Value::AddressOf(Place::new(
            Base::Script,
            self.image.placement.offset(datum.unwrap_or(0)),
        ));
        match instruction.op {
            Ret | Jmp | Bt | Bnt => return Some(self.control(instruction.op)),
            op if op.is_comparison() => return self.comparison(op),
            op if op.is_binary() => {
                let left = self.pop();
                self.arithmetic(op, left, self.accumulator);
            }
            op if op.is_call() => self.call(instruction, target),
            Bnot => self.arithmetic(Xor, self.accumulator, Value::Constant(u16::MAX)),
            Neg => self.transform(self.accumulator, Op::Unary(Unary::Negate)),
            Not => return self.not(),
            Ldi => self.accumulator = Value::Constant(first),
            SelfId => self.accumulator = Value::AddressOf(Place::SELF),
            Lofsa => self.accumulator = in_script,
            Class => self.compute(Op::LoadClass(first)),
            Lea => match split_lea_mode(first) {
                (kind, false) => self.accumulator = Value::AddressOf(self.variable(kind, second)),
                (kind, true) => {
                    let op = Op::AddressOfElement(self.variable(kind, second));
                    self.transform(self.accumulator, op);
                }
            },
            Push => self.stack.push(self.accumulator),
            Pushi => self.stack.push(Value::Constant(first)),
            Push0 => self.stack.push(Value::Constant(0)),
            Push1 => self.stack.push(Value::Constant(1)),
            Push2 => self.stack.push(Value::Constant(2)),
            PushSelf => self.stack.push(Value::AddressOf(Place::SELF)),
            Lofss => self.stack.push(in_script),
            Pprev => {
                let previous = self.previous.take().unwrap_or_else(|| {
                    let slot = Place::slot(self.stack.len());
                    self.emit(Op::StorePrevious(slot));
                    Value::Place(slot)
                });
                self.stack.push(previous);
            }
            Dup => self.stack.extend_from_within(self.stack.len() - 1..),
            Toss => drop(self.pop()),
            // The opening one, which was done on entry.
            Link => {}
            Rest => self.rest(first),
            Variable(op) => self.access_variable(op, first),
            op => match property_access(op) {
                Some((action, stack)) => {
                    self.access(Place::new(Base::Object, first), action, stack)
                }
                None => self.plain(),
            },
        }
        None
    }

    /// `left` has been popped, or is the accumulator.
    pub(super) fn arithmetic(&mut self, op: Bytecode, left: Value, right: Value) {
        use Value::{AddressOf, Constant, Register};
        if let (Constant(left), Constant(right)) = (left, right)
            && let Some(result) = op.apply(left, right)
        {
            return self.accumulator = Constant(result);
        }
        let (op, left, right) = match (left, right, mirrored(op)) {
            (Constant(_), _, Some(op)) => (op, right, left),
            (_, Constant(right), _) if op == Bytecode::Sub => {
                (Bytecode::Add, left, Constant(right.wrapping_neg()))
            }
            _ => (op, left, right),
        };
        let left = match (left, right) {
            (_, Register | AddressOf(_)) => Value::Place(self.in_memory(left, 0)),
            _ => self.place_or_register(left),
        };
        let right = match right {
            AddressOf(_) => self.place_or_register(right),
            _ => right,
        };
        let to = None;
        self.compute(Op::Arithmetic {
            op,
            left,
            right,
            to,
        });
    }

    fn variable(&self, kind: VariableKind, number: u16) -> Place {
        let (base, start) = match kind {
            VariableKind::Global => (Base::Absolute, self.globals),
            VariableKind::Local => (Base::Locals, 0),
            VariableKind::Temporary => (Base::Temporaries, 0),
            VariableKind::Parameter => (Base::Parameters, 0),
        };
        Place::new(base, element(start, number))
    }

    fn access_variable(&mut self, op: VariableOp, number: u16) {
        let place = self.variable(op.kind, number);
        let is_parameter = op.kind == VariableKind::Parameter;
        let keeps_accumulator = op.stack && self.flow.live[usize::from(self.next())].accumulator;
        match (op.indexed, op.action) {
            (false, _) if is_parameter && (number as i16) < 0 => self.plain(),
            (false, _) => self.access(place, op.action, op.stack),
            (true, _) if is_parameter && op.action != Action::Load => self.plain(),
            // A constant, an address or a place that is only read outlives the register.
            (true, Action::Load) if self.accumulator != Value::Register => {
                self.access_element(place, op);
            }
            (true, _) if keeps_accumulator && !matches!(self.accumulator, Value::Constant(_)) => {
                self.access_keeping_index(place, op);
            }
            (true, _) => self.access_element(place, op),
        }
    }

    /// An indexed access that leaves the index in the accumulator, for a later use.
    fn access_keeping_index(&mut self, array: Place, op: VariableOp) {
        if op.action != Action::Load || op.kind == VariableKind::Parameter {
            return self.plain();
        }
        let slot = Place::slot(self.stack.len());
        self.emit(Op::CopyElement { array, to: slot });
        self.stack.push(Value::Place(slot));
    }

    fn access_element(&mut self, array: Place, op: VariableOp) {
        let index = self.accumulator;
        match op.action {
            Action::Load if op.kind == VariableKind::Parameter => {
                self.transform(index, Op::Parameter(array));
            }
            Action::Load => {
                self.compute(Op::Element {
                    array,
                    index,
                    to: None,
                });
            }
            Action::Store => self.store_element(array, index),
            Action::Increment | Action::Decrement => {
                self.spill_variables();
                self.transform(index, Op::AddToElement(array, amount(op.action)));
            }
        }
        if op.stack {
            self.stack
                .extend((op.action != Action::Store).then_some(Value::Register));
            self.accumulator = index;
        }
    }

    fn store_element(&mut self, array: Place, index: Value) {
        let value = self.pop();
        self.spill_variables();
        self.compute(Op::SetElement {
            array,
            index,
            value,
        });
    }

    fn access(&mut self, place: Place, action: Action, stack: bool) {
        let keeps_accumulator = stack && self.flow.live[usize::from(self.next())].accumulator;
        let is_fleeting = matches!(self.accumulator, Value::Place(_) | Value::Register);
        match (action, stack) {
            (Action::Load, false) => self.accumulator = Value::Place(place),
            (Action::Load, true) => self.stack.push(Value::Place(place)),
            (Action::Store, false) => {
                self.spill_variables();
                self.write(place, self.accumulator);
                if let Value::Place(_) = self.accumulator {
                    self.accumulator = Value::Place(place);
                }
            }
            (Action::Store, true) => {
                if keeps_accumulator && is_fleeting {
                    self.load(self.accumulator);
                }
                let value = self.pop();
                self.spill_variables();
                self.write(place, value);
            }
            (_, true) if keeps_accumulator && is_fleeting => self.plain(),
            _ => {
                let accumulator = self.accumulator;
                self.spill_variables();
                self.compute(Op::Arithmetic {
                    op: Bytecode::Add,
                    left: Value::Place(place),
                    right: Value::Constant(amount(action)),
                    to: Some(place),
                });
                if stack {
                    self.stack.push(Value::Register);
                    self.accumulator = accumulator;
                }
            }
        }
    }
}

fn amount(action: Action) -> u16 {
    if action == Action::Increment {
        1
    } else {
        u16::MAX
    }
}
