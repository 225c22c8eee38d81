; and and or give the deciding operand, and a stored value is evaluated before its index.
; options: --sierra
(include test.sh)
(local [a 3] i)
(procedure (Main)
	(Show (or (Id 0) 7) (or (Id 4) 7) (or (Id 0) (Id 0)) (or 0 5)) ; => 7 4 0 5
	(Show (and (Id 2) 7) (and (Id 0) 7) (and 2 3) (and (Id 8))) ; => 7 0 3 8
	(Show (= [a (Step 1)] (Step 7))) ; => <7><1>7
	(= [a i] (= i 2))
	(Show [a 0] [a 2]) ; => 0 2
	(Show (+= [a (Step 1)] 1)) ; => <1>8
)
