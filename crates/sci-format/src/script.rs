//! The layout of a script before SCI1.1: a list of typed blocks. Addresses count from its first byte.
//! [`module`](crate::module) reads and writes scripts whatever their layout.

use std::ops::Range;

use crate::bytes::{Reader, WriteWords};
use crate::{FormatError, Result};

/// Addresses, and the size field of a volume entry (the size plus 4), are 16-bit words.
pub const MAX_SIZE: usize = 0xffff - 4;
/// The first word of an object's block.
pub const OBJECT_MAGIC: u16 = 0x1234;
/// The words before an object's address: magic, locals, method table offset, property count.
pub const OBJECT_HEADER_SIZE: usize = 8;
/// The type and size words of a block.
pub const BLOCK_HEADER_SIZE: usize = 4;
/// The `superClass` of a root class.
pub const NO_CLASS: u16 = 0xffff;
/// The bit of `-info-` that marks a class.
pub const INFO_CLASS: u16 = 0x8000;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum BlockKind {
    Instance = 1,
    Code,
    Synonyms,
    Saids,
    Strings,
    Class,
    Exports,
    Relocations,
    /// Asks for the script's text resource to be loaded along with it.
    PreloadText,
    Locals,
}

impl BlockKind {
    fn from_word(word: u16) -> Option<Self> {
        use BlockKind::*;
        let kinds = [
            Instance,
            Code,
            Synonyms,
            Saids,
            Strings,
            Class,
            Exports,
            Relocations,
            PreloadText,
            Locals,
        ];
        kinds.into_iter().find(|&kind| kind as u16 == word)
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Block {
    pub kind: BlockKind,
    /// What follows the block's header.
    pub body: Range<usize>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Method {
    pub selector: u16,
    pub address: u16,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Object {
    /// The address of the first value, by which code and exports refer to the object.
    pub address: u16,
    pub is_class: bool,
    /// At least `species`, `superClass` and `-info-`, not relocated.
    pub values: Vec<u16>,
    /// A selector for each value. Empty in an instance, which has those of its class.
    pub selectors: Vec<u16>,
    pub methods: Vec<Method>,
}

impl Object {
    pub fn species(&self) -> u16 {
        self.values[0]
    }

    pub fn superclass(&self) -> u16 {
        self.values[1]
    }

    fn read(script: &[u8], block: &Block) -> Result<Self> {
        let mut reader = Reader::at(&script[..block.body.end], block.body.start);
        if reader.u16()? != OBJECT_MAGIC {
            return Err(FormatError::new(
                block.body.start,
                "an object does not start with $1234",
            ));
        }
        reader.bytes(4)?;
        let count = usize::from(reader.u16()?);
        if count < 3 {
            return Err(reader.error("an object has fewer than three properties"));
        }
        let address = reader.position() as u16;
        let is_class = block.kind == BlockKind::Class;
        let values = reader.words(count)?;
        let selectors = reader.words(if is_class { count } else { 0 })?;
        let method_count = usize::from(reader.u16()?);
        let method_selectors = reader.words(method_count)?;
        let mut methods = Vec::with_capacity(method_count);
        if method_count > 0 {
            reader.u16()?;
        }
        for selector in method_selectors {
            let address = reader.u16()?;
            methods.push(Method { selector, address });
        }
        Ok(Self {
            address,
            is_class,
            values,
            selectors,
            methods,
        })
    }
}

/// What a script holds. Exports and method addresses are as stored, and are not known to be valid.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Script {
    pub blocks: Vec<Block>,
    pub objects: Vec<Object>,
    /// Addresses of procedures and objects; 0 is a gap.
    pub exports: Vec<u16>,
    /// Addresses of the words (properties and locals) that hold an address in this script.
    pub relocations: Vec<u16>,
    /// Pairs of word groups: a synonym, and the main word that replaces it.
    pub synonyms: Vec<(u16, u16)>,
    /// The bytes of the local variables.
    pub locals: Option<Range<usize>>,
    /// Early SCI0 starts a script with a count of zeroed locals in place of a block.
    pub early_locals: Option<u16>,
    /// The bytes up to and including the closing word; junk may follow.
    pub size: usize,
}

impl Script {
    /// Reads a late SCI0 script or, failing that, an early one.
    pub fn read(data: &[u8]) -> Result<Self> {
        let late = Self::read_blocks(data, 0);
        if late.as_ref().is_ok_and(|script| !script.blocks.is_empty()) {
            return late;
        }
        match Self::read_early(data) {
            Ok(early) if !early.blocks.is_empty() => Ok(early),
            _ => late,
        }
    }

    pub(crate) fn read_early(data: &[u8]) -> Result<Self> {
        Ok(Self {
            early_locals: Some(Reader::new(data).u16()?),
            ..Self::read_blocks(data, 2)?
        })
    }

    fn read_blocks(data: &[u8], start: usize) -> Result<Self> {
        if data.len() > usize::from(u16::MAX) {
            return Err(FormatError::new(0, "a script is larger than 64 KB"));
        }
        let mut script = Self::default();
        let mut reader = Reader::at(data, start);
        loop {
            let at = reader.position();
            let word = reader.u16()?;
            if word == 0 {
                script.size = reader.position();
                return Ok(script);
            }
            let unknown = || FormatError::new(at, format!("{word} is no type of block"));
            let kind = BlockKind::from_word(word).ok_or_else(unknown)?;
            let length = usize::from(reader.u16()?).checked_sub(BLOCK_HEADER_SIZE);
            let length = length.filter(|&length| length <= reader.remaining());
            let length = length
                .ok_or_else(|| FormatError::new(at, "a block's size does not fit the script"))?;
            let body = reader.position()..reader.position() + length;
            reader.bytes(length)?;
            script.add(data, Block { kind, body })?;
        }
    }

    fn add(&mut self, data: &[u8], block: Block) -> Result<()> {
        let mut reader = Reader::at(&data[..block.body.end], block.body.start);
        let mut counted = || {
            let count = reader.u16()?;
            reader.words(count.into())
        };
        match block.kind {
            BlockKind::Instance | BlockKind::Class => {
                self.objects.push(Object::read(data, &block)?)
            }
            BlockKind::Exports => self.exports = counted()?,
            BlockKind::Relocations => self.relocations.extend(counted()?),
            BlockKind::Locals => self.locals = Some(block.body.clone()),
            BlockKind::Synonyms => {
                let groups = reader.words(block.body.len() / 2)?;
                let pairs = groups.chunks_exact(2).map(|pair| (pair[0], pair[1]));
                self.synonyms
                    .extend(pairs.take_while(|&(synonym, _)| synonym != 0xffff));
            }
            BlockKind::Code | BlockKind::Saids | BlockKind::Strings | BlockKind::PreloadText => {}
        }
        self.blocks.push(block);
        Ok(())
    }

    pub fn blocks_of(&self, kind: BlockKind) -> impl Iterator<Item = Range<usize>> {
        self.blocks
            .iter()
            .filter(move |block| block.kind == kind)
            .map(|block| block.body.clone())
    }

    /// The bytes in blocks of one kind, with their headers.
    pub fn bytes_in(&self, kind: BlockKind) -> usize {
        self.blocks_of(kind)
            .map(|body| body.len() + BLOCK_HEADER_SIZE)
            .sum()
    }

    /// The bytes that the script takes of the heap in Sierra's interpreter.
    pub fn heap_cost(&self) -> usize {
        /// Its entry in the list of scripts, and the header of its block.
        const OVERHEAD: usize = 20;
        const PARAGRAPH: usize = 16;
        let kept = match self.bytes_in(BlockKind::Relocations) {
            // The size is then that of the block outside the heap into which the file was read.
            0 => self.size.next_multiple_of(PARAGRAPH) + PARAGRAPH,
            relocations => self.size.next_multiple_of(2) - relocations,
        };
        OVERHEAD + kept + 2 * self.early_locals.map_or(0, usize::from)
    }

    pub fn block_at(&self, address: u16) -> Option<&Block> {
        let address = usize::from(address);
        let index = self
            .blocks
            .partition_point(|block| block.body.end <= address);
        self.blocks
            .get(index)
            .filter(|block| block.body.contains(&address))
    }

    pub fn object_at(&self, address: u16) -> Option<&Object> {
        let index = self
            .objects
            .binary_search_by_key(&address, |object| object.address);
        index.ok().map(|index| &self.objects[index])
    }

    pub fn local_count(&self) -> usize {
        let in_block = self.locals.as_ref().map(|body| body.len() / 2);
        in_block.or(self.early_locals.map(usize::from)).unwrap_or(0)
    }

    /// The text of an object's `name` property, if that points at a string.
    pub fn object_name<'a>(&self, data: &'a [u8], object: &Object) -> Option<&'a [u8]> {
        let address = *object.values.get(3)?;
        self.block_at(address)
            .filter(|block| block.kind == BlockKind::Strings)?;
        Reader::at(data, address.into()).c_string().ok()
    }
}

/// Appends a block whose body `fill` writes, padded to an even size.
pub fn write_block(out: &mut Vec<u8>, kind: BlockKind, fill: impl FnOnce(&mut Vec<u8>)) {
    let start = out.len();
    out.push_u16(kind as u16);
    out.push_u16(0);
    fill(out);
    out.resize(out.len().next_multiple_of(2), 0);
    out.set_u16(start + 2, (out.len() - start) as u16);
}

/// Appends an object's block; its `address` is not consulted.
pub fn write_object(out: &mut Vec<u8>, object: &Object) {
    let kind = if object.is_class {
        BlockKind::Class
    } else {
        BlockKind::Instance
    };
    write_block(out, kind, |out| {
        let method_table = 2 + 2 * (object.values.len() + object.selectors.len());
        let header = [
            OBJECT_MAGIC,
            0,
            method_table as u16,
            object.values.len() as u16,
        ];
        let words = (header.into_iter())
            .chain(object.values.iter().chain(&object.selectors).copied())
            .chain([object.methods.len() as u16])
            .chain(object.methods.iter().map(|method| method.selector))
            .chain([0])
            .chain(object.methods.iter().map(|method| method.address));
        words.for_each(|word| out.push_u16(word));
    });
}

/// The size of the block that [`write_object`] writes.
pub fn object_block_size(is_class: bool, properties: usize, methods: usize) -> usize {
    let property_words = properties * if is_class { 2 } else { 1 };
    BLOCK_HEADER_SIZE + OBJECT_HEADER_SIZE + 2 * (property_words + 2 + 2 * methods)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn sample() -> (Vec<u8>, Object) {
        let object = Object {
            address: 20,
            is_class: true,
            values: vec![0, NO_CLASS, INFO_CLASS, 0],
            selectors: vec![0, 1, 2, 23],
            methods: vec![Method {
                selector: 42,
                address: 48,
            }],
        };
        let mut data = Vec::new();
        write_block(&mut data, BlockKind::Exports, |out| {
            out.extend([1, 0, 20, 0])
        });
        write_object(&mut data, &object);
        assert_eq!(data.len(), 8 + object_block_size(true, 4, 1));
        write_block(&mut data, BlockKind::Code, |out| out.push(0x48));
        data.push_u16(0);
        (data, object)
    }

    #[test]
    fn a_script_reads_back_and_junk_may_follow() {
        let (mut data, object) = sample();
        data.extend(b"junk");
        let script = Script::read(&data).unwrap();
        assert_eq!(script.exports, [20]);
        assert_eq!(script.object_at(20), Some(&object));
        assert_eq!(script.block_at(48).unwrap().kind, BlockKind::Code);
        assert_eq!(script.size, data.len() - 4);
    }

    #[test]
    fn an_early_script_starts_with_its_count_of_locals() {
        for count in [0, 7, 300] {
            let mut data = Vec::new();
            data.push_u16(count);
            data.extend(sample().0);
            assert_eq!(Script::read(&data).unwrap().early_locals, Some(count));
        }
    }

    #[test]
    fn a_truncated_script_is_an_error() {
        let (data, _) = sample();
        for length in 0..data.len() {
            assert!(Script::read(&data[..length]).is_err(), "{length}");
        }
    }
}
