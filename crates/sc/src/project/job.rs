//! What a front end asks to be built.

use std::path::PathBuf;

use sci_format::code_page::CodePage;
use sci_format::profile::Target;

use crate::{Options, Topic, Warning};

/// Start from [`Job::new`], and set the fields that differ.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Job {
    /// Source files and project folders.
    pub inputs: Vec<PathBuf>,
    /// The folder whose numbers are kept, and to which the changes apply.
    pub output: PathBuf,
    /// A built game whose numbers are kept. One beside the sources or in the output is found.
    pub game: Option<PathBuf>,
    pub options: Options,
    /// Searched for headers after those of the options, and for `classdef` and the words too.
    pub search_folders: Vec<PathBuf>,
    /// By default that of the game, the project or the output folder.
    pub target: Option<Target>,
    /// By default that of the project, the output folder or the game.
    pub code_page: Option<CodePage>,
    pub allowed_topics: Vec<Topic>,
    /// Whether the whole game is to be in a volume too.
    pub pack: bool,
    /// Whether what compiled is kept although other scripts failed.
    pub keep_going: bool,
    /// Gives an empty label to an error that concerns a whole file, as an editor needs.
    pub labels_whole_files: bool,
}

impl Job {
    pub fn new(inputs: impl IntoIterator<Item: Into<PathBuf>>, output: impl Into<PathBuf>) -> Self {
        Self {
            inputs: inputs.into_iter().map(Into::into).collect(),
            output: output.into(),
            ..Self::default()
        }
    }

    pub(super) fn allows(&self, warning: Warning) -> bool {
        self.options.allowed_warnings.contains(&warning)
    }
}
