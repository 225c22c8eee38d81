//! The compiler's errors and warnings for an editor, and the edits that their notes propose.

use std::collections::BTreeMap;
use std::path::PathBuf;

use serde_json::{Value, json};

use super::document::Document;
use super::protocol::{Uris, offset, range};
use super::{Server, is_bundled};
use crate::source::normalise;
use crate::{Diagnostic, Label, Severity};

impl Server<'_> {
    /// Checks each changed project. Gives the parameters of a `publishDiagnostics` for each file concerned.
    pub fn check(&mut self) -> Vec<Value> {
        let changed = std::mem::take(&mut self.changed);
        let mut files: BTreeMap<PathBuf, Vec<Value>> =
            changed.iter().map(|it| (it.clone(), Vec::new())).collect();
        let games = changed
            .into_iter()
            .map(|path| (self.workspace.game_of(&path), path));
        for (game, edited) in games.collect::<BTreeMap<_, _>>() {
            self.shown.retain(|path, from| {
                let is_stale = from.overlaps(&game);
                if is_stale {
                    files.entry(path.clone()).or_default();
                }
                !is_stale
            });
            for diagnostic in self.workspace.check(&game, &self.workspace.files) {
                let label = diagnostic
                    .labels
                    .iter()
                    .find(|it| !is_bundled(&it.file.path));
                let path = label.map_or_else(|| edited.clone(), |it| normalise(&it.file.path));
                self.shown.insert(path.clone(), game.clone());
                files
                    .entry(path)
                    .or_default()
                    .push(convert(&diagnostic, label, &self.uris));
            }
        }
        let publish = |(path, all): (PathBuf, Vec<Value>)| json!({"uri": self.uris.uri(&path), "diagnostics": all});
        files.into_iter().map(publish).collect()
    }
}

fn range_of(label: Option<&Label>) -> Value {
    let position = |file: &crate::SourceFile, offset: usize| {
        let line = file.line_of(offset) - 1;
        let before = file.text.get(file.line_starts()[line] as usize..offset);
        (line, before.unwrap_or_default().encode_utf16().count())
    };
    let ends = label.map(|it| [it.range.start, it.range.end].map(|at| position(&it.file, at)));
    let [start, end] = ends
        .unwrap_or_default()
        .map(|(line, column)| json!({"line": line, "character": column}));
    json!({"start": start, "end": end})
}

fn convert(diagnostic: &Diagnostic, label: Option<&Label>, uris: &Uris) -> Value {
    let related = diagnostic.labels.iter().skip(1).map(|it| {
        let location =
            json!({"uri": uris.uri(&normalise(&it.file.path)), "range": range_of(Some(it))});
        json!({"location": location, "message": it.message})
    });
    let lines = [std::slice::from_ref(&diagnostic.message), &diagnostic.notes].concat();
    let mut converted = json!({
        "range": range_of(label),
        "severity": if diagnostic.is_error() { 1 } else { 2 },
        "source": "sc",
        "message": lines.join("\n"),
        "relatedInformation": related.collect::<Value>(),
    });
    if let Severity::Warning(warning) = diagnostic.severity {
        converted["code"] = warning.name().into();
    }
    converted
}

/// The quick fixes for the diagnostics that a `codeAction` request holds.
pub fn fixes(document: &Document, params: &Value) -> Value {
    let uri = params["textDocument"]["uri"].as_str().unwrap_or_default();
    let diagnostics = params["context"]["diagnostics"]
        .as_array()
        .into_iter()
        .flatten();
    let action = |diagnostic: &Value| {
        let (title, edit) =
            respelling(document, diagnostic).or_else(|| addition(document, diagnostic))?;
        Some(
            json!({"title": title, "kind": "quickfix", "diagnostics": [diagnostic], "edit": {"changes": {uri: [edit]}}}),
        )
    };
    diagnostics.filter_map(action).collect()
}

fn quoted_after<'a>(diagnostic: &'a Value, words: &str) -> Option<&'a str> {
    let (_, rest) = diagnostic["message"].as_str()?.split_once(words)?;
    rest.strip_prefix(" `")?.split('`').next()
}

fn respelling(document: &Document, diagnostic: &Value) -> Option<(String, Value)> {
    let meant = quoted_after(diagnostic, "did you mean")?;
    let written = diagnostic["message"].as_str()?.split('`').nth(1)?;
    let [written, meant] = [written, meant].map(|it| it.trim_matches(['#', ':', '?']));
    // The place may be a whole word-string, or have been edited since.
    let start = offset(document, &diagnostic["range"]["start"])?;
    let token = document.tree.token_at(start)?.span();
    let text = str::from_utf8(document.bytes.get(start..token.end)?).ok()?;
    let start = start + text.find(written)?;
    let edit = json!({"range": range(document, &(start..start + written.len())), "newText": meant});
    Some((format!("Change to {meant}"), edit))
}

fn addition(document: &Document, diagnostic: &Value) -> Option<(String, Value)> {
    let form = quoted_after(diagnostic, "; add").filter(|_| !document.is_studio)?;
    let root = document.tree.root();
    let line_end = if root.text().contains("\r\n") {
        "\r\n"
    } else {
        "\n"
    };
    let is_preamble = |it: &crate::syntax::Node| {
        matches!(super::document::head(*it), "script#" | "include" | "use")
    };
    let (at, text) = match root.items().take_while(is_preamble).last() {
        Some(last) => (last.span().end, format!("{line_end}{form}")),
        None => (
            root.items().next()?.span().start,
            format!("{form}{line_end}"),
        ),
    };
    Some((
        format!("Add {form}"),
        json!({"range": range(document, &(at..at)), "newText": text}),
    ))
}
