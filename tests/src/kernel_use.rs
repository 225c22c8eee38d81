//! Lists the kernel calls and sub-functions that source uses, and tries each in `sci`.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use sci::Cause;
use sci_format::profile::Target;

use crate::toolchain::Game;

/// Those whose first argument chooses what they do.
#[rustfmt::skip]
const WITH_FUNCTIONS: [&str; 12] = [
    "DeviceInfo", "DoAudio", "DoSound", "DoSync", "FileIO", "Graph", "Memory", "MemorySegment",
    "Message", "PalVary", "Palette", "Platform",
];
/// Every game of SCI2 and later makes this call.
const MARK_OF_SCI32: &str = "FrameOut";

#[derive(clap::Args)]
pub struct Options {
    /// Folders with source anywhere below them. Games of SCI2 and later are passed over
    #[arg(required = true, value_name = "DIR")]
    folders: Vec<PathBuf>,
}

/// A call, and its function as the source has it, if it takes one.
type Use = (String, String);

pub fn run(options: &Options) -> Result<()> {
    let names = Target::ALL
        .iter()
        .flat_map(|it| it.profile().kernel.names());
    let names = names.chain([MARK_OF_SCI32]).collect();
    let mut counts = BTreeMap::new();
    for folder in &options.folders {
        search(folder, &names, &mut counts).with_context(|| folder.display().to_string())?;
    }
    ensure!(!counts.is_empty(), "no source there calls the kernel");
    let mut lacking = 0;
    println!("folders  call");
    for ((call, function), count) in &counts {
        let verdict = match is_in_sci(call, function)? {
            Some(true) => "",
            Some(false) => "  MISSING",
            None => "  (not a constant of the headers)",
        };
        lacking += usize::from(verdict == "  MISSING");
        println!(
            "{count:>7}  {}{verdict}",
            format!("{call} {function}").trim_end()
        );
    }
    ensure!(lacking == 0, "sci lacks {lacking} of {}", counts.len());
    Ok(())
}

fn search(folder: &Path, names: &BTreeSet<&str>, counts: &mut BTreeMap<Use, usize>) -> Result<()> {
    let mut uses = BTreeSet::new();
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let path = entry.path();
        if entry.file_type()?.is_dir() {
            search(&path, names, counts)?;
        } else if path
            .extension()
            .is_some_and(|it| it.eq_ignore_ascii_case("sc"))
        {
            uses.extend(uses_in(&String::from_utf8_lossy(&fs::read(path)?), names));
        }
    }
    if uses.iter().all(|it| it.0 != MARK_OF_SCI32) {
        uses.into_iter()
            .for_each(|it| *counts.entry(it).or_default() += 1);
    }
    Ok(())
}

/// In Sierra's syntax. Decompiled source need not compile, so this only looks behind each `(`.
fn uses_in(source: &str, names: &BTreeSet<&str>) -> Vec<Use> {
    let lines: Vec<_> = source
        .lines()
        .filter_map(|line| line.split(';').next())
        .collect();
    let use_of = |form: &str| {
        let mut words = form.split(')').next()?.split_whitespace();
        let (call, first) = (*names.get(words.next()?)?, words.next().unwrap_or(""));
        let function = if WITH_FUNCTIONS.contains(&call) {
            first
        } else {
            ""
        };
        // A message to a class of the same name is no call.
        (!first.ends_with([':', '?'])).then(|| (call.into(), function.into()))
    };
    lines
        .join(" ")
        .split('(')
        .skip(1)
        .filter_map(use_of)
        .collect()
}

/// Makes the call in the latest generation that has it. `None` if it compiles in none.
fn is_in_sci(call: &str, function: &str) -> Result<Option<bool>> {
    let has_call = |target: &&Target| target.profile().kernel.number(call).is_some();
    for &target in Target::ALL.iter().rev().filter(has_call) {
        let source = format!(
            "(script# 0) (include sci.sh) (include kernel.sh) (public Main 0)
            (procedure (Main) (if (not (GameIsRestarting)) ({call} {function})))"
        );
        let (mut files, mut game) = (sc::MemoryFiles::default(), Game::for_target(target));
        files.insert("main.sc", source.as_str());
        let said = game.compile(&files, vec!["main.sc".into()], Default::default())?;
        if said.iter().any(|it| it.contains(": error: ")) {
            continue;
        }
        let outcome = sci::run(sci::Run {
            resources: game.resources,
            options: sci::Options {
                strict: true,
                ..Default::default()
            },
            ..Default::default()
        });
        let is_lacking = outcome.fault.is_some_and(|fault| match fault.cause() {
            Cause::NoSuchKernelCall(_) => true,
            cause => !function.is_empty() && cause.to_string().contains("has no function"),
        });
        return Ok(Some(!is_lacking));
    }
    Ok(None)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn calls_are_found_and_judged() {
        let source = "(FileIO\n fiOPEN (Abs 1)) ; (Sort)\n(Message new:) (Other 1)";
        let uses = uses_in(source, &["FileIO", "Abs", "Sort", "Message"].into());
        assert_eq!(
            uses,
            [
                ("FileIO".into(), "fiOPEN".into()),
                ("Abs".into(), "".into())
            ]
        );
        let tried = [
            ("FileIO", "fiOPEN"),
            ("FileIO", "99"),
            ("FileIO", "temp0"),
            ("ListOps", ""),
        ];
        let verdicts = tried.map(|(call, function)| is_in_sci(call, function).unwrap());
        assert_eq!(verdicts, [Some(true), Some(false), None, Some(false)]);
    }
}
