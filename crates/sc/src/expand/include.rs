//! The `include` form. A header is expanded once for all scripts that include it in the same state.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::define::Includes;
use super::{Abandoned, Environment, Expander, MAX_NESTING, Progress, nesting};
use crate::diagnostic::{Problem, list_of};
use crate::names::Name;
use crate::parse::{self, Outline};
use crate::read::{Kind, Token, raw_word};
use crate::source::{FileId, Pos, bundled};

/// Each shared header keeps a copy of all the defines so far, so a long chain of them would take
/// quadratic room. A script expands those after this many by itself.
const MOST_SHARED_HEADERS: usize = 32;

pub struct Header {
    /// Its `global`, `extern` and `use` forms, if it has nothing else; otherwise empty.
    pub outline: Outline,
    /// What must be parsed along with each script, if the outline could not take it.
    tokens: Vec<Token>,
    after: Arc<Environment>,
    mentions: FxHashSet<Name>,
    includes: Includes,
    problems: Vec<Problem>,
    abandoned: bool,
}

impl Expander<'_> {
    pub(super) fn include_form(&mut self, pos: Pos, items: &[Token]) -> Progress {
        let Some(&first) = items.first() else {
            self.problems
                .push(Problem::error(pos, "`include` needs the name of a file"));
            return Ok(());
        };
        let written = match first.kind {
            Kind::Word(name) if items.len() == 1 => self
                .lookup(name)
                .and_then(|define| define.body.tokens().first().copied()),
            _ => None,
        };
        let name = raw_word(self.session.sources.text_from(written.unwrap_or(first).pos));
        match self
            .session
            .sources
            .search(name, pos.file, self.for_library)
        {
            Some(Ok(file)) => self.include(file, first.pos),
            // Without its header, nearly every name of the script would draw an error of its own.
            Some(Err(cause)) => self.abandon(Problem::error(first.pos, cause)),
            None => self.abandon(self.not_found(name, first.pos)),
        }
    }

    fn not_found(&self, name: &str, pos: Pos) -> Problem {
        let sources = &self.session.sources;
        let folders = sources.search_path(pos.file);
        let nearby: Vec<_> = folders
            .iter()
            .flat_map(|folder| sources.files.list(folder))
            .collect();
        let nearby = nearby
            .iter()
            .filter_map(|name| name.to_str())
            .chain(bundled::FILES.iter().map(|file| file.0));
        let others = folders[1..]
            .iter()
            .map(|folder| folder.display().to_string());
        let places = ["the current directory".into()]
            .into_iter()
            .chain(others)
            .chain(["the bundled headers".into()]);
        let problem = Problem::error(pos, format!("cannot find `{name}` to include"));
        problem
            .note(format!("looked in {}", list_of(places)))
            .suggest(name, nearby)
    }

    fn has_included(&self, file: FileId) -> bool {
        self.defines.includes.contains_key(&file) || self.defines.shared.included.contains(&file)
    }

    fn include(&mut self, file: FileId, site: Pos) -> Progress {
        // The first time round a cycle is allowed, for a header that guards itself with `#ifndef`.
        let times_active = self
            .active_files
            .iter()
            .filter(|&&active| active == file)
            .count();
        if times_active > 1 {
            return self.abandon(self.cycle(file, site));
        }
        if self.active_files.len() > MAX_NESTING {
            return self.abandon(Problem::error(
                site,
                format!("includes are nested more than {MAX_NESTING} deep"),
            ));
        }
        let at_top_level = self.open.is_empty() && self.asides == 0;
        if !self.has_included(file) {
            self.defines.includes.insert(file, site);
            let has_room = self.headers.len() < MOST_SHARED_HEADERS
                || self.session.sources.get(file).is_bundled();
            if at_top_level
                && has_room
                && self.mentions.is_none()
                && let Some(header) = self.shared_header(file)
            {
                return self.adopt(header);
            }
        } else if at_top_level && times_active == 0 {
            return Ok(());
        }
        self.charge(1, site)?;
        self.expand_file(file)
    }

    fn cycle(&self, file: FileId, site: Pos) -> Problem {
        let start = self
            .active_files
            .iter()
            .rposition(|&active| active == file)
            .unwrap_or(0);
        let path = |&file: &FileId| self.session.sources.get(file).path.display().to_string();
        let cycle: Vec<String> = self.active_files[start..]
            .iter()
            .chain([&file])
            .map(path)
            .collect();
        Problem::error(site, format!("include cycle: {}", cycle.join(" includes ")))
    }

    /// The shared expansion of a header, unless this script has done something that would change it.
    fn shared_header(&self, file: FileId) -> Option<Arc<Header>> {
        let key = (file, self.for_library);
        let header = self
            .defines
            .shared
            .headers
            .get(key, || Arc::new(self.expand_for_sharing(file)));
        let redefined = self
            .defines
            .own
            .keys()
            .any(|name| header.mentions.contains(name));
        let repeated = header.includes.keys().any(|&file| self.has_included(file));
        (!redefined && !repeated).then_some(header)
    }

    fn expand_for_sharing(&self, file: FileId) -> Header {
        let before = &self.defines.shared;
        let mut expander = Expander::new(self.session, before.clone(), self.for_library);
        expander.mentions = Some(FxHashSet::default());
        let abandoned = expander.expand_file(file).is_err();
        let Expander {
            out: mut tokens,
            defines: made,
            problems,
            mentions,
            ..
        } = expander;
        let outline = nesting::link(&mut tokens)
            .ok()
            .and_then(|()| parse::shared_outline(self.session, &tokens));
        if outline.is_some() {
            tokens.clear();
        }
        let mut defines = before.defines.clone();
        defines.extend(made.own);
        let included = before
            .included
            .iter()
            .copied()
            .chain([file])
            .chain(made.includes.keys().copied());
        Header {
            outline: outline.unwrap_or_default(),
            tokens,
            after: Environment::new(defines, included.collect()),
            mentions: mentions.unwrap_or_default(),
            includes: made.includes,
            problems,
            abandoned,
        }
    }

    fn adopt(&mut self, header: Arc<Header>) -> Progress {
        self.problems.extend_from_slice(&header.problems);
        self.defines.includes.extend(&header.includes);
        if header.abandoned {
            return Err(Abandoned);
        }
        self.defines.shared = header.after.clone();
        self.out.extend(&header.tokens);
        self.before_last_define = self.out.len();
        self.headers.push(header);
        Ok(())
    }
}
