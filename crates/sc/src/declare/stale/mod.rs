//! Warns of changes that break scripts which are not being rebuilt.

mod globals;
mod used;

use rustc_hash::FxHashSet;
use sci_format::module::Module;
use sci_format::resource::Resources;

use super::{Class, Classes, Program, classes};
use crate::database::{ScriptRecord, is_library_file};
use crate::diagnostic::{Problem, Warning, list_of};
use crate::load::Unit;
use crate::source::Pos;

struct Check<'a> {
    program: &'a Program<'a>,
    /// The scripts that stay as they were built.
    kept: Vec<&'a ScriptRecord>,
    problems: Vec<Problem>,
}

/// `main` is the new script 0, if it was built.
pub fn check(
    program: &Program,
    built: &[ScriptRecord],
    main: Option<&Module>,
    game: Option<&Resources>,
) -> Vec<Problem> {
    let rebuilt: FxHashSet<u16> = built.iter().map(|script| script.number).collect();
    let before = &program.database.records;
    let kept = before
        .scripts
        .iter()
        .filter(|script| !rebuilt.contains(&script.number) && !is_library_file(&script.file));
    let mut check = Check {
        program,
        kept: kept.collect(),
        problems: Vec::new(),
    };
    if check.kept.is_empty() {
        return Vec::new();
    }
    check.classes(&rebuilt);
    check.used_sources();
    built.iter().for_each(|new| check.identity(new));
    for (new, old) in built
        .iter()
        .filter_map(|new| Some((new, before.script(new.number)?)))
    {
        check.exports(old, new);
        check.locals_of_main(old, new);
    }
    let in_game =
        game.and_then(|game| Module::load(game, program.session.profile().scripts, 0).ok());
    let in_game = in_game.filter(|_| before.script(0).is_some_and(|script| script.room.is_none()));
    match (main, &in_game) {
        (Some(new), Some(old)) => check.globals_of_game(old, new),
        (None, _) => {
            check.room_for_globals(in_game.as_ref());
            built.iter().for_each(|new| check.initial_values(new));
        }
        _ => {}
    }
    check.problems
}

fn describe(script: &ScriptRecord) -> String {
    match script.file.as_str() {
        "" => format!("script {}", script.number),
        file => format!("{file} (script {})", script.number),
    }
}

impl Check<'_> {
    fn warn(&mut self, pos: Option<Pos>, message: String, note: impl Into<String>) {
        self.problems
            .push(Problem::warning(Warning::StaleScript, pos, message).note(note));
    }

    fn unit(&self, number: u16) -> Option<&Unit> {
        self.program
            .units
            .iter()
            .find(|unit| unit.number == Some(number) && unit.is_compiled())
    }

    fn classes(&mut self, rebuilt: &FxHashSet<u16>) {
        let program = self.program;
        let records = program.database.records.classes.clone();
        let before = classes::lay_out(
            program.session,
            records,
            &program.selectors,
            &mut Vec::new(),
        );
        let changed = |old: &Class| {
            program.classes.get(&old.record.number).is_none_or(|new| {
                !old.inheritance(&self.program.selectors.roots)
                    .eq(new.inheritance(&self.program.selectors.roots))
            })
        };
        for old in before
            .values()
            .filter(|old| rebuilt.contains(&old.record.script) && changed(old))
        {
            let number = old.record.number;
            let heirs = self.kept.iter().filter(|script| {
                script
                    .bases
                    .iter()
                    .any(|&base| descends(&before, base, number))
            });
            let heirs = list_of(heirs.map(|script| describe(script)));
            let name = program.session.text(old.record.name);
            match program.classes.get(&number) {
                Some(_) if heirs.is_empty() => {}
                Some(new) => {
                    let message = format!(
                        "the properties of class `{name}` have changed, which makes stale: {heirs}"
                    );
                    self.warn(new.record.pos, message, "compile them again");
                }
                None if heirs.is_empty() => {
                    let message =
                        format!("class `{name}` is gone from script {}", old.record.script);
                    self.warn(
                        None,
                        message,
                        "any script that is not being rebuilt, and uses it, will break",
                    );
                }
                None => self.warn(
                    None,
                    format!("class `{name}` is gone, which makes stale: {heirs}"),
                    "change them and compile them again",
                ),
            }
        }
    }

    /// A file is known only by its name, which may change or recur, so the exports must agree.
    fn identity(&mut self, new: &ScriptRecord) {
        let old = self.program.database.records.script(new.number);
        let Some(pos) = self.unit(new.number).map(Unit::place_of_number) else {
            return;
        };
        if is_library_file(&new.file) || old.is_some_and(|old| old.file == new.file) {
            return;
        }
        let has_all = |old: &ScriptRecord| old.exports.iter().all(|it| new.exports.contains(it));
        if let Some(old) =
            old.filter(|old| !old.file.is_empty() && !is_library_file(&old.file) && !has_all(old))
        {
            let message = format!(
                "script {} was built from {}, which this replaces",
                new.number, old.file
            );
            self.warn(
                Some(pos),
                message,
                "if the game needs both, give this one another number",
            );
        }
        let was_it =
            |old: &&&ScriptRecord| old.file == new.file && !old.exports.is_empty() && has_all(old);
        if let Some(old) = self.kept.iter().find(was_it) {
            let message = format!(
                "{} was script {}, and that build of it is still there",
                new.file, old.number
            );
            self.warn(
                Some(pos),
                message,
                "scripts that use it call the old one until they are compiled again",
            );
        }
    }

    fn exports(&mut self, old: &ScriptRecord, new: &ScriptRecord) {
        for &(name, slot) in old
            .exports
            .iter()
            .filter(|export| !new.exports.contains(export))
        {
            let publics = self
                .unit(new.number)
                .into_iter()
                .flat_map(|unit| &unit.outline.publics);
            let moved = publics
                .into_iter()
                .find(|public| public.name == name)
                .map(|public| (public.pos, public.slot));
            let text = self.program.session.text(name);
            let message = match moved {
                Some((_, now)) => format!(
                    "`{text}` has moved from export {slot} to {now} of script {}",
                    new.number
                ),
                None if new.exports.iter().any(|export| export.1 == slot) => continue,
                None => format!("export {slot} of script {} (`{text}`) is gone", new.number),
            };
            self.warn(
                moved.map(|moved| moved.0),
                message,
                "any script that is not being rebuilt, and uses it, will break",
            );
        }
    }
}

fn descends(classes: &Classes, class: u16, ancestor: u16) -> bool {
    std::iter::successors(Some(class), |number| classes.get(number)?.record.superclass)
        .any(|number| number == ancestor)
}
