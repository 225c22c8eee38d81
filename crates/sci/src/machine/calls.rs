//! Entering and leaving routines, sending messages, and calling the kernel.

use std::ops::Range;

use super::frame::{Bases, Frame, NO_ROUTINE};
use super::loader::LoadedScript;
use super::memory::STACK_START;
use super::program::{Member, RoutineId, ShapeId};
use super::sierra::Entry;
use super::{Execution, Machine};
use crate::kernel::{self, Args, Call};
use crate::{Cause, Fault, Result};

/// A frame takes a word of the stack at least, so only damaged code comes this far.
const MAX_FRAMES: usize = 0x4000;
/// Each send from the kernel nests on the native stack, which must not overflow.
const MAX_KERNEL_NESTING: usize = 64;
/// Nearly every kernel call has no more arguments than this, and so needs no allocation.
const FEW_ARGUMENTS: usize = 8;

/// One message on the stack.
pub(super) struct Message {
    pub receiver: u16,
    /// For `super`: the class to look in, whose own properties are the ones read and written.
    pub class: Option<ShapeId>,
    pub selector: u16,
    /// `argc` and the arguments.
    pub arguments: Range<u16>,
    /// The end of the send's last message.
    pub send_end: u16,
    /// Whether an earlier message of the same send went to this receiver.
    pub follows: bool,
}

/// The messages of a send that wait for a method to return.
pub(super) struct PendingSend {
    depth: usize,
    receiver: u16,
    class: Option<ShapeId>,
    pub messages: Range<u16>,
}

impl Machine {
    /// The outermost first. Frames of [`NO_ROUTINE`] mark calls from outside the scripts.
    pub fn frames(&self) -> &[Frame] {
        &self.frames[..=self.depth]
    }

    #[inline]
    pub(super) fn frame(&self) -> &Frame {
        &self.frames[self.depth]
    }

    #[inline]
    pub(super) fn frame_mut(&mut self) -> &mut Frame {
        &mut self.frames[self.depth]
    }

    pub(super) fn clear_frames(&mut self) {
        let outermost = Frame {
            routine: NO_ROUTINE,
            top: STACK_START,
            ..Frame::default()
        };
        self.frames = vec![outermost];
        self.depth = 0;
        self.kernel_nesting = 0;
        self.pending_sends.clear();
    }

    fn push_frame(&mut self, frame: Frame) -> Result<()> {
        if self.depth + 1 == MAX_FRAMES {
            return Err(Cause::StackOverflow.into());
        }
        self.depth += 1;
        if self.depth == self.frames.len() {
            self.frames.resize(2 * self.depth, Frame::default());
        }
        *self.frame_mut() = frame;
        Ok(())
    }

    /// Starts a routine whose `argc` and arguments are the top of the stack. Parameters that the
    /// code names but the caller left out, and the temporaries, start as 0. The bases are those of
    /// the script, the locals and the object.
    pub(super) fn enter(
        &mut self,
        routine: RoutineId,
        bases: [u16; 3],
        arguments: Range<u16>,
        how: Entry,
    ) -> Result<()> {
        let body = self.program.routine(routine).body();
        let parameter_bytes = arguments.len().max(body.parameter_bytes.into());
        let (temporary_bytes, entry) = (body.temporary_bytes, body.entry);
        let linked_bytes = 2 * usize::from(body.linked);
        let size = parameter_bytes + temporary_bytes + body.operand_bytes;
        let arguments = (self.stack_room_for(arguments, size))
            .map_err(|fault| self.failed_entry(routine, fault))?;
        let temporaries = usize::from(arguments.start) + parameter_bytes;
        let operands = temporaries + temporary_bytes;
        (self.memory).reserve(arguments.end, operands - usize::from(arguments.end));
        let (temporaries, operands) = (temporaries as u16, operands as u16);
        self.push_frame(Frame {
            bases: Bases::new(bases, [arguments.start, temporaries, operands]),
            node: entry,
            routine,
            top: operands,
            ..Frame::default()
        })?;
        if self.options.execution == Execution::Fast && !self.options.strict {
            self.take_fast_path();
        }
        self.count_entry(linked_bytes, how)?;
        self.spend_fuel()
    }

