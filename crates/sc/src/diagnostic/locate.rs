//! Gives a problem its spans, and the chain of defines and includes that led to it.

use super::{Diagnostic, Label, Problem, Severity, Warning};
use crate::expand::Provenance;
use crate::read;
use crate::session::Session;
use crate::source::Pos;

/// Enough to see the way in; a cycle would otherwise fill the screen.
const LONGEST_CHAIN: usize = 8;
/// In a comment, followed by the names of warnings.
const ALLOW_MARK: &str = "sc-allow";

/// The script in whose compilation a problem arose, if any.
pub type Origin<'a> = Option<&'a Provenance>;

/// `None` for a warning that has been silenced.
pub fn locate(session: &Session, problem: &Problem, origin: Origin) -> Option<Diagnostic> {
    if let Severity::Warning(warning) = problem.severity
        && is_allowed(session, warning, problem.pos)
    {
        return None;
    }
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
            let range = start..start + read::span_length(session.sources.text_from(*pos));
            labels.push(Label {
                file: session.sources.get(pos.file).clone(),
                range,
                message: message.clone(),
            });
        }
    }
    let (message, notes) = (problem.message.clone(), problem.notes.clone());
    Some(Diagnostic {
        severity: problem.severity,
        message,
        labels,
        notes,
    })
}

/// By an option, or by a comment on the warning's line or alone on the line before it.
fn is_allowed(session: &Session, warning: Warning, pos: Option<Pos>) -> bool {
    let allows = |line: &str| {
        let names = line
            .split_once(';')
            .and_then(|(_, comment)| comment.split_once(ALLOW_MARK));
        names.is_some_and(|(_, names)| {
            names
                .split([' ', '\t', ','])
                .any(|name| name == warning.name())
        })
    };
    let by_comment = |pos: Pos| {
        let file = session.sources.get(pos.file);
        let line = file.line_of(pos.offset as usize);
        let before = file.line(line - 1).trim_start();
        allows(file.line(line)) || before.starts_with(';') && allows(before)
    };
    session.options.allowed_warnings.contains(&warning) || pos.is_some_and(by_comment)
}
