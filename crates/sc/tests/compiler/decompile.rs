//! `--decompile`, its proof, and `--patch`.

use std::path::Path;

use sc::decompile::{self, Decompiled};
use sci_format::module::Module;
use sci_format::profile::Target;

use crate::damaged_script;
use crate::support::Folder;

const PRELUDE: &str = "(script# 0) (public Main 0) (local global0 global1 [global2 4])
    (class Lamp (properties fuel 2) (method (burn) fuel))";

fn build(source: &str, optimise: bool, target: Target) -> sc::Build {
    let request = sc::Request {
        sources: vec!["main.sc".into()],
        options: sc::Options {
            optimise,
            sierra: true,
            ..Default::default()
        },
        ..Default::default()
    };
    let mut settings = sc::Settings::default();
    settings.profile = target.profile();
    let files = sc::MemoryFiles::from_iter([("main.sc", source)]);
    let build = sc::compile_with(&request, &settings, &files, &|_| {});
    assert!(build.outcome.succeeded(), "{:?}", build.outcome.diagnostics);
    build
}

fn program(code: &str) -> String {
    format!("{PRELUDE} (procedure (Main param1 &tmp temp0) {code})")
}

fn squeezed(text: &str) -> String {
    let words: Vec<&str> = text.split_whitespace().collect();
    words.join(" ").replace(" )", ")")
}

fn main_of(decompiled: &Decompiled) -> String {
    squeezed(str::from_utf8(&decompiled.files[Path::new("src/Main.sc")]).unwrap())
}

fn decompiled(code: &str, optimise: bool) -> Decompiled {
    let game = build(&program(code), optimise, Target::Sci0).resources();
    decompile::game(&game, None).unwrap()
}

#[test]
fn each_form_comes_back_as_it_was_written() {
    for code in [
        "(if (and param1 (or global0 global1)) (Wait 1) else (Wait 2))",
        "(cond ((> param1 5) (Wait 1)) (global0 (Wait 2)) (else (Wait 3)))",
        "(switch (Random 1 9) (3 (Wait 1)) (7 (Wait 2)) (9 (Wait 4)) (else (Wait 3)))",
        "(for ((= temp0 param1)) (< temp0 global0) ((++ temp0)) (+= global1 temp0))",
        "(while (Random 0 1) (Wait 2) (breakif global0) (Wait 1))",
        "(= global0 (if param1 (Random 1 2) else global1))",
        "(if (< global0 param1 global1) (Wait 1))",
        "(Lamp burn: param1 &rest)",
        "(= [global2 param1] (StrLen \"two _spaces\"))",
        "(Load rsVIEW (Lamp fuel?))",
    ] {
        for optimise in [false, true] {
            let source = format!("{} (Wait 9)", code.replace("rsVIEW", "128"));
            let text = main_of(&decompiled(&source, optimise));
            assert!(text.contains(code), "{code} is not in {text}");
        }
    }
}

#[test]
fn every_target_decompiles() {
    for &target in Target::ALL {
        let source = program("(if param1 (Lamp burn: (StrLen {text})))");
        let done = decompile::game(&build(&source, true, target).resources(), None).unwrap();
        assert_eq!((done.proven, &done.left[..]), (2, &[][..]), "{target}");
        assert!(
            main_of(&done).contains("(Lamp burn: (StrLen \"text\"))"),
            "{target}"
        );
    }
}

#[test]
fn what_source_cannot_say_stays_assembly_with_the_reason() {
    let code = "(asm push2 push0 callk Wait, 2 ret)";
    let done = decompiled(code, false);
    assert_eq!(
        (done.proven, done.assembly.len(), done.left.len()),
        (1, 1, 0)
    );
    assert!(
        main_of(&done)
            .contains("; Left as assembly: a call's count does not fit its arguments. (asm")
    );
}

#[test]
fn a_loop_with_two_ways_in_is_structured() {
    let code = "(asm lap param1 bt second first: +ag global0 second: -ag global1 bt first ret)";
    assert_eq!(decompiled(code, false).proven, 2);
}

