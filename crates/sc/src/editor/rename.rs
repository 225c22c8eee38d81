//! Renaming, which is refused where it could change what the game does.

use std::collections::BTreeMap;

use sci_format::profile::Fixed;
use sci_format::{kernel, selectors};
use serde_json::{Value, json};

use super::document::{Mention, Role};
use super::program::{Program, Symbol};
use super::protocol::range;
use super::{Server, is_bundled};
use crate::Diagnostic;
use crate::names::Keyword;
use crate::read::is_name;

/// Names with a meaning that nothing declares.
const BUILT_IN: [&str; 6] = ["self", "super", "argc", "scriptNumber", "TRUE", "FALSE"];

impl Server<'_> {
    pub(super) fn rename(
        &mut self,
        program: &Program,
        at: usize,
        new: &str,
    ) -> Result<Value, String> {
        let mention = program.documents[0].mention_at(at);
        let found = mention.and_then(|it| Some((it, program.symbol(0, it)?)));
        let (mention, symbol) = found.ok_or("there is nothing to rename here")?;
        let mut by_file: BTreeMap<usize, Vec<&Mention>> = BTreeMap::new();
        for (file, mention) in program.references(mention) {
            by_file.entry(file).or_default().push(mention);
        }
        let old = &mention.name;
        if by_file
            .keys()
            .any(|&it| is_bundled(&program.documents[it].path))
        {
            return Err(format!("`{old}` belongs to the bundled library"));
        }
        if matches!(symbol, Symbol::Selector(_)) && is_fixed(old) {
            return Err(format!("the interpreter relies on the selector `{old}`"));
        }
        if let Some(studio) = program.documents.iter().find(|it| it.is_studio) {
            return Err(format!(
                "{} is in SCI Studio's syntax; `sc --convert` rewrites it",
                studio.path.display()
            ));
        }
        if new != old {
            ensure_free(program, &symbol, new)?;
            self.ensure_builds(program, &by_file, new)?;
        }
        let edits = by_file.iter().map(|(&file, mentions)| {
            let document = &program.documents[file];
            let edits = mentions
                .iter()
                .map(|it| json!({"range": range(document, &it.span), "newText": new}));
            (self.uris.uri(&document.path), edits.collect::<Value>())
        });
        Ok(json!({"changes": edits.collect::<Value>()}))
    }

    /// A define can carry a name into a routine, which only the compiler sees.
    fn ensure_builds(
        &mut self,
        program: &Program,
        by_file: &BTreeMap<usize, Vec<&Mention>>,
        new: &str,
    ) -> Result<(), String> {
        let game = self.workspace.game_of(&program.documents[0].path);
        let mut renamed = self.workspace.files.clone();
        for (&file, mentions) in by_file {
            let (document, mut bytes, mut done) = (&program.documents[file], Vec::new(), 0);
            for Mention { name, span, .. } in mentions {
                let spelling = &document.bytes[span.clone()];
                bytes.extend(&document.bytes[done..span.start]);
                match spelling {
                    _ if spelling.len() <= name.len() => bytes.extend(new.bytes()),
                    [0, ..] => bytes.extend(new.encode_utf16().flat_map(u16::to_be_bytes)),
                    _ => bytes.extend(new.encode_utf16().flat_map(u16::to_le_bytes)),
                }
                done = span.end;
            }
            bytes.extend(&document.bytes[done..]);
            renamed.buffers.insert(document.path.clone(), bytes);
        }
        let [before, after] = [&self.workspace.files, &renamed].map(|files| {
            let all = self.workspace.check(&game, files).into_iter();
            all.filter(Diagnostic::is_error)
                .map(|it| it.message)
                .collect::<Vec<_>>()
        });
        match after
            .iter()
            .find(|it| after.len() > before.len() && !before.contains(it))
        {
            Some(error) => Err(format!("the game would not build: {error}")),
            None => Ok(()),
        }
    }
}

/// Whether the interpreter of any generation uses the selector.
fn is_fixed(name: &str) -> bool {
    selectors::NAMES.contains(&name) || Fixed::all().any(|it| it.name() == name)
}

fn ensure_free(program: &Program, symbol: &Symbol, new: &str) -> Result<(), String> {
    if !is_name(new) || new.contains('=') {
        return Err(format!("`{new}` is not a name"));
    }
    if BUILT_IN.contains(&new)
        || Keyword::primitives().any(|it| it == new)
        || kernel::number(new).is_some()
    {
        return Err(format!("`{new}` has a meaning in the language"));
    }
    if matches!(symbol, Symbol::Selector(_)) && is_fixed(new) {
        return Err(format!("the interpreter relies on the selector `{new}`"));
    }
    let scope = match symbol {
        Symbol::Declared(place) => program.get(*place).scope.as_ref().map(|it| (place.0, it)),
        Symbol::Selector(_) => None,
    };
    let clashes = |(file, it): &(usize, &Mention)| match scope {
        _ if it.name != new || it.role == Role::File => false,
        None => true,
        Some((own, scope)) => own == *file && scope.contains(&it.span.start),
    };
    let hiding_define = scope.and_then(|(file, scope)| program.value(file, scope.start, new));
    let hiding_define =
        hiding_define.filter(|&it| program.get(it).sort == super::document::Sort::Define);
    match program
        .mentions()
        .find(clashes)
        .map(|it| it.0)
        .or(hiding_define.map(|it| it.0))
    {
        Some(file) => Err(format!(
            "`{new}` is already used in {}",
            program.documents[file].path.display()
        )),
        None => Ok(()),
    }
}
