//! Text resources, to and from numbered strings.

use std::collections::BTreeMap;
use std::fmt::Write;

use sci_format::code_page::CodePage;
use sci_format::resource::volume::MAX_PACKED_SIZE;

use crate::description::{Item, Source, Word, heading, quote_in};
use crate::error::{Converted, Errors, Result};

pub(crate) fn from_description(source: &Source) -> Converted {
    let (mut reader, mut errors) = (TextReader::default(), Errors::default());
    for item in &source.items()? {
        errors.note(match item {
            Item::Statement(words) => reader.line(words, source.code_page),
            Item::Rows(rows) => Err(rows.error("a number or a string is expected here")),
        });
    }
    errors.finish()?;
    let count = reader
        .strings
        .last_key_value()
        .map_or(0, |(index, _)| index + 1);
    let strings = (0..count).map(|index| reader.strings.remove(&index).unwrap_or_default());
    Ok(sci_format::text::write(strings).map_err(|error| source.error(error.cause))?)
}

#[derive(Default)]
struct TextReader {
    strings: BTreeMap<usize, Vec<u8>>,
    /// The string that a line without a number continues.
    current: Option<usize>,
    size: usize,
}

impl TextReader {
    fn line(&mut self, words: &[Word], code_page: CodePage) -> Result<()> {
        let (first, numbered) = (&words[0], !words[0].quoted);
        if numbered {
            self.start(first)?;
        }
        let index = self
            .current
            .ok_or_else(|| first.error("the first string needs a number before it"))?;
        for word in &words[usize::from(numbered)..] {
            let bytes = word.string(code_page)?;
            if bytes.contains(&0) {
                return Err(word.error("a string cannot hold a NUL, which would end it"));
            }
            let fitted = self.size + self.strings.len() <= MAX_PACKED_SIZE;
            self.size += bytes.len();
            self.strings.entry(index).or_default().extend(bytes);
            if fitted && self.size + self.strings.len() > MAX_PACKED_SIZE {
                let message = format!(
                    "here the text passes the {MAX_PACKED_SIZE} bytes that a resource holds"
                );
                return Err(word
                    .error(message)
                    .with_help("move some strings to another text"));
            }
        }
        Ok(())
    }

    fn start(&mut self, word: &Word) -> Result<()> {
        // Whatever goes wrong, the lines that continue this one draw no second complaint.
        self.current = Some(MAX_PACKED_SIZE);
        let index = word
            .text
            .parse()
            .ok()
            .filter(|&index| index < MAX_PACKED_SIZE);
        let index = index.ok_or_else(|| {
            word.error(format!(
                "a string's number is expected, not `{}`",
                word.text
            ))
            .with_help("a line looks like this: 0 \"The door is locked.\"")
        })?;
        self.current = Some(index);
        match self.strings.insert(index, Vec::new()) {
            Some(_) => Err(word.error(format!("there already is a string {index}"))),
            None => Ok(()),
        }
    }
}

pub(crate) fn describe(data: &[u8], code_page: CodePage) -> String {
    let mut text = heading();
    for (index, string) in sci_format::text::strings(data).enumerate() {
        _ = writeln!(text, "{index} {}", quote_in(string, code_page));
    }
    text
}
