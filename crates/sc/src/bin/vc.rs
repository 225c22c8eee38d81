//! `vc`, the vocabulary compiler: `vocab.txt` to the parser's resources, and back from a game.

use std::fmt::Display;
use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use sc::cli::output::Output;
use sc::source::decode::decode_in;
use sci_assets::vocabulary::{self, FILE_NAME, Vocabulary};
use sci_assets::{PROJECT_FILE, ProjectSettings};
use sci_format::code_page::{self, CodePage};
use sci_format::printable;
use sci_format::resource::{ResourceId, Resources, loose};
use sci_format::vocab::{self, Words, said};
use sci_parser::{Context, ParseError, Parser, Pattern};

/// Compile a game's words, grammar and suffixes to vocab.000, vocab.900 and vocab.901
#[derive(clap::Parser)]
#[command(name = "vc", version)]
struct Options {
    /// The vocabulary as text
    #[arg(default_value = FILE_NAME)]
    file: PathBuf,
    /// Where to write; groups keep the numbers of a vocab.000 that is there
    #[arg(short, value_name = "DIR", default_value = ".")]
    output: PathBuf,
    /// Keep the group numbers, grammar and suffixes of a built game
    #[arg(long, value_name = "DIR")]
    game: Option<PathBuf>,
    /// Write a built game's vocabulary as vocab.txt
    #[arg(long, value_name = "GAME", conflicts_with_all = ["file", "game", "parse"])]
    unpack: Option<PathBuf>,
    /// The game's character set [default: that of the project or the game, else 437]
    #[arg(long, value_name = "N")]
    code_page: Option<CodePage>,
    /// Write nothing, but show how a sentence is read
    #[arg(long, value_name = "SENTENCE")]
    parse: Option<String>,
    /// Also tell whether a word-string matches that sentence; may be repeated
    #[arg(long, value_name = "WORD-STRING", requires = "parse")]
    said: Vec<String>,
    /// Print the bundled words, grammar and suffixes
    #[arg(long, exclusive = true)]
    bundled: bool,
}

/// The error is what to print.
type Result<T> = std::result::Result<T, String>;

fn error(cause: impl Display) -> String {
    format!("error: {cause}")
}

fn main() -> ExitCode {
    match run(&clap::Parser::parse()) {
        Ok(report) => {
            // A reader that stops early, such as `head`, is no failure.
            let _ = io::stdout().write_all(printable(&report).as_bytes());
            ExitCode::SUCCESS
        }
        Err(message) => {
            eprintln!("{}", printable(&message));
            ExitCode::FAILURE
        }
    }
}

/// Returns what to print on standard output.
fn run(options: &Options) -> Result<String> {
    if options.bundled {
        return Ok(vocabulary::bundled_text());
    }
    if let Some(game) = &options.unpack {
        unpack(game, &options.output, options.code_page)?;
        return Ok(String::new());
    }
    // The lock comes first, since groups keep the numbers that they have there.
    let output = (options.parse.is_none()).then(|| Output::new(&options.output));
    let earlier = Some(&options.output).filter(|folder| folder.is_dir());
    let mut game = Resources::open(options.game.iter().chain(earlier)).map_err(error)?;
    let project = options.file.parent().unwrap_or(Path::new(""));
    let settings = ProjectSettings::read(&sc::Disk, project);
    let settings = settings.map_err(|errors| error(&errors[0]))?;
    let recorded = code_page::recorded(&game).map_err(error)?;
    let code_page = options.code_page.or(settings.code_page).or(recorded);
    let mut compiled = compile(&options.file, &game, code_page.unwrap_or_default())?;
    compiled.extend(code_page.map(|page| (vocab::CODE_PAGE, code_page::write(page))));
    let Some(output) = output else {
        let line = options.parse.as_deref().unwrap_or_default();
        compiled
            .into_iter()
            .for_each(|(id, data)| game.insert(id, data));
        return explain(&Parser::load(&game).map_err(error)?, line, &options.said);
    };
    let files = compiled
        .iter()
        .map(|(id, data)| (id.file_name(), loose::write(id.kind, data)));
    for warning in output.replace(files.collect()).map_err(error)? {
        eprint!("{}", warning.to_text(false));
    }
    Ok(String::new())
}

