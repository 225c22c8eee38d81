(include test.sh)
(class Splitter of Object
	(method (doit n)
		(/ 100 n)
	)
)
(instance knife of Splitter)
(procedure (Share n)
	(+ 1 (knife doit: n))
)
(procedure (Main)
	(Show (Share 5)) ; => 21
	(Show (Share 0))
)
; fault: division by zero
; fault: Splitter::doit ... division_by_zero.sc:4
; fault: Share ... division_by_zero.sc:9
; fault: Main ... division_by_zero.sc:13
