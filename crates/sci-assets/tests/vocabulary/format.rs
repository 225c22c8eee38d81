//! The text format: its fixture, its messages, stable numbers and the way back from a game.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use sci_assets::vocabulary::{self, Vocabulary};
use sci_format::resource::Resources;
use sci_format::vocab::grammar::{Part, role};
use sci_format::vocab::{Word, WordClass, Words};

const VERSION_1: &str = include_str!("version-1.txt");

fn compile(text: &str, previous: Option<&Words>) -> Vocabulary {
    Vocabulary::from_text(text, previous).unwrap()
}

fn group(words: &Words, spelling: &str) -> u16 {
    words.get(spelling).unwrap().group
}

fn problems(text: &str) -> String {
    let problems = Vocabulary::from_text(text, None).unwrap_err();
    let lines = problems
        .iter()
        .map(|p| p.located("v.txt".as_ref()).to_string());
    Vec::from_iter(lines).join("\n")
}

fn through_a_game(vocabulary: &Vocabulary) -> Vocabulary {
    let mut game = Resources::new();
    for (id, data) in vocabulary.resources().unwrap() {
        game.insert(id, data);
    }
    compile(&Vocabulary::from_game(&game).unwrap().to_text(), None)
}

#[test]
fn version_1_gives_the_same_words_and_numbers() {
    let words = compile(VERSION_1, None).words;
    for (spelling, classes, number) in [
        ("unicorn", "noun", 1084),
        ("pegasus", "noun", 1084),
        ("crystal", "noun adjective", 1462),
        ("quartz", "noun", 1462),
        ("bewitch", "verb", 17),
        ("o'er", "", 32),
        ("a\"b", "", 32),
        ("peek", "verb", 3044),
        ("inspect", "verb", 3044),
        ("examine", "verb", 2810),
        ("ring", "verb noun", 3080),
        ("band", "noun", 3080),
        ("number", "noun", 0xffd),
    ] {
        let word = words.get(spelling).unwrap();
        assert_eq!(
            (word.class.to_string().as_str(), word.group),
            (classes, number),
            "{spelling}"
        );
    }
}

#[test]
fn version_1_gives_the_same_rules() {
    let vocabulary = compile(VERSION_1, None);
    let grammar = vocabulary.grammar.unwrap();
    let symbols = Vec::from_iter(grammar.iter().map(|rule| rule.symbol));
    assert_eq!(
        symbols,
        [0x13f, 0x13d, 0x13e, 0x13c, 0x100],
        "word rules go last"
    );
    let object = Part::Phrase {
        role: role::DIRECT_OBJECT,
        symbol: 0x100,
    };
    assert_eq!(grammar[1].parts[1], object);
    assert_eq!(grammar[3].parts, [Part::Group(17), Part::Implied(32)]);
    let suffix = &vocabulary.suffixes.unwrap()[1];
    assert_eq!(
        (&suffix.typed_ending[..], suffix.stem_class.0),
        (&[0xe1][..], 0x900)
    );
}

#[test]
fn a_built_game_gives_its_vocabulary_back() {
    for text in [VERSION_1, "include english", ""] {
        let vocabulary = compile(text, None);
        assert_eq!(through_a_game(&vocabulary), vocabulary);
    }
}

#[test]
fn the_printed_bundle_compiles_to_what_is_bundled() {
    let printed = compile(&vocabulary::bundled_text(), None);
    assert_eq!(
        printed.resources(),
        compile("include english", None).resources()
    );
}

#[test]
fn groups_keep_their_numbers_through_any_edit() {
    let first = compile("noun: a, b, c\nnoun: d\nverb: e, f\nnoun: gone", None).words;
    let edited = "noun: new\nverb: g, f, e\nnoun: a\nnoun: b, c\nadjective: d";
    let second = compile(edited, Some(&first)).words;
    for spelling in ["b", "c", "d", "e", "f"] {
        assert_eq!(
            group(&second, spelling),
            group(&first, spelling),
            "{spelling}"
        );
    }
    for spelling in ["new", "a"] {
        assert!(
            first
                .iter()
                .all(|(_, word)| word.group != group(&second, spelling))
        );
    }
}

#[test]
fn numbers_survive_a_crowded_table_and_the_bundled_list() {
    let lines = |range: std::ops::Range<u32>| range.map(|n| format!("noun: w{n}\n"));
    let text = String::from_iter(lines(0..900)) + "noun: sword";
    let first = compile(&text, None).words;
    let grown = format!(
        "include english\n{}{text}",
        String::from_iter(lines(900..1800))
    );
    let second = compile(&grown, Some(&first)).words;
    assert!(
        first
            .iter()
            .all(|(spelling, word)| group(&second, spelling) == word.group)
    );
}

