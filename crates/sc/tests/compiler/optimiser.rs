//! The shapes of optimised code. That it means the same is tested by running generated programs.

use sci_format::debug_info::{DebugInfo, Routine};
use sci_format::opcode::{Instruction, Op};
use sci_format::script::{BlockKind, Script};

use crate::support::{build_with, messages};

fn mnemonics(body: &str, optimise: bool) -> String {
    let source = format!("(script# 1) (local a b) (procedure (P x y) {body})");
    let outcome = build_with(&[("main.sc", source)], |request| {
        request.options.optimise = optimise
    });
    assert!(outcome.succeeded(), "{}", messages(&outcome));
    let data = &outcome.scripts[0].data;
    let mut code = Script::read(data)
        .unwrap()
        .blocks_of(BlockKind::Code)
        .next()
        .unwrap();
    let mut words = Vec::new();
    while code.len() > 1 || code.len() == 1 && data[code.start] != 0 {
        let instruction = Instruction::decode(data, code.start).unwrap();
        words.push(instruction.op.to_string());
        code.start += instruction.size();
    }
    words.join(" ")
}

#[test]
fn shapes() {
    let cases = [
        ("(/ (* 300 300) 300)", "ldi ret"),
        ("(= a (+ a 1))", "+al ret"),
        ("(= a 0) (= b 0)", "ldi sal sal ret"),
        ("(= a x) (Abs a)", "lap sal push1 push callk ret"),
        ("(Random 300 300)", "push2 pushi dup callk ret"),
        ("(== (Abs x) 2)", "push2 push1 lsp callk eq? ret"),
        ("(if (not x) (++ a)) y", "lap bt +al lap ret"),
        (
            "(if (== x y) (return TRUE)) (return FALSE)",
            "lsp lap eq? ret",
        ),
        ("(if FALSE (++ a) else (++ b))", "+al ret"),
        ("(return x) (++ a)", "lap ret"),
        ("x y [a 1]", "lal ret"),
        ("(if x (= a 0))", "lap bnt not sal ret"),
        ("(< (Abs x) a)", "push1 lsp callk lsl gt? ret"),
        ("(if (>= argc 1) (++ a))", "lap bnt +al ret"),
        (
            "(-- argc) (if (>= argc 1) (++ a))",
            "-ap push1 le? bnt +al ret",
        ),
        (
            "(if x (Abs a) else (Abs b))",
            "lap push1 bnt lsl jmp lsl callk ret",
        ),
        (
            "(if x (DrawPic a) else (DrawPic b))",
            "lap push1 bnt lsl callk ret lsl callk ret",
        ),
        (
            "(for ((= a 0)) (< a 9) ((++ a)) (++ b))",
            "push0 ssl +al +al pushi gt? bt ret",
        ),
        (
            "(switch x (0 (++ a)) (1 (++ b))) y",
            "lap bt +al jmp push1 eq? bnt +al lap ret",
        ),
    ];
    for (body, expected) in cases {
        assert_eq!(mnemonics(body, true), expected, "{body}");
    }
}

#[test]
fn the_way_to_shared_code_stays_short_however_many_share_it() {
    let procedure = |number| format!("(procedure (P{number} x) (++ a) (Abs x))");
    let procedures: String = (0..1000).map(procedure).collect();
    let outcome = build_with(
        &[("main.sc", format!("(script# 1) (local a) {procedures}"))],
        |_| {},
    );
    let script = &outcome.scripts[0];
    let jump_from = |&address: &u16| {
        let instruction = Instruction::decode(&script.data, address.into()).unwrap();
        instruction
            .target(address)
            .filter(|_| instruction.op == Op::Jmp)
    };
    let jumps =
        |routine: &Routine| std::iter::successors(Some(routine.code.start), jump_from).count() - 1;
    let routines = DebugInfo::read(&script.debug_info).unwrap().routines;
    assert_eq!(routines.iter().map(jumps).max(), Some(2));
}

#[test]
fn unoptimised_code_follows_the_source() {
    assert_eq!(
        mnemonics("(= a (+ 1 2)) a", false),
        "ldi push ldi add sal lal ret"
    );
}

#[test]
fn a_branch_is_short_exactly_while_it_reaches() {
    let size = |increments: usize| {
        let source = format!(
            "(script# 1) (local a) (procedure (P x) (if x (Abs 1) {}) (Abs 1))",
            "(++ a)".repeat(increments)
        );
        let outcome = build_with(&[("main.sc", source)], |_| {});
        let data = &outcome.scripts[0].data;
        let code = Script::read(data)
            .unwrap()
            .blocks_of(BlockKind::Code)
            .next()
            .unwrap();
        Instruction::decode(data, code.start + 2).unwrap().size()
    };
    assert_eq!([size(61), size(62)], [2, 3]);
}
