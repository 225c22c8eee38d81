//! Gives a build its `vocab.994`, unless the game has one of its own.

use std::collections::BTreeMap;

use sci_assets::GameAssets;
use sci_format::resource::{Kind, ResourceId};
use sci_format::vocab::{self, names};

use super::Job;
use super::output::OutputFolder;
use super::surroundings::Surroundings;
use crate::positions::{self, Class, Misfit, TABLE};
use crate::{Diagnostic, Outcome, Warning};

/// Adds the table to the outcome. Classes that disagree stop only a build that is packed,
/// since other interpreters go by names, and Sierra's runs only packed games.
pub fn complete<'a>(
    outcome: &mut Outcome,
    assets: &GameAssets,
    around: &dyn Fn() -> &'a Surroundings,
    folder: &OutputFolder,
    job: &Job,
) {
    let Some((_, names)) = (outcome.resource_data()).find(|it| it.0 == vocab::SELECTOR_NAMES)
    else {
        return;
    };
    let names = names::read_selectors(names).unwrap_or_default();
    let built = outcome.scripts.iter();
    let mut classes: Vec<Class> = built
        .flat_map(|script| Class::all_in(script.number, &script.data, &names))
        .collect();
    if !job.pack && !classes.iter().any(Class::plays_a_role) {
        return;
    }
    let is_built = |number| {
        let scripts = &outcome.scripts;
        (scripts.binary_search_by_key(&number, |it| it.number)).is_ok()
    };
    let whole = around();
    classes.extend(classes_in(whole, &names, |number| !is_built(number)));

    let table = positions::table(&classes);
    // One in the output directory is an earlier build's if it is what that build's classes give.
    let is_foreign = |found: &Vec<u8>| {
        !folder.has_written(TABLE)
            && *found != table
            && *found != positions::table(&classes_in(whole, &names, |_| true))
    };
    let own = (assets.resources.get(&TABLE.into()).cloned())
        .or_else(|| whole.base_has(TABLE).then(|| whole.read(TABLE).ok())?)
        .or_else(|| whole.read(TABLE).ok().filter(is_foreign));
    let misfits = match &own {
        Some(own) => positions::misfits(&classes, own, |class| is_built(class.script)),
        None => positions::misfits(&classes, &table, |_| true),
    };
    for misfit in &misfits {
        let is_error = job.pack && own.is_none() && misfit.model.is_some();
        if is_error || !job.allows(Warning::Project) {
            let report = report(misfit, outcome, is_error, own.is_some());
            outcome.diagnostics.push(report);
        }
    }
    (outcome.other_resources).extend(own.is_none().then_some((TABLE, table)));
}

/// The table for a whole game.
pub fn table_of(game: &BTreeMap<ResourceId, Vec<u8>>) -> Vec<u8> {
    let names = game.get(&vocab::SELECTOR_NAMES);
    let names = (names.and_then(|data| names::read_selectors(data).ok())).unwrap_or_default();
    let scripts = game.iter().filter(|(id, _)| id.kind == Kind::Script);
    let classes = scripts.flat_map(|(id, data)| Class::all_in(id.number, data, &names));
    positions::table(&classes.collect::<Vec<_>>())
}

fn classes_in<'a>(
    game: &Surroundings,
    names: &'a [String],
    is_wanted: impl Fn(u16) -> bool,
) -> Vec<Class<'a>> {
    let read = |number| {
        let data = game.read(ResourceId::new(Kind::Script, number));
        Class::all_in(number, &data.unwrap_or_default(), names)
    };
    let numbers = (game.scripts().map(|id| id.number)).filter(|&it| is_wanted(it));
    numbers.flat_map(read).collect()
}

fn report(misfit: &Misfit, outcome: &Outcome, is_error: bool, has_own: bool) -> Diagnostic {
    let named = |class: &Class| {
        let script = outcome.scripts.iter().find(|it| it.number == class.script);
        match script {
            Some(script) => format!("`{}` ({})", class.name, script.source.display()),
            None => format!("`{}` (script {})", class.name, class.script),
        }
    };
    let Misfit {
        role,
        property,
        found,
        wanted,
        ..
    } = misfit;
    let class = named(misfit.class);
    let (other, remedy) = match misfit.model {
        _ if has_own => (
            format!("the game's {TABLE} says {wanted}"),
            format!("move the property, or remove {TABLE} so that sc writes one"),
        ),
        Some(model) => (
            format!("at {wanted} in {}", named(model)),
            "derive both from one class, or list their properties in the same order".into(),
        ),
        None => (
            format!("must be at {wanted}"),
            "a rectangle's top, left, bottom and right go in that order, as do an event's y and x"
                .into(),
        ),
    };
    let message = format!("`{property}` is at position {found} in {class}, and {other}");
    let diagnostic = match is_error {
        true => Diagnostic::error(message),
        false => Diagnostic::warning(Warning::Project, message),
    };
    let reason = format!(
        "Sierra's interpreter has one position, in {TABLE}, for the `{property}` of every {role}"
    );
    Diagnostic {
        notes: vec![reason, remedy],
        ..diagnostic
    }
}
