//! The fast path: each routine is translated, when it is first called, into fused operations on
//! variables and stack slots.
//!
//! Translations and cached lookups name scripts and shapes, not addresses, so they outlive
//! `DisposeScript`. Frames are those of the plain path, and lie at the same addresses; whatever is
//! rare or may fault goes through the plain path's functions, which is why the two agree.

mod blocks;
mod condition;
mod flow;
mod forwarding;
mod handlers;
mod handlers_for_calls;
mod layout;
mod operand;
mod ops;
mod tables;
mod thread;
mod translate;
mod translate_calls;
mod translate_control;

use std::ops::Range;

use self::ops::{Arguments, Op, Receiver};
use self::thread::{Exit, Thread};
use super::calls::Message;
use super::frame::{Base, Bases, Frame};
use super::memory::SLACK;
use super::program::{Member, RoutineId, ShapeId};
use super::{LoadedScript, Machine, sierra};
use crate::{Cause, Fault, Result};

/// Some times more than the pairs of object and selector that a game uses in one room.
const CACHE_BITS: u32 = 12;

/// What selectors mean to shapes. One table serves every send, however many kinds of object it meets.
struct Cache(Box<[(u32, Member); 1 << CACHE_BITS]>);

impl Cache {
    fn new() -> Self {
        // No shape has the highest number.
        Self(Box::new([(u32::MAX, Member::Property(0)); _]))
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
    fn get(&self, shape: ShapeId, selector: u16) -> Option<Member> {
        let (key, index) = Self::key_and_index(shape, selector);
        (self.0[index].0 == key).then_some(self.0[index].1)
    }

    fn insert(&mut self, shape: ShapeId, selector: u16, target: Member) {
        let (key, index) = Self::key_and_index(shape, selector);
        self.0[index] = (key, target);
    }
}

/// What a handler needs to call a routine.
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

/// All translated routines.
pub(super) struct Code {
    /// Each with the node of its routine that it comes from. The last is a `Leave`, as the first is.
    ops: Vec<(Op, u16)>,
    /// By operation.
    threads: Vec<Thread>,
    /// A copy of the current frame's, while a chain runs.
    bases: Bases,
    fault: Option<Fault>,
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
            ops: vec![(Op::Leave, 0); 2],
            threads: vec![handlers::thread(Op::Leave); 2],
            bases: Bases::default(),
            fault: None,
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
            next => self.ops[next as usize - 1].1,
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
        self.calls.frames[self.calls.depth].operation = entry.operation;
        if entry.operation != 0 && entry.script == 0 {
            let home = self
                .loaded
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
        let Some(blocks) = translate::translate(&routine, &mut self.program, self.loaded.globals)
        else {
            return;
        };
        let (body, operation) = (routine.body(), code.ops.len() as u32);
        // A frame's place is that of the operation before its next, here the last routine's `Leave`.
        code.ops[operation as usize - 1].1 = body.entry;
        for op in layout::lay_out(blocks, operation)
            .into_iter()
            .chain([(Op::Leave, 0)])
        {
            code.ops.push(op);
            code.threads.push(handlers::thread(op.0));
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
        match self.run_threads() {
            Exit::Leave => self.go_on_in_caller(),
            Exit::Pause => Ok(()),
            Exit::Overrun => unreachable!("the last operation is a `Leave` that never runs"),
            Exit::Fault => self.code.fault.take().map_or(Ok(()), Err),
            Exit::DivisionByZero => Err(Cause::DivisionByZero.into()),
            Exit::Slow => self.run_slowly(self.code.ops[self.frame().operation as usize - 1].0),
        }
    }

    /// Writes `argc`, and ends the wait of an `&rest`.
    #[inline]
    fn take_arguments(&mut self, arguments: Arguments) -> Range<u16> {
        let frame = self.frame_mut();
        let end = frame.base(Base::Operands) + arguments.offset + arguments.bytes;
        frame.bases.drop_rest();
        let start = frame.base(Base::Operands) + arguments.offset;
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
            Op::Kernel {
                number, arguments, ..
            } => {
                let arguments = self.take_arguments(arguments);
                self.frame_mut().top = arguments.start;
                self.call_kernel(number, arguments).map(drop)
            }
            Op::LoadClass(number) => {
                self.accumulator = self.class_address(number, &image)?;
                Ok(())
            }
            Op::Call(routine, arguments) => {
                let arguments = self.take_arguments(arguments);
                let bases = [Base::Script, Base::Locals, Base::Object];
                self.enter(
                    routine,
                    bases.map(|base| frame.base(base)),
                    arguments,
                    sierra::Entry::Call,
                )
            }
            Op::CallExport {
                script,
                export,
                arguments,
            } => {
                let taken = self.take_arguments(arguments);
                let (script, routine) = self.exported_procedure(script, export)?;
                let (index, op) = (
                    frame.operation as usize - 1,
                    Op::CallFar(routine, arguments),
                );
                (self.code.ops[index].0, self.code.threads[index]) = (op, handlers::thread(op));
                self.enter_script(routine, &script, object, taken)
            }
            Op::CallFar(routine, arguments) => {
                let arguments = self.take_arguments(arguments);
                let script = self.load_script(self.program.routine(routine).image.number)?;
                self.enter_script(routine, &script, object, arguments)
            }
            Op::Send(receiver, selector, arguments) => {
                let (receiver, class) = match receiver {
                    Receiver::Value(_) => (accumulator, None),
                    Receiver::Current => (object, None),
                    Receiver::Super(class) => (object, Some(class)),
                };
                let arguments = self.take_arguments(arguments);
                self.deliver_and_cache(&Message {
                    receiver,
                    class,
                    selector: selector.unwrap_or(self.memory.word(arguments.start - 2)),
                    send_end: arguments.end,
                    arguments,
                    follows: false,
                })
            }
            Op::SendPart(part) => {
                let arguments = self.take_arguments(part.arguments);
                self.deliver_and_cache(&Message {
                    receiver: self
                        .memory
                        .word(frame.base(Base::Operands) + part.receiver.offset),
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

    fn deliver_and_cache(&mut self, message: &Message) -> Result<()> {
        let target = self.look_up(message)?;
        if let Some(shape) = message.class.or(self.shape(message.receiver)) {
            self.code.cache.insert(shape, message.selector, target);
        }
        self.deliver_to(target, message)
    }
}
