//! Shows a diagnostic to a person, or to an editor.

use std::ops::Range;

use codespan_reporting::diagnostic as codespan;
use codespan_reporting::files::{Error, Files};
use codespan_reporting::term::{self, Chars, Config, DisplayStyle};
use plain_text::{Printable, is_unprintable, printable};
use serde_json::{Value, json};

use super::{Diagnostic, Label, Severity};
use crate::SourceFile;

/// A longer line is generated or damaged, and quoting it would bury the message.
const LONGEST_QUOTED_LINE: usize = 600;

/// The files of one diagnostic, each known by the index of its first label.
struct LabelFiles<'a>(&'a [Label]);

impl LabelFiles<'_> {
    fn file(&self, id: usize) -> &SourceFile {
        &self.0[id].file
    }
}

impl<'a> Files<'a> for LabelFiles<'_> {
    type FileId = usize;
    type Name = std::path::Display<'a>;
    type Source = &'a str;

    fn name(&'a self, id: usize) -> Result<Self::Name, Error> {
        Ok(self.file(id).path.display())
    }

    fn source(&'a self, id: usize) -> Result<&'a str, Error> {
        Ok(&self.file(id).text)
    }

    fn line_index(&'a self, id: usize, offset: usize) -> Result<usize, Error> {
        Ok(self.file(id).line_of(offset) - 1)
    }

    fn column_number(&'a self, id: usize, _: usize, offset: usize) -> Result<usize, Error> {
        Ok(self.file(id).column_of(offset))
    }

    fn line_range(&'a self, id: usize, index: usize) -> Result<Range<usize>, Error> {
        let file = self.file(id);
        let start = |index: usize| {
            file.line_starts()
                .get(index)
                .map_or(file.text.len(), |&at| at as usize)
        };
        Ok(start(index)..start(index + 1))
    }
}

impl Diagnostic {
    pub fn to_text(&self, colour: bool) -> String {
        let report = match self.code() {
            None => codespan::Diagnostic::error(),
            Some(name) => codespan::Diagnostic::warning().with_code(name),
        };
        let labels = self.labels.iter().enumerate().map(|(index, label)| {
            let file = self
                .labels
                .iter()
                .position(|other| other.file.path == label.file.path);
            let style = if index == 0 {
                codespan::LabelStyle::Primary
            } else {
                codespan::LabelStyle::Secondary
            };
            codespan::Label::new(style, file.unwrap_or(index), label.range.clone())
                .with_message(&label.message)
        });
        let report = report
            .with_message(&self.message)
            .with_labels(labels.collect())
            .with_notes(self.notes.clone());
        let too_long = |label: &Label| {
            label.file.line(label.file.line_of(label.range.start)).len() > LONGEST_QUOTED_LINE
        };
        let display_style = if self.labels.iter().any(too_long) {
            DisplayStyle::Medium
        } else {
            DisplayStyle::Rich
        };
        let config = Config {
            chars: Chars::ascii(),
            display_style,
            ..Config::default()
        };
        match emit(&config, &LabelFiles(&self.labels), &report, colour) {
            Ok(text) => String::from_utf8_lossy(&text).into_owned(),
            Err(_) => format!("{}\n", printable(&self.message)),
        }
    }

    /// One line, without its end.
    pub fn to_json(&self) -> String {
        let severity = match self.severity {
            Severity::Error => "error",
            Severity::Warning(_) => "warning",
        };
        let mut object = self.labels.first().map_or_else(|| json!({}), place);
        object["version"] = 1.into();
        object["severity"] = severity.into();
        object["code"] = self.code().into();
        object["message"] = self.message.as_str().into();
        object["related"] = self.labels.iter().skip(1).map(place).collect();
        object["notes"] = self.notes.clone().into();
        let mut line = String::new();
        for character in object.to_string().chars() {
            match is_unprintable(character) {
                true => line += &format!("\\u{:04x}", u32::from(character)),
                false => line.push(character),
            }
        }
        line
    }
}

type Report = codespan::Diagnostic<usize>;

#[cfg(feature = "colour")]
fn emit(
    config: &Config,
    files: &LabelFiles,
    report: &Report,
    colour: bool,
) -> Result<Vec<u8>, Error> {
    use term::termcolor::Buffer;
    let mut buffer = if colour {
        Buffer::ansi()
    } else {
        Buffer::no_color()
    };
    term::emit_to_write_style(&mut Printable(&mut buffer), config, files, report)?;
    Ok(buffer.into_inner())
}

#[cfg(not(feature = "colour"))]
fn emit(config: &Config, files: &LabelFiles, report: &Report, _: bool) -> Result<Vec<u8>, Error> {
    let mut text = Vec::new();
    term::emit_to_io_write(&mut Printable(&mut text), config, files, report)?;
    Ok(text)
}

fn place(
    Label {
        file,
        range,
        message,
    }: &Label,
) -> Value {
    json!({
        "file": file.path.to_string_lossy(),
        "line": file.line_of(range.start),
        "column": file.column_of(range.start),
        "end_line": file.line_of(range.end),
        "end_column": file.column_of(range.end),
        "message": message,
    })
}
