//! Tokens, readings and matches on a small grammar, and behaviour on hostile ones.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use sci_format::vocab::grammar::role::{DIRECT_OBJECT, HEAD, IGNORED, INDIRECT_OBJECT, MODIFIER};
use sci_format::vocab::grammar::{Part, Rule};
use sci_format::vocab::said::{self, Operator, Token};
use sci_format::vocab::suffixes::Suffix;
use sci_format::vocab::{Word, WordClass, Words};
use sci_parser::{Context, Grammar, Lexicon, ParseError, Parser, Pattern, PatternError, Synonym};

const CLAUSE: u16 = 1;
const THING: u16 = 2;
const VERB: u16 = 3;
const NOUN: u16 = 4;
const ARTICLE: u16 = 5;

fn rule(symbol: u16, phrases: &[(u16, u16)]) -> Rule {
    let parts = phrases
        .iter()
        .map(|&(role, symbol)| Part::Phrase { role, symbol });
    Rule {
        symbol,
        parts: parts.collect(),
    }
}

fn word_rule(symbol: u16, class: WordClass) -> Rule {
    Rule {
        symbol,
        parts: vec![Part::Class(class)],
    }
}

fn lexicon() -> Lexicon {
    let mut words = Words::new();
    let entries = [
        ("get", WordClass::IMPERATIVE_VERB),
        ("key", WordClass::NOUN),
        ("door", WordClass::NOUN),
        ("berry", WordClass::NOUN),
        ("the", WordClass::ARTICLE),
        ("it", WordClass::PRONOUN),
    ];
    for ((spelling, class), group) in entries.into_iter().zip(1..) {
        words.insert(spelling, Word { class, group });
    }
    let plural = |typed: &str, stem: &str| Suffix {
        typed_ending: typed.into(),
        typed_class: WordClass::NOUN,
        stem_ending: stem.into(),
        stem_class: WordClass::NOUN,
    };
    Lexicon {
        words,
        suffixes: vec![plural("s", ""), plural("ies", "y")],
    }
}

/// `clauses` come before the rules for things and single words.
fn parser_with(clauses: &[Rule]) -> Parser {
    let rest = [
        rule(THING, &[(IGNORED, ARTICLE), (HEAD, THING)]),
        rule(THING, &[(MODIFIER, NOUN), (HEAD, THING)]),
        rule(THING, &[(HEAD, NOUN)]),
        word_rule(VERB, WordClass::IMPERATIVE_VERB),
        word_rule(NOUN, WordClass::NOUN | WordClass::NUMBER),
        word_rule(ARTICLE, WordClass::ARTICLE),
    ];
    let rules = [&[rule(99, &[(HEAD, CLAUSE)])], clauses, &rest].concat();
    Parser {
        lexicon: lexicon(),
        grammar: Grammar::new(&rules).unwrap(),
    }
}

fn one_object() -> Rule {
    rule(CLAUSE, &[(HEAD, VERB), (DIRECT_OBJECT, THING)])
}

fn two_objects() -> Rule {
    rule(
        CLAUSE,
        &[
            (HEAD, VERB),
            (INDIRECT_OBJECT, THING),
            (DIRECT_OBJECT, THING),
        ],
    )
}

fn reading(parser: &Parser, line: &str, context: &mut Context) -> Result<String, ParseError> {
    Ok(parser
        .parse(line.as_bytes(), context)?
        .to_text(parser.words()))
}

fn read(parser: &Parser, line: &str) -> Result<String, ParseError> {
    reading(parser, line, &mut Context::default())
}

#[test]
fn case_punctuation_suffixes_and_numbers() {
    let parser = parser_with(&[one_object()]);
    for (line, expected) in [
        ("  GET, the -k-e'y!  ", "get/key"),
        ("get door's berries", "get/berry<door"),
        ("get 1-2", "get/$ffd"),
        ("get\tk-eys", "get/key"),
    ] {
        assert_eq!(read(&parser, line).unwrap(), expected);
    }
    for (line, word) in [
        ("get,key", "getkey"),
        ("gets key", "gets"),
        ("get X-1 y", "X1"),
    ] {
        assert_eq!(
            read(&parser, line),
            Err(ParseError::UnknownWord(word.into()))
        );
    }
    assert_eq!(read(&parser, " ?! - "), Err(ParseError::Empty));
    assert_eq!(read(&parser, "key get"), Err(ParseError::Syntax));
}

#[test]
fn a_number_is_beyond_sierra_unless_a_word_starts_with_its_digit() {
    let mut parser = parser_with(&[one_object()]);
    let (class, group) = (WordClass::NOUN, 9);
    parser.lexicon.words.insert("7up", Word { class, group });
    assert!(
        parser
            .beyond_sierra(b"get 17")
            .is_some_and(|it| it.contains("hangs"))
    );
    assert_eq!(parser.beyond_sierra(b"get 71 1x"), None);
}

