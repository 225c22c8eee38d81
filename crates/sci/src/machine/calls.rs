//! Entering and leaving routines, and sending messages.

use std::ops::Range;

use super::frame::{Bases, Frame, NO_ROUTINE};
use super::loader::LoadedScript;
use super::memory::STACK_START;
use super::program::{Member, RoutineId, ShapeId};
use super::sierra::Entry;
use super::{Execution, Machine};
use crate::{Cause, Fault, Result};

/// A frame takes a word of the stack at least, so only damaged code comes this far.
const MAX_FRAMES: usize = 0x4000;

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
    pub receiver: u16,
    class: Option<ShapeId>,
    pub messages: Range<u16>,
}

pub(super) struct CallStack {
    /// Those up to `depth` are in use.
    pub frames: Vec<Frame>,
    pub depth: usize,
    pub pending_sends: Vec<PendingSend>,
}

impl Default for CallStack {
    fn default() -> Self {
        let outermost = Frame {
            routine: NO_ROUTINE,
            top: STACK_START,
            ..Frame::default()
        };
        Self {
            frames: vec![outermost],
            depth: 0,
            pending_sends: Vec::new(),
        }
    }
}

impl Machine {
    /// The outermost first. Frames of [`NO_ROUTINE`] mark calls from outside the scripts.
    pub fn frames(&self) -> &[Frame] {
        &self.calls.frames[..=self.calls.depth]
    }

    #[inline]
    pub(super) fn frame(&self) -> &Frame {
        &self.calls.frames[self.calls.depth]
    }

    #[inline]
    pub(super) fn frame_mut(&mut self) -> &mut Frame {
        &mut self.calls.frames[self.calls.depth]
    }

    pub(super) fn push_frame(&mut self, frame: Frame) -> Result<()> {
        if self.calls.depth + 1 == MAX_FRAMES {
            return Err(Cause::StackOverflow.into());
        }
        self.calls.depth += 1;
        if self.calls.depth == self.calls.frames.len() {
            self.calls
                .frames
                .resize(2 * self.calls.depth, Frame::default());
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
        self.pace.spend_fuel();
        self.count_entry(linked_bytes, how)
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

    /// Goes on in a caller whose callee has returned.
    pub(super) fn go_on_in_caller(&mut self) -> Result<()> {
        if self.frame().operation != 0 {
            return Ok(());
        }
        match self
            .calls
            .pending_sends
            .pop_if(|send| send.depth == self.calls.depth)
        {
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
        let depth = self.calls.depth;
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
            if self.calls.depth != depth {
                let pending = (!messages.is_empty()).then_some(PendingSend {
                    depth,
                    receiver,
                    class,
                    messages,
                });
                self.calls.pending_sends.extend(pending);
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
        if self.observation.is_on() {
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
}
