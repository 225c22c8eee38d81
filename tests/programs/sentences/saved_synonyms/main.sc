; A saved game holds the synonyms in force and what "it" means, and a restart forgets both.
; sci-only: the launcher for ScummVM cannot be sent replay
; not-in-dos: there neither a restore nor a restart changes what "it" means
(script# 0)
(include system.sh)
(public game 0)
(synonyms (lamp candle))
(class Event of Object (properties type saidEvent claimed FALSE))
(instance event of Event)
(instance regions of List)
(procedure (Try line)
	(Parse line event)
	(Print (cond ((Said '/lamp') "lamp") ((Said '/key') "key") ((Said '/*') "other")))
)
(class Game of Object
	(properties number 0)
	(method (play)
		(if (GameIsRestarting)
			(Try "get it")
			(Try "get candle")
			(return)
		)
		(SetSynonyms (regions add: self))
		(Try "get key") ; => key
		(SaveGame "test" 0 "here" "1")
		(SetSynonyms (regions delete: self))
		(Try "get candle") ; => other
		(RestoreGame "test" 0 "1")
	)
	(method (replay)
		(Try "get it") ; => key
		(Try "get candle") ; => lamp
		(RestartGame)
	)
)
(instance game of Game)
; => other
; => other
; targets: sci0-early to sci1-late, which have a parser
