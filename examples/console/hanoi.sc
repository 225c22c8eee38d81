; The towers of Hanoi, on the console:  sc examples/console -o out && sci out

(script# 0)
(include system.sh)
(public Main 0)

(define DISCS 3)

(local moves)

; A pile of discs, the top one first. A disc is a number: its width.
(class Peg of List
	(method (moveTo other &tmp disc)
		(= disc (self at: 0))
		(self delete: disc)
		(other addToFront: disc)
		(Print "%d. Disc %d goes from %s to %s." (++ moves) disc name (other name?))
	)

	(method (showSelf &tmp node)
		(Printf "%s:" name)
		(for ((= node (self last:))) node ((= node (self prev: node)))
			(Printf " %d" (NodeValue node))
		)
		(Print)
	)
)

(instance left of Peg)
(instance middle of Peg)
(instance right of Peg)

(procedure (Move count from to spare)
	(if count
		(Move (- count 1) from spare to)
		(from moveTo: to)
		(Move (- count 1) spare to from)
	)
)

(procedure (Main &tmp disc)
	(for ((= disc 1)) (<= disc DISCS) ((++ disc))
		(left add: disc)
	)
	(Move DISCS left right middle)
	((List new:) add: left middle right, eachElementDo: #showSelf, release:, dispose:)
)
