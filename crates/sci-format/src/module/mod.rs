//! A compiled script, whatever its layout: objects, routines, variables and strings.
//!
//! A *code address* is an offset in [`Module::code`], and a *data address* one in [`Module::data`],
//! which is what an interpreter copies to its heap. Before SCI1.1 the two are the same bytes.

mod blocks;
mod draft;
mod format;
mod split;

use std::ops::Range;

pub use draft::{Cell, Draft, DraftObject, Reference, TooLarge, Written};
pub use format::{Layout, Lofs, ObjectFields, ScriptFormat};

pub use crate::script::{INFO_CLASS, MAX_SIZE, Method, NO_CLASS};

use crate::bytes::Reader;
use crate::opcode::{Instruction, Op};
use crate::resource::{LoadError, ResourceType, Resources};
use crate::{FormatError, Result};

#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Object {
    /// The data address of the first value, by which code and exports refer to the object.
    pub address: u16,
    pub is_class: bool,
    /// The number of the class that names its properties: a class's own, or an instance's class's.
    pub species: u16,
    /// [`NO_CLASS`] in a root class.
    pub superclass: u16,
    /// As stored, so not relocated. They reach at least to `-info-`.
    pub values: Vec<u16>,
    /// A selector, as stored, for each value. Empty in an instance, which has those of its class.
    pub selectors: Vec<u16>,
    /// With code addresses, which are not known to be valid.
    pub methods: Vec<Method>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Export {
    Gap,
    /// A code address inside the code.
    Routine(u16),
    /// A data address: of an object, unless the script is damaged.
    Data(u16),
}

impl Export {
    /// As stored.
    pub fn address(self) -> Option<u16> {
        match self {
            Self::Gap => None,
            Self::Routine(address) | Self::Data(address) => Some(address),
        }
    }
}

