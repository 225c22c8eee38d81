//! The fast path: each routine is translated, when it is first called, into fused operations on
//! variables and stack slots.
//!
//! Translations and cached lookups name scripts and shapes, not addresses, so they outlive
//! `DisposeScript`. Frames are those of the plain path, and lie at the same addresses; whatever is
//! rare or may fault goes through the plain path's functions, which is why the two agree.

mod blocks;
mod flow;
mod layout;
mod operand;
mod ops;
mod run;
mod translate;
mod translate_calls;
mod translate_control;

use std::ops::Range;

use self::ops::{Arguments, Op};
use self::run::{Exit, Registers};
use super::calls::Message;
use super::frame::{Base, Frame};
use super::memory::{self, SLACK};
use super::program::{Member as Target, RoutineId, ShapeId};
use super::{LoadedScript, Machine};
use crate::{Cause, Result};

/// Some times more than the pairs of object and selector that a game uses in one room.
const CACHE_BITS: u32 = 12;

/// What selectors mean to shapes. One table serves every send, however many kinds of object it meets.
struct Cache(Box<[(u32, Target); 1 << CACHE_BITS]>);

impl Cache {
    fn new() -> Self {
        // No shape has the highest number.
        Self(Box::new([(u32::MAX, Target::Property(0)); _]))
    }

    #[inline(always)]
    fn key_and_index(shape: ShapeId, selector: u16) -> (u32, usize) {
        let key = u32::from(shape) << 16 | u32::from(selector);
        (
            key,
            (key.wrapping_mul(0x9e37_79b1) >> (32 - CACHE_BITS)) as usize,
        )
    }

    #[inline(always)]
    fn get(&self, shape: ShapeId, selector: u16) -> Option<Target> {
        let (key, index) = Self::key_and_index(shape, selector);
        (self.0[index].0 == key).then_some(self.0[index].1)
    }

    fn insert(&mut self, shape: ShapeId, selector: u16, target: Target) {
        let (key, index) = Self::key_and_index(shape, selector);
        self.0[index] = (key, target);
    }
}

/// What the inner loop needs to call a routine.
#[derive(Clone, Copy, Default)]
struct Entry {
    /// 0 if the routine has no translation.
    operation: u32,
    /// The bytes that a frame needs beyond its parameters.
    room: u32,
    parameter_bytes: u16,
    temporary_bytes: u16,
    /// The address of the routine's script; 0 if that is not known, or there is no translation.
    script: u16,
    locals: u16,
}

/// What the inner loop only reads.
struct Tables<'a> {
    entries: &'a [Entry],
    cache: &'a Cache,
    shapes: &'a [ShapeId; memory::SIZE],
    classes: &'a [u16],
    stack_end: u32,
}

/// All translated routines.
pub(super) struct Code {
    ops: Vec<Op>,
    /// By operation: the node of its routine that it comes from.
    nodes: Vec<u16>,
    /// By routine.
    entries: Vec<Entry>,
    /// By routine: whether it has been through the translator.
    tried: Vec<bool>,
    /// The routines whose entries hold the address of their script.
    placed: Vec<RoutineId>,
    cache: Cache,
}

impl Code {
    pub fn new() -> Self {
        Self {
            ops: vec![Op::Leave],
            nodes: vec![0],
            entries: Vec::new(),
            tried: Vec::new(),
            placed: Vec::new(),
            cache: Cache::new(),
        }
    }

    /// The index of the instruction that a frame is at.
    pub fn node_of(&self, frame: &Frame) -> u16 {
        match frame.operation {
            0 => frame.node,
            next => self.nodes[next as usize - 1],
        }
    }

    /// Forgets the addresses of the scripts that `is_gone` picks by their address.
    pub fn forget_scripts(&mut self, is_gone: impl Fn(u16) -> bool) {
        self.placed.retain(|&routine| {
            let script = &mut self.entries[routine as usize].script;
            if is_gone(*script) {
                *script = 0;
            }
            *script != 0
        });
    }
}

impl Machine {
    /// Puts the frame that has just been entered on the fast path, if its routine can go there.
    pub(super) fn take_fast_path(&mut self) {
        let (routine, script) = (self.frame().routine, self.frame().base(Base::Script));
        let index = routine as usize;
        if self.code.tried.get(index) != Some(&true) {
            self.translate(routine);
        }
        let entry = &mut self.code.entries[index];
        self.frames[self.depth].operation = entry.operation;
        if entry.operation != 0 && entry.script == 0 {
            let home = self
                .scripts
                .get(&self.program.routine(routine).image.number);
            if let Some(home) = home.filter(|home| home.base == script) {
                (entry.script, entry.locals) = (home.base, LoadedScript::locals(home));
                self.code.placed.push(routine);
            }
        }
    }

    #[cold]
    fn translate(&mut self, id: RoutineId) {
        let (routine, code, index) = (
            self.program.routine(id).clone(),
            &mut self.code,
            id as usize,
        );
        code.tried.resize(code.tried.len().max(index + 1), false);
        code.entries.resize(code.tried.len(), Entry::default());
        code.tried[index] = true;
        let Some(blocks) = translate::translate(&routine, &mut self.program, self.globals) else {
            return;
        };
        // A frame's place is that of the operation before its next, so one must precede the entry.
        let body = routine.body();
        code.ops.push(Op::Leave);
        code.nodes.push(body.entry);
        let operation = code.ops.len() as u32;
        for (op, node) in layout::lay_out(blocks, operation) {
            code.ops.push(op);
            code.nodes.push(node);
        }
        // The routine has been entered, so its frame fits the memory.
        code.entries[index] = Entry {
            operation,
            room: (body.temporary_bytes + body.operand_bytes + SLACK) as u32,
            parameter_bytes: body.parameter_bytes,
            temporary_bytes: body.temporary_bytes as u16,
            ..Entry::default()
        };
    }

