//! Follows what the accumulator and the top of the stack hold, to avoid fetching it again.

use sci_format::by_code;
use sci_format::opcode::{Action, Op, Shape, VariableOp, split_lea_mode};

use super::Optimiser;
use super::knowledge::{Key, Knowledge, Source, UNKNOWN, Word, ZERO, key};
use crate::code::{Ins, Link};

/// The spare operand of an `ldi`. It is left holding 1 more than the code of a one-byte instruction
/// that makes the same value from the accumulator, or 0 if there is none.
pub(super) const DERIVATION: usize = 2;

/// What an instruction does to the accumulator and the top of the stack. A `u8` is a [`Source`].
#[derive(Clone, Copy)]
enum Role {
    Constant {
        source: u8,
        stack: bool,
    },
    Address {
        stack: bool,
    },
    Pointer,
    Load {
        source: u8,
        stack: bool,
    },
    Store(u8),
    Step {
        source: u8,
        stack: bool,
    },
    Push,
    Dup,
    Branch,
    Return,
    /// Leaves the accumulator as it was, or else a value that may be known to be 0 or 1.
    Other {
        keeps_accumulator: bool,
        boolean: bool,
        keeps_top: bool,
    },
}

impl Role {
    const fn of(op: Op) -> Self {
        const PROPERTY: u8 = Source::Property as u8;
        match op {
            Op::Ldi => Self::Constant {
                source: Source::Number as u8,
                stack: false,
            },
            Op::Pushi | Op::Push0 | Op::Push1 | Op::Push2 => Self::Constant {
                source: Source::Number as u8,
                stack: true,
            },
            Op::SelfId | Op::PushSelf => Self::Constant {
                source: Source::SelfObject as u8,
                stack: matches!(op, Op::PushSelf),
            },
            Op::Class => Self::Constant {
                source: Source::Class as u8,
                stack: false,
            },
            Op::Lofsa | Op::Lofss => Self::Address {
                stack: matches!(op, Op::Lofss),
            },
            Op::Lea => Self::Pointer,
            Op::Variable(VariableOp {
                action,
                kind,
                stack,
                indexed: false,
            }) => Self::access(action, Source::Variable as u8 + kind as u8, stack),
            Op::PToA | Op::PToS => Self::access(Action::Load, PROPERTY, matches!(op, Op::PToS)),
            Op::AToP => Self::Store(PROPERTY),
            Op::IpToA | Op::DpToA => Self::access(Action::Increment, PROPERTY, false),
            Op::IpToS | Op::DpToS => Self::access(Action::Increment, PROPERTY, true),
            Op::Push => Self::Push,
            Op::Dup => Self::Dup,
            Op::Bt | Op::Bnt | Op::Jmp => Self::Branch,
            Op::Ret => Self::Return,
            _ => Self::Other {
                keeps_accumulator: matches!(op, Op::Toss | Op::Pprev | Op::Rest),
                boolean: op.is_comparison() || matches!(op, Op::Not),
                keeps_top: matches!(op, Op::Not | Op::Neg | Op::Bnot),
            },
        }
    }

    const fn access(action: Action, source: u8, stack: bool) -> Self {
        match action {
            Action::Load => Self::Load { source, stack },
            Action::Store if stack => Self::of(Op::Send),
            Action::Store => Self::Store(source),
            Action::Increment | Action::Decrement => Self::Step { source, stack },
        }
    }
}

static ROLES: [Role; 128] = by_code!(Role::of, Role::Return);

