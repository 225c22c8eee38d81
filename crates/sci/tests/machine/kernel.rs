//! The kernel calls that need no screen.

use sci::host::{Files, MemoryFiles};
use sci_format::resource::{Kind, ResourceId};

use crate::assembler::game;
use crate::{fault, output, run_with, script};

/// Code for a call. An argument is a number, a string's label, `gN` for a global or `@N` for its address.
pub fn call(name: &str, arguments: &str) -> String {
    let push = |argument: &str| match argument.split_at(1) {
        ("@", number) => format!("lea 0 {number}; push"),
        ("g", number) if number.parse::<u16>().is_ok() => format!("lsg {number}"),
        _ if argument.parse::<i32>().is_ok() => format!("pushi {argument}"),
        _ => format!("lofss {argument}"),
    };
    let pushes: Vec<_> = arguments.split_whitespace().map(push).collect();
    let count = pushes.len();
    format!(
        "pushi {count}; {}; callk {name} {}",
        pushes.join(";"),
        2 * count
    )
}

/// Code for calls such as `Abs -1; NewList > 3`, where `> 3` stores the result in global 3 and `?` shows it.
pub fn calls(text: &str) -> String {
    let one = |line: &str| {
        let (line, after) = match (line.strip_suffix('?'), line.split_once('>')) {
            (Some(line), _) => (line, "show".into()),
            (_, Some((line, global))) => (line, format!("sag {global}")),
            _ => (line, String::new()),
        };
        let (name, arguments) = line.split_once(' ').unwrap_or((line, ""));
        format!("{}; {after};", call(name, arguments))
    };
    text.split([';', '\n']).map(str::trim).map(one).collect()
}

#[track_caller]
fn check(text: &str, expected: &str) {
    let script = script(&calls(text))
        .string("abc", "abc")
        .string("abd", "abd");
    assert_eq!(output(&[script]), expected);
}

#[test]
fn maths() {
    check("Abs -7?; Abs -32768?; Sqrt 99?; Sqrt -16?", "7 -32768 10 4");
    check(
        "GetAngle 0 0 0 -5?; GetAngle 0 0 5 0?; GetAngle 0 0 -5 5?; GetAngle 0 0 10 -3?",
        "0 90 225 68",
    );
    check("GetDistance 1 1 4 5?; GetDistance 0 0 300 400?", "5 500");
    check(
        "SinMult 30 100?; CosMult 180 7?; SinDiv 90 12?; CosDiv 45 100?",
        "50 -7 12 141",
    );
    assert!(
        fault(&[script(&calls("SinDiv 180 1"))])
            .starts_with("division by zero\n  in SinDiv (kernel)")
    );
}

#[test]
fn random_numbers_cover_their_range_and_no_more() {
    for (range, expected) in [("-2 1", -2..=1), ("4 1", 1..=4)] {
        let text = output(&[script(&calls(
            &vec![format!("Random {range}?"); 60].join(";"),
        ))]);
        let values: std::collections::BTreeSet<i16> =
            text.split(' ').map(|it| it.parse().unwrap()).collect();
        assert!(values.into_iter().eq(expected), "{text}");
    }
}

#[test]
fn strings() {
    check(
        "StrCpy @1 abc; StrCat @1 abd; StrCat @1 @1; FPuts 1 @1; StrLen @1?",
        "abcabdabcabd12",
    );
    check(
        "StrCmp abc abd?; StrCmp abd abc?; StrCmp abc abd 2?",
        "-1 1 -1",
    );
    check(
        "StrCpy @1 abd; StrCpy @1 abc 2; FPuts 1 @1; StrCpy @1 abc 9; FPuts 1 @1",
        "ababc",
    );
    check(
        "StrAt abc 1 65?; FPuts 1 abc; StrEnd abc > 1; StrAt g1 -1?",
        "98 aAc99",
    );
    check("StrCpy 0 abc; StrAt 0 0 5; StrAt 0 0?; StrLen 0?", "0 0");
}

