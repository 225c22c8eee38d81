//! The `sci` command.

mod dap;

use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches, Parser};
use sci::host::{Console, HostOptions, Launch, SaveDirectory};
use sci::observe::{self, Interrupt, Tools};
use sci::{Execution, Fault, Machine, MemoryLimit, Options};
use sci_audio::SoundFont;
use sci_format::code_page::{self, CodePage};
use sci_format::files::Disk;
use sci_format::printable;
use sci_format::resource::{ResourceType, Resources};

/// Runs a game of SCI0 to SCI1.1, or a program that sc has compiled.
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
    #[command(flatten)]
    host: HostOptions,
    /// Play General MIDI and MT-32 scores on the instruments of this SoundFont (.sf2)
    #[arg(long, value_name = "FILE")]
    soundfont: Option<PathBuf>,
    /// The game's character set, such as 850, 866, 1251, 1252 or 1255
    /// [default: the one that it was built with, else 437]
    #[arg(long, value_name = "N")]
    code_page: Option<CodePage>,
    /// Stop at mistakes that Sierra's interpreter lets pass, such as reading an unset temporary
    #[arg(long)]
    strict: bool,
    /// Whose heap and stack the game must fit: stop where they would run out
    #[arg(long, value_name = "WHOSE", value_enum, default_value_t)]
    memory: MemoryLimit,
    /// Run one instruction at a time, not on fused operations
    #[arg(long)]
    plain: bool,
    /// Print the listing of script N instead of running the game
    #[arg(long, value_name = "N", conflicts_with = "Tools")]
    disassemble: Option<u16>,
    /// Be an editor's debug adapter, on standard input and output
    #[arg(long, exclusive = true)]
    dap: bool,
    #[command(flatten)]
    tools: Tools,
    /// The file that `--play` reads.
    #[arg(skip)]
    step_file: Option<PathBuf>,
}

impl Arguments {
    fn from_command_line() -> Self {
        let matches = Self::command().get_matches();
        let play = matches.get_raw("play").and_then(|mut it| it.next());
        let step_file = play.and_then(|it| Some(it.to_str()?.strip_prefix('@')?.into()));
        let arguments = Self::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
        Self {
            step_file,
            ..arguments
        }
    }

    /// No output is written unless all can be, each to a file of its own.
    fn check_outputs(&self) -> sci::Result<()> {
        let files = [
            ("--play", &self.step_file),
            ("--soundfont", &self.soundfont),
            ("--record", &self.host.record),
            ("--record-audio", &self.host.record_audio),
            ("--profile", &self.tools.profile),
            ("--coverage", &self.tools.coverage),
        ];
        let mut taken: Vec<(&str, PathBuf)> = Vec::new();
        for (option, path) in files.iter().filter_map(|it| Some((it.0, it.1.as_ref()?))) {
            let Some(file) = identity(path) else { continue };
            if let Some((other, _)) = taken.iter().find(|it| it.1 == file) {
                return Err(Fault::new(format!(
                    "cannot write {}: {other} names it too; give {option} another file",
                    path.display()
                )));
            }
            taken.push((option, file));
        }
        self.host.check_outputs()?;
        self.tools.check_outputs()
    }
}

/// Equal for any two paths to one file, whether or not it exists. A device has none.
fn identity(path: &Path) -> Option<PathBuf> {
    if path.exists() {
        return path.canonicalize().ok().filter(|path| path.is_file());
    }
    let path = Path::new(".").join(path);
    Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?))
}

fn open_resources(arguments: &Arguments) -> sci::Result<Resources> {
    let mut resources = Resources::open_from(&Disk, &arguments.folders)?;
    if let Some(code_page) = arguments.code_page {
        code_page::set(&mut resources, code_page);
    }
    Ok(resources)
}

fn open_game(arguments: &Arguments) -> sci::Result<Resources> {
    let (resources, folders) = (open_resources(arguments)?, &arguments.folders);
    if !resources.has(ResourceType::Script.key(0)) {
        let folders: Vec<_> = folders.iter().map(|it| it.display().to_string()).collect();
        return Err(Fault::new(format!(
            "no game in {}: there is no script.000, loose or in a resource.map",
            folders.join(", ")
        )));
    }
    Ok(resources)
}

fn read_soundfont(path: &Path) -> sci::Result<SoundFont> {
    let failed = |cause| {
        Fault::new(format!(
            "cannot read the SoundFont {}: {cause}",
            path.display()
        ))
    };
    let data = std::fs::read(path).map_err(|error| failed(error.to_string()))?;
    SoundFont::read(&data).map_err(failed)
}

/// The window is named after the game's folder.
fn title(folders: &[PathBuf]) -> String {
    let folder = folders.first().and_then(|it| it.canonicalize().ok());
    match folder.as_deref().and_then(|it| it.file_name()) {
        Some(name) => format!("{} - sci", name.display()),
        None => "sci".into(),
    }
}

fn disassemble(arguments: &Arguments, script: u16) -> sci::Result<()> {
    let resources = open_resources(arguments)?;
    let (listing, warnings) = observe::disassemble(resources, script)?;
    eprint!("{warnings}");
    match io::stdout().write_all(listing.as_bytes()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Fault::new(format!("cannot write the output: {error}")))
        }
        _ => Ok(()),
    }
}

fn start(arguments: &Arguments, console: Console) -> sci::Result<Machine> {
    let resources = open_game(arguments)?;
    let soundfont = arguments
        .soundfont
        .as_deref()
        .map(read_soundfont)
        .transpose()?;
    arguments.check_outputs()?;
    let save_dir = (arguments.save_dir.clone())
        .or_else(|| sci::default_save_folder(&arguments.folders[0]))
        .ok_or_else(|| Fault::new("you have no home directory, so give --save-dir"))?;
    let (title, files) = (title(&arguments.folders), SaveDirectory::new(save_dir));
    let Launch { mut host, seed } = arguments.host.clone().launch(&title, console, files)?;
    if let Some(font) = soundfont {
        host.sound().set_soundfont(font);
    }
    let options = Options {
        execution: match arguments.plain {
            true => Execution::Plain,
            false => Execution::Fast,
        },
        strict: arguments.strict,
        seed,
    };
    let mut machine = Machine::new(resources, host, options)?;
    machine.keep_code_out_of_heap();
    machine.limit_memory(arguments.memory);
    Ok(machine)
}

fn start_for_editor(launch: dap::Configuration, console: Console) -> sci::Result<Machine> {
    let arguments = Arguments {
        folders: launch.folders,
        save_dir: launch.save_dir,
        host: launch.host,
        ..Arguments::parse_from(["sci"])
    };
    start(&arguments, console)
}

/// `report` is for standard error, after any fault.
fn run(arguments: &Arguments, report: &mut String) -> sci::Result<()> {
    if arguments.dap {
        dap::serve(start_for_editor);
        return Ok(());
    }
    if let Some(script) = arguments.disassemble {
        return disassemble(arguments, script);
    }
    let mut machine = start(arguments, Console::standard())?;
    let interrupt = match arguments.tools.any() {
        true => Interrupt::from_signal()?,
        false => Interrupt::default(),
    };
    arguments.tools.run(&mut machine, interrupt, report)
}

fn main() -> ExitCode {
    let mut report = String::new();
    let status = match run(&Arguments::from_command_line(), &mut report) {
        Ok(()) => ExitCode::SUCCESS,
        Err(fault) => {
            eprintln!("error: {fault}");
            ExitCode::FAILURE
        }
    };
    // There is nowhere left to tell of a failure.
    _ = io::stderr().write_all(printable(&report).as_bytes());
    status
}
