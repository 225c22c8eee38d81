//! Turns a routine's tree into instructions.
//!
//! Each expression is generated for a destination: the accumulator, the stack, a branch, or
//! nowhere. The depth of the stack is counted throughout, and must come back to zero.

mod call;
mod condition;
mod control;
mod expression;
mod place;
mod switch;

use bumpalo::Bump;
use sci_format::by_code;
use sci_format::opcode::{Action, Op, VariableKind, VariableOp};

pub use self::expression::mirrored;
use crate::Options;
use crate::code::{Ins, Link};
use crate::parse::Routine;
use crate::resolve::Body;
use crate::source::Pos;
use crate::tree::{AssemblyLine, Expr, Kind, Place, Slot};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
struct Label(u32);

/// Whether what follows reads the value that an expression leaves in the accumulator.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Want {
    Value,
    Effect,
}

struct OpenLoop {
    next_turn: Label,
    end: Label,
    depth: usize,
    want: Want,
}

struct Generator<'g, 'a> {
    arena: &'a Bump,
    optimise: bool,
    sierra: bool,
    own_address_taken: bool,
    changes_argc: bool,
    code: &'g mut Vec<Ins>,
    /// The index of the instruction that each label stands before.
    labels: bumpalo::collections::Vec<'a, u32>,
    loops: Vec<OpenLoop>,
    /// Words on the stack above the temporaries, not counting any of `&rest`.
    depth: usize,
    /// Temporaries in use: the declared ones, then the generator's own.
    temporaries: u16,
    most_temporaries: u16,
    /// Given to instructions that belong to no expression, such as the jump over an `else`.
    last_pos: Pos,
}

/// Replaces `code` with that of a routine.
pub fn routine<'a>(
    options: &Options,
    routine: &Routine,
    body: &Body<'a>,
    arena: &'a Bump,
    code: &mut Vec<Ins>,
) {
    let temporaries = body.temporaries;
    code.clear();
    let mut generator = Generator {
        arena,
        optimise: options.optimise,
        sierra: options.sierra,
        own_address_taken: body.own_address_taken,
        changes_argc: body.changes_argc || body.has_assembly,
        code,
        labels: bumpalo::collections::Vec::new_in(arena),
        loops: Vec::new(),
        depth: 0,
        temporaries,
        most_temporaries: temporaries,
        last_pos: routine.pos,
    };
    if temporaries > 0 {
        generator.op(Op::Link, routine.pos);
    }
    generator.sequence(body.expressions, Want::Value);
    generator.op(Op::Ret, body.end);
    assert_eq!(
        generator.depth, 0,
        "a routine's pushes and pops must balance"
    );

    let Generator {
        labels,
        most_temporaries,
        ..
    } = generator;
    let links_late = temporaries == 0 && most_temporaries > 0;
    if links_late {
        code.insert(0, Ins::new(Op::Link, most_temporaries, routine.pos));
    } else if temporaries > 0 {
        code[0].operands[0] = most_temporaries;
    }
    for ins in code {
        if let Link::Branch(label) = &mut ins.link {
            *label = labels[*label as usize] + u32::from(links_late);
        }
    }
}

impl<'a> Generator<'_, 'a> {
    #[inline(always)]
    fn emit(&mut self, ins: Ins) {
        let StackEffect { words, frame } = STACK_EFFECTS[usize::from(ins.code)];
        let frame = frame.map_or(0, |operand| ins.operands[usize::from(operand)] / 2);
        self.depth = self.depth.wrapping_add_signed(words.into()) - usize::from(frame);
        self.last_pos = ins.pos;
        self.code.push(ins);
    }

    #[inline]
    fn op(&mut self, op: Op, pos: Pos) {
        self.emit(Ins::new(op, 0, pos));
    }

    fn label(&mut self) -> Label {
        self.labels.push(u32::MAX);
        Label(self.labels.len() as u32 - 1)
    }

    fn place_label(&mut self, label: Label) {
        self.labels[label.0 as usize] = self.code.len() as u32;
    }

    /// Where ways meet. What follows at once belongs to `passed`, which lies on all of them.
    fn join(&mut self, label: Label, passed: Pos) {
        self.place_label(label);
        self.last_pos = passed;
    }

    fn branch_op(&mut self, op: Op, label: Label) {
        self.emit(Ins::linked(op, Link::Branch(label.0), self.last_pos));
    }

    fn jump(&mut self, label: Label) {
        self.branch_op(Op::Jmp, label);
    }

    /// Lasts until `temporaries` is set back.
    fn new_temporary(&mut self) -> Place<'a> {
        self.temporaries = self.temporaries.saturating_add(1);
        self.most_temporaries = self.most_temporaries.max(self.temporaries);
        Place::plain(Slot::Variable(
            VariableKind::Temporary,
            self.temporaries - 1,
        ))
    }

    /// Evaluates an expression now, and gives one that reads its value later.
    fn spill(&mut self, expression: &Expr<'a>) -> Expr<'a> {
        self.value(expression);
        let place = self.new_temporary();
        self.emit(Ins::access(
            Action::Store,
            place.slot,
            false,
            false,
            expression.pos,
        ));
        Expr::new(Kind::Load(place), expression.pos)
    }

    fn assembly(&mut self, lines: &[AssemblyLine]) {
        let first = self.labels.len() as u32;
        let count = lines
            .iter()
            .filter(|line| matches!(line, AssemblyLine::Label(_)))
            .count();
        self.labels.resize(first as usize + count, u32::MAX);
        for line in lines {
            match *line {
                AssemblyLine::Label(label) => self.place_label(Label(first + label)),
                // The author answers for the stack.
                AssemblyLine::Instruction(ins) => self.code.push(match ins.link {
                    Link::Branch(label) => Ins {
                        link: Link::Branch(first + label),
                        ..ins
                    },
                    _ => ins,
                }),
            }
        }
    }
}

/// How an instruction changes the depth of the stack.
#[derive(Clone, Copy)]
struct StackEffect {
    words: i8,
    /// The operand that holds the size of a frame, which is popped as well.
    frame: Option<u8>,
}

impl StackEffect {
    const fn of(op: Op) -> Self {
        let (words, frame) = match op {
            Op::Variable(VariableOp {
                action: Action::Store,
                stack,
                indexed,
                ..
            }) => (-((stack || indexed) as i8), None),
            Op::Variable(VariableOp { stack, .. }) => (stack as i8, None),
            Op::Push
            | Op::Pushi
            | Op::Push0
            | Op::Push1
            | Op::Push2
            | Op::PushSelf
            | Op::Dup
            | Op::Pprev => (1, None),
            Op::PToS | Op::IpToS | Op::DpToS | Op::Lofss => (1, None),
            Op::Toss | Op::SToP => (-1, None),
            Op::Call | Op::Callk | Op::Callb => (-1, Some(1)),
            Op::Calle => (-1, Some(2)),
            Op::Send | Op::SelfSend => (0, Some(0)),
            Op::Super => (0, Some(1)),
            op => (-(op.is_binary() as i8), None),
        };
        Self { words, frame }
    }
}

static STACK_EFFECTS: [StackEffect; 128] = by_code!(StackEffect::of, StackEffect::of(Op::Ret));
