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
