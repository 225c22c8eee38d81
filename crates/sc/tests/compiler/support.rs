//! Builds in memory, and runs of the binary in a scratch folder.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use sc::{MemoryFiles, Outcome, Request};
use sci_format::script::Script;
use sci_format::vocab::{Word, WordClass, Words};

pub fn words() -> Words {
    let mut words = Words::new();
    let (noun, verb) = (WordClass::NOUN, WordClass::IMPERATIVE_VERB);
    let entries = [
        ("look", verb),
        ("open", verb),
        ("door", noun),
        ("gate", noun),
        ("the", WordClass::ARTICLE),
    ];
    for ((spelling, class), group) in entries.into_iter().zip(1..) {
        words.insert(spelling, Word { class, group });
    }
    words
}

/// Compiles every `.sc` among the files.
pub fn build_with<T: AsRef<[u8]>>(
    files: &[(&str, T)],
    adjust: impl FnOnce(&mut Request),
) -> Outcome {
    let mut memory = MemoryFiles::default();
    files
        .iter()
        .for_each(|(path, text)| memory.insert(path, text.as_ref()));
    let sources = files
        .iter()
        .map(|file| PathBuf::from(file.0))
        .filter(|path| path.extension() == Some("sc".as_ref()));
    let words = words();
    let mut request = Request {
        sources: sources.collect(),
        words: Some(&words),
        ..Request::default()
    };
    adjust(&mut request);
    sc::compile(&request, &memory)
}

pub fn messages(outcome: &Outcome) -> String {
    outcome
        .diagnostics
        .iter()
        .map(|diagnostic| diagnostic.to_text(false))
        .collect()
}

pub fn errors_in(files: &[(&str, &str)]) -> String {
    let outcome = build_with(files, |_| {});
    assert!(!outcome.succeeded(), "this should not compile");
    messages(&outcome)
}

/// The messages for a script that is given without its `script#`, which then shares its first line.
pub fn errors(source: &str) -> String {
    errors_in(&[("main.sc", &format!("(script# 0){source}"))])
}

pub fn warnings(source: &str) -> String {
    let outcome = build_with(&[("main.sc", format!("(script# 0){source}"))], |_| {});
    assert!(outcome.succeeded(), "{}", messages(&outcome));
    messages(&outcome)
}

pub struct Run {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

pub struct Folder(tempfile::TempDir);

impl Folder {
    pub fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        files
            .iter()
            .for_each(|(path, text)| folder.write(path, text));
        folder
    }

    pub fn path(&self, relative: &str) -> PathBuf {
        self.0.path().join(relative)
    }

    pub fn write(&self, path: &str, contents: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(path).parent().unwrap()).unwrap();
        fs::write(self.path(path), contents).unwrap();
    }

    pub fn read(&self, path: &str) -> String {
        fs::read_to_string(self.path(path)).unwrap()
    }

    /// A loose script's data, and its layout.
    pub fn script(&self, path: &str) -> (Vec<u8>, Script) {
        let data = fs::read(self.path(path)).unwrap().split_off(2);
        let script = Script::read(&data).unwrap();
        (data, script)
    }

    /// Every entry of a folder; a subfolder has no contents.
    pub fn contents(&self, folder: &str) -> BTreeMap<String, Vec<u8>> {
        let entry = |path: &Path| {
            (
                path.file_name().unwrap().to_string_lossy().into(),
                fs::read(path).unwrap_or_default(),
            )
        };
        fs::read_dir(self.path(folder))
            .unwrap()
            .map(|found| entry(&found.unwrap().path()))
            .collect()
    }

    pub fn sc_with(&self, arguments: &str, environment: &[(&str, &str)]) -> Run {
        let mut command = Command::new(env!("CARGO_BIN_EXE_sc"));
        command
            .current_dir(self.0.path())
            .env_remove("SINCLUDE")
            .envs(environment.iter().copied());
        let output = command.args(arguments.split_whitespace()).output().unwrap();
        let text = |bytes: Vec<u8>| String::from_utf8(bytes).unwrap().replace('\\', "/");
        Run {
            status: output.status.code().unwrap(),
            stdout: text(output.stdout),
            stderr: text(output.stderr),
        }
    }

    pub fn sc(&self, arguments: &str) -> Run {
        self.sc_with(arguments, &[])
    }

    /// Runs a build that must succeed, and gives its warnings.
    pub fn build(&self, arguments: &str) -> String {
        let run = self.sc(arguments);
        assert_eq!(run.status, 0, "{}", run.stderr);
        run.stderr
    }
}
