; In Sierra's code the inner call, or the first message, took the count that &rest had left.
(include test.sh)
(class Maker of Object
	(method (new) (Printf "new %d;" argc) (super new:))
	(method (init) (Printf "init %d;" argc) (Show &rest))
	(method (doit) (Printf "doit %d;" argc) (Show &rest))
)
(procedure (Count) argc)
(procedure (Try)
	((Maker new:) init: &rest) ; => new 0;init 2;7 8
	(Show &rest (Count)) ; => 7 8 0
	(Maker init: &rest doit: 1)
	; => init 2;7 8
	; => doit 1;1
	(Maker init: 1 doit: &rest)
	; => init 1;1
	; => doit 2;7 8
)
(procedure (Main) (Try 7 8))
