//! The `sc` command: all reading of the environment, writing and printing is here.

mod arguments;
mod assets;
mod font;
mod inputs;
mod new;
pub mod output;
mod pack;
mod positions;
mod scummvm;
mod settings;
mod sizes;
mod unpack;
mod watch;

use std::collections::BTreeSet;
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use arguments::{Arguments, MessageFormat};
use clap::Parser;
use inputs::Inputs;
use output::Output;
pub use pack::pack_alone;
use sci_assets::Assets;
use sci_format::printable;
use sci_format::resource::loose;

use crate::diagnostic::summarise;
use crate::{CompiledScript, Diagnostic, Disk, Outcome};

pub fn main() -> ExitCode {
    let arguments = Arguments::parse();
    let diagnostics = run(&arguments);
    print(&diagnostics, arguments.message_format);
    if diagnostics.iter().any(Diagnostic::is_error) {
        ExitCode::FAILURE
    } else {
        ExitCode::SUCCESS
    }
}

fn start_game(folder: &Path) -> Vec<Diagnostic> {
    if let Err(message) = new::create(folder) {
        return vec![Diagnostic::error(message)];
    }
    let folder = folder.display().to_string();
    let quote = if folder.contains(' ') { "\"" } else { "" };
    let advice = format!("sc {quote}{folder}{quote} -o out && sci out");
    writeln!(
        io::stdout(),
        "Started a game. To build and play it: {advice}"
    )
    .ok();
    Vec::new()
}

fn run(arguments: &Arguments) -> Vec<Diagnostic> {
    match (&arguments.new, &arguments.unpack) {
        (Some(folder), _) => start_game(folder),
        (_, Some(game)) => unpack::run(game, &arguments.output, arguments.code_page),
        _ if arguments.watch => watch::run(arguments, |read| build(arguments, read)),
        _ => build(arguments, &mut BTreeSet::new()),
    }
}

/// Adds the files that it reads to `read`.
fn build(arguments: &Arguments, read: &mut BTreeSet<PathBuf>) -> Vec<Diagnostic> {
    let mut inputs = Inputs::gather(arguments);
    let mut assets = assets::build(&mut inputs, arguments);
    settings::list_resources(&mut inputs, &assets);
    let mut diagnostics = std::mem::take(&mut inputs.diagnostics);
    let inputs_are_sound = !diagnostics.iter().any(Diagnostic::is_error);
    if !inputs_are_sound && (arguments.game.is_some() || inputs.sources.is_empty()) {
        return diagnostics;
    }
    let output = (!arguments.check).then(|| Output::new(&arguments.output));
    let stage = |(name, contents): (String, Vec<u8>)| {
        output
            .iter()
            .for_each(|output| output.stage(&name, &contents))
    };
    // A mod needs no second copy of the game's library.
    let is_redundant = |script: &CompiledScript| {
        script.is_library
            && inputs.game_has(script.id(), &script.data)
            && !output
                .as_ref()
                .is_some_and(|output| output.has(&script.id().file_name()))
    };
    let stage_script = |script: &CompiledScript| {
        // Packing may add to script 0, and then gives its files.
        if !(arguments.pack && script.number == 0 || is_redundant(script)) {
            script.files().for_each(stage);
        }
    };
    let mut outcome = crate::compile_with(
        &inputs.request(arguments),
        &inputs.settings,
        &Disk,
        &stage_script,
    );
    outcome.scripts.retain(|script| !is_redundant(script));
    let has_words = assets::complete(&mut assets, &mut outcome, &inputs, arguments);
    positions::complete(&mut outcome, &assets, &inputs, arguments);
    font::fit(&mut assets, inputs.settings.code_page);
    let has_built_any = !outcome.scripts.is_empty() || !assets.resources.is_empty();
    let is_kept = inputs_are_sound && outcome.succeeded() && assets.errors.is_empty()
        || arguments.keep_going && has_built_any && has_words;
    diagnostics.extend(assets::diagnostics(&assets, &inputs, arguments));
    diagnostics.append(&mut outcome.diagnostics);
    read.extend(outcome.inputs.iter().chain(&assets.named).cloned());
    if is_kept {
        settings::record(&mut assets, &inputs);
        let written = write(output, &mut outcome, &assets, &inputs, arguments);
        diagnostics.extend(written.err().map(Diagnostic::error));
        if arguments.verbose {
            // A reader that has gone away, such as `head`, is no fault of the build.
            io::stdout()
                .write_all(printable(&sizes::table(&outcome.scripts)).as_bytes())
                .ok();
        }
    }
    diagnostics
}

/// Stages all that follows the scripts, and puts everything in its place.
fn write(
    output: Option<Output>,
    outcome: &mut Outcome,
    assets: &Assets,
    inputs: &Inputs,
    arguments: &Arguments,
) -> Result<(), String> {
    let packed = arguments
        .pack
        .then(|| pack::files(outcome, assets, inputs, &arguments.output));
    let packed = packed.transpose()?.into_iter().flatten();
    let Some(output) = output else {
        return Ok(());
    };
    let loose = assets
        .resources
        .iter()
        .map(|(id, data)| (id.file_name(), loose::write(id.kind, data)));
    let debug_files = outcome.debug_files(|name| output.read(name));
    for (name, contents) in debug_files
        .chain(outcome.shared_files())
        .chain(loose)
        .chain(packed)
    {
        output.stage(&name, &contents);
    }
    output.commit()
}

fn print(diagnostics: &[Diagnostic], format: MessageFormat) {
    let colour = io::stderr().is_terminal()
        && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
    let text = match format {
        MessageFormat::Human => summarise(diagnostics, colour),
        MessageFormat::Json => diagnostics.iter().map(|it| it.to_json() + "\n").collect(),
    };
    io::stderr().write_all(text.as_bytes()).ok();
}
