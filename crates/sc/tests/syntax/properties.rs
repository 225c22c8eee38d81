//! Random and damaged files, from a fixed seed.

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use crate::{FORMS, laws, tokens};

const SAMPLE: &str = include_str!("../../library/system/objects.sc");

#[rustfmt::skip]
const PIECES: &[&str] = &[
    "(", "(", "(", ")", ")", "[", "]", " ", "\t", "\n", "\n", "\r", "\r\n", "a", "b:", "7", "else",
    "use", "#if ", "#else ", "#endif ", "\"", "{", "}", "'", "\\", "`", ";", "/*", "*/", "/", "@",
    ",", "é", "\u{301}", "😀", "\u{a0}", "\u{feff}", "\x1a",
];

#[rustfmt::skip]
const ATOMS: &[&str] = &[
    "a", "a", "b:", "b:", "7", "7", "#at", "else", "=", ",", "@", "&tmp", "ldi", "gt?", "`(", "` ",
    "{text}", "\"two\n lines\"", "#if", "#else", "#endif", "a_name_that_takes_up_a_third_of_a_line",
];
#[rustfmt::skip]
const HEADS: &[&str] = &[
    "", "", "Call", "if", "cond", "switch", "switchto", "for", "while", "=", "and", "class", "method",
    "properties", "local", "enum", "asm", "use", "synonyms", "define",
];
#[rustfmt::skip]
const GAPS: &[&str] = &[
    " ", " ", " ", " ", " ", " ", " ", " ", " ", " ", "", "\n", "\n\t", "\n\n\n", " ; a\n", "\n; b\n",
    "\n;\tc\n", " /* d */ ", " /* e\n */ ", " ; f\n\t\t\t\t\t\t; g\n", " ; sc-allow h\n",
];

/// Balanced lists of anything, with comments anywhere.
fn form() -> impl Strategy<Value = String> {
    let atom = select(ATOMS).prop_map(String::from);
    atom.prop_recursive(5, 60, 6, |inner| {
        let item = (select(GAPS), inner).prop_map(|(gap, item)| format!("{gap}{item}"));
        let items = prop::collection::vec(item, 0..6);
        (select(HEADS), items, select(GAPS), 0..8).prop_map(|(head, items, gap, kind)| match kind {
            0 => format!("[{}{gap}]", items.concat()),
            _ => format!("({head}{}{gap})", items.concat()),
        })
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1988),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_bytes_keep_the_laws(bytes: Vec<u8>, form in select(&FORMS[..])) {
        laws::check(&[form.0, &bytes].concat());
    }

    #[test]
    fn any_tokens_keep_the_laws(
        pieces in prop::collection::vec(select(PIECES), 0..60),
        (mark, spell) in select(&FORMS[..]),
    ) {
        laws::check(&[mark, &spell(&pieces.concat())].concat());
    }

    #[test]
    fn any_forms_keep_the_laws(forms in prop::collection::vec((select(GAPS), form()), 0..5)) {
        let text: String = forms.iter().flat_map(|(gap, form)| [*gap, form]).collect();
        laws::check(text.as_bytes());
    }

    #[test]
    fn one_lost_closer_is_one_error_and_spares_the_other_forms(lost: Index) {
        let sound = sc::syntax::Tree::parse(SAMPLE.as_bytes());
        let closers: Vec<_> = tokens(&sound).filter(|it| it.text() == ")").collect();
        let mut text = SAMPLE.to_owned();
        text.remove(lost.get(&closers).span().start);
        let broken = sc::syntax::Tree::parse(text.as_bytes());
        prop_assert_eq!((sound.errors().len(), broken.errors().len()), (0, 1));
        prop_assert_eq!(broken.root().items().count(), sound.root().items().count());
    }
}
