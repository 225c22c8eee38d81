; Bodies too long for a branch with a one-byte operand.
(include test.sh)
(define FIVE (+= n (Id 301)) (-= n (Id 300)) (+= n (Id 302)) (-= n (Id 303)) (+= n (Id 5)))
(define FIFTY FIVE FIVE FIVE FIVE FIVE FIVE FIVE FIVE FIVE FIVE)
(procedure (Main &tmp n i)
	(= n 0)
	(for ((= i 0)) (< i 4) ((++ i))
		(contif (== i 1))
		(if (== i 0) FIFTY else FIFTY FIFTY)
		(breakif (== i 2))
		(switch i (0 FIFTY) (else FIFTY FIFTY))
	)
	(Show n i) ; => 200 2
)
