; A return from the main procedure ends the program.
(include test.sh)
(procedure (Main)
	(Print "before") ; => before
	(if (Id 1) (return 3))
	(Print "after")
)
