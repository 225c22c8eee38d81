//! Recognises source for a later generation than the target, whose many errors have one cause.

use std::cell::OnceCell;

use rustc_hash::{FxHashMap, FxHashSet};
use sci_format::profile::Target;

use crate::diagnostic::{Lack, Problem};
use crate::load::{Role, Unit};
use crate::names::Name;
use crate::session::Session;
use crate::source::bundled;

/// The headers that have a later half, and that half.
const HALVES: [(&str, &str); 2] = [("sci.sh", "sci-later.sh"), ("kernel.sh", "kernel-later.sh")];

pub struct LaterSource<'a> {
    session: &'a Session<'a>,
    units: &'a [Unit],
    /// The first target that has each name which this one lacks.
    names: OnceCell<FxHashMap<Name, Target>>,
    /// The messages of the errors that a later target would not have.
    signs: FxHashSet<String>,
    /// The first of those that need the latest target.
    strongest: Option<(Target, Problem)>,
}

impl<'a> LaterSource<'a> {
    pub fn new(session: &'a Session<'a>, units: &'a [Unit]) -> Self {
        Self {
            session,
            units,
            names: OnceCell::new(),
            signs: FxHashSet::default(),
            strongest: None,
        }
    }

    /// Keeps the problem, if a later target would not have it.
    pub fn takes(&mut self, problem: &Problem) -> bool {
        let needed = match problem.lack {
            Some(Lack::Target(target)) => Some(target),
            Some(Lack::Name(name)) => self.names.get_or_init(|| self.gather()).get(&name).copied(),
            None => None,
        };
        let Some(target) = needed else { return false };
        self.signs.insert(problem.message.clone());
        if self.strongest.as_ref().is_none_or(|it| it.0 < target) {
            self.strongest = Some((target, problem.clone()));
        }
        true
    }

    /// One sign alone may be a slip, which explains no other error.
    pub fn is_certain(&self) -> bool {
        self.signs.len() > 1
    }

    pub fn error(&self) -> Option<Problem> {
        let (needed, first) = self.strongest.as_ref()?;
        let option = match Target::ALL.last() == Some(needed) {
            true => format!("`--target {needed}`"),
            false => format!("`--target {needed}` or a later one"),
        };
        let target = self.session.profile().target;
        Some(match self.is_certain() {
            true => {
                let message = format!("this source is not for {target}: build it with {option}");
                Problem::error(first.pos, message).note(format!("for {target}: {}", first.message))
            }
            false => Problem {
                is_consequence: false,
                ..first.clone().note(format!("{option} allows it"))
            },
        })
    }

    fn gather(&self) -> FxHashMap<Name, Target> {
        let session = self.session;
        let later = || {
            Target::ALL
                .iter()
                .filter(|&&it| it > session.profile().target)
        };
        let mut names = FxHashMap::default();
        let mut add = |text: &str, target: Target| {
            names.entry(session.names.intern(text)).or_insert(target);
        };
        for &target in later() {
            let profile = target.profile();
            profile.kernel.names().for_each(|text| add(text, target));
            let fields = target.fixed_selectors().into_iter().map(|it| it.1);
            (fields.filter(|it| it.starts_with('-'))).for_each(|text| add(text, target));
        }
        // Headers differ in the numbering of sound calls as late as this.
        if let Some(&next) = later().find(|it| (Target::Sci01..=Target::Sci1Middle).contains(it)) {
            self.later_constants().for_each(|text| add(text, next));
        }
        // What this target has too is unknown for another reason, and so is a script's own name.
        let own = session.profile().kernel.names().chain(["-info-"]);
        own.for_each(|text| _ = names.remove(&session.names.intern(text)));
        for unit in self.units.iter().filter(|unit| unit.role != Role::Library) {
            let outline = &unit.outline;
            let declared = (outline.procedures.keys())
                .chain(outline.objects.keys())
                .chain(outline.locals.keys());
            declared.for_each(|name| _ = names.remove(name));
        }
        names
    }

    /// Those of the headers that some script includes.
    fn later_constants(&self) -> impl Iterator<Item = &'static str> {
        let includes = self.units.iter().filter(|unit| unit.role != Role::Library);
        let files: FxHashSet<_> = (includes.flat_map(|it| it.provenance.includes.keys())).collect();
        let is_included = |name: &str| {
            let path = bundled::find(name);
            let mut paths = files.iter().map(|&&it| &self.session.sources.get(it).path);
            paths.any(|it| Some(it) == path.as_ref())
        };
        let texts: Vec<&str> = (HALVES.iter().filter(|half| is_included(half.0)))
            .filter_map(|half| str::from_utf8(bundled::contents(&bundled::find(half.1)?)?).ok())
            .collect();
        let lines = texts.into_iter().flat_map(str::lines);
        let code = lines.filter_map(|line| line.split([';', '#']).next());
        code.flat_map(|line| line.split([' ', '\t', '(', ')']))
            .filter(|word| !["", "define", "enum"].contains(word))
    }
}
