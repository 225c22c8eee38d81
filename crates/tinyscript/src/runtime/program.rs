//! The instruction set that all front ends produce.
//!
//! Every operand is a register. Variables, temporaries and constants share one array, so a
//! statement such as `a = b + 1` is one instruction. The register of a variable that is declared
//! at run time starts as [`Value::Undeclared`], and only `Declare` may write to it then.

use crate::Span;
use crate::error::Outcome;
use crate::runtime::{Value, World};
use std::cmp::Ordering;
use std::collections::HashMap;

/// A translated program, ready to [run](Program::run) any number of times.
#[derive(Default)]
pub struct Program {
    pub(crate) code: Vec<Instruction>,
    /// The source of each instruction.
    pub(crate) spans: Vec<Span>,
    /// What each register holds at the start.
    pub(crate) registers: Vec<Value>,
    /// The names of the variables that are declared at run time.
    pub(crate) names: HashMap<Register, String>,
    pub(crate) procedures: Vec<Procedure>,
    /// The temporaries of the main program and of each procedure.
    pub(crate) frames: Vec<Vec<Register>>,
    /// By the index of a `Put` or a `Call`: its frame, and how many of those temporaries are in use.
    pub(crate) in_use: HashMap<usize, (usize, usize)>,
    /// Where each source line starts, for `JumpPastLine`. The last entry is the end.
    pub(crate) lines: Vec<Label>,
    /// An undeclared variable draws a warning, reads as 0 and loses writes, instead of failing.
    pub(crate) tolerates_undeclared: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Register(pub u32);

/// A jump target: a serial number while a program is built, then an index into its code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Label(pub u32);

pub(crate) struct Procedure {
    pub entry: Label,
    /// The registers that a call saves and its return restores. The parameters come first.
    pub frame: Vec<Register>,
}

/// A function of the [library](crate::library).
pub(crate) type Function = fn(&mut World, &[Value]) -> Outcome<Value>;

/// `to = callee(arguments)`
pub(crate) struct Call<Callee> {
    pub callee: Callee,
    pub arguments: Vec<Register>,
    pub to: Register,
}

/// The operands of `to = left OP right`.
#[derive(Clone, Copy)]
pub(crate) struct Operands {
    pub to: Register,
    pub left: Register,
    pub right: Register,
}

/// `left RELATION right`
#[derive(Clone, Copy)]
pub(crate) struct Test {
    pub relation: Relation,
    pub left: Register,
    pub right: Register,
}

pub(crate) enum Instruction {
    /// `to = from`
    Move {
        to: Register,
        from: Register,
    },
    /// `to = from`, whether or not `to` has been declared
    Declare {
        to: Register,
        from: Register,
    },
    /// Arithmetic on 32-bit integers; `Add` also joins byte strings
    Wrapping(Operator, Operands),
    /// Python's arithmetic
    Exact(Operator, Operands),
    /// `to = left[right]`, for a hash or any string
    Get(Operands),
    /// `to[left] = right`, for a hash or a byte string
    Put(Operands),
    Jump(Label),
    /// Jump if the register's truth is `when`
    JumpIf {
        register: Register,
        when: bool,
        target: Label,
    },
    JumpIfDeclared(Register, Label),
    /// Jump if the test holds
    Branch(Test, Label),
    /// Jump if the test holds, and then remember the next instruction as the link
    BranchAndLink(Test, Label),
    /// Jump to the link, if there is one, and forget it unless `keep`
    JumpToLink {
        keep: bool,
    },
    /// Jump to the source line after the one whose index the register holds
    JumpPastLine(Register),
    /// Put a value on the gosub stack
    Push(Register),
    /// Take the top of the gosub stack
    Pop(Register),
    /// Call the procedure of that index
    Call(Box<Call<usize>>),
    Return(Register),
    Native(Box<Call<Function>>),
    /// Start a walk of the entries that a hash has now
    BeginWalk(Box<Walk>),
    /// Load the walk's next key and value, or jump if there is none
    Walk(Box<Walk>, Label),
    Warn(Box<str>),
    Fail(Box<str>),
    Halt,
}

impl Instruction {
    pub fn target_mut(&mut self) -> Option<&mut Label> {
        use Instruction::*;
        match self {
            Jump(target)
            | JumpIf { target, .. }
            | JumpIfDeclared(_, target)
            | Branch(_, target)
            | BranchAndLink(_, target)
            | Walk(_, target) => Some(target),
            _ => None,
        }
    }
}

/// The registers of a walk. It has yet to visit the entries with serial numbers in `next..end`.
#[derive(Clone, Copy)]
pub(crate) struct Walk {
    pub hash: Register,
    pub next: Register,
    pub end: Register,
    pub key: Register,
    pub value: Register,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    FloorDivide,
    Remainder,
    Power,
    ShiftLeft,
    ShiftRight,
    And,
    Or,
    Xor,
}

impl Operator {
    pub fn symbol(self) -> &'static str {
        match self {
            Operator::Add => "+",
            Operator::Subtract => "-",
            Operator::Multiply => "*",
            Operator::Divide => "/",
            Operator::FloorDivide => "//",
            Operator::Remainder => "%",
            Operator::Power => "**",
            Operator::ShiftLeft => "<<",
            Operator::ShiftRight => ">>",
            Operator::And => "&",
            Operator::Or => "|",
            Operator::Xor => "^",
        }
    }
}

/// A comparison, as the set of results for which it holds: less, equal, greater and unordered.
/// The last keeps a negated comparison right for NaN.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Relation(u8);

impl Relation {
    pub const LESS: Relation = Relation(0b0001);
    pub const EQUAL: Relation = Relation(0b0010);
    pub const GREATER: Relation = Relation(0b0100);
    pub const AT_MOST: Relation = Relation(0b0011);
    pub const AT_LEAST: Relation = Relation(0b0110);
    pub const UNEQUAL: Relation = Relation(0b1101);

    /// The relation that holds when this one's result is `result`.
    pub fn being(self, result: bool) -> Relation {
        if result {
            self
        } else {
            Relation(self.0 ^ 0b1111)
        }
    }

    #[inline]
    pub fn holds(self, ordering: Option<Ordering>) -> bool {
        let bit = ordering.map_or(3, |ordering| ordering as i8 + 1);
        self.0 >> bit & 1 != 0
    }

    /// Whether it tells less from greater, which values of different types cannot answer.
    pub fn needs_order(self) -> bool {
        self.holds(Some(Ordering::Less)) != self.holds(Some(Ordering::Greater))
    }
}
