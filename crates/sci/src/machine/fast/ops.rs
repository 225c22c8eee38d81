//! The fused operations. A suffix gives the operands' forms: `P` a place, `C` a constant, `R` the
//! register, `A` an address; `To` also stores the result. A `u32` is the index of an operation.

use sci_format::opcode::Op as Bytecode;

use super::blocks::Value;
use super::operand::{AddressOf, Context, Interval, Place, Register, Source};
use crate::machine::program::{RoutineId, ShapeId};

/// `argc` and the arguments on the operand stack, leaving `&rest` aside. The operation that takes
/// them writes `argc`.
#[derive(Debug, Clone, Copy)]
#[repr(C, packed)]
pub struct Arguments {
    /// Of `argc`, in bytes.
    pub offset: u16,
    pub count: u8,
}

/// One of the several messages of a send.
#[derive(Debug, Clone, Copy)]
#[repr(C, packed)]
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

/// How an operation of the regular families ends.
pub enum Outcome {
    Result(u16),
    DivisionByZero,
    Branch(bool, u32),
}

macro_rules! operations {
    (
        arithmetic { $($operator:ident)* }
        comparisons { $($comparison:ident)* }
        others { $($others:tt)* }
    ) => { pastey::paste! {
        #[derive(Debug, Clone, Copy)]
        pub enum Op {
            $(
                [<$operator PP>](Place, Place),
                [<$operator PC>](Place, u16),
                [<$operator PR>](Place),
                [<$operator RP>](Place),
                [<$operator RC>](u16),
                [<$operator PPTo>](Place, Place, Place),
                [<$operator PCTo>](Place, u16, Place),
                [<$operator PRTo>](Place, Place),
                [<$operator RPTo>](Place, Place),
                [<$operator RCTo>](u16, Place),
            )*
            $(
                [<If $comparison PP>](Place, Place, u32),
                [<If $comparison RP>](Place, u32),
                /// Adds to the first place, and compares the sum with the second.
                [<Step $comparison>](Place, u16, Place, u32),
            )*
            $($others)*
        }

        impl Op {
            /// The left operand is a place or the register, and only one is the register.
            pub fn arithmetic(op: Bytecode, left: Value, right: Value, to: Option<Place>) -> Self {
                use Value::{Constant as C, Place as P, Register as R};
                match (op, left, right, to) {
                    $(
                        (Bytecode::$operator, P(a), P(b), None) => Self::[<$operator PP>](a, b),
                        (Bytecode::$operator, P(a), C(b), None) => Self::[<$operator PC>](a, b),
                        (Bytecode::$operator, P(a), R, None) => Self::[<$operator PR>](a),
                        (Bytecode::$operator, R, P(b), None) => Self::[<$operator RP>](b),
                        (Bytecode::$operator, R, C(b), None) => Self::[<$operator RC>](b),
                        (Bytecode::$operator, P(a), P(b), Some(to)) => Self::[<$operator PPTo>](a, b, to),
                        (Bytecode::$operator, P(a), C(b), Some(to)) => Self::[<$operator PCTo>](a, b, to),
                        (Bytecode::$operator, P(a), R, Some(to)) => Self::[<$operator PRTo>](a, to),
                        (Bytecode::$operator, R, P(b), Some(to)) => Self::[<$operator RPTo>](b, to),
                        (Bytecode::$operator, R, C(b), Some(to)) => Self::[<$operator RCTo>](b, to),
                    )*
                    other => unreachable!("no operation for {other:?}"),
                }
            }

            /// `left` is the register if it is no place.
            pub fn compare(op: Bytecode, left: Option<Place>, right: Place, target: u32) -> Self {
                match (op, left) {
                    $(
                        (Bytecode::$comparison, Some(left)) => Self::[<If $comparison PP>](left, right, target),
                        (Bytecode::$comparison, None) => Self::[<If $comparison RP>](right, target),
                    )*
                    _ => unreachable!("{op} is no comparison"),
                }
            }

            pub fn step(op: Bytecode, counter: Place, by: u16, limit: Place, target: u32) -> Self {
                match op {
                    $(Bytecode::$comparison => Self::[<Step $comparison>](counter, by, limit, target),)*
                    _ => unreachable!("{op} is no comparison"),
                }
            }

            /// Runs an operation of the regular families. Inlined, this is part of the caller's switch.
            #[inline(always)]
            pub fn run_regular(&self, at: &mut Context) -> Outcome {
                match self {
                    $(
                        Self::[<$operator PP>](a, b) => apply(at, Bytecode::$operator, a, b, None),
                        Self::[<$operator PC>](a, b) => apply(at, Bytecode::$operator, a, b, None),
                        Self::[<$operator PR>](a) => apply(at, Bytecode::$operator, a, &Register, None),
                        Self::[<$operator RP>](b) => apply(at, Bytecode::$operator, &Register, b, None),
                        Self::[<$operator RC>](b) => apply(at, Bytecode::$operator, &Register, b, None),
                        Self::[<$operator PPTo>](a, b, to) => apply(at, Bytecode::$operator, a, b, Some(to)),
                        Self::[<$operator PCTo>](a, b, to) => apply(at, Bytecode::$operator, a, b, Some(to)),
                        Self::[<$operator PRTo>](a, to) => apply(at, Bytecode::$operator, a, &Register, Some(to)),
                        Self::[<$operator RPTo>](b, to) => apply(at, Bytecode::$operator, &Register, b, Some(to)),
                        Self::[<$operator RCTo>](b, to) => apply(at, Bytecode::$operator, &Register, b, Some(to)),
                    )*
                    $(
                        Self::[<If $comparison PP>](a, b, target) => test(at, Bytecode::$comparison, a, b, *target),
                        Self::[<If $comparison RP>](b, target) => test(at, Bytecode::$comparison, &Register, b, *target),
                        Self::[<Step $comparison>](counter, by, limit, target) => {
                            at.add_to(counter, *by);
                            test(at, Bytecode::$comparison, &Register, limit, *target)
                        }
                    )*
                    _ => unreachable!("not a regular operation"),
                }
            }
        }
    }};
}

