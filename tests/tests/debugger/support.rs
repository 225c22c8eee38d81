//! Builds the programs beside this file, and runs them with the tools.

use std::fs;
use std::path::{Path, PathBuf};

use sci::host::{Capture, Console, HeadlessHost, MemoryFiles};
use sci::observe::{Interrupt, Tools};
use sci::{Machine, Options};
use sci_assets::vocabulary::Vocabulary;
use sci_format::debug_info::file as debug_file;
use sci_format::resource::{Resources, loose};
use tempfile::TempDir;

/// A folder of sources, with their optimised build in `out`.
pub struct Game(TempDir);

impl Game {
    pub fn build(name: &str) -> Self {
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/debugger");
        let read = |entry: std::io::Result<fs::DirEntry>| {
            let path = entry.unwrap().path();
            let name = path.file_name().unwrap().to_str().unwrap().to_owned();
            (name, fs::read_to_string(path).unwrap())
        };
        Self::of(fs::read_dir(folder.join(name)).unwrap().map(read).collect())
    }

    /// From names and texts.
    pub fn of(sources: Vec<(String, String)>) -> Self {
        Self::with_options(sources, sc::Options::default())
    }

    pub fn with_options(sources: Vec<(String, String)>, options: sc::Options) -> Self {
        let game = Self(tempfile::tempdir().unwrap());
        let mut files = sc::MemoryFiles::default();
        for (name, text) in &sources {
            fs::write(game.path(name), text).unwrap();
            files.insert(PathBuf::from(name), text.as_bytes());
        }
        let vocabulary = sources.iter().find(|it| it.0 == "vocab.txt");
        let vocabulary = vocabulary.map(|it| Vocabulary::from_text(&it.1, None).unwrap());
        let scripts = sources.iter().filter(|it| it.0.ends_with(".sc"));
        let request = sc::Request {
            sources: scripts.map(|it| it.0.clone().into()).collect(),
            options: sc::Options {
                source_root: "..".into(),
                listings: true,
                ..options
            },
            words: vocabulary.as_ref().map(|it| &it.words),
            ..sc::Request::default()
        };
        let outcome = sc::compile(&request, &files);
        let messages = Vec::from_iter(outcome.diagnostics.iter().map(|it| &it.message));
        assert!(outcome.succeeded(), "{messages:?}");
        let words = vocabulary.iter().flat_map(|it| it.resources().unwrap());
        let words = words.map(|(id, data)| (id.file_name(), loose::write(id.kind, &data)));
        fs::create_dir(game.path("out")).unwrap();
        for (name, contents) in outcome.files().chain(words) {
            fs::write(game.path("out").join(name), contents).unwrap();
        }
        game
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().canonicalize().unwrap().join(name)
    }

    pub fn read(&self, name: &str) -> String {
        self.without_folder(&fs::read_to_string(self.path(name)).unwrap())
    }

    /// Changes the entries of debug information, by script.
    pub fn edit_debug_info(&self, edit: impl FnOnce(&mut debug_file::Entries)) {
        let path = self.path("out/debug.0xx");
        let data = fs::read(&path).unwrap();
        let mut entries = debug_file::read(&data).unwrap();
        edit(&mut entries);
        fs::write(path, debug_file::write(&entries)).unwrap();
    }

    pub fn resources(&self) -> Resources {
        Resources::open([self.path("out")]).unwrap()
    }

    fn without_folder(&self, text: &str) -> String {
        text.replace(self.path("").to_str().unwrap(), "")
    }

    /// The output, then any fault's cause, then the report.
    pub fn run(&self, tools: Tools, input: &str, interrupt: Interrupt) -> String {
        let output = Capture::default();
        let console = Console::captured(input.as_bytes(), &output, &output);
        let host = Box::new(HeadlessHost::new(console, MemoryFiles::default()));
        let mut machine = Machine::new(self.resources(), host, Options::default()).unwrap();
        let mut report = String::new();
        let fault = tools.run(&mut machine, interrupt, &mut report).err();
        let fault = fault.map(|fault| format!("error: {}\n", fault.cause()));
        self.without_folder(&(output.text() + &fault.unwrap_or_default() + &report))
    }

    /// Commands are separated by ` ; ` or by line ends.
    pub fn debug_exactly(&self, commands: &str) -> String {
        let lines = commands.lines().flat_map(|line| line.split(" ; "));
        let input: String = lines.map(|line| format!("{}\n", line.trim())).collect();
        let tools = Tools {
            debug: true,
            ..Tools::default()
        };
        self.run(tools, &input, Interrupt::default())
    }

    pub fn debug(&self, commands: &str) -> String {
        without_addresses(&self.debug_exactly(commands))
    }
}

/// Addresses move with every gain of the optimiser, so only the tests of assembly show them.
pub fn without_addresses(text: &str) -> String {
    let mut text = text.to_owned();
    let starts = Vec::from_iter(text.match_indices('$').map(|it| it.0));
    for at in starts {
        let before = text[..at].trim_end_matches(|it: char| it.is_ascii_digit() || it == ' ');
        if before.ends_with("script.") || before.ends_with(" at") || text[..at].ends_with('\n') {
            text.replace_range(at + 1..at + 5, "....");
        }
    }
    text
}

/// Figures that depend on the size of the code become `N`.
pub fn without_large_numbers(text: &str) -> String {
    let pieces = text
        .as_bytes()
        .chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
    let mask = |piece: &[u8]| match piece {
        [b'1'..=b'9', _, _, ..] => format!("{:>1$}", "N", piece.len()),
        _ => String::from_utf8_lossy(piece).into_owned(),
    };
    pieces.map(mask).collect()
}
