//! Loading scripts into the heap, and disposing of scripts and clones that may still be running.

use std::rc::Rc;

use sci_format::script::{BlockKind, NO_CLASS, OBJECT_HEADER_SIZE};

use super::frame::Base;
use super::memory::{FIRST_POINTER, element};
use super::program::{Image, RoutineId, ShapeId};
use super::{Machine, Owner};
use crate::{Cause, Fault, Result};

/// A script without locals that uses some all the same finds them at unused addresses.
const NO_LOCALS: u16 = FIRST_POINTER / 2;

/// A script in the heap.
#[derive(Clone)]
pub struct LoadedScript {
    pub image: Rc<Image>,
    /// The address of the script's first byte.
    pub base: u16,
}

impl LoadedScript {
    /// The address of local 0.
    pub fn locals(&self) -> u16 {
        let layout = &self.image.layout;
        match (&layout.locals, layout.early_locals) {
            (Some(block), _) => self.base + block.start as u16,
            (None, Some(1..)) => self.base + layout.size.next_multiple_of(2) as u16,
            _ => NO_LOCALS,
        }
    }

    fn objects(&self) -> impl Iterator<Item = (u16, ShapeId)> {
        let objects = self.image.objects();
        objects.map(|(shape, object)| (self.base + object.address, shape))
    }
}

/// Something disposed of, whose memory is kept while a running routine may use it.
pub(super) enum Dying {
    Script(LoadedScript),
    Clone { object: u16, shape: ShapeId },
}

impl Dying {
    pub(super) fn block(&self) -> u16 {
        match self {
            Self::Script(script) => script.base,
            Self::Clone { object, .. } => object - OBJECT_HEADER_SIZE as u16,
        }
    }

    pub(super) fn shape_of(&self, address: u16) -> Option<ShapeId> {
        match self {
            Self::Script(script) => script.objects().find(|it| it.0 == address).map(|it| it.1),
            Self::Clone { object, shape } => (*object == address).then_some(*shape),
        }
    }
}

pub(super) fn heap_size(image: &Image) -> usize {
    let early_locals = image.layout.early_locals.map_or(0, usize::from);
    image.layout.size.next_multiple_of(2) + 2 * early_locals
}

impl Machine {
    /// A block of the heap, whose bytes are whatever was there.
    #[inline]
    pub fn allocate(&mut self, size: usize, owner: Owner) -> Result<u16> {
        if !self.dying.is_empty() || !self.heap.lent_to_stack().is_empty() {
            self.sweep();
        }
        let address = match self.heap.allocate(size, owner) {
            Some(address) => address,
            None => self.allocate_from_stack(size, owner)?,
        };
        self.charge(address, size, owner)
            .inspect_err(|_| self.heap.free(address))?;
        Ok(address)
    }

    #[cold]
    fn allocate_from_stack(&mut self, size: usize, owner: Owner) -> Result<u16> {
        // A frame that the kernel has made may be empty, and must still count as running there.
        let unused = self.stack_extent().saturating_add(2) & !1;
        self.heap.take_back_from_stack(unused);
        let address = self.heap.allocate(size, owner);
        let out_of_heap = || Cause::OutOfHeap {
            wanted: size,
            free: self.heap.free_bytes(),
            largest: self.heap.largest_free_block(),
        };
        Ok(address.ok_or_else(out_of_heap)?)
    }

    /// Frees whatever was disposed of and is no longer running.
    pub fn sweep(&mut self) {
        self.return_idle_stack();
        for index in (0..self.dying.len()).rev() {
            if !self.is_running(&self.dying[index]) {
                let block = self.dying.remove(index).block();
                self.heap.free(block);
            }
        }
    }

    pub(super) fn is_running(&self, dying: &Dying) -> bool {
        let block = self.heap.block(dying.block());
        let range = block.map_or(0..0, |block| block.address..block.address + block.size);
        self.frames().iter().rev().any(|frame| {
            range.contains(&frame.base(Base::Object)) || range.contains(&frame.base(Base::Script))
        })
    }

    pub fn loaded_script(&self, number: u16) -> Option<&LoadedScript> {
        self.scripts.get(&number)
    }

    /// In order of their numbers.
    pub fn loaded_scripts(&self) -> impl Iterator<Item = &LoadedScript> {
        self.scripts.values()
    }

    /// The script that an object, or the original of a clone, is defined in.
    pub fn script_of(&self, object: u16) -> Option<&Rc<Image>> {
        Some(self.program.definition(self.lingering_shape(object)?).0)
    }

    /// Loads a script, if need be, and the scripts of its objects' classes.
    pub fn load_script(&mut self, number: u16) -> Result<LoadedScript> {
        if let Some(script) = self.scripts.get(&number) {
            return Ok(script.clone());
        }
        let script = self.place_script(number)?;
        let mut unlinked = vec![script.clone()];
        while let Some(script) = unlinked.pop() {
            self.link_classes(&script, &mut unlinked)?;
        }
        Ok(script)
    }

