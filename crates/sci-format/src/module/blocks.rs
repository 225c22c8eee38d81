//! Modules in the layout of blocks, which served from early SCI0 to late SCI1.

use super::draft::{Places, place_literals, write_literals};
use super::{Draft, Export, Layout, Lofs, Module, Object, ScriptFormat, TooLarge, Written};
use crate::Result;
use crate::bytes::{Reader, WriteWords};
use crate::script::{self, BLOCK_HEADER_SIZE, BlockKind, OBJECT_HEADER_SIZE, Script, write_block};

const END_OF_SYNONYMS: u16 = 0xffff;

pub(super) fn read(mut format: ScriptFormat, data: Vec<u8>) -> Result<Module> {
    let script = match format.layout {
        Layout::CountAndBlocks => Script::read_early(&data)?,
        _ => Script::read(&data)?,
    };
    let zeroed = script.early_locals.filter(|&count| count > 0).map(|count| {
        let start = script.size.next_multiple_of(2);
        start..start + 2 * usize::from(count)
    });
    if script.early_locals.is_some() {
        format.layout = Layout::CountAndBlocks;
    }
    let mut module = Module {
        code_ranges: script.blocks_of(BlockKind::Code).collect(),
        strings: script.blocks_of(BlockKind::Strings).collect(),
        saids: script.blocks_of(BlockKind::Saids).collect(),
        variables: script.locals.clone().or(zeroed),
        data_length: script.size,
        ..Module::empty(format)
    };
    let export = |address| match address {
        0 => Export::Gap,
        _ if module.is_code(address) => Export::Routine(address),
        _ => Export::Data(address),
    };
    module.exports = exports(&script, &data, format)?
        .into_iter()
        .map(export)
        .collect();
    module.relocations = relocations(&script, &data)?;
    if format.lofs == Lofs::Absolute {
        let in_data = module.relocations.iter().filter(|&&at| !module.is_code(at));
        module.relocations = in_data.copied().collect();
    }
    module.synonyms = script.synonyms;
    module.objects = script.objects.into_iter().map(object).collect();
    module.script = data;
    Ok(module)
}

fn object(stored: script::Object) -> Object {
    Object {
        address: stored.address,
        is_class: stored.is_class,
        species: stored.species(),
        superclass: stored.superclass(),
        values: stored.values,
        selectors: stored.selectors,
        methods: stored.methods,
    }
}

fn exports(script: &Script, data: &[u8], format: ScriptFormat) -> Result<Vec<u16>> {
    let block = script.blocks_of(BlockKind::Exports).last();
    let Some(block) = block.filter(|_| format.wide_exports) else {
        return Ok(script.exports.clone());
    };
    let words = Reader::at(&data[..block.end], block.start + 2).words(2 * script.exports.len())?;
    Ok(words.into_iter().step_by(2).collect())
}

fn relocations(script: &Script, data: &[u8]) -> Result<Vec<u16>> {
    let mut found = Vec::new();
    for block in script.blocks_of(BlockKind::Relocations) {
        let mut reader = Reader::at(&data[..block.end], block.start);
        let count = usize::from(reader.u16()?);
        // Some of Sierra's compilers wrote the count as a double word.
        if reader.remaining() > 2 * count && reader.clone().u16() == Ok(0) {
            reader.u16()?;
        }
        found.extend(reader.words(count)?);
    }
    Ok(found)
}

fn block_size(bytes: usize) -> usize {
    match bytes {
        0 => 0,
        _ => BLOCK_HEADER_SIZE + bytes.next_multiple_of(2),
    }
}

/// Of a block that has one word besides its entries, unless it has no entries.
fn list_size(entries: usize, entry_size: usize) -> usize {
    block_size(entries.min(1) * 2 + entries * entry_size)
}

