(include test.sh)
(procedure (Main)
	(= 3 4) ; error: variable
)
