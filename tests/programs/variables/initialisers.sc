(include test.sh)
(global counted 12 = 5 listed 13 = [6 7] motto 15 = "onward" blank 16)
(local
	x = 5
	s = "hi"
	[filled 3] = 7
	[padded 4] = [1 2]
	pair = [8 9]
	names = [{ann} "bob"]
	plain
	end = -1
)
(procedure (ShowRun from count &tmp i)
	(for ((= i 0)) (< i count) ((++ i)) (Printf "%d," [x (+ from i)]))
	(Print)
)
(procedure (Reserved [p 3] after) (Show [p 0] [p 2] after))
(procedure (Main)
	(Show x plain end) ; => 5 0 -1
	(ShowRun 2 9) ; => 7,7,7,1,2,0,0,8,9,
	(Print "%s %s %s %s" s [names 0] [names 1] motto) ; => hi ann bob onward
	(Show counted listed [listed 1] blank) ; => 5 6 7 0
	(Reserved 1 2 3 4) ; => 1 3 4
)
