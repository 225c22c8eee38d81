//! The files of a project's build that differ from its game.

use std::collections::BTreeSet;
use std::path::Path;

use sci_format::module::Module;
use sci_format::profile::Profile;
use sci_format::resource::{FileNames, ResourceKey, ResourceType, Resources, loose};
use sci_format::vocab::{self, class_table, names};

use super::proof;
use crate::project::{self, Job};
use crate::{Diagnostic, FileSource, Options};

#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Patch {
    /// Names and contents; `None` if there are errors.
    pub files: Option<Vec<(String, Vec<u8>)>>,
    pub diagnostics: Vec<Diagnostic>,
}

/// Builds a project, and keeps what its game lacks. A script differs unless it is proven
/// equivalent, and an asset if it shows or says something else. Nothing is written.
pub fn patch(project: &Path, game: &Path, options: &Options, files: &dyn FileSource) -> Patch {
    let failure = |message| Patch {
        files: None,
        diagnostics: vec![Diagnostic::error(message)],
    };
    let original = match Resources::open_from(files, [game]) {
        Ok(original) if original.has(vocab::SELECTOR_NAMES) => original,
        Ok(_) => {
            return failure(format!(
                "{} holds no built game to compare with; name one with --game",
                game.display()
            ));
        }
        Err(error) => return failure(error.to_string()),
    };
    let build = |optimise| {
        // No earlier build may count, so the output is a folder that does not exist.
        let mut job = Job::new([project], project.join(".sc-patch"));
        (job.game, job.options) = (
            Some(game.into()),
            Options {
                optimise,
                ..options.clone()
            },
        );
        project::build(&job, files)
    };
    let plain = build(false);
    let (Some(changes), Some(compiled)) = (plain.changes, &plain.compiled) else {
        return Patch {
            files: None,
            diagnostics: plain.diagnostics,
        };
    };
    let profile = &compiled.profile;
    let differs = |script: &&crate::CompiledScript| {
        let old = Module::load(&original, profile.scripts, script.number);
        !old.is_ok_and(|old| {
            proof::compare(script.number, &old, &compiled.module(script))
                .is_ok_and(|it| it.is_empty())
        })
    };
    let scripts: BTreeSet<u16> = compiled
        .outcome
        .scripts
        .iter()
        .filter(differs)
        .map(|it| it.number)
        .collect();
    let optimised = (options.optimise && !scripts.is_empty()).then(|| build(true).changes);
    let mut kept = optimised.flatten().unwrap_or(changes).writes;
    kept.retain(
        |(name, file)| match FileNames::recognise(name).map(|it| it.0) {
            Some(key) if matches!(key.kind, ResourceType::Script | ResourceType::Heap) => {
                scripts.contains(&key.number)
            }
            Some(key) => loose::data_of(key.kind, file)
                .is_ok_and(|data| is_news(&original, profile, key, data)),
            None => false,
        },
    );
    Patch {
        files: Some(kept),
        diagnostics: plain.diagnostics,
    }
}

fn is_news(game: &Resources, profile: &Profile, key: ResourceKey, data: &[u8]) -> bool {
    let is = |id: sci_format::resource::ResourceId| key == id.into();
    let count = |data: &[u8]| names::read_selectors(data).map_or(0, |it| it.len());
    match game.load(key) {
        _ if is(vocab::KERNEL_NAMES) || is(vocab::TARGET) => false,
        Ok(old) if is(vocab::SELECTOR_NAMES) => count(data) > count(&old),
        Ok(old) if is(vocab::CLASS_TABLE) => {
            class_table::read(data).ok() != class_table::read(&old).ok()
        }
        Ok(old) => !sci_assets::alike_in(profile, key, &old, data),
        Err(_) => true,
    }
}
