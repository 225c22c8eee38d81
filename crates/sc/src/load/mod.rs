//! Reads the scripts of a build as far as their outlines, with every script that they `use`.

mod uses;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::diagnostic::{Problem, Warning};
use crate::expand::{self, Environment, Header, Provenance};
use crate::memo::Memo;
use crate::names::{Name, NameCache};
use crate::parallel;
use crate::parse::{self, Outline, ScriptNumber};
use crate::read::{self, Kind, Token};
use crate::session::Session;
use crate::source::project::GameIni;
use crate::source::{FileId, Pos};

/// Room for those of most scripts, so that the table need not grow.
const USUAL_SELECTORS: usize = 48;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// Named by the request, and compiled.
    Requested,
    /// Named by a `use`, and read only for its declarations.
    Used,
    /// Of the library, and compiled if a script refers to it.
    Library,
}

/// One source file, as far as its outline.
pub struct Unit {
    pub file: FileId,
    pub role: Role,
    /// The bundled script that this is, or that a user's own copy stands in for.
    pub library_path: Option<String>,
    /// `None` after an error, and for a library script that nothing needs.
    pub number: Option<u16>,
    pub tokens: Vec<Token>,
    pub outline: Outline,
    pub headers: Vec<Arc<Header>>,
    pub provenance: Provenance,
    /// The indexes of the units that it uses: the user's own, then the library's.
    pub used: Vec<usize>,
    /// A script that it uses cannot be read, and may have held any name.
    pub lacks_a_use: bool,
    /// How often each selector is written, so that the commonest get one-byte numbers.
    pub selector_uses: FxHashMap<Name, u32>,
    pub problems: Vec<Problem>,
}

impl Unit {
    /// Its own declarations, then those of its shared headers.
    pub fn outlines(&self) -> impl DoubleEndedIterator<Item = &Outline> {
        [&self.outline]
            .into_iter()
            .chain(self.headers.iter().map(|header| &header.outline))
    }

    /// Where to report what concerns the script as a whole.
    pub fn place_of_number(&self) -> Pos {
        match self.outline.number {
            Some(ScriptNumber::Given(_, pos) | ScriptNumber::Undefined(_, pos)) => pos,
            None => Pos {
                file: self.file,
                offset: 0,
            },
        }
    }

    pub fn is_compiled(&self) -> bool {
        self.role != Role::Used && self.number.is_some()
    }

    /// Whether an error left nothing of it to parse.
    pub fn is_lost(&self) -> bool {
        self.tokens.is_empty() && self.problems.iter().any(Problem::is_error)
    }

    /// How `classdef` names it: without folders, which depend on where `sc` ran, except in the library.
    pub fn recorded_file(&self, session: &Session) -> String {
        let name = session
            .sources
            .get(self.file)
            .path
            .file_name()
            .unwrap_or_default();
        self.library_path
            .clone()
            .unwrap_or_else(|| name.to_string_lossy().into_owned())
    }
}

/// What one thread keeps from file to file.
pub struct Reader<'a> {
    session: &'a Session<'a>,
    names: NameCache<'a>,
    raw: Vec<Token>,
}

impl<'a> Reader<'a> {
    pub fn new(session: &'a Session<'a>) -> Self {
        Self {
            session,
            names: NameCache::new(&session.names),
            raw: Vec::new(),
        }
    }

    pub fn unit(&mut self, environment: &Arc<Environment>, file: FileId) -> Unit {
        let session = self.session;
        let mut problems = read::read(session, &mut self.names, file, &mut self.raw);
        let expanded = expand::expand(session, environment, file, &self.raw);
        problems.extend(expanded.problems);
        let shared: Vec<&Outline> = expanded
            .headers
            .iter()
            .map(|header| &header.outline)
            .collect();
        let outline = parse::outline(session, &expanded.tokens, &shared, &mut problems);
        let mut selector_uses = FxHashMap::with_capacity_and_hasher(USUAL_SELECTORS, FxBuildHasher);
        for token in &expanded.tokens {
            if let Kind::Selector(name) | Kind::SelectorValue(name) = token.kind {
                *selector_uses.entry(name).or_default() += 1;
            }
        }
        let expand::Expanded {
            tokens,
            headers,
            provenance,
            ..
        } = expanded;
        Unit {
            file,
            role: Role::Used,
            library_path: None,
            number: None,
            tokens,
            outline,
            headers,
            provenance,
            used: Vec::new(),
            lacks_a_use: false,
            selector_uses,
            problems,
        }
    }
}

struct Loader<'a> {
    session: &'a Session<'a>,
    environment: Arc<Environment>,
    game_inis: Memo<PathBuf, Result<Option<Arc<GameIni>>, String>>,
}

/// The requested units in order of their paths, then the used ones.
pub fn load(session: &Session, sources: &[PathBuf], problems: &mut Vec<Problem>) -> Vec<Unit> {
    let loader = Loader {
        session,
        environment: expand::initial_environment(session, problems),
        game_inis: Memo::default(),
    };
    let mut paths: Vec<&PathBuf> = sources.iter().collect();
    paths.sort_by_key(|path| path.as_os_str());
    paths.dedup();
    let loaded: Vec<_> = loader.in_parallel(&paths, |reader, path| {
        let file = session.sources.load(path)?;
        Ok::<_, String>(loader.numbered(Unit {
            role: Role::Requested,
            ..reader.unit(&loader.environment, file)
        }))
    });
    let mut units = Vec::with_capacity(loaded.len());
    for unit in loaded {
        units.extend(unit.map_err(|cause| problems.push(Problem::error(None, cause))));
    }
    loader.swap_listed_numbers(&mut units);
    loader.refuse_shared_numbers(&mut units);
    loader.follow_uses(&mut units);
    units
}

