//! The text of a source file, by line.

use std::path::{Path, PathBuf};

use sci_format::code_page::CodePage;
use sci_format::debug_info::file::source_checksum;
use sci_format::files::SharedFiles;
use sci_format::text_file;

/// Where sources and debug information are read from, with what only a real disk can answer.
#[derive(Clone)]
pub struct SourceFiles {
    pub files: SharedFiles,
    pub absolute: fn(&Path) -> Option<PathBuf>,
    /// Debug information of the first format has no checksums of the sources.
    pub is_newer: fn(&Path, &Path) -> bool,
}

impl SourceFiles {
    pub fn new(files: SharedFiles) -> Self {
        Self {
            files,
            absolute: |_| None,
            is_newer: |_, _| false,
        }
    }

    /// Equal for any two paths to a file that exists.
    pub fn identity(&self, path: &Path) -> PathBuf {
        let missing = (!self.files.is_file(path)).then(|| (self.absolute)(path));
        missing
            .flatten()
            .unwrap_or_else(|| self.files.identity(path))
    }
}

/// The text of a source file.
#[derive(Debug, Default)]
pub struct Source {
    lines: Vec<String>,
    /// Why the lines are missing, or may not be those that were compiled.
    pub problem: Option<String>,
}

impl Source {
    pub(crate) fn new(text: &str) -> Self {
        Self {
            lines: text.lines().map(str::to_owned).collect(),
            problem: None,
        }
    }

    /// `built` is a file that the compiler wrote from this one, and `checksum` what it recorded of it.
    pub(crate) fn read(
        from: &SourceFiles,
        name: &str,
        path: &Path,
        built: &Path,
        checksum: Option<u32>,
        code_page: CodePage,
    ) -> Self {
        let bytes = from
            .files
            .read(path)
            .map_err(|error| error.kind().to_string());
        match bytes.and_then(|bytes| text_file::decode_in(bytes, code_page).map_err(String::from)) {
            Ok(decoded) => Self {
                problem: match checksum {
                    Some(checksum) => (checksum != source_checksum(&decoded.text)).then(|| {
                        format!("{name} has changed since the build, so its lines may not fit")
                    }),
                    None => (from.is_newer)(path, built).then(|| {
                        format!("{name} is newer than its script, so its lines may not fit")
                    }),
                },
                ..Self::new(&decoded.text)
            },
            Err(cause) => Self {
                problem: Some(format!("cannot read {}: {cause}", path.display())),
                ..Self::default()
            },
        }
    }

    pub fn line_count(&self) -> u32 {
        self.lines.len() as u32
    }

    /// Counted from 1.
    pub fn line(&self, number: u32) -> Option<&str> {
        Some(self.lines.get(number.checked_sub(1)? as usize)?)
    }
}
