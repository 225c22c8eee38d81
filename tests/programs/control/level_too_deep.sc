; A level beyond the nesting means the outermost loop.
(include test.sh)
(procedure (Main)
	(repeat
		(repeat (break 5)) ; warning: loop
		(Print "not reached")
	)
	(Print "out") ; => out
)