/// The places, and the size of the whole.
fn lay_out(draft: &Draft, format: ScriptFormat) -> (Places, usize) {
    let has_values = format.layout == Layout::Blocks;
    let mut end = if has_values { 0 } else { 2 };
    end += list_size(draft.exports.len(), 2 << usize::from(format.wide_exports));
    let mut places = Places {
        code: end + BLOCK_HEADER_SIZE,
        ..Places::default()
    };
    end += block_size(draft.code.len()) + list_size(draft.synonyms.len(), 4);
    for object in &draft.objects {
        places
            .objects
            .push((end + BLOCK_HEADER_SIZE + OBJECT_HEADER_SIZE) as u16);
        let is_class = !object.selectors.is_empty();
        end += script::object_block_size(is_class, object.values.len(), object.methods.len());
    }
    let size;
    (places.saids, size) = place_literals(&draft.saids, end + BLOCK_HEADER_SIZE, 0);
    end += block_size(size);
    let size;
    (places.strings, size) = place_literals(&draft.strings, end + BLOCK_HEADER_SIZE, 1);
    end += block_size(size);
    if has_values {
        end += block_size(2 * draft.variables.len());
    }
    let operands = if format.lofs == Lofs::Absolute {
        draft.operands.len()
    } else {
        0
    };
    end += list_size(draft.pointer_count(has_values) + operands, 2);
    (places, end + 2)
}

fn write_words(out: &mut Vec<u8>, kind: BlockKind, words: impl IntoIterator<Item = u16>) {
    write_block(out, kind, |out| {
        words.into_iter().for_each(|word| out.push_u16(word))
    });
}

/// The blocks, in order: exports, code, synonyms, objects, word-strings, strings, variables, relocations.
pub(super) fn write(draft: &Draft, format: ScriptFormat) -> std::result::Result<Written, TooLarge> {
    let (places, size) = lay_out(draft, format);
    let has_values = format.layout == Layout::Blocks;
    TooLarge::check(
        size + if has_values {
            0
        } else {
            2 * draft.variables.len()
        },
    )?;
    let (mut out, mut relocations) = (Vec::with_capacity(size), Vec::new());
    if !has_values {
        out.push_u16(draft.variables.len() as u16);
    }
    if !draft.exports.is_empty() {
        let entries = draft.exports.iter().flat_map(|export| {
            let words = [export.map_or(0, |it| places.of(it)), 0];
            words
                .into_iter()
                .take(1 << usize::from(format.wide_exports))
        });
        let count = draft.exports.len() as u16;
        write_words(
            &mut out,
            BlockKind::Exports,
            [count].into_iter().chain(entries),
        );
    }
    if !draft.code.is_empty() {
        write_block(&mut out, BlockKind::Code, |out| {
            out.extend_from_slice(draft.code)
        });
    }
    for &(offset, reference) in &draft.operands {
        let at = places.code + offset as usize + 1;
        let origin = match format.lofs {
            Lofs::Relative => at as u16 + 2,
            Lofs::Absolute => {
                relocations.push(at as u16);
                0
            }
        };
        out.set_u16(at, places.of(reference).wrapping_sub(origin));
    }
    if !draft.synonyms.is_empty() {
        let groups = draft
            .synonyms
            .iter()
            .flat_map(|&(synonym, main)| [synonym, main]);
        write_words(
            &mut out,
            BlockKind::Synonyms,
            groups.chain([END_OF_SYNONYMS]),
        );
    }
    for (object, &address) in draft.objects.iter().zip(&places.objects) {
        let stored = script::Object {
            address,
            is_class: !object.selectors.is_empty(),
            values: places.words(&object.values, address.into(), &mut relocations),
            selectors: object.selectors.clone(),
            methods: places.methods(object),
        };
        script::write_object(&mut out, &stored);
    }
    if !draft.saids.is_empty() {
        write_block(&mut out, BlockKind::Saids, |out| {
            write_literals(out, &draft.saids, &[])
        });
    }
    if !draft.strings.is_empty() {
        write_block(&mut out, BlockKind::Strings, |out| {
            write_literals(out, &draft.strings, &[0])
        });
    }
    if has_values && !draft.variables.is_empty() {
        let words = places.words(
            &draft.variables,
            out.len() + BLOCK_HEADER_SIZE,
            &mut relocations,
        );
        write_words(&mut out, BlockKind::Locals, words);
    }
    if !relocations.is_empty() {
        let count = relocations.len() as u16;
        write_words(
            &mut out,
            BlockKind::Relocations,
            [count].into_iter().chain(relocations),
        );
    }
    out.push_u16(0);
    assert_eq!(
        out.len(),
        size,
        "the script must be as long as it was laid out to be"
    );
    Ok(Written {
        script: out,
        heap: None,
        code_start: places.code as u16,
        objects: places.objects,
    })
}
