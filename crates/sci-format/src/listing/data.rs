//! The parts of a listing that are not code: exports, objects, variables and literals.

use std::fmt::{self, Write};

use super::Listing;
use crate::bytes::Reader;
use crate::code_page::CodePage;
use crate::debug_info::Routine;
use crate::opcode::VariableKind;
use crate::script::{BlockKind, NO_CLASS, Object};
use crate::selectors::{INFO, SPECIES, SUPER_CLASS};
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

impl Listing<'_> {
    /// What is at an address: a routine's or an object's name, or a literal.
    pub fn describe(&self, address: u16) -> Option<String> {
        let block = self.script.block_at(address)?;
        match block.kind {
            BlockKind::Code => self.routine_at(address).map(|routine| routine.name.clone()),
            BlockKind::Class | BlockKind::Instance => self
                .script
                .object_at(address)
                .map(|object| self.object_name(object)),
            kind => self.literal(
                kind,
                &mut Reader::at(&self.data[..block.body.end], address.into()),
            ),
        }
    }

    fn literal(&self, kind: BlockKind, reader: &mut Reader) -> Option<String> {
        let mut text = String::new();
        match kind {
            BlockKind::Strings => {
                write_quoted_in(&mut text, reader.c_string().ok()?, self.names.code_page()).ok()?
            }
            BlockKind::Saids => {
                text = format!(
                    "'{}'",
                    said::to_text(&said::read(reader).ok()?, &self.names.words)
                )
            }
            _ => return None,
        }
        Some(text)
    }

    pub(super) fn write_exports(&self, out: &mut String) -> fmt::Result {
        heading(out, "Exports", !self.script.exports.is_empty())?;
        for (slot, &address) in self
            .script
            .exports
            .iter()
            .enumerate()
            .filter(|export| *export.1 != 0)
        {
            writeln!(
                out,
                "    {slot:>4}  {address:04x}  {}",
                self.describe(address).unwrap_or_else(|| "(nothing)".into())
            )?;
        }
        Ok(())
    }

    pub(super) fn write_objects(&self, out: &mut String) -> fmt::Result {
        heading(out, "Objects", !self.script.objects.is_empty())?;
        self.script
            .objects
            .iter()
            .try_for_each(|object| self.write_object(out, object))
    }

    fn write_object(&self, out: &mut String, object: &Object) -> fmt::Result {
        let parent = Some(object.superclass()).filter(|&class| class != NO_CLASS);
        let parent = parent
            .map(|class| format!(" of {}", self.names.class(class)))
            .unwrap_or_default();
        writeln!(
            out,
            "\n{} {}{parent}",
            if object.is_class { "class" } else { "instance" },
            self.object_name(object)
        )?;
        let selectors = self.properties(object);
        for (index, &value) in object.values.iter().enumerate() {
            let address = object.address + 2 * index as u16;
            let selector = selectors.get(index).copied();
            let value = match selector {
                Some(SPECIES | SUPER_CLASS) if value != NO_CLASS => {
                    format!("{value} ; {}", self.names.class(value))
                }
                Some(INFO) => format!("${value:04x}"),
                _ => self.word(address, value),
            };
            let name = selector.map_or_else(
                || format!("property{index}"),
                |selector| self.names.selector(selector),
            );
            writeln!(out, "    {address:04x}  {name:<18} {value}")?;
        }
        for method in &object.methods {
            writeln!(
                out,
                "    method {:<17} ${:04x}",
                self.names.selector(method.selector),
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
        let Some(block) = self.script.locals.clone() else {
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
        let values = Reader::at(self.data, block.start)
            .words(block.len() / 2)
            .unwrap_or_default();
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
            let address = block.start as u16 + 2 * index;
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

    pub(super) fn write_literals(
        &self,
        out: &mut String,
        title: &str,
        kind: BlockKind,
    ) -> fmt::Result {
        heading(out, title, self.script.blocks_of(kind).next().is_some())?;
        for block in self.script.blocks_of(kind) {
            let mut reader = Reader::at(&self.data[..block.end], block.start);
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
        heading(out, "Synonyms", !self.script.synonyms.is_empty())?;
        let word = |group: u16| said::to_text(&[said::Token::Word(group)], &self.names.words);
        self.script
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
