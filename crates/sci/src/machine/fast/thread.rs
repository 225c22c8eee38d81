//! Threaded code: each operation holds the function that runs it, which ends by calling the next.
//!
//! The optimiser makes those calls jumps. Nothing depends on that: a chain of them is short.

use std::marker::PhantomData;

use super::operand::Place;
use crate::machine::Machine;
use crate::machine::frame::Base;
use crate::machine::memory::{Bytes, element, set_word, word};

/// A chain returns to [`Machine::run_threads`] after this many jumps, calls and returns. With
/// [`MAX_STRAIGHT_RUN`] this bounds the native stack where the calls stay calls.
const MAX_TRANSFERS: u32 = if cfg!(debug_assertions) { 2 } else { 128 };
/// The layout puts a jump between longer runs of operations.
pub const MAX_STRAIGHT_RUN: usize = 64;

/// Unless it is `Leave`, the current frame's `operation` is then the one to go on with.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Exit {
    /// A routine has returned to a frame that is not on the fast path.
    Leave,
    /// The operation before has had no effect yet, and needs the plain path's help.
    Slow,
    /// The chain is long enough.
    Pause,
    /// The operation before has left a fault in `Code::fault`.
    Fault,
    DivisionByZero,
    /// Never happens. It is no panic, so that handlers need no native frame.
    Overrun,
}

/// All threads. Behind a thin pointer, every argument of a handler fits a machine register.
pub struct Threads(pub Vec<Thread>);

/// Takes all threads, those from its own on, the register, and the transfers that are left.
pub type Handler = fn(&mut Machine, &Threads, &[Thread], u16, u32) -> Exit;

/// An operation's handler and its operands, which are numbered from 0 to 3.
#[derive(Clone, Copy)]
pub struct Thread {
    pub handler: Handler,
    /// A constant, or the offset of a place.
    pub words: [u16; 4],
    pub bases: [Base; 4],
    /// The index of an operation or of a routine.
    pub target: u32,
}

impl Thread {
    pub fn new(handler: Handler, operands: &[Place], target: u32) -> Self {
        let operand = |index: usize| operands.get(index).copied().unwrap_or(Place::number(0));
        Self {
            handler,
            words: std::array::from_fn(|index| operand(index).offset),
            bases: std::array::from_fn(|index| operand(index).base),
            target,
        }
    }
}

/// What an operation works on.
pub struct Context<'a> {
    pub machine: &'a mut Machine,
    pub thread: &'a Thread,
    pub threads: &'a Threads,
    pub register: u16,
    /// The index of the operation that follows.
    pub next: u32,
}

pub enum Then {
    Next,
    Jump(u32),
    Exit(Exit),
}

/// Makes a [`Handler`] of the body of a function from a [`Context`] to a [`Then`].
macro_rules! handler {
    (|$context:pat_param| $body:expr) => {
        |machine, threads, rest, register, transfers| {
            let context = (machine, threads, rest, register, transfers);
            $crate::machine::fast::thread::run(
                context,
                #[inline(always)]
                |$context| $body,
            )
        }
    };
}
pub(super) use handler;

/// Runs the first of `rest`, and whatever comes after it.
#[inline(always)]
pub fn run(
    (machine, threads, rest, register, transfers): (&mut Machine, &Threads, &[Thread], u16, u32),
    operation: impl FnOnce(&mut Context) -> Then,
) -> Exit {
    let [thread, following, ..] = rest else {
        return Exit::Overrun;
    };
    let next = (threads.0.len() - rest.len() + 1) as u32;
    let mut context = Context {
        machine,
        thread,
        threads,
        register,
        next,
    };
    let then = operation(&mut context);
    let Context {
        machine, register, ..
    } = context;
    match then {
        Then::Next => (following.handler)(machine, threads, &rest[1..], register, transfers),
        Then::Jump(target) => jump(machine, threads, target, register, transfers - 1),
        Then::Exit(exit) => stop(machine, exit, next, register, transfers),
    }
}

#[inline(always)]
fn jump(machine: &mut Machine, threads: &Threads, to: u32, register: u16, transfers: u32) -> Exit {
    match threads.0.get(to as usize) {
        Some(thread) if transfers > 0 => (thread.handler)(
            machine,
            threads,
            &threads.0[to as usize..],
            register,
            transfers,
        ),
        _ => stop(machine, Exit::Pause, to, register, transfers),
    }
}

