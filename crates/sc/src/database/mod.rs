//! What earlier builds decided: the `classdef` and `selector` files, and the tables of a built game.

mod game;
mod superseded;
mod write;

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use sci_format::resource::Resources;
use sci_format::vocab;
pub use superseded::Superseded;
pub use write::{HEADING, classdef_text, library_text, selector_text};

use crate::diagnostic::{Problem, Warning};
use crate::expand::Environment;
use crate::load;
pub use crate::records::{
    ClassRecord, FORMAT_VERSION, MAX_CLASS, MAX_SELECTOR, Records, ScriptRecord,
};
use crate::session::Session;
use crate::source::{FileId, SourceFile, bundled, find_ignoring_case};

pub fn is_library_file(file: &str) -> bool {
    file.starts_with(bundled::ROOT)
}

#[derive(Default)]
pub struct Database {
    pub records: Records,
    /// A built game's tables are only extended, so new numbers start at their ends.
    pub game_selectors: u16,
    pub game_class_table: Vec<u16>,
    /// The game's alone, which count again where a script that was laid over it goes.
    of_game: Records,
    /// Library scripts that go unless this build needs them.
    superseded: BTreeSet<u16>,
}

impl Database {
    pub fn load(
        session: &Session,
        folders: &[PathBuf],
        game: Option<&Resources>,
        problems: &mut Vec<Problem>,
    ) -> Self {
        let mut stored = Records::default();
        for name in ["selector", "classdef"] {
            stored.extend(read_file(session, folders, name, problems).unwrap_or_default());
        }
        let Some(game) = game else {
            return Self {
                records: stored,
                ..Self::default()
            };
        };
        let mut database = game::read(session, game, problems);
        (database.records).extend(library_of(session, game, problems).unwrap_or_default());
        database.of_game = database.records.clone();
        match database.disagreement(session, &stored) {
            Some(problem) => problems.push(problem),
            None => database.records.extend(stored),
        }
        database
    }

    /// Files from a build that did not start from this game cannot be mixed with it.
    fn disagreement(&self, session: &Session, stored: &Records) -> Option<Problem> {
        let ours = &self.records;
        let selector = stored.selectors.iter().find(|(name, number, _)| {
            let clashes = ours
                .selectors
                .iter()
                .any(|known| (known.0 == *name) != (known.1 == *number));
            clashes
                && !ours
                    .selectors
                    .iter()
                    .any(|known| (known.0, known.1) == (*name, *number))
        });
        let class = stored.classes.iter().find(|class| {
            ours.classes.iter().any(|known| {
                known.number == class.number
                    && known.script != class.script
                    && known.name != class.name
            })
        });
        let (name, pos) = selector
            .map(|entry| (entry.0, entry.2))
            .or(class.map(|class| (class.name, class.pos)))?;
        let message = format!(
            "`classdef` and `selector` disagree with the game about `{}`, and are not used",
            session.text(name)
        );
        Some(
            Problem::warning(Warning::StaleScript, pos, message)
                .note("scripts that were built with them must be built again"),
        )
    }
}

fn read_file(
    session: &Session,
    folders: &[PathBuf],
    name: &str,
    problems: &mut Vec<Problem>,
) -> Option<Records> {
    let files = session.sources.files;
    let find = |folder: &PathBuf| {
        find_ignoring_case(files, folder, Path::new(name)).filter(|path| files.is_file(path))
    };
    let path = folders.iter().find_map(find)?;
    let file = session
        .sources
        .load(&path)
        .map_err(|cause| problems.push(Problem::error(None, cause)))
        .ok()?;
    let remedy = format!(
        "sc writes {}; if it is damaged, delete it and build every script again",
        path.display()
    );
    Some(records_in(session, file, &remedy, problems))
}

/// Nothing else in a built game tells a library script from the author's. Another's game may have
/// its own use for the resource.
fn library_of(session: &Session, game: &Resources, problems: &mut Vec<Problem>) -> Option<Records> {
    let text = String::from_utf8(game.read(vocab::LIBRARY).ok()?).ok();
    let text = text.filter(|text| text.starts_with(write::HEADING))?;
    let path = PathBuf::from(format!("<game>/{}", vocab::LIBRARY));
    let file = session.sources.add(SourceFile::new(&path, text)).ok()?;
    Some(records_in(
        session,
        file,
        "`sc --pack` wrote this into the game",
        problems,
    ))
}

fn records_in(session: &Session, file: FileId, note: &str, problems: &mut Vec<Problem>) -> Records {
    let unit = load::Reader::new(session).unit(&Environment::empty(), file);
    let first = unit.problems.into_iter().next();
    problems.extend(first.map(|problem| problem.note(note)));
    unit.outline.records
}
