; The frame of a program of generated kernel calls. Each call prints one line.

(script# 0)
(include kernel.sh)
(public Main 0)

(local list file [buffer 40] [piece 10])

(procedure (Main)
	(= list (NewList))
	(= file (FOpen "scratch.txt" fTrunc))
	; The calls.
)

(procedure (Put)
	(FPuts STDOUT (Format @piece &rest))
)

(procedure (Line text)
	(FPuts STDOUT text)
	(Put "\n")
)

(procedure (Number value)
	(Put "%u\n" value)
)

; Gives the buffer, with known bytes in it.
(procedure (Filled)
	(StrCpy @buffer "xxxxxxxxxxxxxx")
)

(procedure (Bytes address &tmp index)
	(for ((= index 0)) (< index 12) ((++ index))
		(Put "%x " (StrAt address index))
	)
	(Put "\n")
)

(procedure (Value node)
	(if node (NodeValue node) else -1)
)

; Prints the list in both directions, after the result of a call.
(procedure (Walk result &tmp node)
	(Put "%d:" result)
	(for ((= node (FirstNode list))) node ((= node (NextNode node)))
		(Put " %d" (NodeValue node))
	)
	(for ((= node (LastNode list))) node ((= node (PrevNode node)))
		(Put " %d" (NodeValue node))
	)
	(Put "\n")
)

(procedure (Reopen mode)
	(FClose file)
	(Number (== (= file (FOpen "scratch.txt" mode)) fFailed))
)

(procedure (Read size)
	(Put "%d: " (== (FGets (Filled) size file) @buffer))
	(Bytes @buffer)
)
