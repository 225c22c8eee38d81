; Sierra's compiler loaded one element and stored another.
(include test.sh)
(local a = [10 20 30] i)
(procedure (Main)
	(+= [a (++ i)] 2)
	(Show i [a 0] [a 1] [a 2]) ; => 1 10 22 30
)
