; The synonyms of a script count once it has been given to SetSynonyms.
(include test.sh)
(synonyms
	(ship boat raft)
	(take steal)
)
(class Event of Object (properties type saidEvent claimed FALSE))
(class Region of Object (properties number 0))
(instance regions of List)
(procedure (Try line &tmp event)
	(Parse line (= event (Event new:)))
	(Print (cond ((Said 'take/ship') "ship") ((Said 'take/rope') "rope") (else "neither")))
)
(procedure (Main)
	(Try "take ship") ; => ship
	(Try "take boat") ; => neither
	(SetSynonyms (regions add: (Region new:)))
	(Try "take boat") ; => ship
	(Try "steal raft") ; => ship
	(Try "steal rope") ; => rope
)
; targets: sci0-early to sci1-late, which have a parser
; sci-only: from sci1-early, ScummVM has no parser
