; Sierra's optimiser did not tell an element from the variable that it is counted from.
(include test.sh)
(local a = [5 2 9] i y)
(procedure (Main)
	(Show a [a 1]) ; => 5 2
	(Show [a [a 1]]) ; => 9
	(= i 2)
	(Show a [a i] a) ; => 5 9 5
	(if [a i] (= y a))
	(Show y) ; => 5
	(= y a)
	(= [a (- i 2)] 6)
	(Show a) ; => 6
)