#[cold]
#[inline(never)]
fn stop(machine: &mut Machine, exit: Exit, next: u32, register: u16, transfers: u32) -> Exit {
    machine.accumulator = register;
    machine.pace.fuel = machine.pace.fuel.saturating_sub(MAX_TRANSFERS - transfers);
    machine.frame_mut().operation = if exit == Exit::Leave { 0 } else { next };
    // A pause may also come just as a routine returns to the plain path.
    if next == 0 { Exit::Leave } else { exit }
}

impl Machine {
    /// Runs one chain, from the current frame's operation on.
    pub(super) fn run_threads(&mut self) -> Exit {
        let threads = Threads(std::mem::take(&mut self.code.threads));
        let frame = *self.frame();
        self.code.bases = frame.bases;
        let exit = jump(
            self,
            &threads,
            frame.operation,
            self.accumulator,
            MAX_TRANSFERS,
        );
        self.code.threads = threads.0;
        exit
    }
}

impl Context<'_> {
    #[inline(always)]
    pub fn memory(&mut self) -> &mut Bytes {
        &mut self.machine.memory.bytes
    }

    #[inline(always)]
    pub fn word(&self, address: u16) -> u16 {
        word(&self.machine.memory.bytes, address)
    }

    #[inline(always)]
    pub fn base(&self, base: Base) -> u16 {
        self.machine.code.bases.get(base)
    }

    #[inline(always)]
    pub fn number(&self, operand: usize) -> u16 {
        self.thread.words[operand]
    }

    #[inline(always)]
    pub fn address(&self, operand: usize) -> u16 {
        (self.base(self.thread.bases[operand])).wrapping_add(self.number(operand))
    }

    #[inline(always)]
    pub fn write(&mut self, operand: usize, value: u16) {
        let address = self.address(operand);
        set_word(self.memory(), address, value);
    }

    #[inline(always)]
    pub fn result(&mut self, value: u16) -> Then {
        self.register = value;
        Then::Next
    }

    #[inline(always)]
    pub fn add_at(&mut self, address: u16, amount: u16) -> Then {
        let sum = self.word(address).wrapping_add(amount);
        set_word(self.memory(), address, sum);
        self.result(sum)
    }

    #[inline(always)]
    pub fn branch(&self, taken: bool) -> Then {
        if taken {
            Then::Jump(self.thread.target)
        } else {
            Then::Next
        }
    }
}

/// A form of operand. Each handler is compiled once for each form that it takes.
pub trait Source {
    fn read(context: &Context) -> u16;
}

pub struct Register;
pub struct Constant<const OPERAND: usize>;
pub struct Contents<const OPERAND: usize>;
pub struct Address<const OPERAND: usize>;
/// Of the array that is operand 0.
pub struct Element<Index>(PhantomData<Index>);

impl Source for Register {
    #[inline(always)]
    fn read(context: &Context) -> u16 {
        context.register
    }
}

impl<const OPERAND: usize> Source for Constant<OPERAND> {
    #[inline(always)]
    fn read(context: &Context) -> u16 {
        context.number(OPERAND)
    }
}

impl<const OPERAND: usize> Source for Contents<OPERAND> {
    #[inline(always)]
    fn read(context: &Context) -> u16 {
        context.word(context.address(OPERAND))
    }
}

impl<const OPERAND: usize> Source for Address<OPERAND> {
    #[inline(always)]
    fn read(context: &Context) -> u16 {
        context.address(OPERAND)
    }
}

impl<Index: Source> Element<Index> {
    #[inline(always)]
    pub fn address(context: &Context) -> u16 {
        element(context.address(0), Index::read(context))
    }
}

impl<Index: Source> Source for Element<Index> {
    #[inline(always)]
    fn read(context: &Context) -> u16 {
        context.word(Self::address(context))
    }
}

/// Evaluates `$body` with `$form` as the [`Source`] for a value that is operand `$operand`.
macro_rules! with_form {
    ($value:expr, $operand:literal, $form:ident => $body:expr) => {{
        use $crate::machine::fast::{operand::Value, thread};
        match $value {
            Value::Register => {
                type $form = thread::Register;
                $body
            }
            Value::Constant(_) => {
                type $form = thread::Constant<$operand>;
                $body
            }
            Value::Place(_) => {
                type $form = thread::Contents<$operand>;
                $body
            }
            Value::AddressOf(_) => {
                type $form = thread::Address<$operand>;
                $body
            }
        }
    }};
}
pub(super) use with_form;
