//! Finds the built game whose numbers a build keeps, and the words that it compiles with.

use std::path::{Path, PathBuf};

use indexmap::IndexSet;
use sci_format::resource::{Resources, loose};
use sci_format::vocab::{self, Words, class_table, names};

use super::inputs::Inputs;
use super::output::{CLASSDEF, OutputFolder, Scope, is_game};
use crate::source::find_ignoring_case;
use crate::source::project::GameIni;

impl Inputs<'_> {
    pub fn open_game(&mut self, output: &OutputFolder, scope: &Scope) -> Result<(), String> {
        let beside_sources = || {
            let ini = self
                .source_folders()
                .iter()
                .find_map(|folder| GameIni::for_sources_in(self.files, folder).ok()?)?;
            Some(Path::new(".").join(ini.folder()))
        };
        let named = self.job.game.clone().or_else(beside_sources);
        let is_given = self.job.game.is_some();
        let is_output = named.as_ref().is_some_and(|folder| output.is(folder));
        let found = output.foreign()?;
        let has_numbers = output.has(CLASSDEF);
        if let Some(folder) = named.filter(|_| !is_output) {
            let mut game =
                Resources::open_from(self.files, [&folder]).map_err(|error| error.to_string())?;
            if require_tables(&folder, &game, is_given)? {
                if is_game(&found) && !has_numbers && extends(&found, &game, output, &folder)? {
                    (game.lay_over(self.files, output.path()))
                        .map_err(|error| error.to_string())?;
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
    pub fn read_words(&mut self, output: &OutputFolder, scope: &Scope) -> Result<(), String> {
        let name = vocab::WORDS.file_name();
        let is_written = output.has_written(vocab::WORDS);
        let is_stale = is_written && scope.superseded.contains(&name);
        if is_written && !is_stale && self.game.as_ref().is_some_and(|game| output.is(&game.0)) {
            return self.read_words_from(&output.path_of(&name).unwrap_or_default());
        }
        if let Some((_, game)) = &self.game
            && let words = vocab::ParserTables::of(game).words
            && game.has(words)
        {
            let words = game.load_as(words, Words::read);
            self.words = Some(words.map_err(|error| error.to_string())?);
            return Ok(());
        }
        let near = [Path::new("")]
            .into_iter()
            .chain(self.projects.iter().map(PathBuf::as_path))
            .chain(self.source_folders());
        let mut folders: IndexSet<PathBuf> = near.map(Path::to_path_buf).collect();
        folders.insert(self.job.output.clone());
        folders.extend(
            self.job
                .options
                .include_folders
                .iter()
                .cloned()
                .chain(self.job.search_folders.clone()),
        );
        folders.retain(|folder| !(is_stale && output.is(folder)));
        let mut paths = (folders.iter())
            .filter_map(|folder| find_ignoring_case(self.files, folder, Path::new(&name)));
        (paths.find(|path| self.files.is_file(path)))
            .map_or(Ok(()), |path| self.read_words_from(&path))
    }

    fn read_words_from(&mut self, path: &Path) -> Result<(), String> {
        let cannot = |cause: String| format!("cannot read {}: {cause}", path.display());
        let bytes = self
            .files
            .read(path)
            .map_err(|error| cannot(error.to_string()))?;
        self.words = Some(
            loose::read(vocab::WORDS.kind, &bytes)
                .and_then(Words::read)
                .map_err(|error| cannot(error.to_string()))?,
        );
        Ok(())
    }
}

/// Whether a game has the tables that give its numbers. One that `is_given` must.
fn require_tables(folder: &Path, game: &Resources, is_given: bool) -> Result<bool, String> {
    let tables = [vocab::SELECTOR_NAMES, vocab::CLASS_TABLE];
    match tables.into_iter().find(|&id| !game.has(id)) {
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
        let selectors = game.load_as(vocab::SELECTOR_NAMES, names::read_selectors);
        let classes = game.load_as(vocab::CLASS_TABLE, class_table::read);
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
