; Roots and sines are estimates. The sums cover whole ranges.
; sci-only: ScummVM's results are not Sierra's
(include test.sh)
(local sum)
(procedure (Add value)
	(= sum (+ (* sum 31) value))
)
(procedure (Main &tmp n x y)
	(Show (Sqrt 3) (Sqrt 8) (Sqrt 15) (Sqrt 99) (Sqrt 120) (Sqrt 16637) (Sqrt -15) (Sqrt $8000)) ; => 2 2 4 10 10 129 4 181
	(Show (SinMult 30 100) (SinMult 4 10000) (SinMult 80 1000) (CosMult -725 10000) (SinMult 1 -100)) ; => 50 690 987 9960 -1
	(Show (SinDiv -725 100) (CosDiv -87 100) (SinDiv 1 1000) (SinMult $8000 1000) (CosMult 32767 1000)) ; => -1149 1923 -6713 -139 992
	(Show (GetDistance 0 0 0 20 70) (GetDistance 0 0 0 20 0 70) (GetDistance 0 0 23328 216)) ; => 58 20 23333
	(Show (GetDistance -29562 22578 19970 -22217) (GetAngle -29562 22578 19970 -22217)) ; => 26197 218
	(for ((= n 0)) (>= n 0) ((++ n))
		(Add (Sqrt n))
	)
	(Show sum) ; => -12965
	(for ((= n -400)) (<= n 400) ((++ n))
		(Add (+ (SinMult n 1000) (* 3 (CosMult n -777)) (SinDiv (| n 1) 99) (CosDiv (| n 1) -300)))
	)
	(Show sum) ; => -23326
	(for ((= n 0)) (< n 6000) ((++ n))
		(= x (>> (* n 25173) (mod n 12)))
		(= y (>> (* n 13849) (mod n 11)))
		(Add (+ (GetDistance 0 0 x y) (GetAngle x 9 9 y) (GetDistance x 0 0 y (mod n 89))))
	)
	(Show sum) ; => 25886
)
; targets: sci0-early to sci01, after which sines are finer
