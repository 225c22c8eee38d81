; and, or and not give TRUE or FALSE, and stop as soon as the answer is known.
(include test.sh)
(procedure (Main &tmp n)
	(Show TRUE FALSE NULL) ; => 1 0 0
	(Show (and (Step 3) (Step 4) (Step 5))) ; => <3><4><5>1
	(Show (and (Step 3) (Step 0) (Step 5))) ; => <3><0>0
	(Show (or (Step 0) (Step 7) (Step 5))) ; => <0><7>1
	(Show (or (Step 0) (Step 0))) ; => <0><0>0
	(Show (and 3 4) (or 0 5) (or (Id 0) 5) (and (Id 2) 9)) ; => 1 1 1 1
	(Show (and (Id 8)) (or (Id 8)) (and (Id 0)) (or 0)) ; => 1 1 0 0
	(Show (not 0) (not (Id 0)) (not 3) (not (Id -3))) ; => 1 1 0 0
	(Show (or (and (Step 1) (Step 0)) (not (or (Step 0) (Step 2))) (Step 6))) ; => <1><0><0><2><6>1
	(= n (+ (or (Id 40) 0) (and (Id 50) 60)))
	(Show n) ; => 2
	(and (Step 0) (Step 1))
	(or (Step 0) (Step 2))
	(Print) ; => <0><0><2>
)
