(include test.sh)
(local subject)
(procedure (Name n)
	(switch n (1 "one") (-1 "minus one") (300 "many") (else "other"))
)
(procedure (Main)
	(Print "%s, %s, %s, %s" (Name 1) (Name -1) (Name 300) (Name 0)) ; => one, minus one, many, other
	; The subject is evaluated once, the labels in turn, and no case falls into the next.
	(Show (switch (Step 2) ((Step 1) 10) ((Step 2) (Step 20) 21) ((Step 3) 30))) ; => <2><1><2><20>21
	(Show (switch (Id 7) (1 10) (2 20)) (switch 7 (1 10))) ; => 0 0
	(= subject 1)
	(Show (switch subject ((= subject 2) 10) (1 11))) ; => 11
	(Show (+ 100 (switch (Id 1) (1 (switch (Id 2) (1 5) (2 6))) (2 7)))) ; => 106
	(Show (switch (Step 4) (else 9))) ; => <4>9
	(switch (Step 1) (1) (else (Step 2)))
	(Print) ; => <1>
)
