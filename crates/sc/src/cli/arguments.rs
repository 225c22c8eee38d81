//! The command line.

use std::path::PathBuf;

use clap::builder::PossibleValuesParser;
use clap::{Parser, ValueEnum};
use sci_format::code_page::CodePage;
use sci_format::profile::Target;

use crate::{Topic, Warning};

/// Compiles Sierra's Script language to SCI bytecode.
#[derive(Debug, Parser)]
#[command(
    name = "sc",
    version,
    arg_required_else_help = true,
    args_override_self = true
)]
pub struct Arguments {
    /// Source files, patterns such as *.sc, or project folders
    #[arg(value_name = "FILE|PATTERN|DIR", required_unless_present_any = ["unpack", "lsp", "convert", "decompile", "patch"])]
    pub inputs: Vec<PathBuf>,
    /// Start an adventure game in DIR
    #[arg(long, value_name = "DIR", exclusive = true)]
    pub new: Option<PathBuf>,
    /// Write a listing, name.sl, for each script
    #[arg(short = 'l')]
    pub listings: bool,
    /// Leave out the automatic names of objects, to save heap
    #[arg(short = 'n')]
    pub no_names: bool,
    /// Show each script's bytes by part, and its heap cost
    #[arg(short = 'v')]
    pub verbose: bool,
    /// Do not optimise
    #[arg(short = 'z')]
    pub unoptimised: bool,
    /// Optimise, but give each line code of its own
    #[arg(long)]
    pub no_shared_code: bool,
    /// The output directory
    #[arg(short = 'o', value_name = "DIR", default_value = ".")]
    pub output: PathBuf,
    /// Also look for included files in DIR
    #[arg(short = 'I', value_name = "DIR")]
    pub include_folders: Vec<PathBuf>,
    /// Define NAME in every script, as 1 if no value is given
    #[arg(short = 'D', value_name = "NAME[=VALUE]", value_parser = definition)]
    pub defines: Vec<(String, String)>,
    /// Give and, or and indexed assignment the meaning they had in Sierra's compiler
    #[arg(long)]
    pub sierra: bool,
    /// The generation to build for: sci0-early, sci0, sci01, sci1-ega, sci1-early, sci1-middle,
    /// sci1-late or sci1.1 [default: that of the game, the project or the output directory, else sci0]
    #[arg(long, value_name = "NAME")]
    pub target: Option<Target>,
    /// The game's character set, such as 850, 866, 1251, 1252 or 1255
    /// [default: that of the project, the output directory or the game, else 437]
    #[arg(long, value_name = "N")]
    pub code_page: Option<CodePage>,
    /// Report errors and warnings, and write nothing
    #[arg(long)]
    pub check: bool,
    /// Take selector, class and word numbers from a built game, and keep them
    #[arg(long, value_name = "DIR")]
    pub game: Option<PathBuf>,
    /// Write the scripts that compiled although others failed
    #[arg(long)]
    pub keep_going: bool,
    /// Also write resource.map and its volumes
    #[arg(long)]
    pub pack: bool,
    /// Build again whenever a file changes
    #[arg(long)]
    pub watch: bool,
    /// Write a built game's assets as text, PNG and MIDI files
    #[arg(long, value_name = "GAME", conflicts_with_all = ["inputs", "pack", "watch", "check", "game"])]
    pub unpack: Option<PathBuf>,
    /// Lay out the files, or all source under the folders, in place; with --check, only report
    #[arg(long, conflicts_with_all = ["output", "unpack", "pack", "watch", "game"])]
    pub format: bool,
    /// Serve an editor, by the Language Server Protocol on standard input and output
    #[arg(long, conflicts_with_all = ["inputs", "output", "unpack", "format", "convert", "decompile", "patch", "pack", "watch", "check"])]
    pub lsp: bool,
    /// Copy a project to -o DIR, with SCI Studio's syntax rewritten in Sierra's
    #[arg(long, value_name = "PROJECT", requires = "output", conflicts_with_all = ["inputs", "unpack", "format", "pack", "watch", "check", "game"])]
    pub convert: Option<PathBuf>,
    /// Write a built game to -o DIR as a project, with source that is proven to rebuild it
    #[arg(long, value_name = "GAME", requires = "output", conflicts_with_all = ["inputs", "unpack", "format", "convert", "pack", "watch", "check", "game", "target"])]
    pub decompile: Option<PathBuf>,
    /// Build a project, and write to -o DIR only the files that differ from its game
    #[arg(long, value_name = "PROJECT", requires = "output", conflicts_with_all = ["inputs", "unpack", "format", "convert", "decompile", "pack", "watch", "check", "target", "code_page"])]
    pub patch: Option<PathBuf>,
    #[command(flatten)]
    pub allow: Allowed,
    /// How to print errors and warnings
    #[arg(long, value_name = "FORMAT", default_value = "human")]
    pub message_format: MessageFormat,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum MessageFormat {
    Human,
    Json,
}

fn definition(text: &str) -> Result<(String, String), String> {
    let (name, value) = text.split_once('=').unwrap_or((text, "1"));
    match crate::read::is_name(name) {
        true => Ok((name.into(), value.into())),
        false => Err(format!("`{name}` is not a name")),
    }
}

#[derive(Debug, clap::Args)]
pub struct Allowed {
    /// Silence a warning
    #[arg(short = 'A', long, value_name = "WARNING", value_delimiter = ',', value_parser = warning_names())]
    allow: Vec<String>,
}

impl Allowed {
    fn has(&self, name: &str) -> bool {
        self.allow.iter().any(|given| given == name)
    }

    pub fn warnings(&self) -> Vec<Warning> {
        Warning::ALL
            .iter()
            .copied()
            .filter(|it| self.has(it.name()))
            .collect()
    }

    pub fn topics(&self) -> Vec<Topic> {
        Topic::ALL
            .iter()
            .copied()
            .filter(|it| self.has(it.name()))
            .collect()
    }
}

fn warning_names() -> PossibleValuesParser {
    let topics = Topic::ALL.iter().map(|topic| topic.name());
    PossibleValuesParser::new(
        Warning::ALL
            .iter()
            .map(|warning| warning.name())
            .chain(topics),
    )
}
