//! The files that the `sci` command writes, and those that it must leave alone.

use std::fs::{self, File};
use std::path::Path;
use std::time::SystemTime;

use sci::host::{Console, Files, HostOptions, MemoryFiles, SaveDirectory};
use sci_format::debug_info::{self, DebugInfo, Line, Routine, SourceFile};
use tempfile::TempDir;

use crate::command::{sci, write_script};
use crate::script;

/// Each way to have `FILE` written.
const OUTPUTS: [&str; 5] = [
    "--record=FILE",
    "--record-audio=FILE",
    "--profile=FILE",
    "--coverage=FILE",
    "--play=shot FILE",
];

/// A folder with a game in `out`, whose debug information gives `--coverage` a line to count.
fn home() -> TempDir {
    let (home, main) = (TempDir::new().unwrap(), script("ldi 1; show"));
    write_script(&home.path().join("out"), &main);
    let data = main.assemble();
    let layout = sci_format::script::Script::read(&data).unwrap();
    let code = (layout.blocks_of(sci_format::script::BlockKind::Code).next()).unwrap();
    let (start, end) = (code.start as u16, code.end as u16);
    let info = DebugInfo {
        script_checksum: debug_info::checksum(&data),
        files: vec![SourceFile {
            path: "main.sc".into(),
            text: None,
        }],
        routines: vec![Routine {
            name: "Main".into(),
            code: start..end,
            line: 1,
            ..Routine::default()
        }],
        lines: vec![Line {
            address: start,
            file: 0,
            line: 2,
        }],
        ..DebugInfo::default()
    }
    .write();
    let file = debug_info::file::write(&[(0, &info[..])].into());
    fs::write(home.path().join("out/debug.0xx"), file).unwrap();
    home
}

fn names(folder: &Path) -> Vec<String> {
    let entries = fs::read_dir(folder).unwrap().flatten();
    let mut names = Vec::from_iter(entries.map(|it| it.file_name().into_string().unwrap()));
    names.sort();
    names
}

#[test]
fn an_output_replaces_its_own_kind_and_no_other() {
    let home = home();
    let home = home.path();
    let run = |option: &str, file: &str| sci(home, &["out", &option.replace("FILE", file)]);
    let mut files = Vec::new();
    for (index, option) in OUTPUTS.iter().enumerate() {
        files.push(format!("{index}.out"));
        for _ in 0..2 {
            let (status, _, errors) = run(option, &files[index]);
            assert_eq!(status, 0, "{option}: {errors}");
        }
    }
    for (name, text) in [
        ("main.sc", "(script# 0)\n"),
        ("walk.steps", "format 1\nwait 1\nexpect Hello\n"),
        ("waits.steps", "wait 1\nwait 2\n"),
        ("resource.map", "\0\0"),
    ] {
        fs::write(home.join(name), text).unwrap();
        files.push(name.into());
    }
    fs::copy(home.join("4.out"), home.join("001-hall.pic.png")).unwrap();
    files.extend(["001-hall.pic.png", "out/script.000", "out/debug.0xx"].map(String::from));
    let listed = names(home);
    for (index, option) in OUTPUTS.iter().enumerate() {
        for file in files.iter().filter(|&file| *file != files[index]) {
            let before = fs::read(home.join(file)).unwrap();
            let (status, _, errors) = run(option, file);
            let is_refused = status == 1 && errors.contains(&format!("cannot write {file}: "));
            assert!(is_refused, "{option} {file}: {errors}");
            assert_eq!(fs::read(home.join(file)).unwrap(), before);
        }
    }
    assert_eq!(names(home), listed);
}

#[test]
fn no_output_is_an_input_or_another_output() {
    let home = home();
    let home = home.path();
    let steps = "format 1\nwait 1.00\n";
    fs::write(home.join("w.steps"), steps).unwrap();
    for arguments in [
        ["out", "--play=@w.steps", "--record=./w.steps"],
        ["out", "--record=new", "--profile=out/../new"],
        ["out", "--record=new", "--coverage=w.steps"],
    ] {
        let (status, _, errors) = sci(home, &arguments);
        assert!(status == 1 && errors.contains("cannot write"), "{errors}");
        assert_eq!(fs::read_to_string(home.join("w.steps")).unwrap(), steps);
        assert_eq!(names(home), ["out", "w.steps"]);
    }
}

#[test]
fn a_recording_takes_the_place_of_another_only_when_it_is_whole() {
    let home = TempDir::new().unwrap();
    let (path, old) = (home.path().join("r.steps"), "format 1\nwait 9.00\n");
    fs::write(&path, old).unwrap();
    let launch = || {
        let options = HostOptions {
            headless: true,
            record: Some(path.clone()),
            ..HostOptions::default()
        };
        let launch = options.launch("", Console::standard(), MemoryFiles::default());
        launch.unwrap().host
    };
    drop(launch());
    assert_eq!(names(home.path()), ["r.steps"]);
    let mut host = launch();
    host.wait(59).unwrap();
    assert_eq!(fs::read_to_string(&path).unwrap(), old);
    host.finish().unwrap();
    assert!(fs::read_to_string(&path).unwrap().ends_with("wait 1.00\n"));
    assert_eq!(names(home.path()), ["r.steps"]);
}

#[test]
fn the_litter_of_a_killed_save_is_removed_and_a_running_one_is_left() {
    let home = TempDir::new().unwrap();
    for (name, contents) in [
        (".sci-partial-killed", "SCSV"),
        (".sci-partial-active", "SCSV"),
        (".tmpAb12Cd", "SCSV"),
        (".tmpOthers", "another program's"),
    ] {
        fs::write(home.path().join(name), contents).unwrap();
        let file = File::options().write(true).open(home.path().join(name));
        file.unwrap().set_modified(SystemTime::UNIX_EPOCH).unwrap();
    }
    let active = File::open(home.path().join(".sci-partial-active")).unwrap();
    active.lock().unwrap();
    assert_eq!(SaveDirectory::new(home.path()).list(), [".tmpOthers"]);
    assert_eq!(names(home.path()), [".sci-partial-active", ".tmpOthers"]);
}
