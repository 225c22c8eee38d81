; Expressions nest, and are evaluated from left to right.
(include test.sh)
(local x y)
(procedure (Three a b c) (Show a b c))
(procedure (Main)
	(= x 9) (= y 7)
	(Show (+ (- y 2) (/ x 3))) ; => 8
	(= x 4)
	(= y (/ (+= x 4) (/= x 2)))
	(Show y x) ; => 2 4
	(Show (- (Step 1) (Step 2))) ; => <1><2>-1
	(Show (+ (Step 1) 10 (Step 2) 20 (Step 3))) ; => <1><2><3>36
	(Show (* (Step 2) 0 (Step 3))) ; => <2><3>0
	(Three (Step 1) (Step 2) (Step 3)) ; => <1><2><3>1 2 3
	(= x 1)
	(Show (+ x (= x 10) x)) ; => 21
	(Three x (++ x) x) ; => 10 11 11
	(Show (== x (++ x)) (< x (++ x))) ; => 0 1
)
