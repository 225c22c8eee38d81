//! Compiles every project under some folders, and tells what was refused and why.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{fs, io};

use anyhow::{Context, Result, ensure};
use sc::Disk;
use sc::source::project::Project;
use sci_format::profile::Target;
use serde_json::Value;

use crate::release;

#[derive(clap::Args)]
pub struct Options {
    /// Projects, or folders with projects anywhere below them
    #[arg(required = true)]
    folders: Vec<PathBuf>,
    /// Compile with --sierra, for decompiled games
    #[arg(long)]
    sierra: bool,
    /// The generation to build for, where a project has no built game
    #[arg(long)]
    target: Option<Target>,
    /// Run this sc, in place of a release build of the workspace's
    #[arg(long)]
    compiler: Option<PathBuf>,
}

#[derive(Default)]
struct Counts {
    scripts: usize,
    compiled: usize,
    warnings: usize,
    code_bytes: usize,
}

/// For each kind of error, the files that have it and the first example.
type Causes = BTreeMap<String, (BTreeSet<String>, String)>;

pub fn run(options: &Options) -> Result<()> {
    let mut projects = Vec::new();
    for folder in &options.folders {
        let known = projects.len();
        find_projects(folder, &mut projects)
            .with_context(|| format!("cannot search {}", folder.display()))?;
        ensure!(
            projects.len() > known,
            "there is no project under {}",
            folder.display()
        );
    }
    let compiler = match &options.compiler {
        Some(path) => std::path::absolute(path)?,
        None => release::build(["sc"])?.join("sc"),
    };
    let (mut total, mut causes, mut crashes) = (Counts::default(), Causes::new(), 0);
    println!(
        "| Project | Scripts | Compiled | Refused | Warnings | Code bytes |\n|---|--:|--:|--:|--:|--:|"
    );
    for (folder, scripts) in projects {
        let name = (options.folders.iter())
            .find_map(|root| folder.strip_prefix(root).ok())
            .filter(|name| *name != Path::new(""))
            .unwrap_or(&folder);
        let counts = compile(&compiler, &folder, options, &mut causes).unwrap_or_else(|error| {
            eprintln!("{}: {error:#}", name.display());
            crashes += 1;
            Counts::default()
        });
        print_row(&name.to_string_lossy(), &Counts { scripts, ..counts });
        total.scripts += scripts;
        total.compiled += counts.compiled;
        total.warnings += counts.warnings;
        total.code_bytes += counts.code_bytes;
    }
    print_row("Total", &total);
    println!(
        "\n{:.2}% compiled; {crashes} crashed.",
        100.0 * total.compiled as f64 / total.scripts as f64
    );
    for (cause, (files, example)) in causes {
        println!("{:>5} files: {cause}, as in {example}", files.len());
    }
    ensure!(crashes == 0, "the compiler crashed");
    Ok(())
}

fn print_row(
    name: &str,
    Counts {
        scripts,
        compiled,
        warnings,
        code_bytes,
    }: &Counts,
) {
    let refused = scripts.saturating_sub(*compiled);
    println!("| {name} | {scripts} | {compiled} | {refused} | {warnings} | {code_bytes} |");
}

/// Each with its number of scripts. What lies inside a project belongs to it.
fn find_projects(folder: &Path, found: &mut Vec<(PathBuf, usize)>) -> io::Result<()> {
    let project = Project::open(&Disk, folder).map_err(io::Error::other)?;
    if !project.sources.is_empty() {
        found.push((
            folder.into(),
            project.sources.iter().collect::<BTreeSet<_>>().len(),
        ));
        return Ok(());
    }
    let mut entries = fs::read_dir(folder)?.collect::<io::Result<Vec<_>>>()?;
    entries.sort_by_key(fs::DirEntry::file_name);
    let mut folders = entries
        .iter()
        .filter(|entry| entry.file_type().is_ok_and(|kind| kind.is_dir()));
    folders.try_for_each(|entry| find_projects(&entry.path(), found))
}

fn compile(
    compiler: &Path,
    project: &Path,
    options: &Options,
    causes: &mut Causes,
) -> Result<Counts> {
    let scratch = tempfile::tempdir()?;
    let mut command = Command::new(compiler);
    command
        .current_dir(scratch.path())
        .arg(std::path::absolute(project)?)
        .args(options.sierra.then_some("--sierra"))
        .args(options.target.map(|target| format!("--target={target}")));
    let output = command
        .args(["--check", "--keep-going", "-v", "--message-format", "json"])
        .output()?;
    let messages = String::from_utf8_lossy(&output.stderr);
    ensure!(
        matches!(output.status.code(), Some(0 | 1)),
        "{}: {messages}",
        output.status
    );

    let mut counts = Counts::default();
    for row in String::from_utf8_lossy(&output.stdout)
        .lines()
        .filter(|row| row.starts_with("script.") || row.starts_with(char::is_numeric))
    {
        counts.compiled += usize::from(!row.contains(sc::source::bundled::ROOT));
        counts.code_bytes += row
            .split_whitespace()
            .nth(1)
            .context("a row has no size")?
            .parse::<usize>()?;
    }
    for line in messages.lines() {
        let diagnostic: Value =
            serde_json::from_str(line).with_context(|| format!("not JSON: {line}"))?;
        let [severity, file, message] =
            ["severity", "file", "message"].map(|key| diagnostic[key].as_str().unwrap_or_default());
        if severity == "warning" {
            counts.warnings += 1;
            continue;
        }
        let without_names = message
            .split('`')
            .step_by(2)
            .collect::<Vec<_>>()
            .join("`...`");
        let example = format!("{file}:{}: {message}", diagnostic["line"]);
        causes
            .entry(without_names)
            .or_insert((BTreeSet::new(), example))
            .0
            .insert(file.into());
    }
    Ok(counts)
}
