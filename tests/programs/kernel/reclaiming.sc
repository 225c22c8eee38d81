; What a program drops is reclaimed, and what it can still reach stays.
; not-in-dos: Sierra's interpreter runs out of heap
(include test.sh)
(class Link (properties next 0 number 0))
(local kept)
(procedure (Main &tmp count chain list sum node)
	(= kept (NewList))
	(= chain (= sum 0))
	(for ((= count 0)) (< count 5000) ((++ count))
		(= list (NewList))
		(AddToEnd list (NewNode (Clone Link #next list)) 0)
		(if (not (mod count 100))
			(= chain (Clone Link #next chain #number count))
			(AddToEnd kept (NewNode (Clone Link #number 1)) 0)
		)
	)
	(for ((= node (FirstNode kept))) node ((= node (NextNode node)))
		(+= sum ((NodeValue node) number?))
	)
	(Show sum) ; => 50
	(for ((= sum 0)) chain ((= chain (chain next?))) (+= sum (/ (chain number?) 100)))
	(Show sum) ; => 1225
)
; sci-only: ScummVM refuses a list as a property of a clone
; sci-only: ScummVM ignores the properties that Clone is given