impl Optimiser {
    /// One pass, forwards.
    pub(super) fn reuse_values(&mut self, code: &mut [Ins]) {
        let (mut known, mut falls_through) = (Knowledge::default(), true);
        for (index, ins) in code.iter_mut().enumerate() {
            if self.dropped[index] {
                continue;
            }
            if let Some(branched) = self.arrivals.get(index) {
                known = if falls_through {
                    known.common(branched)
                } else {
                    branched
                };
            } else if !falls_through {
                known = Knowledge::default();
            }
            let number = ins.operands[0];
            known = match ROLES[usize::from(ins.code)] {
                Role::Constant { source, stack } => self.fetch(
                    ins,
                    index,
                    Word::constant(key(source, number)),
                    stack,
                    known,
                ),
                Role::Load { source, stack } => {
                    self.fetch(ins, index, Word::at(key(source, number)), stack, known)
                }
                Role::Address { stack } => {
                    self.fetch(ins, index, Word::constant(address(ins.link)), stack, known)
                }
                Role::Pointer => match split_lea_mode(number) {
                    (_, true) => known.holding(Word::default()),
                    (kind, false) => self.fetch(
                        ins,
                        index,
                        Word::constant(key(Source::Pointer as u8 + kind as u8, ins.operands[1])),
                        false,
                        known,
                    ),
                },
                Role::Store(source) if known.accumulator.is_at(key(source, number)) => {
                    self.dropped[index] = true;
                    self.unsettled = true;
                    known
                }
                Role::Store(source) => {
                    let place = key(source, number);
                    Knowledge {
                        accumulator: Word {
                            places: [place, known.accumulator.places[0]],
                            ..known.accumulator
                        },
                        top: known.top.after_change_of(place),
                        ..known
                    }
                }
                Role::Step { source, stack } => {
                    let place = key(source, number);
                    match stack {
                        true => Knowledge {
                            accumulator: known.accumulator.after_change_of(place),
                            top: Word::at(place),
                            ..known
                        },
                        false => Knowledge {
                            top: known.top.after_change_of(place),
                            ..known.holding(Word::at(place))
                        },
                    }
                }
                Role::Push => Knowledge {
                    top: known.accumulator,
                    ..known
                },
                Role::Dup | Role::Return => known,
                Role::Branch => self.branch(ins, index, known),
                Role::Other {
                    keeps_accumulator,
                    boolean,
                    keeps_top,
                } => Knowledge {
                    accumulator: if keeps_accumulator {
                        known.accumulator
                    } else {
                        Word::default()
                    },
                    boolean: boolean | keeps_accumulator & known.boolean,
                    nonzero: keeps_accumulator & known.nonzero,
                    top: if keeps_top {
                        known.top
                    } else {
                        Word::default()
                    },
                },
            };
            falls_through = !ins.ends_flow();
        }
    }

    fn branch(&mut self, ins: &mut Ins, index: usize, before: Knowledge) -> Knowledge {
        let taken_if = ins.is(Op::Bt);
        if before.accumulator.constant != UNKNOWN && !ins.is(Op::Jmp) {
            self.unsettled = true;
            if (before.accumulator.constant != ZERO) != taken_if {
                self.dropped[index] = true;
                return before;
            }
            ins.code = Op::Jmp.code();
        }
        let there = if ins.is(Op::Jmp) {
            before
        } else {
            before.given(taken_if)
        };
        if let Some(target) = ins.target() {
            self.arrivals.add(target, there);
        }
        before.given(!taken_if)
    }

    #[inline(always)]
    fn fetch(
        &mut self,
        ins: &mut Ins,
        index: usize,
        word: Word,
        stack: bool,
        before: Knowledge,
    ) -> Knowledge {
        let in_accumulator = word.is_in(before.accumulator);
        if !stack {
            self.dropped[index] = in_accumulator;
            if ins.is(Op::Ldi) {
                let derivation = before.derivation(ins.operands[0]);
                ins.operands[DERIVATION] = derivation.map_or(0, |op| u16::from(op.code()) + 1);
            }
            return if in_accumulator {
                before
            } else {
                before.holding(word)
            };
        }
        if (in_accumulator | word.is_in(before.top)) & (Shape::of(ins.code).size(true) > 1) {
            *ins = Ins::new(if in_accumulator { Op::Push } else { Op::Dup }, 0, ins.pos);
        }
        Knowledge {
            top: word,
            ..before
        }
    }
}

/// A script with more objects or literals than a key can number is refused for its size.
fn address(link: Link) -> Key {
    match link {
        Link::Object(index) => key(Source::Object as u8, index as u16),
        Link::Text(index) => key(Source::Text as u8, index as u16),
        Link::Said(index) => key(Source::Said as u8, index as u16),
        Link::None | Link::Branch(_) | Link::Routine(_) => {
            unreachable!("only data has its address loaded")
        }
    }
}