operations! {
    arithmetic { Add Sub Mul Div Mod Shr Shl Xor And Or }
    comparisons { Eq Ne Gt Ge Lt Le Ugt Uge Ult Ule }
    others {
        /// Operation 0, where a frame on the plain path "goes on" when its callee returns.
        Leave,
        /// Runs the instruction at a node on the plain path, with so many operands on the stack.
        Plain { node: u16, depth: u16 },

        LoadP(Place),
        LoadC(u16),
        LoadA(AddressOf),
        /// These four leave the register alone.
        StoreR(Place),
        StoreP(Place, Place),
        StoreC(Place, u16),
        StoreA(Place, AddressOf),
        AddTo(Place, u16),
        Negate,
        Not,
        /// Compares a place with the register, for the truth value.
        Compare(Bytecode, Place),
        SetPrevious,
        StorePrevious(Place),
        LoadClass(u16),

        /// The first place is element 0, and the index follows it.
        ElementP(Place, Place),
        ElementR(Place),
        ElementPTo(Place, Place, Place),
        ElementRTo(Place, Place),
        /// Stores the element that the register indexes, and leaves the register alone.
        StoreElement(Place, Place),
        SetElementPP(Place, Place, Place),
        SetElementPC(Place, Place, u16),
        SetElementPR(Place, Place),
        SetElementRP(Place, Place),
        SetElementRC(Place, u16),
        AddToElement(Place, u16),
        AddressOfElement(Place),
        /// As `ElementR`, but 0 beyond the parameters.
        Parameter(Place),

        Jump(u32),
        IfWithinP(Place, Interval, u32),
        IfWithinR(Interval, u32),
        IfAnyBit(Place, u16, u32),
        IfNoBit(Place, u16, u32),
        IfElementWithin(Place, Place, Interval, u32),
        /// Adds to the first place, and tests the sum.
        StepCWithin(Place, u16, Interval, u32),
        StepPWithin(Place, Place, Interval, u32),
        /// A `Jump` follows for each value of the interval, and then one for all others.
        Switch(Place, Interval),

        /// Pushes the parameters from one on at an offset; the routine's operands need `room`.
        Rest { first: u16, offset: u16, room: u16 },
        Call(RoutineId, Arguments),
        /// Becomes `CallFar` when it first runs.
        CallExport { script: u16, export: u16, arguments: Arguments },
        CallFar(RoutineId, Arguments),
        Kernel(u16, Arguments),
        /// The receiver, which ends up in the register, then the selector.
        SendR(u16, Arguments),
        SendP(Place, u16, Arguments),
        SendA(AddressOf, u16, Arguments),
        SendSelf(u16, Arguments),
        SendSuper(ShapeId, u16, Arguments),
        /// The selector is on the stack. The receiver is `self` if so marked, or else the register.
        SendSelector(bool, Arguments),
        SendPart(Part),
        ReturnR,
        ReturnP(Place),
        ReturnC(u16),

        /// Kernel calls that are too small to be worth a call. They take the register.
        Abs,
        IsObject,
        NodeField(u16),
        Byte,
        /// Writes the place's low byte at the address in the register, and gives the old one.
        SetByte(Place),
    }
}

impl Context<'_> {
    #[inline(always)]
    pub fn add_to(&mut self, place: &Place, amount: u16) {
        self.register = place.read(self).wrapping_add(amount);
        self.write(place, self.register);
    }
}

#[inline(always)]
fn apply(
    at: &mut Context,
    op: Bytecode,
    left: &impl Source,
    right: &impl Source,
    to: Option<&Place>,
) -> Outcome {
    let Some(result) = op.apply(left.read(at), right.read(at)) else {
        return Outcome::DivisionByZero;
    };
    if let Some(to) = to {
        at.write(to, result);
    }
    Outcome::Result(result)
}

#[inline(always)]
fn test(at: &Context, op: Bytecode, left: &impl Source, right: &Place, target: u32) -> Outcome {
    Outcome::Branch(op.apply(left.read(at), right.read(at)) == Some(1), target)
}

const _: () = assert!(size_of::<Op>() == 16, "four operations fill a cache line");
