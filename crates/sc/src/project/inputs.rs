//! Works out what a job asks to compile.

use std::path::{Path, PathBuf};

use indexmap::IndexSet;
use sci_format::resource::{ResourceId, Resources};
use sci_format::vocab::Words;

use super::Job;
use super::output::OutputFolder;
use crate::diagnostic::{closest, list_of};
use crate::source::find_ignoring_case;
use crate::source::project::Project;
use crate::{Diagnostic, FileSource, Options, Request, Settings, Warning};

/// Gives the files that a pattern such as `*.sc` matches.
pub type Matching<'a> = &'a (dyn Fn(&Path) -> Result<Vec<PathBuf>, String> + Sync);

pub struct Inputs<'a> {
    pub job: &'a Job,
    pub files: &'a dyn FileSource,
    pub sources: Vec<PathBuf>,
    /// The folders that were named as projects.
    pub projects: Vec<PathBuf>,
    /// The job's, or else the built game beside the sources' `game.ini` or in the output folder.
    pub game: Option<(PathBuf, Resources)>,
    /// There is a game whose numbers must be kept, and it cannot be read.
    pub lacks_game: bool,
    pub words: Option<Words>,
    pub settings: Settings,
    /// The job or its project asks for the meanings of Sierra's compiler.
    pub sierra: bool,
    /// Whether the output must say what its code page is.
    pub records_code_page: bool,
    /// Whether a project has a `vocab.txt`, whether or not that built.
    pub builds_words: bool,
    /// Where the headers that assets give are.
    pub header_folders: Vec<PathBuf>,
    pub diagnostics: Vec<Diagnostic>,
}

pub fn no_scripts(folder: &Path) -> String {
    format!(
        "{} has no scripts: there is no .sc file in it or in its src folder",
        folder.display()
    )
}

impl<'a> Inputs<'a> {
    pub fn gather(
        job: &'a Job,
        files: &'a dyn FileSource,
        output: &OutputFolder,
        matching: Matching,
    ) -> Self {
        let mut inputs = Self {
            job,
            files,
            sources: Vec::new(),
            projects: Vec::new(),
            game: None,
            lacks_game: false,
            words: None,
            settings: Settings::default(),
            sierra: false,
            records_code_page: false,
            builds_words: false,
            header_folders: Vec::new(),
            diagnostics: Vec::new(),
        };
        for input in &job.inputs {
            let added = inputs.add(input, matching);
            inputs.report(added);
        }
        let scope = output.scope(&inputs.projects, &inputs.sources, false);
        let opened = inputs.open_game(output, &scope);
        inputs.lacks_game = opened.is_err();
        let opened = opened.and_then(|()| inputs.read_words(output, &scope));
        inputs.report(opened);
        let settled = super::settings::settle(&mut inputs, output);
        if settled.is_err() {
            // In the wrong code page, everything would draw errors of its own.
            inputs.sources.clear();
            inputs.projects.clear();
        }
        inputs.report(settled);
        inputs
    }

    fn report(&mut self, result: Result<(), String>) {
        self.diagnostics.extend(result.err().map(Diagnostic::error));
    }

    fn add(&mut self, input: &Path, matching: Matching) -> Result<(), String> {
        if self.files.is_folder(input) {
            return self.add_project(input);
        }
        // A pipe is no file, and is read all the same.
        if self.files.is_file(input) || self.files.size(input).is_ok() {
            (self.sources).push(input.strip_prefix(".").unwrap_or(input).into());
        } else if input.to_string_lossy().contains(['*', '?', '[']) {
            self.sources.extend(matching(input)?);
        } else {
            self.sources.push(misspelled(self.files, input)?);
        }
        Ok(())
    }

    fn add_project(&mut self, folder: &Path) -> Result<(), String> {
        let project = Project::open(self.files, folder.strip_prefix(".").unwrap_or(folder))?;
        let vocabulary = Path::new(sci_assets::vocabulary::FILE_NAME);
        let has_words = || find_ignoring_case(self.files, folder, vocabulary).is_some();
        if project.sources.is_empty() && !has_words() && !has_assets(self.files, folder) {
            return Err(no_scripts(folder));
        }
        if !project.missing.is_empty() && !self.job.allows(Warning::Project) {
            let names = list_of(project.missing.iter().map(|name| format!("{name}.sc")));
            self.diagnostics.push(Diagnostic::warning(
                Warning::Project,
                format!("game.ini lists scripts that have no source: {names}"),
            ));
        }
        self.sources.extend(project.sources);
        self.projects.push(folder.into());
        Ok(())
    }

    pub fn game_has(&self, id: ResourceId, data: &[u8]) -> bool {
        (self.game.iter()).any(|(_, game)| game.load(id).is_ok_and(|own| own == data))
    }

    /// The project with assets whose scripts these are, if only scripts are named.
    pub fn enclosing_project(&self) -> Option<PathBuf> {
        let folders = self.source_folders();
        let folder = *folders.first().filter(|_| self.projects.is_empty())?;
        let is_src = self.is_src(folder);
        let above = match folder.file_name() {
            Some(_) => folder.parent()?.to_owned(),
            None => folder.join(".."),
        };
        let candidates = is_src.then_some(above).into_iter().chain([folder.into()]);
        candidates.into_iter().find(|it| has_assets(self.files, it))
    }

    pub fn is_src(&self, folder: &Path) -> bool {
        let real = self.files.identity(&Path::new(".").join(folder));
        (real.file_name()).is_some_and(|name| name.eq_ignore_ascii_case("src"))
    }

    pub fn source_folders(&self) -> IndexSet<&Path> {
        let mut folders: IndexSet<&Path> = self
            .sources
            .iter()
            .filter_map(|source| source.parent())
            .collect();
        folders.sort();
        folders
    }

    pub fn request(&self) -> Request<'_> {
        let job = self.job;
        let game_folder = self.game.iter().map(|game| game.0.clone());
        let include_folders = [
            &job.options.include_folders,
            &self.header_folders,
            &job.search_folders,
            &self.projects,
        ];
        Request {
            sources: self.sources.clone(),
            database_folders: [job.output.clone(), PathBuf::new()]
                .into_iter()
                .chain(job.search_folders.clone())
                .chain(game_folder)
                .collect(),
            game: self.game.as_ref().map(|game| &game.1),
            words: self.words.as_ref(),
            options: Options {
                include_folders: include_folders.into_iter().flatten().cloned().collect(),
                sierra: self.sierra,
                ..job.options.clone()
            },
        }
    }
}

fn has_assets(files: &dyn FileSource, project: &Path) -> bool {
    !sci_assets::asset_folders(files, project).is_empty()
}

/// Finds a file whose name was given in another letter case, or without its `.sc`.
fn misspelled(files: &dyn FileSource, input: &Path) -> Result<PathBuf, String> {
    let mut with_extension = input.as_os_str().to_owned();
    with_extension.push(".sc");
    let found = [input, Path::new(&with_extension)]
        .into_iter()
        .find_map(|path| find_ignoring_case(files, Path::new(""), path));
    found.filter(|path| files.is_file(path)).ok_or_else(|| {
        let neighbours = files.list(input.parent().unwrap_or(Path::new("")));
        let meant = closest(
            &input.file_name().unwrap_or_default().to_string_lossy(),
            neighbours.iter().filter_map(|name| name.to_str()),
        );
        let hint = meant
            .map(|name| format!("; did you mean {name}?"))
            .unwrap_or_default();
        format!(
            "cannot read {}: there is no such file{hint}",
            input.display()
        )
    })
}
