//! The statements of `vocab.txt`, one a line.

use sci_format::code_page::CodePage;
use sci_format::vocab::WordClass;
use sci_format::vocab::suffixes::Suffix;

use super::groups::{self, Group};
use super::line::{Line, Result};
use super::rules::{self, WrittenRule};
use super::{Problem, VERSION};

#[derive(Default)]
pub struct Source {
    pub includes_english: bool,
    pub groups: Vec<Group>,
    pub rules: Vec<WrittenRule>,
    pub suffixes: Vec<Suffix>,
    /// The rest of a file from a later release would only give misleading complaints.
    too_new: bool,
}

impl Source {
    /// A line with a mistake adds a problem and is left out.
    pub fn read(text: &str, code_page: CodePage, problems: &mut Vec<Problem>) -> Self {
        let text = text.trim_start_matches('\u{feff}').trim_end_matches('\x1a');
        let mut source = Self::default();
        for (index, text) in text.replace("\r\n", "\n").split(['\n', '\r']).enumerate() {
            let mut line = Line::new(text, index + 1, code_page);
            if !line.is_done() && !source.too_new {
                problems.extend(source.statement(&mut line).err());
            }
        }
        source
    }

    fn statement(&mut self, line: &mut Line) -> Result<()> {
        if line.skip_keyword("vocabulary") {
            self.version(line)?;
        } else if line.skip_keyword("include") {
            if !line.skip_keyword("english") {
                return Err(line.expected("`english`, the bundled word list"));
            }
            self.includes_english = true;
        } else if line.skip_keyword("rule") {
            self.rules.push(rules::read(line)?);
        } else if line.skip_keyword("suffix") {
            self.suffixes.push(suffix(line)?);
        } else {
            self.groups.push(groups::read(line)?);
        }
        line.finish()
    }

    fn version(&mut self, line: &mut Line) -> Result<()> {
        let place = line.place();
        let version = line.number("a version", u16::MAX)?;
        self.too_new = version > VERSION;
        if self.too_new {
            return Err(place.problem(format!(
                "this file is of version {version}, and this release reads up to version {VERSION}"
            )));
        }
        Ok(())
    }
}

/// suffix = ending classes "=" ending classes
fn suffix(line: &mut Line) -> Result<Suffix> {
    let (typed_ending, typed_class) = suffix_half(line)?;
    line.expect('=')?;
    let (stem_ending, stem_class) = suffix_half(line)?;
    Ok(Suffix {
        typed_ending,
        typed_class,
        stem_ending,
        stem_class,
    })
}

fn suffix_half(line: &mut Line) -> Result<(Vec<u8>, WordClass)> {
    let place = line.place();
    let pattern = match line.quoted()? {
        Some(bytes) => bytes,
        None => line.lower_case("an ending")?,
    };
    match pattern.strip_prefix(b"*") {
        Some(ending) if !ending.contains(&0) => Ok((ending.to_vec(), line.classes()?)),
        _ => Err(place.problem("an ending is a `*` for the stem, then letters: `*ies`")),
    }
}
