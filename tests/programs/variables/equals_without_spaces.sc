; In a declaration, the = of an initial value needs no spaces.
(include test.sh)
(enum low=4 middle high= 9 top =12)
(global score 60=25 bonus 61=high)
(local
	a=5 b= -6 c =$10 d=low e=(<= 1 2) f=`x
	[row 3]=[1 2 3] [same 2]=8 word={hi}
)
(procedure (Main)
	(Show low middle high top score bonus) ; => 4 5 9 12 25 9
	(Show a b c d e f) ; => 5 -6 16 4 1 120
	(Show [row 2] [same 1] (StrLen word)) ; => 3 8 2
)
