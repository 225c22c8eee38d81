; Sierra's compiler merged constants across the other operands, which then never ran.
(include test.sh)
(procedure (Main)
	(Show (and 1 (Step 5) 0)) ; => <5>0
	(Show (or 0 (Step 0) 7)) ; => <0>1
	(Show (and 0 (Step 5)) (or 7 (Step 5))) ; => 0 1
)
