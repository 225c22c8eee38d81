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
use sci_format::opcode::{Action, Op, VariableKind, VariableOp};

use crate::Options;
use crate::code::{Ins, Link};
use crate::parse::{Routine, next_index};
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
    code: &'g mut Vec<Ins>,
    /// The index of the instruction that each label stands before.
    labels: Vec<u32>,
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
    let temporaries = next_index(&routine.temporaries, 0);
    code.clear();
    let mut generator = Generator {
        arena,
        optimise: options.optimise,
        sierra: options.sierra,
        own_address_taken: body.own_address_taken,
        code,
        labels: Vec::new(),
        loops: Vec::new(),
        depth: 0,
        temporaries,
        most_temporaries: temporaries,
        last_pos: routine.pos,
    };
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
    if most_temporaries > 0 {
        code.insert(0, Ins::new(Op::Link, most_temporaries, routine.pos));
    }
    for ins in code {
        if let Link::Branch(label) = &mut ins.link {
            *label = labels[*label as usize] + u32::from(most_temporaries > 0);
        }
    }
}

impl<'a> Generator<'_, 'a> {
    #[inline]
    fn emit(&mut self, ins: Ins) {
        let (popped, pushed) = stack_effect(&ins);
        self.depth = self.depth + pushed - popped;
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

/// The words that an instruction pops and pushes.
#[inline]
fn stack_effect(ins: &Ins) -> (usize, usize) {
    let frame = |operand: usize| usize::from(ins.operands[operand] / 2);
    match ins.op {
        Op::Variable(VariableOp {
            action: Action::Store,
            stack,
            indexed,
            ..
        }) => ((stack || indexed).into(), 0),
        Op::Variable(VariableOp { stack, .. }) => (0, stack.into()),
        Op::Push
        | Op::Pushi
        | Op::Push0
        | Op::Push1
        | Op::Push2
        | Op::PushSelf
        | Op::Dup
        | Op::Pprev => (0, 1),
        Op::PToS | Op::IpToS | Op::DpToS | Op::Lofss => (0, 1),
        Op::Toss | Op::SToP => (1, 0),
        Op::Call | Op::Callk | Op::Callb => (frame(1) + 1, 0),
        Op::Calle => (frame(2) + 1, 0),
        Op::Send | Op::SelfSend => (frame(0), 0),
        Op::Super => (frame(1), 0),
        op => (op.is_binary().into(), 0),
    }
}
