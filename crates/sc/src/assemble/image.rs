//! Gives everything in a script its address, and writes the bytes.

use sci_format::bytes::WriteWords;
use sci_format::opcode::Shape;
use sci_format::script::{
    self, BLOCK_HEADER_SIZE, BlockKind, MAX_SIZE, OBJECT_HEADER_SIZE, write_block,
};

use super::objects::{Cell, Data};
use crate::code::{Code, Ins, Link};
use crate::resolve::{Pool, ScriptScope};

pub struct Addresses {
    /// One for each instruction, and one for the end.
    pub instructions: Vec<u32>,
    /// In the outline's order.
    pub objects: Vec<u32>,
    /// `None` for a literal that only dropped code used.
    texts: Vec<Option<u32>>,
    saids: Vec<Option<u32>>,
}

struct Writer<'a> {
    code: &'a Code,
    addresses: Addresses,
    relocations: Vec<u16>,
}

/// The blocks, in order: exports, code, synonyms, objects, word-strings, strings, variables, relocations.
/// The error is the size of a script that is too large.
pub fn assemble(
    script: &ScriptScope,
    code: &Code,
    data: &Data,
) -> Result<(Vec<u8>, Addresses), usize> {
    let block = |bytes: usize| {
        if bytes == 0 {
            0
        } else {
            BLOCK_HEADER_SIZE + bytes.next_multiple_of(2)
        }
    };
    let counted = |words: usize| if words == 0 { 0 } else { 2 + 2 * words };
    let code_start = block(counted(data.exports.len()));
    let (instructions, data_links) = place_code(code, code_start + BLOCK_HEADER_SIZE);
    let code_size = (instructions[instructions.len() - 1] - instructions[0]) as usize;
    let mut end = code_start + block(code_size) + block(counted(2 * script.synonyms.len()));

    let mut objects = vec![0; script.unit.outline.objects.len()];
    for object in &data.objects {
        objects[object.index] = (end + BLOCK_HEADER_SIZE + OBJECT_HEADER_SIZE) as u32;
        end += script::object_block_size(
            !object.selectors.is_empty(),
            object.values.len(),
            object.methods.len(),
        );
    }
    let cells = data
        .objects
        .iter()
        .flat_map(|object| &object.values)
        .chain(&data.variables);
    let pointers: Vec<Link> = cells
        .filter_map(|cell| {
            if let Cell::Address(link) = cell {
                Some(*link)
            } else {
                None
            }
        })
        .collect();
    let (mut texts, mut saids) = (
        vec![None; script.texts.len()],
        vec![None; script.saids.len()],
    );
    for &link in pointers.iter().chain(&data_links) {
        match link {
            Link::Text(index) => texts[index as usize] = Some(0),
            Link::Said(index) => saids[index as usize] = Some(0),
            _ => {}
        }
    }
    end += block(place_literals(&script.saids, &mut saids, end, 0));
    end += block(place_literals(&script.texts, &mut texts, end, 1));
    end += block(2 * data.variables.len()) + block(counted(pointers.len())) + 2;
    if end > MAX_SIZE {
        return Err(end);
    }
    let mut writer = Writer {
        code,
        addresses: Addresses {
            instructions,
            objects,
            texts,
            saids,
        },
        relocations: Vec::new(),
    };
    let bytes = writer.write(script, data, end);
    assert_eq!(
        bytes.len(),
        end,
        "the script must be as long as it was laid out to be"
    );
    Ok((bytes, writer.addresses))
}

/// Starts with every branch and call short, and lengthens those that do not reach until all do.
/// Gives the addresses, and the links to data that it met.
fn place_code(code: &Code, start: usize) -> (Vec<u32>, Vec<Link>) {
    let mut data_links = Vec::with_capacity(code.instructions.len() / 8);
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
            link => {
                data_links.push(link);
                false
            }
        };
        shape.size(short) as u8
    };
    let mut sizes: Vec<u8> = code.instructions.iter().enumerate().map(size).collect();
    let mut addresses = vec![start as u32; sizes.len() + 1];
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
            return (addresses, data_links);
        }
    }
}

/// Gives addresses to the literals that are in use, in a block that starts at `block`, and gives their size.
fn place_literals(
    pool: &Pool,
    addresses: &mut [Option<u32>],
    block: usize,
    terminator: usize,
) -> usize {
    let mut size = 0;
    for (literal, address) in pool
        .iter()
        .zip(addresses)
        .filter(|(_, address)| address.is_some())
    {
        *address = Some((block + BLOCK_HEADER_SIZE + size) as u32);
        size += literal.len() + terminator;
    }
    size
}

