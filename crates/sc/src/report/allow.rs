//! Which warnings have been silenced, by an option or by a comment.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::diagnostic::{Problem, Severity, Topic};
use crate::read;
use crate::session::Session;
use crate::source::{FileId, SourceFile};

/// In a comment, followed by the names of warnings.
const ALLOW_MARK: &str = "sc-allow";

/// Lines, each with the name of a warning that is allowed on it.
type Marks<'a> = FxHashSet<(usize, &'a str)>;

pub struct Allowances<'a> {
    session: &'a Session<'a>,
    marks: FxHashMap<FileId, Marks<'a>>,
}

impl<'a> Allowances<'a> {
    pub fn new(session: &'a Session<'a>) -> Self {
        Self {
            session,
            marks: FxHashMap::default(),
        }
    }

    pub fn silence(&mut self, problem: &Problem) -> bool {
        let Severity::Warning(warning) = problem.severity else {
            return false;
        };
        let (session, topic) = (self.session, Topic::of(&problem.notes));
        if session.options.allowed_warnings.contains(&warning)
            || topic.is_some_and(|topic| session.settings.allowed_topics.contains(&topic))
        {
            return true;
        }
        let Some(pos) = problem.pos else { return false };
        let file = session.sources.get(pos.file);
        let marks = self.marks.entry(pos.file).or_insert_with(|| marks_in(file));
        let line = file.line_of(pos.offset as usize);
        let mut names = topic.map(Topic::name).into_iter().chain([warning.name()]);
        names.any(|name| marks.contains(&(line, name)))
    }
}

/// A comment covers its own line; alone on that, it covers the next too.
fn marks_in(file: &SourceFile) -> Marks<'_> {
    let mut marks = Marks::default();
    if !file.text.contains(ALLOW_MARK) {
        return marks;
    }
    for (offset, comment) in read::line_comments(&file.text) {
        let Some((_, names)) = comment.split_once(ALLOW_MARK) else {
            continue;
        };
        let line = file.line_of(offset);
        let is_alone = file.line(line).trim_start().len() == comment.len();
        for name in names.split([' ', '\t', ',']) {
            marks.extend([(line, name), (line + usize::from(is_alone), name)]);
        }
    }
    marks
}
