//! Works out what a command line asks to compile, and against which game and vocabulary.

use std::env;
use std::path::{Path, PathBuf};

use glob::{MatchOptions, Pattern};
use indexmap::IndexSet;
use sci_format::resource::{ResourceId, Resources, loose};
use sci_format::vocab::{self, Words, class_table, names};

use super::arguments::Arguments;
use crate::diagnostic::{closest, list_of};
use crate::project::{CLASSDEF, OutputFolder, Scope, is_game};
use crate::source::project::{GameIni, Project};
use crate::source::{find_ignoring_case, normalise};
use crate::{Diagnostic, Disk, FileSource, Options, Request, Settings, Warning};

#[derive(Default)]
pub struct Inputs {
    pub sources: Vec<PathBuf>,
    /// The folders that were named as projects.
    pub projects: Vec<PathBuf>,
    /// From `--game`, or else the built game beside the sources' `game.ini` or in the output folder.
    pub game: Option<(PathBuf, Resources)>,
    /// There is a game whose numbers must be kept, and it cannot be read.
    pub lacks_game: bool,
    pub words: Option<Words>,
    pub settings: Settings,
    /// Whether the output must say what its code page is.
    pub records_code_page: bool,
    pub diagnostics: Vec<Diagnostic>,
}

/// The folders of the SINCLUDE variable, whose name DOS users write in either case.
fn environment_folders() -> Vec<PathBuf> {
    let value = env::var("SINCLUDE")
        .or_else(|_| env::var("sinclude"))
        .unwrap_or_default();
    let folders = value
        .split(';')
        .map(|folder| folder.trim().trim_matches('"'))
        .filter(|folder| !folder.is_empty());
    let spelled = |folder: PathBuf| {
        if folder.is_dir() {
            folder
        } else {
            find_ignoring_case(&Disk, Path::new(""), &folder).unwrap_or(folder)
        }
    };
    folders
        .map(|folder| spelled(folder.replace('\\', "/").into()))
        .collect()
}

pub fn no_scripts(folder: &Path) -> String {
    format!(
        "{} has no scripts: there is no .sc file in it or in its src folder",
        folder.display()
    )
}

