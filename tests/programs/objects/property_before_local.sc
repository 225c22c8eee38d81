; In a method, a property hides a local or a global of the same name.
(include test.sh)
(global width 3 = 1)
(local depth = 2)
(class Box of Object
	(properties width 10 depth 20)
	(method (doit) (Show width depth))
)
(procedure (Main)
	(Box doit:) ; => 10 20
	(Show width depth) ; => 1 2
)
