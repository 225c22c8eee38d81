//! The instruction set. This one table drives the assembler, the listing and the machine.
//!
//! An instruction is a byte `opcode << 1 | short`, then its operands. With `short` set, each
//! operand is one byte instead of a word; a frame size is always one byte. Opcodes from 64 up
//! reach variables, and are the bit fields `1 aa i s kk`: action, indexed, to stack, kind.

use crate::bytes::Reader;
use crate::{FormatError, Result};

/// What an operand means, which also decides how its short form widens.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Operand {
    /// A signed constant.
    Value,
    /// A signed distance from the next instruction.
    Relative,
    /// An unsigned number: of a variable, class, script, export or kernel call, or a count.
    Number,
    /// The offset in bytes of a property of the current object.
    Property,
    /// The bytes of arguments on the stack, not counting a call's argument count or `&rest`.
    Frame,
}

impl Operand {
    #[inline]
    const fn is_signed(self) -> bool {
        matches!(self, Self::Value | Self::Relative)
    }
}

/// A table, built while compiling, of what a `const fn` gives for each opcode, indexed by [`Op::code`].
#[macro_export]
macro_rules! by_code {
    ($entry:path, $unused:expr) => {{
        let mut table = [$unused; 128];
        let mut code = 0;
        while code < 128 {
            if let Some(op) = $crate::opcode::Op::from_code(code) {
                table[code as usize] = $entry(op);
            }
            code += 1;
        }
        table
    }};
}

