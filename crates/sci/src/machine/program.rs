//! What is known of a game's scripts wherever, and whether, they are loaded: their objects'
//! shapes, their classes and their routines. None of it changes, so none of it is ever stale.

use std::cell::OnceCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;
use sci_format::debug_info::{self, DebugInfo};
use sci_format::module::{Layout, Module, NO_CLASS, Object};
use sci_format::profile::Profile;
use sci_format::resource::{ResourceKey, Resources};
use sci_format::script::{self, Script};
use sci_format::vocab;

use super::Kernel;
use super::placement::Placement;
use super::routine::Routine;
use crate::{Cause, Fault, Result};

/// Names the definition of an object, which its clones share. 0 is no object.
pub type ShapeId = u16;
pub type RoutineId = u32;

/// A script as it is stored.
pub struct Image {
    pub number: u16,
    pub module: Module,
    /// The bytes of the script resource.
    pub data: Vec<u8>,
    /// The same as `module`, as SCI0's blocks. Empty for a script that is not in blocks.
    pub layout: Script,
    /// Unless it is missing, damaged or of another build, which only makes backtraces poorer.
    pub debug: Option<DebugInfo>,
    pub(super) placement: Placement,
    first_shape: ShapeId,
}

impl Image {
    /// Those of `layout`.
    pub fn objects(&self) -> impl Iterator<Item = (ShapeId, &script::Object)> {
        (self.first_shape..).zip(&self.layout.objects)
    }

    pub(super) fn shapes(&self) -> impl Iterator<Item = (ShapeId, &Object)> {
        (self.first_shape..).zip(&self.module.objects)
    }

    fn class(&self, number: u16) -> Option<ShapeId> {
        let mut objects = self.shapes();
        let found = objects.find(|(_, object)| object.is_class && object.species == number);
        found.map(|(shape, _)| shape)
    }

    pub fn damaged(&self, cause: impl Into<String>) -> Fault {
        let (script, cause) = (self.number, cause.into());
        Cause::DamagedScript { script, cause }.into()
    }
}

/// What a selector means to an object.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Member {
    /// The offset in bytes from the object's address.
    Property(u16),
    Method(RoutineId),
}

pub struct Program {
    pub profile: Profile,
    pub kernel: Kernel,
    /// Whether scripts take their code into the heap with them.
    pub keeps_code: bool,
    resources: Rc<Resources>,
    kept_resources: FxHashMap<ResourceKey, Rc<[u8]>>,
    /// Read when first needed. What is missing or damaged only makes the names poorer.
    pub selector_names: OnceCell<Vec<String>>,
    images: FxHashMap<u16, Rc<Image>>,
    /// By script, for those that have not been read: what is in no file beside them.
    pub supplied_debug_info: FxHashMap<u16, DebugInfo>,
    /// By shape, less one: the script, and the index among its objects.
    shapes: Vec<(Rc<Image>, usize)>,
    /// By shape, less one: the selectors of its properties, once its class is found.
    layouts: Vec<Box<[u16]>>,
    class_scripts: Vec<u16>,
    members: FxHashMap<(ShapeId, u16), Option<Member>>,
    routines: Vec<Rc<Routine>>,
    routine_ids: FxHashMap<(u16, u16), RoutineId>,
}

impl Program {
    pub fn new(resources: Rc<Resources>, profile: Profile, kernel: Kernel) -> Result<Self> {
        let table = resources.load_optional(vocab::CLASS_TABLE, vocab::class_table::read)?;
        Ok(Self {
            profile,
            kernel,
            keeps_code: true,
            resources,
            kept_resources: FxHashMap::default(),
            selector_names: OnceCell::new(),
            images: FxHashMap::default(),
            supplied_debug_info: FxHashMap::default(),
            shapes: Vec::new(),
            layouts: Vec::new(),
            class_scripts: table.unwrap_or_default(),
            members: FxHashMap::default(),
            routines: Vec::new(),
            routine_ids: FxHashMap::default(),
        })
    }

    pub fn resource(&mut self, key: ResourceKey) -> Result<Rc<[u8]>> {
        if let Some(data) = self.kept_resources.get(&key) {
            return Ok(data.clone());
        }
        let data: Rc<[u8]> = self.resources.load(key)?.into();
        self.kept_resources.insert(key, data.clone());
        Ok(data)
    }

