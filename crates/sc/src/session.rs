//! What all stages and threads of one run share.

use std::sync::Arc;

use crate::Options;
use crate::expand::{EnvironmentId, Header};
use crate::memo::Memo;
use crate::names::{Name, Names};
use crate::source::{FileId, FileSource, Sources};

pub struct Session<'a> {
    pub options: &'a Options,
    pub names: Names,
    pub sources: Sources<'a>,
    /// By the environment that a header is included in, the header, and whether a library script asks.
    pub headers: Memo<(EnvironmentId, FileId, bool), Arc<Header>>,
}

impl<'a> Session<'a> {
    pub fn new(options: &'a Options, files: &'a dyn FileSource) -> Self {
        let sources = Sources::new(files, &options.include_folders);
        Self {
            options,
            names: Names::new(),
            sources,
            headers: Memo::default(),
        }
    }

    pub fn text(&self, name: Name) -> &str {
        self.names.text(name)
    }
}
