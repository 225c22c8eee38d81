//! Kernel calls that source names otherwise than the target does.

use sci_format::kernel::KernelTable;
use sci_format::opcode::Op;

use super::Resolver;
use crate::code::MAX_FRAME_WORDS;
use crate::diagnostic::{Problem, Warning};
use crate::names::Name;
use crate::parse::Cursor;
use crate::parse::operator::Operator;
use crate::source::Pos;
use crate::tree::{Callee, Expr, Kind};

const OPPOSITES: [&str; 2] = ["CanBeHere", "CantBeHere"];

/// Names that stand for one number in the kernels after SCI0's.
const NAMESAKES: [&[&str]; 7] = [
    &OPPOSITES,
    &["DoAvoider", "Platform"],
    &["SetSynonyms", "Portrait", "Empty", "Dummy"],
    &["Intersections", "MoveCursor", "PalVary"],
    &["GetMessage", "Message"],
    &["Sort", "Sorts"],
    &["StrSplit", "RemapColors", "ColorRemap"],
];

/// Those that some interpreter of the generation answers to, or that only spell a call differently.
#[rustfmt::skip]
const HARMLESS: [&str; 6] = ["Platform", "Empty", "Dummy", "Sorts", "RemapColors", "ColorRemap"];

/// A `Message` with as many arguments is SCI Companion's name for `GetMessage`.
const GET_MESSAGE_ARGUMENTS: usize = 4;

impl<'a> Resolver<'_, '_, 'a> {
    /// The call that a name stands for, which the target's kernel lacks.
    pub(super) fn renamed_call(&mut self, name: Name, pos: Pos, items: Cursor) -> Option<Kind<'a>> {
        self.file_call(name, pos, items)
            .or_else(|| self.opposite_call(name, pos, items))
    }

    /// SCI0's file calls are functions of `FileIO` in the later kernels.
    fn file_call(&mut self, name: Name, pos: Pos, mut items: Cursor) -> Option<Kind<'a>> {
        const FUNCTIONS: [(&str, u16); 4] =
            [("FOpen", 0), ("FClose", 1), ("FGets", 5), ("FPuts", 6)];
        let text = self.script.text_of(name);
        let function = FUNCTIONS.iter().find(|it| it.0 == text)?.1;
        let callee = Callee::Kernel(self.script.profile().kernel.number("FileIO")?);
        let given = self.arguments(&mut items, false);
        self.check_count(given, MAX_FRAME_WORDS - 1, pos);
        let arguments = [&[Expr::new(Kind::Number(function), pos)], given].concat();
        Some(Kind::Call(callee, self.arena.alloc_slice_copy(&arguments)))
    }

    /// Each of the pair is the negation of the other.
    fn opposite_call(&mut self, name: Name, pos: Pos, mut items: Cursor) -> Option<Kind<'a>> {
        let text = self.script.text_of(name);
        let (_, number) = self.namesake(text).filter(|_| OPPOSITES.contains(&text))?;
        let arguments = self.arguments(&mut items, false);
        self.check_count(arguments, MAX_FRAME_WORDS, pos);
        let call = Expr::new(Kind::Call(Callee::Kernel(number), arguments), pos);
        let operands = self.arena.alloc([call]);
        Some(Kind::Operation(Operator::Unary(Op::Not), operands))
    }

    /// The target's name and number for the place that `written` has in another kernel.
    fn namesake(&self, written: &str) -> Option<(&'static str, u16)> {
        let table = Some(self.script.profile().kernel).filter(|&it| it != KernelTable::Sci0)?;
        let names = NAMESAKES.iter().find(|names| names.contains(&written))?;
        names.iter().find_map(|&it| Some((it, table.number(it)?)))
    }

    /// SCI Companion goes by the number, whatever the game's interpreter does with it.
    pub(super) fn call_by_number(
        &mut self,
        name: Name,
        pos: Pos,
        arguments: usize,
    ) -> Option<Callee> {
        let written = self.script.text_of(name);
        let (actual, number) = self.namesake(written)?;
        if HARMLESS.contains(&written) {
            return Some(Callee::Kernel(number));
        }
        let is_too_new = match written {
            "Message" => arguments != GET_MESSAGE_ARGUMENTS,
            other => ["PalVary", "Portrait"].contains(&other),
        };
        if is_too_new || !self.script.is_companion {
            return None;
        }
        let target = self.script.profile().target;
        let how = match OPPOSITES.contains(&written) {
            true => "which gives the opposite answer",
            false => "which has its number",
        };
        let message = format!("{target} has no `{written}`: this calls `{actual}`, {how}");
        let problem = Problem::warning(Warning::Project, pos, message);
        let note = format!("SCI Companion does the same; write `{actual}` if that is meant");
        self.script.problems.push(problem.note(note));
        Some(Callee::Kernel(number))
    }
}
