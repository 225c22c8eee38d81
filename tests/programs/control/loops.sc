(include test.sh)
(procedure (Main &tmp i j)
	(for ((= i 0) (= j 9)) (< (Step i) 2) ((++ i) (-- j)) (Printf "%d" j))
	(Print) ; => <0>9<1>8<2>
	(for ((= i 5)) (< i 5) ((Step 1)) (Step 2))
	(Show i) ; => 5

	(= i 3)
	(while i (Step i) (-- i))
	(Print) ; => <3><2><1>
	(= i 3)
	(for () i () (Step i) (-- i))
	(Print) ; => <3><2><1>

	; A loop that its test ends gives FALSE.
	(Show (while (< i 3) (++ i)) (while (not (== i 5)) (++ i)) (while 0 7)) ; => 0 0 0
	(Show (for ((= i 0)) (< i 2) ((++ i)) 7)) ; => 0

	(repeat (Step i) (breakif (== (++ i) 4)))
	(while TRUE (Step i) (breakif (== (++ i) 6)))
	(for () TRUE () (Step i) (breakif (== (++ i) 8)))
	(Print) ; => <2><3><4><5><6><7>

	(while (< (++ i) 20))
	(for ((= j 0)) (< j 30) ((++ j)))
	(Show i j) ; => 20 30
)
