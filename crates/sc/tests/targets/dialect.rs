//! Source as it is written for the later generations.

use sci_format::opcode::Op;
use sci_format::profile::Target::{self, *};

use crate::{MARK, attempt, build, messages, operands};

fn procedure(header: &str, body: &str) -> String {
    format!("{header} (script# 0) (public Main 0) (procedure (Main) {body})")
}

#[track_caller]
fn assert_same(target: Target, written: &[(&str, &str)], meant: &[(&str, &str)]) {
    let (written, meant) = (build(target, written), build(target, meant));
    assert!(written.resource_data().eq(meant.resource_data()));
}

#[test]
fn constants_have_the_values_of_the_target() {
    for (header, name, values) in [
        ("sci.sh", "sndPLAY", [1, 1, 1, 7, 7, 8, 8, 8]),
        ("kernel.sh", "PlaySound", [1, 1, 1, 7, 7, 8, 8, 8]),
        ("kernel.sh", "ChangeSndState", [9, 9, 9, 4, 4, 20, 20, 20]),
        ("sci.sh", "(+ 2 fOPENFAIL)", [2, 2, 2, 2, 2, 2, 2, 3]),
    ] {
        for (&target, value) in Target::ALL.iter().zip(values) {
            let source = procedure(&format!("(include {header})"), &format!("(return {name})"));
            let build = build(target, &[("a.sc", &source)]);
            assert_eq!(operands(&build, Op::Ldi), [value], "{name} in {target}");
        }
    }
}

#[test]
fn source_for_a_later_target_gets_one_error() {
    let main = procedure(
        "(include sci.sh)",
        "(Message msgNEXT 0) (Palette palANIMATE) typo",
    );
    let other = "(script# 1200) (include sci.sh)
        (class Root (properties type PBarredAccess) (method (doit) (return -propDict-)))";
    let files = [("a.sc", main.as_str()), ("b.sc", other)];
    for (target, needed) in [
        (Sci0Early, "sci1.1"),
        (Sci0, "sci1.1"),
        (Sci1Late, "sci1.1"),
    ] {
        let build = attempt(target, &files);
        let text = messages(&build);
        assert_eq!(build.outcome.diagnostics.len(), 1, "{text}");
        assert!(
            text.contains(&format!("build it with `--target {needed}`")),
            "{text}"
        );
    }
    assert!(messages(&attempt(Sci11, &files)).contains("unknown name `typo`"));
}

#[test]
fn one_later_name_hides_no_other_error() {
    let source = procedure("", "(Palette 1) (Palette 2) PBarredAccess");
    let build = attempt(Sci0, &[("a.sc", &source)]);
    let text = messages(&build);
    assert_eq!(build.outcome.diagnostics.len(), 2, "{text}");
    assert_eq!(text.matches("--target sci01").count(), 1, "{text}");

    let own = "(script# 1) (public Sort 0) (procedure (Sort))";
    let build = attempt(Sci0, &[("a.sc", &procedure("", "(Sort)")), ("b.sc", own)]);
    assert!(messages(&build).contains("add `(use b)`"));
}

#[test]
fn an_opposite_call_is_negated_or_warned_of() {
    for (target, own, other) in [
        (Sci1Early, "CanBeHere", "CantBeHere"),
        (Sci1Middle, "CantBeHere", "CanBeHere"),
        (Sci11, "CantBeHere", "CanBeHere"),
    ] {
        let call = |mark, name| procedure(mark, &format!("(return ({name} 0))"));
        let negated = procedure("", &format!("(return (not ({own} 0)))"));
        assert_same(target, &[("a.sc", &call("", other))], &[("a.sc", &negated)]);

        let marked = call(MARK, other);
        assert_same(target, &[("a.sc", &marked)], &[("a.sc", &call("", own))]);
        assert!(messages(&build(target, &[("a.sc", &marked)])).contains("the opposite answer"));
    }
}

#[test]
fn a_method_that_the_interpreter_never_sends_is_warned_of() {
    let source = [("a.sc", "(script# 0) (class Actor (method (canBeHere)))")];
    assert_eq!(messages(&build(Sci1Early, &source)), "");
    assert!(messages(&build(Sci11, &source)).contains("sends `cantBeHere`, and never"));
}

#[test]
fn other_names_of_a_call_have_its_number() {
    for (target, call, number, is_warned_of) in [
        (Sci11, "Empty", 0x26, false),
        (Sci11, "Dummy", 0x26, false),
        (Sci11, "SetSynonyms 0", 0x26, true),
        (Sci11, "Sorts", 0x78, false),
        (Sci11, "GetMessage 1 2 3 4", 0x7c, true),
        (Sci1Late, "Message 1 2 3 4", 0x7c, true),
        (Sci1Late, "Intersections", 0x71, true),
        (Sci1Late, "Platform", 0x51, false),
    ] {
        let build = build(target, &[("a.sc", &procedure(MARK, &format!("({call})")))]);
        assert_eq!(operands(&build, Op::Callk), [number], "{call}");
        assert_eq!(!messages(&build).is_empty(), is_warned_of, "{call}");
    }
    let unmarked = attempt(Sci11, &[("a.sc", &procedure("", "(GetMessage 1 2 3 4)"))]);
    assert!(messages(&unmarked).contains("unknown procedure `GetMessage`"));
}

