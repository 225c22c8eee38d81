; Wherever a number is required, an expression that folds will do.
(script# (- 2 2))
(include system.sh)
(define N 3)
(public Main (& 1 2))
(extern Magnitude (- 1) (+ 60 5))
(global first (* N 2) second (+ (* N 2) 1) = (<< 1 N))
(local [row (* N N)] after = (mod 47 10))
(class Flags of Object
	(properties
		pa (| 1 4) pb (^ 7 2 1) pc (~ 0) pd (not 5)
		pe (and 1 2) pf (or 0 0) pg (/ 9 2) ph (>> 256 N) pi (< 1 N 4)
	)
	(method (doit) (Print "%d %d %d %d %d %d %d %d %d" pa pb pc pd pe pf pg ph pi))
)
(define LEVEL 2)
(procedure (Main &tmp [scratch (+ N 1)] n)
	(= n 9)
	(Print "%d %d %d" [first 1] [row n] (Magnitude -2)) ; => 8 7 2
	(Flags doit:) ; => 5 4 -1 0 1 0 4 32 1
	(= n 4)
	(= [scratch n] 77)
	(repeat (repeat (break LEVEL)) (Print "not reached"))
	(Print "%d" n) ; => 77
)
; targets: sci0-early to sci0, as it gives kernel calls by number
