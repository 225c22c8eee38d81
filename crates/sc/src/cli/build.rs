//! One build, from the command line to the output folder.

use std::collections::{BTreeMap, BTreeSet};
use std::io::{self, Write};
use std::path::PathBuf;

use sci_assets::Assets;
use sci_format::printable;
use sci_format::resource::{ResourceId, loose};

use super::arguments::Arguments;
use super::inputs::Inputs;
use super::output::Output;
use super::surroundings::Surroundings;
use super::{assets, font, pack, positions, settings, sizes};
use crate::build::compile_over;
use crate::database::Superseded;
use crate::project::{Changes, OutputFolder, Product, Scope};
use crate::source::bundled;
use crate::{CompiledScript, Diagnostic, Disk, Outcome, Severity};

/// What has been built, and is yet to be written.
struct Built<'a> {
    inputs: &'a Inputs,
    folder: &'a OutputFolder<'a>,
    outcome: Outcome,
    assets: Assets,
    /// The source that asks for each text resource.
    texts: BTreeMap<ResourceId, PathBuf>,
    scope: Scope,
}

/// Adds the files that it reads to `read`.
pub fn run(arguments: &Arguments, read: &mut BTreeSet<PathBuf>) -> Vec<Diagnostic> {
    // The lock comes first, since a build adds to what it reads there.
    let output = (!arguments.check).then(|| Output::new(&arguments.output));
    let folder = match OutputFolder::open(&Disk, &arguments.output) {
        Ok(folder) => folder,
        Err(message) => return vec![Diagnostic::error(message)],
    };
    let mut inputs = Inputs::gather(arguments, &folder);
    let mut assets = assets::build(&mut inputs, arguments);
    settings::list_resources(&mut inputs, &assets);
    let mut diagnostics = std::mem::take(&mut inputs.diagnostics);
    let inputs_are_sound = !diagnostics.iter().any(Diagnostic::is_error);
    if !inputs_are_sound && (inputs.lacks_game || inputs.sources.is_empty()) {
        return diagnostics;
    }
    // A mod needs no second copy of the game's library.
    let is_redundant = |script: &CompiledScript| {
        script.is_library
            && inputs.game_has(script.id(), &script.data)
            && !folder.has(&script.id().file_name())
    };
    let stage_script = |script: &CompiledScript| {
        if let Some(output) = output.as_ref().filter(|_| !is_redundant(script)) {
            (script.files()).for_each(|(name, contents)| output.stage(&name, &contents));
        }
    };
    let scope = |has_main| match inputs_are_sound {
        true => folder.scope(&inputs.projects, &inputs.sources, has_main),
        false => Scope::default(),
    };
    let superseded: Superseded = &|has_main| scope(has_main).scripts().collect();
    let request = inputs.request(arguments);
    let (mut outcome, texts) =
        compile_over(&request, &inputs.settings, &Disk, superseded, &stage_script);
    outcome.scripts.retain(|script| !is_redundant(script));

    let is_complete = outcome.succeeded() && assets.errors.is_empty();
    let scope = match is_complete {
        true => scope(has_main(&outcome)),
        false => Scope::default(),
    };
    let gone = unmade(&scope, &outcome, &assets);
    let is_whole = is_complete && is_whole(&inputs, &outcome);
    let around = Surroundings::open(&inputs, &folder, &gone, is_whole).unwrap_or_default();
    let has_words = assets::complete(&mut assets, &mut outcome, &inputs, &around, &folder);
    positions::complete(&mut outcome, &assets, &around, &folder, arguments);
    font::fit(&mut assets, inputs.settings.code_page);
    let has_built_any = !outcome.scripts.is_empty() || !assets.resources.is_empty();
    let is_kept = inputs_are_sound && outcome.succeeded() && assets.errors.is_empty()
        || arguments.keep_going && has_built_any && has_words;
    diagnostics.extend(assets::diagnostics(&assets, &inputs, arguments));
    diagnostics.append(&mut outcome.diagnostics);
    read.extend(outcome.inputs.iter().chain(&assets.named).cloned());
    if !is_kept {
        return diagnostics;
    }
    settings::record(&mut assets, &inputs);
    let mut built = Built {
        inputs: &inputs,
        folder: &folder,
        outcome,
        assets,
        texts,
        scope,
    };
    let written = built.changes(arguments.pack, is_whole).and_then(|changes| {
        let Some(output) = output else {
            return Ok(Vec::new());
        };
        output.apply(&changes).map_err(Diagnostic::error)?;
        Ok(changes.warnings)
    });
    let is_allowed = |it: &Diagnostic| matches!(it.severity, Severity::Warning(warning) if arguments.allow.contains(&warning));
    let reports = written.unwrap_or_else(|error| vec![error]);
    diagnostics.extend(reports.into_iter().filter(|it| !is_allowed(it)));
    if arguments.verbose {
        // A reader that has gone away, such as `head`, is no fault of the build.
        io::stdout()
            .write_all(printable(&sizes::table(&built.outcome.scripts)).as_bytes())
            .ok();
    }
    diagnostics
}

