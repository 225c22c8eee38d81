//! The error for a name that means nothing: whether another error explains it, and a hint if none does.

use std::sync::atomic::{AtomicUsize, Ordering};

use rustc_hash::FxHashSet;

use super::Program;
use crate::diagnostic::{Lack, Problem};
use crate::load::{Role, Unit};
use crate::names::{Keyword, Name};
use crate::session::Session;
use crate::source::{Pos, bundled};

/// A hint searches the whole program, so only the first errors of a build get one.
const MOST_HINTS: usize = 200;
const MOST_HINTS_IN_A_SCRIPT: usize = 50;

pub struct UnknownNames {
    /// Names that would be declared, but for an error.
    explained: FxHashSet<Name>,
    /// For each unit, how many hints it has asked for, and how many it may have.
    hints: Vec<(AtomicUsize, usize)>,
}

impl UnknownNames {
    pub fn new(session: &Session, units: &[Unit]) -> Self {
        let mut explained = FxHashSet::default();
        for unit in units {
            let outline = &unit.outline;
            explained.extend(&outline.lost);
            if unit.is_lost() {
                let text = &session.sources.get(unit.file).text;
                let words = text.split(|it: char| it.is_whitespace() || "()[]=".contains(it));
                explained.extend(words.map(|word| session.names.intern(word)));
            }
            let exports = outline.publics.iter().map(|public| public.name);
            if unit.number.is_none() && unit.role != Role::Library {
                explained.extend(exports.clone().chain(outline.objects.keys().copied()));
                explained.extend(outline.locals.keys());
                explained.extend(unit.outlines().flat_map(|it| it.globals.keys()));
            }
            // A faulty export may have been meant for any procedure.
            let mut undefined = exports
                .filter(|name| {
                    !outline.procedures.contains_key(name) && !outline.objects.contains_key(name)
                })
                .peekable();
            if undefined.peek().is_some() || outline.lost.contains(&Keyword::Public.name()) {
                explained.extend(undefined.chain(outline.procedures.keys().copied()));
            }
        }
        Self {
            explained,
            hints: units.iter().map(|_| Default::default()).collect(),
        }
    }

    /// Shares out the hints among the units that asked, in their order, so that no thread's timing
    /// decides which get one. Tells for each unit whether it has any.
    pub fn grant_hints(&mut self) -> Vec<bool> {
        let mut left = MOST_HINTS;
        let grant = |(asked, granted): &mut (AtomicUsize, usize)| {
            *granted = std::mem::take(asked.get_mut())
                .min(MOST_HINTS_IN_A_SCRIPT)
                .min(left);
            left -= *granted;
            *granted > 0
        };
        self.hints.iter_mut().map(grant).collect()
    }

    /// What was asked outside the compilation of a unit does not count.
    pub(super) fn forget_requests(&mut self) {
        self.hints
            .iter_mut()
            .for_each(|hints| *hints.0.get_mut() = 0);
    }
}

impl Program<'_> {
    /// Adds "did you mean" to an error of a unit.
    pub fn suggest<'t>(
        &self,
        unit: usize,
        error: Problem,
        written: &str,
        candidates: impl IntoIterator<Item = &'t str>,
    ) -> Problem {
        match self.may_hint(unit) {
            true => error.suggest(written, candidates),
            false => error,
        }
    }

    fn may_hint(&self, unit: usize) -> bool {
        let (asked, granted) = &self.unknown_names.hints[unit];
        asked.fetch_add(1, Ordering::Relaxed) < *granted
    }

    /// The error for a name that means nothing in a unit, with the likeliest remedy.
    pub fn unknown(
        &self,
        unit: usize,
        what: &str,
        name: Name,
        pos: Pos,
        candidates: impl Iterator<Item = Name>,
    ) -> Problem {
        let text = self.session.text(name);
        let problem = Problem::error(pos, format!("unknown {what} `{text}`"));
        let problem = problem.lacking(Lack::Name(name));
        if self.unknown_names.explained.contains(&name) || self.units[unit].lacks_a_use {
            return Problem {
                is_consequence: true,
                ..problem
            };
        }
        if !self.may_hint(unit) {
            return problem;
        }
        match self.remedy(unit, name) {
            Some(remedy) => problem.note(remedy),
            None => problem.suggest(text, candidates.map(|name| self.session.text(name))),
        }
    }

    /// What to do about a name that another script has.
    fn remedy(&self, asker: usize, name: Name) -> Option<String> {
        let mut own = self.units.iter().filter(|unit| unit.role != Role::Library);
        let offers = |unit: &&Unit| {
            unit.outline.export_of(name).is_some()
                || unit.number == Some(0) && unit.outline.locals.contains_key(&name)
        };
        if let Some(unit) = own.find(offers) {
            let path = &self.session.sources.get(unit.file).path;
            let stem = path.file_stem().unwrap_or_default().to_string_lossy();
            return Some(format!(
                "it is in {}; add `(use {stem})`",
                unit.recorded_file(self.session)
            ));
        }
        let mut used = self.units[asker]
            .used
            .iter()
            .map(|&index| &self.units[index]);
        let keeps = |unit: &&Unit| {
            unit.role != Role::Library && unit.outline.procedures.contains_key(&name)
        };
        if let Some(unit) = used.find(keeps) {
            return Some(format!(
                "it is in {}, and is not `public` there",
                unit.recorded_file(self.session)
            ));
        }
        let header = bundled::header_offering(self.session.text(name))?;
        Some(format!("the library has it; add `(include {header})`"))
    }
}
