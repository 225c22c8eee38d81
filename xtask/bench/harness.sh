; Starts a benchmark: writes what (Run) gives to out.txt, in any SCI0 interpreter.
(public benchmark 0)

(class Thing
	(properties)
)

(instance benchmark of Thing
	(method (play &tmp [digits 4] out)
		(Format @digits {%d} (Run))
		(= out (FOpen {out.txt} 2))
		(FPuts out @digits)
		(FClose out)
	)
)
