//! Arguments, search paths and the output directory.

use crate::support::Folder;

const GAME: [(&str, &str); 3] = [
    (
        "main.sc",
        "(script# 0) (include system.sh) (public Main 0) (procedure (Main) (Print {Hello.}) (Door knock:))",
    ),
    (
        "door.sc",
        "(script# 1) (class Door of Thing (method (knock who) (who answer: #later)))",
    ),
    (
        "thing.sc",
        "(script# 2) (class Thing (properties weight 1))",
    ),
];

#[test]
fn a_build_writes_the_promised_files() {
    let folder = Folder::with(&GAME);
    let run = folder.sc("*.sc -l -v -o deep/out");
    assert_eq!((run.status, run.stderr.as_str()), (0, ""));
    let names: Vec<String> = folder.contents("deep/out").into_keys().collect();
    let expected = "classdef classtbl debug.0xx debug.9xx door.sl main.sl sc-files.json script.000 script.001 script.002 script.997 selector system-console.sl thing.sl vocab.996 vocab.997 vocab.999";
    assert_eq!(names.join(" "), expected);
    let row: Vec<&str> = run
        .stdout
        .lines()
        .find(|line| line.starts_with("script.002"))
        .unwrap()
        .split_whitespace()
        .collect();
    let size = folder.script("deep/out/script.002").0.len();
    assert_eq!(
        row[7..],
        [
            size.to_string().as_str(),
            &(size + 12).to_string(),
            "thing.sc"
        ]
    );
}

#[test]
fn output_does_not_depend_on_order_or_threads() {
    let folder = Folder::with(&GAME);
    assert_eq!(
        folder
            .sc_with(
                "main.sc door.sc thing.sc -l -oa",
                &[("RAYON_NUM_THREADS", "1")]
            )
            .status,
        0
    );
    assert_eq!(
        folder
            .sc_with(
                "-l THING.SC ./door.sc -o b main main.sc",
                &[("RAYON_NUM_THREADS", "8")]
            )
            .status,
        0
    );
    let first = folder.contents("a");
    assert_eq!(first, folder.contents("b"));
    folder.build(". -l -o a");
    assert_eq!(first, folder.contents("a"));
}

#[test]
fn a_failed_build_changes_nothing() {
    let folder = Folder::with(&GAME);
    folder.build("*.sc -o out");
    folder.write("thing.sc", "(script# 2) (class Thing (properties size 2))");
    folder.write("bad.sc", "(script# 3) (procedure (P) nothing)");
    let before = (folder.contents("out"), folder.contents("."));
    assert_eq!(
        [
            folder.sc("*.sc -o out").status,
            folder.sc("*.sc -o new/out").status,
            folder.sc("*.sc").status
        ],
        [1; 3]
    );
    assert_eq!((folder.contents("out"), folder.contents(".")), before);
}

#[test]
fn keep_going_writes_what_compiled_and_check_writes_nothing() {
    let folder = Folder::with(&GAME);
    folder.build("*.sc --check -o out");
    assert!(!folder.path("out").exists());
    folder.write("bad.sc", "(script# 3) (procedure (P) nothing)");
    assert_eq!(folder.sc("*.sc --keep-going -o out").status, 1);
    assert!(folder.path("out/script.002").exists() && !folder.path("out/script.003").exists());
}

#[test]
fn statuses_tell_bad_usage_from_bad_input() {
    let folder = Folder::with(&GAME);
    for usage in [
        "",
        "--nonsense main.sc",
        "main.sc -o",
        "main.sc -D 1=2",
        "main.sc --allow nonsense",
    ] {
        assert_eq!(folder.sc(usage).status, 2, "{usage}");
    }
    for (input, cause) in [
        ("mian.sc", "did you mean main.sc"),
        ("*.txt", "no file matches"),
        ("*.sc -o main.sc", "cannot write"),
        ("*.sc --game .", "not a built game"),
    ] {
        let run = folder.sc(input);
        assert!(
            run.status == 1 && run.stderr.contains(cause),
            "{input}: {}",
            run.stderr
        );
    }
}

#[test]
fn includes_are_searched_in_order_and_in_any_case() {
    let places = [
        "Value.sh",
        "src/VALUE.SH",
        "given/value.sh",
        "Env/Sub/value.sh",
    ];
    let folder = Folder::with(&[(
        "src/main.sc",
        "(script# 0) (include value.sh) (local x = VALUE)",
    )]);
    for (value, place) in places.iter().enumerate().rev() {
        folder.write(place, format!("(define VALUE {value})"));
        let run = folder.sc_with(
            "src/main.sc -I given -o out",
            &[("SINCLUDE", "missing;env\\sub")],
        );
        assert_eq!(run.stderr, "");
        let (data, script) = folder.script("out/script.000");
        assert_eq!(
            usize::from(data[script.locals.unwrap().start]),
            value,
            "{place}"
        );
    }
}