/// The resources to write. A bundled one never replaces a game's own.
fn compile(
    path: &Path,
    game: &Resources,
    code_page: CodePage,
) -> Result<Vec<(ResourceId, Vec<u8>)>> {
    if path.is_dir() {
        let path = path.display();
        return Err(error(format!(
            "{path} is a folder; to read a built game, use --unpack {path}"
        )));
    }
    let cannot_read =
        |cause: &dyn Display| error(format!("cannot read {}: {cause}", path.display()));
    let bytes = fs::read(path).map_err(|cause| cannot_read(&cause))?;
    let text = decode_in(bytes, code_page)
        .map_err(|cause| cannot_read(&cause))?
        .text;
    let previous = game
        .decode_optional(vocab::WORDS, Words::read)
        .map_err(error)?;
    let vocabulary =
        Vocabulary::from_text_in(&text, previous.as_ref(), code_page).map_err(|all| {
            Vec::from_iter(all.iter().map(|problem| problem.located(path).to_string())).join("\n")
        })?;
    if let Some(warning) = vocabulary.warning() {
        eprintln!("warning: {}", printable(&warning));
    }
    let resources = vocabulary.resources();
    let mut resources = resources.map_err(|e| format!("{}: error: {}", path.display(), e.cause))?;
    resources.retain(|&(id, ref data)| {
        let bundled = id == vocab::GRAMMAR && vocabulary.grammar.is_none()
            || id == vocab::SUFFIXES && vocabulary.suffixes.is_none();
        let keep_theirs = bundled && game.read(id).is_ok_and(|theirs| theirs != *data);
        if keep_theirs {
            eprintln!("note: keeping the game's {id} instead of the bundled one");
        }
        !keep_theirs
    });
    Ok(resources)
}

fn unpack(game: &Path, output: &Path, code_page: Option<CodePage>) -> Result<()> {
    let mut resources = Resources::open([game]).map_err(error)?;
    if let Some(code_page) = code_page {
        code_page::set(&mut resources, code_page);
    }
    let vocabulary = Vocabulary::from_game(&resources);
    let vocabulary = vocabulary.map_err(|e| error(format!("in {}: {e}", game.display())))?;
    let mut files = vec![(FILE_NAME.to_owned(), vocabulary.to_text().into_bytes())];
    let settings =
        ProjectSettings::of_game(vocabulary.words.code_page(), Default::default()).to_text();
    files.extend(settings.map(|text| (PROJECT_FILE.to_owned(), text.into_bytes())));
    let folder = Output::new(output);
    for (name, text) in &files {
        let path = output.join(name);
        if folder.has(name) && folder.read(name).as_ref() != Some(text) {
            let path = path.display();
            return Err(error(format!(
                "{path} exists; move it away, or give another folder with -o"
            )));
        }
        folder.stage(name, text);
    }
    folder.commit().map_err(error)
}

fn explain(parser: &Parser, line: &str, word_strings: &[String]) -> Result<String> {
    let page = parser.words().code_page();
    let typed = page
        .encode(line)
        .map_err(|letter| error(format!("`{letter}` is not in code page {page}")))?;
    let sentence = parser
        .parse(&typed, &mut Context::default())
        .map_err(|cause| match cause {
            ParseError::UnknownWord(word) => {
                error(ParseError::UnknownWord(page.decode(&word).into()))
            }
            cause => error(cause),
        })?;
    let mut report = sentence.to_text(parser.words()) + "\n";
    for text in word_strings {
        let text = text.trim_matches('\'');
        let tokens = said::from_text(text, parser.words())
            .map_err(|word| error(format!("\"{word}\" in '{text}' is not in the vocabulary")))?;
        report += &match Pattern::new(&tokens) {
            Ok(pattern) if pattern.matches(&sentence) => format!("'{text}' matches\n"),
            Ok(_) => format!("'{text}' does not match\n"),
            Err(cause) => format!("'{text}' can never match: {cause}\n"),
        };
    }
    Ok(report)
}
