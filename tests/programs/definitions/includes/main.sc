; A header is read where it is named, with or without quotes, in any letter case.
; options: -I elsewhere
(include test.sh)
(include "quoted.sh")
(include ./headers/OUTER.SH)
(include searched.sh)
(include system.sh)
(include quoted.sh)
(procedure (Main)
	(Show QUOTED OUTER INNER INNERMOST SEARCHED) ; => 1 2 3 4 5
	(include statements.sh) ; => from a header
	(Show (FromHeader) sharedGlobal) ; => 6 7
)
