//! The handlers of calls, sends and returns. They take the common case, and leave the rest to the
//! plain path's functions. Operands 2 and 3 are the offset and the size of the arguments.

use super::Entry;
use super::operand::{Place, Value};
use super::ops::{Arguments, Part, Receiver};
use super::thread::{Contents, Context, Exit, Handler, Source, Then, Thread, handler, with_form};
use crate::machine::Machine;
use crate::machine::frame::{Base, Bases};
use crate::machine::memory::{Bytes, SLACK, set_word};
use crate::machine::program::{Member, RoutineId, ShapeId};

pub const SLOW: Handler = handler!(|_| Then::Exit(Exit::Slow));

/// The addresses of `argc` and of the end of the arguments.
type Span = (u16, u16);

fn thread(
    handler: Handler,
    first: Place,
    second: u16,
    arguments: Arguments,
    target: u32,
) -> Thread {
    let [second, offset, bytes] = [second, arguments.offset, arguments.bytes].map(Place::number);
    Thread::new(handler, &[first, second, offset, bytes], target)
}

/// `REST` says whether an `&rest` waits for this call.
#[inline(always)]
fn span<const REST: bool>(at: &Context) -> Span {
    let start = at.base(Base::Operands).wrapping_add(at.number(2));
    let rest = if REST {
        at.machine.code.bases.rest()
    } else {
        0
    };
    (start.wrapping_sub(rest), start.wrapping_add(at.number(3)))
}

#[inline(always)]
fn drop_rest<const REST: bool>(at: &mut Context) {
    if REST {
        at.machine.code.bases.drop_rest();
        at.machine.frame_mut().bases.drop_rest();
    }
}

/// Evaluates `$body` with the constant `$rest` saying whether the arguments include an `&rest`.
macro_rules! with_rest {
    ($arguments:expr, $rest:ident => $body:expr) => {
        if $arguments.has_rest {
            const $rest: bool = true;
            $body
        } else {
            const $rest: bool = false;
            $body
        }
    };
}

/// Clears, in pieces, as far as a frame's room allows. Most frames take one piece.
#[inline(always)]
fn clear(memory: &mut Bytes, mut start: u16, end: u16) {
    loop {
        memory[usize::from(start)..][..SLACK].fill(0);
        start = start.wrapping_add(SLACK as u16);
        if start >= end {
            return;
        }
    }
}

/// Copies the few words of a call upward.
#[inline(always)]
fn copy(at: &mut Context, (mut from, end): Span, mut to: u16) {
    while from < end {
        let word = at.word(from);
        set_word(at.memory(), to, word);
        (from, to) = (from.wrapping_add(2), to.wrapping_add(2));
    }
}

/// As [`Machine::enter`]. The bases are those of the script, the locals and the object.
#[inline(always)]
fn enter<const REST: bool>(
    at: &mut Context,
    (routine, entry): (RoutineId, Entry),
    [script, locals, object]: [u16; 3],
    (start, end): Span,
) -> Then {
    let machine = &mut *at.machine;
    let temporaries = end.max(start.saturating_add(entry.parameter_bytes));
    let operands = temporaries.wrapping_add(entry.temporary_bytes);
    if !(machine.heap).stack_holds(start, usize::from(temporaries) + entry.room as usize) {
        return Then::Exit(Exit::Slow);
    }
    // The plain path writes the same, should it have to take over.
    let memory = &mut *machine.memory.bytes;
    set_word(memory, start, (end.wrapping_sub(start) / 2).wrapping_sub(1));
    clear(memory, end, operands);
    let Some([caller, callee, ..]) = machine.calls.frames.get_mut(machine.calls.depth..) else {
        return Then::Exit(Exit::Slow);
    };
    if REST {
        caller.bases.drop_rest();
    }
    caller.operation = at.next;
    callee.routine = routine;
    // Built twice: a copy would load what was just stored in two halves, which stalls.
    let bases = || Bases::new([script, locals, object], [start, temporaries, operands]);
    machine.code.bases = bases();
    callee.bases = bases();
    machine.calls.depth += 1;
    Then::Jump(entry.operation)
}

/// Enters a routine of whichever script holds it.
#[inline(always)]
fn enter_far<const REST: bool>(
    at: &mut Context,
    routine: RoutineId,
    object: u16,
    span: Span,
) -> Then {
    match at.machine.code.entries.get(routine as usize) {
        Some(&entry) if entry.script != 0 => enter::<REST>(
            at,
            (routine, entry),
            [entry.script, entry.locals, object],
            span,
        ),
        _ => Then::Exit(Exit::Slow),
    }
}

pub fn call(routine: RoutineId, arguments: Arguments, is_far: bool) -> Thread {
    let handler: Handler = with_rest!(arguments, REST => match is_far {
        true => handler!(|at| {
            enter_far::<REST>(at, at.thread.target, at.base(Base::Object), span::<REST>(at))
        }),
        false => handler!(|at| match at.machine.code.entries.get(at.thread.target as usize) {
            Some(&entry) if entry.operation != 0 => {
                let bases = [at.base(Base::Script), at.base(Base::Locals), at.base(Base::Object)];
                enter::<REST>(at, (at.thread.target, entry), bases, span::<REST>(at))
            }
            _ => Then::Exit(Exit::Slow),
        }),
    });
    thread(handler, Place::SELF, 0, arguments, routine)
}

pub fn leave(value: Value) -> Thread {
    fn with<From: Source>() -> Handler {
        handler!(|at| {
            at.register = From::read(at);
            let machine = &mut *at.machine;
            machine.calls.depth -= 1;
            // There is always a caller; the other arm only keeps a panic out of the handler.
            let Some(caller) = machine.calls.frames.get(machine.calls.depth) else {
                return Then::Exit(Exit::Leave);
            };
            machine.code.bases = caller.bases;
            Then::Jump(caller.operation)
        })
    }
    Thread::new(
        with_form!(value, 0, From => with::<From>()),
        &[value.operand()],
        0,
    )
}

