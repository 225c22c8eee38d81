; The numbers that every script of the game shares.

(include adventure.sh)

; Rooms. A room's script and its picture have the same number.
(enum 1
	MEADOW
)

; Views.
(enum
	vHero
	vHeroStanding
	vKey
)

; Sounds.
(enum 1
	sPoints
)

; Items, in the order in which Main adds them to the inventory.
(enum
	iKey
)

; Flags, for Bset, Btst and SolvePuzzle.
(enum
	fTookKey
)
