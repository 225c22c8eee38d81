//! Modules in SCI1.1's layout: a script of tables and code, and a heap of data.
//!
//! The script: the place of its relocations, two words for the interpreter, counted exports, each
//! object's tables, code, and counted relocations, which name the words that hold data addresses.
//! The heap: the place of its relocations, counted variables, objects, a 0, strings, relocations.

use std::collections::BTreeSet;
use std::ops::Range;

use super::draft::{Places, place_literals, write_literals};
use super::{
    Draft, Export, INFO_CLASS, Method, Module, Object, Reference, ScriptFormat, TooLarge, Written,
};
use crate::bytes::{Reader, WriteWords};
use crate::script::OBJECT_MAGIC;
use crate::{FormatError, Result};

const EXPORT_COUNT_AT: usize = 6;

// The indexes of an object's first properties.
const MAGIC: usize = 0;
const SIZE: usize = 1;
const PROPERTY_TABLE: usize = 2;
const METHOD_TABLE: usize = 3;
const CLASS_NUMBER: usize = 5;
const SUPERCLASS: usize = 6;
const INFO: usize = 7;

pub(super) struct Heap {
    bytes: Vec<u8>,
    variables: Range<usize>,
    /// Addresses and values.
    objects: Vec<(u16, Vec<u16>)>,
    strings: Range<usize>,
    relocations: Vec<u16>,
}

/// The place of a resource's relocations, and those.
fn relocations(bytes: &[u8]) -> Result<(usize, Vec<u16>)> {
    if bytes.len() > usize::from(u16::MAX) {
        return Err(FormatError::new(0, "a script is larger than 64 KB"));
    }
    let start = usize::from(Reader::new(bytes).u16()?);
    let mut reader = Reader::at(bytes, start);
    let count = reader.u16()?;
    Ok((start, reader.words(count.into())?))
}

impl Heap {
    pub fn read(bytes: Vec<u8>) -> Result<Self> {
        let (end, relocations) = relocations(&bytes)?;
        let mut reader = Reader::at(&bytes[..end], 2);
        let count = usize::from(reader.u16()?);
        let variables = reader.position()..reader.position() + 2 * count;
        reader.bytes(variables.len())?;
        let mut objects = Vec::new();
        while let Ok(&[OBJECT_MAGIC, size]) = reader.clone().words(2).as_deref() {
            if usize::from(size) <= INFO {
                return Err(reader.error("an object has fewer than eight properties"));
            }
            objects.push((reader.position() as u16, reader.words(size.into())?));
        }
        let strings = (reader.position() + 2).min(end)..end;
        Ok(Self {
            variables,
            objects,
            strings,
            relocations,
            bytes,
        })
    }
}

pub(super) fn read(format: ScriptFormat, script: Vec<u8>, heap: Heap) -> Result<Module> {
    let (code_end, operands) = relocations(&script)?;
    let mut reader = Reader::at(&script[..code_end], EXPORT_COUNT_AT);
    let count = reader.u16()?;
    let stored_exports = reader.words(count.into())?;
    let mut code_start = reader.position();
    let mut module = Module::empty(format);
    // Tables may be shared, so without a limit a few kilobytes could unfold to gigabytes.
    let mut room = script.len();
    for (address, values) in heap.objects {
        let is_class = values[INFO] & INFO_CLASS != 0;
        let mut reader = Reader::at(&script[..code_end], values[PROPERTY_TABLE].into());
        let selectors = reader.words(if is_class { values.len() } else { 0 })?;
        let mut reader = Reader::at(&script[..code_end], values[METHOD_TABLE].into());
        let count = usize::from(reader.u16()?);
        room =
            (room.checked_sub(count)).ok_or_else(|| reader.error("the method tables overlap"))?;
        let method = |pair: &[u16]| Method {
            selector: pair[0],
            address: pair[1],
        };
        let methods = reader
            .words(2 * count)?
            .chunks_exact(2)
            .map(method)
            .collect();
        code_start = code_start.max(reader.position());
        module.objects.push(Object {
            address,
            is_class,
            species: values[if is_class { CLASS_NUMBER } else { SUPERCLASS }],
            superclass: values[SUPERCLASS],
            values,
            selectors,
            methods,
        });
    }
    module.code_ranges.push(code_start..code_end);
    let operands: BTreeSet<usize> = operands.into_iter().map(usize::from).collect();
    let export = |(index, address): (usize, u16)| match address {
        0 => Export::Gap,
        _ if operands.contains(&(EXPORT_COUNT_AT + 2 + 2 * index)) => Export::Data(address),
        _ if module.is_code(address) => Export::Routine(address),
        _ => Export::Data(address),
    };
    module.exports = stored_exports.into_iter().enumerate().map(export).collect();
    Ok(Module {
        data_length: heap.strings.end,
        strings: Vec::from_iter(Some(heap.strings).filter(|it| !it.is_empty())),
        variables: Some(heap.variables).filter(|it| !it.is_empty()),
        relocations: heap.relocations,
        script,
        heap: Some(heap.bytes),
        ..module
    })
}

