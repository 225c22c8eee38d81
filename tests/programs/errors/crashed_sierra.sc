; Each of these crashed Sierra's compiler.
(include test.sh)
(procedure Promised)
(class Thing of Object
	(method (doit) (Id super)) ; error: super
)
(procedure (Main)
	(break) ; error: loop
	(contif 1) ; error: loop
	(Promised) ; error: Promised
	(nobody doit:) ; error: nobody
)
