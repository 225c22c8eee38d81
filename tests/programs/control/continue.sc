; continue goes to the step of a for, and to the top of the other loops.
(include test.sh)
(procedure (Main &tmp i j)
	(for ((= i 0)) (< i 4) ((++ i)) (if (& i 1) (continue)) (Step i))
	(Print) ; => <0><2>
	(= i 0)
	(while (< (++ i) 5) (contif (== i 2)) (Step i))
	(Print) ; => <1><3><4>
	(repeat (contif (> (-- i) 2)) (Step i) (breakif (not i)))
	(Print) ; => <2><1><0>
	(for ((= i 0)) (< i 3) ((++ i))
		(for ((= j 0)) TRUE ((++ j))
			(contif (> j i) 2)
			(Printf "%d%d," i j)
		)
		(Printf "never")
	)
	(Print) ; => 00,10,11,20,21,22,
	(= i 0)
	(while (< (++ i) 3) (repeat (Step i) (continue 2)) (Step 9))
	(Print) ; => <1><2>
)
