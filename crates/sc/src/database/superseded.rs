//! Forgets the scripts that an earlier build had and this one has not, but for their numbers.

use std::collections::BTreeSet;

use super::{Database, is_library_file};
use crate::load::{Role, Unit};

/// The scripts that stay only if they are compiled, given whether script 0 is.
pub type Superseded<'a> = &'a (dyn Fn(bool) -> BTreeSet<u16> + Sync);

fn compiled(units: &[Unit]) -> BTreeSet<u16> {
    let compiled = units.iter().filter(|unit| unit.is_compiled());
    compiled.filter_map(|unit| unit.number).collect()
}

impl Database {
    pub fn supersede(&mut self, units: &[Unit], superseded: Superseded) {
        // A source whose number is unknown could be any of them.
        let is_unknown = |unit: &Unit| unit.role == Role::Requested && unit.number.is_none();
        if units.iter().any(is_unknown) {
            return;
        }
        let compiled = compiled(units);
        let is_library = |number: &u16| {
            (self.records.script(*number)).is_some_and(|script| is_library_file(&script.file))
        };
        let left = &superseded(compiled.contains(&0)) - &compiled;
        let (library, own) = left.into_iter().partition(is_library);
        self.superseded = library;
        self.forget(&own);
    }

    /// For when the library scripts that the build needs have their numbers.
    pub fn forget_unneeded_library(&mut self, units: &[Unit]) {
        self.forget(&(&self.superseded - &compiled(units)));
    }

    fn forget(&mut self, scripts: &BTreeSet<u16>) {
        let (records, game) = (&mut self.records, &self.of_game);
        let gone = (records.classes).extract_if(.., |class| scripts.contains(&class.script));
        (records.retired).extend(gone.map(|class| (class.name, class.number)));
        (records.scripts).retain(|script| !scripts.contains(&script.number));

        let held: BTreeSet<u16> = records.classes.iter().map(|class| class.number).collect();
        let classes = game.classes.iter();
        let classes =
            classes.filter(|it| scripts.contains(&it.script) && !held.contains(&it.number));
        let back: BTreeSet<u16> = classes.clone().map(|class| class.number).collect();
        records.classes.extend(classes.cloned());
        records.retired.retain(|entry| !back.contains(&entry.1));
        let of_game = game.scripts.iter();
        (records.scripts).extend(of_game.filter(|it| scripts.contains(&it.number)).cloned());
    }
}
