; &rest stands for the arguments after the named ones, or for those from a named one on.
(include test.sh)
(procedure (mumble) (Printf "%d:" argc) (Show &rest))
(procedure (ByHand arg)
	(switch argc
		(0 (mumble))
		(1 (mumble arg))
		(2 (mumble arg [arg 1]))
		(3 (mumble arg [arg 1] [arg 2]))
	)
)
(procedure (All) (mumble &rest))
(procedure (AfterTwo a b) (mumble &rest))
(procedure (FromThird arg1 arg2 arg3 arg4) (mumble (&rest arg3)))
(procedure (Changed a b) (= b 0) (mumble (&rest a)))
(procedure (Main)
	(ByHand) ; => 0:
	(ByHand 7 8 9) ; => 3:7 8 9
	(All) ; => 0:
	(All 7 8 9) ; => 3:7 8 9
	(AfterTwo 1 2 3 4) ; => 2:3 4
	(AfterTwo 1) ; => 0:
	(FromThird 1 2 3 4 5) ; => 3:3 4 5
	(FromThird 1 2) ; => 0:
	(Changed 1 2 3) ; => 3:1 0 3
)
