; A define or an enum inside a routine or an object lasts to its end.
(include test.sh)
(extern (define KERNEL -1) Magnitude KERNEL 65)
(class Box of Object
	(define LIMIT 5)
	(properties (enum 3 SMALL LARGE) size LARGE)
	(method (doit) (+ LIMIT size))
)
(class Bag of Object
	(define LIMIT 50)
	(method (doit) LIMIT)
)
(procedure (First) (define N 1) N)
(procedure (Second) (enum 2 N) N)
(procedure (Third N) N)
(procedure (Main)
	(Show (First) (Second) (Third 3)) ; => 1 2 3
	(Show (Box doit:) (Bag doit:) (Magnitude -4)) ; => 9 50 4
)
; targets: sci0-early to sci0, as it gives kernel calls by number