    pub fn image(&mut self, number: u16) -> Result<Rc<Image>> {
        if let Some(image) = self.images.get(&number) {
            return Ok(image.clone());
        }
        let module = Module::load(&self.resources, self.profile.scripts, number)?;
        let (data, count) = (module.code().to_vec(), module.objects.len());
        if self.shapes.len() + count >= usize::from(ShapeId::MAX) - 1 {
            return Err(Fault::new("the game defines more than 65,000 objects"));
        }
        let supplied = self.supplied_debug_info.remove(&number);
        let debug = (supplied.filter(|info| info.belongs_to(&data)))
            .or_else(|| debug_info::file::beside(&self.resources, number, &data));
        let image = Rc::new(Image {
            number,
            debug,
            layout: match module.format.layout {
                Layout::Blocks | Layout::CountAndBlocks => Script::read(&data).unwrap_or_default(),
                _ => Script::default(),
            },
            data,
            placement: Placement::new(&module, self.keeps_code),
            module,
            first_shape: self.shapes.len() as ShapeId + 1,
        });
        (self.shapes).extend((0..count).map(|index| (image.clone(), index)));
        self.layouts.resize(self.shapes.len(), Box::default());
        self.images.insert(number, image.clone());
        Ok(image)
    }

    pub fn definition(&self, shape: ShapeId) -> (&Rc<Image>, &Object) {
        let (image, index) = &self.shapes[usize::from(shape) - 1];
        (image, &image.module.objects[*index])
    }

    /// The class that `user` means by a number: its own, or that of the class table.
    pub fn class(&mut self, number: u16, user: &Image) -> Result<ShapeId> {
        if let Some(shape) = user.class(number) {
            return Ok(shape);
        }
        let listed = self.class_scripts.get(usize::from(number)).copied();
        let problem = match listed.map(|script| self.image(script)) {
            Some(Ok(image)) => match image.class(number) {
                Some(shape) => return Ok(shape),
                None => format!("script.{:03} does not define it", image.number),
            },
            Some(Err(fault)) => fault.cause().to_string(),
            None => format!("{} does not list it", vocab::CLASS_TABLE),
        };
        // Sierra's interpreter knows the classes of every script that it has loaded.
        let known = self.images.values().filter_map(|image| image.class(number));
        (known.min()).ok_or_else(|| Fault::new(format!("class {number} is missing: {problem}")))
    }

    /// Finds the classes of a script's objects, so that [`Self::property`] knows them.
    pub fn lay_out(&mut self, image: &Image) {
        for (shape, _) in image.shapes() {
            // An object whose class is missing has no properties, and faults when it is used.
            _ = self.name_properties(shape);
        }
    }

    fn name_properties(&mut self, shape: ShapeId) -> Result<()> {
        if !self.property_selectors(shape).is_empty() {
            return Ok(());
        }
        let (image, object) = self.definition(shape);
        let count = object.values.len();
        let class = match object.is_class {
            true => shape,
            false => self.class(object.species, &image.clone())?,
        };
        let selectors = &self.definition(class).1.selectors;
        self.layouts[usize::from(shape) - 1] = selectors[..selectors.len().min(count)].into();
        Ok(())
    }

    /// The selectors of an object's properties, in order.
    #[inline]
    pub fn property_selectors(&self, shape: ShapeId) -> &[u16] {
        &self.layouts[usize::from(shape) - 1]
    }

    /// The offset in bytes of a property.
    pub fn property(&self, shape: ShapeId, selector: u16) -> Option<u16> {
        let selectors = self.property_selectors(shape);
        let index = selectors.iter().position(|&it| it == selector)?;
        Some(2 * index as u16)
    }

    pub fn member(&mut self, shape: ShapeId, selector: u16) -> Result<Option<Member>> {
        if let Some(&member) = self.members.get(&(shape, selector)) {
            return Ok(member);
        }
        self.name_properties(shape)?;
        // The low bit of a doubled selector only tells reading from writing.
        let format = self.profile.scripts;
        let even = format.stored_selector(format.selector_number(selector));
        let member = match self.property(shape, even) {
            Some(offset) => Some(Member::Property(offset)),
            None => self.method(shape, even)?.map(Member::Method),
        };
        self.members.insert((shape, selector), member);
        Ok(member)
    }

    fn method(&mut self, mut shape: ShapeId, selector: u16) -> Result<Option<RoutineId>> {
        let mut visited = Vec::new();
        loop {
            let (image, object) = self.definition(shape);
            let image = image.clone();
            if let Some(method) = object.methods.iter().find(|it| it.selector == selector) {
                return Ok(Some(self.routine_at(&image, method.address)));
            }
            let superclass = object.superclass;
            if superclass == NO_CLASS {
                return Ok(None);
            }
            visited.push(shape);
            shape = self.class(superclass, &image)?;
            if visited.contains(&shape) {
                return Err(image.damaged(format!("class {superclass} is its own ancestor")));
            }
        }
    }

    pub fn routine_at(&mut self, image: &Rc<Image>, address: u16) -> RoutineId {
        let entry = self.routine_ids.entry((image.number, address));
        *entry.or_insert_with(|| {
            (self.routines).push(Rc::new(Routine::new(image.clone(), address)));
            self.routines.len() as RoutineId - 1
        })
    }

    pub fn routine(&self, id: RoutineId) -> &Rc<Routine> {
        &self.routines[id as usize]
    }
}
