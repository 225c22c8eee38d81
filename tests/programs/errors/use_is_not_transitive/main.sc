(include test.sh)
(use near)
(procedure (Main)
	(Near)
	(Far) ; error: Far
	(Hidden) ; error: Hidden
)
