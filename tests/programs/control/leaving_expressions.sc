; A jump out of a half-evaluated expression drops what that had pushed. A word left behind each
; turn would overflow the stack, or become an operand of the enclosing sum.
(include test.sh)
(define TURNS 6000)
(class Pair of Object (properties x 0 y 0))
(procedure (Count) argc)
(procedure (WithRest &tmp i)
	(+ 100
		(for ((= i 0)) (< i TURNS) ((++ i))
			(Count 1 &rest (if (>= i 0) (continue)) 2)
		)
	)
)
(procedure (Deep n)
	(+ 1 (Count 2 (switch n (1 (return 7)))))
)
(procedure (Main &tmp i j)
	(for ((= i 0)) (< i TURNS) ((++ i))
		(Count 1 2 (if (& i 1) (continue) else 3))
		(+ 1 (* 2 (if (& i 2) (continue) else 3)))
		(Pair x: i y: (if (& i 4) (continue) else 3))
		((if (& i 8) (continue) else Pair) x: 1)
		(= [j (Id 0)] (if (& i 16) (continue) else 3))
		(< -1 i (if (& i 32) (continue) else 3))
	)
	(Show i) ; => 6000
	(Show
		(+ 100
			(for ((= i 0)) (< i TURNS) ((++ i))
				(repeat (Count 1 (switch i (-1) (else (Count 2 (break))))))
			)
		)
	) ; => 100
	(Show (WithRest 7 8 9) (WithRest)) ; => 100 100
	(Show 5 (Deep 1) (Deep 0) 6) ; => 5 7 3 6
)
