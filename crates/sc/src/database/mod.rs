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
use crate::names::Name;
use crate::parse::Value;
use crate::session::Session;
use crate::source::{FileId, Pos, SourceFile, bundled, find_ignoring_case};

pub const FORMAT_VERSION: u16 = 1;
/// The table of names takes an offset and a length for each, and must fit 64 KB.
pub const MAX_SELECTOR: u16 = 8191;
/// The class table takes four bytes for each, and must fit 64 KB.
pub const MAX_CLASS: u16 = 16_000;

#[derive(Default, Clone)]
pub struct Records {
    pub selectors: Vec<(Name, u16, Option<Pos>)>,
    pub classes: Vec<ClassRecord>,
    /// Classes that no longer exist, whose numbers are not given out again.
    pub retired: Vec<(Name, u16)>,
    pub scripts: Vec<ScriptRecord>,
}

#[derive(Clone)]
pub struct ClassRecord {
    pub name: Name,
    pub pos: Option<Pos>,
    pub number: u16,
    pub script: u16,
    pub superclass: Option<u16>,
    /// Empty for a class that is known only from a built game, by its `name` property.
    pub file: String,
    /// Those that are new or differ from the superclass's, unless this is the whole layout.
    pub properties: Vec<(Name, Value)>,
    pub is_whole_layout: bool,
    pub methods: Vec<Name>,
}

/// What other scripts rely on in a script, and what it relies on in them.
#[derive(Default, Clone)]
pub struct ScriptRecord {
    pub number: u16,
    /// Empty for a script that is known only from a built game.
    pub file: String,
    /// One more than the highest global that it declares.
    pub globals: u16,
    /// The classes from which its objects derive.
    pub bases: Vec<u16>,
    pub exports: Vec<(Name, u16)>,
    /// Initial values of globals that script 0 does not declare itself.
    pub initial: Vec<(u16, Value)>,
    /// For script 0: the number of globals before its own locals.
    pub room: Option<u16>,
    /// For script 0: its locals, by their numbers as globals.
    pub locals: Vec<(Name, u16)>,
}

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

impl Records {
    /// Of two records of one class or script, the later counts.
    pub fn extend(&mut self, later: Self) {
        self.selectors.extend(later.selectors);
        let replaced = |number: u16| {
            later.classes.iter().any(|class| class.number == number)
                || later.retired.iter().any(|entry| entry.1 == number)
        };
        self.classes.retain(|class| !replaced(class.number));
        self.scripts.retain(|script| {
            later
                .scripts
                .iter()
                .all(|newer| newer.number != script.number)
        });
        self.classes.extend(later.classes);
        self.retired.extend(later.retired);
        self.scripts.extend(later.scripts);
    }

    pub fn script(&self, number: u16) -> Option<&ScriptRecord> {
        self.scripts.iter().find(|script| script.number == number)
    }
}
