; The cases are numbered from 0.
(include test.sh)
(procedure (Pick n)
	(switchto n ((Step 10)) ((Step 11) (Step 12)) (13))
)
(procedure (Main)
	(Show (Pick 0)) ; => <10>10
	(Show (Pick 1)) ; => <11><12>12
	(Show (Pick 2) (Pick 3) (Pick -1)) ; => 13 0 0
	(Show (switchto (Step 1) () (5))) ; => <1>5
)
