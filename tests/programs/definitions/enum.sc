(include test.sh)
(local actor-pos
	(enum at-front-door in-room on-stairs top-of-stairs upper-door)
	(define attic 40)
	other-pos
)
(global
	(enum 7 porch hall landing)
	weather 3
	(define STORM 2)
)
(define BASE 20)
(enum -2 minusTwo minusOne zero)
(enum a b 10 c d e = 50 f $100 g h = (+ BASE 1) i)
(enum BASE twenty twentyOne)
(procedure (Main)
	(Show at-front-door in-room on-stairs top-of-stairs upper-door attic) ; => 0 1 2 3 4 40
	(Show porch hall landing STORM) ; => 7 8 9 2
	(Show minusTwo minusOne zero) ; => -2 -1 0
	(Show a b c d e f g h i) ; => 0 1 10 11 50 51 256 21 22
	(Show twenty twentyOne) ; => 20 21
	; The definitions between two variables take no room.
	(= other-pos upper-door)
	(Show [actor-pos 1]) ; => 4
)