#[test]
fn format_lays_out_every_specifier() {
    for (pattern, values, expected) in [
        ("%d %u %x %c%%", "-1 -1 255 65", "-1 65535 ff A%"),
        (
            "[%5d][%-5d][%05d][%2d]",
            "42 42 42 12345",
            "[   42][42   ][00042][12345]",
        ),
        (
            "[%6s][%-6s][%=6s][%3c]",
            "abc abc abc 66",
            "[   abc][abc   ][ abc  ][  B]",
        ),
        ("%q %s|%d%", "", "%q |0"),
    ] {
        let code = calls(&format!("Format @1 pattern {values}; FPuts 1 @1"));
        let script = script(&code)
            .string("pattern", pattern)
            .string("abc", "abc");
        assert_eq!(output(&[script]), expected);
    }
}

#[test]
fn a_small_number_names_a_text_resource() {
    let code =
        calls("Format @1 5 1 5 0 7; FPuts 1 @1; GetFarText 5 0 @1; FPuts 1 @1; GetFarText 6 0 @1");
    let mut resources = game(&[script(&code)]);
    resources.insert(ResourceId::new(Kind::Text, 5), *b"caf\x82\0<%s %d>\0");
    let outcome = sci::run(sci::Run {
        resources,
        ..sci::Run::default()
    });
    assert_eq!(outcome.output, "<café 7>café");
    assert_eq!(
        outcome.fault.unwrap().cause().to_string(),
        "text.006 is missing"
    );
}

#[test]
fn lists() {
    let build = "NewList > 1; EmptyList g1?; NewNode 10 1 > 2; NewNode 20 2 > 3; NewNode 30 > 4
                 AddToEnd g1 g2; AddToFront g1 g3; AddAfter g1 g3 g4; EmptyList g1?";
    let walk = "FirstNode g1 > 5; NodeValue g5?; NextNode g5 > 5; NodeValue g5?
                LastNode g1 > 5; NodeValue g5?; PrevNode g5 > 5; NodeValue g5?";
    check(&format!("{build}; {walk}"), "1 0 20 30 10 30");
    let delete =
        "DeleteKey g1 30?; DeleteKey g1 30?; FindKey g1 30?; NextNode g4 > 6; NodeValue g6?";
    check(
        &format!("{build}; {delete}; {walk}"),
        "1 0 1 0 0 10 20 10 10 20",
    );
    let twice = script(&calls(&format!(
        "{build}; AddToEnd g1 g2; AddToFront g1 g3; FindKey g1 9"
    )));
    assert!(fault(&[twice]).contains("runs in a circle"));
}

#[test]
fn free_heap_follows_what_is_allocated() {
    let text = "MemoryInfo 1?; NewList > 1; NewNode 0 > 2; AddToEnd g1 g2; MemoryInfo 1?
                DisposeList g1; MemoryInfo 1?; MemoryInfo 0?";
    let figures = output(&[script(&calls(text))]);
    let figures = figures.split_whitespace().map(|it| it.parse::<i16>());
    let figures: Vec<_> = figures.map(|it| it.unwrap() as u16).collect();
    let free = figures[0];
    assert_eq!(figures, [free, free - 6 - 10, free, free - 2]);
}

#[test]
fn files_are_written_appended_to_and_read() {
    let text =
        "FOpen name 1?; FOpen name 2 > 1; FPuts g1 line; FClose g1; FOpen name 0 > 1; FPuts g1 name
        FOpen name 1 > 2; FGets @5 20 g2; FPuts 1 @5; FGets @5 20 g2; FPuts 1 @5; FGets @5 20 g2?
        FOpen outside 2?; FPuts g1 line";
    let script = script(&calls(text))
        .string("name", "a.txt")
        .string("line", "one\r\n");
    let outcome = crate::run(&[script.string("outside", "..\\a.txt")]);
    assert_eq!(outcome.output, "-1 onea.txt0 -1 ");
    assert_eq!(outcome.files.read("a.txt").unwrap(), b"one\r\na.txtone\r\n");
}

#[test]
fn standard_input_arrives_in_code_page_437() {
    let text =
        "FGets @1 20 0; StrLen @1?; FPuts 2 @1; FGets @1 20 0 > 20; StrLen g20?; FGets @1 20 0?";
    let outcome = run_with(&[script(&calls(text))], "über\n\n", &MemoryFiles::default());
    assert_eq!((&*outcome.output, &*outcome.errors), ("4 0 0 ", "über"));
}
