;;; Sierra Script 1.0 - (do not remove this comment)
; In this dialect a local hides a property of the same name.
(include test.sh)
(local depth = 2)
(class Box of Object
	(properties depth 20)
	(method (doit) (Show depth (self depth?)))
)
(procedure (Main)
	(Box doit:) ; => 2 20
)
