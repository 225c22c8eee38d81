/* A script in the syntax of SCI Studio. */
(include "sci.sh")
(script 0) ; error: SCI Studio
(procedure public (Main)
	(var n)
	= n Abs(-1) // not this language
)
