; A word is its group's number, high byte first; the operators are $f0 to $f9; $ff ends it.
(include test.sh)
(local saved = 'give/pirate')
(class Feature of Object (properties pattern 'give/coins'))
(instance chest of Feature)
(procedure (Main)
	(ShowPattern 'give/pirate/coins<gold') ; => 1 11 f2 2 22 f2 4 44 f8 3 33 ff
	(ShowPattern 'give/pirate/gold coins<#') ; warning: cannot match
	; => 1 11 f2 2 22 f2 3 33 4 44 f8 f7 ff
	(ShowPattern '(give,gold)&[/*]/!*>') ; warning: cannot match
	; => f3 1 11 f0 3 33 f4 f1 f5 f2 f ff f6 f2 f fe f9 ff
	(ShowPattern ' give /
		8 ') ; => 1 11 f2 4 44 ff
	(ShowPattern saved) ; => 1 11 f2 2 22 ff
	(ShowPattern (chest pattern?)) ; => 1 11 f2 4 44 ff
	(Show (== saved 'give / pirate') (== saved (chest pattern?))) ; => 1 0
)
(procedure (ShowPattern pattern &tmp i byte)
	(for ((= i 0)) (!= (= byte (StrAt pattern i)) $ff) ((++ i))
		(Printf "%x " byte)
		(if (< byte $f0) (Printf "%x " (StrAt pattern (++ i))))
	)
	(Print "ff")
)
; targets: sci0-early to sci1-late, which have a parser
