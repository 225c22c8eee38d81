(include test.sh)
(class Echo of Object
	(properties x 0)
	(method (init) (Printf "[") (Inline &rest) (Printf "]") self)
	(method (doit) (Printf "(") (Inline &rest) (Printf ")") argc)
)
(class Relay of Echo
	(method (init) (super init: &rest doit: &rest 0))
	(method (doit) (self x: 1 x: 2) (super doit: (Count &rest) &rest (Count)))
)
(procedure (Inline first &tmp i)
	(for ((= i 0)) (< i argc) ((++ i)) (Printf "%d" [first i]))
)
(procedure (Count) argc)
(procedure (Try)
	(Show &rest 9)
	(Show 0 &rest (Id 8) (Abs -9))
	(Show (Count &rest) &rest 0)
	(Show &rest (Count 0 &rest 0) (Count 1))
	(Show ((Id Echo) doit: &rest))
	(Show (Echo init: &rest doit: 7))
	(Show (Echo doit: &rest, x: 5, init: 7 &rest (Id 8), x?))
	(Show ((Echo init: &rest) init: &rest doit: &rest))
	(Show (Relay init: &rest))
)
(procedure (Main)
	(Try 1 2)
	; => 1 2 9
	; => 0 1 2 8 9
	; => 2 1 2 0
	; => 1 2 4 1
	; => (12)2
	; => [12](7)1
	; => (12)[7128]5
	; => [12][12](12)2
	; => [12](120)3
	(Try)
	; => 9
	; => 0 8 9
	; => 0 0
	; => 2 1
	; => ()0
	; => [](7)1
	; => ()[78]5
	; => [][]()0
	; => [](0)1
	(Show (Relay doit: 4 5)) ; => (2450)4
)