#[test]
fn the_fields_of_an_object_are_properties() {
    let source = "(script# 0) (class Root (method (doit it)
        (return (+ -propDict- -classScript- (it -super-?) (it sel_4098?)))))";
    let build = build(Sci11, &[("a.sc", source)]);
    let mut offsets = [operands(&build, Op::PToS), operands(&build, Op::PToA)].concat();
    offsets.sort();
    assert_eq!(offsets, [4, 8]);
    assert_eq!(operands(&build, Op::Pushi), [4102, 4098]);
}

#[test]
fn verbs_is_a_method_that_switches() {
    let source = |member: &str| {
        format!("(script# 0) (class Feature (method (doVerb))) (instance rock of Feature {member})")
    };
    let verbs = source("(verbs (1 (Abs theVerb)) (2, 5 (Wait 3)))");
    let method = source(
        "(method (doVerb theVerb) (switch theVerb (1 (Abs theVerb)) (2 (Wait 3)) (5 (Wait 3))
        (else (super doVerb: theVerb &rest))))",
    );
    assert_same(Sci11, &[("a.sc", &verbs)], &[("a.sc", &method)]);
    let both = attempt(Sci11, &[("a.sc", &source("(verbs) (method (doVerb))"))]);
    assert!(messages(&both).contains("`doVerb` is defined twice"));
}

const POLYGON: &str = "(script# 0)
    (class Polygon (properties type 0) (method (new)) (method (init)) (method (yourself)))";

#[test]
fn headers_of_messages_and_polygons_are_beside_src() {
    let room = |body: &str| format!("(script# 5) (include 5.shm) (procedure (Walls) {body})");
    let written = room(r#"(Abs N_ROCK (&getpoly "") (&getpoly "Rock"))"#);
    let meant = room(
        "(Abs 3 ((Polygon new:) type: 3 init: 1 2 3 4 yourself:)
        ((Polygon new:) type: 2 init: -7 8 yourself:))",
    );
    for polygons in [
        "// Studio\n(local\nP_Default5[7] = (1 PContainedAccess 2 1 2 3 4 )\nP_Rock[5] = (1 2 1 -7 8))",
        "(local [P_Default5 7] = [1 PContainedAccess 2 1 2 3 4] [P_Rock 5] = [1 2 1 -7 8])",
    ] {
        let files = |room| {
            [
                ("game/src/polygon.sc", POLYGON),
                ("game/src/room.sc", room),
                ("game/msg/5.shm", "// NOUNS\n(define N_ROCK 3)"),
                ("game/poly/5.shp", polygons),
            ]
        };
        assert_same(Sci11, &files(written.as_str()), &files(meant.as_str()));
    }
}

#[test]
fn a_faulty_polygon_is_named() {
    let room = r#"(script# 5) (procedure (Walls) (&getpoly "Rock"))"#;
    for (file, text, error) in [
        ("6.shp", "", "cannot find `5.shp`"),
        (
            "5.shp",
            "(local P_Rocks = [1 2 1 0 0])",
            "did you mean `Rocks`",
        ),
        (
            "5.shp",
            "(local P_Rock = [1 2 3 0 0])",
            "holds no whole polygon",
        ),
        ("5.shp", "(local P_Rock = 0)", "holds no whole polygon"),
    ] {
        let build = attempt(Sci11, &[("a.sc", POLYGON), ("b.sc", room), (file, text)]);
        assert!(messages(&build).contains(error), "{}", messages(&build));
    }
}

#[test]
fn a_class_is_known_by_its_name_property() {
    let classes = r#"(script# 1) (class Room (properties name "Rm"))"#;
    let room = |mark, class| {
        format!("{mark}(script# 2) (instance hall of {class} (method (doit) (return {class})))")
    };
    let (by_property, by_symbol, unmarked) = (room(MARK, "Rm"), room(MARK, "Room"), room("", "Rm"));
    let files = |room| [("a.sc", classes), ("b.sc", room)];
    assert_same(
        Sci11,
        &files(by_property.as_str()),
        &files(by_symbol.as_str()),
    );
    assert!(
        !attempt(Sci11, &files(unmarked.as_str()))
            .outcome
            .succeeded()
    );
}

#[test]
fn slips_of_companion_projects_are_warnings() {
    let system = "(script# 9) (public Max 3) (procedure (Max)) (class Cue)";
    let main = procedure(&format!("{MARK}(use Cue)"), "(Max Cue `\n)");
    let built = build(Sci11, &[("a.sc", &main), ("system.sc", system)]);
    assert_eq!(operands(&built, Op::Calle), [9]);
    assert!(operands(&built, Op::Pushi).contains(&10));
    assert_eq!(built.outcome.diagnostics.len(), 3, "{}", messages(&built));

    let swapped = build(
        Sci01,
        &[
            ("game.ini", "[Script]\nn965=sort\nn966=count"),
            ("count.sc", "(script# COUNT)"),
            ("sort.sc", "(script# 966)"),
        ],
    );
    let first = &swapped.outcome.scripts[0];
    assert_eq!(
        (first.number, first.source.to_str()),
        (965, Some("count.sc"))
    );
    assert!(messages(&swapped).contains("it gets 965 instead"));
}

#[test]
fn companion_has_three_constants_in_lower_case() {
    let source = |mark, values| {
        procedure(
            &format!("{mark}(local a = {values})"),
            &format!("(Abs {values})"),
        )
    };
    let (written, meant) = (
        source(MARK, "(+ true true false null)"),
        source("", "(+ 1 1 0 0)"),
    );
    assert_same(Sci11, &[("a.sc", &written)], &[("a.sc", &meant)]);
    assert!(
        !attempt(Sci11, &[("a.sc", &source("", "true"))])
            .outcome
            .succeeded()
    );
}
