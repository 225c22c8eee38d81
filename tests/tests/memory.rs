//! The account of Sierra's memory. The free and largest figures are what version 0.000.685 of that
//! interpreter gave for the same programs, and the depths are those that its stacks hold.

use std::path::PathBuf;

use sci::host::{Capture, Console, Files, HeadlessHost, MemoryFiles};
use sci::observe::{Interrupt, Tools};
use sci::{Execution, Machine, MemoryLimit, Options};
use sci_format::resource::{Kind, ResourceId, Resources};

const PRELUDE: &str = r#"(script# 0) (include kernel.sh) (public game 0) (local [buffer 40] out a b)
    (procedure (Write) (FPuts out (Format @buffer &rest)))
    (procedure (Look) (Write "%u %u," (MemoryInfo 1) (MemoryInfo 0)))
    (class Root (properties)
        (method (play) (= out (FOpen "out.txt" 2)) (Main) (FClose out))
        (method (replay) (self play:)))
    (instance game of Root)"#;

fn build(main: &str, others: &[String]) -> Resources {
    let mut files = sc::MemoryFiles::default();
    let mut sources = Vec::new();
    let texts = [format!("{PRELUDE} {main}")].into_iter();
    for (number, text) in texts.chain(others.iter().cloned()).enumerate() {
        sources.push(PathBuf::from(format!("s{number}.sc")));
        files.insert(sources[number].clone(), text.as_bytes());
    }
    let request = sc::Request {
        sources,
        ..sc::Request::default()
    };
    let outcome = sc::compile(&request, &files);
    assert!(outcome.succeeded(), "{:?}", outcome.diagnostics[0].message);
    let mut resources = Resources::default();
    for (id, data) in outcome.resource_data() {
        resources.insert(id, data);
    }
    // A font with no letters.
    resources.insert(ResourceId::new(Kind::Font, 0), vec![0, 0, 0, 0, 8, 0]);
    resources
}

/// A script that is little but its variables.
fn ballast(number: u16, words: u16) -> String {
    format!("(script# {number}) (public P 0) (local [v {words}]) (procedure (P) (return [v 0]))")
}

#[derive(Clone, Copy, Default)]
struct Flags {
    options: Options,
    limit: MemoryLimit,
    heap: bool,
}

/// The file that the program wrote, and any fault followed by the report.
fn run(resources: &Resources, flags: Flags) -> (String, String) {
    let files = MemoryFiles::default();
    let console = Console::captured(b"", &Capture::default(), &Capture::default());
    let host = Box::new(HeadlessHost::new(console, files.clone()));
    let mut machine = Machine::new(resources.clone(), host, flags.options).unwrap();
    machine.limit_memory(flags.limit);
    let tools = Tools {
        heap: flags.heap,
        ..Tools::default()
    };
    let mut report = String::new();
    let fault = tools.run(&mut machine, Interrupt::default(), &mut report);
    let fault = fault.err().map(|it| format!("error: {it}\n"));
    let written = String::from_utf8(files.read("out.txt").unwrap()).unwrap();
    (written, fault.unwrap_or_default() + &report)
}

fn strict() -> Flags {
    let mut flags = Flags::default();
    flags.options.strict = true;
    flags
}

fn sierra() -> Flags {
    Flags {
        limit: MemoryLimit::Sierra,
        ..Flags::default()
    }
}

/// What a program writes, which must fit however it is run.
fn written(resources: &Resources) -> String {
    let outcome = run(resources, Flags::default());
    assert_eq!(outcome.1, "");
    assert_eq!(run(resources, strict()), outcome);
    assert_eq!(run(resources, sierra()), outcome);
    outcome.0
}

