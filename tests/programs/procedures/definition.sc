(include test.sh)
(procedure declaredFirst alsoDeclared)
(procedure (square n)
	(* n n)
)
(procedure
	(max p &tmp biggest i)
	(for ((= i 0) (= biggest 0)) (< i argc) ((++ i))
		(if (> [p i] biggest) (= biggest [p i]))
	)
	(return biggest)
)
(procedure (count-them) argc)
(procedure (Main)
	(Show (square 12) (square (square -3))) ; => 144 81
	(Show (max 3 -4 -9 0 -2 7 12 4 3 5) (max)) ; => 12 0
	(Show (count-them) (count-them 9) (count-them 9 9 9)) ; => 0 1 3
	(Show (declaredFirst) (alsoDeclared) (neverDeclared)) ; => 1 2 3
	(Show (Fibonacci 15) (IsEven 10) (IsEven 7)) ; => 610 1 0
	(Show (Shorten 1 2 3)) ; => 2
)
(procedure (declaredFirst) 1)
(procedure (alsoDeclared) 2)
(procedure (neverDeclared) 3)
(procedure (Fibonacci n) (if (< n 2) n else (+ (Fibonacci (- n 1)) (Fibonacci (- n 2)))))
(procedure (IsEven n) (if n (IsOdd (- n 1)) else TRUE))
(procedure (IsOdd n) (if n (IsEven (- n 1)) else FALSE))
(procedure (Shorten) (-- argc) argc)
