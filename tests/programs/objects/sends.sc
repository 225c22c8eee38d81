(include test.sh)
(local [things 2] held)
(class Counter of Object
	(properties count 0 step 1 friend 0)
	(method (bump) (Printf "b") (+= count step))
	(method (setUp) (self count: 1 step: 2))
	(method (nudge) (friend bump:))
)
(instance one of Counter)
(instance two of Counter)
(procedure (Choose) (Printf "r") one)
(procedure (Main &tmp which)
	; Messages take effect in order, with or without commas, and the last gives the value.
	(Show (one count: 5, step: 2, bump:, bump:,)) ; => bb9
	(Show (one count: 5 step: 3 bump: count?)) ; => b8
	(one setUp:)
	(Show (one count?) (one step?)) ; => 1 2

	; All the arguments are evaluated first, and then the receiver.
	(Show ((Choose) count: (Step 1) bump: step: (Step 7) bump:)) ; => <1><7>rbb10
	(one count: 100 step: (one count?))
	(Show (one step?)) ; => 10
	(= held one)
	(held count: (if (= held two) 33))
	(Show (one count?) (two count?)) ; => 100 33

	(= [things 1] two)
	(one friend: two)
	(Show ([things 1] count?) ((one friend?) count?) (one nudge:)) ; => b33 33 34
	(Show ((if (Id 0) one else two) count?)) ; => 34

	; A variable supplies the selector.
	(= which #count)
	(two which: 4)
	(Show (two which?)) ; => 4
	(= which #bump:)
	(Show (two step: 6 which:)) ; => b10
)
