//! Instructions, frames, objects, scripts and faults.

use crate::assembler::Script;
use crate::{fault, output, script, strict_cause};

#[track_caller]
fn check(code: &str, expected: &str) {
    assert_eq!(output(&[script(code)]), expected);
}

#[test]
fn indexed_stores_pop_their_value() {
    check("pushi 7; ldi 2; sali 1; show; lal 3; show", "7 7");
    check("pushi 7; ldi 2; ssli 1; show; ldi 3; +ali 0; show", "2 8");
    check("ldi 5; sal 1; ldi -1; lali 2; show", "5");
}

#[test]
fn a_comparison_keeps_its_right_operand() {
    check("push1; ldi 5; lt?; pprev; ldi 9; add; show", "14");
    check(
        "pushi -1; ldi 1; lt?; show; pushi -1; ldi 1; ult?; show",
        "1 0",
    );
}

#[test]
fn rest_counts_toward_the_next_call() {
    let code = "pushi 3; pushi 10; pushi 20; pushi 30; call outer 6; ret
        outer:; push1; pushi 5; &rest 2; call inner 2; push0; &rest 9; call inner 0; ret
        inner:; lap 0; show; lap 1; show; lap 3; show";
    check(code, "3 5 30 0 0 0");
}

#[test]
fn rest_counts_toward_the_first_message_of_a_send() {
    let code = "push2; pushi 8; pushi 9; call pass 4; ret
        pass:; pushi #doit; push0; &rest 1; pushi #doit; push1; pushi 4; class 0; send 10; ret
        doit:; lap 0; show; lap 1; show; lap 2; show";
    assert_eq!(
        output(&[script(code).class("A", 0, None, "doit=doit")]),
        "2 8 9 1 4 0"
    );
}

#[test]
fn a_parameter_that_was_not_passed_is_a_variable_of_its_own() {
    let code = "push0; call f 0; ret
        f:; link 1; ldi 3; sat 0; lap 1; show; ldi 4; sap 1; pushi 9; lap 1; add; show; lat 0; show
        ldi 5; lapi 1; show";
    check(code, "0 13 3 0");
}

#[test]
fn temporaries_that_were_not_reserved_are_safe_from_pushes() {
    check(
        "link 1; ldi 6; sat 2; pushi 1; pushi 2; pushi 3; lat 2; show",
        "6",
    );
}

#[test]
fn a_loop_may_leak_stack_until_its_routine_returns() {
    let code = "again:; push0; call leak 0; +ag 1; push; ldi 99; lt?; bt again; lag 1; show; ret
        leak:; link 1; top:; push0; +at 0; push; ldi 100; lt?; bt top";
    check(code, "99");
    assert!(fault(&[script("top:; push0; jmp top")]).starts_with("stack overflow"));
}

#[test]
fn recursion_goes_two_thousand_deep_and_no_further_than_the_stack() {
    let sum =
        "sum:; lap 1; bnt done; push1; push1; lsp 1; ldi 1; sub; push; call sum 2; add; done:";
    check(
        &format!("push1; pushi 2000; call sum 2; show; ret; {sum}"),
        "2000",
    );
    assert_eq!(
        fault(&[script(&format!(
            "push1; pushi 9000; call sum 2; ret; {sum}"
        ))]),
        "stack overflow
  in localproc_000d (script.000 $001d), 2729 times
  in proc0_0 (script.000 $0008)"
    );
}

fn animals(code: &str) -> [Script; 2] {
    let base = "ret; doit:; ipToa 8; ret; draw:; pushi #doit; push0; self 4; ret";
    let derived = "ret; twice:; pushi #doit; push0; pushi #doit; push0; super 7 8; ret";
    [
        script(&format!("{code}; {derived}"))
            .class("Dog", 2, Some(7), "doit=twice")
            .instance("rex", 2, ""),
        script(base).class("Animal", 7, None, "doit=doit draw=draw"),
    ]
}

#[test]
fn methods_are_found_across_scripts_and_gaps_in_the_class_table() {
    let code = "pushi #x; push1; pushi 10; pushi #draw; push0; pushi #x; push0; lofsa rex; send 14
                show; pushi #x; push0; class 2; send 4; show";
    assert_eq!(output(&animals(code)), "12 0");
}

#[test]
fn a_clone_of_a_class_is_its_instance() {
    let code = "push1; class 2; push; callk Clone 2; sag 1
        pushi #doit; push0; lag 1; send 4; show
        pushi #-info-; push0; lag 1; send 4; show
        pushi #superClass; push0; lag 1; send 4; push; class 2; eq?; show
        push1; lofss rex; callk DisposeClone 2; push1; lofss rex; callk IsObject 2; show
        push1; lsg 1; callk DisposeClone 2; push1; lsg 1; callk IsObject 2; show";
    assert_eq!(output(&animals(code)), "2 1 1 1 0");
}

#[test]
fn a_clone_lives_on_while_its_own_method_runs() {
    let code = "push1; class 0; push; callk Clone 2; sag 1
        pushi #done; push0; pushi #x; push0; lag 1; send 8; show; pushi #x; push0; lag 1; send 4; ret
        done:; ldi 5; aTop 8; push1; pushSelf; callk DisposeClone 2
        push1; class 0; push; callk Clone 2; pushi #x; push0; self 4; show";
    let outcome = crate::run(&[script(code).class("A", 0, None, "done=done")]);
    assert_eq!(outcome.output, "5 5 ");
    assert!(
        outcome
            .fault
            .unwrap()
            .to_string()
            .starts_with("not an object")
    );
}