    /// A backtrace names only the callers, and the first routine has none.
    #[cold]
    fn failed_entry(&self, routine: RoutineId, fault: Fault) -> Fault {
        if self
            .frames()
            .iter()
            .any(|frame| self.position(frame).is_some())
        {
            return fault;
        }
        fault.with_backtrace(vec![self.call_at_entry(routine)])
    }

    pub(super) fn enter_script(
        &mut self,
        routine: RoutineId,
        script: &LoadedScript,
        object: u16,
        arguments: Range<u16>,
    ) -> Result<()> {
        let bases = [script.base, script.locals(), object];
        self.enter(routine, bases, arguments, Entry::Call)
    }

    /// Counts a call or a branch, and lets the host breathe every so often.
    #[inline]
    pub(super) fn spend_fuel(&mut self) -> Result<()> {
        self.fuel = self.fuel.saturating_sub(1);
        if self.fuel == 0 {
            self.heartbeat()?;
        }
        Ok(())
    }

    #[cold]
    pub(super) fn heartbeat(&mut self) -> Result<()> {
        self.fuel = crate::host::HEARTBEAT_INTERVAL;
        if let Some(left) = &mut self.heartbeats_left {
            *left = left.checked_sub(1).ok_or(Cause::StepLimit)?;
        }
        Ok(self.host.heartbeat()?)
    }

    /// Goes on in a caller whose callee has returned.
    pub(super) fn resume(&mut self) -> Result<()> {
        if self.frame().operation != 0 {
            return Ok(());
        }
        match self.pending_sends.pop_if(|send| send.depth == self.depth) {
            Some(send) => self.send_messages(send.receiver, send.class, send.messages, true),
            None => {
                self.advance();
                Ok(())
            }
        }
    }

    /// Delivers messages until one starts a method, or else ends the send.
    pub(super) fn send_messages(
        &mut self,
        receiver: u16,
        class: Option<ShapeId>,
        mut messages: Range<u16>,
        mut follows: bool,
    ) -> Result<()> {
        let depth = self.depth;
        while !messages.is_empty() {
            let argc = messages.start + 2;
            let end = usize::from(argc) + 2 + 2 * usize::from(self.memory.word(argc));
            if argc + 2 > messages.end {
                return Err(self.damaged("a message has no argument count"));
            } else if end > messages.end.into() {
                self.tolerate(|| "a message counts more arguments than were pushed".into())?;
            }
            let message = Message {
                receiver,
                class,
                selector: self.memory.word(messages.start),
                arguments: argc..end.min(messages.end.into()) as u16,
                send_end: messages.end,
                follows,
            };
            messages.start = message.arguments.end;
            follows = true;
            self.deliver(&message)?;
            if self.depth != depth {
                let pending = (!messages.is_empty()).then_some(PendingSend {
                    depth,
                    receiver,
                    class,
                    messages,
                });
                self.pending_sends.extend(pending);
                return Ok(());
            }
        }
        self.advance();
        Ok(())
    }

    pub(super) fn look_up(&mut self, message: &Message) -> Result<Member> {
        let Message {
            receiver, selector, ..
        } = *message;
        let shape = message
            .class
            .or_else(|| self.receiver_shape(receiver, message.follows));
        let shape = shape.ok_or_else(|| Cause::NotAnObject {
            value: receiver,
            used: format!("sent {}", self.selector_name(selector)),
        })?;
        let member = self.program.member(shape, selector)?;
        Ok(member.ok_or_else(|| Cause::NoSuchSelector {
            object: match message.class {
                Some(class) => self.shape_name(class),
                None => self.object_name(receiver),
            },
            selector: self.selector_name(selector),
        })?)
    }

    /// Reads or writes a property, or starts a method.
    pub(super) fn deliver(&mut self, message: &Message) -> Result<()> {
        let member = self.look_up(message)?;
        if self.observer.is_some() {
            self.observe_message(member, message)?;
        }
        self.deliver_to(member, message)
    }

