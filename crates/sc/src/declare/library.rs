//! Decides which bundled scripts a program needs, and finds them free numbers.

use rustc_hash::FxHashSet;

use crate::database::{Records, is_library_file};
use crate::diagnostic::{Problem, Warning};
use crate::load::{Role, Unit};
use crate::names::Name;
use crate::parse::ScriptNumber;
use crate::session::Session;

/// One that every target allows.
const HIGHEST_NUMBER: u16 = 999;

pub fn number_needed_scripts(
    session: &Session,
    records: &Records,
    units: &mut [Unit],
    problems: &mut Vec<Problem>,
) {
    let mut needed = needed(records, units);
    needed.sort_by_key(|&index| units[index].recorded_file(session));
    let by_user: FxHashSet<u16> = units.iter().filter_map(|unit| unit.number).collect();
    let mut taken = by_user.clone();
    taken.extend(
        records
            .scripts
            .iter()
            .map(|script| script.number)
            .chain(records.classes.iter().map(|class| class.script)),
    );

    for displaced in records
        .scripts
        .iter()
        .filter(|script| is_library_file(&script.file) && by_user.contains(&script.number))
    {
        let is_left_behind =
            |number: u16, file: &str| !by_user.contains(&number) && !is_library_file(file);
        if records
            .scripts
            .iter()
            .any(|script| is_left_behind(script.number, &script.file))
        {
            let message = format!(
                "script {} replaces {}, on which scripts built earlier may depend",
                displaced.number, displaced.file
            );
            problems.push(
                Problem::warning(Warning::StaleScript, None, message)
                    .note("build every script again"),
            );
        }
    }

    let mut homeless = Vec::new();
    for index in needed {
        let file = units[index].recorded_file(session);
        let recorded = records
            .scripts
            .iter()
            .find(|script| script.file == file && !by_user.contains(&script.number));
        let preferred = match units[index].outline.number {
            Some(ScriptNumber::Given(number, _)) => Some(number),
            _ => None,
        };
        units[index].number = recorded
            .map(|script| script.number)
            .or_else(|| preferred.filter(|&number| taken.insert(number)));
        homeless.extend(units[index].number.is_none().then_some(index));
    }
    for index in homeless {
        units[index].number = (1..=HIGHEST_NUMBER)
            .rev()
            .find(|&number| taken.insert(number));
        if units[index].number.is_none() {
            problems.push(Problem::error(
                None,
                format!(
                    "no script number is free for {}",
                    units[index].recorded_file(session)
                ),
            ));
        }
    }
}

/// The library units whose names the user's scripts mention, directly or through one another.
fn needed(records: &Records, units: &[Unit]) -> Vec<usize> {
    let (library, own): (Vec<usize>, Vec<usize>) =
        (0..units.len()).partition(|&index| units[index].role == Role::Library);
    if library.is_empty() {
        return library;
    }
    let in_source: FxHashSet<u16> = units.iter().filter_map(|unit| unit.number).collect();
    let recorded = records
        .classes
        .iter()
        .filter(|class| !is_library_file(&class.file) && !in_source.contains(&class.script));
    let declared = own
        .iter()
        .flat_map(|&index| units[index].outline.classes())
        .map(|class| class.name);
    let user_classes: FxHashSet<Name> = recorded.map(|class| class.name).chain(declared).collect();

    let (mut needed, mut waiting) = (Vec::new(), own);
    while let Some(index) = waiting.pop() {
        let user = &units[index];
        let mut mentioned: Option<FxHashSet<Name>> = None;
        for &offered in user
            .used
            .iter()
            .filter(|&&used| units[used].role == Role::Library)
        {
            if needed.contains(&offered) {
                continue;
            }
            let mentioned = mentioned.get_or_insert_with(|| {
                user.tokens
                    .iter()
                    .filter_map(|token| token.kind.name())
                    .collect()
            });
            let wants_class = |name: Name| {
                let extends_namesake = user
                    .outline
                    .objects
                    .get(&name)
                    .is_some_and(|own| own.parent.is_some_and(|parent| parent.0 == name));
                let hidden = user.outline.objects.contains_key(&name)
                    || user.role != Role::Library && user_classes.contains(&name);
                extends_namesake || mentioned.contains(&name) && !hidden
            };
            let wants_procedure = |name: Name| {
                let is_own = user.outlines().any(|outline| {
                    outline.procedures.contains_key(&name) || outline.externs.contains_key(&name)
                });
                let mut earlier = user.used.iter().take_while(|&&used| used != offered);
                mentioned.contains(&name)
                    && !is_own
                    && earlier.all(|&used| units[used].outline.export_of(name).is_none())
            };
            let outline = &units[offered].outline;
            if outline.classes().any(|class| wants_class(class.name))
                || outline
                    .publics
                    .iter()
                    .any(|public| wants_procedure(public.name))
            {
                needed.push(offered);
                waiting.push(offered);
            }
        }
    }
    needed
}