#[test]
fn locals_do_not_survive_the_disposal_of_their_script() {
    let call = "push0; calle 1 0 0; show";
    let main = format!(
        "{call}; {call}; push1; push1; callk DisposeScript 2; push0; callk NewList 0; {call}"
    );
    assert_eq!(output(&[script(&main), script("+al 0")]), "1 2 1");
}

#[test]
fn a_script_that_disposes_of_itself_runs_to_its_end() {
    let main = script("push0; calle 1 0 0; show; push0; calle 1 1 0; show");
    let other = "ldi 7; sal 0; push1; push1; callk DisposeScript 2; push0; calle 2 0 0
        push0; call own 0; show; push2; push1; pushi 42; callk DisposeScript 4; ret; own:; lal 0";
    let other = script(other).exports(&["start", "own"]);
    assert_eq!(output(&[main, other, script("ldi 1; sal 0")]), "7 42 0");
}

#[test]
fn a_clone_brings_its_disposed_script_back() {
    let main = "push1; class 1; push; callk Clone 2; sag 1; again:; pushi #doit; push0; lag 1; send 4
        show; push1; push1; callk DisposeScript 2; push0; callk NewList 0; +ag 2; push; ldi 3; lt?; bt again";
    let other = script("doit:; +sl 0; ipToa 8; add").class("A", 1, None, "doit=doit");
    assert_eq!(output(&[script(main), other]), "2 3 4");
}

#[test]
fn the_heap_may_take_most_of_the_stack() {
    let big = script("ldi 1; show").more_locals(29_000);
    assert_eq!(output(&[big]), "1");
    let too_big = script("ldi 1; show").more_locals(31_000);
    assert!(fault(&[too_big]).starts_with("out of heap: 62"));
}

#[test]
fn faults_name_their_cause_and_their_calls() {
    let code = "pushi #doit; push0; class 0; send 4; ret; doit:; push1; ldi 0; mod";
    assert_eq!(
        fault(&[script(code).class("A", 0, None, "doit=doit")]),
        "division by zero\n  in A::doit (script.000 $0012)\n  in proc0_0 (script.000 $000b)"
    );
    let first_line = |code| fault(&animals(code)).lines().next().unwrap().to_owned();
    for (code, expected) in [
        (
            "pushi #edit; push0; lofsa rex; send 4",
            "no such selector: rex does not understand edit",
        ),
        (
            "pushi #x; push0; ldi 5; send 4",
            "not an object: 5 ($0005) was sent x",
        ),
        (
            "push1; push0; callk Clone 2",
            "not an object: 0 ($0000) was cloned",
        ),
        ("push0; callk 200 0", "kernel call 200 is not implemented"),
        ("push0; calle 9 0 0", "script.009 is missing"),
        ("push0; calle 1 4 0", "script.001 has no export 4"),
        (
            "class 30",
            "class 30 is missing: vocab.996 does not list it",
        ),
        (
            "class 3",
            "class 3 is missing: script.000 does not define it",
        ),
        (
            "toss; toss; toss",
            "script.000 is damaged: the stack underflows",
        ),
        (
            "jmp 9000",
            "script.000 is damaged: control leaves the code (at byte $232f)",
        ),
    ] {
        assert_eq!(first_line(code), expected);
    }
    let chain = "more:; push1; lsl 0; callk NewNode 2; sal 0; jmp more";
    assert!(first_line(chain).starts_with("out of heap: 8 bytes"));
}

#[test]
fn classes_that_inherit_in_a_circle_are_damage() {
    let code = script("pushi #doit; push0; class 0; send 4");
    let circle = code.class("A", 0, Some(1), "").class("B", 1, Some(0), "");
    assert!(fault(&[circle]).starts_with("script.000 is damaged: class 0 is its own ancestor"));
}

#[test]
fn strict_mode_stops_at_what_otherwise_passes() {
    for (code, expected) in [
        ("link 2; lat 1", "temporary 1 is read before it is set"),
        (
            "link 2; ldi 0; sat 2",
            "temporary 2 is out of range: there are 2",
        ),
        ("lap 1", "parameter 1 was not passed"),
        (
            "ldi 100; lali 0",
            "local 100 is out of range: there are 100",
        ),
        ("pToa 8", "a property is used where there is no object"),
        ("push1; pushi 4; callk FirstNode 2", "$0004 is not a list"),
        (
            "pushi #x; push2; push1; push1; lofsa rex; send 8",
            "the property x is sent several values",
        ),
    ] {
        assert_eq!(output(&animals(code)), "");
        let expected = format!("{expected} (allowed without --strict)");
        assert_eq!(strict_cause(&animals(code)), Some(expected));
    }
    let set_by_the_kernel = "link 4; push2; lea 4 0; push; lofss number; callk StrCpy 4; lat 1";
    assert_eq!(strict_cause(&[script(set_by_the_kernel)]), None);
}