#[inline(always)]
fn shape_of(at: &Context, object: u16) -> ShapeId {
    at.machine.loaded.shapes[usize::from(object)]
}

#[inline(always)]
fn access_property(at: &mut Context, address: u16, (start, end): Span) {
    let value = start.wrapping_add(2);
    if value == end {
        at.register = at.word(address);
    } else {
        let value = at.word(value);
        set_word(at.memory(), address, value);
    }
}

#[inline(always)]
fn deliver<const REST: bool, const GIVEN: bool>(
    at: &mut Context,
    receiver: u16,
    shape: ShapeId,
) -> Then {
    let span = span::<REST>(at);
    let selector = if GIVEN {
        at.number(1)
    } else {
        at.word(span.0.wrapping_sub(2))
    };
    match at.machine.code.cache.get(shape, selector) {
        Some(Member::Method(routine)) => enter_far::<REST>(at, routine, receiver, span),
        Some(Member::Property(offset)) => {
            access_property(at, receiver.wrapping_add(offset), span);
            drop_rest::<REST>(at);
            Then::Next
        }
        None => Then::Exit(Exit::Slow),
    }
}

/// `GIVEN` says that the selector is operand 1.
fn send_to<const REST: bool, const GIVEN: bool>(receiver: Receiver) -> Handler {
    fn with<From: Source, const REST: bool, const GIVEN: bool>() -> Handler {
        handler!(|at| {
            at.register = From::read(at);
            deliver::<REST, GIVEN>(at, at.register, shape_of(at, at.register))
        })
    }
    match receiver {
        Receiver::Value(value) => with_form!(value, 0, From => with::<From, REST, GIVEN>()),
        Receiver::Current => handler!(|at| {
            let object = at.base(Base::Object);
            deliver::<REST, GIVEN>(at, object, shape_of(at, object))
        }),
        Receiver::Super(_) => {
            handler!(|at| deliver::<REST, GIVEN>(at, at.base(Base::Object), at.number(0)))
        }
    }
}

pub fn send(receiver: Receiver, selector: Option<u16>, arguments: Arguments) -> Thread {
    let handler = with_rest!(arguments, REST => match selector {
        Some(_) => send_to::<REST, true>(receiver),
        None => send_to::<REST, false>(receiver),
    });
    let first = match receiver {
        Receiver::Value(value) => value.operand(),
        Receiver::Current => Place::SELF,
        Receiver::Super(class) => Place::number(class),
    };
    thread(handler, first, selector.unwrap_or(0), arguments, 0)
}

/// The target holds the class in its high word, and the offset of the send's end in its low one.
pub fn send_part(part: Part) -> Thread {
    let handler: Handler = handler!(|at| {
        let (receiver, (start, end)) = (Contents::<0>::read(at), span::<false>(at));
        let shape = match (at.thread.target >> 16) as ShapeId {
            0 => shape_of(at, receiver),
            class => class,
        };
        match at.machine.code.cache.get(shape, at.number(1)) {
            Some(Member::Method(routine)) => {
                let send_end = at
                    .base(Base::Operands)
                    .wrapping_add(at.thread.target as u16);
                let mut span = (start, end);
                if end != send_end {
                    span = (send_end, send_end.wrapping_add(at.number(3)));
                    if !(at.machine.heap)
                        .stack_holds(send_end, usize::from(send_end) + usize::from(at.number(3)))
                    {
                        return Then::Exit(Exit::Slow);
                    }
                    copy(at, (start, end), send_end);
                }
                enter_far::<false>(at, routine, receiver, span)
            }
            Some(Member::Property(offset)) => {
                access_property(at, receiver.wrapping_add(offset), (start, end));
                Then::Next
            }
            None => Then::Exit(Exit::Slow),
        }
    });
    let target = u32::from(part.class) << 16 | u32::from(part.end);
    thread(
        handler,
        part.receiver,
        part.selector,
        part.arguments,
        target,
    )
}

/// The operands are those of `Op::Rest`.
pub const REST: Handler = handler!(|at| {
    let rest = (at.machine.code.bases).parameters_from(at.number(0), &at.machine.memory.bytes);
    let (operands, bytes) = (at.base(Base::Operands), rest.end - rest.start);
    let end = usize::from(operands) + usize::from(bytes) + usize::from(at.number(2));
    if !at.machine.heap.stack_holds(operands, end) {
        return Then::Exit(Exit::Slow);
    }
    copy(at, (rest.start, rest.end), operands + at.number(1));
    at.machine.code.bases.add_rest(bytes);
    at.machine.frame_mut().bases.add_rest(bytes);
    Then::Next
});

/// Made without leaving the chain, so the frame's place is stale meanwhile.
pub fn direct_kernel_call(number: u16, arguments: Arguments) -> Thread {
    #[inline(never)]
    fn call(machine: &mut Machine, number: u16, (start, end): Span) -> bool {
        let result = machine.call_kernel(number, start..end);
        result
            .map_err(|fault| machine.code.fault = Some(fault))
            .is_ok()
    }
    let handler: Handler = with_rest!(arguments, REST => handler!(|at| {
        let span = span::<REST>(at);
        drop_rest::<REST>(at);
        at.machine.accumulator = at.register;
        match call(at.machine, at.thread.words[1], span) {
            true => at.result(at.machine.accumulator),
            false => Then::Exit(Exit::Fault),
        }
    }));
    thread(handler, Place::SELF, number, arguments, 0)
}