fn are_equivalent(original: &str, other: &str) -> bool {
    let module = |source: &str| -> Module {
        let build = build(source, false, Target::Sci0);
        build.module(&build.outcome.scripts[0])
    };
    decompile::is_equivalent(0, &module(original), &module(other))
}

#[test]
fn the_proof_accepts_other_spellings() {
    for (original, other) in [
        (
            "(if (and param1 global0) (Wait 1))",
            "(if param1 (if global0 (Wait 1)))",
        ),
        (
            "(if (< param1 3) (Wait 1) else (Wait 2))",
            "(if (<= 3 param1) (Wait 2) else (Wait 1))",
        ),
        (
            "(while (-- param1) (Wait 1)) 0",
            "(repeat (breakif (not (-= param1 1))) (Wait 1)) 0",
        ),
        ("(Lamp fuel: 1 burn:)", "(Lamp fuel: 1) (Lamp burn:)"),
    ] {
        assert!(
            are_equivalent(&program(original), &program(other)),
            "{other}"
        );
    }
}

#[test]
fn the_proof_rejects_wrong_code() {
    for (original, wrong) in [
        ("(Wait 1)", "(Wait 2)"),
        ("(Wait 1)", "(Abs 1)"),
        ("(Wait 1) (Wait 2)", "(Wait 2) (Wait 1)"),
        ("(Wait 1) (Wait 1)", "(Wait 1)"),
        ("(Wait 1) 0", "(Wait 1) 1"),
        ("(StrLen {a})", "(StrLen {b})"),
        ("(Wait &rest)", "(Wait (&rest param1))"),
        ("(= global0 1)", "(= global1 1)"),
        ("(- param1 global0)", "(- global0 param1)"),
        ("(if (< param1 3) (Wait 1))", "(if (u< param1 3) (Wait 1))"),
        ("(if (< param1 3) (Wait 1))", "(if (<= param1 3) (Wait 1))"),
        (
            "(if param1 (Wait 1) else (Wait 2))",
            "(if param1 (Wait 2) else (Wait 1))",
        ),
        ("(and param1 global0)", "(or param1 global0)"),
        ("(or param1 0)", "(if param1 1)"),
        ("(+ global0 (Wait 1))", "(+ (Wait 1) global0)"),
        (
            "(+ global1 (= [global0 param1] 1))",
            "(+ (= [global0 param1] 1) global1)",
        ),
        (
            "(= temp0 1) (StrCpy @temp0 0) temp0",
            "(= temp0 1) (StrCpy @temp0 0) 1",
        ),
        (
            "(Lamp fuel: 1 burn: global0)",
            "(Lamp fuel: 1) (Lamp burn: global0)",
        ),
        (
            "(while (Wait 1) (breakif param1))",
            "(while (Wait 1) (contif param1))",
        ),
        // These differ only from the second turn on.
        (
            "(= temp0 0) (while (Wait temp0) (++ temp0))",
            "(= temp0 0) (while (Wait temp0) (= temp0 1))",
        ),
        (
            "(= temp0 0) (repeat (Wait temp0) (++ temp0))",
            "(= temp0 0) (repeat (Wait 0) (++ temp0))",
        ),
    ] {
        assert!(are_equivalent(&program(original), &program(original)));
        assert!(
            !are_equivalent(&program(original), &program(wrong)),
            "{wrong}"
        );
        assert!(
            !are_equivalent(&program(wrong), &program(original)),
            "{original}"
        );
    }
    let original = program("(Helper)") + "(procedure (Helper) 41)";
    for (old, new) in [
        ("fuel 2", "fuel 3"),
        ("global1 ", "global1 = 1 "),
        ("Main 0", "Main 1"),
        ("41", "42"),
    ] {
        assert!(
            !are_equivalent(&original, &original.replace(old, new)),
            "{new}"
        );
    }
}

#[test]
fn a_damaged_script_gets_a_reason() {
    let sample = damaged_script::sample();
    assert!(damaged_script::decompiles(&sample));
    let survives = |&at: &usize| {
        let mut script = sample.clone();
        script[at] ^= [0x02, 0x10, 0x84][at % 3];
        damaged_script::decompiles(&script)
    };
    let survivors = (0..sample.len()).step_by(2).filter(survives).count();
    assert!((1..sample.len() / 2).contains(&survivors));
}