/// What lies at a data address.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Datum<'a> {
    Object(&'a Object),
    /// Without its NUL.
    String(&'a [u8]),
    /// From there to the end of the word-strings.
    Said(&'a [u8]),
}

/// A word-string's or a string's bytes cannot tell where its block ends, so the ranges do.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Module {
    pub format: ScriptFormat,
    /// In address order.
    pub objects: Vec<Object>,
    pub exports: Vec<Export>,
    /// The code addresses that hold instructions, ascending.
    pub code_ranges: Vec<Range<usize>>,
    /// In data addresses, like the two after it.
    pub strings: Vec<Range<usize>>,
    pub saids: Vec<Range<usize>>,
    /// May lie past [`data`](Self::data), where variables start as 0.
    pub variables: Option<Range<usize>>,
    /// The data addresses of the words that hold a data address. They are not known to be valid.
    pub relocations: Vec<u16>,
    /// Pairs of word groups: a synonym, and the main word that replaces it.
    pub synonyms: Vec<(u16, u16)>,
    script: Vec<u8>,
    heap: Option<Vec<u8>>,
    /// Junk may follow the data.
    data_length: usize,
}

impl Module {
    /// Reads a game's script, with its heap if the format has one.
    pub fn load(
        game: &Resources,
        format: ScriptFormat,
        number: u16,
    ) -> std::result::Result<Self, LoadError> {
        let (script_key, heap_key) = (
            ResourceType::Script.key(number),
            ResourceType::Heap.key(number),
        );
        let script = game.load(script_key)?;
        if format.layout != Layout::Split {
            return blocks::read(format, script).map_err(|cause| game.damage(script_key, cause));
        }
        let heap = game.load_as(heap_key, |heap| split::Heap::read(heap.to_vec()))?;
        split::read(format, script, heap).map_err(|cause| game.damage(script_key, cause))
    }

    /// `heap` counts only in the split layout. Some late SCI0 games hold scripts in the early
    /// layout, so that is tried as well; the module's `format` says which it was.
    pub fn read(format: ScriptFormat, script: Vec<u8>, heap: Option<Vec<u8>>) -> Result<Self> {
        match format.layout {
            Layout::Split => {
                split::read(format, script, split::Heap::read(heap.unwrap_or_default())?)
            }
            _ => blocks::read(format, script),
        }
    }

    fn empty(format: ScriptFormat) -> Self {
        Self {
            format,
            objects: Vec::new(),
            exports: Vec::new(),
            code_ranges: Vec::new(),
            strings: Vec::new(),
            saids: Vec::new(),
            variables: None,
            relocations: Vec::new(),
            synonyms: Vec::new(),
            script: Vec::new(),
            heap: None,
            data_length: 0,
        }
    }

    /// The script resource, whole. Debug information holds its checksum.
    pub fn code(&self) -> &[u8] {
        &self.script
    }

    /// The heap resource, whole.
    pub fn heap(&self) -> Option<&[u8]> {
        self.heap.as_deref()
    }

    pub fn data(&self) -> &[u8] {
        &self.heap().unwrap_or(&self.script)[..self.data_length]
    }

    /// The bytes that the data takes when it is loaded: an even number, with room for the variables.
    pub fn data_size(&self) -> usize {
        let variables_end = self.variables.as_ref().map_or(0, |range| range.end);
        self.data_length.next_multiple_of(2).max(variables_end)
    }

    /// The bytes of both resources, without junk.
    pub fn stored_size(&self) -> usize {
        match &self.heap {
            Some(heap) => self.script.len() + heap.len(),
            None => self.data_length,
        }
    }

    pub fn variable_count(&self) -> usize {
        self.variables.as_ref().map_or(0, |range| range.len() / 2)
    }

    /// Not relocated.
    pub fn initial_values(&self) -> Vec<u16> {
        let (start, count) = (
            self.variables.as_ref().map_or(0, |it| it.start),
            self.variable_count(),
        );
        (Reader::at(self.data(), start).words(count)).unwrap_or_else(|_| vec![0; count])
    }

    pub fn is_code(&self, address: u16) -> bool {
        range_at(&self.code_ranges, address).is_some()
    }

    pub fn instruction_at(&self, address: u16) -> Result<Instruction> {
        let range = range_at(&self.code_ranges, address)
            .ok_or_else(|| FormatError::new(address.into(), "control leaves the code"))?;
        Instruction::decode(&self.script[..range.end], address.into())
    }

    /// Each range of code from its start, as far as it decodes.
    pub fn instructions(&self) -> impl Iterator<Item = (u16, Instruction)> + '_ {
        self.code_ranges.iter().flat_map(|range| {
            let at = |address: usize| {
                let instruction = Instruction::decode(&self.script[..range.end], address);
                Some((address as u16, instruction.ok()?))
            };
            std::iter::successors(at(range.start), move |(address, instruction)| {
                at(usize::from(*address) + instruction.size())
            })
        })
    }

    /// The data address that a `lofsa` or `lofss` at a code address stands for.
    pub fn data_operand(&self, address: u16, instruction: Instruction) -> Option<u16> {
        match (instruction.op, self.format.lofs) {
            (Op::Lofsa | Op::Lofss, Lofs::Relative) => instruction.target(address),
            (Op::Lofsa | Op::Lofss, Lofs::Absolute) if instruction.short => {
                Some(instruction.operands[0] & 0xff)
            }
            (Op::Lofsa | Op::Lofss, Lofs::Absolute) => Some(instruction.operands[0]),
            _ => None,
        }
    }

    pub fn object_at(&self, address: u16) -> Option<&Object> {
        let index = (self.objects).binary_search_by_key(&address, |object| object.address);
        index.ok().map(|index| &self.objects[index])
    }

    pub fn datum_at(&self, address: u16) -> Option<Datum<'_>> {
        let rest = |ranges| Some(&self.data()[address.into()..range_at(ranges, address)?.end]);
        let string = || Reader::new(rest(&self.strings)?).c_string().ok();
        (self.object_at(address).map(Datum::Object))
            .or_else(|| string().map(Datum::String))
            .or_else(|| rest(&self.saids).map(Datum::Said))
    }

    /// The text of an object's `name` property, if that points at a string.
    pub fn object_name(&self, object: &Object) -> Option<&[u8]> {
        match self.datum_at(*object.values.get(self.format.object_fields().name)?)? {
            Datum::String(name) => Some(name),
            _ => None,
        }
    }

    pub fn object_named(&self, name: &[u8]) -> Option<&Object> {
        (self.objects.iter()).find(|object| self.object_name(object) == Some(name))
    }

    pub fn classes(&self) -> impl Iterator<Item = &Object> {
        self.objects.iter().filter(|object| object.is_class)
    }
}

fn range_at(ranges: &[Range<usize>], address: u16) -> Option<&Range<usize>> {
    let address = usize::from(address);
    let index = ranges.partition_point(|range| range.end <= address);
    ranges.get(index).filter(|range| range.contains(&address))
}
