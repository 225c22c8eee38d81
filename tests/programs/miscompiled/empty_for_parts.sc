; Sierra's compiler shifted the parts of a for with no initialisation, and crashed on a continue
; in one with no step.
(include test.sh)
(procedure (Main &tmp i)
	(= i 0)
	(for () (< i 3) ((++ i)) (Step i))
	(Print) ; => <0><1><2>
	(for ((= i 0)) (< i 4) () (contif (== (++ i) 2)) (if (== i 3) (continue)) (Step i))
	(Print) ; => <1><4>
)
