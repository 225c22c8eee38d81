//! Loading scripts into the heap, and disposing of scripts and clones that may still be running.

use std::collections::BTreeMap;
use std::rc::Rc;

use sci_format::module::{Export, Layout, NO_CLASS, Object};

use super::frame::Base;
use super::memory::{FIRST_POINTER, SIZE, element, zeroed};
use super::program::{Image, RoutineId, ShapeId};
use super::{Machine, Owner};
use crate::{Cause, Fault, Result};

/// A script without locals that uses some all the same finds them at unused addresses.
const NO_LOCALS: u16 = FIRST_POINTER / 2;

/// A script whose data is in the heap. Code runs from the image, and never from there.
#[derive(Clone)]
pub struct LoadedScript {
    pub image: Rc<Image>,
    /// The address of the data's first byte.
    pub base: u16,
}

impl LoadedScript {
    /// Where a data address of the script is in memory.
    pub fn address_of(&self, data_address: u16) -> u16 {
        self.base
            .wrapping_add(self.image.placement.offset(data_address))
    }

    /// The inverse of [`Self::address_of`].
    pub(crate) fn data_address(&self, address: u16) -> Option<usize> {
        Some(
            self.image
                .placement
                .address(address.checked_sub(self.base)?),
        )
    }

    /// The address of local 0.
    pub fn locals(&self) -> u16 {
        let variables = self.image.module.variables.as_ref();
        variables.map_or(NO_LOCALS, |range| self.address_of(range.start as u16))
    }

    fn objects(&self) -> impl Iterator<Item = (u16, ShapeId)> {
        let objects = self.image.shapes();
        objects.map(|(shape, object)| (self.address_of(object.address), shape))
    }
}

/// What is in the heap, beyond its bytes.
pub(super) struct Loaded {
    /// The address of global 0.
    pub globals: u16,
    pub scripts: BTreeMap<u16, LoadedScript>,
    pub dying: Vec<Dying>,
    /// By address: the shape of the object there, or 0.
    pub shapes: Box<[ShapeId; SIZE]>,
    /// By class number: the address of the class, or 0 while its script is not loaded.
    pub classes: Vec<u16>,
    /// The use of the heap at which to look for what can be reclaimed.
    pub crowded: usize,
    pub retired: super::retiring::Retired,
}

impl Default for Loaded {
    fn default() -> Self {
        Self {
            globals: 0,
            scripts: BTreeMap::new(),
            dying: Vec::new(),
            shapes: zeroed(),
            classes: Vec::new(),
            retired: Default::default(),
            crowded: super::reclaiming::CROWDED,
        }
    }
}

/// Something disposed of, whose memory is kept while a running routine may use it.
pub(super) enum Dying {
    Script(LoadedScript),
    Clone {
        block: u16,
        object: u16,
        shape: ShapeId,
    },
}

impl Dying {
    pub(super) fn block(&self) -> u16 {
        match self {
            Self::Script(script) => script.base,
            Self::Clone { block, .. } => *block,
        }
    }

    pub(super) fn shape_of(&self, address: u16) -> Option<ShapeId> {
        match self {
            Self::Script(script) => script.objects().find(|it| it.0 == address).map(|it| it.1),
            Self::Clone { object, shape, .. } => (*object == address).then_some(*shape),
        }
    }
}

impl Machine {
    /// A block of the heap, whose bytes are whatever was there.
    #[inline]
    pub fn allocate(&mut self, size: usize, owner: Owner) -> Result<u16> {
        self.allocate_keeping(size, owner, &[])
    }

