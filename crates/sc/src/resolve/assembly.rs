//! `asm` blocks, in SCI Companion's notation.

use sci_format::opcode::{Op, Operand, VariableKind, lea_mode};

use super::{Resolved, Resolver};
use crate::code::{Ins, Link};
use crate::diagnostic::Problem;
use crate::parse::{ByName, Cursor, Item};
use crate::read::Kind as Token;
use crate::source::Pos;
use crate::tree::{AssemblyLine, Callee, Kind, Place, Slot};

/// Where each label is first used, and whether it has been placed.
type Labels = ByName<(Pos, bool)>;

impl<'a> Resolver<'_, '_, 'a> {
    /// (asm {label ":" | mnemonic operand {"," operand}*}*)
    pub(super) fn assembly(&mut self, mut items: Cursor) -> Resolved<Kind<'a>> {
        self.has_assembly = true;
        let (mut lines, mut labels) = (Vec::new(), Labels::default());
        while let Some(item) = items.take() {
            let name = item.name(self.script.program.session, "an instruction or a label")?;
            let text = self.script.text_of(name);
            let is_marked = matches!(item.kind, Token::Selector(_));
            // The reader has taken the `?` off a comparison, as it takes the `:` off a label.
            let mnemonic = if is_marked {
                format!("{text}?")
            } else {
                text.replace("leai", "lea")
            };
            match Op::all().find(|op| op.to_string().eq_ignore_ascii_case(&mnemonic)) {
                Some(op) => {
                    let instruction =
                        self.instruction(op, item.pos, text == "leai", &mut items, &mut labels)?;
                    lines.push(AssemblyLine::Instruction(instruction));
                }
                None if is_marked => match labels.insert_full(name, (item.pos, true)) {
                    (_, Some((first, true))) => {
                        return Err(Problem::error(
                            item.pos,
                            format!("the label `{text}` stands twice"),
                        )
                        .see(first, "the first"));
                    }
                    (label, _) => lines.push(AssemblyLine::Label(label as u32)),
                },
                None => {
                    let known: Vec<String> = Op::all().map(|op| op.to_string()).collect();
                    return Err(
                        Problem::error(item.pos, format!("unknown instruction `{text}`"))
                            .suggest(text, known.iter().map(String::as_str)),
                    );
                }
            }
        }
        match labels.iter().find(|(_, (_, placed))| !placed) {
            Some((&name, &(pos, _))) => Err(Problem::error(
                pos,
                format!("unknown label `{}`", self.script.text_of(name)),
            )),
            None => Ok(Kind::Assembly(self.arena.alloc_slice_copy(&lines))),
        }
    }

    fn instruction(
        &mut self,
        mut op: Op,
        pos: Pos,
        indexed: bool,
        items: &mut Cursor,
        labels: &mut Labels,
    ) -> Resolved<Ins> {
        let (mut ins, mut filled) = (Ins::new(op, 0, pos), 0);
        while let Some(&operand) = op.operands().get(filled) {
            items.take_if(|kind| kind == Token::Comma);
            let item = items.expect("an operand")?;
            let is_call = matches!(op, Op::Call | Op::Callk | Op::Callb | Op::Calle);
            if op.is_branch() {
                let entry = labels.entry(item.name(self.script.program.session, "a label")?);
                ins.link = Link::Branch(entry.index() as u32);
                entry.or_insert((item.pos, false));
                break;
            } else if is_call && filled == 0 && (item.kind.name().is_some() || op == Op::Call) {
                ins = Ins::call(self.callee(item)?, 0, pos);
                op = Op::from_code(ins.code).unwrap_or(op);
                filled = op.operands().len() - 1;
                continue;
            }
            match (self.expression(item, items).kind, op) {
                (
                    Kind::Pointer(Place {
                        slot: Slot::Variable(kind, number),
                        index: None,
                    }),
                    Op::Lea,
                ) => {
                    ins.operands = [lea_mode(kind, indexed), number, 0];
                    break;
                }
                (Kind::Address(link), Op::Lofsa | Op::Lofss) => ins.link = link,
                (Kind::Class(number), Op::Lofsa | Op::Lofss) => {
                    ins.link = self.own_class_object(number, item)?
                }
                (kind, op) => {
                    ins.operands[filled] = self
                        .plain_operand(kind, op, operand)
                        .ok_or_else(|| unsuitable(op, item))?
                }
            }
            filled += 1;
        }
        Ok(ins)
    }

    fn callee(&mut self, item: Item) -> Resolved<Callee> {
        let name = item.name(self.script.program.session, "a procedure")?;
        let callee = self
            .script
            .procedure(name)
            .or_else(|| self.unlisted_procedure(name, item.pos, 0));
        callee.ok_or_else(|| self.unknown("procedure", name, item.pos, true))
    }

    fn own_class_object(&self, number: u16, item: Item) -> Resolved<Link> {
        let is_it = |name| self.script.program.own_class(self.script.index, name) == Some(number);
        let index = self
            .script
            .unit
            .outline
            .objects
            .keys()
            .position(|&name| is_it(name));
        index
            .map(|index| Link::Object(index as u32))
            .ok_or_else(|| unsuitable(Op::Lofsa, item))
    }

    fn plain_operand(&self, kind: Kind, op: Op, operand: Operand) -> Option<u16> {
        let same_variables = |a: VariableKind, b: VariableKind| {
            a == b
                || self.script.number == 0 && (a, b) == (VariableKind::Local, VariableKind::Global)
        };
        match (kind, op) {
            (Kind::Number(bytes), _) if operand == Operand::Frame => {
                (bytes <= 0xff).then_some(bytes)
            }
            (Kind::Number(value), _) => (operand != Operand::Relative).then_some(value),
            (Kind::Class(number), Op::Class | Op::Super) if operand == Operand::Number => {
                Some(number)
            }
            (Kind::Load(place), _) => match (place.direct()?, op) {
                (Slot::Property(offset), _) => (operand == Operand::Property).then_some(offset),
                (Slot::Variable(kind, number), Op::Variable(op)) => {
                    same_variables(op.kind, kind).then_some(number)
                }
                (Slot::Variable(VariableKind::Parameter, number), Op::Rest) => Some(number),
                _ => None,
            },
            _ => None,
        }
    }
}

fn unsuitable(op: Op, item: Item) -> Problem {
    Problem::error(
        item.pos,
        format!("this is not the kind of operand that `{op}` takes"),
    )
}