macro_rules! opcodes {
    ($($(#[$effect:meta])* $code:literal $name:ident $mnemonic:literal [$($operand:ident),*] $pops:literal -> $pushes:literal;)*) => {
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
        pub enum Op {
            $($(#[$effect])* $name,)*
            /// Loads, stores, increments or decrements a variable.
            Variable(VariableOp),
        }

        impl Op {
            /// `code` is the instruction's first byte without its `short` bit.
            #[inline]
            pub const fn from_code(code: u8) -> Option<Self> {
                match code {
                    $($code => Some(Self::$name),)*
                    64..=127 => Some(Self::Variable(VariableOp::from_code(code))),
                    _ => None,
                }
            }

            #[inline(always)]
            pub const fn code(self) -> u8 {
                match self {
                    $(Self::$name => $code,)*
                    Self::Variable(variable) => variable.code(),
                }
            }

            #[inline]
            pub const fn operands(self) -> &'static [Operand] {
                match self {
                    $(Self::$name => &[$(Operand::$operand),*],)*
                    Self::Variable(_) => &[Operand::Number],
                }
            }

            /// The words that this pops, besides those of its frame, and then pushes.
            #[inline]
            pub const fn stack_effect(self) -> (u16, u16) {
                match self {
                    $(Self::$name => ($pops, $pushes),)*
                    Self::Variable(variable) => variable.stack_effect(),
                }
            }
        }

        impl std::fmt::Display for Op {
            fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                match self {
                    $(Self::$name => out.pad($mnemonic),)*
                    Self::Variable(variable) => out.pad(&variable.mnemonic()),
                }
            }
        }
    };
}

// After the operands: the words popped, besides a frame, and the words pushed.
opcodes! {
    /** acc = ~acc */ 0 Bnot "bnot" [] 0 -> 0;
    /** acc = pop + acc */ 1 Add "add" [] 1 -> 0;
    /** acc = pop - acc */ 2 Sub "sub" [] 1 -> 0;
    /** acc = pop * acc */ 3 Mul "mul" [] 1 -> 0;
    /** acc = pop / acc */ 4 Div "div" [] 1 -> 0;
    /** acc = pop mod acc */ 5 Mod "mod" [] 1 -> 0;
    /** acc = pop >> acc */ 6 Shr "shr" [] 1 -> 0;
    /** acc = pop << acc */ 7 Shl "shl" [] 1 -> 0;
    /** acc = pop ^ acc */ 8 Xor "xor" [] 1 -> 0;
    /** acc = pop & acc */ 9 And "and" [] 1 -> 0;
    /** acc = pop | acc */ 10 Or "or" [] 1 -> 0;
    /** acc = -acc */ 11 Neg "neg" [] 0 -> 0;
    /** acc = acc == 0 */ 12 Not "not" [] 0 -> 0;
    /** prev = acc; acc = pop == acc */ 13 Eq "eq?" [] 1 -> 0;
    /** prev = acc; acc = pop != acc */ 14 Ne "ne?" [] 1 -> 0;
    /** prev = acc; acc = pop > acc */ 15 Gt "gt?" [] 1 -> 0;
    /** prev = acc; acc = pop >= acc */ 16 Ge "ge?" [] 1 -> 0;
    /** prev = acc; acc = pop < acc */ 17 Lt "lt?" [] 1 -> 0;
    /** prev = acc; acc = pop <= acc */ 18 Le "le?" [] 1 -> 0;
    /** As `gt?`, unsigned. */ 19 Ugt "ugt?" [] 1 -> 0;
    /** As `ge?`, unsigned. */ 20 Uge "uge?" [] 1 -> 0;
    /** As `lt?`, unsigned. */ 21 Ult "ult?" [] 1 -> 0;
    /** As `le?`, unsigned. */ 22 Ule "ule?" [] 1 -> 0;
    /** Branches if acc != 0. */ 23 Bt "bt" [Relative] 0 -> 0;
    /** Branches if acc == 0. */ 24 Bnt "bnt" [Relative] 0 -> 0;
    /** Branches. */ 25 Jmp "jmp" [Relative] 0 -> 0;
    /** acc = value */ 26 Ldi "ldi" [Value] 0 -> 0;
    /** push acc */ 27 Push "push" [] 0 -> 1;
    /** push value */ 28 Pushi "pushi" [Value] 0 -> 1;
    /** pop */ 29 Toss "toss" [] 1 -> 0;
    /** push top */ 30 Dup "dup" [] 1 -> 2;
    /** Reserves that many temporaries. */ 31 Link "link" [Number] 0 -> 0;
    /** Calls a procedure of this script. */ 32 Call "call" [Relative, Frame] 1 -> 0;
    /** Calls the kernel. */ 33 Callk "callk" [Number, Frame] 1 -> 0;
    /** Calls an export of script 0. */ 34 Callb "callb" [Number, Frame] 1 -> 0;
    /** Calls an export of a script. */ 35 Calle "calle" [Number, Number, Frame] 1 -> 0;
    /** Returns acc. */ 36 Ret "ret" [] 0 -> 0;
    /** Sends the messages on the stack to acc. */ 37 Send "send" [Frame] 0 -> 0;
    /** acc = the class, whose script is loaded if need be */ 40 Class "class" [Number] 0 -> 0;
    /** Sends to the current object. */ 42 SelfSend "self" [Frame] 0 -> 0;
    /** Sends to the current object, looking in a class. */ 43 Super "super" [Number, Frame] 0 -> 0;
    /** Pushes the parameters from that one on, for the next call. */ 44 Rest "&rest" [Number] 0 -> 0;
    /** acc = a variable's address; see [`lea_mode`]. */ 45 Lea "lea" [Number, Number] 0 -> 0;
    /** acc = self */ 46 SelfId "selfID" [] 0 -> 0;
    /** push prev */ 48 Pprev "pprev" [] 0 -> 1;
    /** acc = property */ 49 PToA "pToa" [Property] 0 -> 0;
    /** property = acc */ 50 AToP "aTop" [Property] 0 -> 0;
    /** push property */ 51 PToS "pTos" [Property] 0 -> 1;
    /** property = pop */ 52 SToP "sTop" [Property] 1 -> 0;
    /** acc = ++property */ 53 IpToA "ipToa" [Property] 0 -> 0;
    /** acc = --property */ 54 DpToA "dpToa" [Property] 0 -> 0;
    /** push ++property */ 55 IpToS "ipTos" [Property] 0 -> 1;
    /** push --property */ 56 DpToS "dpTos" [Property] 0 -> 1;
    /** acc = an address in this script */ 57 Lofsa "lofsa" [Relative] 0 -> 0;
    /** push an address in this script */ 58 Lofss "lofss" [Relative] 0 -> 1;
    /** push 0 */ 59 Push0 "push0" [] 0 -> 1;
    /** push 1 */ 60 Push1 "push1" [] 0 -> 1;
    /** push 2 */ 61 Push2 "push2" [] 0 -> 1;
    /** push self */ 62 PushSelf "pushSelf" [] 0 -> 1;
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum VariableKind {
    Global,
    Local,
    Temporary,
    /// Parameter 0 is `argc`.
    Parameter,
}

impl VariableKind {
    /// Only the low two bits count.
    pub const fn from_bits(bits: u8) -> Self {
        [Self::Global, Self::Local, Self::Temporary, Self::Parameter][(bits & 3) as usize]
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Action {
    Load,
    Store,
    Increment,
    Decrement,
}

/// An indexed access adds acc to the variable's number. An indexed store therefore always pops
/// its value, and without `stack` leaves that value in acc.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct VariableOp {
    pub action: Action,
    pub kind: VariableKind,
    /// The value goes to, or comes from, the stack instead of acc.
    pub stack: bool,
    pub indexed: bool,
}

impl VariableOp {
    const fn from_code(code: u8) -> Self {
        use Action::{Decrement, Increment, Load, Store};
        Self {
            action: [Load, Store, Increment, Decrement][(code >> 4 & 3) as usize],
            kind: VariableKind::from_bits(code),
            stack: code & 4 != 0,
            indexed: code & 8 != 0,
        }
    }

    #[inline]
    const fn code(self) -> u8 {
        let flags = (self.indexed as u8) << 3 | (self.stack as u8) << 2;
        64 | (self.action as u8) << 4 | flags | self.kind as u8
    }

    const fn stack_effect(self) -> (u16, u16) {
        match self.action {
            Action::Store => ((self.stack || self.indexed) as u16, 0),
            _ => (0, self.stack as u16),
        }
    }

    fn mnemonic(self) -> String {
        let action = ["l", "s", "+", "-"][self.action as usize];
        let place = if self.stack { "s" } else { "a" };
        let kind = ["g", "l", "t", "p"][self.kind as usize];
        [action, place, kind, if self.indexed { "i" } else { "" }].concat()
    }
}

/// The first operand of `lea`. When indexed, acc is added to the variable's number.
pub fn lea_mode(kind: VariableKind, indexed: bool) -> u16 {
    (kind as u16) << 1 | u16::from(indexed) << 4
}

/// The inverse of [`lea_mode`].
pub fn split_lea_mode(mode: u16) -> (VariableKind, bool) {
    (VariableKind::from_bits((mode >> 1) as u8), mode & 0x10 != 0)
}

impl Op {
    pub fn all() -> impl Iterator<Item = Self> {
        (0..128).filter_map(Self::from_code)
    }

    #[inline]
    pub const fn is_branch(self) -> bool {
        matches!(self, Self::Bt | Self::Bnt | Self::Jmp)
    }

    #[inline]
    pub const fn is_comparison(self) -> bool {
        use Op::{Eq, Ge, Gt, Le, Lt, Ne, Uge, Ugt, Ule, Ult};
        matches!(self, Eq | Ne | Gt | Ge | Lt | Le | Ugt | Uge | Ult | Ule)
    }

    /// Whether this calls a procedure or sends messages.
    #[inline]
    pub const fn is_call(self) -> bool {
        matches!(self.operands().last(), Some(Operand::Frame))
    }

    /// Whether control can pass to the next instruction.
    #[inline]
    pub const fn falls_through(self) -> bool {
        !matches!(self, Self::Jmp | Self::Ret)
    }

    /// Whether this pops a left operand and combines it with acc.
    #[inline]
    pub const fn is_binary(self) -> bool {
        use Op::{Add, And, Div, Mod, Mul, Or, Shl, Shr, Sub, Xor};
        matches!(
            self,
            Add | Sub | Mul | Div | Mod | Shr | Shl | Xor | And | Or
        ) || self.is_comparison()
    }

    /// The result of a binary operator, as Sierra's interpreter gives it. `None` for a division
    /// by zero, and for an instruction that is no binary operator.
    #[inline(always)]
    pub fn apply(self, left: u16, right: u16) -> Option<u16> {
        let (a, b) = (i32::from(left as i16), i32::from(right as i16));
        // The 286 takes a shift count modulo 32.
        let shift = right & 31;
        Some(match self {
            Self::Add => left.wrapping_add(right),
            Self::Sub => left.wrapping_sub(right),
            Self::Mul => left.wrapping_mul(right),
            Self::Div => a.checked_div(b)? as u16,
            Self::Mod => a.checked_rem_euclid(b)? as u16,
            Self::Shr => (u32::from(left) >> shift) as u16,
            Self::Shl => (u32::from(left) << shift) as u16,
            Self::Xor => left ^ right,
            Self::And => left & right,
            Self::Or => left | right,
            Self::Eq => u16::from(a == b),
            Self::Ne => u16::from(a != b),
            Self::Gt => u16::from(a > b),
            Self::Ge => u16::from(a >= b),
            Self::Lt => u16::from(a < b),
            Self::Le => u16::from(a <= b),
            Self::Ugt => u16::from(left > right),
            Self::Uge => u16::from(left >= right),
            Self::Ult => u16::from(left < right),
            Self::Ule => u16::from(left <= right),
            _ => return None,
        })
    }

    /// The bytes that this instruction takes in its short or its long form.
    #[inline]
    pub fn size(self, short: bool) -> usize {
        Shape::of(self.code()).size(short)
    }
}

/// An opcode's operands as numbers, with which an assembler need not branch on the opcode.
#[derive(Debug, Clone, Copy)]
pub struct Shape {
    /// How many operands have a short and a long form. They come before any frame size.
    sized: u8,
    frames: u8,
    /// Added to the first operand, moves the range of its short form to 0 to 255.
    bias: u8,
}

impl Shape {
    /// By [`Op::code`].
    #[inline]
    pub fn of(code: u8) -> Self {
        static SHAPES: [Shape; 128] = by_code!(Shape::new, Shape::new(Op::Ret));
        SHAPES[usize::from(code & 127)]
    }

    const fn new(op: Op) -> Self {
        let operands = op.operands();
        let frames = matches!(operands.last(), Some(Operand::Frame)) as u8;
        let is_signed = matches!(operands.first(), Some(first) if first.is_signed());
        Self {
            sized: operands.len() as u8 - frames,
            frames,
            bias: if is_signed { 128 } else { 0 },
        }
    }

    /// Never where the form makes no difference: later interpreters give some of those bytes another meaning.
    #[inline]
    pub fn can_be_short(self, operands: [u16; 3]) -> bool {
        // A second operand is unsigned, and fits anyway if it is a frame size or is unused.
        (self.sized > 0) & (operands[0].wrapping_add(self.bias.into()) | operands[1] <= 0xff)
    }

    #[inline]
    pub fn size(self, short: bool) -> usize {
        usize::from(1 + self.frames + (self.sized << u8::from(!short)))
    }

    /// The instruction's bytes, of which the first [`size`](Self::size) count.
    #[inline]
    pub fn encode(self, code: u8, operands: [u16; 3], short: bool) -> [u8; 8] {
        // A frame size comes last, so its high byte falls beyond the instruction.
        let (width, mask) = if short { (8, 0xff) } else { (16, 0xffff) };
        let [first, second, third] = operands.map(|operand| u64::from(operand) & mask);
        let packed = first | (second | third << width) << width;
        (packed << 8 | u64::from(code << 1 | u8::from(short))).to_le_bytes()
    }
}

/// Signed operands are sign-extended, and unused ones are 0.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Instruction {
    pub op: Op,
    pub operands: [u16; 3],
    pub short: bool,
}

impl Instruction {
    /// The shortest form that holds the operands.
    #[inline]
    pub fn shortest(op: Op, operands: [u16; 3]) -> Self {
        let short = Shape::of(op.code()).can_be_short(operands);
        Self {
            op,
            operands,
            short,
        }
    }

    pub fn decode(script: &[u8], address: usize) -> Result<Self> {
        let mut reader = Reader::at(script, address);
        let byte = reader.u8()?;
        let unknown = || FormatError::new(address, format!("${byte:02x} is no instruction"));
        let op = Op::from_code(byte >> 1).ok_or_else(unknown)?;
        let short = byte & 1 != 0;
        let mut operands = [0; 3];
        for (value, &kind) in operands.iter_mut().zip(op.operands()) {
            *value = match (short || kind == Operand::Frame, kind.is_signed()) {
                (true, true) => reader.u8()? as i8 as u16,
                (true, false) => reader.u8()?.into(),
                (false, _) => reader.u16()?,
            };
        }
        Ok(Self {
            op,
            operands,
            short,
        })
    }

    #[inline]
    pub fn encode(&self, out: &mut Vec<u8>) {
        let code = self.op.code();
        out.extend(&Shape::of(code).encode(code, self.operands, self.short)[..self.size()]);
    }

    #[inline]
    pub fn size(&self) -> usize {
        self.op.size(self.short)
    }

    /// The words of arguments or messages that a call takes, leaving `&rest` aside.
    #[inline]
    pub fn frame_words(&self) -> u16 {
        match self.op.operands() {
            [before @ .., Operand::Frame] => self.operands[before.len()] / 2,
            _ => 0,
        }
    }

    /// The words that this pops and then pushes, leaving `&rest` aside.
    #[inline]
    pub fn stack_effect(&self) -> (u16, u16) {
        let (popped, pushed) = self.op.stack_effect();
        (popped + self.frame_words(), pushed)
    }

    /// Where a branch, `call`, `lofsa` or `lofss` that stands at `address` points.
    pub fn target(&self, address: u16) -> Option<u16> {
        let next = address.wrapping_add(self.size() as u16);
        let relative = self.op.operands().first() == Some(&Operand::Relative);
        relative.then(|| next.wrapping_add(self.operands[0]))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn bytes(op: Op, operands: [u16; 3]) -> Vec<u8> {
        let mut out = Vec::new();
        Instruction::shortest(op, operands).encode(&mut out);
        out
    }

    #[test]
    fn operands_take_the_shortest_form() {
        assert_eq!(bytes(Op::Ldi, [-128i16 as u16, 0, 0]), [0x35, 0x80]);
        assert_eq!(bytes(Op::Ldi, [128, 0, 0]), [0x34, 0x80, 0]);
        assert_eq!(bytes(Op::Calle, [255, 0, 4]), [0x47, 255, 0, 4]);
        assert_eq!(bytes(Op::Calle, [256, 1, 4]), [0x46, 0, 1, 1, 0, 4]);
        assert_eq!(bytes(Op::Send, [200, 0, 0]), [0x4a, 200]);
        assert_eq!(bytes(Op::PushSelf, [0; 3]), [0x7c]);
    }

    #[test]
    fn every_instruction_decodes_to_what_was_encoded() {
        assert_eq!(Op::all().count(), 123);
        for op in Op::all() {
            for value in [2, 200] {
                let mut operands = [0; 3];
                operands[..op.operands().len()].fill(value);
                let decoded = Instruction::decode(&bytes(op, operands), 0).unwrap();
                assert_eq!(decoded, Instruction::shortest(op, operands));
            }
        }
    }

    #[test]
    fn variable_opcodes_have_their_usual_names() {
        let name = |byte: u8| Op::from_code(byte >> 1).unwrap().to_string();
        assert_eq!(
            [0x80, 0x8e, 0xb2, 0xc4, 0xfe].map(name),
            ["lag", "lsp", "sali", "+at", "-spi"]
        );
    }

    #[test]
    fn arithmetic_is_that_of_sierras_interpreter() {
        let apply = |op: Op, a: i32, b: i32| op.apply(a as u16, b as u16).map(|n| n as i16);
        assert_eq!(apply(Op::Mod, -9, 4), Some(3));
        assert_eq!(apply(Op::Mod, 9, -4), Some(1));
        assert_eq!(apply(Op::Mod, -9, -4), Some(3));
        assert_eq!(apply(Op::Div, -9, 2), Some(-4));
        assert_eq!(apply(Op::Div, 1, 0), None);
        assert_eq!(apply(Op::Shr, 0x8000, 1), Some(16384));
        assert_eq!(apply(Op::Shr, 256, 16), Some(0));
        assert_eq!(apply(Op::Shl, 1, 17), Some(0));
        assert_eq!(apply(Op::Shl, 1, 33), Some(2));
        assert_eq!(apply(Op::Mul, 300, 300), Some(24464));
    }
}
