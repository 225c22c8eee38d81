(script# 6)
(public Never 0)

(procedure (Never)
	(Random 1 6)
)
