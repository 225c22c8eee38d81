; Optimised, these lines share their divisions and calls, and a backtrace still tells them apart.
(include test.sh)

(procedure (Halve what by)
	(cond
		((== what 1)
			(Show (/ 100 by) by))
		((== what 2)
			(Show (/ 200 by) by))
		(else
			(Show (/ 300 by) by))
	)
)

(procedure (Third what by)
	(Show (/ what by) by)
)

(procedure (Main)
	(Halve 1 2) ; => 50 2
	(Third 9 3) ; => 3 3
	(if (Id 1)
		(Halve 2 0)
	else
		(Halve 3 0)
	)
)
; fault: division by zero
; fault: Halve at shared_code.sc:9
; fault: Main at shared_code.sc:23
