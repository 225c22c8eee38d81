//! Errors, as the user sees them.

use insta::assert_snapshot;

use crate::support::{errors, errors_in};

#[test]
fn all_errors_of_a_run_are_reported_with_suggestions() {
    let main = "(script# 0)
(local counter)
(class Door (properties locked 0))
(instance front of Dor)
(instance back of Door (properties lockd 1))
(procedure (Main)
    (= countr 1)
    (Rando 1 2)
    (whle 1)
    (Print \"x\"))";
    assert_snapshot!(errors_in(&[
        ("main.sc", main),
        ("room.sc", "(script# 1)\n(procedure (Enter) (Abs counter))")
    ]));
}

#[test]
fn the_define_and_include_chain_is_shown() {
    assert_snapshot!(errors_in(&[
        (
            "main.sc",
            "(script# 0)\n(include outer.sh)\n(procedure (Main) OUTER)"
        ),
        ("other.sc", "(script# 1)\n(include outer.sh)"),
        ("outer.sh", "(include inner.sh)\n(define OUTER (+ INNER 1))"),
        ("inner.sh", "(define INNER missing)\n(global oops)"),
    ]));
}

#[test]
fn an_unclosed_parenthesis_is_placed_by_indentation() {
    assert_snapshot!(errors(
        "
(procedure (First n)
    (if (> n 1)
        (= n (+ n 1)
        (Abs n)
    )
)
(procedure (Second)
    (First unknown)
)"
    ));
}

#[test]
fn a_parenthesis_too_many_is_placed_by_indentation() {
    assert_snapshot!(errors(
        "\n(procedure (First n)\n    (if n\n        (Abs n))\n        (++ n)\n    )\n)"
    ));
}

#[test]
fn a_missing_quote_is_found_where_it_is_missing() {
    assert_snapshot!(errors(
        "\n(procedure (Main)\n    (StrLen \"one)\n    (StrLen \"two\")\n)"
    ));
}

#[test]
fn bad_literals() {
    assert_snapshot!(errors(
        "\n(procedure (Main)\n    70000 -32769 $12g\n    `#12\n    \"it’s\"\n    (Abs “x”)\n    (Said 'look/dor'))"
    ));
}

#[test]
fn misused_primitives() {
    assert_snapshot!(errors(
        "
(define LIMIT 3)
(procedure (Main n)
    (- 1 2 3)
    (= LIMIT 4)
    (break)
    (while n (break 0))
    (for (= n 0) n (++ n))
    (+ 1 &rest)
    (Main &rest &rest)
    (cond (else 1) (else 2))
    Main)"
    ));
}

#[test]
fn misused_objects() {
    assert_snapshot!(errors(
        "
(procedure Promised)
(public Absent 0 door 1 Root 1)
(class Root (properties size 0)
    (method (doit) [size 1] @size (super doit:) (Abs super) (Promised))
    (method (doit)))
(instance door of Root)
(instance knob of door)
(instance loose)"
    ));
}

#[test]
fn classes_that_inherit_from_each_other() {
    assert_snapshot!(errors("\n(class Hen of Egg)\n(class Egg of Hen)"));
}

#[test]
fn a_class_name_that_two_scripts_have_needs_a_use() {
    let files = [
        ("a.sc", "(script# 1) (class Lamp)"),
        ("b.sc", "(script# 2) (class Lamp)"),
        ("c.sc", "(script# 3)\n(instance lamp of Lamp)"),
    ];
    assert_snapshot!(errors_in(&files));
}

#[test]
fn script_numbers() {
    let files = [
        ("a.sc", "(script# 4)"),
        ("b.sc", "(script# 4)"),
        ("c.sc", "(local x)"),
        ("d.sc", "(script# 1000)"),
        ("e.sc", "(script# ROOM)"),
    ];
    assert_snapshot!(errors_in(&files));
}

#[test]
fn constants_that_are_not() {
    assert_snapshot!(errors(
        "\n(local n [a n] [b 0] [c 2] = [1 2 3])\n(class Root (properties size (mod 1 0)))\n#if WIDE\n#endif"
    ));
}

#[test]
fn a_missing_header_draws_no_further_errors() {
    let files = [
        (
            "main.sc",
            "(script# 0)\n(include sytem.sh)\n(class Door of Object)",
        ),
        ("room.sc", "(script# 1) (instance door of Door)"),
    ];
    assert_snapshot!(errors_in(&files));
}

#[test]
fn faulty_assembly() {
    assert_snapshot!(errors(
        "\n(procedure (A) (asm bnt nowhere))\n(procedure (B n) (asm lat n))\n(procedure (C) (asm pushl 1))"
    ));
}
