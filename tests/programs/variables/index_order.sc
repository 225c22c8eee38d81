; An index is evaluated once, and before the value that is stored.
(include test.sh)
(local [a 4] i)
(procedure (Main)
	(Show (= [a (Step 1)] (Step 7))) ; => <1><7>7
	(Show (+= [a (Step 1)] (Step 3))) ; => <1><3>10
	(Show (++ [a (Step 1)]) (-- [a (Step 2)])) ; => <1><2>11 -1
	(= i 0)
	(= [a i] (= i 3))
	(Show [a 0] [a 3]) ; => 3 0
	(= i 2)
	(= [a (++ i)] i)
	(Show [a 3]) ; => 3
	(= [a 0] 1) (= [a 1] 2) (= [a 2] 3)
	(Show [a [a [a 0]]]) ; => 3
	(= [a [a 0]] (= [a 0] 2))
	(Show [a 0] [a 1] [a 2]) ; => 2 2 3
	(= i 1)
	(-= [a i] (= [a (= i 1)] 50))
	(Show [a 1]) ; => -48
)
