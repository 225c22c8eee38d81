(include test.sh)
(procedure (Descend n)
	(+ 1 (Descend (+ n 1)))
)
(procedure (Main) (Descend 0))
; fault: stack
; fault: Descend ... stack_overflow.sc:3
; fault: Main ... stack_overflow.sc:5
