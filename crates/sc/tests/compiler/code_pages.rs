//! Games in other code pages, and what of a user's text may reach the terminal.

use sci_format::code_page::{self, CodePage};
use sci_format::font::Font;
use sci_format::resource::Resources;
use sci_format::vocab::Words;

use crate::support::Folder;

fn script(body: &str) -> String {
    format!("(script# 0) (public Main 0) (procedure (Main) {body})")
}

fn holds(data: &[u8], part: &[u8]) -> bool {
    data.windows(part.len()).any(|window| window == part)
}

fn built(folder: &Folder, output: &str) -> Resources {
    Resources::open([folder.path(output)]).unwrap()
}

#[test]
fn strings_and_characters_get_the_bytes_of_the_code_page() {
    for (number, text, bytes) in [
        (437, "ñé", [0xa4, 0x82]),
        (850, "ãÁ", [198, 0xb5]),
        (866, "жЯ", [0xa6, 0x9f]),
        (1251, "яЁ", [0xff, 0xa8]),
        (1252, "ã’", [0xe3, 0x92]),
        (1255, "דל", [0xe3, 0xec]),
    ] {
        let first = text.chars().next().unwrap();
        let source = script(&format!("(StrAt {{<{text}>}} (+ 4096 `{first}))"));
        let folder = Folder::with(&[("main.sc", &source)]);
        let in_bytes = CodePage::new(number).unwrap().encode(&source).unwrap();
        folder.write("dos/main.sc", in_bytes);
        for (source, output) in [("main.sc", "a"), ("dos/main.sc", "b")] {
            folder.build(&format!("{source} --code-page {number} -l -o {output}"));
            let data = folder.script(&format!("{output}/script.000")).0;
            assert!(holds(&data, &[b'<', bytes[0], bytes[1], b'>']), "{number}");
            assert!(holds(&data, &[bytes[0], 0x10]), "{number}");
            let listing = folder.read(&format!("{output}/main.sl"));
            assert!(listing.contains(&format!("\"<{text}>\"")), "{listing}");
        }
    }
}

#[test]
fn a_missing_letter_names_the_code_pages_that_have_it() {
    let folder = Folder::with(&[("main.sc", &script("{дом}"))]);
    let run = folder.sc("main.sc --check");
    assert_eq!(
        (run.status, run.stderr.matches("is not in").count()),
        (1, 1)
    );
    assert!(
        run.stderr
            .contains("--code-page; these have it: 855, 866, 1251"),
        "{}",
        run.stderr
    );
    assert_eq!(folder.sc("main.sc --code-page 932").status, 2);
}

#[test]
fn the_output_the_game_and_the_project_remember() {
    let folder = Folder::with(&[("src/main.sc", &script("{дом}"))]);
    let is_built = |output: &str, bytes: &[u8]| {
        holds(&folder.script(&format!("{output}/script.000")).0, bytes)
    };
    folder.build(". --code-page 866 --pack -o out");
    for arguments in [". -o out", "src/main.sc -o out"] {
        folder.build(arguments);
        assert!(is_built("out", b"\xa4\xae\xac"));
        assert_eq!(code_page::of_game(&built(&folder, "out")).number(), 866);
    }
    for name in ["resource.map", "resource.001"] {
        folder.write(&format!("packed/{name}"), &folder.contents("out")[name]);
    }
    folder.build("src/main.sc --game packed -o mod");
    assert!(is_built("mod", b"\xa4\xae\xac"));

    folder.write("sc-project.txt", "version 1\ncode-page 1251\n");
    let run = folder.sc("src/main.sc -o out");
    assert!(
        run.stderr.contains("was built in code page 866"),
        "{}",
        run.stderr
    );
    assert!(is_built("out", b"\xe4\xee\xec"));
    folder.build(". --code-page 866 -o out");
    assert!(is_built("out", b"\xa4\xae\xac"));

    folder.write("sc-project.txt", "code-page utf-8\n");
    let run = folder.sc(". -o out");
    assert!(
        run.stderr
            .starts_with("error: sc-project.txt:1:11: `utf-8`"),
        "{}",
        run.stderr
    );
    assert_eq!(run.stderr.matches("error:").count(), 1, "{}", run.stderr);
}