    /// Runs the current frame, which is on the fast path, until something needs the whole machine,
    /// and does that.
    #[inline]
    pub(super) fn run_fast(&mut self) -> Result<()> {
        let mut registers = Registers {
            accumulator: self.accumulator,
            depth: self.depth,
            fuel: self.fuel,
        };
        let tables = Tables {
            entries: &self.code.entries,
            cache: &self.code.cache,
            shapes: &self.shapes,
            classes: &self.classes,
            stack_end: self.heap.start().into(),
        };
        let (ops, memory) = (&self.code.ops, &mut self.memory.bytes);
        let exit = run::run(ops, &tables, memory, &mut self.frames, &mut registers);
        self.accumulator = registers.accumulator;
        self.depth = registers.depth;
        self.fuel = registers.fuel;
        match exit {
            Exit::Leave => self.resume(),
            Exit::Heartbeat => self.heartbeat(),
            Exit::DivisionByZero => Err(Cause::DivisionByZero.into()),
            Exit::Slow => match self.code.ops[self.frame().operation as usize - 1] {
                Op::Kernel(number, arguments) => {
                    let arguments = self.take_arguments(arguments);
                    self.frame_mut().top = arguments.start;
                    self.call_kernel(number, arguments)
                }
                op => self.run_slowly(op),
            },
        }
    }

    /// Writes `argc`, and ends the wait of an `&rest`.
    #[inline]
    fn take_arguments(&mut self, arguments: Arguments) -> Range<u16> {
        let frame = self.frame_mut();
        let (start, end) = run::locate(frame, arguments);
        frame.drop_rest();
        self.memory.set_word(start, (end - start - 2) / 2);
        start..end
    }

    /// Runs one instruction of the current frame on the plain path, which then comes back.
    fn run_plainly(&mut self, node: u16, offset: u16) -> Result<()> {
        let frame = self.frame_mut();
        frame.node = node;
        frame.top = frame.base(Base::Operands) + offset;
        frame.resumes_at = std::mem::take(&mut frame.operation);
        self.step()
    }

    #[inline(never)]
    fn run_slowly(&mut self, op: Op) -> Result<()> {
        let frame = *self.frame();
        let image = self.program.routine(frame.routine).image.clone();
        let (object, accumulator) = (frame.base(Base::Object), self.accumulator);
        match op {
            Op::Plain { node, depth } => self.run_plainly(node, 2 * depth),
            Op::Rest { offset, .. } => self.run_plainly(self.code.node_of(&frame), offset),
            Op::LoadClass(number) => {
                self.accumulator = self.class_address(number, &image)?;
                Ok(())
            }
            Op::Call(routine, arguments) => {
                let arguments = self.take_arguments(arguments);
                let bases = [Base::Script, Base::Locals, Base::Object];
                self.enter(routine, bases.map(|base| frame.base(base)), arguments)
            }
            Op::CallExport {
                script,
                export,
                arguments,
            } => {
                let taken = self.take_arguments(arguments);
                let (script, routine) = self.exported_procedure(script, export)?;
                self.code.ops[frame.operation as usize - 1] = Op::CallFar(routine, arguments);
                self.enter_script(routine, &script, object, taken)
            }
            Op::CallFar(routine, arguments) => {
                let arguments = self.take_arguments(arguments);
                let script = self.load_script(self.program.routine(routine).image.number)?;
                self.enter_script(routine, &script, object, arguments)
            }
            Op::SendR(selector, arguments)
            | Op::SendP(_, selector, arguments)
            | Op::SendA(_, selector, arguments) => {
                self.send_slowly(accumulator, None, selector, arguments)
            }
            Op::SendSelf(selector, arguments) => {
                self.send_slowly(object, None, selector, arguments)
            }
            Op::SendSuper(class, selector, arguments) => {
                self.send_slowly(object, Some(class), selector, arguments)
            }
            Op::SendSelector(to_self, arguments) => {
                let selector = self.memory.word(run::locate(&frame, arguments).0 - 2);
                let receiver = if to_self { object } else { accumulator };
                self.send_slowly(receiver, None, selector, arguments)
            }
            Op::SendPart(part) => {
                let arguments = self.take_arguments(part.arguments);
                self.deliver_and_cache(&Message {
                    receiver: self.memory.word(part.receiver.address(&frame)),
                    class: Some(part.class).filter(|&class| class != 0),
                    selector: part.selector,
                    arguments,
                    send_end: frame.base(Base::Operands) + part.end,
                    follows: part.follows,
                })
            }
            _ => unreachable!("{op:?} has no slow case"),
        }
    }

    fn send_slowly(
        &mut self,
        receiver: u16,
        class: Option<ShapeId>,
        selector: u16,
        arguments: Arguments,
    ) -> Result<()> {
        let arguments = self.take_arguments(arguments);
        self.deliver_and_cache(&Message {
            receiver,
            class,
            selector,
            send_end: arguments.end,
            arguments,
            follows: false,
        })
    }

    fn deliver_and_cache(&mut self, message: &Message) -> Result<()> {
        let target = self.look_up(message)?;
        if let Some(shape) = message.class.or(self.shape(message.receiver)) {
            self.code.cache.insert(shape, message.selector, target);
        }
        self.deliver_to(target, message)
    }
}
