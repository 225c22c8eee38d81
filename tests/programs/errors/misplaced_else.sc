(include test.sh)
(procedure (Main)
	(if 1 2 else 3 else 4) ; error: else
)
