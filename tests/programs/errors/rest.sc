(include test.sh)
(procedure (Main)
	(Show &rest 1 &rest) ; error: only once
	(+ 1 &rest) ; error: argument of a call
)
