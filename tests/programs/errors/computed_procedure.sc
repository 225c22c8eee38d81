; A procedure cannot be the result of an evaluation.
(include test.sh)
(procedure (Main)
	((Id 1) 3) ; error: expected a selector
)
