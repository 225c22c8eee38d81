//! Checks that the syntax tree of every source file under some folders prints back as that file,
//! or that the formatter keeps its tokens and has nothing to do a second time.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use sc::format::{self, Reason};
use sc::syntax::{Columns, Kind, Tree};

const EXTENSIONS: [&str; 4] = ["sc", "sh", "shm", "shp"];

#[derive(clap::Args)]
pub struct Options {
    /// Folders with source files anywhere below them
    #[arg(required = true)]
    folders: Vec<PathBuf>,
    /// Check the formatter. No file is written
    #[arg(long)]
    format: bool,
}

#[derive(Default)]
struct Tally {
    format: bool,
    files: usize,
    bytes: usize,
    changed: usize,
    /// For each first error of a file, how many files have it and one example.
    broken: BTreeMap<String, (usize, String)>,
}

pub fn run(options: &Options) -> Result<()> {
    let mut tally = Tally {
        format: options.format,
        ..Tally::default()
    };
    for folder in &options.folders {
        tally.folder(folder)?;
    }
    ensure!(tally.files > 0, "there is no source file there");
    let (same, files, bytes) = (tally.files - tally.changed, tally.files, tally.bytes);
    if options.format {
        let formatted = same - tally.broken.values().map(|it| it.0).sum::<usize>();
        println!(
            "{formatted} of {files} files ({bytes} bytes) format idempotently to the same tokens."
        );
    } else {
        println!("{same} of {files} files ({bytes} bytes) print back byte for byte.");
    }
    for (cause, (files, example)) in tally.broken {
        println!("{files:>5} do not parse: {cause}, as in {example}");
    }
    ensure!(tally.changed == 0, "{} files failed", tally.changed);
    Ok(())
}

impl Tally {
    fn folder(&mut self, folder: &Path) -> Result<()> {
        let mut entries: Vec<_> = fs::read_dir(folder)
            .and_then(Iterator::collect)
            .with_context(|| format!("cannot search {folder:?}"))?;
        entries.sort_by_key(fs::DirEntry::file_name);
        for entry in entries {
            let path = entry.path();
            let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
            if entry.file_type()?.is_dir() {
                self.folder(&path)?;
            } else if EXTENSIONS.iter().any(|&it| extension == it) {
                self.file(&path)?;
            }
        }
        Ok(())
    }

    fn file(&mut self, path: &Path) -> Result<()> {
        let bytes = fs::read(path).with_context(|| format!("cannot read {path:?}"))?;
        let tree = Tree::parse(&bytes);
        self.files += 1;
        self.bytes += bytes.len();
        let (fault, refusal) = match self.format.then(|| format::file(&bytes)) {
            None => (
                (tree.print() != bytes).then_some("prints back changed"),
                (tree.errors().first()).map(|it| (it.cause.to_string(), it.span.start)),
            ),
            Some(Ok(formatted)) => (format_fault(&tree, &formatted), None),
            Some(Err(it)) if matches!(it.reason, Reason::Broken(_) | Reason::StudioSyntax) => {
                (None, Some((it.to_string(), it.span.start)))
            }
            Some(Err(_)) => (Some("parses, but is refused"), None),
        };
        if let Some(fault) = fault {
            eprintln!("{path:?} {fault}");
            self.changed += 1;
        }
        if let Some((cause, offset)) = refusal {
            let line = tree.position(offset, Columns::Utf8).line + 1;
            let first = (0, format!("{path:?}, line {line}"));
            self.broken.entry(cause).or_insert(first).0 += 1;
        }
        Ok(())
    }
}

fn format_fault(original: &Tree, formatted: &[u8]) -> Option<&'static str> {
    if !tokens(original).eq(tokens(&Tree::parse(formatted))) {
        return Some("formats to other tokens");
    }
    (format::file(formatted).as_deref() != Ok(formatted)).then_some("changes a second time")
}

/// With the comments, but not the blanks that end them.
fn tokens(tree: &Tree) -> impl Iterator<Item = String> {
    let all = tree.root().descendants();
    all.filter_map(|it| match it.kind() {
        Kind::Space => None,
        Kind::Comment => Some(it.text().trim_end()),
        kind => kind.is_token().then(|| it.text()),
    })
    .map(|text| text.replace('\r', ""))
}
