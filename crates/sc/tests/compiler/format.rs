//! `sc --format` on files and folders.

use crate::support::{Folder, build_with};

const MESSY: &str = "(script# 0)  (use   Main)";
const TIDY: &str = "(script# 0)\n(use Main)\n";

#[test]
fn a_folder_is_formatted_but_for_what_is_broken_or_not_source() {
    let others = [
        ("game/broken.sc", "(script#  1)\n(local a"),
        ("game/build.sh", "cd  game && make"),
        ("game/run.sh", "#!/bin/sh\n(define  a)"),
        ("game/notes.txt", MESSY),
        ("game/.old/a.sc", MESSY),
    ];
    let folder = Folder::with(&others);
    folder.write("game/src/A.SC", MESSY);
    folder.write("game/game.sh", "(define  A  1)");
    let run = folder.sc("--format game game/src");
    assert_eq!((run.status, run.stderr.matches("error:").count()), (1, 1));
    assert!(run.stderr.contains("game/broken.sc:2:1"), "{}", run.stderr);
    assert_eq!(folder.read("game/src/A.SC"), TIDY);
    assert_eq!(folder.read("game/game.sh"), "(define A 1)\n");
    assert_eq!(folder.contents("game/src").len(), 1);
    assert_eq!(folder.sc("--format game/build.sh").status, 1);
    assert_eq!(folder.sc("--format game/notes.txt").status, 1);
    assert_eq!(folder.sc("--format missing.sc").status, 1);
    for (path, text) in others {
        assert_eq!(folder.read(path), text);
    }
}

#[test]
fn check_names_the_place_and_writes_nothing() {
    let folder = Folder::with(&[("a.sc", MESSY), ("b.sc", TIDY)]);
    let run = folder.sc("--format --check *.sc");
    assert_eq!((run.status, folder.read("a.sc").as_str()), (1, MESSY));
    assert!(run.stderr.contains("a.sc:1:12") && !run.stderr.contains("b.sc"));
    assert_eq!(folder.build("--format --check b.sc"), "");
}

#[cfg(unix)]
#[test]
fn links_and_permissions_are_respected() {
    use std::fs;
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = Folder::with(&[("real.sc", MESSY), ("locked.sc", MESSY)]);
    for (name, mode) in [("real.sc", 0o664), ("locked.sc", 0o444)] {
        fs::set_permissions(folder.path(name), fs::Permissions::from_mode(mode)).unwrap();
    }
    symlink("real.sc", folder.path("link.sc")).unwrap();
    let run = folder.sc("--format link.sc locked.sc");
    assert!(run.stderr.contains("locked.sc: it is read-only"));
    assert_eq!(
        [folder.read("real.sc"), folder.read("locked.sc")],
        [TIDY, MESSY]
    );
    assert!(folder.path("link.sc").is_symlink());
    let mode = folder
        .path("real.sc")
        .metadata()
        .unwrap()
        .permissions()
        .mode();
    assert_eq!(mode & 0o777, 0o664);
}

#[test]
fn the_bytecode_stays_the_same() {
    let source = include_str!("../../library/system/objects.sc");
    let squeezed = source.replace('\t', "").replace("\n)", " \n )");
    let formatted = sc::format::text(&squeezed).unwrap();
    assert_ne!(formatted, squeezed);
    let [before, after] = [squeezed, formatted].map(|text| {
        let outcome = build_with(&[("a.sc", text)], |_| {});
        assert!(outcome.succeeded());
        outcome.scripts[0].data.clone()
    });
    assert_eq!(before, after);
}
