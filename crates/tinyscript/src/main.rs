//! The `tinyscript` command.

use clap::{CommandFactory, Parser, error::ErrorKind};
use codespan_reporting::diagnostic::{self, Label};
use codespan_reporting::files::SimpleFile;
use codespan_reporting::term::termcolor::{ColorChoice, StandardStream};
use codespan_reporting::term::{self, Config};
use plain_text::{Printable, printable};
use std::io::{self, BufWriter, IsTerminal, Read, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use tinyscript::{Diagnostic, Host, Language, RunError, Source};

/// A longer line is not quoted in an error, since it would fill the screen.
const LONGEST_QUOTED_LINE: usize = 500;

/// Room for the deepest nesting that the front ends accept, however small the main stack is.
const STACK_BYTES: usize = 16 << 20;

/// Runs a program in attoscript, Atto, PyInterpreter's language or SCHIZA.
#[derive(Parser)]
#[command(name = "tinyscript", version)]
struct Options {
    /// The program, or - to read it from standard input
    file: PathBuf,
    /// The language, if the file's extension does not tell. For - the default is atto
    #[arg(long, value_name = "NAME", ignore_case = true)]
    lang: Option<Language>,
    /// Give the same random numbers on every run
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
}

fn main() -> ExitCode {
    let options = Options::parse();
    let thread = std::thread::Builder::new().stack_size(STACK_BYTES);
    match thread.spawn(move || execute(&options)) {
        Ok(thread) => thread
            .join()
            .unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
        Err(error) => fail(&format!("cannot start a thread: {error}")),
    }
}

fn execute(options: &Options) -> ExitCode {
    let language = language(options);
    let source = match read(&options.file) {
        Ok(source) => source,
        Err(error) => return fail(&format!("{}: {error}", options.file.display())),
    };
    match run(language, &source, options.seed) {
        Ok(()) => ExitCode::SUCCESS,
        Err(RunError::Io(error)) if error.kind() == io::ErrorKind::BrokenPipe => ExitCode::SUCCESS,
        Err(RunError::Io(error)) => fail(&format!("input or output failed: {error}")),
        Err(RunError::Program(error)) => report(&source, &error),
    }
}

fn language(options: &Options) -> Language {
    let piped = (options.file == Path::new("-")).then_some(Language::Atto);
    options
        .lang
        .or(piped)
        .or(Language::of_file(&options.file))
        .unwrap_or_else(|| {
            let message = format!(
                "cannot tell the language of {} from its extension; give --lang attoscript, atto, \
             atto-plus, atto-minus, pyscript or schiza",
                options.file.display()
            );
            Options::command()
                .error(ErrorKind::MissingRequiredArgument, printable(&message))
                .exit()
        })
}

fn read(path: &Path) -> Result<Source, Box<dyn std::error::Error>> {
    if path == Path::new("-") {
        let mut bytes = Vec::new();
        io::stdin().read_to_end(&mut bytes)?;
        return Ok(Source::decode("<stdin>", &bytes)?);
    }
    Ok(Source::decode(
        &path.to_string_lossy(),
        &std::fs::read(path)?,
    )?)
}

fn run(language: Language, source: &Source, seed: Option<u64>) -> Result<(), RunError> {
    let program = language.compile(source).map_err(RunError::Program)?;
    let stdout = io::stdout().lock();
    let output: &mut dyn Write = if stdout.is_terminal() {
        &mut { stdout }
    } else {
        &mut BufWriter::new(stdout)
    };
    let warn = &mut |warning: Diagnostic| {
        tell(&format!(
            "Warning: {}: {}",
            place(source, &warning),
            warning.message
        ));
    };
    program.run(Host {
        input: &mut io::stdin().lock(),
        output,
        warn,
        seed,
    })
}

fn place(source: &Source, diagnostic: &Diagnostic) -> String {
    let (line, column) = source.position(diagnostic.span);
    format!("{}:{line}:{column}", source.name())
}

fn report(source: &Source, error: &Diagnostic) -> ExitCode {
    let (line, _) = source.position(error.span);
    let quotable = |text: &str| text.len() <= LONGEST_QUOTED_LINE;
    let colour = if io::stderr().is_terminal() {
        ColorChoice::Auto
    } else {
        ColorChoice::Never
    };
    let diagnostic = diagnostic::Diagnostic::error()
        .with_message(&error.message)
        .with_label(Label::primary((), error.span.start..error.span.end));
    let file = SimpleFile::new(source.name(), source.text());
    let stderr = &mut Printable(StandardStream::stderr(colour));
    let quoted = source.text().lines().nth(line - 1).is_none_or(quotable)
        && term::emit_to_write_style(stderr, &Config::default(), &file, &diagnostic).is_ok();
    if quoted {
        return ExitCode::FAILURE;
    }
    fail(&format!("{}: {}", place(source, error), error.message))
}

fn fail(message: &str) -> ExitCode {
    tell(&format!("error: {message}"));
    ExitCode::FAILURE
}

fn tell(line: &str) {
    // If standard error is closed, there is nowhere left to say so.
    let _ = writeln!(io::stderr(), "{}", printable(line));
}