fn decompiled_game(has_debug_information: bool) -> Folder {
    let folder = Folder::with(&[
        (
            "source/Start.sc",
            "(script# 0) (use Cellar) (public Main 0) (local score) (procedure (Main) (= score (Dig 2)))",
        ),
        (
            "source/Cellar.sc",
            "(script# 7) (public Dig 0) (procedure (Dig depth) (Display 7 0) (* depth 21))",
        ),
        ("source/assets/7.text", "0 \"It is dark.\""),
    ]);
    folder.build("source -o game");
    if !has_debug_information {
        std::fs::remove_file(folder.path("game/debug.0xx")).unwrap();
    }
    let run = folder.sc("--decompile game -o project");
    let counts =
        "Scripts: 2 decompiled, 0 left as they are. Routines: 2 proven equivalent, 0 as asm.\n";
    assert_eq!((run.status, &*run.stdout), (0, counts), "{}", run.stderr);
    folder
}

#[test]
fn debug_information_gives_the_real_names() {
    let folder = decompiled_game(true);
    assert!(
        squeezed(&folder.read("project/src/Start.sc"))
            .contains("(procedure (Main) (= score (Dig 2)))")
    );
    let cellar = folder.read("project/src/Cellar.sc");
    assert!(
        cellar.contains("(Display 7 0) ; \"It is dark.\"\n\t(return (* depth 21))"),
        "{cellar}"
    );
    folder.build("project -o out");
}

#[test]
fn given_names_are_kept_and_edits_are_never_lost() {
    let folder = decompiled_game(false);
    let names =
        "script7 Cave\nproc7_0 Burrow ; digs\nscript7.proc7_0.param1 feet\nglobal0 gPoints\n";
    folder.write("project/names.txt", names);
    folder.build("--decompile game -o project");
    assert!(
        folder
            .read("project/src/Cave.sc")
            .contains("(procedure (Burrow feet)")
    );
    assert!(
        folder
            .read("project/src/Main.sc")
            .contains("(= gPoints (Burrow 2))")
    );
    assert!(!folder.path("project/src/Script7.sc").exists());

    let edited = folder.read("project/src/Cave.sc").replace("21", "22");
    folder.write("project/src/Cave.sc", &edited);
    folder.build("--decompile game -o project");
    folder.write("project/names.txt", names.replace("feet", "yards"));
    let run = folder.sc("--decompile game -o project");
    assert!(
        run.stderr
            .contains("would overwrite your work in project/src/Cave.sc"),
        "{}",
        run.stderr
    );
    assert_eq!(folder.read("project/src/Cave.sc"), edited);

    folder.write("project/names.txt", "\nglobal0 1st");
    assert!(
        (folder.sc("--decompile game -o project").stderr)
            .contains("names.txt:2: `1st` is not a name")
    );
    assert!((folder.sc("--decompile game -o game").stderr).contains("is the game itself"));
    assert!((folder.sc("--decompile source -o other").stderr).contains("it has no scripts"));
}

#[test]
fn a_patch_holds_only_what_was_edited() {
    let folder = decompiled_game(true);
    let patch = || folder.sc("--patch project -o mod").stdout;
    assert_eq!(patch(), "Nothing differs from the game.\n");
    let original = folder.read("project/src/Cellar.sc");
    folder.write("project/src/Cellar.sc", original.replace("21", "22"));
    assert_eq!(patch(), "Differing from the game: script.007\n");
    assert!(folder.path("mod/script.007").exists());

    folder.write("project/src/Cellar.sc", original);
    let texts = folder.contents("project/assets/texts");
    let path = format!("project/assets/texts/{}", texts.keys().next().unwrap());
    folder.write(&path, folder.read(&path).replace("dark", "light"));
    assert_eq!(patch(), "Differing from the game: text.007\n");
    assert!(!folder.path("mod/script.007").exists());
}
