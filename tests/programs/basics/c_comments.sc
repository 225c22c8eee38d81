(include test.sh)
/* A comment of
   two lines. */
(procedure (Main)
	// (Show 0)
	(Show 1 /* 2 */ (/ 6 2) LATER) ; => 1 3 4
)
(define LATER 4)
