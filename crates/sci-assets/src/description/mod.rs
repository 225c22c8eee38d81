//! The syntax that all descriptions share: statements of words, and rows of pixels.

mod arguments;
mod legend;
mod lines;
mod rows;
mod strings;

use std::cell::{OnceCell, RefCell};
use std::path::{Path, PathBuf};

use sci_format::code_page::CodePage;
use sci_format::files::FileSource;
use sci_format::profile::{Profile, Target};

pub(crate) use arguments::Arguments;
pub(crate) use legend::Legend;
pub(crate) use lines::Word;
pub(crate) use rows::Rows;
pub(crate) use strings::{quote, quote_in};

use crate::error::{AssetError, Converted, Errors, Result};
use crate::files;
use crate::image::Image;

/// The version of the text forms that this release writes, and the newest that it reads.
pub(crate) const VERSION: i32 = 1;

pub(crate) enum Item {
    /// Never empty.
    Statement(Vec<Word>),
    Rows(Rows),
}

/// The file that an asset is built from, and the way to the files that it names.
pub(crate) struct Source<'a> {
    pub path: &'a Path,
    pub files: &'a dyn FileSource,
    pub code_page: CodePage,
    pub profile: Profile,
    /// The other files that have been read.
    pub named: RefCell<Vec<PathBuf>>,
    /// Where bytes that are not Unicode were first taken as code page 437.
    pub guessed_code_page: OnceCell<AssetError>,
}

impl<'a> Source<'a> {
    pub fn new(path: &'a Path, files: &'a dyn FileSource, code_page: CodePage) -> Self {
        Self {
            path,
            files,
            code_page,
            profile: Profile::default(),
            named: RefCell::default(),
            guessed_code_page: OnceCell::new(),
        }
    }

    pub fn bytes(&self) -> Result<Vec<u8>> {
        files::read(self.files, self.path)
    }

    pub fn error(&self, message: impl Into<String>) -> AssetError {
        AssetError::in_file(self.path, message)
    }

    /// Refuses a statement that came with a later generation.
    pub fn require(&self, first: Target, word: &Word) -> Result<()> {
        let target = self.profile.target;
        if target >= first {
            return Ok(());
        }
        let message = format!(
            "`{}` needs {first} or later, and this is built for {target}",
            word.text
        );
        Err(word
            .error(message)
            .with_help(format!("build with --target {first}")))
    }

    /// The data, if a resource can hold it.
    pub fn within_limit(&self, data: Vec<u8>) -> Result<Vec<u8>> {
        let (size, limit) = (data.len(), self.profile.storage.headers.max_size());
        match size <= limit {
            true => Ok(data),
            false => Err(self.error(format!(
                "this makes {size} bytes, but a resource holds at most {limit}"
            ))),
        }
    }

    /// The description's contents, after its version.
    pub fn items(&self) -> Converted<Vec<Item>> {
        let decoded = files::read_text(self.files, self.path, self.code_page)?;
        let mut items = lines::read(self.path, &decoded.text)?;
        if items.is_empty() {
            return Err(self.error("this file is empty").into());
        }
        if decoded.legacy && self.code_page == CodePage::default() {
            self.note_code_page(&items);
        }
        if let Some(Item::Statement(words)) = items.first()
            && words[0].is("version")
        {
            let mut arguments = Arguments::new(words);
            let version = arguments.number("a version", 1..=i32::MAX)?;
            if version > VERSION {
                let message =
                    format!("this is version {version}, but {VERSION} is the newest known");
                return Err(words[1].error(message).with_help("use a newer `sc`").into());
            }
            arguments.end()?;
            items.remove(0);
        }
        Ok(items)
    }

    fn note_code_page(&self, items: &[Item]) {
        let mut words = items.iter().flat_map(|item| match item {
            Item::Statement(words) => &words[..],
            Item::Rows(_) => &[],
        });
        if let Some(word) = words.find(|word| word.quoted && !word.text.is_ascii()) {
            let warning = word.error("this file is not Unicode, so its strings keep their bytes and show as code page 437");
            self.guessed_code_page
                .set(warning.with_help(
                    "if they look wrong here, save the file as UTF-8, or give --code-page",
                ))
                .ok();
        }
    }

    /// Hands each item to `reader`, and goes on after an error to find the others.
    pub fn read_with(&self, reader: &mut impl Reader) -> Converted<()> {
        let mut errors = Errors::default();
        for item in &self.items()? {
            errors.note(reader.item(item));
        }
        errors.finish()
    }

    /// Reads the file that the next argument names. As on Windows, either slash and any letter
    /// case will do.
    pub fn file(&self, arguments: &mut Arguments) -> Result<(PathBuf, Vec<u8>)> {
        let word = arguments.word("a file name")?;
        let folder = self.path.parent().unwrap_or(Path::new(""));
        let path = files::spelled(self.files, folder, Path::new(&word.text.replace('\\', "/")));
        self.named.borrow_mut().push(path.clone());
        match files::read_file(self.files, &path) {
            Ok(bytes) => Ok((path, bytes)),
            Err(cause) => Err(word.error(format!("cannot read {}: {cause}", path.display()))),
        }
    }

    pub fn image(&self, arguments: &mut Arguments) -> Result<Image> {
        let (path, bytes) = self.file(arguments)?;
        Image::from_png(&path, &bytes)
    }
}

/// Builds one kind of resource from the items of a description.
pub(crate) trait Reader {
    /// The keywords that [`Self::statement`] is called for.
    const STATEMENTS: &[&str];

    fn statement(&mut self, keyword: &str, arguments: &mut Arguments) -> Result<()>;

    fn rows(&mut self, rows: &Rows) -> Result<()> {
        Err(rows.error("rows of pixels mean nothing in this kind of file"))
    }

    /// Present in the kinds that have colours.
    fn legend(&mut self) -> Option<&mut Legend> {
        None
    }

    fn item(&mut self, item: &Item) -> Result<()> {
        let words = match item {
            Item::Rows(rows) => return self.rows(rows),
            Item::Statement(words) => words,
        };
        let keyword = words[0].text.to_lowercase();
        let mut arguments = Arguments::new(words);
        if Self::STATEMENTS.contains(&&*keyword) {
            self.statement(&keyword, &mut arguments)?;
        } else if let Some(legend) = self.legend()
            && Legend::STATEMENTS.contains(&&*keyword)
        {
            legend.define(&keyword, &mut arguments)?;
        } else if keyword == "version" {
            return Err(words[0].error("`version` must be the first statement"));
        } else {
            let known = Self::STATEMENTS.iter().chain(&Legend::STATEMENTS).copied();
            return Err(words[0]
                .error(format!("`{}` is not a statement", words[0].text))
                .with_help(format!(
                    "this kind of file has {}",
                    Self::STATEMENTS.join(", ")
                ))
                .suggest(&keyword, known));
        }
        arguments.end()
    }
}

/// How a description that we write begins.
pub(crate) fn heading() -> String {
    format!("version {VERSION}\n")
}

/// A description, and the names and contents of the files that it names.
pub(crate) type Written = (String, Vec<(String, Vec<u8>)>);
