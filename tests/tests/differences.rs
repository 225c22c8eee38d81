//! Where interpreters disagree about a kernel call, `sci --strict` warns once and goes on.

use conformance::parser::bundled_vocabulary;
use sc::MemoryFiles;
use sci_format::vocab::{self, Words};

const FRAME: &str = "(script# 0) (include kernel.sh) (public Main 0)
    (local list node [text 40])
    (class Event (properties type saidEvent claimed 0))
    (procedure (Show value) (FPuts STDOUT (Format @text {%u} value)))
    (procedure (Put) (FPuts STDOUT (Format @text &rest)))
    (procedure (Main &tmp turn)
        (for ((= turn 0)) (< turn 2) ((++ turn)) (= list (NewList)) BODY))";

/// What two runs of the body print, and the warnings.
fn run(body: &str, strict: bool) -> (String, String) {
    let mut resources = bundled_vocabulary().unwrap();
    let words = resources.decode(vocab::WORDS, Words::read).unwrap();
    let mut files = MemoryFiles::default();
    files.insert("main.sc", FRAME.replace("BODY", body));
    let request = sc::Request {
        sources: vec!["main.sc".into()],
        words: Some(&words),
        ..Default::default()
    };
    for (id, data) in sc::compile(&request, &files).resource_data() {
        resources.insert(id, data);
    }
    let outcome = sci::run(sci::Run {
        resources,
        options: sci::Options {
            strict,
            ..Default::default()
        },
        ..Default::default()
    });
    assert_eq!(outcome.fault, None, "{body}");
    (outcome.output, outcome.errors)
}

#[test]
fn each_difference_works_and_draws_one_warning() {
    for (body, output, warning) in [
        (
            "(= node (NewNode 7 7)) (StrCmp {a} {b} 9 9) (AddToEnd list node) (Show (NodeValue (FindKey list 7)))",
            "7",
            "without a key",
        ),
        (
            "(AddToFront list (NewNode 7 8)) (Show (NodeValue (FindKey list 8)))",
            "7",
            "without a key",
        ),
        (
            "(AddAfter list 0 (NewNode 7) 7) (Show (EmptyList list))",
            "0",
            "after null",
        ),
        ("(Show (NextNode 0))", "0", "the node is null"),
        ("(Show (NodeValue 0))", "0", "the node is null"),
        ("(Put {[%=4s]} {ab})", "[ ab ]", "%="),
        ("(Put {%d} $8000)", "-32768", "-4294934528"),
        ("(Put {%d%%} 5)", "5%", "after %%"),
        ("(Put {5%% off %d} 6)", "5% off 6", "after %%"),
        ("(Put {5% off})", "5% off", "starts no directive"),
        ("(Show (StrCmp {ab} {ac} 2))", "0", "at the limit"),
        (
            "(Put {%s} (StrCpy (+ @text 20) {abc} -1))",
            "abc",
            "a limit below 1",
        ),
        ("(Show (<= -2 (Random -2 0) 0))", "1", "the second bound"),
        ("(Show (< (GetTime 0) 9))", "1", "the time of day"),
        ("(Show (DisposeScript 5 7))", "7", "the second argument"),
        ("(Show (CoordPri 1 5))", "0", "the second argument"),
        ("(Show (Parse {xyzzy} Event))", "0", "wordFail"),
        (
            "(Parse {get - key} Event) (Show (Said '/key'))",
            "1",
            "stands alone",
        ),
        (
            "(Show (Parse {get red red red red red red red red key} Event))",
            "1",
            "nine words",
        ),
        (
            "(Event type: 0) (Parse {look} Event) (Show (Said 'look'))",
            "1",
            "saidEvent",
        ),
    ] {
        assert_eq!(
            run(body, false),
            (output.repeat(2), String::new()),
            "{body}"
        );
        let (printed, warnings) = run(body, true);
        assert_eq!(printed, output.repeat(2), "{body}");
        assert_eq!(
            warnings.matches("warning: ").count(),
            1,
            "{body}: {warnings}"
        );
        assert!(
            warnings.contains(warning) && warnings.contains("(script.000"),
            "{body}: {warnings}"
        );
    }
}

#[test]
fn what_works_everywhere_draws_none() {
    let body = "(AddToEnd list (NewNode 7 7)) (AddAfter list (FirstNode list) (NewNode 8 8))
        (Put {%%%d, 5%% off} 1) (StrCmp {ab} {ac} 3) (Random 0 40000) (GetTime)
        (Parse {get red red red red red red red key !} Event) (Show (Said '/key'))";
    assert_eq!(run(body, true), ("%1, 5% off1".repeat(2), String::new()));
}