#[test]
fn defines_and_names_follow_the_options() {
    let folder = Folder::with(&[(
        "main.sc",
        "(script# 0) (class Root (properties size SIZE wide WIDE))",
    )]);
    folder.build("main.sc -DSIZE=$10 -D WIDE -n");
    assert_eq!(
        folder.script("script.000").1.objects[0].values[3..],
        [0, 16, 1]
    );
}

#[test]
fn a_header_means_what_each_script_has_made_of_it() {
    let script = |number: u16, before: &str| {
        format!("(script# {number}) {before} (include size.sh) (class C (properties size SIZE))")
    };
    let header = "#ifdef LARGE (define SIZE 9) #else (define SIZE 1) #endif";
    let folder = Folder::with(&[
        ("a.sc", &script(1, "")),
        ("b.sc", &script(2, "(define LARGE)")),
        ("c.sc", &script(3, "(define OTHER)")),
        ("size.sh", header),
    ]);
    folder.build("*.sc");
    assert_eq!(
        [1, 2, 3].map(|number| folder.script(&format!("script.00{number}")).1.objects[0].values[4]),
        [1, 9, 1]
    );
}

#[test]
fn game_ini_decides_what_a_project_is() {
    let folder = Folder::with(&[
        (
            "game/GAME.INI",
            "[Game]\r\nn005=Ignored\r\n[Script]\r\nn000=Main\r\nn042=cave\r\nn043=Lost\r\n",
        ),
        ("game/SRC/Main.sc", "(script# 0) (local gold)"),
        (
            "game/SRC/Cave.SC",
            "(script# CAVE) (use main) (procedure (Dig) (++ gold))",
        ),
        ("game/SRC/Copy of Cave.sc", "(script# 42) ("),
    ]);
    assert!(folder.build("game -o out").contains("no source: Lost.sc"));
    assert!(folder.path("out/script.042").exists());
}

#[test]
fn json_has_one_object_a_line() {
    let folder = Folder::with(&[("main.sc", "(script# 0)\n(procedure (P n) (n) {é} nn)")]);
    let output = std::process::Command::new(env!("CARGO_BIN_EXE_sc"))
        .current_dir(folder.path(""))
        .args(["main.sc", "--message-format", "json"])
        .output()
        .unwrap();
    let lines: Vec<serde_json::Value> = output
        .stderr
        .split(|&byte| byte == b'\n')
        .filter(|line| !line.is_empty())
        .map(|line| serde_json::from_slice(line).unwrap())
        .collect();
    let fields = |line: &serde_json::Value| {
        ["severity", "code", "file", "line", "column", "end_column"]
            .map(|key| line[key].to_string())
            .join(" ")
    };
    assert_eq!(
        lines.iter().map(fields).collect::<Vec<_>>(),
        [
            r#""warning" "empty-send" "main.sc" 2 18 21"#,
            r#""error" null "main.sc" 2 26 28"#
        ]
    );
}

#[test]
fn text_form_writes_a_text_resource() {
    let folder = Folder::with(&[(
        "main.sc",
        r#"(script# 7) (text# scriptNumber) (procedure (P) (P "one" {kept} "two" "one"))"#,
    )]);
    folder.build("main.sc");
    assert_eq!(folder.contents(".")["text.007"], b"\x83\0one\0two\0");
}

#[test]
fn a_users_copy_of_a_library_script_replaces_it_everywhere() {
    let own = "(script# 999) (class Object (properties mine 7) (method (new) (Clone self)) (method (dispose)))";
    let main = "(script# 0) (include system.sh) (instance bag of Set (properties mine 8))";
    let folder = Folder::with(&[("main.sc", main), ("system/objects.sc", own)]);
    for arguments in ["main.sc -o a", "main.sc system/objects.sc -o b"] {
        folder.build(arguments);
        let out = &arguments[arguments.len() - 1..];
        assert_eq!(
            folder.script(&format!("{out}/script.999")).1.objects[0].values[4..],
            [7]
        );
        assert_eq!(
            folder.script(&format!("{out}/script.000")).1.objects[0].values[4],
            8
        );
    }
}

#[test]
fn a_constant_may_share_its_name_with_a_selector() {
    let folder = Folder::with(&[(
        "main.sc",
        "(script# 0) (define hide 8) (define size 2) (class Root (properties size size) (method (hide) (self hide: hide)))",
    )]);
    assert_eq!(folder.build("main.sc"), "");
    assert_eq!(folder.script("script.000").1.objects[0].values[4], 2);
}

#[test]
fn a_large_build_fills_an_empty_folder_and_leaves_nothing_beside_it() {
    let folder = Folder::with(&[]);
    (0..300).for_each(|number| {
        folder.write(&format!("src/s{number}.sc"), format!("(script# {number})"))
    });
    std::fs::create_dir(folder.path("out")).unwrap();
    folder.build("src -o out");
    assert_eq!(folder.contents("out").len(), 310);
    assert_eq!(
        folder.contents(".").into_keys().collect::<Vec<_>>(),
        ["out", "src"]
    );
}
