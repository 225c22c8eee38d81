//! The parts of a listing that are not code: exports, objects, variables and literals.

use std::fmt::{self, Write};

use super::Listing;
use crate::bytes::Reader;
use crate::code_page::CodePage;
use crate::debug_info::Routine;
use crate::module::{Datum, Export, Layout, NO_CLASS, Object};
use crate::opcode::VariableKind;
use crate::vocab::said;

/// Writes a string literal that the compiler reads back as exactly these bytes.
pub fn write_quoted(out: &mut impl Write, text: &[u8]) -> fmt::Result {
    quote(out, text, |_| None)
}

/// As [`write_quoted`], for a reader: letters outside ASCII are shown as themselves.
pub fn write_quoted_in(out: &mut impl Write, text: &[u8], code_page: CodePage) -> fmt::Result {
    quote(out, text, |byte| code_page.visible(byte))
}

fn quote(out: &mut impl Write, text: &[u8], shown: impl Fn(u8) -> Option<char>) -> fmt::Result {
    out.write_char('"')?;
    for (index, &byte) in text.iter().enumerate() {
        match byte {
            b' ' if index > 0 && text[index - 1] == b' ' => out.write_char('_')?,
            b'"' | b'\\' | b'_' => write!(out, "\\{}", char::from(byte))?,
            b'\n' => out.write_str("\\n")?,
            b' '..=b'~' => out.write_char(byte.into())?,
            _ => match shown(byte) {
                Some(character) => out.write_char(character)?,
                None => write!(out, "\\{byte:02x}")?,
            },
        }
    }
    out.write_char('"')
}

#[derive(Clone, Copy)]
pub(super) enum Literal {
    String,
    Said,
}

