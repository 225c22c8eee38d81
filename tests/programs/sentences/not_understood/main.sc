; A program with no game object to tell learns from the result that a line was not understood.
; sci-only: ScummVM stops if the game object lacks wordFail
; not-in-dos: so does Sierra's interpreter
(include test.sh)
(class Event of Object (properties type saidEvent claimed FALSE))
(instance event of Event)
(procedure (Try line)
	(Show (Parse line event) (event claimed?) (Said 'look>') (Said 'look') (Said 'look') (Said NULL))
)
(procedure (Main)
	(Show (Said 'look')) ; => 0
	(Try "look") ; => 1 0 1 1 0 0
	(Try "look xyzzy") ; => 0 1 0 0 0 0
	(Try "look the") ; => 0 1 0 0 0 0
	(Try "") ; => 0 1 0 0 0 0
)
