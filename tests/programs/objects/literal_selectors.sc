(include test.sh)
(instance cast of List)
(instance ego of Object)
(instance guard of Object)
(class Novel of Object (properties brandNew 0))
(procedure (Main)
	(cast add: ego guard)
	(cast eachElementDo: #showSelf:)
	; => ego
	; => guard
	(Show #species #superClass #-info- #y #x #name #play #doit #z) ; => 0 1 2 3 4 23 42 60 85
	(Show (== #brandNew #brandNew:) (> #brandNew 85)) ; => 1 1
	; A selector need not belong to any class.
	(Show #icon #width (> #ofNoClass 85) (Novel respondsTo: #ofNoClass)) ; => 82 70 1 0
)
; targets: sci0 to sci01, as it shows the numbers of selectors