#[test]
fn the_earlier_rule_wins_unless_its_chain_is_longer() {
    let line = "get door key";
    assert_eq!(
        read(&parser_with(&[one_object(), two_objects()]), line).unwrap(),
        "get/key<door"
    );
    assert_eq!(
        read(&parser_with(&[two_objects(), one_object()]), line).unwrap(),
        "get/key/door"
    );
    let deeper = [
        rule(CLAUSE, &[(HEAD, 6)]),
        Rule {
            symbol: 6,
            ..one_object()
        },
        two_objects(),
    ];
    assert_eq!(read(&parser_with(&deeper), line).unwrap(), "get/key/door");
}

#[test]
fn rules_may_name_a_group_or_imply_a_word() {
    let implied = Rule {
        symbol: 6,
        parts: vec![Part::Implied(1)],
    };
    let door = Rule {
        symbol: 7,
        parts: vec![Part::Group(3)],
    };
    let parser = parser_with(&[
        rule(CLAUSE, &[(HEAD, 6), (DIRECT_OBJECT, 7)]),
        implied,
        door,
    ]);
    assert_eq!(read(&parser, "door").unwrap(), "get/door");
    assert_eq!(read(&parser, "key"), Err(ParseError::Syntax));
}

#[test]
fn one_synonym_applies_and_a_pronoun_is_the_last_direct_object() {
    let parser = parser_with(&[one_object(), rule(CLAUSE, &[(HEAD, VERB)])]);
    let synonyms = [(2, 3), (2, 4), (3, 4)].map(|(typed, meant)| Synonym { typed, meant });
    let context = &mut Context {
        synonyms: synonyms.to_vec(),
        antecedent: None,
    };
    assert!(reading(&parser, "get it", context).is_ok());
    for (line, expected) in [
        ("get key", "get/door"),
        ("get", "get"),
        ("get it", "get/door"),
    ] {
        assert_eq!(reading(&parser, line, context).unwrap(), expected);
    }
}

#[test]
fn malformed_word_strings_say_what_is_wrong() {
    let words = lexicon().words;
    let refusal = |text: &str| Pattern::new(&said::from_text(text, &words).unwrap()).unwrap_err();
    for (text, expected) in [
        ("", "it is empty"),
        (">", "it is empty"),
        ("get[/key", "it ends too soon"),
        ("get,/key", "a `/` is out of place"),
        ("get[/key[/door]]", "a `[` is out of place"),
        ("get/key<#", "a `#` is out of place"),
        ("get/door key", "a word is out of place"),
    ] {
        assert!(refusal(text).to_string().starts_with(expected), "{text}");
    }
    assert_eq!(refusal(&"(".repeat(10_000)), PatternError::TooLong);
}

#[test]
fn a_grammar_with_endless_readings_is_answered_at_once() {
    let looping = [
        rule(CLAUSE, &[(HEAD, CLAUSE)]),
        rule(CLAUSE, &[(HEAD, CLAUSE), (MODIFIER, CLAUSE)]),
        rule(CLAUSE, &[(HEAD, THING)]),
    ];
    let parser = parser_with(&looping);
    assert!(read(&parser, &"key ".repeat(63)).is_ok());
    assert_eq!(
        read(&parser, &("key ".repeat(62) + "get")),
        Err(ParseError::Syntax)
    );
    assert_eq!(read(&parser, &"key ".repeat(64)), Err(ParseError::Syntax));
}

fn any_rule() -> impl Strategy<Value = Rule> {
    let part = prop_oneof![
        4 => (0x141..0x146u16, 1..6u16).prop_map(|(role, symbol)| Part::Phrase { role, symbol }),
        1 => (0..0x1000u16).prop_map(|class| Part::Class(WordClass(class))),
        1 => (1..7u16).prop_map(Part::Implied),
    ];
    (1..6u16, vec(part, 0..4)).prop_map(|(symbol, parts)| Rule { symbol, parts })
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1988), failure_persistence: None, ..ProptestConfig::default() })]

    /// `/` asks nothing, and a word-string that matches does so with an alternative added too.
    #[test]
    fn any_grammar_gives_sentences_that_can_be_matched(
        rules in vec(any_rule(), 0..12),
        line in "(get |key |the |it ){1,6}",
        bytes in vec(0xf0..0xffu8, 0..8),
    ) {
        let parser = parser_with(&rules);
        let Ok(sentence) = parser.parse(line.as_bytes(), &mut Context::default()) else {
            return Ok(());
        };
        let matches = |tokens: &[Token]| Pattern::new(tokens).is_ok_and(|it| it.matches(&sentence));
        prop_assert!(matches(&[Token::Operator(Operator::Slash)]));
        let token = |&byte| Operator::from_byte(byte).map_or(Token::Word(u16::from(byte & 7)), Token::Operator);
        let tokens = [vec![Token::Word(1)], bytes.iter().map(token).collect()].concat();
        let wider = [&[Token::Word(9), Token::Operator(Operator::Comma)], &tokens[..]].concat();
        prop_assert!(!matches(&tokens) || matches(&wider));
    }
}
