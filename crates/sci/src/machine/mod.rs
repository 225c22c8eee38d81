//! The machine: a 16-bit accumulator and a stack over one flat 64 KB memory.

mod calls;
mod differences;
mod fast;
mod frame;
mod free_list;
mod heap;
mod hunk;
mod loader;
pub mod memory;
mod names;
mod objects;
mod observed;
mod plain;
mod program;
mod random;
mod routine;
pub(crate) mod sierra;
mod snapshot;
mod stack;
mod strict;

use std::cell::OnceCell;
use std::collections::BTreeMap;
use std::rc::Rc;

use rustc_hash::FxHashMap;
use sci_format::code_page::{self, CodePage};
use sci_format::resource::{Kind, ResourceId, Resources};
use sci_format::{selectors, text, vocab};

pub use frame::{Base, Frame, NO_ROUTINE};
pub use heap::{Block, Heap, Owner, SIERRA_HEADER};
pub use hunk::Hunk;
pub use loader::LoadedScript;
pub use memory::Memory;
pub use program::{Image, RoutineId};
pub use random::Random;
pub use routine::{Node, Routine};
pub use sierra::MemoryLimit;
pub(crate) use snapshot::Snapshot;

use crate::host::{HEARTBEAT_INTERVAL, Host, Stop};
use crate::kernel::{self, Args, files, saves};
use crate::{Cause, Fault, Result};

/// The two ways to run code, which give the same results.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Execution {
    /// On fused operations.
    #[default]
    Fast,
    /// One instruction at a time.
    Plain,
}

#[derive(Debug, Clone, Copy, Default)]
pub struct Options {
    pub execution: Execution,
    /// Stop at what shipped games get away with. This takes the plain path.
    pub strict: bool,
    pub seed: u64,
}

pub struct Machine {
    pub memory: Memory,
    pub heap: Heap,
    pub hunk: Hunk,
    pub host: Box<dyn Host>,
    pub resources: Rc<Resources>,
    pub random: Random,
    /// The state of each family of kernel calls.
    pub kernel: kernel::State,
    options: Options,
    code_page: CodePage,
    /// Up to date in a kernel call only if that is a [`kernel::Call::Void`].
    pub(crate) accumulator: u16,
    /// The address of global 0.
    globals: u16,
    program: program::Program,
    code: fast::Code,
    scripts: BTreeMap<u16, LoadedScript>,
    dying: Vec<loader::Dying>,
    /// By address: the shape of the object there, or 0.
    shapes: Box<[program::ShapeId; memory::SIZE]>,
    /// By class number: the address of the class, or 0 while its script is not loaded.
    classes: Vec<u16>,
    /// Those up to `depth` are in use.
    frames: Vec<Frame>,
    depth: usize,
    pending_sends: Vec<calls::PendingSend>,
    kernel_nesting: usize,
    /// The calls and branches until the host's next heartbeat.
    fuel: u32,
    /// The heartbeats after which the program is stopped.
    heartbeats_left: Option<u64>,
    noted_lapse: OnceCell<String>,
    overflows: sierra::Overflows,
    differences: differences::Differences,
    names: names::Names,
    cached_resources: FxHashMap<ResourceId, Rc<[u8]>>,
    observer: Option<crate::observe::Shared>,
}

impl Machine {
    /// A machine with nothing loaded yet.
    pub fn new(resources: Resources, mut host: Box<dyn Host>, options: Options) -> Result<Self> {
        let code_page = code_page::recorded(&resources)?.unwrap_or_default();
        host.set_code_page(code_page)?;
        let class_table = resources.read(vocab::CLASS_TABLE).map_or(0, |it| it.len());
        let resources = Rc::new(resources);
        let mut machine = Self {
            memory: Memory::new(options.strict),
            heap: Heap::new(sierra::SierraHeap::new(class_table)),
            hunk: Hunk::default(),
            host,
            program: program::Program::new(resources.clone())?,
            code: fast::Code::new(),
            resources,
            random: Random::new(options.seed),
            kernel: kernel::State::default(),
            options,
            code_page,
            accumulator: 0,
            globals: 0,
            scripts: BTreeMap::new(),
            dying: Vec::new(),
            shapes: memory::zeroed(),
            classes: Vec::new(),
            frames: Vec::new(),
            depth: 0,
            pending_sends: Vec::new(),
            kernel_nesting: 0,
            fuel: HEARTBEAT_INTERVAL,
            heartbeats_left: None,
            noted_lapse: OnceCell::new(),
            overflows: sierra::Overflows::default(),
            differences: Default::default(),
            names: names::Names::default(),
            cached_resources: FxHashMap::default(),
            observer: None,
        };
        machine.clear_frames();
        if options.strict {
            machine.count_sierras_stack();
        }
        Ok(machine)
    }

