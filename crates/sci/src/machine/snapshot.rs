//! A copy of the heap and of what lives in it. The stack is no part of it: a restored game is
//! sent `replay`.

use sci_format::bytes::{Reader, WriteWords};
use sci_format::resource::{ResourceKey, ResourceType};
use sci_format::{FormatError, vocab};

use super::memory::{SAVE_DIRECTORY, SMALLEST_STACK_END, STACK_END, STACK_START};
use super::program::ShapeId;
use super::{Block, Heap, LoadedScript, Machine, Memory, Owner};

const SCRIPT: u16 = 0;
const CLONE: u16 = 1;
const LIST: u16 = 2;
const NODE: u16 = 3;
const KERNEL: u16 = 4;

const SAVE_DIRECTORY_SIZE: usize = (STACK_START - SAVE_DIRECTORY) as usize;

/// A snapshot that has been read and checked, so that taking it up cannot fail.
pub struct Snapshot {
    memory: Memory,
    heap: Heap,
    scripts: Vec<LoadedScript>,
    clones: Vec<(u16, ShapeId)>,
}

impl Machine {
    /// A checksum of every script and the class table. A snapshot suits only the same.
    pub(crate) fn build_checksum(&self) -> u32 {
        let mut checksum = crc32fast::Hasher::new();
        let is_code = |key: &ResourceKey| {
            matches!(key.kind, ResourceType::Script | ResourceType::Heap)
                || *key == vocab::CLASS_TABLE.into()
        };
        for key in self.resources.keys().filter(is_code) {
            checksum.update(&key.number.to_le_bytes());
            checksum.update(&self.resources.load(key).unwrap_or_default());
        }
        checksum.finalize()
    }

    pub(crate) fn write_snapshot(&self) -> Vec<u8> {
        let mut out = Vec::new();
        out.push_u16(self.heap.start());
        out.extend(self.memory.bytes(SAVE_DIRECTORY, SAVE_DIRECTORY_SIZE));
        let is_live = |block: &Block| {
            self.loaded
                .dying
                .iter()
                .all(|it| it.block() != block.address)
        };
        let is_in_use =
            |block: &Block| is_live(block) && !self.loaded.retired.blocks.contains(&block.address);
        for block in self.heap.blocks().filter(is_in_use) {
            let kind = match block.owner {
                Owner::Script(number) => [SCRIPT, number, 0],
                Owner::Clone => {
                    let shape = self.loaded.shapes
                        [usize::from(block.address) + self.object_fields().header_size];
                    let (image, original) = self.program.definition(shape);
                    [CLONE, image.number, original.address]
                }
                Owner::List => [LIST, 0, 0],
                Owner::Node => [NODE, 0, 0],
                Owner::Kernel => [KERNEL, 0, 0],
            };
            let header = [block.address, block.size].into_iter().chain(kind);
            header.for_each(|word| out.push_u16(word));
            out.extend(self.memory.bytes(block.address, block.size.into()));
        }
        out
    }

    /// `account` is that of Sierra's heap, and is empty in a game that was saved without one.
    pub(crate) fn read_snapshot(
        &mut self,
        data: &[u8],
        account: &[u8],
    ) -> sci_format::Result<Snapshot> {
        let mut reader = Reader::new(data);
        let start = reader.u16()?;
        if !(SMALLEST_STACK_END..=STACK_END).contains(&start) || start % 2 != 0 {
            return Err(reader.error("the heap cannot start there"));
        }
        let mut snapshot = Snapshot {
            memory: Memory::new(self.options.strict),
            heap: self.heap.emptied(),
            scripts: Vec::new(),
            clones: Vec::new(),
        };
        (snapshot.memory).set_bytes(SAVE_DIRECTORY, reader.bytes(SAVE_DIRECTORY_SIZE)?);
        while reader.remaining() > 0 {
            let at = reader.position();
            let header = reader.words(5)?;
            let bytes = reader.bytes(header[1].into())?;
            self.read_block(&header, &mut snapshot)
                .ok_or_else(|| FormatError::new(at, "a block does not fit the game"))?;
            snapshot.memory.set_bytes(header[0], bytes);
        }
        if snapshot.scripts.iter().all(|it| it.image.number != 0) {
            return Err(reader.error("script 0 is missing"));
        }
        if account.is_empty() {
            for block in snapshot.heap.blocks().collect::<Vec<_>>() {
                if let Some(cost) = self.sierra_cost(block.size.into(), block.owner) {
                    snapshot.heap.sierra.charge(block.address, cost);
                }
            }
        } else {
            snapshot.heap.sierra.read(account)?;
        }
        Ok(snapshot)
    }

    fn read_block(&mut self, header: &[u16], snapshot: &mut Snapshot) -> Option<()> {
        let &[address, size, kind, script, original] = header else {
            return None;
        };
        let owner = match kind {
            SCRIPT => {
                let image = self.program.image(script).ok()?;
                let is_new = snapshot.scripts.iter().all(|it| it.image.number != script);
                let lacking = image.module.data_size().checked_sub(size.into())?;
                (is_new && [0, image.placement.code_size()].contains(&lacking)).then_some(())?;
                let base = address;
                snapshot.scripts.push(LoadedScript { image, base });
                Owner::Script(script)
            }
            CLONE => {
                let image = self.program.image(script).ok()?;
                let (shape, object) = image.shapes().find(|it| it.1.address == original)?;
                (self.object_fields().header_size + 2 * object.values.len() == size.into())
                    .then_some(())?;
                self.program.lay_out(&image);
                let object = address.checked_add(self.object_fields().header_size as u16)?;
                snapshot.clones.push((object, shape));
                Owner::Clone
            }
            LIST => Owner::List,
            NODE => Owner::Node,
            KERNEL => Owner::Kernel,
            _ => return None,
        };
        snapshot.heap.claim(Block {
            address,
            size,
            owner,
        })
    }

    /// Replaces everything that the scripts can see, and forgets the running routines.
    pub(crate) fn take_up(&mut self, snapshot: Snapshot) {
        self.clear();
        (self.memory, self.heap) = (snapshot.memory, snapshot.heap);
        for script in &snapshot.scripts {
            let size = self.heap.block(script.base).map_or(0, |it| it.size.into());
            let (keeps_code, placement) = (
                size == script.image.module.data_size(),
                &script.image.placement,
            );
            // Translations hold the places of data.
            if placement.code_size() > 0 && placement.keeps_code.replace(keeps_code) != keeps_code {
                self.code = super::fast::Code::new();
            }
            self.register_script(script);
        }
        for (object, shape) in snapshot.clones {
            self.loaded.shapes[usize::from(object)] = shape;
        }
    }
}
