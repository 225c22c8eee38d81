//! A script before it has addresses: what an assembler hands to the writer of a layout.

use super::{Layout, MAX_SIZE, Method, ScriptFormat, blocks, split};

/// Something in the same script.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Reference {
    /// An offset in [`Draft::code`].
    Code(u32),
    /// An index in [`Draft::objects`], like the two after it in theirs.
    Object(u32),
    String(u32),
    Said(u32),
}

/// A word of data.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Cell {
    Number(u16),
    /// Relocated when the script loads.
    Address(Reference),
}

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct DraftObject {
    /// From property 0 on. The writer fills in what only it can know: sizes and places of tables.
    pub values: Vec<Cell>,
    /// One for each value of a class; empty in an instance.
    pub selectors: Vec<u16>,
    /// Selectors, and offsets in the code.
    pub methods: Vec<(u16, u32)>,
}

/// Selectors are as they will be stored.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Draft<'a> {
    pub exports: Vec<Option<Reference>>,
    /// Its branches and calls are relative, so it runs wherever it is put.
    pub code: &'a [u8],
    /// The offset in the code of each long `lofsa` or `lofss`, and what it stands for.
    pub operands: Vec<(u32, Reference)>,
    /// Each class after its superclass.
    pub objects: Vec<DraftObject>,
    /// [`Layout::CountAndBlocks`] keeps only their number.
    pub variables: Vec<Cell>,
    /// Without their NULs.
    pub strings: Vec<&'a [u8]>,
    pub saids: Vec<&'a [u8]>,
    pub synonyms: Vec<(u16, u16)>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Written {
    pub script: Vec<u8>,
    pub heap: Option<Vec<u8>>,
    /// The code address of the draft's code.
    pub code_start: u16,
    /// The data address of each of the draft's objects.
    pub objects: Vec<u16>,
}

/// A resource would take `size` bytes, more than [`MAX_SIZE`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct TooLarge {
    pub size: usize,
}

impl TooLarge {
    pub(super) fn check(size: usize) -> Result<(), Self> {
        if size > MAX_SIZE {
            Err(Self { size })
        } else {
            Ok(())
        }
    }
}

impl Draft<'_> {
    /// # Panics
    /// If a reference or an operand's offset is outside the draft.
    pub fn write(&self, format: ScriptFormat) -> Result<Written, TooLarge> {
        match format.layout {
            Layout::Split => split::write(self),
            _ => blocks::write(self, format),
        }
    }

    /// The words of data that hold addresses.
    pub(super) fn pointer_count(&self, with_variables: bool) -> usize {
        let values = self.objects.iter().flat_map(|object| &object.values);
        let cells = values.chain(self.variables.iter().filter(|_| with_variables));
        cells
            .filter(|cell| matches!(cell, Cell::Address(_)))
            .count()
    }
}

/// Where a layout has put everything.
#[derive(Default)]
pub(super) struct Places {
    pub code: usize,
    pub objects: Vec<u16>,
    pub strings: Vec<u16>,
    pub saids: Vec<u16>,
}

impl Places {
    pub fn of(&self, reference: Reference) -> u16 {
        match reference {
            Reference::Code(offset) => (self.code + offset as usize) as u16,
            Reference::Object(index) => self.objects[index as usize],
            Reference::String(index) => self.strings[index as usize],
            Reference::Said(index) => self.saids[index as usize],
        }
    }

    /// The words for cells that will stand at `start`; notes which need relocating.
    pub fn words(&self, cells: &[Cell], start: usize, relocations: &mut Vec<u16>) -> Vec<u16> {
        let word = |(index, cell): (usize, &Cell)| match *cell {
            Cell::Number(number) => number,
            Cell::Address(reference) => {
                relocations.push((start + 2 * index) as u16);
                self.of(reference)
            }
        };
        cells.iter().enumerate().map(word).collect()
    }

    pub fn methods(&self, object: &DraftObject) -> Vec<Method> {
        let method = |&(selector, offset)| Method {
            selector,
            address: self.of(Reference::Code(offset)),
        };
        object.methods.iter().map(method).collect()
    }
}

/// The addresses of literals that follow one another from `start`, and their size.
pub(super) fn place_literals(
    literals: &[&[u8]],
    start: usize,
    terminator: usize,
) -> (Vec<u16>, usize) {
    let mut size = 0;
    let place = |literal: &&[u8]| {
        let address = (start + size) as u16;
        size += literal.len() + terminator;
        address
    };
    (literals.iter().map(place).collect(), size)
}

pub(super) fn write_literals(out: &mut Vec<u8>, literals: &[&[u8]], terminator: &[u8]) {
    for literal in literals {
        out.extend_from_slice(literal);
        out.extend_from_slice(terminator);
    }
}
