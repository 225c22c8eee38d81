;;; Sierra Script 1.0
(include test.sh)
(local [row 3] = [1 2 3] tens = [10 20])
(instance bag of List)
(procedure (Main &tmp sum kept)
	(= sum 0)
	(foreach n row (foreach m tens (+= sum (* n m))))
	(Show sum) ; => 180
	(foreach n row
		(contif (== n 1))
		(switch n (2 (Show n)) (3 (break)) (4 0) (5 0)) ; => 2
		(= n 0)
	)
	(foreach kept row)
	(Show kept [row 1]) ; => 3 2

	(foreach each bag (Show each))
	(bag add: 4 5 6)
	(= sum 0)
	(foreach each bag (+= sum each) (bag delete: each))
	(Show sum (bag size?)) ; => 15 0
)
