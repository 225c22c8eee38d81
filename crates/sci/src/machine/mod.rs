//! The machine: a 16-bit accumulator and a stack over one flat 64 KB memory.

pub(crate) mod binding;
mod calls;
mod differences;
mod errands;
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
mod placement;
mod plain;
mod plan;
mod program;
mod random;
mod reclaiming;
mod retiring;
mod routine;
mod run;
pub(crate) mod sierra;
mod snapshot;
mod stack;
pub(crate) mod state;
mod strict;

use std::rc::Rc;

use sci_format::code_page::{self, CodePage};
use sci_format::module::Export;
use sci_format::profile::Profile;
use sci_format::resource::{Kind, ResourceId, ResourceType, Resources};
use sci_format::{text, vocab};

pub(crate) use binding::{Args, Binding, Inline, Kernel};
pub use frame::{Base, Frame, NO_ROUTINE};
pub use heap::{Block, Heap, Owner, SIERRA_HEADER};
pub use hunk::Hunk;
pub use loader::LoadedScript;
pub use memory::Memory;
pub(crate) use observed::{Delivery, Observer, Verdict};
pub(crate) use plan::Plan;
pub use program::{Image, RoutineId};
pub use random::Random;
pub use routine::Routine;
pub use run::Pause;
pub use sci_format::flow::Node;
pub use sierra::MemoryLimit;
pub(crate) use snapshot::Snapshot;

use crate::Result;
use crate::host::{Host, Stop, Stream};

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
    pub kernel: state::State,
    options: Options,
    code_page: CodePage,
    /// Up to date in a kernel call only if that is a call of no value.
    pub(crate) accumulator: u16,
    program: program::Program,
    code: fast::Code,
    loaded: loader::Loaded,
    calls: calls::CallStack,
    errands: errands::Errands,
    pace: run::Pace,
    checks: strict::Checks,
    observation: observed::Observation,
}

impl Machine {
    /// `bind` gives the kernel for the game's profile.
    pub(crate) fn with_kernel(
        resources: Resources,
        mut host: Box<dyn Host>,
        options: Options,
        bind: fn(&Profile) -> Kernel,
    ) -> Result<Self> {
        let profile = Profile::of(&resources);
        let code_page = code_page::recorded(&resources)?.unwrap_or_default();
        host.set_code_page(code_page)?;
        let class_table = resources.load(vocab::CLASS_TABLE).map_or(0, |it| it.len());
        let resources = Rc::new(resources);
        let mut machine = Self {
            memory: Memory::new(options.strict),
            heap: Heap::new(
                sierra::SierraHeap::new(class_table).for_layout(profile.scripts.layout),
            ),
            hunk: Hunk::default(),
            host,
            program: program::Program::new(resources.clone(), profile, bind(&profile))?,
            code: fast::Code::new(),
            resources,
            random: Random::new(options.seed),
            kernel: state::State::default(),
            options,
            code_page,
            accumulator: 0,
            loaded: Default::default(),
            calls: Default::default(),
            errands: Default::default(),
            pace: Default::default(),
            checks: Default::default(),
            observation: Default::default(),
        };
        if options.strict {
            machine.count_sierras_stack();
        }
        Ok(machine)
    }

    /// Loads only the data of scripts into the heap, which leaves room for far more of them. A data
    /// address is then found by [`LoadedScript::address_of`]. To be called before the run.
    pub fn keep_code_out_of_heap(&mut self) {
        self.program.keeps_code = false;
        self.heap.lacks_code = self.profile().scripts.layout != sci_format::module::Layout::Split;
    }

    /// The game's character set.
    pub fn code_page(&self) -> CodePage {
        self.code_page
    }

    pub fn options(&self) -> Options {
        self.options
    }

    /// Everything in which the game's generation differs from others.
    pub fn profile(&self) -> &Profile {
        &self.program.profile
    }

    pub(crate) fn binding(&self, number: u16) -> Option<&Binding> {
        self.program.kernel.call(number)
    }

    /// Writes to standard output or standard error.
    pub(crate) fn print(&mut self, stream: Stream, text: &str) -> Result<()> {
        let failed = |error: std::io::Error| match error.kind() {
            // Whoever reads the output has seen enough.
            std::io::ErrorKind::BrokenPipe => Stop::Quit,
            _ => Stop::Failed(format!("cannot write the output: {error}")),
        };
        Ok(self.host.write(stream, text.as_bytes()).map_err(failed)?)
    }

    /// Forgets every script, object and frame.
    pub(crate) fn clear(&mut self) {
        self.memory = Memory::new(self.options.strict);
        self.heap = self.heap.emptied();
        self.hunk.clear();
        self.code.forget_scripts(|_| true);
        self.loaded = loader::Loaded {
            globals: self.loaded.globals,
            ..Default::default()
        };
        self.calls = Default::default();
    }

    /// Export 0 of script 0, if that is an object.
    pub fn game_object(&self) -> Option<u16> {
        let script = self.loaded_script(0)?;
        let &Export::Data(address) = script.image.module.exports.first()? else {
            return None;
        };
        let object = script.address_of(address);
        self.is_object(object).then_some(object)
    }

    pub fn global(&self, number: u16) -> u16 {
        self.memory
            .word(memory::element(self.loaded.globals, number))
    }

    /// A resource's data, which is kept for the next time.
    pub fn resource(&mut self, kind: Kind, number: u16) -> Result<Rc<[u8]>> {
        self.program.resource(ResourceId::new(kind, number).into())
    }

    /// An entry of a text resource. One past the last is empty.
    pub fn far_text(&mut self, module: u16, entry: u16) -> Result<Vec<u8>> {
        let data = self.program.resource(ResourceType::Text.key(module))?;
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
