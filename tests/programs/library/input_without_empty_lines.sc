; input: Ann Lee
; input: -42
(include test.sh)
(procedure (Main &tmp [line 20])
	(Print "%d [%s]" (GetInput @line 40 "Name? ") @line) ; => Name? 1 [Ann Lee]
	(Show (GetNumber) (GetInput @line 40) (GetNumber)) ; => -42 0 -1
)