    /// What the values `in_hand` lead to is not reclaimed to make room.
    #[inline]
    pub(crate) fn allocate_keeping(
        &mut self,
        size: usize,
        owner: Owner,
        in_hand: &[u16],
    ) -> Result<u16> {
        if self.heap.used() > self.loaded.crowded {
            self.reclaim_if_outgrown(in_hand);
        }
        if !self.loaded.dying.is_empty() || !self.heap.lent_to_stack().is_empty() {
            self.sweep();
        }
        let address = match self.heap.allocate(size, owner) {
            Some(address) => address,
            None => {
                self.reclaim(in_hand);
                self.allocate_from_stack(size, owner)?
            }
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
        for index in (0..self.loaded.dying.len()).rev() {
            if !self.is_running(&self.loaded.dying[index]) {
                match self.loaded.dying.remove(index) {
                    Dying::Clone { block, .. } => self.retire(block),
                    script => self.heap.free(script.block()),
                }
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
        self.loaded.scripts.get(&number)
    }

    /// In order of their numbers.
    pub fn loaded_scripts(&self) -> impl Iterator<Item = &LoadedScript> {
        self.loaded.scripts.values()
    }

    /// The script that an object, or the original of a clone, is defined in.
    pub fn script_of(&self, object: u16) -> Option<&Rc<Image>> {
        Some(self.program.definition(self.lingering_shape(object)?).0)
    }

    /// Loads a script, if need be, and the scripts of its objects' classes.
    pub fn load_script(&mut self, number: u16) -> Result<LoadedScript> {
        if let Some(script) = self.loaded.scripts.get(&number) {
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
        let (data, size) = (image.module.data(), image.module.data_size());
        let relocations = &image.module.relocations;
        if let Some(at) = (relocations.iter()).find(|&&at| usize::from(at) + 2 > data.len()) {
            return Err(image.damaged(format!("the relocation ${at:04x} is past its end")));
        }
        let size = size - image.placement.left_out();
        let base = self.allocate(size, Owner::Script(number))?;
        self.memory.clear(base, size);
        self.memory
            .set_bytes(base, &image.placement.kept_bytes(data));
        let script = LoadedScript {
            image: image.clone(),
            base,
        };
        for &at in relocations
            .iter()
            .filter(|&&at| !image.module.is_code(at) || image.module.heap().is_some())
        {
            let at = script.address_of(at);
            self.memory
                .set_word(at, script.address_of(self.memory.word(at)));
        }
        self.register_script(&script);
        Ok(script)
    }

    /// Makes the objects and classes of a script that is already in memory known.
    pub(super) fn register_script(&mut self, script: &LoadedScript) {
        self.program.lay_out(&script.image);
        for (shape, object) in script.image.shapes() {
            let address = script.address_of(object.address);
            self.loaded.shapes[usize::from(address)] = shape;
            if object.is_class {
                let number = usize::from(object.species);
                self.loaded
                    .classes
                    .resize(self.loaded.classes.len().max(number + 1), 0);
                self.loaded.classes[number] = address;
            }
        }
        self.loaded
            .scripts
            .insert(script.image.number, script.clone());
    }

    /// Turns the class numbers in `species` and `superClass` into addresses.
    fn link_classes(&mut self, script: &LoadedScript, more: &mut Vec<LoadedScript>) -> Result<()> {
        let fields = self.object_fields();
        for object in &script.image.module.objects {
            for (index, number) in [
                (fields.class_number, object.species),
                (fields.superclass, object.superclass),
            ] {
                let class = (number != NO_CLASS).then(|| self.program.class(number, &script.image));
                let address = match class {
                    Some(Ok(shape)) => {
                        let (image, class) = self.program.definition(shape);
                        let (home, offset) = (image.number, class.address);
                        if !self.loaded.scripts.contains_key(&home) {
                            more.push(self.place_script(home)?);
                        }
                        self.loaded.scripts[&home].address_of(offset)
                    }
                    // Harmless until the object is used, which faults for the same cause.
                    Some(Err(fault)) => self.tolerate(|| fault.cause().to_string()).map(|()| 0)?,
                    None => 0,
                };
                let property = element(script.address_of(object.address), index as u16);
                self.memory.set_word(property, address);
            }
            if script.image.module.format.layout == Layout::Split {
                self.link_property_table(script, object);
            }
        }
        Ok(())
    }

    /// SCI1.1's `isKindOf:` knows a class by `-propDict-` and `-classScript-`, which instances share.
    fn link_property_table(&mut self, script: &LoadedScript, object: &Object) {
        const PROPERTY_TABLE: u16 = 2;
        const CLASS_SCRIPT: u16 = 4;
        let Ok(shape) = self.program.class(object.species, &script.image) else {
            return;
        };
        let (home, class) = self.program.definition(shape);
        let table = class.values[usize::from(PROPERTY_TABLE)];
        for (index, value) in [(PROPERTY_TABLE, table), (CLASS_SCRIPT, home.number)] {
            (self.memory).set_word(element(script.address_of(object.address), index), value);
        }
    }

    pub(super) fn class_address(&mut self, number: u16, user: &Image) -> Result<u16> {
        if let Some(&address @ 1..) = self.loaded.classes.get(usize::from(number)) {
            return Ok(address);
        }
        let shape = self.program.class(number, user)?;
        self.shape_address(shape)
    }

    pub(super) fn shape_address(&mut self, shape: ShapeId) -> Result<u16> {
        let (image, class) = self.program.definition(shape);
        let offset = class.address;
        Ok(self.load_script(image.number)?.address_of(offset))
    }

    /// The script in which a method runs. A disposed script that is still in memory will do.
    pub(super) fn home_of(&mut self, routine: RoutineId, receiver: u16) -> Result<LoadedScript> {
        let number = self.program.routine(routine).image.number;
        let is_loaded = self.loaded.scripts.contains_key(&number);
        let lingering = self.loaded.dying.iter().find_map(|dying| match dying {
            Dying::Script(script) if script.image.number == number => {
                (!is_loaded || dying.shape_of(receiver).is_some()).then(|| script.clone())
            }
            _ => None,
        });
        lingering.map_or_else(|| self.load_script(number), Ok)
    }

    /// The script, loaded, and the export's address within its code or its data.
    pub fn export(&mut self, script: u16, export: u16) -> Result<(LoadedScript, Option<u16>)> {
        let script = self.load_script(script)?;
        let export = script.image.module.exports.get(usize::from(export));
        let address = export.and_then(|it| it.address());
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
        if !matches!(
            script.image.module.exports[usize::from(export)],
            Export::Routine(_)
        ) {
            let message = format!("export {export} of script.{number:03} is not a procedure");
            return Err(Fault::new(message));
        }
        let routine = self.program.routine_at(&script.image, address);
        Ok((script, routine))
    }

    /// The next use of the script loads it afresh. Script 0, which holds the globals, stays.
    pub fn dispose_script(&mut self, number: u16) {
        let Some(script) = (number != 0)
            .then(|| self.loaded.scripts.remove(&number))
            .flatten()
        else {
            return;
        };
        for (shape, object) in script.image.shapes() {
            let address = script.address_of(object.address);
            debug_assert_eq!(self.loaded.shapes[usize::from(address)], shape);
            self.loaded.shapes[usize::from(address)] = 0;
            let class = self.loaded.classes.get_mut(usize::from(object.species));
            class.filter(|it| **it == address).map(std::mem::take);
        }
        self.code.forget_scripts(|address| address == script.base);
        self.heap.sierra.refund(script.base);
        self.loaded.dying.push(Dying::Script(script));
        self.sweep();
    }
}