fn write_counted(out: &mut Vec<u8>, kind: BlockKind, words: impl ExactSizeIterator<Item = u16>) {
    if words.len() > 0 {
        write_block(out, kind, |out| {
            [words.len() as u16]
                .into_iter()
                .chain(words)
                .for_each(|word| out.push_u16(word))
        });
    }
}

fn write_literals(
    out: &mut Vec<u8>,
    kind: BlockKind,
    pool: &Pool,
    addresses: &[Option<u32>],
    terminator: &[u8],
) {
    if addresses.iter().any(Option::is_some) {
        let used = pool
            .iter()
            .zip(addresses)
            .filter(|(_, address)| address.is_some());
        write_block(out, kind, |out| {
            for (literal, _) in used {
                out.extend_from_slice(literal);
                out.extend_from_slice(terminator);
            }
        });
    }
}

impl Writer<'_> {
    fn address(&self, link: Link) -> u16 {
        let Addresses {
            instructions,
            objects,
            texts,
            saids,
        } = &self.addresses;
        let address = match link {
            Link::None => 0,
            Link::Branch(target) => instructions[target as usize],
            Link::Routine(routine) => instructions[self.code.routines[routine as usize].start],
            Link::Object(index) => objects[index as usize],
            Link::Text(index) => texts[index as usize].unwrap_or(0),
            Link::Said(index) => saids[index as usize].unwrap_or(0),
        };
        address as u16
    }

    fn words(&mut self, cells: &[Cell], start: usize) -> Vec<u16> {
        let word = |(index, cell): (usize, &Cell)| match *cell {
            Cell::Number(number) => number,
            Cell::Address(link) => {
                self.relocations.push((start + 2 * index) as u16);
                self.address(link)
            }
        };
        cells.iter().enumerate().map(word).collect()
    }

    fn write(&mut self, script: &ScriptScope, data: &Data, size: usize) -> Vec<u8> {
        const END_OF_SYNONYMS: u16 = 0xffff;
        let mut out = Vec::with_capacity(size + 8);
        write_counted(
            &mut out,
            BlockKind::Exports,
            data.exports.iter().map(|&link| self.address(link)),
        );
        if !self.code.instructions.is_empty() {
            write_block(&mut out, BlockKind::Code, |out| self.write_code(out));
        }
        if !script.synonyms.is_empty() {
            let groups = script
                .synonyms
                .iter()
                .flat_map(|&(synonym, main)| [synonym, main]);
            write_block(&mut out, BlockKind::Synonyms, |out| {
                groups
                    .chain([END_OF_SYNONYMS])
                    .for_each(|group| out.push_u16(group))
            });
        }
        for object in &data.objects {
            let address = self.addresses.objects[object.index] as u16;
            let values = self.words(&object.values, address.into());
            let method = |&(selector, routine): &(u16, usize)| script::Method {
                selector,
                address: self.address(Link::Routine(routine as u32)),
            };
            let (selectors, methods) = (
                object.selectors.clone(),
                object.methods.iter().map(method).collect(),
            );
            script::write_object(
                &mut out,
                &script::Object {
                    address,
                    is_class: !selectors.is_empty(),
                    values,
                    selectors,
                    methods,
                },
            );
        }
        write_literals(
            &mut out,
            BlockKind::Saids,
            &script.saids,
            &self.addresses.saids,
            &[],
        );
        write_literals(
            &mut out,
            BlockKind::Strings,
            &script.texts,
            &self.addresses.texts,
            &[0],
        );
        if !data.variables.is_empty() {
            write_block(&mut out, BlockKind::Locals, |out| {
                self.words(&data.variables, out.len())
                    .into_iter()
                    .for_each(|word| out.push_u16(word))
            });
        }
        write_counted(
            &mut out,
            BlockKind::Relocations,
            self.relocations.iter().copied(),
        );
        out.push_u16(0);
        out
    }

    fn write_code(&self, out: &mut Vec<u8>) {
        let addresses = &self.addresses.instructions;
        let end = addresses[addresses.len() - 1] as usize;
        // Each instruction is written as eight bytes, of which the next overwrites the excess.
        out.resize(end + 8, 0);
        for (ins, span) in self.code.instructions.iter().zip(addresses.windows(2)) {
            let mut operands = ins.operands;
            if ins.link != Link::None {
                operands[0] = self.address(ins.link).wrapping_sub(span[1] as u16);
            }
            let shape = Shape::of(ins.code);
            let short = ((span[1] - span[0]) as usize) < shape.size(false);
            out[span[0] as usize..][..8].copy_from_slice(&shape.encode(ins.code, operands, short));
        }
        out.truncate(end);
    }
}
