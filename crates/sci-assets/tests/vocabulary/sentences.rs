//! What the bundled words, grammar and suffixes make of natural sentences.

use sci_assets::vocabulary::Vocabulary;
use sci_format::resource::Resources;
use sci_format::vocab::{ParserTables, said};
use sci_parser::{Context, ParseError, Parser, Pattern};

fn english() -> Parser {
    let vocabulary = Vocabulary::from_text("include english", None).unwrap();
    let mut game = Resources::new();
    for (id, data) in vocabulary.resources().unwrap() {
        game.insert(id, data);
    }
    Parser::load(&game).unwrap()
}

/// A sentence, its reading, word-strings that match it, and word-strings that do not.
#[rustfmt::skip]
const CASES: &[[&str; 4]] = &[
    ["look", "look", "look look[/room] look[<at,around][/!*]", "look/door look/* get"],
    ["look around", "look<around", "look look[<at,around][/room]", "look[<!*] look[<at]"],
    ["Look at the DOOR.", "look<at/door", "look/door look<at/door /door", "look[/!*] look/key"],
    ["x door", "look/door", "look/door look[<at]/door", "look<at/door"],
    ["look under the bed", "look<under/bed", "look<under/bed", "look<in/bed look[<at]/bed"],
    ["look inside box", "look<in/box", "look<in/box", "look/box<in"],
    ["look closely at the map", "look<closely<at/map", "look/map look<at/map", ""],
    ["look out of the window", "look<out<of/window", "look<out/window", ""],
    ["look for the key", "look//key<for", "look//key<for", "look/key"],
    ["open", "open", "open[/door]", "open/door"],
    ["open the door", "open/door", "open[/door] open/door,window", "open[/window]"],
    ["open the open door", "open/door<open", "open/door<open", ""],
    ["please open the old red door", "open<please/door<old<red", "open/door<red<old", "open/door<blue"],
    ["open the door slowly", "open<slow/door", "open<slow/door", ""],
    ["push the door open", "push<open/door", "push<open/door", ""],
    ["unlock and open the door", "unlock,open/door", "unlock/door open/door", ""],
    ["unlock the door with the key", "unlock/door/key<with", "unlock/door/key unlock/door/key<with", "unlock/door[/!*]"],
    ["use the key on the door", "use<on/key/door", "use/key/door use<on/key/door", "use/door"],
    ["use the key to open the door", "use<to/key/door<open", "use/key/door", ""],
    ["take keys", "get/key", "get,take/key> get/key", ""],
    ["pick up the rusty key", "get<up/key<rusty", "get/key pick<up/key get,(pick<up)/key", ""],
    ["pick the key up", "get<up/key", "get/key pick<up/key", ""],
    ["get the gold coin", "get/coin<gold", "get/coin get/coin[<gold]", "get/gold get/coin[<silver]"],
    ["get the guard's key", "get/key<guard", "get/key<guard", "get/guard"],
    ["get key and lamp", "get/key,lamp", "get/key get/lamp", ""],
    ["get a piece of bread", "get/piece,bread", "get/bread", ""],
    ["get the key from the guard", "get/key/guard<from", "get/key/guard", ""],
    ["take all", "get/all", "get/all", ""],
    ["take all the coins", "get/coin", "get/coin", "get/all"],
    ["get out of bed", "get<out<of/bed", "get<out/bed", ""],
    ["take the key out of the box", "get<(out,of)/key/box", "get/key/box get<out/key", ""],
    ["give the coin to the guard", "give<to/coin/guard", "give/coin/guard give/coin[/guard]", "give/guard"],
    ["give coin to guard", "give<to/coin/guard", "give/coin/guard", ""],
    ["give the guard a coin", "give/coin/guard", "give/coin/guard", "give/guard"],
    ["give a glass of water to the sleeping guard", "give<to/glass,water/guard<sleep", "give/water/guard", ""],
    ["put the knives in the wooden box", "put<in/knife/box<wood", "put/knife/box put<in/knife/box", "put<on/knife"],
    ["turn on the light", "turn<on/light", "turn<on/light", "turn<off/light"],
    ["turn the lamp off", "turn<off/lamp", "turn<off/lamp", "turn<on/lamp"],
    ["light the candle with the torch", "light/candle/torch<with", "light/candle/torch", ""],
    ["water plants", "water/plant", "water/plant", ""],
    ["talk to the man", "talk<to/man", "talk/man talk[<to]/man", ""],
    ["ask the guard about the key", "ask/guard/key<about", "ask/guard/key ask//key<about", "ask//key<for"],
    ["ask about the locked gate", "ask//gate<about<lock", "ask[/guard]/gate<about", ""],
    ["say hello to the women", "say<to/hello/woman", "say/hello", ""],
    ["climb up the ladder", "climb<up/ladder", "climb[<up]/ladder", "climb<down"],
    ["stand up", "stand<up", "stand stand[<up]", ""],
    ["go north", "go/north", "go/north [go]/north", ""],
    ["n", "/north", "/north [go]/north", "go/north"],
    ["up", "up", "up", "down"],
    ["inventory", "inventory", "inventory", ""],
    ["yes", "yes", "yes", "no"],
    ["save game", "save/game", "save[/game]", ""],
    ["where is the key?", "is<where/key", "is<where/key", "is<what/key"],
    ["who are you", "is<who/you", "is<who/you", ""],
    ["I am hungry", "is<i/hungry", "is<i/hungry", ""],
    ["press 42", "push/number", "press/number", ""],
    ["give 3 coins to the girl", "give<to/coin<number/girl", "give/coin<number", ""],
];

