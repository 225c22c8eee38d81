(include test.sh)
(local
	[row 2]
	count = (&sizeof nothing) ; error: the size of `nothing` is not known
)
(procedure (Main &tmp own)
	(&exists own) ; error: the name of a parameter
	(foreach n row)
	(Show n) ; error: unknown name `n`
	(foreach n) ; error: an array or a collection is missing
	(Show `#b) ; error: not a character or a key
)
