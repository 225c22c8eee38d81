//! The numbers and layouts that one build leaves for the next.

use std::sync::Arc;

use crate::names::Name;
use crate::source::Pos;

pub const FORMAT_VERSION: u16 = 1;
/// The table of names takes an offset and a length for each, and must fit 64 KB.
pub const MAX_SELECTOR: u16 = 8191;
/// The class table takes four bytes for each, and must fit 64 KB.
pub const MAX_CLASS: u16 = 16_000;

#[derive(Default, Clone)]
pub struct Records {
    pub selectors: Vec<(Name, u16, Option<Pos>)>,
    pub classes: Vec<ClassRecord>,
    /// Classes that no longer exist, whose numbers are not given out again.
    pub retired: Vec<(Name, u16)>,
    pub scripts: Vec<ScriptRecord>,
}

#[derive(Clone)]
pub struct ClassRecord {
    pub name: Name,
    pub pos: Option<Pos>,
    pub number: u16,
    pub script: u16,
    pub superclass: Option<u16>,
    /// Empty for a class that is known only from a built game, by its `name` property.
    pub file: String,
    /// Those that are new or differ from the superclass's, unless this is the whole layout.
    pub properties: Vec<(Name, Value)>,
    pub is_whole_layout: bool,
    pub methods: Vec<Name>,
}

/// What other scripts rely on in a script, and what it relies on in them.
#[derive(Default, Clone)]
pub struct ScriptRecord {
    pub number: u16,
    /// Empty for a script that is known only from a built game.
    pub file: String,
    /// One more than the highest global that it declares.
    pub globals: u16,
    /// The classes from which its objects derive.
    pub bases: Vec<u16>,
    pub exports: Vec<(Name, u16)>,
    /// Initial values of globals that script 0 does not declare itself.
    pub initial: Vec<(u16, Value)>,
    /// For script 0: the number of globals before its own locals.
    pub room: Option<u16>,
    /// For script 0: its locals, by their numbers as globals.
    pub locals: Vec<(Name, u16)>,
}

/// What a property or a variable starts as.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Value {
    Number(u16),
    Selector(Name),
    Text(Arc<[u8]>),
    Said(Arc<str>),
}

impl Records {
    /// Of two records of one class or script, the later counts.
    pub fn extend(&mut self, later: Self) {
        self.selectors.extend(later.selectors);
        let replaced = |number: u16| {
            later.classes.iter().any(|class| class.number == number)
                || later.retired.iter().any(|entry| entry.1 == number)
        };
        self.classes.retain(|class| !replaced(class.number));
        self.scripts.retain(|script| {
            later
                .scripts
                .iter()
                .all(|newer| newer.number != script.number)
        });
        self.classes.extend(later.classes);
        self.retired.extend(later.retired);
        self.scripts.extend(later.scripts);
    }

    pub fn script(&self, number: u16) -> Option<&ScriptRecord> {
        self.scripts.iter().find(|script| script.number == number)
    }
}
