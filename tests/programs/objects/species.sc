; An object's species is its class.
; not-in-dos: there it is the address of the class's table of properties, and sc warns of the comparison
(include test.sh)
(class Plain (properties size 3))
(instance thing of Plain)
(procedure (Main)
	; sc-allow sierra-interpreter
	(Show (== (thing species?) Plain) (== (Plain species?) Plain)) ; => 1 1
)
; targets: sci0-early to sci1-late, which have species
