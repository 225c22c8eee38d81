;;; Sierra Script 1.0 - (do not remove this comment)
(include test.sh)
(local total = 5 [row 3] = [7 8 9])
(class Gauge of Object
	(properties level 3)
	(method (doit n)
		(asm
			pTos level
			lap n
			add
			aTop level
			ipToa level
			ret
		)
	)
)
(class Dial of Gauge
	(method (doit)
		(asm
			pushi #doit
			push1
			pushi 300
			super Gauge, 6
			pushi #level
			push0
			self 4
			ret
		)
	)
)
(procedure (SumTo n &tmp sum)
	(asm
		ldi 0
		sat sum
again:
		lsp n
		ldi 0
		gt?
		bnt out
		lst sum
		lap n
		add
		sat sum
		-ap n
		jmp again
out:
		lat sum
		ret
	)
)
(procedure (Calls &tmp [text 4])
	(asm
		pushi 2
		lea @text
		push
		lofsa {abc}
		push
		callk StrCpy, 4
		pushi 4
		push1
		lea @text
		push
		callk StrLen, 2
		push
		lsl total
		ldi 2
		lsli row
		pushi #doit
		push1
		push2
		class Gauge
		send 6
		push
		call Show, 8
		ret
	)
)
(procedure (Main)
	(Show (SumTo 10) (Dial doit:)) ; => 55 304
	(Calls) ; => 3 5 9 6
)
