//! A few hundred generated programs, and checks on the net's own parts.

use conformance::net::{self, Player, Sample, Sources};
use conformance::workers;

const PROGRAMS: usize = 300;

fn program(code: &str) -> Sources {
    let text = format!(
        "(script# 0) (public Main 0) (local x y [row 2])
        (procedure (Show n &tmp [t 5]) (Format @t \"%d\\n\" n) (FPuts 1 @t))
        (procedure (Main &tmp unset) {code})"
    );
    Sources {
        files: vec![("main.sc".into(), text)],
        sierra: false,
    }
}

#[test]
fn generated_programs_agree() {
    let failures = workers::failures(PROGRAMS, |seed| {
        let sample = Sample::new(seed as u64);
        (sample.sources.check(&sample.output, Player::Sci))
            .map_err(|error| format!("{error:#}\nto shrink: cargo xtask net 1 --seed {seed}"))
    });
    assert!(
        failures.is_empty(),
        "{} disagree; the first: {}",
        failures.len(),
        failures[0]
    );
}

#[test]
fn programs_print_the_same_when_decompiled_and_compiled_again() {
    let (mut proven, mut assembly) = (0, 0);
    for seed in 0..12 {
        let counts = Sample::new(seed).check_round_trip();
        let counts = counts.unwrap_or_else(|error| panic!("seed {seed}: {error:#}"));
        (proven, assembly) = (proven + counts[0], assembly + counts[1]);
    }
    assert!(
        assembly * 20 < proven,
        "{assembly} as asm, {proven} structured"
    );
}

#[test]
fn programs_print_the_same_when_built_together() {
    net::check_together(0..5, Player::Sci).unwrap();
}

#[test]
fn a_seed_gives_one_program() {
    assert_eq!(Sample::new(7).sources, Sample::new(7).sources);
    assert_ne!(Sample::new(7).sources, Sample::new(8).sources);
}

#[test]
fn a_wrong_output_is_noticed() {
    assert!(program("(Show 1)").check("1\n", Player::Sci).is_ok());
    assert!(program("(Show 1)").check("2\n", Player::Sci).is_err());
    assert!(
        program("(Show 1) (repeat)")
            .check("1\n", Player::Sci)
            .is_err()
    );
}

#[test]
fn the_evaluator_gives_the_documented_results() {
    for (code, output) in [
        (
            "(= x 4) (= y (/ (+= x 4) (/= x 2))) (Show y) (Show x)",
            "2\n4\n",
        ),
        (
            "(= x 3) (= y 2) (Show (if (> x y) (- x y) else (+ x y)))",
            "1\n",
        ),
        ("(= [row -1] 5) (Show [x 1])", "5\n"),
        (
            "(Show (mod -9 4)) (Show (/ -9 2)) (Show (>> $8000 1)) (Show (<< 1 33))",
            "3\n-4\n16384\n2\n",
        ),
        (
            "(Show (or 0 5)) (Show (!= 1 2 1)) (Show (while x))",
            "1\n1\n0\n",
        ),
    ] {
        assert_eq!(program(code).evaluate().as_deref(), Ok(output), "{code}");
    }
}

#[test]
fn the_evaluator_refuses_what_is_undefined() {
    for code in [
        "(Show unset)",
        "(Show (repeat (break)))",
        "(/ 1 x)",
        "[row 2]",
        "(repeat)",
        "(break)",
    ] {
        assert!(program(code).evaluate().is_err(), "{code}");
    }
}

#[test]
fn a_program_shrinks_to_what_makes_it_fail() {
    let noise = "(for ((= x 0)) (< x 3) ((++ x)) (Show (+ y (if x (* 6 (+ 3 4)) else (-- y)))))";
    let sources = program(&format!("(= y 1) (Show 5) {noise} (Show (- x y))"));
    let small = sources.shrink(|_, output| output.contains("42"));
    let text = &small.files[0].1;
    assert!(
        text.contains("(procedure (Main) (Show (* 6 (+ 3 4))))"),
        "{text}"
    );
}
