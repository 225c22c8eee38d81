//! The `tinyscript` command itself.

use std::io::Write;
use std::process::{Command, Stdio};

/// The exit status, standard output and standard error.
type Ended = (i32, String, String);

fn command(arguments: &[&str], file: Option<(&str, &[u8])>, input: &str) -> Ended {
    let folder = tempfile::tempdir().unwrap();
    if let Some((name, bytes)) = file {
        std::fs::write(folder.path().join(name), bytes).unwrap();
    }
    let mut child = Command::new(env!("CARGO_BIN_EXE_tinyscript"))
        .args(file.map(|(name, _)| name))
        .args(arguments)
        .current_dir(&folder)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child
        .stdin
        .take()
        .unwrap()
        .write_all(input.as_bytes())
        .unwrap();
    let ended = child.wait_with_output().unwrap();
    let text = |bytes: Vec<u8>| bytes.into_iter().map(char::from).collect();
    (
        ended.status.code().unwrap(),
        text(ended.stdout),
        text(ended.stderr),
    )
}

fn file(name: &str, bytes: impl AsRef<[u8]>) -> Ended {
    command(&[], Some((name, bytes.as_ref())), "")
}

fn success(output: &str) -> Ended {
    (0, output.to_owned(), String::new())
}

#[test]
fn the_extension_or_the_option_gives_the_language() {
    assert_eq!(file("a.attoscript", "echo \"1\""), success("1\n"));
    assert_eq!(file("A.ATTO", "PRN R"), success("99"));
    assert_eq!(file("a.schiza", "print(1);"), success("1"));
    for name in ["a.pyscript", "a.sng", "a.pyi"] {
        assert_eq!(file(name, "print 1"), success("1\n"));
    }
    assert_eq!(
        command(&["--lang", "atto-plus"], Some(("a.schiza", b"PRN @")), ""),
        success("1")
    );
    assert_eq!(command(&["-"], None, "PRN R"), success("99"));
    assert_eq!(
        command(&["--lang", "schiza", "-"], None, "print(2);"),
        success("2")
    );
}

#[test]
fn bad_usage_is_status_2_and_a_bad_file_1() {
    let (status, _, message) = file("LOOP", "PRN A");
    assert!(status == 2 && message.contains("--lang"), "{message}");
    let (status, _, message) = command(&["lost.atto"], None, "");
    assert!(
        status == 1 && message.starts_with("error: lost.atto: "),
        "{message}"
    );
    assert!(
        file("a.atto", b"PK\x03\x04\0\0")
            .2
            .contains("not a text file")
    );
}

#[test]
fn an_error_quotes_its_line_after_the_output() {
    let message = "error: division by zero\n  ┌─ a.sng:2:7\n  │\n2 │ print 1/0\n  │       ^^^\n\n";
    let message = message.bytes().map(char::from).collect();
    assert_eq!(
        file("a.sng", "print 1\nprint 1/0\n"),
        (1, "1\n".to_owned(), message)
    );
}

#[test]
fn messages_spell_out_control_bytes() {
    for (name, program) in [
        ("a.sng", "print 1/0 # \x1b[2J"),
        ("a.schiza", "print(\"\x1b[2J\" - 1);"),
        ("a.atto", "\x1b[2J"),
    ] {
        let message = file(name, program).2;
        assert!(!message.contains('\x1b'), "{message:?}");
        assert!(message.to_lowercase().contains("\\x1b"), "{message:?}");
    }
}

#[test]
fn a_warning_is_one_line() {
    let warning = "Warning: a.attoscript:1:6: unknown label `x`\n";
    assert_eq!(
        file("a.attoscript", "goto x"),
        (0, String::new(), warning.to_owned())
    );
}

#[cfg(unix)]
#[test]
fn output_is_flushed_before_a_shell_command() {
    let program = "var s\necho \"1\"\nsys s \"echo 2\"\necho \"3\"";
    assert_eq!(file("a.attoscript", program), success("1\n2\n3\n"));
}

#[test]
fn a_seed_fixes_random_numbers() {
    let draw = |seed| command(&["-", "--seed", seed], None, "R = 2000000000\nA = R\nPRN A");
    assert_eq!(draw("5"), draw("5"));
    assert_ne!(draw("5"), draw("6"));
}

#[test]
fn encodings_and_line_ends_make_no_difference() {
    let clean = "var a 'é'\nprint ord(a)\n";
    let utf16 = |text: &str, unit: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(unit).collect();
    let variants: [Vec<u8>; 6] = [
        format!("\u{feff}{clean}").into(),
        (clean.replace('\n', "\r\n") + "\x1a").into(),
        clean.replace('\n', "\r").into(),
        utf16(&format!("\u{feff}{clean}"), u16::to_le_bytes),
        utf16(&format!("\u{feff}{clean}"), u16::to_be_bytes),
        utf16(clean, u16::to_le_bytes),
    ];
    for bytes in variants {
        assert_eq!(file("a.sng", bytes), success("233\n"));
    }
}

#[test]
fn a_code_page_keeps_its_bytes_or_is_named() {
    assert_eq!(file("a.schiza", b"print(\"\xe9\");"), success("\u{e9}"));
    assert_eq!(file("a.sng", b"print 1 # \xe9"), success("1\n"));
    assert!(
        file("a.sng", b"print '\xe9'")
            .2
            .contains("unknown code page")
    );
}

#[test]
fn extreme_nesting_is_refused() {
    let nested = |open: &str, close: &str| format!("{}1{}", open.repeat(5000), close.repeat(5000));
    let python = [
        ("(", ")"),
        ("-", ""),
        ("not ", ""),
        ("1**", ""),
        ("", "[0]"),
        ("abs(", ")"),
    ];
    let schiza = [
        ("(", ")"),
        ("!", ""),
        ("a=", ""),
        ("", "[0]"),
        ("{", ";}"),
        ("if(1)", ""),
    ];
    let python =
        python.map(|(open, close)| file("a.sng", format!("print ({})", nested(open, close))));
    let schiza = schiza.map(|(open, close)| file("a.schiza", nested(open, close) + ";"));
    for (status, _, message) in python.into_iter().chain(schiza) {
        assert!(
            status == 1 && message.contains("the nesting is too deep"),
            "{message}"
        );
    }
}
