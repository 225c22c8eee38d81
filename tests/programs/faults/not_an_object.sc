(include test.sh)
(procedure (Main)
	((Id 7) doit:)
)
; fault: not an object
; fault: Main ... not_an_object.sc:3
