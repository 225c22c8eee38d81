//! Shows a build's diagnostics to a person: repeats folded, and a count at the end.

use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use super::{Diagnostic, list_of};

/// How often a warning is shown in full with the same message, and with any message.
const MOST_ALIKE: usize = 3;
const MOST_OF_A_NAME: usize = 20;
/// Of the warnings that are folded.
const MOST_PLACES: usize = 5;

/// Empty if there is nothing to say.
pub fn summarise(diagnostics: &[Diagnostic], colour: bool) -> String {
    let mut text = String::new();
    let mut alike: FxHashMap<&str, usize> = FxHashMap::default();
    let mut by_name: IndexMap<&str, (usize, Vec<&Diagnostic>)> = IndexMap::new();
    for diagnostic in diagnostics {
        if let Some(name) = diagnostic.code().filter(|_| !diagnostic.labels.is_empty()) {
            let (shown, folded) = by_name.entry(name).or_default();
            let repeats = alike.entry(&diagnostic.message).or_default();
            *repeats += 1;
            if *repeats > MOST_ALIKE || *shown == MOST_OF_A_NAME {
                folded.push(diagnostic);
                continue;
            }
            *shown += 1;
        }
        text += &diagnostic.to_text(colour);
    }
    for (_, folded) in by_name.values() {
        text.extend(fold(folded).map(|all| all.to_text(colour)));
    }
    let errors = diagnostics.iter().filter(|it| it.is_error()).count();
    let counts = [(errors, "error"), (diagnostics.len() - errors, "warning")];
    let counts = counts.into_iter().filter(|count| count.0 > 0);
    let counts = list_of(
        counts.map(|(count, what)| format!("{count} {what}{}", if count == 1 { "" } else { "s" })),
    );
    if !counts.is_empty() {
        text += &format!("{counts}\n");
    }
    text
}

/// One warning that stands for these, which have one name.
fn fold(warnings: &[&Diagnostic]) -> Option<Diagnostic> {
    let first = warnings.first()?;
    let place = |warning: &&Diagnostic| {
        let label = &warning.labels[0];
        format!(
            "{}:{}",
            label.file.path.display(),
            label.file.line_of(label.range.start)
        )
    };
    let mut places: Vec<String> = warnings.iter().take(MOST_PLACES).map(place).collect();
    places.dedup();
    let mut notes = Vec::from_iter(first.topic().map(|_| first.notes[0].clone()));
    if warnings.len() > MOST_PLACES {
        places.push("so on".into());
        notes.push("`--message-format json` lists them all".into());
    }
    Some(Diagnostic {
        severity: first.severity,
        message: format!(
            "{} more like those above, at {}",
            warnings.len(),
            list_of(places)
        ),
        labels: Vec::new(),
        notes,
    })
}
