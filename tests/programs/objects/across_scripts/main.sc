; Classes are loaded from their scripts when they are first needed.
; not-in-dos: there an inherited method sees the locals of the receiver's script
(include test.sh)
(use shapes)
(use squares)
(instance tile of Square (properties side 3))
(procedure (Main)
	(Show (tile area:) (Square area:) (Shape made?)) ; => 9 1 0
	(Show ((ScriptID 21 0) area:) ((ScriptID 21) side?)) ; => 101 10
	(Show (== (ScriptID 21 1) Square)) ; => 1
	(tile describe:) ; => tile, a shape, call 1
	((ScriptID 21 0) describe:) ; => field, a shape, call 2
)
