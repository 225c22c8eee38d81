//! Encodes a script's code, and hands it with the data to the writer of the target's layout.

use sci_format::module::{self, Draft, DraftObject, Reference, ScriptFormat, TooLarge, Written};
use sci_format::opcode::Shape;

use super::objects::{Cell, Data};
use crate::code::{Code, Ins, Link};
use crate::resolve::{Pool, ScriptScope};

pub struct Addresses {
    /// One for each instruction, and one for the end.
    pub instructions: Vec<u32>,
    /// In the outline's order.
    pub objects: Vec<u32>,
}

/// Turns links into what the writer knows.
struct Linker<'a> {
    code: &'a Code,
    offsets: &'a [u32],
    /// By index in the outline or the pool: the index in the draft.
    objects: Vec<u32>,
    texts: Vec<u32>,
    saids: Vec<u32>,
}

pub fn assemble(
    script: &ScriptScope,
    format: ScriptFormat,
    code: &Code,
    data: &Data,
) -> Result<(Written, Addresses), TooLarge> {
    let mut offsets = place_code(code);
    let (bytes, operands) = encode(code, &offsets);
    let values = data.objects.iter().flat_map(|object| &object.values);
    let pointers = values.chain(&data.variables).filter_map(|cell| match cell {
        Cell::Address(link) => Some(*link),
        Cell::Number(_) => None,
    });
    // A literal that only dropped code used is left out.
    let (mut texts, mut saids) = (vec![0; script.texts.len()], vec![0; script.saids.len()]);
    for link in pointers.chain(operands.iter().map(|operand| operand.1)) {
        match link {
            Link::Text(index) => texts[index as usize] = IN_USE,
            Link::Said(index) => saids[index as usize] = IN_USE,
            _ => {}
        }
    }
    let mut draft = Draft::default();
    draft.code = &bytes;
    draft.strings = keep_used(&script.texts, &mut texts);
    draft.saids = keep_used(&script.saids, &mut saids);
    draft.synonyms = script.synonyms.clone();
    let mut objects = vec![0; script.unit.outline.objects.len()];
    for (object, place) in data.objects.iter().zip(0..) {
        objects[object.index] = place;
    }
    let linker = Linker {
        code,
        offsets: &offsets,
        objects,
        texts,
        saids,
    };
    linker.fill(&mut draft, data, &operands);
    let written = draft.write(format)?;
    let address = |&place: &u32| {
        written
            .objects
            .get(place as usize)
            .map_or(0, |&it| it.into())
    };
    let objects = linker.objects.iter().map(address).collect();
    (offsets.iter_mut()).for_each(|offset| *offset += u32::from(written.code_start));
    Ok((
        written,
        Addresses {
            instructions: offsets,
            objects,
        },
    ))
}

const IN_USE: u32 = 1;

/// The literals that are marked as in use. Each mark becomes the literal's index among those.
fn keep_used<'a>(pool: &'a Pool, marks: &mut [u32]) -> Vec<&'a [u8]> {
    let mut used = Vec::with_capacity(marks.len());
    for (literal, mark) in pool.iter().zip(marks).filter(|(_, mark)| **mark == IN_USE) {
        *mark = used.len() as u32;
        used.push(&literal[..]);
    }
    used
}

/// Starts with every branch and call short, and lengthens those that do not reach until all do.
/// Gives the offset of each instruction, and of the end.
fn place_code(code: &Code) -> Vec<u32> {
    let mut relative = Vec::with_capacity(code.instructions.len() / 4);
    let size = |(index, ins): (usize, &Ins)| {
        let shape = Shape::of(ins.code);
        let short = match ins.link {
            Link::None => shape.can_be_short(ins.operands),
            Link::Branch(target) => {
                relative.push((index, target as usize));
                true
            }
            Link::Routine(routine) => {
                relative.push((index, code.routines[routine as usize].start));
                true
            }
            // No interpreter of Sierra's is known to take a short `lofsa`.
            _ => false,
        };
        shape.size(short) as u8
    };
    let mut sizes: Vec<u8> = code.instructions.iter().enumerate().map(size).collect();
    let mut addresses = vec![0; sizes.len() + 1];
    loop {
        let mut end = addresses[0];
        for (address, &size) in addresses[1..].iter_mut().zip(&sizes) {
            end += u32::from(size);
            *address = end;
        }
        let short = relative.len();
        relative.retain(|&(index, target)| {
            let reaches =
                i8::try_from(i64::from(addresses[target]) - i64::from(addresses[index + 1]))
                    .is_ok();
            sizes[index] += u8::from(!reaches);
            reaches
        });
        if relative.len() == short {
            return addresses;
        }
    }
}

/// The bytes, and the offsets of the instructions that refer to data.
fn encode(code: &Code, offsets: &[u32]) -> (Vec<u8>, Vec<(u32, Link)>) {
    let end = offsets[offsets.len() - 1] as usize;
    let mut data_links = Vec::with_capacity(code.instructions.len() / 8);
    // Each instruction is written as eight bytes, of which the next overwrites the excess.
    let mut out = vec![0; end + 8];
    for (ins, span) in code.instructions.iter().zip(offsets.windows(2)) {
        let mut operands = ins.operands;
        let distance = |index: usize| offsets[index].wrapping_sub(span[1]) as u16;
        match ins.link {
            Link::None => {}
            Link::Branch(target) => operands[0] = distance(target as usize),
            Link::Routine(routine) => operands[0] = distance(code.routines[routine as usize].start),
            link => data_links.push((span[0], link)),
        }
        let shape = Shape::of(ins.code);
        let short = ((span[1] - span[0]) as usize) < shape.size(false);
        out[span[0] as usize..][..8].copy_from_slice(&shape.encode(ins.code, operands, short));
    }
    out.truncate(end);
    (out, data_links)
}

impl Linker<'_> {
    fn entry(&self, routine: usize) -> u32 {
        self.offsets[self.code.routines[routine].start]
    }

    fn reference(&self, link: Link) -> Option<Reference> {
        Some(match link {
            Link::None => return None,
            Link::Branch(target) => Reference::Code(self.offsets[target as usize]),
            Link::Routine(routine) => Reference::Code(self.entry(routine as usize)),
            Link::Object(index) => Reference::Object(self.objects[index as usize]),
            Link::Text(index) => Reference::String(self.texts[index as usize]),
            Link::Said(index) => Reference::Said(self.saids[index as usize]),
        })
    }

    fn cells(&self, cells: &[Cell]) -> Vec<module::Cell> {
        let cell = |cell: &Cell| match *cell {
            Cell::Number(number) => module::Cell::Number(number),
            Cell::Address(link) => {
                (self.reference(link)).map_or(module::Cell::Number(0), module::Cell::Address)
            }
        };
        cells.iter().map(cell).collect()
    }

    fn fill(&self, draft: &mut Draft, data: &Data, operands: &[(u32, Link)]) {
        let operand = |&(offset, link): &(u32, Link)| Some((offset, self.reference(link)?));
        draft.operands = operands.iter().filter_map(operand).collect();
        draft.exports = data.exports.iter().map(|&it| self.reference(it)).collect();
        draft.variables = self.cells(&data.variables);
        let method = |&(selector, routine): &(u16, usize)| (selector, self.entry(routine));
        draft
            .objects
            .extend(data.objects.iter().map(|object| DraftObject {
                values: self.cells(&object.values),
                selectors: object.selectors.clone(),
                methods: object.methods.iter().map(method).collect(),
            }));
    }
}
