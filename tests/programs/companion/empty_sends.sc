;;; Sierra Script 1.0 - (do not remove this comment)
; The receiver is evaluated, and nothing is sent.
(include test.sh)
(instance lamp of Object)
(procedure (Find n) (Step n) lamp)
(procedure (Main)
	(lamp) ; warning: send
	((Find 3)) ; warning: send
	(Print) ; => <3>
)
