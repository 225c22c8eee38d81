//! Finds the script that each `use` means.

use std::path::Path;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Role, Unit};
use crate::diagnostic::{Problem, Warning};
use crate::names::Name;
use crate::parse::Word;
use crate::session::Session;
use crate::source::{FileId, bundled};

/// The units that there are, and those that there will be once their files are read.
pub struct Known<'a> {
    session: &'a Session<'a>,
    /// The requested units, by their file names in lower case.
    requested: FxHashMap<String, Vec<(usize, FileId)>>,
    /// Where a library script's `use` is looked for first, so that it finds the user's own copies too.
    first_requested: Option<FileId>,
    by_file: FxHashMap<FileId, usize>,
    /// Those of the requested units, which any script may name.
    classes: FxHashSet<Name>,
    count: usize,
    /// Each with its path in the library, if it has one.
    unread: Vec<(FileId, Option<String>)>,
}

fn lower_name(path: &Path) -> String {
    path.file_name()
        .unwrap_or_default()
        .to_string_lossy()
        .to_lowercase()
}

impl<'a> Known<'a> {
    pub fn new(session: &'a Session<'a>, units: &[Unit]) -> Self {
        let mut requested: FxHashMap<String, Vec<_>> = FxHashMap::default();
        for (index, unit) in units.iter().enumerate() {
            requested
                .entry(lower_name(&session.sources.get(unit.file).path))
                .or_default()
                .push((index, unit.file));
        }
        let classes = units.iter().flat_map(|unit| unit.outline.classes());
        let first_requested = units.first().map(|unit| unit.file);
        Self {
            session,
            requested,
            first_requested,
            by_file: FxHashMap::default(),
            classes: classes.map(|class| class.name).collect(),
            count: units.len(),
            unread: Vec::new(),
        }
    }

    /// In the order of the indexes that they were promised.
    pub fn take_unread(&mut self) -> Vec<(FileId, Option<String>)> {
        std::mem::take(&mut self.unread)
    }

    pub fn link(&mut self, unit: &mut Unit) {
        let words: Vec<Word> = unit
            .outlines()
            .flat_map(|outline| outline.uses.iter().cloned())
            .collect();
        for word in words {
            match (self.find(&word, unit), unit.role) {
                (Ok(index), _) => unit.used.push(index),
                (Err(cause), Role::Used) => {
                    unit.problems
                        .push(Problem::warning(Warning::Project, word.pos, cause))
                }
                (Err(cause), _) if self.is_named_after_a_class(&word, unit) => {
                    let problem = Problem::warning(Warning::Project, word.pos, cause);
                    let note = "the class of that name is in another file, and needs no `use`";
                    unit.problems.push(problem.note(note));
                }
                (Err(cause), _) => {
                    unit.lacks_a_use = true;
                    unit.problems.push(Problem::error(word.pos, cause));
                }
            }
        }
    }

    /// A decompiler names a file after one of its classes, and people rename it.
    fn is_named_after_a_class(&self, word: &Word, user: &Unit) -> bool {
        self.session.sources.get(user.file).is_companion()
            && self
                .classes
                .contains(&self.session.names.intern(&word.text))
    }

    fn find(&mut self, word: &Word, user: &Unit) -> Result<usize, String> {
        let sources = &self.session.sources;
        let extension = if word.text.to_lowercase().ends_with(".sc") {
            ""
        } else {
            ".sc"
        };
        let name = word.text.replace('\\', "/") + extension;
        if let Some([(index, _), ..]) = self.requested.get(&name.to_lowercase()).map(Vec::as_slice)
        {
            return Ok(*index);
        }
        let askers = [word.pos.file, user.file]
            .into_iter()
            .chain(self.first_requested);
        let from = askers
            .into_iter()
            .find(|&file| !sources.get(file).is_bundled())
            .unwrap_or(user.file);
        let file = sources
            .search(&name, from, false)
            .unwrap_or_else(|| Err(format!("cannot find `{name}` to use")))?;
        if let Some(&index) = self.by_file.get(&file) {
            return Ok(index);
        }
        let identity = |file: FileId| sources.files.identity(&sources.get(file).path);
        let mut namesakes = self
            .requested
            .get(&lower_name(Path::new(&name)))
            .into_iter()
            .flatten();
        let index = namesakes
            .find(|other| identity(other.1) == identity(file))
            .map(|other| other.0)
            .unwrap_or_else(|| {
                self.unread.push((
                    file,
                    bundled::find(&name).map(|path| path.to_string_lossy().into_owned()),
                ));
                self.count += 1;
                self.count - 1
            });
        self.by_file.insert(file, index);
        Ok(index)
    }
}
