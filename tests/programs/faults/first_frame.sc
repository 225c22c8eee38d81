; The first routine has no caller for the backtrace to name.
(include test.sh)

(procedure (Main &tmp [big 20000])
	(= [big 5] 1)
)
; fault: stack overflow
; fault: Main at first_frame.sc:4
