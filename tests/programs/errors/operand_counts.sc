(include test.sh)
(procedure (Main &tmp n)
	(- 3 2 1) ; error: one or two operands
	(/ 1) ; error: two operands
	(not 1 2) ; error: one operand
	(< 1) ; error: at least two
	(= n) ; error: missing
	(++ n 1) ; error: nothing more
)
