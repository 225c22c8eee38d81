//! A game in another code page, from its source to what the player types and reads.

use sci::host::steps::Steps;
use sci::host::{Capture, Console, HeadlessHost, MemoryFiles};
use sci::observe::{Interrupt, Tools};
use sci::{Machine, Options};
use sci_assets::vocabulary::Vocabulary;
use sci_format::code_page::{self, CodePage};
use sci_format::resource::Resources;

/// Reads keys up to Return, and answers the line.
const GAME: &str = r#"(script# 0) (include system.sh) (public Main 0)
(class Input of Object (properties type 0 message 0 modifiers 0 x 0 y 0 claimed 0))
(procedure (Main &tmp [line 40] length)
    (= length 0)
    (while (!= 13 (Input message?))
        (if (GetEvent 4 Input) (StrAt @line length (Input message?)) (++ length)))
    (StrAt @line (- length 1) 0)
    (Parse @line Input)
    (Printf "%s: %s\n" @line (if (Said 'VERB/NOUN') {ANSWER} else {?})))"#;

fn game(number: u16, verb: &str, noun: &str, answer: &str) -> Resources {
    let mut settings = sc::Settings::default();
    settings.code_page = CodePage::new(number).unwrap();
    let words = format!("verb: {verb}\nnoun: {noun}");
    let vocabulary = Vocabulary::from_text_in(&words, None, settings.code_page).unwrap();
    let mut files = sc::MemoryFiles::default();
    let source = GAME.replace("VERB", verb).replace("NOUN", noun);
    files.insert("main.sc", source.replace("ANSWER", answer));
    let request = sc::Request {
        sources: vec!["main.sc".into()],
        words: Some(&vocabulary.words),
        ..sc::Request::default()
    };
    let outcome = sc::compile_with(&request, &settings, &files, &|_| {}).outcome;
    assert!(outcome.succeeded(), "{:?}", outcome.diagnostics);
    let mut resources = outcome.resources();
    for (id, data) in vocabulary.resources().unwrap() {
        resources.insert(id, data);
    }
    code_page::set(&mut resources, settings.code_page);
    resources
}

/// The output, and then any fault.
fn play(game: Resources, step_file: impl AsRef<[u8]>) -> String {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("w.steps");
    std::fs::write(&path, step_file).unwrap();
    let steps = Steps::from_argument(&format!("@{}", path.display())).unwrap();
    let (host, output) = HeadlessHost::captured();
    let machine = Machine::new(game, Box::new(host.with_steps(steps)), Options::default());
    let fault = machine.and_then(|mut machine| machine.run()).err();
    output.text() + &fault.map(|it| it.to_string()).unwrap_or_default()
}

#[test]
fn the_player_types_words_in_either_case() {
    for (number, verb, noun, typed) in [
        (437, "mira", "montaña", "¡MIRA MONTAÑA!"),
        (850, "olhe", "pão", "olhe PÃO"),
        (866, "открой", "дверь", "Открой ДВЕРЬ"),
        (1251, "съешь", "яблоко", "СЪЕШЬ «яблоко»"),
        (1252, "öffne", "tür", "ÖFFNE TÜR"),
        (1255, "פתח", "דלת", "פתח דלת"),
    ] {
        let steps = format!("type {typed}\nkey Return\nexpect : {noun}\n");
        let in_bytes = CodePage::new(number).unwrap().encode(&steps).unwrap();
        for file in [steps.into_bytes(), in_bytes] {
            let shown = play(game(number, verb, noun, noun), file);
            assert_eq!(shown, format!("{typed}: {noun}\n"));
        }
    }
}

#[test]
fn a_letter_that_the_game_lacks_stops_the_steps_before_they_start() {
    let shown = play(game(850, "a", "b", "c"), "type a b; key Return\ntype ж");
    assert!(!shown.contains("a b"), "{shown}");
    assert!(
        shown.contains("w.steps:2: 'ж' is not in code page 850"),
        "{shown}"
    );
}

#[test]
fn a_step_file_runs_however_it_was_saved() {
    let steps = "# A walk\ntype a b\nkey Return\nexpect never\n";
    let utf16 = format!("\u{feff}{steps}");
    for file in [
        steps.replace('\n', "\r").into_bytes(),
        (steps.replace('\n', "\r\n") + "\x1a").into_bytes(),
        steps.replace(' ', "\u{a0}").into_bytes(),
        utf16.encode_utf16().flat_map(u16::to_le_bytes).collect(),
    ] {
        let shown = play(game(437, "a", "b", "c"), file);
        assert!(shown.starts_with("a b: c\n"), "{shown}");
        assert!(shown.contains("w.steps:4: expected \"never\""), "{shown}");
    }
}

#[test]
fn a_failed_expect_and_the_debugger_spell_out_control_bytes() {
    let game = || game(866, "a", "b", "ж\x1b[2J");
    let shown = play(game(), "type a b; key Return; expect \x07");
    let (_, fault) = shown.split_once("expected").unwrap();
    assert_eq!(
        fault,
        " \"\\x07\", but the text shown was:\n    a b: ж\\x1b[2J"
    );

    let output = Capture::default();
    let commands = "print `ж\rprint/c 166\r\x1b\rquit\r";
    let console = Console::captured(commands.as_bytes(), &output, &output);
    let host = Box::new(HeadlessHost::new(console, MemoryFiles::default()));
    let mut machine = Machine::new(game(), host, Options::default()).unwrap();
    let tools = Tools {
        debug: true,
        ..Tools::default()
    };
    tools
        .run(&mut machine, Interrupt::default(), &mut String::new())
        .unwrap();
    let shown = output.text();
    assert!(
        shown.contains("`ж = 166\n") && shown.contains("166 = `ж\n"),
        "{shown}"
    );
    assert!(
        shown.contains("\\x1b") && !shown.contains('\x1b'),
        "{shown:?}"
    );
}
