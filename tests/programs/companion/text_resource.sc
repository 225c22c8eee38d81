;;; Sierra Script 1.0 - (do not remove this comment)
; After text#, a quoted argument becomes the number of a text resource and an entry in it.
(script# 0)
(text# 40)
(include system.sh)
(public Main 0)
(procedure (Describe resource entry) (Print {%d arguments: %d %d} argc resource entry))
(procedure (Main)
	(Describe "first") ; => 2 arguments: 40 0
	(Describe "second") ; => 2 arguments: 40 1
	(Print "Far away, %d." 7) ; => Far away, 7.
	(Print {[%s] [%8s] %d} "first" "second" 3) ; => [first] [  second] 3
)
