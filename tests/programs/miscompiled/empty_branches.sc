; Sierra's compiler dropped an empty branch, so the else ran when the test was true. An empty last
; case crashed it.
(include test.sh)
(procedure (Main)
	(if (Id 1) else (Step 1))
	(if (Id 0) else (Step 2))
	(switch (Id 2) (1 (Step 3)) (2))
	(switch (Id 2) (1 (Step 4)) (else))
	(Print) ; => <2>
)
