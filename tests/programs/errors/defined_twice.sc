(include test.sh)
(class Box of Object
	(method (doit) 1)
	(method (doit) 2) ; error: doit
)
(procedure (Main))
(procedure (Main)) ; error: Main
