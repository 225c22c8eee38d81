//! The listing, with debug information and without.

use insta::assert_snapshot;
use sci_format::listing::{Listing, Names};

use crate::support::build_with;

const ROOM: &str = r#"(script# 7)
(global score 3)
(extern Award 0 2)
(public door 0)
(synonyms (door gate))
(local [seen 4] greeting = "Come__in.")

(class Door
    (properties locked 1 noun '/door')
    (method (open who &tmp tries)
        (for ((= tries 0)) (< tries 3) ((++ tries))
            (breakif (Try tries))
        )
        (if (and (Said 'open/door') (not locked))
            (who x: 10 y: [seen 2])
            (Award (++ score))
        )
    )
)

(instance door of Door
    (properties locked 0)
    (method (open) (super open: &rest))
)

(procedure (Try n)
    (== (Random 0 n) 1)
)
"#;

#[test]
fn a_listing_interleaves_source_and_names() {
    let outcome = build_with(&[("room.sc", ROOM)], |request| {
        request.options.listings = true
    });
    let (name, text) = outcome.scripts[0].listing.clone().unwrap();
    assert_eq!(name, "room.sl");
    assert_snapshot!(text);
}

#[test]
fn a_script_alone_is_listed_from_the_games_tables() {
    let outcome = build_with(&[("room.sc", ROOM)], |_| {});
    let names = Names::of_game(&outcome.resources());
    assert_snapshot!(
        Listing::new(7, &outcome.scripts[0].data, &names, None)
            .unwrap()
            .text(&|_, _| None)
    );
}
