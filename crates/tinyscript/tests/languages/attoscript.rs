//! attoscript.

use super::{distinct, prints, run, run_with_input};
use tinyscript::Language::Attoscript;

#[track_caller]
fn warns(program: &str, output: &str, warning: &str) {
    let run = run(Attoscript, program);
    assert_eq!((&*run.output, run.error), (output, None));
    assert!(
        matches!(&run.warnings[..], [only] if only.starts_with(warning)),
        "{:?}",
        run.warnings
    );
}

#[test]
fn variables_count_and_wrap() {
    prints(
        Attoscript,
        "var a\nvar b\nset a 7\nset b a\nincr a\ndecr b\necho a\necho b",
        "a: 8\nb: 6\n",
    );
    prints(
        Attoscript,
        "var a\nset a 2147483647\nincr a\necho a",
        "a: -2147483648\n",
    );
}

#[test]
fn only_letters_digits_and_spaces_count_outside_strings() {
    prints(
        Attoscript,
        "\tVAR My_Sum!\nset mysum -5 extra # note\necho MY\tSUM",
        "mysum: 5\n",
    );
}

#[test]
fn echo_interpolates() {
    prints(
        Attoscript,
        "var n\nset n 1234567890\necho \"A#$n$$n$\\n\"",
        "A#12345678901234567890\\n\n",
    );
    prints(
        Attoscript,
        "echo \"cost: $5 each\"\necho 5\necho \"\"",
        "cost: \n\n",
    );
    warns(
        "var n\nincr n\necho \"$N$\"",
        "0\n",
        "3:1: `N` has not been declared",
    );
}

#[test]
fn each_comparison_jumps() {
    for (test, taken) in [
        ("2 eq 2", true),
        ("2 ne 2", false),
        ("3 gt 2", true),
        ("2 gt 2", false),
        ("1 lt 2", true),
    ] {
        let program = format!("if {test} out\necho \"not \"\nlabel out # here\nend\necho \"late\"");
        prints(Attoscript, &program, if taken { "" } else { "not \n" });
    }
}

#[test]
fn return_uses_one_slot_once() {
    let program = "goto s\necho \"back\"\nreturn\nend\nlabel s\nif 1 eq 2 s\nreturn\nlabel s\necho \"second\"";
    warns(program, "back\n", "3:1: there is no jump to return from");
}

#[test]
fn mistakes_warn_and_the_run_goes_on() {
    warns(
        "ecko 1\necho \"on\"",
        "on\n",
        "1:1: unknown command `ecko`; did you mean `echo`?",
    );
    warns("var a\nset a\necho a", "a: 0\n", "2:1: missing argument");
    warns("var a\nset a \"x\"", "", "2:7: wrong kind of argument");
    warns(
        "var a\nincr a\nvar a\necho a",
        "a: 1\n",
        "3:5: `a` is already declared",
    );
    warns(
        "incr a\nvar a\necho a",
        "a: 0\n",
        "1:1: `a` has not been declared",
    );
    warns(
        "set a 4\nvar a\necho a",
        "a: 0\n",
        "1:1: `a` has not been declared",
    );
    warns(
        "if 1 eq 2 lost\ngoto lost\necho \"on\"",
        "on\n",
        "2:6: unknown label `lost`",
    );
    warns("label a\nif 1 ge 0 a", "", "2:6: unknown operator `ge`");
    warns(
        "var a\nrand a 3 3\necho a",
        "a: 0\n",
        "2:8: the first bound",
    );
    warns("var a\nsleep a", "", "2:7: wrong kind of argument");
    warns(
        "var a\nset a 99999999999999999999999",
        "",
        "2:7: the number is too large",
    );
    prints(Attoscript, "sleep 0\nend\nnonsense", "");
}

#[test]
fn rand_includes_both_bounds() {
    let program = "var n\nvar r\nlabel again\nrand r 3 5\necho \"$r$\"\nincr n\nif n lt 99 again";
    assert_eq!(distinct(&run(Attoscript, program).output), "3 4 5");
}

#[test]
fn input_reads_words_and_keeps_the_value_otherwise() {
    let program = format!("var n\n{}", "input n\necho \"$n$\"\n".repeat(4));
    assert_eq!(
        run_with_input(Attoscript, &program, " 12\r\n-3 many").output,
        "12\n-3\n-3\n-3\n"
    );
}

#[test]
fn sys_stores_the_exit_status() {
    prints(
        Attoscript,
        "var n\nset n 7\nvar s\nsys s \"exit $n$\"\necho s",
        "s: 7\n",
    );
}

#[test]
fn only_the_first_warnings_search_for_a_similar_name() {
    let program = format!("var apples\n{}", "incr aples\n".repeat(50));
    let warnings = super::run(tinyscript::Language::Attoscript, &program).warnings;
    let hinted = warnings.iter().filter(|it| it.contains("did you mean"));
    assert_eq!((warnings.len(), hinted.count()), (50, 20));
}
