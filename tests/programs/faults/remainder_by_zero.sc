(include test.sh)
(procedure (Main &tmp n)
	(= n (Id 0))
	(Print "before") ; => before
	(Id (mod 5 n))
	(Print "after")
)
; fault: division by zero
; fault: Main ... remainder_by_zero.sc:5
