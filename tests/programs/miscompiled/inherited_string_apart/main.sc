; The class is known only from classdef, where Sierra's compiler turned the string into a number.
; build: signs.sc
; build: main.sc
(include test.sh)
(instance plain of Sign)
(procedure (Main)
	(Print "[%s]" (plain words?)) ; => [Keep  "out" _\]
	(ShowBytes (plain controls?)) ; => 1 a d a ff
	(Show (plain doit:)) ; => 4
)
