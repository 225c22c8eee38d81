//! Warns of what stays in an output folder although no source makes it.

use std::collections::BTreeSet;

use super::changes::Product;
use super::folder::{OutputFolder, is_game, is_loose_resource};
use super::scope::Scope;
use crate::diagnostic::list_of;
use crate::{Diagnostic, Warning};

/// As many names as a message can list and still be read.
const MOST_NAMED: usize = 6;

pub(super) fn some_of<'a>(names: impl IntoIterator<Item = &'a str>) -> String {
    let mut names: Vec<String> = names.into_iter().map(String::from).collect();
    if names.len() > MOST_NAMED {
        let others = names.drain(MOST_NAMED - 1..).count();
        names.push(format!("{others} more"));
    }
    list_of(names)
}

impl OutputFolder<'_> {
    /// A warning of the scripts that would be packed although their sources are gone.
    pub fn orphans(&self, products: &[Product], stale: &BTreeSet<String>) -> Option<Diagnostic> {
        let made: BTreeSet<&str> = products.iter().map(|it| it.name.as_str()).collect();
        let orphans = self.record.sources().filter(|(name, source)| {
            let stays = self.has(name) && !made.contains(name) && !stale.contains(*name);
            stays && is_loose_resource(name) && !self.source_exists(source)
        });
        let names = some_of(orphans.map(|(name, _)| name));
        (!names.is_empty()).then(|| Diagnostic {
            notes: vec!["a build of the project's folder removes what has no source".into()],
            ..Diagnostic::warning(
                Warning::StaleScript,
                format!("the volume holds what was built from sources that are gone: {names}"),
            )
        })
    }

    /// A warning of what a whole game's build leaves in the folder, and a clean one would not have.
    pub fn leftovers(&self, products: &[Product], scope: &Scope) -> Option<Diagnostic> {
        let made: BTreeSet<&str> = products.iter().map(|it| it.name.as_str()).collect();
        let is_in_doubt = self.is_adopted && !self.foreign().is_ok_and(|it| is_game(&it));
        let unknown = self.names().filter(|name| {
            is_in_doubt && is_loose_resource(name) && !self.record.files.contains_key(*name)
        });
        let all = scope.outsiders.iter().map(String::as_str).chain(unknown);
        let names = some_of(all.filter(|name| !made.contains(name)));
        let folder = self.path.display();
        (!names.is_empty()).then(|| Diagnostic {
            notes: vec!["they are part of the game until you delete them".into()],
            ..Diagnostic::warning(
                Warning::Project,
                format!("{folder} has resources that this build does not make: {names}"),
            )
        })
    }
}
