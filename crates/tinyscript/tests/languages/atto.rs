//! Atto and its two variants.

use super::{distinct, fails, prints, run};
use tinyscript::Language::{Atto, AttoMinus, AttoPlus};

#[test]
fn arithmetic_has_32_bits() {
    prints(
        Atto,
        "a = 40000\nb = a * a\nc = b + b\nd = 5 - -2\nPRN B S C S D",
        "1600000000 -1094967296 7",
    );
    prints(
        Atto,
        "A = -7 / 2\nB = -7 % 2\nC = -2147483648 / -1\nPRN A S B S C",
        "-3 -1 -2147483648",
    );
    prints(Atto, "A   =\t3 ; three\nA +\nA *\nA -\nPRN A T", "15\r");
}

#[test]
fn characters_are_their_low_byte() {
    prints(Atto, "U = 321\nA = U\nV = U + 1\nV +\nPRN U A V", "A65C");
}

#[test]
fn r_is_random_up_to_its_limit() {
    let program = "T = 10\nR = 2\n.L\nA = R\nPRN A T\nB +\nIF B < 99 JMP .L";
    assert_eq!(distinct(&run(Atto, program).output), "0 1 2");
    assert_eq!(distinct(&run(AttoMinus, program).output), "0 1 2");
    assert_eq!(distinct(&run(AttoPlus, program).output), "0 1");
    prints(Atto, "PRN R", "99");
}

#[test]
fn if_guards_a_jump_a_print_or_an_assignment() {
    prints(
        Atto,
        "IF 1 < 2 A = 4\nIF A = 4 B = A + 1\nIF A > B A = 0\nIF A # B B +\nIF 1 = 1 PRN A B",
        "46",
    );
}

#[test]
fn ret_keeps_its_slot() {
    prints(
        Atto,
        "JMP .S\nPRN A\nIF A = 2 A = 8\n.S\nA +\nIF A > 5 JMP .END\nRET\n.END",
        "12",
    );
}

#[test]
fn only_reached_statements_are_checked() {
    prints(
        Atto,
        "IF A = 1 JMP .LOST\nJMP .END\nB=B+1\n.END\nPRN A",
        "0",
    );
}

#[test]
fn errors_go_to_the_output_too() {
    let run = run(Atto, ".TOP\nPRN A\n\nb = 1 / a\nTRC");
    assert_eq!(run.output, "0ERROR: division by zero\n2 B = 1 / A\n");
    assert_eq!(run.error.unwrap(), "4:9: division by zero");
    fails(
        Atto,
        "D+",
        "1:1: `D+` is not a variable from A to Z; put spaces",
    );
    fails(
        Atto,
        "A = 1 + 2 * 3",
        "1:11: an expression has one operator only",
    );
    fails(
        Atto,
        "IF B < D + 1 JMP .L",
        "1:10: a condition has one operator only",
    );
    fails(Atto, "JMP .LOST", "1:5: the label `.LOST` does not exist");
    fails(Atto, "RET", "1:1: RET before any JMP");
    fails(
        Atto,
        "IF A = 0 RET",
        "1:10: IF takes JMP, PRN or an assignment",
    );
    fails(Atto, "PRN 5", "1:5: `5` is not a variable");
    fails(Atto, ".A\n.a", "2:1: the label `.A` already exists");
    fails(Atto, ".A PRN A", "1:4: a label stands alone");
    fails(Atto, "@ = 2", "1:1: only AttoPlus");
}

/// The variable lines of a report, for a program that sets only A.
fn variables(a: i32) -> String {
    let value = |letter| {
        [('A', a), ('R', 99), ('S', 32), ('T', 13)]
            .into_iter()
            .find(|v| v.0 == letter)
    };
    ('A'..='Z')
        .map(|letter| format!("{letter} {}\n", value(letter).map_or(0, |v| v.1)))
        .collect()
}

#[test]
fn trc_reports_after_the_run() {
    let program = "jmp .end ; skip\ntrc\n.end\nA +";
    let plain = "\n----------- Code:\n1 JMP .END\n2 A +\n\n----------- Label(s):\n.END\t2\n";
    prints(
        Atto,
        program,
        &format!("{plain}\n----------- Variables (A..Z):\n{}", variables(1)),
    );
    prints(
        Atto,
        "TRC",
        &format!(
            "\n----------- Code:\n\n----------- Variables (A..Z):\n{}",
            variables(0)
        ),
    );
    let code =
        "\n----------- (3 lines done) - Code:\n1 JMP .END\n2 .END\n3 A +\n\n----------- Variables";
    prints(
        AttoPlus,
        program,
        &format!("{code} (A..R + S..Z (chars)):\n{}\n1\n", variables(1)),
    );
    prints(
        AttoMinus,
        program,
        &format!(" {code} (A..R (nums) + S..Z (chars)):\n{}", variables(1)),
    );
}

#[test]
fn the_variants_report_after_an_error_and_stop_endless_loops() {
    let output = run(AttoPlus, ".L\nA = 1 % B\nTRC").output;
    assert!(
        output.starts_with("ERROR [in line 2] division by zero\n\n----------- (1 lines done)"),
        "{output}"
    );
    fails(
        AttoMinus,
        ".L\nJMP .L",
        "1:1: endless loop? The limit is 1000000",
    );
}

#[test]
fn plus_has_a_step() {
    prints(
        AttoPlus,
        "@ = 261\nA +\nA +\nB -\nC = @\nPRN A B C @",
        "10-555",
    );
    fails(
        AttoPlus,
        "@ = 1 + 1",
        "1:1: `@` takes a plain assignment only",
    );
    fails(AttoPlus, "U +", "1:1: AttoPlus has no short forms");
}

#[test]
fn minus_has_less() {
    prints(AttoMinus, "A = 3\nA *\nA +\nPRN A", "4");
    fails(AttoMinus, "IF A # 1 PRN A", "1:6: AttoMinus has no `#`");
    fails(
        AttoMinus,
        "IF A = 0 A +",
        "1:10: AttoMinus has no short form",
    );
}

#[test]
fn a_program_may_be_long() {
    prints(
        Atto,
        &format!("{}JMP .END\nA = 0\n.END\nPRN A", "A +\n".repeat(999)),
        "999",
    );
}
