//! The `sc` command: all reading of the environment, writing and printing is here.

mod arguments;
mod build;
mod convert;
mod decompile;
mod format;
mod generated;
mod lock;
mod lsp;
mod new;
pub mod output;
mod sizes;
mod unpack;
mod watch;

use std::collections::BTreeSet;
use std::io::{self, IsTerminal, Write};
use std::path::Path;
use std::process::ExitCode;

use arguments::{Arguments, MessageFormat};
use clap::Parser;

use crate::diagnostic::summarise;
pub use crate::project::pack_alone;
use crate::{Diagnostic, parallel};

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
    let advice = new::advice(folder);
    writeln!(io::stdout(), "Started a game. {advice}").ok();
    Vec::new()
}

fn run(arguments: &Arguments) -> Vec<Diagnostic> {
    let build = |read: &mut _| build::run(arguments, read);
    if let Some(project) = &arguments.convert {
        let convert = || convert::run(project, &arguments.output, arguments.keep_going);
        return parallel::with_threads(convert);
    }
    if let Some(game) = &arguments.decompile {
        return parallel::with_threads(|| decompile::run(game, arguments));
    }
    if let Some(project) = &arguments.patch {
        return parallel::with_threads(|| decompile::patch(project, arguments));
    }
    match (&arguments.new, &arguments.unpack) {
        (Some(folder), _) => start_game(folder),
        (_, Some(game)) => {
            parallel::with_threads(|| unpack::run(game, &arguments.output, arguments.code_page))
        }
        _ if arguments.format => {
            parallel::with_threads(|| format::run(&arguments.inputs, arguments.check))
        }
        _ if arguments.lsp => lsp::run(build::job(arguments)),
        _ if arguments.watch => watch::run(arguments, build),
        _ => build(&mut BTreeSet::new()),
    }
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
