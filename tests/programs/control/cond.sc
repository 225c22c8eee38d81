(include test.sh)
(procedure (Sign n)
	(cond ((< n 0) -1) ((> n 0) 1) (else 0))
)
(procedure (Main)
	(Show (Sign -9) (Sign 9) (Sign 0)) ; => -1 1 0
	(Show (cond ((Step 0) (Step 1)) ((Step 2) (Step 3) (Step 4)) ((Step 5) 6))) ; => <0><2><3><4>4
	(Show (cond ((Id 0) 1) ((not (Id 4)) 2))) ; => 0
	(Show (cond (else 5))) ; => 5
	; A clause with no code still ends the search.
	(cond ((Step 0)) ((Step 1)) (else (Step 2)))
	(Print) ; => <0><1>
)
