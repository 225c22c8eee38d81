//! A cause is reported once and first, and its consequences are not.

use crate::support::{Folder, build_with, messages};

fn errors<T: AsRef<[u8]>>(files: &[(&str, T)]) -> Vec<String> {
    let outcome = build_with(files, |_| {});
    assert!(!outcome.succeeded());
    outcome
        .diagnostics
        .into_iter()
        .map(|it| it.message)
        .collect()
}

#[test]
fn an_error_in_script_0_draws_none_in_its_users() {
    const SOUND: &str = "(script# 0) (public Begin 0 Say 1) (global lives 5) (local score)
        (procedure (Begin)) (procedure (Say)) (class Lamp (method (rub)))";
    let room = "(script# 1) (use Main) (instance lamp of Lamp)
        (procedure (Enter) (Begin) (Say score lives) (lamp rub:))";
    assert_eq!(
        messages(&build_with(
            &[("Main.sc", SOUND), ("Abbey.sc", room)],
            |_| {}
        )),
        ""
    );
    for (right, wrong, cause) in [
        ("Begin 0", "Begin", "`Say` is not a defined constant"),
        ("Begin 0", "7 0", "found the number 7"),
        (
            "Begin 0",
            "Begin FIRST",
            "`FIRST` is not a defined constant",
        ),
        ("Say 1", "Sya 1", "`Sya` is public, but"),
        ("(Say))", "(Sya))", "`Say` is public, but"),
        ("(public", "(pubilc", "found `pubilc`"),
        ("(procedure (Say", "(procedur (Say", "found `procedur`"),
        ("(local", "(locl", "found `locl`"),
        ("(class", "(clas", "found `clas`"),
        (
            "lives 5",
            "level lives 5",
            "`lives` is not a defined constant",
        ),
        (
            "script# 0",
            "script# MAIN",
            "`MAIN` is not a defined constant",
        ),
        ("(local score)", "(local score = {)", "never ends"),
    ] {
        let found = errors(&[
            ("Main.sc", &*SOUND.replace(right, wrong)),
            ("Abbey.sc", room),
        ]);
        assert!(
            matches!(&found[..], [only] if only.contains(cause)),
            "{wrong}: {found:?}"
        );
    }
}

#[test]
fn a_missing_script_draws_no_unknown_names() {
    let found = errors(&[("a.sc", "(script# 1) (use Gone) (procedure (P) (Say score))")]);
    assert_eq!(found, ["cannot find `Gone.sc` to use"]);
}

#[test]
fn a_procedure_that_is_not_public_is_said_to_be_so() {
    let files = [
        ("a.sc", "(script# 1) (use b) (procedure (P) (Say))"),
        ("b.sc", "(script# 2) (procedure (Say))"),
    ];
    let text = messages(&build_with(&files, |_| {}));
    assert!(
        text.contains("it is in b.sc, and is not `public` there"),
        "{text}"
    );
}

/// `count` forms, a hundred to a script.
fn errors_of_many(count: usize, form: fn(usize) -> String) -> Vec<String> {
    let script = |number: usize| {
        let forms: String = (number * 100..count.min(number * 100 + 100))
            .map(form)
            .collect();
        (
            format!("s{number}.sc"),
            format!("(script# {number}) {forms}"),
        )
    };
    let files: Vec<_> = (0..count.div_ceil(100)).map(script).collect();
    errors(&Vec::from_iter(
        files.iter().map(|file| (&*file.0, &file.1)),
    ))
}

#[test]
fn the_limit_of_selectors_stands_alone() {
    let declared = |n| format!("(class C{n} (properties p{n} 0) (method (doit) p{n}))");
    let sent = |n| format!("(procedure (P{n} it) (it s{n}:))");
    for form in [declared, sent] {
        assert_eq!(
            errors_of_many(8400, form),
            ["a game has at most 8192 selectors"]
        );
    }
}

#[test]
fn the_limit_of_classes_stands_alone() {
    let form = |n| format!("(class C{n}) (instance i{n} of C{n})");
    assert_eq!(
        errors_of_many(16_200, form),
        ["a game has at most 16001 classes"]
    );
}

#[test]
fn only_the_first_errors_of_a_flood_get_hints() {
    let script = |number: usize| {
        let uses = "lanterm\n".repeat(100);
        (
            format!("s{number}.sc"),
            format!("(script# {number}) (local lantern) (procedure (P) {uses})"),
        )
    };
    let files: Vec<_> = (1..10).map(script).collect();
    let outcome = build_with(
        &Vec::from_iter(files.iter().map(|file| (&*file.0, &file.1))),
        |_| {},
    );
    let hints: Vec<bool> = outcome
        .diagnostics
        .iter()
        .map(|it| !it.notes.is_empty())
        .collect();
    assert_eq!(
        hints,
        Vec::from_iter((0..900).map(|at| at < 400 && at % 100 < 50))
    );
}

#[test]
fn repeats_are_folded_and_all_is_counted_but_in_json() {
    let source = format!(
        "(script# 0) (procedure (P n)\n{}nothing)",
        "(n)\n".repeat(82)
    );
    let folder = Folder::with(&[("a.sc", &source)]);
    let text = folder.sc("a.sc").stderr;
    assert_eq!(text.matches("this sends no message").count(), 3);
    assert!(
        text.contains("warning[empty-send]: 79 more like those above, at a.sc:5, a.sc:6"),
        "{text}"
    );
    assert!(text.ends_with("\n1 error and 82 warnings\n"), "{text}");
    let json = folder.sc("a.sc --message-format json").stderr;
    assert_eq!(json.lines().count(), 83);
    assert!(json.lines().all(|line| line.starts_with('{')));
}
