//! The statements of PyInterpreter's language.

use super::{fails, prints, run};
use tinyscript::Language::Pyscript;

#[test]
fn variables_are_declared_then_assigned() {
    prints(
        Pyscript,
        "var a 1\nvar b = a+1\na = (b * 2)\nb a>b\nvar a a/2\nprint a ; print b",
        "2.0\nTrue\n",
    );
    fails(
        Pyscript,
        "var total 1\ntotol = 2",
        "2:9: `totol` has not been declared with `var`; did you mean `total`?",
    );
    fails(
        Pyscript,
        "if False {\nvar a 1\n}\nprint a",
        "4:1: `a` has not been declared",
    );
}

#[test]
fn quotes_protect_separators() {
    prints(
        Pyscript,
        "print \"a = b : c...; #\" # note; print 1\nprint\nprint 'x y'",
        "a = b : c...; #\n\nx y\n",
    );
}

#[test]
fn built_in_names() {
    prints(
        Pyscript,
        "print version\nprint pi\nprint scriptpath",
        "09.02.21\n3.141592653589793\ntest\n",
    );
    prints(
        Pyscript,
        "var t millis()\nsleep 0.002\nprint millis()>t",
        "True\n",
    );
    fails(Pyscript, "sleep -1", "1:1: cannot sleep for -1 seconds");
}

#[test]
fn labels_are_variables_that_hold_a_line_index() {
    prints(
        Pyscript,
        "print b\ngoto b+1\nlabel b\nprint 4\nprint 5",
        "2\n5\n",
    );
    prints(
        Pyscript,
        "a = b\ngoto a\nlabel a\nprint 1\nsub b\nprint 2",
        "2\n",
    );
    prints(
        Pyscript,
        "if 'yes' 1\nprint 2\nif 0 goto 3\nprint 4\ngoto 99\nprint 6",
        "4\n",
    );
    fails(
        Pyscript,
        "goto 'a'",
        "1:6: expected a label or a line number, found a string",
    );
    fails(Pyscript, "goto -5", "1:6: there is no line -5");
}

#[test]
fn gosub_nests() {
    let program = "gosub a\nprint 3\nexit\nsub a\ngosub b\nprint 2\nreturn\nsub b\nprint 1\nreturn";
    prints(Pyscript, program, "1\n2\n3\n");
    fails(Pyscript, "return", "1:1: `return` without a `gosub`");
    fails(Pyscript, "sub a\ngosub a", "2:1: the recursion is too deep");
}

#[test]
fn the_rest_of_a_line_runs_after_a_jump() {
    prints(
        Pyscript,
        "goto a ; print 1\nprint 2\nlabel a\nprint 3",
        "1\n3\n",
    );
    prints(
        Pyscript,
        "gosub a ; gosub b\nexit\nsub a\nprint 1\nreturn\nsub b\nreturn ; print 2",
        "2\n1\n",
    );
    prints(Pyscript, "if 0 9 ; print 1\nprint 2", "1\n2\n");
}

#[test]
fn for_tests_after_the_body() {
    prints(
        Pyscript,
        "for i = 0...5 : 2 {\nprint i\n}\nprint i",
        "0\n2\n4\n6\n",
    );
    prints(
        Pyscript,
        "for i 9 0 {\nprint i\n}\nfor i 2 0 -1 {\nprint i\n}",
        "9\n2\n1\n",
    );
    prints(
        Pyscript,
        "var s -0.5\nfor x 1 0 s {\nprint x\n}\nfor x 0 1 -s {\nprint x\n}",
        "1\n0.5\n0\n0.5\n",
    );
    prints(Pyscript, "var n 9\nfor i 0 n {\nn 2\nprint i\n}", "0\n1\n");
}

#[test]
fn a_counter_may_change_its_type() {
    let (top, past) = (i64::MAX, i64::MAX as u64 + 1);
    let program = format!("for i {top} {top}+2 {{\nprint i\n}}");
    prints(Pyscript, &program, &format!("{top}\n{past}\n"));
    prints(
        Pyscript,
        "var x 8\nwhile 1<x {\nx x/2-0.25\nx x*1\n}\nprint x",
        "0.5625\n",
    );
    fails(Pyscript, "var x 1.0\nx x/0", "2:3: division by zero");
}

#[test]
fn while_and_if_nest() {
    let program = "var n 3\nwhile n {\n if n%2 {\n  print 'odd'\n } else {\n  if 0 {\n  }else{\n   print n\n  }\n }\n n n-1\n}";
    prints(Pyscript, program, "odd\n2\nodd\n");
}

#[test]
fn mistakes_stop_the_run_where_they_are_reached() {
    let run = run(Pyscript, "print 1\nprint 1 + 2\nprint 3");
    assert_eq!(run.output, "1\n");
    assert!(
        run.error
            .unwrap()
            .starts_with("2:1: the form is `print VALUE`; put an expression")
    );
    prints(Pyscript, "exit\nit's not a statement", "");
    fails(
        Pyscript,
        "print(1)",
        "1:1: unknown statement `print(1)`; put spaces",
    );
    fails(Pyscript, "print \"open", "1:7: this string is not closed");
    fails(Pyscript, "if (1 {\n}", "1:4: this bracket is not closed");
}

#[test]
fn braces_are_checked_before_the_run() {
    assert_eq!(run(Pyscript, "print 1\nif 1 {").output, "");
    fails(
        Pyscript,
        "print 1\nif 1 {",
        "2:1: this block has no closing `}`",
    );
    fails(Pyscript, "}", "1:1: this `}` closes no block");
    fails(
        Pyscript,
        "while 0 {\n} else {\n}",
        "2:1: this `else` follows no `if`",
    );
    fails(Pyscript, "if 1 { print 1 }", "1:6: misplaced brace");
}
