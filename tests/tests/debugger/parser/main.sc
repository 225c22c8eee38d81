(script# 0)
(include kernel.sh)
(public game 0)

(class Event
	(properties claimed 0)
)

(instance event of Event)

(class Game
	(method (play &tmp [line 20])
		(while (FGets @line 40 STDIN)
			(Parse @line event)
			(cond
				((Said 'open>') (if (Said '/door') (FPuts STDOUT "It opens.\n")))
				((Said 'take/key') (FPuts STDOUT "Taken.\n"))
			)
		)
	)
	(method (wordFail word)
		(SetDebug)
		(FPuts STDOUT "What?\n")
	)
)

(instance game of Game)
