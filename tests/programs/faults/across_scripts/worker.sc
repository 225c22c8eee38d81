(script# 3)
(include system.sh)
(class Worker of Object
	(method (doit n) (Ratio n))
)
(procedure (Ratio n)
	(/ 1 n)
)
