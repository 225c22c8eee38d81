//! What a file declares. The bodies of routines wait, as tokens, until all names are known.

use std::ops::Range;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use crate::names::Name;
use crate::records::Records;
pub use crate::records::Value;
use crate::session::Session;
use crate::source::Pos;

/// Keeps the order of the source.
pub type ByName<T> = IndexMap<Name, T, FxBuildHasher>;

#[derive(Default)]
pub struct Outline {
    pub number: Option<ScriptNumber>,
    /// The text resource that quoted arguments go to, if there is a `text#`.
    pub text_number: Option<(TextNumber, Pos)>,
    pub uses: Vec<Word>,
    pub globals: ByName<Variable>,
    /// One more than the highest global.
    pub global_words: u16,
    pub locals: ByName<Variable>,
    pub local_words: u16,
    pub externs: ByName<Extern>,
    pub publics: Vec<Public>,
    /// A main word, and its synonyms.
    pub synonyms: Vec<(Word, Vec<Word>)>,
    pub objects: ByName<Object>,
    pub routines: Vec<Routine>,
    /// Indexes into `routines`.
    pub procedures: ByName<usize>,
    /// Procedures that were announced ahead of their definition.
    pub announced: ByName<Pos>,
    /// Names that a faulty form may have meant to declare.
    pub lost: FxHashSet<Name>,
    /// `classdef` and `selectors` forms.
    pub records: Records,
}

pub enum ScriptNumber {
    Given(u16, Pos),
    /// A name that nothing defines, which `game.ini` may make up for.
    Undefined(Name, Pos),
}

#[derive(Clone, Copy)]
pub enum TextNumber {
    Given(u16),
    SameAsScript,
}

/// A word that is no symbol: a file's name, or one of the vocabulary.
#[derive(Clone)]
pub struct Word {
    pub text: String,
    pub pos: Pos,
}

pub struct Variable {
    pub pos: Pos,
    pub index: u16,
    pub length: u16,
    /// Declared with a size, so that an index past it is more likely a slip than an idiom.
    pub is_array: bool,
    /// Zeros follow, up to the length.
    pub initial: Vec<Value>,
}

#[derive(Clone, Copy)]
pub struct Extern {
    pub pos: Pos,
    pub script: u16,
    pub entry: u16,
}

pub struct Public {
    pub name: Name,
    pub pos: Pos,
    pub slot: u16,
}

pub struct Object {
    pub name: Name,
    pub pos: Pos,
    pub is_class: bool,
    pub parent: Option<(Name, Pos)>,
    pub properties: Vec<Property>,
    /// Those of a `methods` list, defined or not.
    pub announced_methods: Vec<Name>,
    /// Indexes into the outline's routines.
    pub methods: ByName<usize>,
}

pub struct Property {
    pub name: Name,
    pub pos: Pos,
    pub value: Value,
}

pub struct Routine {
    pub name: Name,
    pub pos: Pos,
    /// An index into the outline's objects.
    pub owner: Option<usize>,
    pub is_method: bool,
    /// The body is the clauses of a `verbs` form.
    pub is_verbs: bool,
    pub parameters: ByName<Variable>,
    pub temporaries: ByName<Variable>,
    pub body: Range<usize>,
}

impl Object {
    /// What its `name` property is set to.
    pub fn given_name(&self, session: &Session) -> Option<&[u8]> {
        let is_name = |property: &&Property| session.text(property.name) == "name";
        match &self.properties.iter().find(is_name)?.value {
            Value::Text(text) => Some(text),
            _ => None,
        }
    }
}

impl Variable {
    pub fn end(&self) -> u16 {
        self.index + self.length
    }
}

/// The number after the last of some variables that were numbered in turn from `first`.
pub fn next_index(variables: &ByName<Variable>, first: u16) -> u16 {
    variables
        .last()
        .map_or(first, |(_, variable)| variable.end())
}

impl Outline {
    pub fn classes(&self) -> impl Iterator<Item = &Object> {
        self.objects.values().filter(|object| object.is_class)
    }

    /// The slot in which a procedure is public.
    pub fn export_of(&self, procedure: Name) -> Option<u16> {
        self.procedures.get(&procedure)?;
        let public = self
            .publics
            .iter()
            .find(|public| public.name == procedure && !self.exports_object(public));
        public.map(|public| public.slot)
    }

    /// Where an object and a procedure share a name, slot 0 is by custom the object's.
    pub fn exports_object(&self, public: &Public) -> bool {
        self.objects.contains_key(&public.name)
            && (public.slot == 0 || !self.procedures.contains_key(&public.name))
    }
}

impl TextNumber {
    pub fn or_script(self, script: u16) -> u16 {
        match self {
            Self::Given(number) => number,
            Self::SameAsScript => script,
        }
    }
}