    fn place_script(&mut self, number: u16) -> Result<LoadedScript> {
        let image = self.program.image(number)?;
        let (layout, size) = (&image.layout, heap_size(&image));
        let mut relocations = layout.relocations.iter();
        if let Some(at) = relocations.find(|&&at| usize::from(at) + 2 > layout.size) {
            return Err(image.damaged(format!("the relocation ${at:04x} is past its end")));
        }
        let base = self.allocate(size, Owner::Script(number))?;
        self.memory.clear(base, size);
        self.memory.set_bytes(base, &image.data[..layout.size]);
        for &at in &layout.relocations {
            let address = self.memory.word(base + at).wrapping_add(base);
            self.memory.set_word(base + at, address);
        }
        let script = LoadedScript { image, base };
        self.register_script(&script);
        Ok(script)
    }

    /// Makes the objects and classes of a script that is already in memory known.
    pub(super) fn register_script(&mut self, script: &LoadedScript) {
        self.program.lay_out(&script.image);
        for (shape, object) in script.image.objects() {
            let address = script.base + object.address;
            self.shapes[usize::from(address)] = shape;
            if object.is_class {
                let number = usize::from(object.species());
                self.classes.resize(self.classes.len().max(number + 1), 0);
                self.classes[number] = address;
            }
        }
        self.scripts.insert(script.image.number, script.clone());
    }

    /// Turns the class numbers in `species` and `superClass` into addresses.
    fn link_classes(&mut self, script: &LoadedScript, more: &mut Vec<LoadedScript>) -> Result<()> {
        for object in &script.image.layout.objects {
            for (index, number) in [(0, object.species()), (1, object.superclass())] {
                let class = (number != NO_CLASS).then(|| self.program.class(number, &script.image));
                let address = match class {
                    Some(Ok(shape)) => {
                        let (image, class) = self.program.definition(shape);
                        let (home, offset) = (image.number, class.address);
                        if !self.scripts.contains_key(&home) {
                            more.push(self.place_script(home)?);
                        }
                        self.scripts[&home].base + offset
                    }
                    // Harmless until the object is used, which faults for the same cause.
                    Some(Err(fault)) => self.tolerate(|| fault.cause().to_string()).map(|()| 0)?,
                    None => 0,
                };
                let property = element(script.base + object.address, index);
                self.memory.set_word(property, address);
            }
        }
        Ok(())
    }

    pub(super) fn class_address(&mut self, number: u16, user: &Image) -> Result<u16> {
        if let Some(&address @ 1..) = self.classes.get(usize::from(number)) {
            return Ok(address);
        }
        let shape = self.program.class(number, user)?;
        self.shape_address(shape)
    }

    pub(super) fn shape_address(&mut self, shape: ShapeId) -> Result<u16> {
        let (image, class) = self.program.definition(shape);
        let offset = class.address;
        Ok(self.load_script(image.number)?.base + offset)
    }

    /// The script in which a method runs. A disposed script that is still in memory will do.
    pub(super) fn home_of(&mut self, routine: RoutineId, receiver: u16) -> Result<LoadedScript> {
        let number = self.program.routine(routine).image.number;
        let is_loaded = self.scripts.contains_key(&number);
        let lingering = self.dying.iter().find_map(|dying| match dying {
            Dying::Script(script) if script.image.number == number => {
                (!is_loaded || dying.shape_of(receiver).is_some()).then(|| script.clone())
            }
            _ => None,
        });
        lingering.map_or_else(|| self.load_script(number), Ok)
    }

    /// The script, loaded, and the export's address within it.
    pub fn export(&mut self, script: u16, export: u16) -> Result<(LoadedScript, Option<u16>)> {
        let script = self.load_script(script)?;
        let address = script.image.layout.exports.get(usize::from(export));
        let address = address.copied().filter(|&address| address != 0);
        Ok((script, address))
    }

    pub(super) fn exported_procedure(
        &mut self,
        number: u16,
        export: u16,
    ) -> Result<(LoadedScript, RoutineId)> {
        let (script, address) = self.export(number, export)?;
        let missing = || Fault::new(format!("script.{number:03} has no export {export}"));
        let address = address.ok_or_else(missing)?;
        let block = script.image.layout.block_at(address);
        if block.is_none_or(|block| block.kind != BlockKind::Code) {
            let message = format!("export {export} of script.{number:03} is not a procedure");
            return Err(Fault::new(message));
        }
        let routine = self.program.routine_at(&script.image, address);
        Ok((script, routine))
    }

    /// The next use of the script loads it afresh. Script 0, which holds the globals, stays.
    pub fn dispose_script(&mut self, number: u16) {
        let Some(script) = (number != 0)
            .then(|| self.scripts.remove(&number))
            .flatten()
        else {
            return;
        };
        for (shape, object) in script.image.objects() {
            let address = script.base + object.address;
            debug_assert_eq!(self.shapes[usize::from(address)], shape);
            self.shapes[usize::from(address)] = 0;
            let class = self.classes.get_mut(usize::from(object.species()));
            class.filter(|it| **it == address).map(std::mem::take);
        }
        self.code.forget_scripts(|address| address == script.base);
        self.heap.sierra.refund(script.base);
        self.dying.push(Dying::Script(script));
        self.sweep();
    }
}
