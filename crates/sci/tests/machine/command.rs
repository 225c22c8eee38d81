//! The `sci` command.

use std::fs;
use std::path::Path;
use std::process::Command;

use sci_format::debug_info::{self, DebugInfo, Line, Routine, SourceFile};

use crate::assembler::Script;
use crate::kernel::calls;
use crate::script;

pub fn write_script(folder: &Path, script: &Script) {
    fs::create_dir_all(folder).unwrap();
    fs::write(
        folder.join("script.000"),
        [vec![0x82, 0], script.assemble()].concat(),
    )
    .unwrap();
}

/// Runs in `home`, and gives the status, the output and the errors.
pub fn sci(home: &Path, arguments: &[&str]) -> (i32, String, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_sci"));
    command.args(arguments).arg("--headless").current_dir(home);
    let output = command
        .envs(["HOME", "XDG_DATA_HOME", "APPDATA"].map(|it| (it, home)))
        .output()
        .unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (
        output.status.code().unwrap(),
        text(output.stdout),
        text(output.stderr),
    )
}

#[test]
fn a_later_folder_overrides_and_an_empty_one_is_named() {
    let home = tempfile::tempdir().unwrap();
    let home = home.path();
    write_script(&home.join("a"), &script("ldi 1; show"));
    write_script(&home.join("b"), &script("ldi 2; show"));
    assert_eq!(sci(home, &["a", "b"]), (0, "2 ".into(), String::new()));
    let (status, _, errors) = sci(home, &[]);
    assert!(
        status == 1 && errors.starts_with("error: no game in ."),
        "{errors}"
    );
    assert_eq!(sci(home, &["--no-such-option"]).0, 2);
}

#[test]
fn each_game_has_a_save_folder_of_its_own() {
    let home = tempfile::tempdir().unwrap();
    let probe = script(&calls("FOpen name 1?; FOpen name 2")).string("name", "mark");
    let games = ["one/out", "two/out"];
    for game in games {
        write_script(&home.path().join(game), &probe);
    }
    let outputs = [games[0], games[1], games[0]].map(|game| sci(home.path(), &[game]).1);
    assert_eq!(outputs, ["-1 ", "-1 ", "3 "]);
    assert!(!home.path().join("one/out/mark").exists());
}

#[test]
fn a_backtrace_uses_debug_information_only_if_it_belongs_to_the_script() {
    let home = tempfile::tempdir().unwrap();
    let faulty = script("push1; ldi 0; div");
    write_script(home.path(), &faulty);
    let mut info = DebugInfo {
        script_checksum: debug_info::checksum(&faulty.assemble()),
        files: vec![SourceFile {
            path: "main.sc".into(),
            text: None,
        }],
        routines: vec![Routine {
            name: "Main".into(),
            code: 4..10,
            ..Routine::default()
        }],
        lines: vec![Line {
            address: 4,
            file: 0,
            line: 7,
        }],
        ..DebugInfo::default()
    };
    for place in [
        "Main (main.sc:7, script.000 $0008)",
        "proc0_0 (script.000 $0008)",
    ] {
        let file = debug_info::file::write(&[(0, info.write().as_slice())].into());
        fs::write(home.path().join("debug.0xx"), file).unwrap();
        let errors = format!("error: division by zero\n  in {place}\n");
        assert_eq!(sci(home.path(), &[]), (1, String::new(), errors));
        info.script_checksum ^= 1;
    }
}

#[test]
fn steps_decide_the_status() {
    let home = tempfile::tempdir().unwrap();
    let home = home.path();
    write_script(home, &script("ldi 7; show"));
    fs::write(home.join("good.steps"), "wait 1\r\nexpect 7\r\n").unwrap();
    for (steps, status, message) in [
        ("@good.steps", 0, ""),
        ("expect 8", 1, "expected \"8\""),
        ("wait", 2, "step 1: `wait` needs"),
        ("@absent.steps", 2, "cannot read absent.steps"),
    ] {
        let (actual, _, errors) = sci(home, &["--play", steps]);
        assert!(
            actual == status && errors.contains(message),
            "{steps}: {actual} {errors}"
        );
    }
}

#[cfg(target_os = "linux")]
#[test]
fn only_a_program_that_draws_needs_a_display() {
    let home = tempfile::tempdir().unwrap();
    for (code, draws) in [("Wait 1; GetTime", false), ("ShakeScreen 1", true)] {
        let program = script(&calls(code));
        write_script(home.path(), &program);
        let mut command = Command::new(env!("CARGO_BIN_EXE_sci"));
        command.args(["--save-dir", "."]).current_dir(home.path());
        let output = command.env_remove("DISPLAY").output().unwrap();
        let errors = String::from_utf8(output.stderr).unwrap();
        assert_eq!(
            (output.status.success(), errors.contains("--headless")),
            (!draws, draws),
            "{errors}"
        );
    }
}

#[test]
fn the_debugger_takes_piped_commands_and_the_tools_report_on_standard_error() {
    let home = tempfile::tempdir().unwrap();
    let home = home.path();
    write_script(home, &script("ldi 7; show"));
    fs::write(home.join("commands"), "stepi\nset acc = 8\ncontinue\n").unwrap();
    let output = Command::new(env!("CARGO_BIN_EXE_sci"))
        .args(["--debug", "--heap", "--profile", ".", "--save-dir", "."])
        .current_dir(home)
        .stdin(fs::File::open(home.join("commands")).unwrap())
        .output()
        .unwrap();
    let [answers, reports] =
        [output.stdout, output.stderr].map(|it| String::from_utf8(it).unwrap());
    assert!(
        answers.contains("(sci) set acc = 8\nacc = 8\n"),
        "{answers}"
    );
    assert!(answers.ends_with("The program has ended.\n"), "{answers}");
    assert!(reports.starts_with("Peak heap use") && reports.contains("Profile:"));
    let stacks = fs::read_to_string(home.join("profile.folded")).unwrap();
    assert!(
        output.status.success() && stacks.starts_with("proc0_0 "),
        "{stacks}"
    );

    let (status, listing, _) = sci(home, &["--disassemble", "0"]);
    assert!(status == 0 && listing.contains("ldi      7"), "{listing}");
    assert_eq!(sci(home, &["--disassemble", "1"]).0, 1);
    assert_eq!(sci(home, &["--disassemble", "0", "--debug"]).0, 2);
}
