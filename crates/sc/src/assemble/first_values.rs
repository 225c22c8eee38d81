//! Initial values for early SCI0, whose variables all start as 0.
//!
//! The script gains a routine that stores the values, and a variable that says whether it has run.
//! Each routine that could see the variables first checks that one.

use sci_format::opcode::{Action, Op, VariableKind, split_lea_mode};
use sci_format::profile::fixed;

use super::objects::{Cell, Data};
use crate::code::{Code, Ins, Link};
use crate::resolve::{Owner, ScriptScope};
use crate::source::Pos;
use crate::tree::{Callee, Slot};

/// What a listing calls the routines that this adds, in their order.
pub const ROUTINE_NAMES: [&str; 2] = ["(initial values)", "(play)"];

/// `code` with the checks and the new routines; none if all variables start as 0 anyway.
pub fn add(script: &ScriptScope, owners: &[Owner], code: &Code, data: &mut Data) -> Option<Code> {
    let is_zero = |cell: &Cell| matches!(cell, Cell::Number(0));
    if data.variables.iter().all(is_zero) {
        return None;
    }
    let pos = script.unit.place_of_number();
    let kind = if script.number == 0 {
        VariableKind::Global
    } else {
        VariableKind::Local
    };
    let slot = |index: usize| Slot::Variable(kind, index as u16);
    let flag = slot(data.variables.len());
    let filler = code.routines.len() as u32;

    let mut checked = Code::default();
    for range in &code.routines {
        let routine = &code.instructions[range.clone()];
        // Other scripts see the globals too, and run only once script 0 has called them.
        let needs_check = script.number == 0 || routine.iter().any(reaches_locals);
        let at = usize::from(routine[0].is(Op::Link));
        let check = check(flag, filler, at, routine[0].pos);
        let check = if needs_check { &check[..] } else { &[] };
        let moved = |&ins: &Ins| match ins.target() {
            Some(target) => {
                let target = (target - range.start).max(at) + check.len();
                Ins {
                    link: Link::Branch(target as u32),
                    ..ins
                }
            }
            None => ins,
        };
        let (head, body) = routine.split_at(at);
        let body: Vec<Ins> = body.iter().map(moved).collect();
        checked.append(&[head, check, &body].concat());
    }

    let mut fill = Vec::new();
    let cells = data.variables.iter().chain([&Cell::Number(1)]).enumerate();
    for (index, &cell) in cells.filter(|(_, cell)| !is_zero(cell)) {
        fill.push(match cell {
            Cell::Number(value) => Ins::new(Op::Ldi, value, pos),
            Cell::Address(link) => Ins::linked(Op::Lofsa, link, pos),
        });
        fill.push(Ins::access(Action::Store, slot(index), false, false, pos));
    }
    fill.push(Ins::new(Op::Ret, 0, pos));
    checked.append(&fill);
    data.variables = vec![Cell::Number(0); data.variables.len() + 1];
    if script.number == 0 {
        override_play(
            script,
            owners,
            data,
            &mut checked,
            check(flag, filler, 0, pos),
        );
    }
    Some(checked)
}

fn reaches_locals(ins: &Ins) -> bool {
    match Op::from_code(ins.code) {
        Some(Op::Variable(access)) => access.kind == VariableKind::Local,
        Some(Op::Lea) => split_lea_mode(ins.operands[0]).0 == VariableKind::Local,
        _ => false,
    }
}

/// To stand at index `at` of a routine.
fn check(flag: Slot, filler: u32, at: usize, pos: Pos) -> [Ins; 4] {
    [
        Ins::access(Action::Load, flag, false, false, pos),
        Ins::linked(Op::Bt, Link::Branch(at as u32 + 4), pos),
        Ins::push_number(0, pos),
        Ins::call(Callee::Routine(filler), 0, pos),
    ]
}

/// A game object that inherits `play` would start in another script, before any check.
fn override_play(
    script: &ScriptScope,
    owners: &[Owner],
    data: &mut Data,
    code: &mut Code,
    check: [Ins; 4],
) {
    let Some(&Link::Object(index)) = data.exports.first() else {
        return;
    };
    let (play, pos) = (script.profile().selectors.number(fixed::PLAY), check[0].pos);
    let game = data
        .objects
        .iter_mut()
        .find(|it| it.index == index as usize);
    let game = game.filter(|game| game.methods.iter().all(|method| method.0 != play));
    let (Some(game), Some(parent)) = (game, owners[index as usize].parent) else {
        return;
    };
    game.methods.push((play, code.routines.len()));
    let pass_on = [
        Ins::push_number(play, pos),
        Ins::push_number(0, pos),
        Ins::with_operands(Op::Super, [parent, 4, 0], pos),
        Ins::new(Op::Ret, 0, pos),
    ];
    code.append(&[check, pass_on].concat());
}