#[test]
fn a_written_number_wins_over_the_previous_build() {
    let first = compile("5 noun: a\n6 noun: b", None).words;
    let second = compile("noun: a\n5 noun: b", Some(&first)).words;
    assert_eq!(group(&second, "b"), 5);
    assert!(![5, 6].contains(&group(&second, "a")));
}

#[test]
fn line_ends_and_marks_make_no_difference() {
    let clean = compile("noun: a\nverb: b\n", None);
    for text in [
        "\u{feff}noun: a\r\nverb: b\r\n\x1a",
        "NOUN:A\rverb\t:\tb ; é",
    ] {
        assert_eq!(compile(text, None), clean);
    }
}

#[test]
fn each_mistake_has_its_place_and_cause() {
    for (text, start) in [
        (
            "nuon: a",
            "1:1: error: expected a word class, found `nuon`; the classes are verb,",
        ),
        (
            "noun door",
            "1:6: error: expected a word class, found `door`",
        ),
        (
            "\nnoun:",
            "2:6: error: expected a word, found the end of the line",
        ),
        (
            "noun: gold coin",
            "1:12: error: expected `,`, found `coin`; an entry is one word",
        ),
        (
            "noun: o'clock",
            "1:7: error: `o'clock` could never be typed",
        ),
        ("noun: pão", "1:7: error: `ã` is not in code page 437"),
        ("noun: \"a", "1:7: error: this quote is not closed"),
        (
            "noun: \"\\n\"",
            "1:7: error: a backslash must be followed by x",
        ),
        (
            "noun: a\nverb: b, A",
            "2:10: error: `a` is already on line 1",
        ),
        (
            "4096 noun: a",
            "1:1: error: expected a group number up to 4095, found `4096`",
        ),
        (
            "7 noun: a\n7 noun: b",
            "2:1: error: the group on line 1 has the number 7 too",
        ),
        (
            "vocabulary 2\n???",
            "1:12: error: this file is of version 2",
        ),
        ("include french", "1:9: error: expected `english`"),
        ("suffix s noun = * noun", "1:8: error: an ending is a `*`"),
        ("rule a = head(b)", "1:15: error: no rule defines `b`"),
        (
            "rule a = word(noun)",
            "1:6: error: the first rule must name the start symbol",
        ),
        (
            "rule a = head(b)\nrule b = head(c)\nrule c = head(b)",
            "2:6: error: this rule can begin",
        ),
        (
            "rule a = head(a) head(a) head(a) head(a) head(a)",
            "1:42: error: a rule has at most 4",
        ),
    ] {
        let message = problems(text);
        assert!(message.starts_with(&format!("v.txt:{start}")), "{message}");
        assert_eq!(message.lines().count(), 1, "{message}");
    }
}

#[test]
fn all_mistakes_are_reported_in_order() {
    let message = problems("noun: a, a\nwhat\nnoun: b c");
    let places = message.lines().map(|line| line.split(": ").next().unwrap());
    assert_eq!(
        Vec::from_iter(places),
        ["v.txt:1:10", "v.txt:2:1", "v.txt:3:9"]
    );
}

#[test]
fn too_many_groups_are_refused() {
    let text = String::from_iter((0..4093).map(|n| format!("{} noun: w{n}\n", n + 1)));
    assert!(
        problems(&(text + "noun: more")).starts_with("v.txt:4094:1: error: there is no number")
    );
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, cases: 64, ..Default::default() })]

    #[test]
    fn any_words_survive_the_text(
        entries in prop::collection::vec(("[\\x00-\\x7f]{1,5}", 0..0x1000u16, 0..0x1000u16), 0..20),
    ) {
        let mut words = Words::new();
        for (spelling, class, group) in entries {
            words.insert(spelling, Word { class: WordClass(class), group });
        }
        let vocabulary = Vocabulary { words, grammar: None, suffixes: None };
        prop_assert_eq!(through_a_game(&vocabulary), vocabulary);
    }

    #[test]
    fn damaged_text_compiles_or_is_refused_with_a_place(
        edits in prop::collection::vec((0..VERSION_1.len(), any::<u8>()), 1..8),
    ) {
        let mut bytes = VERSION_1.as_bytes().to_vec();
        for (index, byte) in edits {
            bytes[index] = byte;
        }
        match Vocabulary::from_text(&String::from_utf8_lossy(&bytes), None) {
            Ok(vocabulary) => prop_assert!(vocabulary.resources().is_ok()),
            Err(problems) => prop_assert!(problems.iter().all(|p| p.line > 0 && p.column > 0)),
        }
    }
}
