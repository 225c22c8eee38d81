//! The fused operations. Unless it says otherwise, one that has a result leaves it in the register.

use sci_format::opcode::Op as Bytecode;

use super::condition::Condition;
use super::operand::{Interval, Place, Value};
use crate::machine::program::{RoutineId, ShapeId};

/// `argc` and the arguments on the operand stack, leaving `&rest` aside. The operation that takes
/// them writes `argc`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Arguments {
    /// Of `argc`, in bytes.
    pub offset: u16,
    pub bytes: u16,
    pub has_rest: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Receiver {
    /// It ends up in the register.
    Value(Value),
    Current,
    /// `self`, looking in a class.
    Super(ShapeId),
}

/// One of the several messages of a send.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Part {
    pub receiver: Place,
    /// The class to look in, or 0.
    pub class: ShapeId,
    pub selector: u16,
    pub arguments: Arguments,
    /// The offset of the end of the send.
    pub end: u16,
    pub follows: bool,
}

/// What is done to the register alone.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Unary {
    Negate,
    Not,
    /// These four are kernel calls that are too small to be worth a call.
    Abs,
    IsObject,
    NodeField(u16),
    Byte,
}

/// A `u32` is the index of an operation, and an array is the place of its element 0.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Op {
    /// Operation 0, where a frame on the plain path "goes on" when its callee returns.
    Leave,
    /// Runs the instruction at a node on the plain path, with so many operands on the stack.
    Plain {
        node: u16,
        depth: u16,
    },

    Load(Value),
    /// Leaves the register alone.
    Store(Place, Value),
    /// Any binary instruction. The left operand is a place or the register.
    Arithmetic {
        op: Bytecode,
        left: Value,
        right: Value,
        to: Option<Place>,
    },
    Unary(Unary),
    SetPrevious,
    /// Leaves the register alone.
    StorePrevious(Place),
    LoadClass(u16),
    /// Writes the place's low byte at the address in the register, and gives the old one.
    SetByte(Place),

    Element {
        array: Place,
        index: Value,
        to: Option<Place>,
    },
    /// Stores the element that the register indexes, and leaves the register alone.
    CopyElement {
        array: Place,
        to: Place,
    },
    SetElement {
        array: Place,
        index: Value,
        value: Value,
    },
    /// These three are indexed by the register.
    AddToElement(Place, u16),
    AddressOfElement(Place),
    /// 0 beyond the parameters.
    Parameter(Place),

    Jump(u32),
    Branch(Condition, u32),
    /// Adds to a counter, and branches on a condition of the register.
    Count {
        counter: Place,
        by: Value,
        condition: Condition,
        target: u32,
    },
    /// A `Jump` follows for each value of the interval, and then one for all others.
    Switch(Place, Interval),

    /// Pushes the parameters from one on at an offset; the routine's operands need `room`.
    Rest {
        first: u16,
        offset: u16,
        room: u16,
    },
    Call(RoutineId, Arguments),
    /// Becomes `CallFar` when it first runs.
    CallExport {
        script: u16,
        export: u16,
        arguments: Arguments,
    },
    CallFar(RoutineId, Arguments),
    Kernel {
        number: u16,
        arguments: Arguments,
        is_direct: bool,
    },
    /// A selector that is not given is on the stack.
    Send(Receiver, Option<u16>, Arguments),
    SendPart(Part),
    Return(Value),
}
