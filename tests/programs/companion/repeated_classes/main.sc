;;; Sierra Script 1.0 - (do not remove this comment)
; A class of this file wins over one of a used file, except as its own superclass.
(include test.sh)
(use first)
(class Bar of Bar (method (doit) (+ 100 (super doit:))))
(instance mine of Bar)
(procedure (Main)
	(Show (mine doit:) ((ScriptID 1 0) doit:) ((ScriptID 2 0) doit:)) ; => 101 1 2
)