    /// The game's character set.
    pub fn code_page(&self) -> CodePage {
        self.code_page
    }

    pub fn options(&self) -> Options {
        self.options
    }

    /// Stops a program that makes more than about so many calls and branches. The count is a guard
    /// against endless loops, and differs between the fast and the plain path.
    pub fn limit_steps(&mut self, steps: u64) {
        self.heartbeats_left = Some(steps / u64::from(HEARTBEAT_INTERVAL));
    }

    /// Runs the program to its end, through any restart or restore, and finishes the host.
    /// After a fault the frames stay as they were.
    pub fn run(&mut self) -> Result<()> {
        let mut outcome = self.start(selectors::PLAY);
        let outcome = loop {
            let Err(fault) = outcome else { break Ok(()) };
            outcome = match fault.cause() {
                Cause::Restart => saves::restart(self).and_then(|()| self.start(selectors::PLAY)),
                Cause::Restore => saves::restore(self).and_then(|()| self.start(selectors::REPLAY)),
                Cause::Host(Stop::Quit) => break Ok(()),
                Cause::Host(Stop::Failed(_)) => break Err(fault),
                _ if !fault.backtrace().is_empty() => break Err(self.show_to_observer(fault)),
                _ => break Err(self.show_to_observer(fault.with_backtrace(self.backtrace()))),
            };
        };
        let outcome = outcome.and(files::close_all(self));
        let finished = match self.host.finish() {
            Ok(()) | Err(Stop::Quit) => Ok(()),
            Err(stop) => Err(stop.into()),
        };
        outcome.and(finished)
    }

    /// Sends `selector` to export 0 of script 0, or calls it if it is a procedure.
    fn start(&mut self, selector: u16) -> Result<()> {
        let globals = self.load_script(0)?.locals();
        if std::mem::replace(&mut self.globals, globals) != globals {
            // Translations hold the addresses of globals, and a saved game may have them elsewhere.
            self.code = fast::Code::new();
        }
        match self.game_object() {
            Some(game) => self.send(game, selector, &[]).map(drop),
            None if self.export(0, 0)?.1.is_some() => self.call_export(0, 0, &[]).map(drop),
            None => Err(Fault::new(
                "script.000 has no export 0, with which a program starts: add (public Main 0)",
            )),
        }
    }

    /// Forgets every script, object and frame.
    pub(crate) fn clear(&mut self) {
        self.memory = Memory::new(self.options.strict);
        self.heap = Heap::new(self.heap.sierra.emptied());
        self.hunk.clear();
        self.scripts.clear();
        self.code.forget_scripts(|_| true);
        self.dying.clear();
        self.shapes.fill(0);
        self.classes.clear();
        self.clear_frames();
    }

    /// Export 0 of script 0, if that is an object.
    pub fn game_object(&self) -> Option<u16> {
        let script = self.loaded_script(0)?;
        let object = (script.base).wrapping_add(*script.image.layout.exports.first()?);
        self.is_object(object).then_some(object)
    }

    pub fn global(&self, number: u16) -> u16 {
        self.memory.word(memory::element(self.globals, number))
    }

    /// A resource's data, which is kept for the next time.
    pub fn resource(&mut self, kind: Kind, number: u16) -> Result<Rc<[u8]>> {
        let id = ResourceId::new(kind, number);
        if let Some(data) = self.cached_resources.get(&id) {
            return Ok(data.clone());
        }
        let data: Rc<[u8]> = self.resources.read(id)?.into();
        self.cached_resources.insert(id, data.clone());
        Ok(data)
    }

    /// An entry of a text resource. One past the last is empty.
    pub fn far_text(&mut self, module: u16, entry: u16) -> Result<Vec<u8>> {
        let data = self.resource(Kind::Text, module)?;
        let text = text::string(&data, entry.into());
        if text.is_none() {
            self.tolerate(|| format!("text.{module:03} has no entry {entry}"))?;
        }
        Ok(text.unwrap_or_default().to_vec())
    }

    /// The text at argument `index`, which is a pointer or else a text resource's number followed
    /// by an entry's; and the index of the argument after it.
    pub fn text_argument(&mut self, args: Args, index: usize) -> Result<(Vec<u8>, usize)> {
        match args.get(index) {
            module @ ..memory::FIRST_POINTER => {
                Ok((self.far_text(module, args.get(index + 1))?, index + 2))
            }
            pointer => Ok((self.memory.string(pointer).to_vec(), index + 1)),
        }
    }
}
