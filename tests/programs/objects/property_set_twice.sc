(include test.sh)
(class Jar of Object
	(properties beans 1)
	(properties beans 4) ; warning: `beans` is set twice
)
(instance jar of Jar
	(properties
		beans 2
		beans 3 ; warning: `beans` is set twice
	)
)
(procedure (Main)
	(Show (Jar beans?) (jar beans?)) ; => 4 3
)
