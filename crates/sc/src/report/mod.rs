//! Gathers the problems of a build into its diagnostics: in a steady order, and each once.

mod allow;
mod later;
mod locate;

use allow::Allowances;
use later::LaterSource;
use locate::{Origin, locate};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::diagnostic::{Diagnostic, Problem};
use crate::load::{Role, Unit};
use crate::session::Session;
use crate::source::Pos;

/// Past this many errors in one script, more would only bury the first.
const MOST_ERRORS_SHOWN: usize = 100;

pub struct Report<'a> {
    session: &'a Session<'a>,
    allowances: Allowances<'a>,
    later_source: LaterSource<'a>,
    /// A header's problem arises again in every script that includes it.
    seen: FxHashSet<(Option<Pos>, String)>,
    diagnostics: Vec<Diagnostic>,
    /// Errors that most likely follow from others.
    consequences: Vec<Diagnostic>,
}

impl<'a> Report<'a> {
    pub fn new(session: &'a Session<'a>, units: &'a [Unit]) -> Self {
        Self {
            session,
            allowances: Allowances::new(session),
            later_source: LaterSource::new(session, units),
            seen: FxHashSet::default(),
            diagnostics: Vec::new(),
            consequences: Vec::new(),
        }
    }

    fn add(&mut self, problem: &Problem, origin: Origin) {
        if !self.later_source.takes(problem)
            && !self.allowances.silence(problem)
            && self.seen.insert((problem.pos, problem.message.clone()))
        {
            let list = if problem.is_consequence {
                &mut self.consequences
            } else {
                &mut self.diagnostics
            };
            list.push(locate(self.session, problem, origin));
        }
    }

    pub fn add_general<'p>(
        &mut self,
        problems: impl IntoIterator<Item = &'p Problem>,
        units: &[Unit],
    ) {
        let mut readers = FxHashMap::default();
        for problem in problems {
            let origin = problem.pos.and_then(|Pos { file, .. }| {
                let reads = |unit: &&Unit| {
                    unit.file == file || unit.provenance.includes.contains_key(&file)
                };
                *readers
                    .entry(file)
                    .or_insert_with(|| units.iter().find(reads))
            });
            self.add(problem, origin.map(|unit| &unit.provenance));
        }
    }

    /// `later` are those found after its outline.
    pub fn add_unit(&mut self, unit: &Unit, later: &[Problem]) {
        let relevant = |problem: &&Problem| problem.is_error() || unit.role == Role::Requested;
        let mut problems: Vec<&Problem> =
            unit.problems.iter().chain(later).filter(relevant).collect();
        problems.sort_by_key(|problem| {
            problem
                .pos
                .map(|pos| if pos.file == unit.file { pos.offset } else { 0 })
        });
        // Where a parenthesis was put back by a guess, the guess may be what is wrong.
        let guesses: Vec<_> = unit.problems.iter().filter_map(|it| it.guessed).collect();
        let is_doubtful = |problem: &Problem| {
            let covers = |&(start, end): &(Pos, u32)| {
                problem.pos.is_some_and(|pos| {
                    pos.file == start.file && (start.offset..=end).contains(&pos.offset)
                })
            };
            problem.guessed.is_none() && guesses.iter().any(covers)
        };
        problems.retain(|problem| !self.later_source.takes(problem));
        let mut errors = 0;
        for problem in problems.into_iter().filter(|problem| !is_doubtful(problem)) {
            errors += usize::from(problem.is_error() && !problem.is_consequence);
            if errors > MOST_ERRORS_SHOWN {
                let path = self.session.sources.get(unit.file).path.display();
                return self.diagnostics.push(Diagnostic::error(format!(
                    "{path} has more than {MOST_ERRORS_SHOWN} errors; the rest are not shown"
                )));
            }
            self.add(problem, Some(&unit.provenance));
        }
    }

    pub fn finish(mut self) -> Vec<Diagnostic> {
        if self.later_source.is_certain() {
            self.diagnostics.clear();
        }
        if let Some(error) = self.later_source.error() {
            self.diagnostics
                .insert(0, locate(self.session, &error, None));
        }
        if !self.diagnostics.iter().any(Diagnostic::is_error) {
            self.diagnostics.append(&mut self.consequences);
        }
        self.diagnostics
    }
}