fn push_words(out: &mut Vec<u8>, words: impl IntoIterator<Item = u16>) {
    words.into_iter().for_each(|word| out.push_u16(word));
}

fn finish(out: &mut Vec<u8>, relocations: Vec<u16>) -> std::result::Result<(), TooLarge> {
    out.resize(out.len().next_multiple_of(2), 0);
    out.set_u16(0, out.len() as u16);
    out.push_u16(relocations.len() as u16);
    push_words(out, relocations);
    TooLarge::check(out.len())
}

fn lay_out(draft: &Draft) -> Places {
    let mut places = Places {
        code: EXPORT_COUNT_AT + 2 + 2 * draft.exports.len(),
        ..Places::default()
    };
    let mut end = 4 + 2 * draft.variables.len();
    for object in &draft.objects {
        places.objects.push(end as u16);
        end += 2 * object.values.len();
        places.code += 2 * object.selectors.len() + 2 + 4 * object.methods.len();
    }
    let size;
    (places.strings, size) = place_literals(&draft.strings, end + 2, 1);
    places.saids = place_literals(&draft.saids, end + 2 + size, 0).0;
    places
}

/// This layout has no place for synonyms.
pub(super) fn write(draft: &Draft) -> std::result::Result<Written, TooLarge> {
    let places = lay_out(draft);
    let (mut script, mut script_relocations) = (Vec::new(), Vec::new());
    push_words(&mut script, [0, 0, 0, draft.exports.len() as u16]);
    for &export in &draft.exports {
        if export.is_some_and(|it| !matches!(it, Reference::Code(_))) {
            script_relocations.push(script.len() as u16);
        }
        script.push_u16(export.map_or(0, |it| places.of(it)));
    }
    let (mut heap, mut heap_relocations) = (Vec::new(), Vec::new());
    push_words(&mut heap, [0, draft.variables.len() as u16]);
    let variables = places.words(&draft.variables, heap.len(), &mut heap_relocations);
    push_words(&mut heap, variables);
    for object in &draft.objects {
        let mut values = places.words(&object.values, heap.len(), &mut heap_relocations);
        values[MAGIC] = OBJECT_MAGIC;
        values[SIZE] = values.len() as u16;
        values[PROPERTY_TABLE] = script.len() as u16;
        push_words(&mut script, object.selectors.iter().copied());
        values[METHOD_TABLE] = script.len() as u16;
        script.push_u16(object.methods.len() as u16);
        let methods = places.methods(object).into_iter();
        push_words(
            &mut script,
            methods.flat_map(|it| [it.selector, it.address]),
        );
        push_words(&mut heap, values);
    }
    heap.push_u16(0);
    write_literals(&mut heap, &draft.strings, &[0]);
    write_literals(&mut heap, &draft.saids, &[]);
    script.extend_from_slice(draft.code);
    for &(offset, reference) in &draft.operands {
        let at = places.code + offset as usize + 1;
        script.set_u16(at, places.of(reference));
        script_relocations.push(at as u16);
    }
    finish(&mut script, script_relocations)?;
    finish(&mut heap, heap_relocations)?;
    Ok(Written {
        script,
        heap: Some(heap),
        code_start: places.code as u16,
        objects: places.objects,
    })
}
