//! Gives selectors their numbers.

use rustc_hash::{FxHashMap, FxHashSet};
use sci_format::kernel::KernelTable;

use super::Roots;
use crate::database::{Database, MAX_SELECTOR};
use crate::diagnostic::Problem;
use crate::load::Unit;
use crate::names::{Name, NameTable};
use crate::parse::{Outline, Value};
use crate::session::Session;
use crate::source::Pos;

#[derive(Default)]
pub struct Selectors {
    numbers: NameTable<Option<u16>>,
    /// By number.
    names: Vec<Option<Name>>,
    /// Fixed, or in the built game.
    given: NameTable<bool>,
    /// The properties and methods of all objects.
    members: NameTable<bool>,
    next_free: usize,
    is_full: bool,
    pub roots: Roots,
}

/// The number that a decompiler's `sel_12` stands for.
fn spelled_number(text: &str) -> Option<u16> {
    text.strip_prefix("sel_")?
        .parse()
        .ok()
        .filter(|&number| number <= MAX_SELECTOR)
}

impl Selectors {
    pub fn declare(
        session: &Session,
        database: &Database,
        units: &[&Unit],
        problems: &mut Vec<Problem>,
    ) -> Self {
        let mut table = Self {
            next_free: database.game_selectors.into(),
            roots: Roots::of(session.profile().scripts),
            ..Self::default()
        };
        let (from_game, from_files): (Vec<_>, Vec<_>) = database
            .records
            .selectors
            .iter()
            .partition(|entry| entry.2.is_none());
        for (name, number, _) in from_game {
            table.give(name, number);
        }
        table.give_fixed(session);
        for (name, number, pos) in from_files {
            problems.extend(table.pin(session, name, number, pos).err());
        }

        let mut members = FxHashSet::default();
        let mut values = FxHashSet::default();
        let mut uses: FxHashMap<Name, u32> = FxHashMap::default();
        let compiled = units.iter().filter(|unit| unit.is_compiled());
        let rebuilt: FxHashSet<u16> = compiled.filter_map(|unit| unit.number).collect();
        for class in &database.records.classes {
            // What a class had before it was rebuilt keeps its number, and is nobody's member.
            let names = match rebuilt.contains(&class.script) {
                true => &mut values,
                false => &mut members,
            };
            names.extend(
                class
                    .properties
                    .iter()
                    .map(|property| property.0)
                    .chain(class.methods.iter().copied()),
            );
            values.extend(
                class
                    .properties
                    .iter()
                    .filter_map(|property| selector_in(&property.1)),
            );
        }
        values.extend(
            database
                .records
                .scripts
                .iter()
                .flat_map(|script| &script.initial)
                .filter_map(|entry| selector_in(&entry.1)),
        );
        for unit in units {
            collect_declared(&unit.outline, &mut members, &mut values);
            unit.selector_uses
                .iter()
                .for_each(|(&name, count)| *uses.entry(name).or_default() += count);
        }
        super::shared_outlines(units)
            .for_each(|outline| collect_declared(outline, &mut members, &mut values));

        for &name in members.iter().chain(&values).chain(uses.keys()) {
            if let Some(number) = spelled_number(session.text(name)) {
                table.insert(name, number);
            }
        }
        let mut new: Vec<Name> = members.union(&values).copied().collect();
        new.sort_by_key(|name| (std::cmp::Reverse(uses.get(name)), session.text(*name)));
        problems.extend(table.add(session, new).err());
        for name in members {
            *table.members.entry(name) = true;
        }
        table
    }

    fn give(&mut self, name: Name, number: u16) {
        self.insert(name, number);
        *self.given.entry(name) = true;
    }

    /// In an SCI0 game, our names for the fixed numbers serve beside its own. A later game has only
    /// as many fixed selectors as its interpreter knew, and other uses for the numbers after them.
    fn give_fixed(&mut self, session: &Session) {
        let profile = session.profile();
        for (number, text) in profile.target.fixed_selectors() {
            if profile.kernel == KernelTable::Sci0 || self.name(number).is_none() {
                self.give(session.names.intern(text), number);
            }
        }
        for (number, text) in Roots::older_names(profile.scripts) {
            self.give(session.names.intern(text), number);
        }
    }

