; Sierra's compiler folded in 32 bits, and doubled a constant that it should have negated.
(include test.sh)
(procedure (Main)
	(Show (/ (* 300 300) 300) (/ (* (Id 300) 300) 300)) ; => 81 81
	(Show (not (* 256 256)) (not (* (Id 256) 256))) ; => 1 1
	(Show (>> $8000 1) (>> -2 1) (mod -7 2)) ; => 16384 32767 1
	(Show (neg 5) (- 5) (< (+ 32767 1) 0)) ; => -5 -5 1
)
