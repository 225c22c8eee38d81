//! The `sci` command.

use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;
use sci::host::{Console, HeadlessHost, Host, SaveDirectory};
use sci::{Execution, Fault, Machine, Options};
use sci_format::resource::{Kind, ResourceId, Resources};

/// Runs an SCI0 game, or a program that sc has compiled.
#[derive(Parser)]
#[command(name = "sci", version)]
struct Arguments {
    /// Folders of resources; a later one overrides an earlier one
    #[arg(value_name = "DIR", default_value = ".")]
    folders: Vec<PathBuf>,
    /// The only place where scripts may read and write files and saved games
    /// [default: a folder for the game in your data directory]
    #[arg(long, value_name = "DIR")]
    save_dir: Option<PathBuf>,
    /// Make the random numbers the same on every run
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// Stop at mistakes that Sierra's interpreter lets pass, such as reading an unset temporary
    #[arg(long)]
    strict: bool,
    /// Run one instruction at a time, not on fused operations
    #[arg(long)]
    plain: bool,
}

fn open_game(folders: &[PathBuf]) -> sci::Result<Resources> {
    let resources = Resources::open(folders)?;
    if !resources.contains(ResourceId::new(Kind::Script, 0)) {
        let folders: Vec<_> = folders.iter().map(|it| it.display().to_string()).collect();
        return Err(Fault::new(format!(
            "no game in {}: there is no script.000, loose or in a resource.map",
            folders.join(", ")
        )));
    }
    Ok(resources)
}

fn open_host(_arguments: &Arguments, files: SaveDirectory) -> sci::Result<Box<dyn Host>> {
    Ok(Box::new(HeadlessHost::new(Console::standard(), files)))
}

fn run(arguments: &Arguments) -> sci::Result<()> {
    let resources = open_game(&arguments.folders)?;
    let save_dir = (arguments.save_dir.clone())
        .or_else(|| sci::default_save_folder(&arguments.folders[0]))
        .ok_or_else(|| Fault::new("you have no home directory, so give --save-dir"))?;
    let host = open_host(arguments, SaveDirectory::new(save_dir))?;
    let options = Options {
        execution: match arguments.plain {
            true => Execution::Plain,
            false => Execution::Fast,
        },
        strict: arguments.strict,
        seed: arguments.seed.unwrap_or(0),
    };
    Machine::new(resources, host, options)?.run()
}

fn main() -> ExitCode {
    match run(&Arguments::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(fault) => {
            eprintln!("error: {fault}");
            ExitCode::FAILURE
        }
    }
}