    fn insert(&mut self, name: Name, number: u16) {
        let index = usize::from(number);
        if self.names.len() <= index {
            self.names.resize(index + 1, None);
        }
        if *self.numbers.entry(name).get_or_insert(number) == number {
            self.names[index].get_or_insert(name);
        }
    }

    /// Takes a number from a `selectors` form.
    fn pin(
        &mut self,
        session: &Session,
        name: Name,
        number: u16,
        pos: Option<Pos>,
    ) -> Result<(), Problem> {
        let text = session.text(name);
        let is_placeholder = |name: Name| spelled_number(session.text(name)).is_some();
        let clash = match (self.number(name), self.name(number)) {
            (Some(known), _) if known != number => {
                format!("the selector `{text}` has number {known}, and cannot have {number}")
            }
            (None, Some(other)) if !is_placeholder(other) && !is_placeholder(name) => {
                format!(
                    "selector number {number} belongs to `{}`, and cannot be `{text}`",
                    session.text(other)
                )
            }
            _ => {
                self.insert(name, number);
                return Ok(());
            }
        };
        Err(Problem::error(pos, clash).note(fixed_note(session)))
    }

    /// Numbers, in turn, those that have no number yet.
    pub fn add(
        &mut self,
        session: &Session,
        names: impl IntoIterator<Item = Name>,
    ) -> Result<(), Problem> {
        for name in names {
            if self.number(name).is_none() {
                while self.names.get(self.next_free).is_some_and(Option::is_some) {
                    self.next_free += 1;
                }
                if self.next_free > MAX_SELECTOR.into() {
                    self.is_full = true;
                    let message = format!("a game has at most {} selectors", MAX_SELECTOR + 1);
                    let first = format!("`{}` is the first that does not fit", session.text(name));
                    return Err(Problem::error(None, message).note(first));
                }
                self.insert(name, self.next_free as u16);
            }
        }
        Ok(())
    }

    /// Whether any was refused a number.
    pub fn is_full(&self) -> bool {
        self.is_full
    }

    #[inline]
    pub fn number(&self, name: Name) -> Option<u16> {
        self.numbers.get(name)
    }

    pub fn name(&self, number: u16) -> Option<Name> {
        *self.names.get(usize::from(number))?
    }

    /// Such a selector is never taken for a variable in a send. Unlike having a number, this does
    /// not depend on what other scripts happen to send, or on earlier builds.
    pub fn is_established(&self, name: Name) -> bool {
        self.is_member(name) || self.given.get(name)
    }

    pub fn is_member(&self, name: Name) -> bool {
        self.members.get(name)
    }

    /// By number.
    pub fn names(&self) -> &[Option<Name>] {
        &self.names
    }
}

fn fixed_note(session: &Session) -> String {
    let fixed = session.profile().target.fixed_selectors();
    let count = (0..).zip(&fixed).take_while(|(at, it)| *at == it.0).count();
    format!(
        "selectors 0 to {} are fixed, and no other changes its number",
        count - 1
    )
}

fn selector_in(value: &Value) -> Option<Name> {
    match value {
        Value::Selector(name) => Some(*name),
        _ => None,
    }
}

fn collect_declared(
    outline: &Outline,
    members: &mut FxHashSet<Name>,
    values: &mut FxHashSet<Name>,
) {
    for object in outline.objects.values() {
        members.extend(object.methods.keys().chain(&object.announced_methods));
        if object.is_class {
            members.extend(object.properties.iter().map(|property| property.name));
        }
        values.extend(
            object
                .properties
                .iter()
                .filter_map(|property| selector_in(&property.value)),
        );
    }
    let variables = outline.locals.values().chain(outline.globals.values());
    values.extend(
        variables
            .flat_map(|variable| &variable.initial)
            .filter_map(selector_in),
    );
}
