//! Gives a problem its spans, and the chain of defines and includes that led to it.

use crate::diagnostic::{Diagnostic, Label, Problem};
use crate::expand::Provenance;
use crate::read;
use crate::session::Session;
use crate::source::Pos;

/// Enough to see the way in; a cycle would otherwise fill the screen.
const LONGEST_CHAIN: usize = 8;

/// The script in whose compilation a problem arose, if any.
pub type Origin<'a> = Option<&'a Provenance>;

pub fn locate(session: &Session, problem: &Problem, origin: Origin) -> Diagnostic {
    let mut places: Vec<(Pos, String)> = problem
        .pos
        .map(|pos| (pos, String::new()))
        .into_iter()
        .collect();
    places.extend(problem.related.iter().cloned());
    if let (Some(pos), Some(origin)) = (problem.pos, origin) {
        let defines = origin
            .defines_behind(session, pos, LONGEST_CHAIN)
            .into_iter();
        places.extend(
            defines.map(|(name, at)| (at, format!("`{}` is defined here", session.text(name)))),
        );
        let includes = origin.includes_leading_to(pos.file).take(LONGEST_CHAIN);
        places.extend(includes.map(|at| (at, "included from here".into())));
    }
    let mut labels: Vec<Label> = Vec::new();
    for (index, (pos, message)) in places.iter().enumerate() {
        if places[..index].iter().all(|earlier| earlier.0 != *pos) {
            let start = pos.offset as usize;
            let file = session.sources.get(pos.file);
            let own = || start..start + read::span_length(&file.text[start..]);
            labels.push(Label {
                file: file.written().clone(),
                range: file.origin(start).unwrap_or_else(own),
                message: message.clone(),
            });
        }
    }
    let (message, notes) = (problem.message.clone(), problem.notes.clone());
    Diagnostic {
        severity: problem.severity,
        message,
        labels,
        notes,
    }
}