/// Runs to its end in `sci`, with a warning if one is asked for; and stops within Sierra's limits.
fn assert_overflows(resources: &Resources, cause: &str, place: &str) {
    let (output, report) = run(resources, Flags::default());
    assert_eq!((&*output, &*report), ("done", ""));
    let with_report = Flags {
        heap: true,
        ..Flags::default()
    };
    for (flags, start) in [
        (strict(), "warning: "),
        (with_report, "warning: "),
        (sierra(), "error: "),
    ] {
        let (output, report) = run(resources, flags);
        assert_eq!(output == "done", start == "warning: ");
        assert!(report.starts_with(start), "{report}");
        assert_eq!(report.matches(cause).count(), 1, "{report}");
        assert!(report.contains(place), "{report}");
    }
}

/// Each figure less the first, so that the size of the program's own code does not count.
fn changes(written: &str) -> Vec<(i32, i32)> {
    let figures = written.split([' ', ',']).filter_map(|it| it.parse().ok());
    let figures: Vec<i32> = figures.collect();
    let change = |pair: &[i32]| (pair[0] - figures[0], pair[1] - figures[0]);
    figures.chunks(2).map(change).collect()
}

#[test]
fn the_heap_starts_less_the_class_table_and_script_0() {
    for (classes, free) in [(3, 49_644), (4, 49_644), (5, 49_628), (40, 49_500)] {
        let others = (1..classes).map(|it| format!("(class C{it} (properties))"));
        let others = format!("(script# 1) {}", others.collect::<String>());
        let resources = build("(procedure (Main) (Look))", &[others]);
        let main = resources.read(ResourceId::new(Kind::Script, 0)).unwrap();
        let free = free - sci_format::script::Script::read(&main).unwrap().heap_cost();
        assert_eq!(written(&resources), format!("{free} {},", free - 2));
    }
}

#[test]
fn blocks_cost_what_they_do_there_and_take_the_first_gap() {
    let main = "(class Thing (properties x 0 y 0 z 0))
        (procedure (Main)
            (Look) (= a (NewList)) (Look) (AddToEnd a (NewNode 1 1) 1) (Look)
            (= b (Clone Thing)) (Look) (Clone Thing) (Look)
            (DisposeClone b) (Look) (DisposeList a) (Look) (NewList) (Look))";
    let expected = [
        (0, -2),
        (-6, -8),
        (-16, -18),
        (-40, -42),
        (-64, -66),
        (-40, -66),
        (-24, -66),
        (-30, -66),
    ];
    assert_eq!(changes(&written(&build(main, &[]))), expected);
}

#[test]
fn a_script_costs_its_size_without_relocations() {
    let main = "(procedure (Main) (Look) (ScriptID 1) (Look) (ScriptID 2) (Look)
        (DisposeScript 1) (Look) (DisposeScript 2) (Look))";
    let relocated = r#"(script# 2) (public R 0) (class Other (properties q "sdf"))
        (procedure (R) (return "abc"))"#;
    let resources = build(main, &[ballast(1, 150), relocated.into()]);
    let expected = [(0, -2), (-372, -374), (-464, -466), (-92, -466), (0, -2)];
    assert_eq!(changes(&written(&resources)), expected);
}

#[test]
fn menus_and_windows_take_heap() {
    let main = r#"(procedure (Main)
        (Look) (AddMenu "a" "b:c:d") (Look) (AddMenu "abc" "long`^a:c") (Look)
        (= a (NewWindow 50 50 100 100 0 0 -1 0 15)) (Look) (DisposeWindow a)
        (= a (NewWindow 50 50 100 100 "Title" 4 -1 0 15)) (Look) (DisposeWindow a) (Look))"#;
    let free = changes(&written(&build(main, &[])))
        .into_iter()
        .map(|it| it.0);
    assert_eq!(Vec::from_iter(free), [0, -128, -198, -252, -260, -198]);
}

#[test]
fn the_heap_is_in_one_piece_up_to_its_end() {
    let main = "(procedure (Main) (ScriptID 1) (Look) (ScriptID 2) (Look) (ScriptID 3)
        (DisposeScript 3) (DisposeScript 2) (Look))";
    let others = [ballast(1, 15_000), ballast(2, 8_900), ballast(3, 100)];
    let expected = [(0, -2), (-17_860, -17_862), (0, -2)];
    assert_eq!(changes(&written(&build(main, &others))), expected);
}

