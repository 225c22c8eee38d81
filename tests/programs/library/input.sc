; not-in-dos: its FGets cannot tell an empty line from the end
; input: Ann Lee
; input:
; input: -42
; input:
; input: last
(include test.sh)
(procedure (Main &tmp [line 20])
	(Show (GetInput @line 40 "Name? ")) ; => Name? 1
	(Print "[%s]" @line) ; => [Ann Lee]
	(Show (GetInput @line 40) (StrLen @line)) ; => 1 0
	(Show (GetNumber "Age? ") (GetNumber)) ; => Age? -42 -1
	(while (GetInput @line 40) (Print @line)) ; => last
	(Show (StrLen @line) (GetNumber)) ; => 0 -1
)
