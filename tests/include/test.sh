; The frame of a test program, which defines (Main).

(script# 0)
(include system.sh)
(public Main 0)

; Prints its arguments on one line.
(procedure (Show numbers &tmp position)
	(for ((= position 0)) (< position argc) ((++ position))
		(Printf (if position " %d" else "%d") [numbers position])
	)
	(Print)
)

; Gives its argument, and prints <argument> so that the order of evaluation shows.
(procedure (Step given)
	(Printf "<%d>" given)
	given
)

; Gives its argument, which the compiler then cannot fold.
(procedure (Id given)
	given
)

; Prints the bytes of a string in hex.
(procedure (ShowBytes string &tmp position)
	(for ((= position 0)) (StrAt string position) ((++ position))
		(Printf (if position " %x" else "%x") (StrAt string position))
	)
	(Print)
)
