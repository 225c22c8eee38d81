(include test.sh)
(define THREE_LOOPS_AROUND
	(for ((= i 0)) (< i 2) ((++ i))
		(for ((= j 0)) (< j 2) ((++ j))
			(for ((= k 0)) (< k 2) ((++ k))
				(Printf "%d%d%d," i j k)
				JUMP
			)
			(Printf "j")
		)
		(Printf "i")
	)
	(Print)
)
(local i j k)
(procedure (Break) (define JUMP (break)) THREE_LOOPS_AROUND)
(procedure (Break2) (define JUMP (break 2)) THREE_LOOPS_AROUND)
(procedure (Break3) (define JUMP (if k (break 3))) THREE_LOOPS_AROUND)
(procedure (BreakIf) (define JUMP (breakif j)) THREE_LOOPS_AROUND)
(procedure (BreakIf2) (define JUMP (breakif k 2)) THREE_LOOPS_AROUND)
(procedure (Main)
	(Break) ; => 000,j010,ji100,j110,ji
	(Break2) ; => 000,i100,i
	(Break3) ; => 000,001,
	(BreakIf) ; => 000,001,j010,ji100,101,j110,ji
	(BreakIf2) ; => 000,001,i100,101,i
)
