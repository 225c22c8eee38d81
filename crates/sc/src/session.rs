//! What all stages and threads of one run share.

use sci_format::profile::Profile;

use crate::names::{Name, Names};
use crate::source::{FileSource, Sources};
use crate::{Options, Settings};

pub struct Session<'a> {
    pub options: &'a Options,
    pub settings: &'a Settings,
    pub names: Names,
    pub sources: Sources<'a>,
}

impl<'a> Session<'a> {
    pub fn new(options: &'a Options, settings: &'a Settings, files: &'a dyn FileSource) -> Self {
        let sources = Sources::new(files, &options.include_folders, settings.code_page);
        Self {
            options,
            settings,
            names: Names::new(),
            sources,
        }
    }

    pub fn profile(&self) -> &Profile {
        &self.settings.profile
    }

    pub fn text(&self, name: Name) -> &str {
        self.names.text(name)
    }
}
