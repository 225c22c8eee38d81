; An else clause is taken last, wherever it stands.
(include test.sh)
(procedure (Pick n)
	(switch n
		(else 9)
		(1 10) ; warning: else
	)
)
(procedure (Main)
	(Show (Pick 1) (Pick 2)) ; => 10 9
)
