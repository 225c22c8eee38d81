; One-bit facts about the story, numbered from 0 to below FLAG_COUNT.

(script# 978)
(include adventure.sh)

(public
	Bset 0
	Bclr 1
	Btst 2
	SolvePuzzle 3
)

(procedure (Bset flag)
	(Store flag TRUE)
)

(procedure (Bclr flag)
	(Store flag FALSE)
)

(procedure (Btst flag)
	(and (IsFlag flag) (& [gameFlags (/ flag 16)] (Mask flag)))
)

; Sets the flag and gives the points, the first time only. Says whether this was the first.
(procedure (SolvePuzzle flag points)
	(if (Btst flag)
		(return FALSE)
	)
	(Bset flag)
	(theGame changeScore: points)
	TRUE
)

(procedure (Store flag isSet)
	(if (IsFlag flag)
		(= [gameFlags (/ flag 16)] (WithBit [gameFlags (/ flag 16)] (Mask flag) isSet))
	)
)

(procedure (Mask flag)
	(<< 1 (& flag 15))
)

; Past the end, a flag would be a bit of one of the game's own globals.
(procedure (IsFlag flag)
	(if (u< flag FLAG_COUNT)
		(return TRUE)
	)
	(Printf "There is no flag %d. The last is %d." flag (- FLAG_COUNT 1))
	FALSE
)
