//! What the routines and objects of one script share: its names, its literals and its problems.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use sci_format::opcode::VariableKind;
use sci_format::profile::Profile;

use super::polygons::Polygons;
use super::said::Vocabulary;
use crate::code::Link;
use crate::declare::Program;
use crate::diagnostic::{Problem, Warning};
use crate::load::{Role, Unit};
use crate::names::Name;
use crate::parse::Variable;
use crate::source::Pos;
use crate::tree::{Callee, Slot};

/// Each distinct literal once, in order of first use.
pub type Pool = IndexSet<Box<[u8]>, FxBuildHasher>;

/// What had no number yet. The build numbers these and compiles the script again.
#[derive(Default)]
pub struct Wanted {
    pub selectors: Vec<Name>,
    pub words: Vec<String>,
}

impl Wanted {
    pub fn is_empty(&self) -> bool {
        self.selectors.is_empty() && self.words.is_empty()
    }
}

pub struct ScriptScope<'p> {
    pub program: &'p Program<'p>,
    pub vocabulary: &'p Vocabulary<'p>,
    pub index: usize,
    pub unit: &'p Unit,
    pub number: u16,
    pub is_companion: bool,
    /// Script 0, if this script uses it and so sees its variables.
    main: Option<&'p Unit>,
    pub texts: Pool,
    pub saids: Pool,
    /// The entries of the text resource that `text#` asks for.
    pub far_texts: Pool,
    /// Word groups: each synonym's, then its main word's.
    pub synonyms: Vec<(u16, u16)>,
    pub imports: IndexSet<(Name, u16, u16), FxBuildHasher>,
    /// The numbers of the globals that the code names, with repeats.
    pub globals_used: Vec<u16>,
    /// Those of its `.shp` file, once `&getpoly` has asked.
    pub polygons: Option<Polygons>,
    pub wanted: Wanted,
    pub problems: Vec<Problem>,
}

impl<'p> ScriptScope<'p> {
    pub fn new(
        program: &'p Program<'p>,
        vocabulary: &'p Vocabulary<'p>,
        index: usize,
        number: u16,
    ) -> Self {
        let unit = &program.units[index];
        let mut used = unit.used.iter().map(|&used| &program.units[used]);
        let mut scope = Self {
            program,
            vocabulary,
            index,
            unit,
            number,
            is_companion: program.session.sources.get(unit.file).is_companion(),
            main: used
                .find(|used| used.number == Some(0))
                .filter(|_| number != 0),
            texts: Pool::default(),
            saids: Pool::default(),
            far_texts: Pool::default(),
            synonyms: Vec::new(),
            imports: IndexSet::default(),
            globals_used: Vec::with_capacity(unit.tokens.len() / 16),
            polygons: None,
            wanted: Wanted::default(),
            problems: Vec::new(),
        };
        scope.resolve_synonyms();
        scope
    }

