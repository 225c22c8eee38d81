(script 1)
(include "system.sh")
(use "base")
(procedure public (Double n) return(* n 2))
(instance public tool of Sized
	(properties width 12)
	(method (doit) Width())
)
(procedure (Width) of Sized return(width))
