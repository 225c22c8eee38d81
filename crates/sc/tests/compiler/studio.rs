//! SCI Studio's syntax: places in its source, and `sc --convert`. The test programs check its meaning.

use insta::assert_snapshot;

use crate::support::{Folder, build_with, errors_in, messages};

const CELLAR: &str = include_str!("fixtures/studio.sc");

#[test]
fn errors_point_into_the_studio_source() {
    let source = "(script 1)\n(procedure (A n)\n\t= n + nn 1\n\t(do Missing(n)) while (n)\n)";
    assert_snapshot!(errors_in(&[("a.sc", source)]));
}

#[test]
fn a_missing_closer_is_found_by_the_indentation() {
    let source = "(script 1)\n(procedure (A n)\n\t(if (n)\n\t\tAbs(n\n\t)\n)\n(procedure (B))";
    let errors = errors_in(&[("a.sc", source)]);
    assert!(errors.contains("never closed\n  --> a.sc:4:6"), "{errors}");
}

#[test]
fn listings_quote_the_studio_source() {
    let outcome = build_with(&[("a.sc", CELLAR)], |it| it.options.listings = true);
    let listing = &outcome.scripts[0].listing.as_ref().unwrap().1;
    assert!(
        listing.contains("; 22: StrCpy(@name \"a  b\")"),
        "{listing}"
    );
}

#[test]
fn any_part_of_a_file_and_any_depth_compile_or_give_an_error() {
    let cuts = (0..CELLAR.len()).step_by(3).map(|at| {
        let end = CELLAR.len().min(at + at % 7);
        [&CELLAR[..at], &CELLAR[end..]].concat()
    });
    for text in cuts {
        let outcome = build_with(&[("a.sc", text)], |_| {});
        assert!(outcome.succeeded() || messages(&outcome).contains("error"));
    }
    for opener in ["(", "not ", "Abs(", "a["] {
        let code = format!("(script 0)(procedure (A) {} 1)", opener.repeat(100_000));
        assert!(errors_in(&[("a.sc", &code)]).contains("nested more than"));
    }
}

#[test]
fn a_converted_project_keeps_its_comments_and_builds_the_same() {
    let source = CELLAR.replace("\r\n", "\n").replace('\n', "\r\n");
    let folder = Folder::with(&[
        ("old/src/main.sc", &source),
        (
            "old/src/game.sh",
            "/* Sizes */\n(define WIDE $10) // pixels\n",
        ),
        ("old/src/sierra.sc", "(script#  1)"),
        ("old/game.ini", "[Game]\r\nLanguage=sc\r\n"),
    ]);
    let before = folder.contents("old/src");
    assert_eq!(
        folder.sc("--convert old -o new").stdout,
        "Converted 1 script into new.\n"
    );
    assert_eq!(folder.contents("old/src"), before);
    let converted = folder.read("new/src/main.sc");
    assert_eq!(converted.matches("\r\n").count(), converted.lines().count());
    assert_snapshot!(converted.replace('\r', ""));
    assert_eq!(
        folder.read("new/src/game.sh"),
        "; Sizes\n(define WIDE $10) ; pixels\n"
    );
    assert_eq!(folder.read("new/src/sierra.sc"), "(script#  1)");
    assert_eq!(folder.read("new/game.ini"), "[Game]\r\nLanguage=sci\r\n");
    folder.build("old -o a");
    folder.build("new -o b");
    assert_eq!(
        folder.script("a/script.000").0,
        folder.script("b/script.000").0
    );
    folder.build("--format --check new/src/main.sc");
}

#[test]
fn converting_overwrites_nothing_and_is_whole_or_not_at_all() {
    let broken = "(script 1) (procedure (A) = )";
    let folder = Folder::with(&[
        ("old/a.sc", CELLAR),
        ("old/b.sc", broken),
        ("mine/c.sc", ""),
    ]);
    for output in ["old", "mine", "mine/c.sc"] {
        let run = folder.sc(&format!("--convert old -o {output} --keep-going"));
        assert!(run.status == 1 && run.stderr.contains("is not an empty folder"));
    }
    assert!(
        folder
            .sc("--convert old -o new")
            .stderr
            .contains("old/b.sc:1:29")
    );
    assert!(
        folder
            .sc("--convert mine -o new")
            .stderr
            .contains("has no script in")
    );
    assert_eq!(folder.contents("").len(), 2);
    assert_eq!(folder.sc("--convert old -o new --keep-going").status, 1);
    assert_eq!(folder.read("new/b.sc"), broken);
    assert!(folder.read("new/a.sc").contains("(script# 0)"));
    assert_eq!(folder.sc("--convert old").status, 2);
}
