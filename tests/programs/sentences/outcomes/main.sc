; What Parse gives, what the game is told, and how long a sentence lasts.
; sci-only: ScummVM's results are not Sierra's
(script# 0)
(include system.sh)
(public game 0)
(synonyms (key door) (box door) (lamp key))
(class Event of Object (properties type saidEvent message 0 modifiers 0 y 0 x 0 claimed FALSE))
(instance event of Event)
(instance regions of List)
(procedure (Try line)
	(Printf "%d %d " (Parse line event) (event claimed?))
	(event claimed: FALSE)
	(Print
		(cond
			((Said '/key>') "key")
			((Said '/door>') "door") ; warning: synonyms turn
			((Said '/lamp>') "lamp")
			((Said '/number>') "number")
			((Said '/it>') "it")
			((Said '/*>') "other")
			(else "nothing")
		)
	)
)
(class Game of Object
	(properties number 0)
	(method (wordFail word line)
		(Printf "%d: %s in %s; " argc word line)
		TRUE
	)
	(method (syntaxFail line)
		(Printf "%d: %s; " argc line)
		TRUE
	)
	(method (play)
		(Try "get it") ; => 1 0 other
		(Try "get\tk-eys") ; => 1 0 key
		(Try "get X-y'z door") ; => 2: Xyz in get X-y'z door; 0 1 key
		(Try "get the") ; => 1: get the; 0 1 nothing
		(Try "get 4s") ; => 2: 4s in get 4s; 0 1 nothing
		(Try "?!") ; => 0 1 nothing
		(Try "get 4-2") ; => 1 0 number
		(Try "get door") ; => 1 0 door
		(SetSynonyms (regions add: self))
		(Try "get it") ; => 1 0 door
		(Try "get door") ; => 1 0 key
		(Try "get it") ; => 1 0 key
		(Try "get key") ; => 1 0 lamp
		(GetEvent 0 Event)
		(Print "%d" (Said 'get>')) ; => 1
		(GetEvent 0 event)
		(Print "%d" (Said 'get>')) ; => 0
	)
)
(instance game of Game)
; targets: sci0-early to sci1-late, which have a parser