impl Inputs {
    pub fn gather(arguments: &Arguments, output: &OutputFolder) -> Self {
        let mut inputs = Self::default();
        for input in &arguments.inputs {
            let added = inputs.add(input, arguments);
            inputs.report(added);
        }
        let scope = output.scope(&inputs.projects, &inputs.sources, false);
        let opened = inputs.open_game(arguments, output, &scope);
        inputs.lacks_game = opened.is_err();
        let opened = opened.and_then(|()| inputs.read_words(arguments, output, &scope));
        inputs.report(opened);
        let settled = super::settings::settle(&mut inputs, arguments);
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

    fn add(&mut self, input: &Path, arguments: &Arguments) -> Result<(), String> {
        match input.metadata() {
            Ok(found) if found.is_dir() => return self.add_project(input, arguments),
            Ok(_) => self
                .sources
                .push(input.strip_prefix(".").unwrap_or(input).into()),
            Err(_) if input.to_string_lossy().contains(['*', '?', '[']) => {
                self.sources.extend(matching(input)?)
            }
            Err(_) => self.sources.push(misspelled(input)?),
        }
        Ok(())
    }

    fn add_project(&mut self, folder: &Path, arguments: &Arguments) -> Result<(), String> {
        let project = Project::open(&Disk, folder.strip_prefix(".").unwrap_or(folder))?;
        let vocabulary = Path::new(sci_assets::vocabulary::FILE_NAME);
        let has_words = || find_ignoring_case(&Disk, folder, vocabulary).is_some();
        if project.sources.is_empty() && !has_words() && !has_assets(folder) {
            return Err(no_scripts(folder));
        }
        if !project.missing.is_empty() && !arguments.allow.contains(&Warning::Project) {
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
        (self.game.iter()).any(|(_, game)| game.read(id).is_ok_and(|own| own == data))
    }

    /// The project with assets whose scripts these are, if only scripts are named.
    pub fn enclosing_project(&self) -> Option<PathBuf> {
        let folders = self.source_folders();
        let folder = *folders.first().filter(|_| self.projects.is_empty())?;
        let real = Disk.identity(&Path::new(".").join(folder));
        let is_src = (real.file_name()).is_some_and(|name| name.eq_ignore_ascii_case("src"));
        let above = match folder.file_name() {
            Some(_) => folder.parent()?.to_owned(),
            None => folder.join(".."),
        };
        let candidates = is_src.then_some(above).into_iter().chain([folder.into()]);
        candidates.into_iter().find(|it| has_assets(it))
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

    fn open_game(
        &mut self,
        arguments: &Arguments,
        output: &OutputFolder,
        scope: &Scope,
    ) -> Result<(), String> {
        let beside_sources = || {
            let ini = self
                .source_folders()
                .iter()
                .find_map(|folder| GameIni::for_sources_in(&Disk, folder).ok()?)?;
            Some(Path::new(".").join(ini.folder()))
        };
        let named = arguments.game.clone().or_else(beside_sources);
        let is_given = arguments.game.is_some();
        let is_output = named.as_ref().is_some_and(|folder| output.is(folder));
        let found = output.foreign()?;
        let has_numbers = output.has(CLASSDEF);
        if let Some(folder) = named.filter(|_| !is_output) {
            let mut game = Resources::open([&folder]).map_err(|error| error.to_string())?;
            if require_tables(&folder, &game, is_given)? {
                if is_game(&found) && !has_numbers && extends(&found, &game, output, &folder)? {
                    (game.add_folder(output.path())).map_err(|error| error.to_string())?;
                }
                self.game = Some((folder, game));
                return Ok(());
            }
        }
        let is_wanted = is_given && (self.projects.is_empty() || !has_numbers);
        let game = if is_game(&found) {
            found
        } else if is_wanted || !has_numbers && output.keeps_scripts(&self.sources, scope) {
            output.everything()?
        } else {
            return Ok(());
        };
        if require_tables(output.path(), &game, is_given)? {
            self.game = Some((output.path().into(), game));
        } else if is_game(&game) && !has_numbers {
            return Err(format!(
                "{} holds a game whose numbers cannot be kept, since it has no {}; give another folder with -o",
                output.path().display(),
                vocab::SELECTOR_NAMES
            ));
        }
        Ok(())
    }

    /// A game's own vocabulary comes first, since its other scripts were compiled with it.
    fn read_words(
        &mut self,
        arguments: &Arguments,
        output: &OutputFolder,
        scope: &Scope,
    ) -> Result<(), String> {
        let name = vocab::WORDS.file_name();
        let is_written = output.has_written(vocab::WORDS);
        let is_stale = is_written && scope.superseded.contains(&name);
        if is_written && !is_stale && self.game.as_ref().is_some_and(|game| output.is(&game.0)) {
            return self.read_words_from(&output.path_of(&name).unwrap_or_default());
        }
        if let Some((_, game)) = self
            .game
            .as_ref()
            .filter(|(_, game)| game.contains(vocab::WORDS))
        {
            self.words = Some(
                game.decode(vocab::WORDS, Words::read)
                    .map_err(|error| error.to_string())?,
            );
            return Ok(());
        }
        let near = [Path::new("")]
            .into_iter()
            .chain(self.projects.iter().map(PathBuf::as_path))
            .chain(self.source_folders());
        let mut folders: IndexSet<PathBuf> = near.map(Path::to_path_buf).collect();
        folders.insert(arguments.output.clone());
        folders.extend(
            arguments
                .include_folders
                .iter()
                .cloned()
                .chain(environment_folders()),
        );
        folders.retain(|folder| !(is_stale && output.is(folder)));
        let mut paths = (folders.iter())
            .filter_map(|folder| find_ignoring_case(&Disk, folder, Path::new(&name)));
        (paths.find(|path| path.is_file())).map_or(Ok(()), |path| self.read_words_from(&path))
    }

    fn read_words_from(&mut self, path: &Path) -> Result<(), String> {
        let cannot = |cause: String| format!("cannot read {}: {cause}", path.display());
        let bytes = Disk.read(path).map_err(|error| cannot(error.to_string()))?;
        self.words = Some(
            loose::read(vocab::WORDS.kind, &bytes)
                .and_then(Words::read)
                .map_err(|error| cannot(error.to_string()))?,
        );
        Ok(())
    }

    pub fn request(&self, arguments: &Arguments) -> Request<'_> {
        let from_environment = environment_folders();
        let game_folder = self.game.iter().map(|game| game.0.clone());
        let absolute = |path: &Path| std::path::absolute(path).map(|path| normalise(&path)).ok();
        let source_root = absolute(Path::new("."))
            .zip(absolute(&arguments.output))
            .and_then(|(here, output)| pathdiff::diff_paths(here, output));
        Request {
            sources: self.sources.clone(),
            database_folders: [arguments.output.clone(), PathBuf::new()]
                .into_iter()
                .chain(from_environment.clone())
                .chain(game_folder)
                .collect(),
            game: self.game.as_ref().map(|game| &game.1),
            words: self.words.as_ref(),
            options: Options {
                include_folders: [
                    arguments.include_folders.clone(),
                    from_environment,
                    self.projects.clone(),
                ]
                .concat(),
                defines: arguments.defines.clone(),
                optimise: !arguments.unoptimised,
                share_code: !arguments.no_shared_code,
                auto_name: !arguments.no_names,
                sierra: arguments.sierra,
                listings: arguments.listings && !arguments.check,
                allowed_warnings: arguments.allow.warnings(),
                source_root: source_root
                    .unwrap_or_default()
                    .to_string_lossy()
                    .replace(std::path::MAIN_SEPARATOR, "/"),
            },
        }
    }
}

fn has_assets(project: &Path) -> bool {
    !sci_assets::asset_folders(&sci_assets::Disk, project).is_empty()
}

/// Whether a game has the tables that give its numbers. One that `is_given` must.
fn require_tables(folder: &Path, game: &Resources, is_given: bool) -> Result<bool, String> {
    let tables = [vocab::SELECTOR_NAMES, vocab::CLASS_TABLE];
    match tables.into_iter().find(|&id| !game.contains(id)) {
        Some(id) if is_given => Err(format!(
            "{} is not a built game: it has no {id}",
            folder.display()
        )),
        missing => Ok(missing.is_none()),
    }
}

/// Whether the game that was `found` in the output folder has numbers that `game` lacks. It is an
/// error if they have given one number two meanings.
fn extends(
    found: &Resources,
    game: &Resources,
    output: &OutputFolder,
    folder: &Path,
) -> Result<bool, String> {
    let tables = |game: &Resources| {
        let selectors = game.decode(vocab::SELECTOR_NAMES, names::read_selectors);
        let classes = game.decode(vocab::CLASS_TABLE, class_table::read);
        (selectors.unwrap_or_default(), classes.unwrap_or_default())
    };
    let (found, game) = (tables(found), tables(game));
    if found.0.iter().zip(&game.0).any(|(a, b)| a != b)
        || found.1.iter().zip(&game.1).any(|(a, b)| a != b)
    {
        return Err(format!(
            "{} holds another game than {}, which this build would break; give another folder with -o",
            output.path().display(),
            folder.display()
        ));
    }
    Ok(found.0.len() > game.0.len() || found.1.len() > game.1.len())
}

fn matching(pattern: &Path) -> Result<Vec<PathBuf>, String> {
    let options = MatchOptions {
        case_sensitive: false,
        require_literal_leading_dot: true,
        ..MatchOptions::new()
    };
    // A folder that exists is meant as it is spelled, whatever characters its name has.
    let text = match pattern
        .parent()
        .filter(|folder| folder.is_dir())
        .zip(pattern.file_name())
    {
        Some((folder, name)) => format!(
            "{}/{}",
            Pattern::escape(&folder.to_string_lossy()),
            name.to_string_lossy()
        ),
        None => pattern.to_string_lossy().into_owned(),
    };
    let paths = glob::glob_with(&text, options).map_err(|error| {
        format!(
            "{} is not a valid pattern: {}",
            pattern.display(),
            error.msg
        )
    })?;
    let paths: Vec<PathBuf> = paths.flatten().filter(|path| path.is_file()).collect();
    if paths.is_empty() {
        Err(format!("no file matches {}", pattern.display()))
    } else {
        Ok(paths)
    }
}

/// Finds a file whose name was given in another letter case, or without its `.sc`.
fn misspelled(input: &Path) -> Result<PathBuf, String> {
    let mut with_extension = input.as_os_str().to_owned();
    with_extension.push(".sc");
    let found = [input, Path::new(&with_extension)]
        .into_iter()
        .find_map(|path| find_ignoring_case(&Disk, Path::new(""), path));
    found.filter(|path| path.is_file()).ok_or_else(|| {
        let neighbours = Disk.list(input.parent().unwrap_or(Path::new("")));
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
