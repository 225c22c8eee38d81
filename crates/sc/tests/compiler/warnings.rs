//! Warnings: each on the bug that it is for, and quiet on correct code.

use insta::assert_snapshot;

use crate::support::{build_with, messages, warnings};

#[test]
fn a_temporary_read_before_it_is_set() {
    assert_snapshot!(warnings(
        "
(procedure (Sum n &tmp sum)
    (while (-- n) (+= sum n)))
(procedure (Other n &tmp value)
    (if n (= value 1) else (Abs value)))"
    ));
}

#[test]
fn temporaries_that_may_be_set_are_left_alone() {
    let source = "
(procedure (Later n &tmp last) (while (-- n) (if (< n 5) (Abs last)) (= last n)))
(procedure (Pointer &tmp top left) (TextSize @top {x} 0) (+ top left))
(procedure (Idiom n &tmp a b) (= [a n] 1) b)
(procedure (Branch n &tmp value) (if n (= value 1)) (if n value))
(procedure (Receiver &tmp who) (who x: (= who 1)))";
    assert_eq!(warnings(source), "");
}

#[test]
fn selectors_that_a_known_receiver_lacks() {
    assert_snapshot!(warnings(
        "
(class Door (properties locked 0)
    (method (open) (self creak: opne:)))
(class OldDoor of Door (method (creak)))
(instance front of Door (method (knock)))
(procedure (Main door)
    (front knock: creak: locked: 1 2)
    (door anything:))"
    ));
}

#[test]
fn cases() {
    assert_snapshot!(warnings(
        "\n(procedure (Main n)\n    (switch n\n        (1 2)\n        (1 3)\n        (else 4)\n        (5 6)))"
    ));
}

#[test]
fn a_constant_index_outside_an_array_but_not_the_manuals_idiom() {
    assert_snapshot!(warnings(
        "\n(local a b [row 3])\n(procedure (Main p)\n    [a 1] [b -1] [p 4] [row 2] @[row 3]\n    [row 3])"
    ));
}

#[test]
fn word_strings_that_cannot_match() {
    assert_snapshot!(warnings(
        "
(synonyms (door gate))
(procedure (Main)
    (Said 'open/door,gate') (Said 'look[/gate]') (Said '/door')
    (Said 'open/gate')
    (Said 'door')
    (Said 'look/the')
    (Said 'look/door]'))"
    ));
}

#[test]
fn names_and_numbers_that_collide() {
    assert_snapshot!(warnings(
        "
(global score 3 lives 3)
(define SIZE 1) (define SIZE 1)
(define SIZE 2)
(class Rod (properties hook 0) (method (init) (= hook hook)))
(instance hook of Rod)"
    ));
}

#[test]
fn oddities_that_compile() {
    assert_snapshot!(warnings(
        "\n(procedure (Main n)\n    (n)\n    (while n (break 2))\n    (/ n 0)\n    \"C:\\games\")"
    ));
}

#[test]
fn a_warning_is_silenced_by_name() {
    assert_eq!(
        warnings(
            "(procedure (A n) (n)) ; sc-allow empty-send\n; sc-allow redefined, empty-send\n(procedure (B n) (n))"
        ),
        ""
    );
    assert_ne!(warnings("(procedure (A n) (n)) ; sc-allow redefined"), "");
    let files = [("main.sc", "(script# 0) (procedure (A n) (n))")];
    assert_eq!(
        messages(&build_with(&files, |request| request
            .options
            .allowed_warnings
            .push(sc::Warning::EmptySend))),
        ""
    );
}

#[test]
fn without_a_vocabulary_there_is_one_warning() {
    let files = [
        ("a.sc", "(script# 0) (local s = 'look/door')"),
        ("b.sc", "(script# 1) (procedure (P) (Said 'open/door'))"),
    ];
    let outcome = build_with(&files, |request| request.words = None);
    assert!(outcome.succeeded());
    assert_snapshot!(messages(&outcome));
}

#[test]
fn only_a_comment_silences() {
    for source in [
        "(procedure (A n) (n) {; sc-allow empty-send })",
        "(procedure (A n) (n) \"; sc-allow empty-send \")",
        "(procedure (A n) {\n; sc-allow empty-send\n} (n))",
        "(procedure (A n) `; {sc-allow empty-send } (n))",
        "(procedure (A n) ; sc-allow empty-send\n(n))",
    ] {
        assert!(warnings(source).contains("empty-send]"), "{source}");
    }
    assert_eq!(
        warnings("(procedure (A n) {;} (n)) ; sc-allow empty-send"),
        ""
    );
    assert_eq!(
        warnings("(local s = {%=5d}) ; sc-allow sierra-interpreter"),
        ""
    );
}
