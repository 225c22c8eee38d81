//! Warnings for what only Sierra's interpreter runs wrongly.

use sc::{Outcome, Topic};

use crate::support::{build_with, messages};

fn lines_warned(outcome: &Outcome) -> Vec<&str> {
    assert!(outcome.succeeded(), "{}", messages(outcome));
    let warnings = outcome.diagnostics.iter();
    warnings
        .filter(|it| it.topic() == Some(Topic::SierraInterpreter))
        .map(|it| &it.labels[0])
        .map(|label| label.file.line(label.file.line_of(label.range.start)))
        .collect()
}

/// The lines that end with `; wrong` draw the warning, and no others, optimised or not.
fn check(files: &[(&str, &str)]) {
    let lines = files.iter().flat_map(|file| file.1.lines());
    let wrong: Vec<&str> = lines.filter(|line| line.ends_with("; wrong")).collect();
    for optimise in [true, false] {
        let outcome = build_with(files, |request| request.options.optimise = optimise);
        assert_eq!(lines_warned(&outcome), wrong);
    }
}

#[test]
fn an_inherited_method_that_uses_locals() {
    let base = "(script# 1) (local count depth)
        (procedure (Count) (++ count))
        (procedure (Twice) (Count) (Count))
        (class Direct (method (get) count))
        (class Indirect (method (get) (Twice)))
        (class Heir of Direct)
        (class Mended of Direct (method (get) 0))
        (class Shadowed (properties depth 0) (method (get count) (+ count depth)))
        (instance atHome of Direct)";
    let heirs = "(script# 2) (use base)
        (instance a of Direct) ; wrong
        (instance b of Indirect) ; wrong
        (class Abroad of Heir) ; wrong
        (instance c of Abroad)
        (instance d of Direct (method (get) (super get:)))
        (instance e of Mended)
        (instance f of Shadowed)
        (instance g of Main)";
    let main = "(script# 0) (local score) (class Main (method (get) score))";
    check(&[("base.sc", base), ("heirs.sc", heirs), ("main.sc", main)]);
}

#[test]
fn a_list_key_that_is_not_passed() {
    let source = "(script# 0) (procedure (P list node value)
        (AddToEnd list node) ; wrong
        (AddToFront list (NewNode value 5)) ; wrong
        (AddAfter list node node) ; wrong
        (AddToEnd list node value)
        (AddAfter list node node value)
        (AddToEnd list &rest)
        (AddToEnd list (NewNode value))
        (AddToEnd list (NewNode [value node] [value node])))";
    check(&[("main.sc", source)]);
}

#[test]
fn a_sound_call_that_is_given_the_object() {
    let source = "(script# 0) (include kernel.sh)
        (class Tune (properties handle 0)
            (method (stop other unknown reused)
                (DoSound StopSound self) ; wrong
                (DoSound KillSound theme) ; wrong
                (DoSound FadeSound other) ; wrong
                (DoSound PlaySound other)
                (DoSound StopSound handle)
                (DoSound StopSound (other handle?))
                (= reused (reused handle?))
                (DoSound StopSound reused)
                (DoSound StopSound unknown)))
        (instance theme of Tune)";
    check(&[("main.sc", source)]);
}

#[test]
fn species_compared_with_a_class() {
    let source = "(script# 0) (class Cat (method (is other)
        (== species Cat) ; wrong
        (!= Cat (other species?)) ; wrong
        (switch (self species?) (Cat 1)) ; wrong
        (== (other species?) (Cat species?))
        (== superClass Cat)))";
    check(&[("main.sc", source)]);
}

#[test]
fn a_centred_field() {
    let source = "(script# 0)
        (local heading = {%=20s}) ; wrong
        (procedure (P out)
            (Format out {%d %=8d} 1 2) ; wrong
            (Format out {100%%=8d, or 50%= half}))";
    check(&[("main.sc", source)]);
}

#[test]
fn only_the_console_makes_up_for_a_centred_field() {
    let console = "(script# 0) (include system.sh)
        (procedure (P out)
            (Printf {%=8s} out)
            (Printf {%s} (Format out {%=8d} 1)) ; wrong
            (Print {%=8s} out))";
    check(&[("main.sc", console)]);
    let adventure = "(script# 0) (include adventure.sh)
        (procedure (P out)
            (Printf {%=8s} out) ; wrong
        )";
    check(&[("main.sc", adventure)]);
}