#[test]
fn words_and_texts_outside_ascii_build_unpack_and_build_again() {
    let source = script("(Said 'Открой/ДВЕРЬ')") + "(synonyms (дверь x2ворота люк))";
    let words =
        "verb: Открой, open\nnoun: дверь\nnoun: x2ворота\nnoun: люк\nsuffix *ю noun = *ь noun\n";
    let folder = Folder::with(&[
        ("game/main.sc", &source),
        ("game/vocab.txt", words),
        ("game/assets/005.text", "0 \"Моя дверь\"\n"),
    ]);
    let run = folder.sc("game --code-page 1251 -o out");
    assert_eq!(run.status, 0, "{}", run.stderr);
    assert!(run.stderr.contains("8-bit layout"), "{}", run.stderr);
    let first = folder.contents("out");
    assert!(holds(&first["vocab.000"], b"\xe4\xe2\xe5\xf0\xfc\0"));
    assert!(holds(&first["text.005"], b"\xcc\xee\xff "));
    let words = Words::of_game(&built(&folder, "out")).unwrap();
    let group = |word| words.get(word).unwrap().group;
    let pairs = ["x2ворота", "люк"].map(|word| (group(word), group("дверь")));
    assert_eq!(folder.script("out/script.000").1.synonyms, pairs);

    folder.build("--unpack out -o again");
    assert!(
        folder
            .read("again/vocab.txt")
            .contains("suffix *ю noun = *ь noun")
    );
    assert!(
        folder
            .read("again/assets/texts/005.text")
            .contains("Моя дверь")
    );
    assert_eq!(
        folder.read("again/sc-project.txt"),
        "version 1\ncode-page 1251\n"
    );
    // With the wrong code page the letters are wrong, and the bytes survive.
    folder.build("--unpack out --code-page 437 -o wrong");
    for project in ["again", "wrong"] {
        folder.build(&format!("{project} -A code-page -o {project}-out"));
        let second = folder.contents(&format!("{project}-out"));
        for name in ["vocab.000", "vocab.901", "text.005"] {
            assert_eq!(first[name], second[name], "{project}: {name}");
        }
    }
}

#[test]
fn a_vocabulary_alone_is_a_project() {
    let folder = Folder::with(&[("words/vocab.txt", "noun: montaña")]);
    folder.build("words -A code-page -o out");
    assert!(holds(&folder.contents("out")["vocab.000"], b"monta\xa4a\0"));
}

#[test]
fn the_bundled_font_follows_the_code_page() {
    let folder = Folder::with(&[]);
    folder.build("--new game");
    folder.build("game -o dos");
    let errors = folder.sc("game --code-page 1252 -o windows").stderr;
    assert!(
        errors.contains("the bundled font lacks") && errors.contains('ã'),
        "{errors}"
    );
    let glyphs = |output| {
        Font::read(&folder.contents(output)["font.000"][2..])
            .unwrap()
            .glyphs
    };
    let (dos, windows) = (glyphs("dos"), glyphs("windows"));
    assert_eq!(dos[..128], windows[..128]);
    assert_eq!(
        [&windows[0xe9], &windows[0xe3]],
        [&dos[0x82], &dos[usize::from(b'?')]]
    );
}

#[test]
fn a_vocabulary_of_mistakes_is_cut_short() {
    let folder = Folder::with(&[
        ("main.sc", &script("")),
        ("vocab.txt", &"nun: a\n".repeat(500)),
    ]);
    let errors = folder.sc(". --check").stderr;
    assert_eq!(errors.matches("expected a word class").count(), 20);
    assert!(errors.contains("480 more mistakes"), "{errors}");
}

#[test]
fn control_bytes_are_spelled_out_in_messages_and_listings() {
    let is_safe = |text: &str| !text.contains(['\x1b', '\x07', '\u{9b}']) && text.contains("1b");
    let folder = Folder::with(&[
        ("bad/main.sc", "(script# 0) (include a\x1b\x07\u{9b}.sh)"),
        ("bad/assets/001.view", "\x1b\u{9b}2J\n"),
        ("bad/vocab.txt", "rule a = head(\x1b)\n"),
        ("main.sc", &script("(return {\x1b\x07}) ; \x1b\u{9b}\n")),
    ]);
    for arguments in ["bad", "bad --message-format json", "lost\x1b.sc"] {
        let errors = folder.sc(arguments).stderr;
        assert!(is_safe(&errors), "{errors:?}");
    }
    folder.build("main.sc -l -o out");
    assert!(is_safe(&folder.read("out/main.sl")));
}
