//! The `sc` command: all reading of the environment, writing and printing is here.

mod arguments;
mod inputs;
mod new;
pub mod output;
mod sizes;

use std::io::{self, IsTerminal, Write};
use std::path::Path;
use std::process::ExitCode;

use arguments::{Arguments, MessageFormat};
use clap::Parser;
use inputs::Inputs;
use output::Output;

use crate::{CompiledScript, Diagnostic, Disk};

pub fn main() -> ExitCode {
    let arguments = Arguments::parse();
    let diagnostics = match &arguments.new {
        Some(folder) => start_game(folder),
        None => build(&arguments),
    };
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

fn build(arguments: &Arguments) -> Vec<Diagnostic> {
    let mut inputs = Inputs::gather(arguments);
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
    let mut outcome = crate::compile_streaming(
        &inputs.request(arguments),
        &Disk,
        &|script: &CompiledScript| script.files().for_each(stage),
    );
    let is_kept = inputs_are_sound && outcome.succeeded()
        || arguments.keep_going && !outcome.scripts.is_empty();
    diagnostics.append(&mut outcome.diagnostics);
    if is_kept {
        outcome.shared_files().for_each(stage);
        diagnostics.extend(
            output
                .and_then(|output| output.commit().err())
                .map(Diagnostic::error),
        );
        if arguments.verbose {
            // A reader that has gone away, such as `head`, is no fault of the build.
            io::stdout()
                .write_all(sizes::table(&outcome.scripts).as_bytes())
                .ok();
        }
    }
    diagnostics
}

fn print(diagnostics: &[Diagnostic], format: MessageFormat) {
    let colour = io::stderr().is_terminal()
        && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
    let render = |diagnostic: &Diagnostic| match format {
        MessageFormat::Human => diagnostic.to_text(colour),
        MessageFormat::Json => diagnostic.to_json() + "\n",
    };
    io::stderr()
        .write_all(
            diagnostics
                .iter()
                .map(render)
                .collect::<String>()
                .as_bytes(),
        )
        .ok();
}
