(include test.sh)
(class Box of Object
	(properties size 0)
	(method (doit) [size 1]) ; error: cannot be indexed
)
(procedure (Main)
	(Show Id) ; error: Id
	(Show size) ; error: size
	(= Box 1) ; error: Box
	(Show (&rest missing)) ; error: missing
)
