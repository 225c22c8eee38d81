; Procedure calls: counts the shortest ways across a grid, by trying each.
(script# 0)
(include harness.sh)

(procedure (Ways across down)
	(if (or (== across 0) (== down 0))
		(return 1)
	)
	(return (+ (Ways (- across 1) down) (Ways across (- down 1))))
)

(procedure (Run)
	(return (& (Ways 12 12) $3fff))
)
