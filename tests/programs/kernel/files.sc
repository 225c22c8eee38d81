; Lines end at a line feed, and a file that is opened to read can also be written.
; sci-only: ScummVM's results are not Sierra's
; targets: sci0-early to sci0, after which an empty line is a line
(include test.sh)
(local file)
(procedure (Open mode)
	(if file (FClose file))
	(= file (FOpen "notes.txt" mode))
)
(procedure (Read count size &tmp [line 10])
	(while (>= (-- count) 0)
		(Printf "%d[%s]" (== (FGets @line size file) @line) @line)
	)
	(Print)
)
(procedure (Main)
	(Show (FOpen "none.txt" fRead) (FOpen "none.txt" 3)) ; => -1 -1
	(Open fTrunc)
	(Show (FPuts file "a\0db\0d\n\nfour\nlonger\nend")) ; => 21
	(Open fRead)
	(Read 8 5) ; => 1[ab]0[]1[four]0[]1[long]1[er]1[end]0[]
	(Open fAppend)
	(Read 1 9) ; => 0[]
	(FPuts file "!")
	(Open 3)
	(Read 1 1) ; => 1[a]
	(FPuts file "XY")
	(Read 2 0) ; => 0[]0[]
	(Open fRead)
	(Read 6 9) ; => 1[aXY]0[]1[four]1[longer]1[end!]0[]
	(Open fRead)
	(Read 1 9) ; => 1[aXY]
	(FPuts file "")
	(Open fRead)
	(Read 3 9) ; => 1[aXY]0[]0[]
)