#[test]
fn what_authors_write_matches_what_players_type() {
    let parser = english();
    let tokens = |text| said::from_text(text, parser.words()).unwrap();
    for &[line, reading, matching, failing] in CASES {
        let sentence = parser.parse(line.as_bytes(), &mut Context::default());
        let sentence = sentence.unwrap_or_else(|error| panic!("{line}: {error}"));
        let reading = said::to_text(&tokens(reading), parser.words());
        assert_eq!(sentence.to_text(parser.words()), reading, "{line}");
        for (texts, expected) in [(matching, true), (failing, false)] {
            for text in texts.split_whitespace() {
                let pattern = Pattern::new(&tokens(text)).unwrap();
                assert_eq!(pattern.matches(&sentence), expected, "{line}: '{text}'");
            }
        }
    }
}

/// Sierra's interpreter looks for a typed number's first digit until it finds it.
#[test]
fn every_digit_starts_a_word() {
    let parser = english();
    assert!((0..10).all(|digit| parser.words().get(&digit.to_string()).is_some()));
}

#[test]
fn nonsense_is_refused() {
    let parser = english();
    for line in [
        "the",
        "get the",
        "with",
        "open close unlock",
        "get key with",
    ] {
        let result = parser.parse(line.as_bytes(), &mut Context::default());
        assert_eq!(result.err(), Some(ParseError::Syntax), "{line}");
    }
}

#[test]
fn the_tables_are_found_where_later_games_keep_them() {
    let vocabulary = Vocabulary::from_text("include english", None).unwrap();
    let (old, new) = (ParserTables::SCI0, ParserTables::LATER);
    let mut game = Resources::new();
    for (id, data) in vocabulary.resources().unwrap() {
        let moves = [
            (old.words, new.words),
            (old.grammar, new.grammar),
            (old.suffixes, new.suffixes),
        ];
        game.insert(moves.iter().find(|it| it.0 == id).unwrap().1, data);
    }
    let parse = |parser: Parser| parser.parse(b"take keys", &mut Context::default()).unwrap();
    assert_eq!(parse(Parser::load(&game).unwrap()), parse(english()));
}
