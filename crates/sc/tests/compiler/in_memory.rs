//! Whole projects built with no disk, as an editor or a page builds them.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use sc::project::{self, Job};
use sc::{FileSource, MemoryFiles};

use crate::support::Folder;

const PROJECT: [(&str, &str); 5] = [
    (
        "p/src/Main.sc",
        "(script# 0) (include p.sh) (public game 0) (class Game) (instance game of Game)",
    ),
    (
        "p/src/Room.sc",
        "(script# 5) (class Room (method (enter) (Said '/lamp')))",
    ),
    ("p/p.sh", ""),
    ("p/vocab.txt", "noun: lamp"),
    ("p/Assets/texts/1.text", "0 \"Hall\""),
];

fn build(job: &Job, files: &mut MemoryFiles) -> BTreeMap<String, Vec<u8>> {
    let built = project::build(job, files);
    assert!(built.diagnostics.is_empty(), "{:?}", built.diagnostics);
    built.changes.unwrap().apply_to(files, &job.output);
    let file = |name: std::ffi::OsString| {
        let contents = files.read(&job.output.join(&name)).unwrap_or_default();
        (name.into_string().unwrap(), contents)
    };
    files.list(&job.output).into_iter().map(file).collect()
}

fn packing(input: &str, output: &str) -> Job {
    let mut job = Job::new([input], output);
    job.pack = true;
    job.options.source_root = "..".into();
    job
}

#[test]
fn a_project_in_memory_gives_what_the_command_gives() {
    let (folder, mut files) = (Folder::with(&PROJECT), MemoryFiles::from_iter(PROJECT));
    folder.build("p -o out --pack");
    assert!(build(&packing("p", "out"), &mut files) == folder.contents("out"));

    std::fs::remove_file(folder.path("p/src/Room.sc")).unwrap();
    files.remove("p/src/Room.sc");
    folder.build("p -o out --pack");
    let out = build(&packing("p", "out"), &mut files);
    assert!(out == folder.contents("out") && !out.contains_key("script.005"));
}

#[test]
fn a_base_game_is_read_from_the_same_files() {
    let mut files = MemoryFiles::from_iter(PROJECT);
    let built = build(&packing("p", "out"), &mut files);
    for name in ["resource.map", "resource.001"] {
        files.insert(Path::new("game").join(name), &built[name][..]);
    }
    files.insert("m.sc", "(script# 7) (class Cave of Room)");
    let mut apart = Job::new(["m.sc"], "mod");
    apart.game = Some("game".into());
    let (apart, within) = (
        build(&apart, &mut files),
        build(&packing("m.sc", "game"), &mut files),
    );
    assert_eq!(apart["script.007"], within["script.007"]);
    let kept = files.read(Path::new("game/sc-originals/resource.001"));
    assert_eq!(kept.unwrap(), built["resource.001"]);
}

#[test]
fn what_a_build_depends_on_is_watched_and_its_output_is_not() {
    let (job, mut files) = (Job::new(["p"], "p"), MemoryFiles::from_iter(PROJECT));
    files.insert("p/notes.md", "");
    build(&job, &mut files);
    let read = project::build(&job, &files).read;
    let expected = BTreeSet::from(PROJECT.map(|(path, _)| PathBuf::from(path)));
    assert_eq!(project::watched_files(&job, &files, &read), expected);
}

#[test]
fn a_damaged_record_does_no_harm() {
    use crate::record_reader::{SAMPLE, build_over};
    for at in (0..SAMPLE.len()).step_by(3) {
        build_over(&SAMPLE[..at]);
        build_over(&[&SAMPLE[..at], b"../", &SAMPLE[at..]].concat());
    }
}