impl<'a> Loader<'a> {
    fn in_parallel<T: Sync, R: Send>(
        &self,
        items: &[T],
        work: impl Fn(&mut Reader<'a>, &T) -> R + Sync + Send,
    ) -> Vec<R> {
        parallel::map_with(items, || Reader::new(self.session), work)
    }

    fn path(&self, unit: &Unit) -> &Path {
        &self.session.sources.get(unit.file).path
    }

    fn numbered(&self, mut unit: Unit) -> Unit {
        if unit.role != Role::Library {
            let number = self.number_of(&unit);
            // Where the form itself was faulty, that has been said.
            let explained =
                unit.outline.number.is_none() && unit.problems.iter().any(Problem::is_error);
            unit.number = number
                .map_err(|problem| unit.problems.extend((!explained).then_some(problem)))
                .ok();
        }
        unit
    }

    fn number_of(&self, unit: &Unit) -> Result<u16, Problem> {
        let problem = match unit.outline.number {
            Some(ScriptNumber::Given(number, _)) => return Ok(number),
            Some(ScriptNumber::Undefined(name, pos)) => {
                let text = self.session.text(name);
                let defines = unit.provenance.names().map(|name| self.session.text(name));
                Problem::error(pos, format!("`{text}` is not a defined constant"))
                    .suggest(text, defines)
            }
            None => Problem::error(unit.place_of_number(), "this script has no number")
                .note("start it with `(script# 0)`, or whatever its number is"),
        };
        let listed = self.listed_number(unit);
        (listed.map_err(|cause| problem.clone().note(cause))?).ok_or(problem)
    }

    /// The unit's number in `game.ini`.
    fn listed_number(&self, unit: &Unit) -> Result<Option<u16>, String> {
        let folder = self.path(unit).parent().unwrap_or(Path::new(""));
        let read = || {
            GameIni::for_sources_in(self.session.sources.files, folder).map(|ini| ini.map(Arc::new))
        };
        let ini = self.game_inis.get(folder.into(), read)?;
        let listed = ini.and_then(|ini| ini.number_of(self.path(unit)));
        Ok(listed.filter(|&number| number <= self.session.profile().highest_script_number()))
    }

    /// Where a script gives itself the number that `game.ini` has for one that names none, the
    /// second takes the place that the first has left.
    fn swap_listed_numbers(&self, units: &mut [Unit]) {
        let is_given = |unit: &Unit| matches!(unit.outline.number, Some(ScriptNumber::Given(..)));
        let taken: FxHashSet<u16> = units.iter().filter_map(|unit| unit.number).collect();
        let given: FxHashMap<u16, usize> = (units.iter().enumerate())
            .filter_map(|(index, unit)| Some((unit.number.filter(|_| is_given(unit))?, index)))
            .collect();
        for index in 0..units.len() {
            let listed = units[index].number.filter(|_| !is_given(&units[index]));
            let Some((listed, &owner)) = listed.and_then(|it| Some((it, given.get(&it)?))) else {
                continue;
            };
            let left = self.listed_number(&units[owner]).unwrap_or(None);
            if let Some(number) = left.filter(|number| !taken.contains(number)) {
                let message = format!(
                    "game.ini gives this script the number {listed}, which {} has; it gets {number} instead",
                    units[owner].recorded_file(self.session)
                );
                let unit = &mut units[index];
                let warning = Problem::warning(Warning::Project, unit.place_of_number(), message);
                unit.problems.push(warning);
                unit.number = Some(number);
            }
        }
    }

    fn refuse_shared_numbers(&self, units: &mut Vec<Unit>) {
        let files = self.session.sources.files;
        let mut owners: FxHashMap<u16, (&Path, Pos)> = FxHashMap::default();
        units.retain_mut(|unit| {
            let Some(number) = unit.number else {
                return true;
            };
            let path = self.session.sources.get(unit.file).path.as_path();
            let (first, first_place) = *owners
                .entry(number)
                .or_insert((path, unit.place_of_number()));
            if first != path {
                if files.identity(first) == files.identity(path) {
                    return false;
                }
                let message = format!(
                    "{} and {} both have script number {number}",
                    first.display(),
                    path.display()
                );
                unit.problems.push(
                    Problem::error(unit.place_of_number(), message).see(first_place, "the other"),
                );
                unit.number = None;
            }
            true
        });
    }

    /// Gives each unit the indexes of those that it uses, reading any that the request did not name.
    fn follow_uses(&self, units: &mut Vec<Unit>) {
        let mut known = uses::Known::new(self.session, units);
        let mut linked = 0;
        while linked < units.len() {
            units[linked..].iter_mut().for_each(|unit| known.link(unit));
            linked = units.len();
            units.extend(
                self.in_parallel(&known.take_unread(), |reader, (file, library_path)| {
                    let role = if library_path.is_some() {
                        Role::Library
                    } else {
                        Role::Used
                    };
                    self.numbered(Unit {
                        role,
                        library_path: library_path.clone(),
                        ..reader.unit(&self.environment, *file)
                    })
                }),
            );
        }
        // Among library scripts, `adventure/` comes before `system/`, and so its `Print` wins.
        let order: Vec<Option<String>> =
            units.iter().map(|unit| unit.library_path.clone()).collect();
        units
            .iter_mut()
            .for_each(|unit| unit.used.sort_by_key(|&index| &order[index]));
    }
}