impl Listing<'_> {
    /// What is at a data address: an object's name or a literal, or a routine's name where code
    /// and data lie together.
    pub fn describe(&self, address: u16) -> Option<String> {
        match self.module.datum_at(address) {
            Some(Datum::Object(object)) => Some(self.object_name(object)),
            Some(Datum::String(text)) => self.quoted(text),
            Some(Datum::Said(bytes)) => self.literal(Literal::Said, &mut Reader::new(bytes)),
            None if self.module.format.layout == Layout::Split => None,
            None => self.describe_code(address),
        }
    }

    pub(super) fn describe_code(&self, address: u16) -> Option<String> {
        let routine = self
            .routine_at(address)
            .filter(|_| self.module.is_code(address));
        routine.map(|routine| routine.name.clone())
    }

    fn quoted(&self, text: &[u8]) -> Option<String> {
        let mut out = String::new();
        write_quoted_in(&mut out, text, self.names.code_page()).ok()?;
        Some(out)
    }

    fn literal(&self, kind: Literal, reader: &mut Reader) -> Option<String> {
        match kind {
            Literal::String => self.quoted(reader.c_string().ok()?),
            Literal::Said => {
                let words = said::to_text(&said::read(reader).ok()?, &self.names.words);
                Some(format!("'{words}'"))
            }
        }
    }

    pub(super) fn write_exports(&self, out: &mut String) -> fmt::Result {
        heading(out, "Exports", !self.module.exports.is_empty())?;
        for (slot, &export) in self.module.exports.iter().enumerate() {
            let (address, name) = match export {
                Export::Gap => continue,
                Export::Routine(address) => (address, self.describe_code(address)),
                Export::Data(address) => (address, self.describe(address)),
            };
            let name = name.unwrap_or_else(|| "(nothing)".into());
            writeln!(out, "    {slot:>4}  {address:04x}  {name}")?;
        }
        Ok(())
    }

    pub(super) fn write_objects(&self, out: &mut String) -> fmt::Result {
        heading(out, "Objects", !self.module.objects.is_empty())?;
        self.module
            .objects
            .iter()
            .try_for_each(|object| self.write_object(out, object))
    }

    fn write_object(&self, out: &mut String, object: &Object) -> fmt::Result {
        let parent = Some(object.superclass).filter(|&class| class != NO_CLASS);
        let parent = parent
            .map(|class| format!(" of {}", self.names.class(class)))
            .unwrap_or_default();
        writeln!(
            out,
            "\n{} {}{parent}",
            if object.is_class { "class" } else { "instance" },
            self.object_name(object)
        )?;
        let (selectors, fields) = (self.properties(object), self.module.format.object_fields());
        for (index, &value) in object.values.iter().enumerate() {
            let address = object.address + 2 * index as u16;
            let selector = selectors.get(index).copied();
            let value = match selector.map(|_| index) {
                Some(index)
                    if [fields.class_number, fields.superclass].contains(&index)
                        && value != NO_CLASS =>
                {
                    format!("{value} ; {}", self.names.class(value))
                }
                Some(index)
                    if index <= fields.info
                        && index != fields.class_number
                        && index != fields.superclass =>
                {
                    format!("${value:04x}")
                }
                _ => self.word(address, value),
            };
            let name = selector.map_or_else(
                || format!("property{index}"),
                |selector| self.selector(selector),
            );
            writeln!(out, "    {address:04x}  {name:<18} {value}")?;
        }
        for method in &object.methods {
            writeln!(
                out,
                "    method {:<17} ${:04x}",
                self.selector(method.selector),
                method.address
            )?;
        }
        Ok(())
    }

    fn word(&self, address: u16, value: u16) -> String {
        match self.relocated.contains(&address) {
            true => format!(
                "${value:04x} ; {}",
                self.describe(value).unwrap_or_default()
            ),
            false => (value as i16).to_string(),
        }
    }

    /// A run of zeros within one array, or without names, takes one row.
    pub(super) fn write_variables(&self, out: &mut String) -> fmt::Result {
        let Some(block) = self.module.variables.clone() else {
            return Ok(());
        };
        heading(
            out,
            if self.number == 0 {
                "Globals"
            } else {
                "Locals"
            },
            true,
        )?;
        let values = self.module.initial_values();
        let named = self.debug.map(|debug| {
            if self.number == 0 {
                &debug.globals
            } else {
                &debug.locals
            }
        });
        let starts: std::collections::BTreeSet<u16> = named
            .into_iter()
            .flatten()
            .flat_map(|variable| {
                [
                    variable.index,
                    variable.index.saturating_add(variable.length),
                ]
            })
            .collect();
        let variables: Vec<(u16, u16)> = (0..).zip(values).collect();
        for run in variables.chunk_by(|a, b| a.1 == 0 && b.1 == 0 && !starts.contains(&b.0)) {
            let (index, value) = run[0];
            let address = (block.start + 2 * usize::from(index)) as u16;
            let name = self.variable(&Routine::default(), VariableKind::Local, index);
            let count = if run.len() > 1 {
                format!(" ({} words)", run.len())
            } else {
                String::new()
            };
            writeln!(
                out,
                "    {address:04x}  {index:>4}  {name:<18} {}{count}",
                self.word(address, value)
            )?;
        }
        Ok(())
    }

    pub(super) fn write_literals(&self, out: &mut String, kind: Literal) -> fmt::Result {
        let (title, ranges) = match kind {
            Literal::String => ("Strings", &self.module.strings),
            Literal::Said => ("Word-strings", &self.module.saids),
        };
        heading(out, title, !ranges.is_empty())?;
        for range in ranges {
            let mut reader = Reader::at(&self.module.data()[..range.end], range.start);
            // A last lone byte pads the block to an even size.
            while reader.remaining() > 1 {
                let address = reader.position();
                let Some(text) = self.literal(kind, &mut reader) else {
                    break;
                };
                writeln!(out, "    {address:04x}  {text}")?;
            }
        }
        Ok(())
    }

    pub(super) fn write_synonyms(&self, out: &mut String) -> fmt::Result {
        heading(out, "Synonyms", !self.module.synonyms.is_empty())?;
        let word = |group: u16| said::to_text(&[said::Token::Word(group)], &self.names.words);
        self.module
            .synonyms
            .iter()
            .try_for_each(|&(synonym, main)| {
                writeln!(out, "    {} means {}", word(synonym), word(main))
            })
    }
}

pub(super) fn heading(out: &mut String, title: &str, has_contents: bool) -> fmt::Result {
    if has_contents {
        writeln!(out, "\n== {title} ==")
    } else {
        Ok(())
    }
}
