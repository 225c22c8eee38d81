(include test.sh)
(local x y)
(procedure (Main)
	(= x 3) (= y 2)
	(= y (if (> x y) (- x y) else (+ x y)))
	(Show y) ; => 1
	(Show (if (Id -5) (Step 1) (Step 2) else (Step 3))) ; => <1><2>2
	(Show (if (Id 0) (Step 1) else (Step 3) (Step 4))) ; => <3><4>4
	(Show (if (Id 0) 9) (if 0 9) (if (not (Id 5)) 9) (if (!= (Id 5) 5) 9)) ; => 0 0 0 0
	(Show (if (Id 1) (if (Id 0) 1 else 2) else 3)) ; => 2
	(if (Step 1))
	(if (Step 2) else)
	(Print) ; => <1><2>
)