fn has_main(outcome: &Outcome) -> bool {
    outcome.scripts.first().is_some_and(|it| it.number == 0)
}

/// Whether the projects and the base game are all that there is to the game.
fn is_whole(inputs: &Inputs, outcome: &Outcome) -> bool {
    !inputs.projects.is_empty() && (has_main(outcome) || inputs.game.is_some())
}

/// The superseded files for which there is nothing new.
fn unmade(scope: &Scope, outcome: &Outcome, assets: &Assets) -> BTreeSet<String> {
    let mut gone = scope.superseded.clone();
    let compiled = outcome.resource_data().map(|(id, _)| id);
    for id in compiled.chain(assets.resources.keys().copied()) {
        gone.remove(&id.file_name());
    }
    gone
}

impl Built<'_> {
    fn changes(&mut self, pack: bool, is_whole: bool) -> Result<Changes, Diagnostic> {
        let (folder, mut products) = (self.folder, self.products());
        let stale = folder.stale(&self.scope, &products);
        let mut warnings = Vec::new();
        if is_whole && has_main(&self.outcome) {
            warnings.extend(folder.leftovers(&products, &self.scope));
        }
        if pack || folder.must_pack_again(&stale) {
            warnings.extend(folder.orphans(&products, &stale));
            let packed = Surroundings::open(self.inputs, folder, &stale, is_whole)
                .map_err(|cause| format!("cannot pack: {cause}"))
                .and_then(|around| pack::files(&mut self.outcome, &self.assets, &around, &stale))
                .map_err(Diagnostic::error)?;
            // Packing may have added to script 0.
            products = self.products();
            products.extend(packed.into_iter().map(|file| product(file, None)));
        }
        let read = (self.outcome.inputs.iter().chain(&self.assets.named))
            .chain(self.assets.origins.values());
        let mut changes =
            folder.changes(products, &self.scope, &stale, &read.cloned().collect())?;
        changes.warnings.extend(warnings);
        Ok(changes)
    }

    /// The scripts come before the files that speak of them.
    fn products(&self) -> Vec<Product> {
        let (outcome, assets) = (&self.outcome, &self.assets);
        let scripts = outcome.scripts.iter().flat_map(|script| {
            (script.files()).map(|file| product(file, Some(script.source.clone())))
        });
        let debug = outcome.debug_files(|name| self.folder.read(name));
        let shared = debug.chain(outcome.shared_files()).map(|file| {
            let source = ResourceId::from_file_name(&file.0).and_then(|id| self.texts.get(&id));
            product(file, source.cloned())
        });
        let loose = assets.resources.iter().map(|(id, data)| {
            let source = assets.origins.get(id).cloned();
            let source = source.unwrap_or_else(|| bundled::ROOT.into());
            product((id.file_name(), loose::write(id.kind, data)), Some(source))
        });
        scripts.chain(shared).chain(loose).collect()
    }
}

fn product((name, contents): (String, Vec<u8>), source: Option<PathBuf>) -> Product {
    Product {
        name,
        contents,
        source,
    }
}
