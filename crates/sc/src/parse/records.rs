//! The forms of `classdef` and `selector`, which are ordinary source.

use sci_format::module::{Layout, NO_CLASS};

use super::variables::MAX_VARIABLE_WORDS;
use super::{Cursor, Item, Parsed, Parser, Value};
use crate::diagnostic::Problem;
use crate::names::Name;
use crate::records::{ClassRecord, FORMAT_VERSION, MAX_CLASS, MAX_SELECTOR, ScriptRecord};

/// Header words that Sierra's later compiler lists as properties, and that SCI0 objects lack.
const LATER_HEADER_WORDS: [&str; 7] = [
    "-objID-",
    "-size-",
    "-propDict-",
    "-methDict-",
    "-classScript-",
    "-script-",
    "-super-",
];

impl Parser<'_> {
    /// (selectors {name number}*)
    pub(super) fn selector_records(&mut self, mut items: Cursor) -> Parsed {
        while !items.is_empty() {
            let (name, pos) = self.name(&mut items, "a selector")?;
            let number = self.number(&mut items, "a selector's number", MAX_SELECTOR)?;
            self.outline
                .records
                .selectors
                .push((name, number, Some(pos)));
        }
        Ok(())
    }

    fn key(&self, items: &mut Cursor, key: &str) -> Parsed {
        let item = items.expect(key)?;
        let found = item
            .kind
            .name()
            .is_some_and(|name| self.session.text(name) == key);
        found
            .then_some(())
            .ok_or_else(|| item.unexpected(self.session, &format!("`{key}`")))
    }

    fn keyed_number(&self, items: &mut Cursor, key: &str, most: u16) -> Parsed<u16> {
        self.key(items, key)?;
        self.number(items, key, most)
    }

    fn file(&mut self, items: &mut Cursor) -> Parsed<String> {
        self.key(items, "file#")?;
        let item = items.expect("a file's name")?;
        match self.value(item)? {
            Value::Text(bytes) => Ok(String::from_utf8_lossy(&bytes).into_owned()),
            _ => Err(item.unexpected(self.session, "a file's name in quotes")),
        }
    }

    /// The word that heads a list, and the rest of it.
    fn section<'t>(&self, list: Item<'t>) -> Parsed<(&str, Cursor<'t>)> {
        let mut items = list.inside;
        if !list.is_list() {
            return Err(list.unexpected(self.session, "a list"));
        }
        Ok((self.session.text(self.name(&mut items, "a word")?.0), items))
    }

    /// (classdef name script# n class# n super# n file# "name" (properties ...) (methods ...))
    pub(super) fn class_record(&mut self, mut items: Cursor) -> Parsed {
        let (name, pos) = self.name(&mut items, "the class's name")?;
        let mut record = ClassRecord {
            name,
            pos: Some(pos),
            script: self.keyed_number(&mut items, "script#", u16::MAX)?,
            number: self.keyed_number(&mut items, "class#", MAX_CLASS)?,
            superclass: Some(self.keyed_number(&mut items, "super#", NO_CLASS)?)
                .filter(|&number| number != NO_CLASS),
            file: self.file(&mut items)?,
            properties: Vec::new(),
            is_whole_layout: false,
            methods: Vec::new(),
        };
        let mut properties = Vec::new();
        for list in items.items() {
            match self.section(list)? {
                ("methods", items) => record.methods = self.selector_names(items)?,
                (kind @ ("properties" | "layout"), items) => {
                    record.is_whole_layout = kind == "layout";
                    self.properties(items, &mut properties)?;
                }
                _ => return Err(list.unexpected(self.session, "`properties` or `methods`")),
            }
        }
        if self.session.profile().scripts.layout != Layout::Split {
            properties.retain(|it| !LATER_HEADER_WORDS.contains(&self.session.text(it.name)));
        }
        record.properties = properties
            .into_iter()
            .map(|property| (property.name, property.value))
            .collect();
        self.outline.records.classes.push(record);
        Ok(())
    }

    /// The forms that only `sc` itself writes.
    pub(super) fn other_record(&mut self, head: Item, mut items: Cursor) -> Parsed {
        match head.kind.name().map(|name| self.session.text(name)) {
            Some("format#") => match self.number(&mut items, "a version", u16::MAX)? {
                ..=FORMAT_VERSION => Ok(()),
                version => Err(Problem::error(
                    head.pos,
                    format!(
                        "this file has format {version}, from a newer sc; this one reads {FORMAT_VERSION}"
                    ),
                )),
            },
            Some("retired-classes") => {
                let retired = self.numbered_names(items, MAX_CLASS)?;
                self.outline.records.retired.extend(retired);
                Ok(())
            }
            Some("scriptdef") => self.script_record(items),
            _ => Err(self.unknown_form(head)),
        }
    }

    fn numbered_names(&self, mut items: Cursor, most: u16) -> Parsed<Vec<(Name, u16)>> {
        let mut pairs = Vec::new();
        while !items.is_empty() {
            pairs.push((
                self.name(&mut items, "a name")?.0,
                self.number(&mut items, "a number", most)?,
            ));
        }
        Ok(pairs)
    }

    /// (scriptdef n file# "name" globals# n section*)
    fn script_record(&mut self, mut items: Cursor) -> Parsed {
        let mut record = ScriptRecord {
            number: self.number(&mut items, "a script's number", u16::MAX)?,
            file: self.file(&mut items)?,
            globals: self.keyed_number(&mut items, "globals#", MAX_VARIABLE_WORDS)?,
            ..ScriptRecord::default()
        };
        for list in items.items() {
            match self.section(list)? {
                ("bases", items) => {
                    record.bases = items
                        .items()
                        .map(|item| self.constant(item))
                        .collect::<Parsed<_>>()?
                }
                ("exports", items) => record.exports = self.numbered_names(items, u16::MAX)?,
                ("locals", items) => {
                    record.locals = self.numbered_names(items, MAX_VARIABLE_WORDS)?
                }
                ("room", mut items) => {
                    record.room = Some(self.number(&mut items, "a count", MAX_VARIABLE_WORDS)?)
                }
                ("initial", mut items) => {
                    while !items.is_empty() {
                        let index =
                            self.number(&mut items, "a global's number", MAX_VARIABLE_WORDS - 1)?;
                        record
                            .initial
                            .push((index, self.value(items.expect("a value")?)?));
                    }
                }
                _ => return Err(list.unexpected(self.session, "a part of a `scriptdef`")),
            }
        }
        self.outline.records.scripts.push(record);
        Ok(())
    }
}
