;;; Sierra Script 1.0
; Where a declaration wants a name, a define applies only if it stands for a name.
(include test.sh)
(define Harbour 7)
(define Boat (+ 1 2))
(define Sail 9)
(define ALIAS ferry)
(public Harbour 1 Sail 2 ALIAS 3)
(procedure Sail)
(class Boat of Object (properties oars 2))
(instance Harbour of Boat)
(instance ALIAS of Boat)
(procedure (Sail) 40)
(procedure (Hidden Harbour) ; warning: a define hides this variable
	Harbour
)
(procedure (Main)
	(Printf {%s %s\n} ((ScriptID 0 1) name?) ((ScriptID 0 3) name?)) ; => Harbour ferry
	(Show Harbour Boat Sail (Hidden 1)) ; => 7 3 9 7
	(Show (Harbour oars?) (Sail)) ; => 2 40
)