    pub fn text_of(&self, name: Name) -> &'p str {
        self.program.session.text(name)
    }

    pub fn pool_text(&mut self, bytes: &[u8]) -> Link {
        Link::Text(pooled(&mut self.texts, bytes))
    }

    pub fn profile(&self) -> &'p Profile {
        self.program.session.profile()
    }

    /// As code and objects store it.
    pub fn selector(&mut self, name: Name) -> u16 {
        let number = self.program.selectors.number(name);
        let stored = number.map(|number| self.profile().scripts.stored_selector(number));
        stored.unwrap_or_else(|| {
            self.wanted.selectors.push(name);
            u16::MAX
        })
    }

    /// A local or a global. Script 0's locals are globals, after the declared ones.
    pub fn variable(&self, name: Name) -> Option<(Slot, &'p Variable)> {
        let in_unit = |unit: &'p Unit| {
            if let Some(local) = unit.outline.locals.get(&name) {
                return Some(match unit.number {
                    Some(0) => (
                        Slot::Variable(
                            VariableKind::Global,
                            self.program.globals.room + local.index,
                        ),
                        local,
                    ),
                    _ => (Slot::Variable(VariableKind::Local, local.index), local),
                });
            }
            let globals = unit
                .outlines()
                .filter_map(|outline| outline.globals.get(&name));
            let is_bundled = |global: &&Variable| {
                self.program
                    .session
                    .sources
                    .get(global.pos.file)
                    .is_bundled()
            };
            let global =
                globals.reduce(|first, next| if is_bundled(&first) { next } else { first })?;
            Some((Slot::Variable(VariableKind::Global, global.index), global))
        };
        in_unit(self.unit).or_else(|| in_unit(self.main?))
    }

    pub fn variable_names(&self) -> impl Iterator<Item = Name> {
        let outlines = self
            .unit
            .outlines()
            .chain(self.main.into_iter().flat_map(Unit::outlines));
        outlines
            .flat_map(|outline| outline.locals.keys().chain(outline.globals.keys()))
            .copied()
    }

    pub fn class(&mut self, name: Name, pos: Pos) -> Option<u16> {
        self.program
            .class_named(self.index, name, pos, None)
            .unwrap_or_else(|problem| {
                self.problems.push(problem);
                Some(0)
            })
    }

    /// A procedure that the user wrote or declared for this script.
    pub fn own_procedure(&mut self, name: Name) -> Option<Callee> {
        const KERNEL: u16 = 0xffff;
        if let Some(&routine) = self.unit.outline.procedures.get(&name) {
            return Some(Callee::Routine(routine as u32));
        }
        let declared = *self
            .unit
            .outlines()
            .find_map(|outline| outline.externs.get(&name))?;
        Some(match declared.script {
            KERNEL => Callee::Kernel(declared.entry),
            script => self.import(name, script, declared.entry),
        })
    }

    pub fn procedure(&mut self, name: Name) -> Option<Callee> {
        if let Some(own) = self.own_procedure(name) {
            return Some(own);
        }
        let kernel = self
            .program
            .kernel_calls
            .get(&name)
            .map(|&number| Callee::Kernel(number));
        let used = self.main.into_iter().chain(
            self.unit
                .used
                .iter()
                .map(|&index| &self.program.units[index]),
        );
        let mut exporters =
            used.filter_map(|unit| Some((unit.role, unit.outline.export_of(name)?, unit.number?)));
        match exporters.next() {
            // SCI Companion looks in the kernel first; otherwise a user's own name wins.
            Some((role, slot, script))
                if kernel.is_none() || !self.is_companion && role != Role::Library =>
            {
                Some(self.import(name, script, slot))
            }
            _ => kernel,
        }
    }

    /// Source from SCI Companion often lacks the `use` of a script that only it can mean.
    pub fn procedure_without_use(&mut self, name: Name, pos: Pos) -> Option<Callee> {
        let exporter = self.program.sole_exporter(name);
        let unit = exporter.filter(|_| self.is_companion)?;
        let (script, slot) = (unit.number?, unit.outline.export_of(name)?);
        if !self.imports.contains(&(name, script, slot)) {
            let (text, file) = (self.text_of(name), unit.recorded_file(self.program.session));
            let message =
                format!("`{text}` is taken from {file}, which this script does not `use`");
            (self.problems).push(Problem::warning(Warning::Project, pos, message));
        }
        Some(self.import(name, script, slot))
    }

    /// A decompiler's name for a procedure that it knew only by number.
    pub fn numbered_procedure(&mut self, name: Name) -> Option<Callee> {
        let text = self.text_of(name);
        if let Some(number) = text.strip_prefix("kernel_") {
            return number.parse().ok().map(Callee::Kernel);
        }
        let numbers = ["proc", "__proc_", "__proc"]
            .iter()
            .find_map(|prefix| text.strip_prefix(prefix))?;
        let (script, slot) = numbers.split_once('_')?;
        Some(self.import(name, script.parse().ok()?, slot.parse().ok()?))
    }

    fn import(&mut self, name: Name, script: u16, slot: u16) -> Callee {
        self.imports.insert((name, script, slot));
        Callee::Export { script, slot }
    }

    pub fn procedure_names(&self) -> impl Iterator<Item = Name> {
        let own = self
            .unit
            .outlines()
            .flat_map(|outline| outline.procedures.keys().chain(outline.externs.keys()));
        let used = self
            .unit
            .used
            .iter()
            .flat_map(|&index| &self.program.units[index].outline.publics);
        own.chain(used.map(|public| &public.name))
            .chain(self.program.kernel_calls.keys())
            .copied()
    }
}

pub fn pooled(pool: &mut Pool, bytes: &[u8]) -> u32 {
    pool.get_index_of(bytes)
        .unwrap_or_else(|| pool.insert_full(bytes.into()).0) as u32
}
