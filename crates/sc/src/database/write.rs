//! The text of `classdef` and `selector`.

use std::fmt::{self, Display, Formatter};

use sci_format::script::NO_CLASS;

use super::{ClassRecord, FORMAT_VERSION, Records, ScriptRecord, is_library_file};
use crate::names::Name;
use crate::parse::Value;
use crate::session::Session;

pub const HEADING: &str = "; Written by sc";

pub fn selector_text(session: &Session, records: &Records) -> String {
    let rows = records
        .selectors
        .iter()
        .map(|&(name, number, _)| format!("\t{:<20} {number}\n", session.text(name)));
    format!("(selectors\n{})\n", rows.collect::<String>())
}

pub fn classdef_text(session: &Session, records: &Records) -> String {
    ClassDef { session, records }.to_string()
}

/// `None` if the game uses no library script.
pub fn library_text(session: &Session, records: &Records) -> Option<String> {
    let classes = records
        .classes
        .iter()
        .filter(|it| is_library_file(&it.file));
    let scripts = records
        .scripts
        .iter()
        .filter(|it| is_library_file(&it.file));
    let library = Records {
        classes: classes.cloned().collect(),
        scripts: scripts.cloned().collect(),
        ..Records::default()
    };
    (!library.scripts.is_empty()).then(|| classdef_text(session, &library))
}

struct ClassDef<'a> {
    session: &'a Session<'a>,
    records: &'a Records,
}

impl Display for ClassDef<'_> {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        writeln!(
            out,
            "{HEADING}, and read by it when scripts are compiled apart.\n(format# {FORMAT_VERSION})\n"
        )?;
        self.records
            .classes
            .iter()
            .try_for_each(|class| self.class(out, class))?;
        if !self.records.retired.is_empty() {
            self.numbered_names(out, "(retired-classes", &self.records.retired)?;
            writeln!(out, "\n")?;
        }
        self.records
            .scripts
            .iter()
            .try_for_each(|script| self.script(out, script))
    }
}

impl ClassDef<'_> {
    fn class(&self, out: &mut Formatter, class: &ClassRecord) -> fmt::Result {
        writeln!(out, "(classdef {}", self.session.text(class.name))?;
        writeln!(out, "\tscript# {}\n\tclass# {}", class.script, class.number)?;
        writeln!(
            out,
            "\tsuper# {}\n\tfile# {}",
            class.superclass.unwrap_or(NO_CLASS),
            Quoted(class.file.as_bytes())
        )?;
        writeln!(
            out,
            "\n\t({}",
            if class.is_whole_layout {
                "layout"
            } else {
                "properties"
            }
        )?;
        for (name, value) in &class.properties {
            writeln!(
                out,
                "\t\t{} {}",
                self.session.text(*name),
                self.value(value)
            )?;
        }
        writeln!(out, "\t)\n\n\t(methods")?;
        class
            .methods
            .iter()
            .try_for_each(|&method| writeln!(out, "\t\t{}", self.session.text(method)))?;
        writeln!(out, "\t)\n)\n\n")
    }

    fn script(&self, out: &mut Formatter, script: &ScriptRecord) -> fmt::Result {
        write!(
            out,
            "(scriptdef {} file# {} globals# {}",
            script.number,
            Quoted(script.file.as_bytes()),
            script.globals
        )?;
        if !script.bases.is_empty() {
            out.write_str(" (bases")?;
            script
                .bases
                .iter()
                .try_for_each(|base| write!(out, " {base}"))?;
            out.write_str(")")?;
        }
        self.numbered_names(out, " (exports", &script.exports)?;
        if !script.initial.is_empty() {
            out.write_str(" (initial")?;
            script
                .initial
                .iter()
                .try_for_each(|(index, value)| write!(out, " {index} {}", self.value(value)))?;
            out.write_str(")")?;
        }
        script
            .room
            .iter()
            .try_for_each(|room| write!(out, " (room {room})"))?;
        self.numbered_names(out, "\n\t(locals", &script.locals)?;
        out.write_str(")\n")
    }

    fn numbered_names(
        &self,
        out: &mut Formatter,
        head: &str,
        pairs: &[(Name, u16)],
    ) -> fmt::Result {
        if pairs.is_empty() {
            return Ok(());
        }
        out.write_str(head)?;
        pairs
            .iter()
            .try_for_each(|&(name, number)| write!(out, " {} {number}", self.session.text(name)))?;
        out.write_str(")")
    }

    fn value(&self, value: &Value) -> String {
        match value {
            Value::Number(number) => (*number as i16).to_string(),
            Value::Selector(name) => format!("#{}", self.session.text(*name)),
            Value::Text(bytes) => Quoted(bytes).to_string(),
            Value::Said(text) => format!("'{text}'"),
        }
    }
}

/// A string literal that reads back as exactly these bytes.
struct Quoted<'a>(&'a [u8]);

impl Display for Quoted<'_> {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        sci_format::listing::write_quoted(out, self.0)
    }
}
