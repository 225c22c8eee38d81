//! Whichever way the code is arranged, a line counts when its statement runs and not otherwise.

use sci::observe::{Interrupt, Tools};

use crate::support::Game;

/// A line that ends in `; N` must have that count, or no code at all if N is 0.
const PROGRAM: &str = "(script# 0) (public Main 0) (local g h)
(procedure (Pick k)
	(return ; 2
		(cond
			((== k 1)
				(++ g) ; 2
			)
			(else
				(++ h) ; 0
			)
		)
	)
)
(procedure (Test k)
	(if (== k 1) ; 1
		(return TRUE)
	else
		(return FALSE) ; 0
	)
)
(procedure (Cases k)
	(switch k
		(1 (= g 10)) ; 1
		(2 (= g 20)) ; 1
		(3 (= g 30)) ; 1
		(4 (= g 40)) ; 0
	)
	(switch k
		(0 (= h 10)) ; 1
		(3 (= h 20)) ; 1
	)
	(switch (Abs k)
		(0 (= g 10)) ; 1
		(9 (= g 20)) ; 1
	)
)
(procedure (Either a b c d)
	(if (or
			(and
				a ; 1
				(or
					b ; 0
					c ; 0
				)
			)
			d ; 1
		)
		(++ g)
	)
)
(procedure (Twice x)
	(switch x
		(20
			(= g 256)) ; 1
		(50
			(= g 256) ; 0
			(= g 256)) ; 0
		(70
			(++ g))
	)
	(++ h)
)
(procedure (Main)
	(Twice 20)
	(Pick 1) (Pick 1) (Test 1) (Cases 3) (Either 0 0 0 1)
)
";

#[test]
fn counts_follow_the_statements() {
    for (optimise, share_code) in [(false, false), (true, false), (true, true)] {
        let options = sc::Options {
            optimise,
            share_code,
            ..sc::Options::default()
        };
        let game = Game::with_options(vec![("main.sc".into(), PROGRAM.into())], options);
        let tools = Tools {
            coverage: Some(game.path("lcov")),
            ..Tools::default()
        };
        game.run(tools, "", Interrupt::default());
        let counts = game.read("lcov");
        for (line, number) in PROGRAM.lines().zip(1..) {
            let Some((_, expected)) = line.split_once("; ") else {
                continue;
            };
            let prefix = format!("DA:{number},");
            let count = counts.lines().find_map(|it| it.strip_prefix(&prefix));
            assert_eq!(
                count.unwrap_or("0"),
                expected,
                "{line}: {optimise}, {share_code}"
            );
        }
        assert!(
            !game
                .debug("break main.sc:18 ; continue")
                .contains("#0 Test")
        );
    }
}

#[test]
fn a_disassembly_names_classes_as_the_source_does() {
    let source = r#"(script# 0) (class Base (properties name "B")) (class Thing of Base)"#;
    let game = Game::of(vec![("main.sc".into(), source.into())]);
    let (listing, _) = sci::observe::disassemble(game.resources(), 0).unwrap();
    assert!(listing.contains("class Thing of Base"), "{listing}");
}
