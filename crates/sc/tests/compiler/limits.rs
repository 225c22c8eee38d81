//! Input that would otherwise hang the compiler, or overflow its stack or the format.

use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};

use sc::{FileSource, MemoryFiles, Request};

use crate::support::{errors, errors_in, warnings};

fn refused(source: &str, cause: &str) {
    let text = errors(source);
    assert!(
        text.contains(cause) && text.contains("main.sc:1:"),
        "{text}"
    );
    assert!(text.len() < 4000, "{} bytes of messages", text.len());
}

#[test]
fn recursive_defines() {
    refused(
        "(define A (+ B 1)) (define B A) (procedure (P) A)",
        "refers to itself",
    );
}

#[test]
fn explosive_defines_even_if_they_give_no_tokens() {
    for seed in ["1", ""] {
        let levels: String = (1..60)
            .map(|level| format!("(define D{level} D{0} D{0})", level - 1))
            .collect();
        refused(
            &format!("(define D0 {seed}) {levels} (procedure (P) D59)"),
            "expands past the limit",
        );
    }
}

#[test]
fn include_cycles_unless_guarded() {
    let text = errors_in(&[
        ("main.sc", "(script# 0) (include a.sh)"),
        ("a.sh", "(include b.sh)"),
        ("b.sh", "(include a.sh)"),
    ]);
    assert!(
        text.contains("include cycle: a.sh includes b.sh includes a.sh"),
        "{text}"
    );
    let guarded = [
        ("main.sc", "(script# 0) (include a.sh)"),
        ("a.sh", "#ifndef A (define A) (include b.sh) #endif"),
        ("b.sh", "(include a.sh)"),
    ];
    assert!(crate::support::build_with(&guarded, |_| {}).succeeded());
}

#[test]
fn nesting_up_to_the_limit_and_past_it() {
    for form in ["(+ n ", "(if n ", "(P ", "(and n ", "(while n ", "(n x: "] {
        let nested = |depth: usize| {
            format!(
                "(procedure (P n) {}n{})",
                form.repeat(depth),
                ")".repeat(depth)
            )
        };
        assert_eq!(warnings(&nested(999)), "");
        refused(&nested(20_000), "nested more than 1000 deep");
    }
    refused(
        &format!("{}{}", "(enum a = ".repeat(1500), ")".repeat(1500)),
        "limit",
    );
    refused(
        &format!("(procedure (P) {}", "(".repeat(20_000)),
        "never closed",
    );
}

#[test]
fn a_script_past_64_kb() {
    refused("(local [a 32767])", "the limit is 64 KB");
    refused("(local [a 20000] [b 20000])", "more than 64 KB");
    refused(
        &format!("(procedure (P) {})", "(Abs 1000)".repeat(10_000)),
        "the limit is 64 KB",
    );
}

#[test]
fn text_of_2000_bytes_and_no_more() {
    assert_eq!(
        warnings(&format!("(local s = \"{}\")", "x".repeat(2000))),
        ""
    );
    refused(
        &format!("(local s = \"{}\")", "x".repeat(2001)),
        "the limit is 2000",
    );
}

#[test]
fn more_arguments_than_a_frame_holds() {
    assert_eq!(
        warnings(&format!("(procedure (P) (P {}))", "1 ".repeat(127))),
        ""
    );
    refused(
        &format!("(procedure (P) (P {}))", "1 ".repeat(128)),
        "at most 127",
    );
}

#[test]
fn a_flood_of_errors_is_cut_short() {
    let text = errors(&format!("(procedure (P)\n{})", "nothing\n".repeat(5000)));
    assert_eq!(text.matches("unknown name").count(), 100);
    assert!(text.contains("more than 100 errors"));
}

#[test]
fn a_long_chain_of_headers_is_listed_once() {
    struct Counting(MemoryFiles, AtomicUsize);
    impl FileSource for Counting {
        fn read(&self, path: &Path) -> std::io::Result<Vec<u8>> {
            self.0.read(path)
        }
        fn is_file(&self, path: &Path) -> bool {
            self.0.is_file(path)
        }
        fn list(&self, folder: &Path) -> Vec<std::ffi::OsString> {
            self.1.fetch_add(1, Ordering::Relaxed);
            self.0.list(folder)
        }
    }
    let (mut files, mut source) = (MemoryFiles::default(), String::from("(script# 0)"));
    for n in 0..5000 {
        files.insert(
            format!("inc/h{n}.sh"),
            format!("(define D{n} {n}) (global g{n} {n})"),
        );
        source += &format!("(include inc/H{n}.sh)");
    }
    files.insert("main.sc", source + "(procedure (P) (+ D0 D4999 g0 g4999))");
    let files = Counting(files, AtomicUsize::new(0));
    let request = Request {
        sources: vec!["main.sc".into()],
        ..Request::default()
    };
    assert_eq!(crate::support::messages(&sc::compile(&request, &files)), "");
    assert_eq!(files.1.into_inner(), 2);
}

#[test]
fn columns_far_along_a_line() {
    let file = sc::SourceFile::new("long.sc", format!("é\n{}", "aé€".repeat(500)));
    for (column, (offset, _)) in (1..).zip(file.text.char_indices().skip(2)) {
        assert_eq!(file.column_of(offset), column);
    }
    assert_eq!(file.column_of(file.text.len()), 1501);
}
