; Sierra's optimiser used dup for a value that was no longer on top of the stack.
(include test.sh)
(class Counter of Object
	(properties count 0 step 8)
	(method (doit) (= count 3) (Show step (Count 1 2 3)))
)
(procedure (Count) argc)
(procedure (AroundRest) (Show 5 &rest 5))
(procedure (Main)
	(AroundRest 1 2) ; => 5 1 2 5
	(Counter doit:) ; => 8 3
)