    pub(super) fn deliver_to(&mut self, member: Member, message: &Message) -> Result<()> {
        let mut arguments = message.arguments.clone();
        match member {
            Member::Property(offset) => {
                let owner = match message.class {
                    Some(class) => self.shape_address(class)?,
                    None => message.receiver,
                };
                let address = owner.wrapping_add(offset);
                if arguments.len() > 4 {
                    let name = || self.selector_name(message.selector);
                    self.tolerate(|| format!("the property {} is sent several values", name()))?;
                }
                if arguments.len() > 2 {
                    (self.memory).set_word(address, self.memory.word(arguments.start + 2));
                } else {
                    self.accumulator = self.memory.word(address);
                }
                Ok(())
            }
            Member::Method(routine) => {
                let script = self.home_of(routine, message.receiver)?;
                if arguments.end != message.send_end {
                    // The frame must not grow over the messages that follow.
                    let start = self.stack_room(message.send_end, arguments.len())?;
                    self.memory.copy(arguments.start, start, arguments.len());
                    arguments = start..start + arguments.len() as u16;
                }
                let bases = [script.base, script.locals(), message.receiver];
                self.enter(routine, bases, arguments, Entry::Send)
            }
        }
    }

    /// `arguments` is `argc` and the arguments. The frame's `top` must be below them already.
    #[inline]
    pub(super) fn call_kernel(&mut self, number: u16, arguments: Range<u16>) -> Result<()> {
        let Some(call) = kernel::call(number) else {
            let name = sci_format::kernel::name(number).map(str::to_owned);
            return Err(Cause::NoSuchKernelCall(name.unwrap_or(number.to_string())).into());
        };
        let count = arguments.len() / 2 - 1;
        let argument = |index| self.memory.word(arguments.start + 2 + 2 * index as u16);
        let (few, many): ([u16; FEW_ARGUMENTS], Vec<u16>);
        let args = Args::new(if count <= FEW_ARGUMENTS {
            few = std::array::from_fn(argument);
            &few[..count]
        } else {
            many = (0..count).map(argument).collect();
            &many
        });
        if self.options.strict {
            self.differences.word_after_arguments = self.memory.word(arguments.end);
        }
        match call {
            Call::Value(call) => self.accumulator = call(self, args)?,
            Call::Void(call) => call(self, args)?,
        }
        if self.options.strict {
            self.raise_noted_lapse()?;
        }
        Ok(())
    }

    /// Sends a message from the kernel, runs the method to its end, and gives the result.
    /// A fault must be passed on: the frames stay as they are, for the backtrace.
    pub fn send(&mut self, receiver: u16, selector: u16, arguments: &[u16]) -> Result<u16> {
        self.call_from_outside(arguments, |machine, arguments| {
            machine.deliver(&Message {
                receiver,
                class: None,
                selector,
                send_end: arguments.end,
                arguments,
                follows: false,
            })
        })
    }

    /// Calls an exported procedure, as [`Self::send`] calls a method.
    pub fn call_export(&mut self, script: u16, export: u16, arguments: &[u16]) -> Result<u16> {
        self.call_from_outside(arguments, |machine, arguments| {
            let (script, routine) = machine.exported_procedure(script, export)?;
            machine.enter_script(routine, &script, 0, arguments)
        })
    }

    fn call_from_outside(
        &mut self,
        arguments: &[u16],
        start: impl FnOnce(&mut Self, Range<u16>) -> Result<()>,
    ) -> Result<u16> {
        self.raise_noted_lapse()?;
        if self.kernel_nesting == MAX_KERNEL_NESTING {
            return Err(Cause::StackOverflow.into());
        }
        let size = 2 + 2 * arguments.len();
        let argc = self.stack_room(self.frame().top, size)?;
        let end = usize::from(argc) + size;
        let words = [arguments.len() as u16]
            .into_iter()
            .chain(arguments.iter().copied());
        for (address, word) in (argc..).step_by(2).zip(words) {
            self.memory.set_word(address, word);
        }
        self.push_frame(Frame {
            routine: NO_ROUTINE,
            top: end as u16,
            ..Frame::default()
        })?;
        // Sierra's kernel pushes the selector too.
        self.count_entry(size + 2, Entry::Kernel)?;
        // The caller's accumulator is put by, so that a kernel call of no value leaves it alone.
        let (floor, accumulator) = (self.depth, std::mem::take(&mut self.accumulator));
        self.kernel_nesting += 1;
        start(self, argc..end as u16)?;
        if self.observer.is_some() {
            self.run_observed(floor)?;
        }
        while self.depth > floor {
            match self.frame().operation {
                0 => self.step()?,
                _ => self.run_fast()?,
            }
        }
        self.kernel_nesting -= 1;
        self.depth -= 1;
        Ok(std::mem::replace(&mut self.accumulator, accumulator))
    }
}
