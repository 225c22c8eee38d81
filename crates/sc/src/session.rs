//! What all stages and threads of one run share.

use std::sync::Arc;

use crate::expand::{EnvironmentId, Header};
use crate::memo::Memo;
use crate::names::{Name, Names};
use crate::source::{FileId, FileSource, Sources};
use crate::{Options, Settings};

pub struct Session<'a> {
    pub options: &'a Options,
    pub settings: &'a Settings,
    pub names: Names,
    pub sources: Sources<'a>,
    /// By the environment that a header is included in, the header, and whether a library script asks.
    pub headers: Memo<(EnvironmentId, FileId, bool), Arc<Header>>,
}

impl<'a> Session<'a> {
    pub fn new(options: &'a Options, settings: &'a Settings, files: &'a dyn FileSource) -> Self {
        let sources = Sources::new(files, &options.include_folders, settings.code_page);
        Self {
            options,
            settings,
            names: Names::new(),
            sources,
            headers: Memo::default(),
        }
    }

    pub fn text(&self, name: Name) -> &str {
        self.names.text(name)
    }
}
