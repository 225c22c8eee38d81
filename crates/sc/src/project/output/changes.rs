//! What a build makes, and what must happen to the output folder for it to hold that.

use std::path::{Path, PathBuf};

use super::record;
use crate::source::find_ignoring_case;
use crate::{Diagnostic, MemoryFiles};

/// A file that a build makes.
#[derive(Debug, Clone)]
pub struct Product {
    pub name: String,
    pub contents: Vec<u8>,
    /// `None` for one that serves the whole game.
    pub source: Option<PathBuf>,
}

/// To be carried out in the order of the fields, so that a stop at any point loses nothing.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Changes {
    /// A folder in the output folder, for the `originals`.
    pub originals_folder: String,
    /// The names and contents of the files that are about to be replaced, and must not be lost.
    pub originals: Vec<(String, Vec<u8>)>,
    /// The record, with the files of both the earlier build and this one, if that is needed.
    pub interim_record: Option<Vec<u8>>,
    /// Each replaces the file of that name, in whatever letter case.
    pub writes: Vec<(String, Vec<u8>)>,
    pub removals: Vec<String>,
    /// The contents of `sc-files.json`.
    pub record: Vec<u8>,
    /// To be shown once all this is done.
    pub warnings: Vec<Diagnostic>,
}

impl Changes {
    /// Carries them out on the folder `output` of files in memory.
    pub fn apply_to(&self, files: &mut MemoryFiles, output: &Path) {
        let spelled = |files: &MemoryFiles, name: &str| {
            find_ignoring_case(files, output, Path::new(name)).unwrap_or_else(|| output.join(name))
        };
        for (name, contents) in &self.originals {
            files.insert(
                output.join(&self.originals_folder).join(name),
                &contents[..],
            );
        }
        for (name, contents) in &self.writes {
            files.insert(spelled(files, name), &contents[..]);
        }
        for name in &self.removals {
            files.remove(spelled(files, name));
        }
        files.insert(spelled(files, record::FILE_NAME), &self.record[..]);
    }
}
