; The first script of the generated game: what every room calls.
(script# 0)
(include world.sh)

(public
	voyage 0
	Tell 1
	Mark 2
	Marked 3
)

(procedure (Tell)
	(Display &rest)
)

(procedure (Mark deed)
	(|= [deeds (>> deed 4)] (<< 1 (& deed 15)))
)

(procedure (Marked deed)
	(return (& [deeds (>> deed 4)] (<< 1 (& deed 15))))
)

(instance sailor of Walker)

(instance band of Tune)

(instance voyage of Place
	(method (play)
		(= player sailor)
		(= tune band)
		(self enter: 1)
	)
)
