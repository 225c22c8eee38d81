(include test.sh)
(procedure (All a b)
	(Show (> a b) (>= a b) (< a b) (<= a b) (== a b) (!= a b) (u> a b) (u>= a b) (u< a b) (u<= a b))
)
(procedure (Main)
	(All 1 2) ; => 0 0 1 1 0 1 0 0 1 1
	(All 2 2) ; => 0 1 0 1 1 0 0 1 0 1
	(All -1 2) ; => 0 0 1 1 0 1 1 1 0 0
	(All 32767 -32768) ; => 1 1 0 0 0 1 0 0 1 1
	(Show (< -1 2) (u< -1 2) (> $8000 0) (u> $8000 0) (== 65535 -1)) ; => 1 0 0 1 1

	; A chain compares neighbours, evaluates each operand once and stops at the first failure.
	(Show (< (Step 1) (Step 2) (Step 3))) ; => <1><2><3>1
	(Show (< (Step 2) (Step 1) (Step 3))) ; => <2><1>0
	(Show (> (Step 9) (Step 5) (Step 5) (Step 0))) ; => <9><5><5>0
	(Show (>= (Id 3) 3 2) (<= (Id 1) 1 0) (== (Id 4) 4 4) (== (Id 4) 4 1)) ; => 1 0 1 0
	(Show (!= (Id 1) 2 1) (!= (Id 1) 2 2) (!= 1 2 1) (u< 1 (Id 2) -1)) ; => 1 0 1 1
	; A comparison inside an operand does not disturb the chain.
	(Show (< (Id 1) (+ 4 (< (Id 70) 80)) (+ 5 (> (Id 90) 60)))) ; => 1
)