#[test]
fn a_heap_that_would_overflow_is_named() {
    let main = r#"(procedure (Main) (ScriptID 1) (ScriptID 2) (ScriptID 3) (Write "done"))"#;
    let others = [ballast(1, 15_000), ballast(2, 7_400), ballast(3, 5_000)];
    assert_overflows(&build(main, &others), "out of heap", "in ScriptID");
}

#[test]
fn enough_bytes_in_two_pieces_are_not_enough() {
    let main = r#"(procedure (Main) (ScriptID 1) (ScriptID 2) (DisposeScript 1) (ScriptID 3)
        (Write "done"))"#;
    let others = [ballast(1, 7_000), ballast(2, 10_000), ballast(3, 9_000)];
    assert_overflows(&build(main, &others), "out of heap", "in ScriptID");
}

#[test]
fn each_stack_overflows_where_it_does_there() {
    let large = "(procedure (R n &tmp [t 100]) (= [t 99] n) (if n (R (- n 1))) (return [t 99]))";
    let small = "(procedure (R n) (if n (R (- n 1))) (return n))";
    let sends = "(class Q (properties) (method (doit n) (if n (self doit: (- n 1))) (return n)))
        (procedure (R n) (Q doit: n))";
    for (routine, fits, too_deep) in [(large, 19, 20), (small, 490, 510), (sends, 185, 200)] {
        let program = |depth| {
            let main = format!(r#"{routine} (procedure (Main) (R {depth}) (Write "done"))"#);
            build(&main, &[])
        };
        assert_eq!(written(&program(fits)), "done");
        assert_overflows(&program(too_deep), "stack overflow", "in R");
    }
}

#[test]
fn a_deep_stack_and_the_heap_leave_each_other_alone() {
    let main = r#"(procedure (R n &tmp [t 100] node)
            (= [t 99] n)
            (= node (NewNode n n))
            (return (+ (if n (R (- n 1)) else 0) [t 99] (NodeValue node))))
        (procedure (Main) (ScriptID 1) (Write "%d " (R 70)) (ScriptID 2) (Write "%d" (R 15)))"#;
    let resources = build(main, &[ballast(1, 15_000), ballast(2, 8_000)]);
    for execution in [Execution::Fast, Execution::Plain] {
        let mut flags = Flags::default();
        flags.options.execution = execution;
        assert_eq!(run(&resources, flags), ("4970 240".into(), "".into()));
    }
}

#[test]
fn a_saved_game_keeps_the_account() {
    let main = r#"(procedure (Main)
        (if (GameIsRestarting) (Look) (return))
        (= a (NewList)) (ScriptID 1) (AddMenu "a" "b") (DisposeList a) (Look)
        (if b (SaveGame "g" 0 "d" "1") (ScriptID 2) (RestoreGame "g" 0 "1")))"#;
    let figures = |restores: i8| {
        let main = main.replace(
            "(if b",
            &format!("(if (< (StrLen \"a\") {})", 7 * restores - 1),
        );
        written(&build(&main, &[ballast(1, 100), ballast(2, 100)]))
    };
    assert_eq!(changes(&figures(0)), [(0, -8)]);
    assert_eq!(figures(1), figures(0));
}

#[test]
fn an_object_made_after_much_code_has_a_negative_address() {
    let code = format!(
        "(script# 1) (public P 0) (procedure (P) {})",
        "(Abs 1000)".repeat(3000)
    );
    let main = r#"(procedure (Main) (Write "%d" (< (Clone game) 0)) (ScriptID 1) (Write "%d" (< (Clone game) 0)))"#;
    let outcome = sci::run(sci::Run {
        resources: build(main, &[code]),
        ..sci::Run::default()
    });
    assert_eq!(outcome.files.read("out.txt").unwrap(), b"01");
}
