//! `sc-project.txt`: what a project says about its game, so that no command need be told.

use std::fmt::Write;
use std::path::Path;

use sci_format::code_page::CodePage;
use sci_format::files::FileSource;
use sci_format::profile::Target;

use crate::description::{Arguments, Reader, Source, heading};
use crate::error::{AssetError, Result};
use crate::files;

pub const PROJECT_FILE: &str = "sc-project.txt";

/// Each is `None` where the project does not say.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct ProjectSettings {
    pub code_page: Option<CodePage>,
    pub target: Option<Target>,
    /// Whether its scripts are always compiled as with `--sierra`.
    pub sierra: bool,
}

impl ProjectSettings {
    /// Reads the file in `project`, if there is one.
    pub fn read(
        files: &dyn FileSource,
        project: &Path,
    ) -> std::result::Result<Self, Vec<AssetError>> {
        let mut settings = Self::default();
        if let Some(path) = files::find(files, project, PROJECT_FILE) {
            let source = Source::new(&path, files, CodePage::default());
            source.read_with(&mut settings).map_err(|errors| errors.0)?;
        }
        Ok(settings)
    }

    /// What a project must say of a game with this code page and this target.
    pub fn of_game(code_page: CodePage, target: Target) -> Self {
        Self {
            code_page: Some(code_page).filter(|&it| it != CodePage::default()),
            target: Some(target).filter(|&it| it != Target::default()),
            sierra: false,
        }
    }

    /// The file's contents; none if it would say nothing.
    pub fn to_text(&self) -> Option<String> {
        let mut text = heading();
        if let Some(code_page) = self.code_page {
            _ = writeln!(text, "code-page {code_page}");
        }
        if let Some(target) = self.target {
            _ = writeln!(text, "target {target}");
        }
        if self.sierra {
            text.push_str("sierra\n");
        }
        (*self != Self::default()).then_some(text)
    }
}

impl Reader for ProjectSettings {
    const STATEMENTS: &'static [&'static str] = &["code-page", "target", "sierra"];

    fn statement(&mut self, keyword: &str, arguments: &mut Arguments) -> Result<()> {
        if keyword == "sierra" {
            self.sierra = true;
            return Ok(());
        }
        if keyword == "target" {
            let names = Vec::from_iter(Target::ALL.iter().map(|target| target.name()));
            let target = Target::from_name(arguments.choice(&names)?);
            return match std::mem::replace(&mut self.target, target) {
                Some(_) => Err(arguments.keyword().error("the target is given twice")),
                None => Ok(()),
            };
        }
        let word = arguments.word("the number of a code page")?;
        let code_page = word
            .text
            .parse()
            .map_err(|cause: String| word.error(cause))?;
        match self.code_page.replace(code_page) {
            Some(_) => Err(arguments.keyword().error("the code page is given twice")),
            None => Ok(()),
        }
    }
}
