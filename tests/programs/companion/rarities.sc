;;; Sierra Script 1.0 - (do not remove this comment)
(include test.sh)
(local [table 6] listed = [1 2 3] single)
(procedure (FromSecond a b) (Show &rest b))
(procedure (Main &tmp [row 4])
	(Show (&sizeof table) (&sizeof listed) (&sizeof row) scriptNumber) ; => 6 3 4 0
	(FromSecond 1 2 3) ; => 2 3
	(Show (switch (Step 1))) ; => <1>0
	(Show
		(switch (Id 2)
			(2 20)
			(2 21) ; warning: case
		)
	) ; => 20
)
