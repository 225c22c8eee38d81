//! Warns of changes that break scripts which are not being rebuilt.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;
use sci_format::opcode::{Instruction, Op, VariableKind};
use sci_format::resource::{Kind, ResourceId, Resources};
use sci_format::script::{BlockKind, Script};

use super::{Class, Classes, Program, classes, globals};
use crate::database::{ScriptRecord, is_library_file};
use crate::diagnostic::{Problem, Warning, list_of};
use crate::load::{Role, Unit};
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
    main: Option<&[u8]>,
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
    for (new, old) in built
        .iter()
        .filter_map(|new| Some((new, before.script(new.number)?)))
    {
        check.exports(old, new);
        check.locals_of_main(old, new);
    }
    let in_game = game.and_then(|game| game.read(ResourceId::new(Kind::Script, 0)).ok());
    let in_game = in_game.filter(|_| before.script(0).is_some_and(|script| script.room.is_none()));
    match (main, &in_game) {
        (Some(new), Some(old)) => check.globals_of_game(old, new),
        (None, _) => check.room_for_globals(in_game.as_deref()),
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
            program
                .classes
                .get(&old.record.number)
                .is_none_or(|new| !old.inheritance().eq(new.inheritance()))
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

    fn locals_of_main(&mut self, old: &ScriptRecord, new: &ScriptRecord) {
        let moved = |&(name, was): &_| {
            Some((
                name,
                was,
                new.locals
                    .iter()
                    .find(|local| local.0 == name && local.1 != was)?
                    .1,
            ))
        };
        if let Some((name, was, now)) = old.locals.iter().find_map(moved) {
            let pos = self
                .unit(0)
                .and_then(|unit| unit.outline.locals.get(&name))
                .map(|local| local.pos);
            let message = format!(
                "the global `{}` has moved from number {was} to {now}",
                self.program.session.text(name)
            );
            let others = list_of(self.kept.iter().map(|script| describe(script)));
            self.warn(pos, message, format!("add new globals at the end, or compile again each of these that uses it: {others}"));
        }
    }

    /// A game has no names for its globals, so a shift shows only in their values and in the code.
    fn globals_of_game(&mut self, old: &[u8], new: &[u8]) {
        let (Some(old), Some(new)) = (MainScript::read(old), MainScript::read(new)) else {
            return;
        };
        let (before, now) = (old.values.len(), new.values.len());
        let values_differ = old
            .values
            .iter()
            .zip(&new.values)
            .any(|(old, new)| old != new);
        let code_shifted = old
            .used
            .difference(&new.used)
            .any(|index| new.used.contains(&(index + now.saturating_sub(before))));
        if now < before || now > before && (values_differ || code_shifted) {
            let message = format!(
                "script 0 has {now} globals where the game's has {before}, and some have moved or gone"
            );
            self.warn(None, message, "the game's other scripts know them by number: keep them all, and add new ones at the end");
        }
    }

    fn room_for_globals(&mut self, in_game: Option<&[u8]>) {
        let program = self.program;
        let recorded = program
            .database
            .records
            .script(0)
            .and_then(|script| script.room)
            .map(usize::from);
        let Some(room) = recorded.or_else(|| Some(Script::read(in_game?).ok()?.local_count()))
        else {
            return;
        };
        let requested = program
            .units
            .iter()
            .filter(|unit| unit.role == Role::Requested);
        let wanted = requested.map(globals::declared_by).max().unwrap_or(0);
        if usize::from(wanted) > room {
            let pos = program
                .globals
                .names
                .range(..wanted)
                .next_back()
                .map(|(_, global)| global.1);
            let message = format!(
                "script 0 was built with room for {room} globals, and {wanted} are declared, which makes it stale"
            );
            self.warn(pos, message, "compile script 0 again");
        }
    }
}

fn descends(classes: &Classes, class: u16, ancestor: u16) -> bool {
    std::iter::successors(Some(class), |number| classes.get(number)?.record.superclass)
        .any(|number| number == ancestor)
}

struct MainScript {
    /// `None` for a pointer, whose value depends on the layout.
    values: Vec<Option<u16>>,
    used: BTreeSet<usize>,
}

impl MainScript {
    fn read(data: &[u8]) -> Option<Self> {
        let script = Script::read(data).ok()?;
        let value = |at: usize| {
            (!script.relocations.contains(&(at as u16)))
                .then(|| u16::from_le_bytes([data[at], data[at + 1]]))
        };
        let locals = script.locals.clone()?;
        let mut used = BTreeSet::new();
        for mut code in script.blocks_of(BlockKind::Code) {
            while let Ok(instruction) = Instruction::decode(&data[..code.end], code.start) {
                if matches!(instruction.op, Op::Variable(op) if matches!(op.kind, VariableKind::Global | VariableKind::Local))
                {
                    used.insert(instruction.operands[0].into());
                }
                code.start += instruction.size();
            }
        }
        Some(Self {
            values: (0..locals.len() / 2)
                .map(|index| value(locals.start + 2 * index))
                .collect(),
            used,
        })
    }
}
