//! What an editor shows of a whole file: symbols, folds and colours.

use std::collections::BTreeMap;
use std::ops::Range;

use serde_json::{Value, json};

use super::document::{Declaration, Document, Mention, Role, Sort};
use super::program::{Program, Symbol};
use super::protocol::{Uris, range};
use crate::names::Keyword;
use crate::syntax::{Columns, Kind, Position};

#[rustfmt::skip]
pub const TOKEN_TYPES: [&str; 10] = [
    "comment", "string", "number", "keyword", "macro", "variable", "parameter", "function", "class", "property",
];

fn symbol_kind(sort: Sort) -> u8 {
    match sort {
        Sort::Class => 5,
        Sort::Method => 6,
        Sort::Property => 7,
        Sort::Procedure | Sort::Extern => 12,
        Sort::Define => 14,
        Sort::Instance => 19,
        _ => 13,
    }
}

pub fn symbols(document: &Document) -> Value {
    let symbol = |it: &Declaration, children: Vec<Value>| {
        json!({
            "name": it.name, "detail": it.detail, "kind": symbol_kind(it.sort), "children": children,
            "range": range(document, &it.form), "selectionRange": range(document, &it.span),
        })
    };
    let all = document
        .outline
        .declarations
        .iter()
        .enumerate()
        .filter(|(_, it)| it.scope.is_none());
    let (inner, outer): (Vec<_>, Vec<_>) = all.partition(|(_, it)| it.owner.is_some());
    let mut members: BTreeMap<Option<usize>, Vec<Value>> = BTreeMap::new();
    for (_, it) in inner {
        members
            .entry(it.owner)
            .or_default()
            .push(symbol(it, Vec::new()));
    }
    outer
        .into_iter()
        .map(|(index, it)| symbol(it, members.remove(&Some(index)).unwrap_or_default()))
        .collect()
}

pub fn matching(document: &Document, query: &str, uris: &Uris) -> Vec<Value> {
    let (all, query) = (&document.outline.declarations, query.to_lowercase());
    let is_wanted = |it: &&Declaration| {
        it.scope.is_none() && it.sort != Sort::Property && it.name.to_lowercase().contains(&query)
    };
    let symbol = |it: &Declaration| {
        let (container, location) = (
            it.owner.map_or("", |it| &all[it].name),
            uris.location(document, &it.span),
        );
        json!({"name": it.name, "kind": symbol_kind(it.sort), "containerName": container, "location": location})
    };
    all.iter().filter(is_wanted).map(symbol).collect()
}

fn ends(document: &Document, span: Range<usize>) -> [Position; 2] {
    [span.start, span.end].map(|it| document.tree.position(it, Columns::Utf16))
}

pub fn folds(document: &Document) -> Value {
    let mut folds = BTreeMap::new();
    for list in document
        .tree
        .root()
        .descendants()
        .filter(|it| it.kind() == Kind::List)
    {
        let [start, end] = ends(document, list.span());
        if start.line < end.line {
            folds.entry(start.line).or_insert(end.line);
        }
    }
    folds
        .into_iter()
        .map(|(start, end)| json!({"startLine": start, "endLine": end}))
        .collect()
}

fn type_of(program: &Program, mention: &Mention) -> Option<&'static str> {
    let name = mention.name.as_str();
    let is_keyword = || {
        Keyword::primitives()
            .chain(["else", "self", "super", "argc"])
            .any(|it| it == name)
    };
    Some(match (program.symbol(0, mention), mention.role) {
        (Some(Symbol::Selector(_)), _) => "property",
        (Some(Symbol::Declared(place)), _) => match program.get(place).sort {
            Sort::Define => "macro",
            Sort::Parameter => "parameter",
            Sort::Procedure | Sort::Extern => "function",
            Sort::Class => "class",
            _ => "variable",
        },
        (_, Role::File) => "string",
        (_, role) if role == Role::Keyword || is_keyword() => "keyword",
        (_, Role::Callee) => "function",
        _ => return None,
    })
}

pub fn tokens(program: &Program) -> Value {
    let document = &program.documents[0];
    let (mut data, mut last) = (Vec::new(), Position { line: 0, column: 0 });
    for token in document
        .tree
        .root()
        .descendants()
        .filter(|it| it.kind().is_token())
    {
        let name = match token.kind() {
            Kind::Comment => Some("comment"),
            Kind::Text | Kind::Said => Some("string"),
            Kind::Number | Kind::Character => Some("number"),
            Kind::Directive => Some("keyword"),
            _ => (document.outline.mentions.range(token.span()).next())
                .and_then(|it| type_of(program, it.1)),
        };
        let Some(index) = TOKEN_TYPES.iter().position(|&it| Some(it) == name) else {
            continue;
        };
        let [start, _] = ends(document, token.span());
        // The protocol's tokens do not span lines.
        for (count, text) in token
            .text()
            .replace("\r\n", "\n")
            .split(['\n', '\r'])
            .enumerate()
        {
            let (line, column) = (
                start.line + count,
                if count == 0 { start.column } else { 0 },
            );
            let shift = if line == last.line {
                column - last.column
            } else {
                column
            };
            if !text.is_empty() {
                data.extend([
                    line - last.line,
                    shift,
                    text.encode_utf16().count(),
                    index,
                    0,
                ]);
                last = Position { line, column };
            }
        }
    }
    json!({"data": data})
}
