//! What is wrong with an asset file, and where.

use std::fmt;
use std::path::{Path, PathBuf};

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{}{place}: {message}", path.display())]
pub struct AssetError {
    pub path: PathBuf,
    pub place: Place,
    pub message: String,
    /// What to do about it.
    pub help: Option<String>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Place {
    File,
    Text(Span),
    /// Counted from 0, as paint programs do.
    Pixel {
        x: usize,
        y: usize,
    },
}

/// Some characters of one line. Lines and columns count from 1.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Span {
    pub line: usize,
    pub column: usize,
    pub length: usize,
}

pub(crate) type Result<T> = std::result::Result<T, AssetError>;

impl AssetError {
    pub fn new(path: &Path, place: Place, message: impl Into<String>) -> Self {
        Self {
            path: path.to_owned(),
            place,
            message: message.into(),
            help: None,
        }
    }

    pub fn in_file(path: &Path, message: impl Into<String>) -> Self {
        Self::new(path, Place::File, message)
    }

    pub fn with_help(mut self, help: impl Into<String>) -> Self {
        self.help = Some(help.into());
        self
    }

    /// Offers the candidate that is most like `wrong`, if one is close.
    pub(crate) fn suggest<'a>(self, wrong: &str, all: impl IntoIterator<Item = &'a str>) -> Self {
        let slips = |wrong: &str, name: &str| wrong.chars().count().min(name.len()).div_ceil(3);
        match sci_format::Spelling::default()
            .allowing(slips)
            .closest(wrong, all)
        {
            Some(name) => self.with_help(format!("did you mean `{name}`?")),
            None => self,
        }
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::File => Ok(()),
            Self::Text(Span { line, column, .. }) => write!(f, ":{line}:{column}"),
            Self::Pixel { x, y } => write!(f, ", pixel {x},{y}"),
        }
    }
}

/// All that is wrong with one asset.
#[derive(Debug, Default)]
pub(crate) struct Errors(pub Vec<AssetError>);

pub(crate) type Converted<T = Vec<u8>> = std::result::Result<T, Errors>;

impl From<AssetError> for Errors {
    fn from(error: AssetError) -> Self {
        Self(vec![error])
    }
}

impl Errors {
    /// More than this means that the file is not of the expected kind at all.
    const MOST: usize = 20;

    pub fn note(&mut self, result: Result<()>) {
        if let Err(error) = result
            && self.0.len() < Self::MOST
            && !self.0.contains(&error)
        {
            self.0.push(error);
        }
    }

    pub fn finish(self) -> Converted<()> {
        if self.0.is_empty() { Ok(()) } else { Err(self) }
    }
}
