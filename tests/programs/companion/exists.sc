;;; Sierra Script 1.0
(include test.sh)
(procedure (Passed a [b 2] c) (Show (&exists a) (&exists b) (&exists c)))
(procedure (Main)
	(Passed) ; => 0 0 0
	(Passed 0) ; => 1 0 0
	(Passed 0 0 0) ; => 1 1 0
	(Passed 0 0 0 0 0) ; => 1 1 1
)
