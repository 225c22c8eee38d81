; Each line gives a folded result, then the same worked out at run time.
(include test.sh)
(procedure (Main)
	(Show (+ 1 2) (+ (Id 1) 2) (+ 1 2 3 4) (+ (Id 1) 2 (Id 3) 4)) ; => 3 3 10 10
	(Show (* 3 -4) (* (Id 3) -4) (* 2 3 4) (* 2 (Id 3) 4)) ; => -12 -12 24 24
	(Show (- 3 10) (- (Id 3) 10) (- 3 (Id 10))) ; => -7 -7 -7
	(Show (/ 9 2) (/ (Id 9) 2) (/ -9 2) (/ (Id -9) 2) (/ 9 -2) (/ 9 (Id -2))) ; => 4 4 -4 -4 -4 -4
	(Show (mod 9 4) (mod (Id 9) 4) (mod -9 4) (mod (Id -9) 4)) ; => 1 1 3 3
	(Show (mod 9 -4) (mod (Id 9) -4) (mod -9 -4) (mod (Id -9) -4)) ; => 1 1 3 3
	(Show (* 300 300) (* (Id 300) 300)) ; => 24464 24464
	(Show (- 5) (- (Id 5)) (neg -5) (neg (Id -5)) (- (Id -32768))) ; => -5 -5 5 5 -32768
)
