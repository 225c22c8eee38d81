//! The last pass over a routine: shorter spellings, which would hide values from the other passes.

use sci_format::by_code;
use sci_format::opcode::{Action, Op, VariableKind, VariableOp, split_lea_mode};

use super::Optimiser;
use super::values::DERIVATION;
use crate::code::Ins;
use crate::generate::mirrored;

#[derive(Clone, Copy)]
struct Traits {
    /// Whether the accumulator's value matters before it. `None`: if it matters afterwards.
    needs_accumulator: Option<bool>,
    /// The code of the instruction that does the same on the stack.
    on_stack: Option<u8>,
}

impl Traits {
    const fn of(op: Op) -> Self {
        use Op::*;
        let needs_accumulator = match op {
            Variable(access) if access.indexed => Some(true),
            Variable(access) if access.stack => None,
            Variable(access) => Some(matches!(access.action, Action::Store)),
            Ldi | Class | SelfId | Lofsa | PToA | IpToA | DpToA => Some(false),
            Pushi | Push0 | Push1 | Push2 | PushSelf | Dup | Toss | Pprev | Rest => None,
            PToS | SToP | IpToS | DpToS | Lofss => None,
            // A call that computes nothing returns what its caller had.
            Call | Callk | Callb | Calle | SelfSend | Super => None,
            _ => Some(true),
        };
        let on_stack = match op {
            Variable(access) if !access.indexed && !access.stack => {
                let stack = true;
                Some(Variable(VariableOp { stack, ..access }).code())
            }
            PToA => Some(PToS.code()),
            AToP => Some(SToP.code()),
            Lofsa => Some(Lofss.code()),
            SelfId => Some(PushSelf.code()),
            _ => None,
        };
        Self {
            needs_accumulator,
            on_stack,
        }
    }
}

static TRAITS: [Traits; 128] = by_code!(Traits::of, Traits::of(Op::Ret));

fn traits(ins: &Ins) -> Traits {
    TRAITS[usize::from(ins.code)]
}

fn names_temporary(ins: &Ins) -> bool {
    match Op::from_code(ins.code) {
        Some(Op::Variable(access)) => access.kind == VariableKind::Temporary,
        Some(Op::Lea) => split_lea_mode(ins.operands[0]).0 == VariableKind::Temporary,
        _ => false,
    }
}

impl Optimiser {
    /// One pass, backwards.
    pub(super) fn polish(&mut self, code: &mut [Ins]) {
        self.needed.clear();
        self.needed.resize(code.len(), true);
        let mut needed = true;
        for index in (0..code.len()).rev() {
            let ins = &code[index];
            if self.dropped[index] {
                self.needed[index] = needed;
                continue;
            }
            if ins.is(Op::Ldi) {
                needed = self.shorten_constant(code, index);
            } else if ins.is(Op::Push) {
                self.push_right_operand(code, index);
                needed = true;
            } else if let Some(target) = ins.target().filter(|_| ins.is(Op::Jmp)) {
                needed = self.needed[target];
            } else {
                needed = traits(ins).needs_accumulator.unwrap_or(needed);
            }
            self.needed[index] = needed;
        }
        if code[0].is(Op::Link) {
            let mut kept = code
                .iter()
                .zip(&self.dropped)
                .filter(|(_, dropped)| !**dropped);
            self.dropped[0] = !kept.any(|(ins, _)| names_temporary(ins));
        }
    }

    /// `ldi 1, sal x` becomes `push1, ssl x`, or else `not, sal x` where the accumulator is 0.
    /// Says whether the accumulator is now needed.
    fn shorten_constant(&mut self, code: &mut [Ins], index: usize) -> bool {
        let Ins { operands, pos, .. } = code[index];
        if operands[0] <= 2
            && let Some(store) = self.sole_next(index)
            && let Traits {
                needs_accumulator: Some(true),
                on_stack: Some(on_stack),
                ..
            } = traits(&code[store])
            && !self.needed[store + 1]
        {
            code[index] = Ins::push_number(operands[0], pos);
            code[store].code = on_stack;
        } else if let Some(op) = operands[DERIVATION].checked_sub(1) {
            code[index] = Ins {
                code: op as u8,
                ..Ins::new(Op::Not, 0, pos)
            };
            return true;
        }
        false
    }

    /// Whether a `pprev` takes the operator's right operand. One branch may stand between them.
    fn is_chained(&self, code: &[Ins], operator: usize) -> bool {
        let later = (operator + 1..code.len()).filter(|&index| !self.dropped[index]);
        later.take(2).any(|index| code[index].is(Op::Pprev))
    }

    /// `push, lal x, lt?` becomes `lsl x, gt?`.
    fn push_right_operand(&mut self, code: &mut [Ins], index: usize) -> Option<()> {
        let load = self.sole_next(index)?;
        let operator = self.sole_next(load)?;
        let (right, op) = (code[load], Op::from_code(code[operator].code)?);
        let (push, op) = match traits(&right) {
            _ if right.is(Op::Ldi) && op == Op::Sub => (
                Ins::push_number(right.operands[0].wrapping_neg(), right.pos),
                Op::Add,
            ),
            _ if right.is(Op::Ldi) => (
                Ins::push_number(right.operands[0], right.pos),
                mirrored(op)?,
            ),
            Traits {
                needs_accumulator: Some(false),
                on_stack: Some(code),
                ..
            } => (Ins { code, ..right }, mirrored(op)?),
            _ => return None,
        };
        if !self.is_chained(code, operator) {
            self.dropped[index] = true;
            code[load] = push;
            code[operator].code = op.code();
        }
        Some(())
    }
}
